// SPDX-License-Identifier: MIT
#include "report/json.h"

#include "check/accept.h"
#include "check/command.h"
#include "check/report.h"
#include "starts/print.h"

static json_t *json_list(const struct string_list *list)
{
	return json_texts((const char *const *)list->items, list->count);
}

static json_t *json_place(const struct entry *entry, const struct place *place)
{
	const struct culprit *culprit = &place->culprit;
	char *key = accept_key(entry->rule - check_rules, culprit);
	json_t *object =
		json_pack("{s:o,s:o,s:o,s:b,s:o,s:I,s:o,s:o,s:o}", "activity",
			  json_text(culprit->screen ? culprit->screen->info->short_component :
						      NULL),
			  "attribute", json_text(entry->rule->attribute), "value",
			  json_text(place->value), "default", place->by_default, "file",
			  json_text(place->origin.file), "line", (json_int_t)place->origin.line,
			  "from", json_text(culprit->from ? culprit->from->name : NULL), "code",
			  culprit->site.class_name ? json_with_site(json_object(), &culprit->site) :
						     json_null(),
			  "key", json_text(key));

	free(key);
	return object;
}

static json_t *json_places(const struct entry *entry)
{
	json_t *array = json_array();

	for (u32 i = 0; i < entry->nr_places; i++)
		json_array_append_new(array, json_place(entry, &entry->places[i]));
	return array;
}

static json_t *json_releases(const struct releases *releases)
{
	json_t *array = json_array();

	for (u32 i = 0; i < releases->count; i++)
		json_array_append_new(array, json_integer(releases->numbers[i]));
	return array;
}

static json_t *json_remedies(const struct check_rule *rule)
{
	json_t *array = json_array();

	for (u32 i = 0; i < MAX_REMEDIES && rule->remedies[i]; i++)
		json_array_append_new(array, json_pack("{s:s,s:s}", "fix", rule->remedies[i]->fix,
						       "cost", rule->remedies[i]->cost));
	return array;
}

static json_t *json_entries(const struct entry *entries, u32 count)
{
	json_t *array = json_array();

	for (const struct entry *entry = entries; entry < entries + count; entry++) {
		json_t *object = json_pack("{s:s,s:s,s:o,s:s}", "rule", entry->rule->name,
					   "severity", severity_name(entry->severity), "title",
					   json_text(entry->title), "cause", entry->rule->cause);

		json_object_set_new(object, "android", json_releases(&entry->releases));
		json_object_set_new(object, "places", json_places(entry));
		json_object_set_new(object, "cycles", json_list(&entry->finding->cycles));
		json_object_set_new(object, "remedies", json_remedies(entry->rule));
		json_object_set_new(object, "steps", json_list(&entry->steps));
		json_object_set_new(object, "scenario", json_text(entry->scenario.data));
		json_object_set_new(object, "scenario_file", json_text(entry->file));
		json_array_append_new(array, object);
	}
	return array;
}

static json_t *json_bound(const struct search *search)
{
	const struct bound *narrow = &search->bounds[PASS_NARROW],
			   *full = &search->bounds[PASS_FULL];
	struct strbuf text = {};
	json_t *object;

	report_print_bound(&text, search);
	object = json_pack("{s:i,s:i,s:i,s:b,s:s}", "depth", full->depth, "narrow_depth",
			   narrow->depth, "states", search->nr_states, "exhausted", full->exhausted,
			   "text", text.data);
	strbuf_release(&text);
	return object;
}

void report_print_json(struct strbuf *out, const struct report *report)
{
	const struct app *app = report->search->app;
	json_t *object = json_pack("{s:o,s:i}", "package", json_text(app->package->name),
				   "activities", app->nr_screens);

	json_object_set_new(object, "findings", json_entries(report->entries, report->nr_findings));
	json_object_set_new(object, "notes",
			    json_entries(report->entries + report->nr_findings,
					 report->nr_entries - report->nr_findings));
	json_object_set_new(object, "accepted",
			    json_entries(report->entries + report->nr_entries,
					 report->nr_accepted));
	json_object_set_new(object, "android", json_releases(&app->releases));
	json_object_set_new(object, "code_read", json_boolean(app->from_code));
	json_object_set_new(object, "partly_read", json_boolean(app_is_partly_read(app)));
	json_object_set_new(object, "unresolved", json_unresolved(&app->starts));
	json_object_set_new(object, "assumed", json_lines(strbuf_str(&app->assumed)));
	json_object_set_new(object, "bound", json_bound(report->search));
	print_json(out, object);
}
