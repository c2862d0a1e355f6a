// SPDX-License-Identifier: MIT
#include "check/report.h"

#include <stdio.h>
#include <sys/stat.h>

#include "package/enums.h"

const char *severity_name(enum severity severity)
{
	static const char *const names[] = { "high", "medium", "low", "note" };

	return names[severity];
}

/* A compiled manifest has only numbers, so the value is told from what it came to mean. */
static const char *value_of(const struct activity_info *info, const char *attribute)
{
	if (str_eq(attribute, "launchMode"))
		return launch_mode_name(info->launch_mode);
	if (str_eq(attribute, "documentLaunchMode"))
		return document_mode_words[info->document_mode].name;
	if (str_eq(attribute, "taskAffinity"))
		return info->affinity ? info->affinity : "";
	if (str_eq(attribute, "exported"))
		return info->exported ? "true" : "false";
	if (str_eq(attribute, "excludeFromRecents") && !info->exclude_from_recents)
		return NULL;
	return attribute ? "true" : NULL;
}

static void add_place(struct entry *entry, struct culprit culprit)
{
	const struct activity_info *info = culprit.screen ? culprit.screen->info : NULL;
	const char *attribute = entry->rule->attribute;
	const struct origin *origin = info ? activity_origin(info, attribute) : NULL;
	struct place place = { culprit, .by_default = info && !origin };

	for (u32 i = 0; info && !culprit.from && i < entry->nr_places; i++)
		if (entry->places[i].culprit.screen->info->target == info->target)
			return;
	if (info) {
		origin = origin ?: activity_origin(info->target, NULL);
		place.name = info->target->simple_name;
		place.value = value_of(info, attribute);
		place.origin = (struct xml_place){ origin->file, origin->line };
	} else if (culprit.from) {
		place.name = simple_class_name(culprit.from->name);
		place.origin = culprit.from->node->place;
	}
	*array_push(entry->places, entry->nr_places) = place;
}

char *report_title(const struct check_rule *rule, const struct place *place)
{
	const char *hole = strchr(rule->title, '@');

	return xasprintf("%.*s%s%s", (int)(hole - rule->title), rule->title,
			 place		     ? place->name :
			 hole == rule->title ? "A component" :
					       "an activity",
			 hole + 1);
}

/* What holds for one activity of a kind holds for them all. */
static void add_places(struct entry *entry, const struct app *app)
{
	const struct finding *finding = entry->finding;

	for (u32 i = 0; i < (app->knows_starts ? finding->nr_culprits : 1); i++)
		add_place(entry, finding->culprits[i]);
	for (u32 i = 0; !app->knows_starts && i < app->package->nr_activities; i++)
		for (u32 j = 0; j < finding->nr_culprits; j++)
			if (app->screens[i].first_of_kind ==
			    finding->culprits[j].screen->first_of_kind)
				add_place(entry, (struct culprit){ &app->screens[i] });
}

static enum severity severity_of(const struct search *search, enum rule_id id, enum weight weight)
{
	const struct check_rule *rule = &check_rules[id];

	if (weight == WEIGHT_NOTE)
		return SEVERITY_NOTE;
	return rule->supposes_start && !search->app->knows_starts ? SEVERITY_LOW : rule->severity;
}

/* Gives how many it has added at @entries.  A rule that has a finding needs no note. */
static u32 add_entries(struct entry *entries, const struct search *search, enum weight weight)
{
	struct entry *entry = entries;

	for (enum severity severity = 0; severity <= SEVERITY_NOTE; severity++) {
		for (u32 i = 0; i < NR_RULES; i++) {
			const struct finding *findings = search->findings.of[i];

			if (!findings[weight].nr_culprits ||
			    severity_of(search, i, weight) != severity ||
			    (weight == WEIGHT_NOTE && findings[WEIGHT_FINDING].nr_culprits))
				continue;
			*entry = (struct entry){ &check_rules[i], &findings[weight], severity };
			add_places(entry, search->app);
			entry->title = report_title(entry->rule, entry->places);
			witness_write(entry++, search->app);
		}
	}
	return entry - entries;
}

void report_make(struct report *report, const struct search *search)
{
	*report = (struct report){ .search = search };
	report->nr_findings = add_entries(report->entries, search, WEIGHT_FINDING);
	report->nr_entries = report->nr_findings +
			     add_entries(report->entries + report->nr_findings, search,
					 WEIGHT_NOTE);
	report->nr_accepted = add_entries(report->entries + report->nr_entries, search,
					  WEIGHT_ACCEPTED);
}

void report_release(struct report *report)
{
	for (u32 i = 0; i < report->nr_entries + report->nr_accepted; i++) {
		struct entry *entry = &report->entries[i];

		free(entry->title);
		free(entry->places);
		free(entry->file);
		string_list_release(&entry->steps);
		strbuf_release(&entry->scenario);
	}
}

static int make_folders(const char *dir, struct error *err)
{
	char *path = xasprintf("%s/", dir);
	int ret = 0;

	for (char *slash = strchr(path + 1, '/'); slash && !ret; slash = strchr(slash + 1, '/')) {
		*slash = '\0';
		if (mkdir(path, 0777) && errno != EEXIST)
			ret = error_set(err, -errno, "cannot make %s: %m", path);
		*slash = '/';
	}
	free(path);
	return ret;
}

int write_file(const char *path, const char *text, struct error *err)
{
	FILE *file = fopen(path, "we");
	bool written = file && fputs(text, file) >= 0;

	if ((file && fclose(file)) || !written)
		return error_set(err, -errno, "cannot write %s: %m", path);
	return 0;
}

int report_write_scenarios(struct report *report, const char *dir, struct error *err)
{
	int ret = make_folders(dir, err);

	for (u32 i = 0; !ret && i < report->nr_entries; i++) {
		struct entry *entry = &report->entries[i];

		entry->file = xasprintf("%s%s%s%s.scn", dir, str_has_suffix(dir, "/") ? "" : "/",
					i < report->nr_findings ? "" : "note-", entry->rule->name);
		ret = write_file(entry->file, entry->scenario.data, err);
	}
	return ret;
}

static void print_depth(struct strbuf *out, const struct bound *bound)
{
	strbuf_printf(out, "%u move%s", bound->depth, bound->depth == 1 ? "" : "s");
	if (bound->partly_deeper)
		strbuf_printf(out, " (and some of %u)", bound->depth + 1);
}

void report_print_bound(struct strbuf *out, const struct search *search)
{
	const struct bound *narrow = &search->bounds[PASS_NARROW],
			   *full = &search->bounds[PASS_FULL];

	strbuf_printf(out, "Searched %u states on Android %u: ", search->nr_states,
		      search->app->releases.numbers[0]);
	if (full->exhausted) {
		strbuf_puts(out, "all that there are.");
		return;
	}
	strbuf_puts(out, "every sequence of up to ");
	print_depth(out, full);
	if (search->app->knows_starts && narrow->exhausted) {
		strbuf_puts(out, ", and every move after each transition");
	} else if (search->app->knows_starts) {
		strbuf_puts(out, ", and the transitions to a depth of ");
		print_depth(out, narrow);
	} else if (narrow->depth > full->depth) {
		strbuf_puts(out, ", and of up to ");
		print_depth(out, narrow);
		strbuf_puts(out, " with one unusual activity");
	}
	strbuf_puts(out, ", then Back to the end.");
}
