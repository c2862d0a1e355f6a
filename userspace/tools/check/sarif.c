// SPDX-License-Identifier: MIT
/* Findings in SARIF 2.1.0, for code scanning: one result for each place, and none for notes. */
#include <ctype.h>
#include <glob.h>

#include "check/accept.h"
#include "check/command.h"
#include "check/report.h"
#include "report/json.h"

static json_t *json_uri(const char *path)
{
	struct strbuf uri = {};
	json_t *string;

	strbuf_puts(&uri, *path == '/' ? "file://" : "");
	for (path += str_has_prefix(path, "./") ? 2 : 0; *path; path++)
		strbuf_printf(&uri, isalnum((u8)*path) || strchr("/._-", *path) ? "%c" : "%%%02X",
			      (u8)*path);
	string = json_string(strbuf_str(&uri));
	strbuf_release(&uri);
	return string;
}

/* An APK has only the file's name.  Its path is looked for below the working directory. */
static char *source_path(const struct site *site)
{
	static const char *const roots[] = { "src/*/*/", "*/src/*/*/", "*/*/src/*/*/",
					     "*/*/*/src/*/*/" };
	const char *dot = strrchr(site->class_name, '.');
	int len = dot ? (int)(dot + 1 - site->class_name) : 0;
	char *path = xasprintf("%.*s%s", len, site->class_name, site->file);
	bool found = strpbrk(path, "*?[\\") || strchr(site->file, '/');

	for (int i = 0; i < len; i++)
		path[i] = path[i] == '.' ? '/' : path[i];
	for (u32 i = 0; !found && i < ARRAY_SIZE(roots); i++) {
		char *pattern = xasprintf("%s%s", roots[i], path);
		glob_t matches = {};

		found = !glob(pattern, 0, NULL, &matches);
		if (found)
			str_set(&path, matches.gl_pathv[0]);
		globfree(&matches);
		free(pattern);
	}
	return path;
}

static json_t *json_location(const struct place *place)
{
	const struct site *site = &place->culprit.site;
	bool in_code = site->file && site->line;
	char *path = in_code ? source_path(site) : xstrdup(place->origin.file);
	json_t *location = json_pack("{s:{s:{s:o},s:{s:I}}}", "physicalLocation",
				     "artifactLocation", "uri", json_uri(path), "region",
				     "startLine",
				     (json_int_t)max(in_code ? site->line : place->origin.line, 1));

	free(path);
	if (!site->class_name)
		return location;
	path = xasprintf("%s.%s", site->class_name, site->method);
	json_object_set_new(location, "logicalLocations",
			    json_pack("[{s:o,s:s}]", "fullyQualifiedName", json_text(path), "kind",
				      "function"));
	free(path);
	return location;
}

static const char *level_of(enum severity severity)
{
	return severity == SEVERITY_HIGH   ? "error" :
	       severity == SEVERITY_MEDIUM ? "warning" :
					     "note";
}

static json_t *json_result(const struct entry *entry, const struct place *place, bool accepted)
{
	char *title = report_title(entry->rule, place),
	     *key = accept_key(entry->rule - check_rules, &place->culprit);
	struct strbuf text = {}, plain = {};
	json_t *result;

	strbuf_printf(&text, "%s (Android ", title);
	releases_print(&text, &entry->releases);
	strbuf_printf(&text, "). %s", entry->rule->cause);
	/* In a message, brackets would make a link and braces a placeholder. */
	for (const char *c = text.data; *c; c++)
		strbuf_printf(&plain, "%.*s%c", strchr("[]\\{}", *c) ? 1 : 0,
			      strchr("{}", *c) ? c : "\\", *c);
	result = json_pack("{s:s,s:s,s:{s:o},s:[o],s:{s:o}}", "ruleId", entry->rule->name, "level",
			   level_of(entry->severity), "message", "text", json_text(plain.data),
			   "locations", json_location(place), "partialFingerprints", SARIF_KEY_NAME,
			   json_text(key));
	if (accepted)
		json_object_set_new(result, "suppressions",
				    json_pack("[{s:s}]", "kind", "external"));
	strbuf_release(&text);
	strbuf_release(&plain);
	free(title);
	free(key);
	return result;
}

static json_t *json_rule(const struct check_rule *rule)
{
	char *title = report_title(rule, NULL);
	struct strbuf help = {};
	json_t *object;

	for (u32 i = 0; i < MAX_REMEDIES && rule->remedies[i]; i++)
		strbuf_printf(&help, "%s %s (cost: %s).",
			      i ? " Or" : "Fix:", rule->remedies[i]->fix, rule->remedies[i]->cost);
	object = json_pack("{s:s,s:{s:s},s:{s:s},s:{s:s},s:{s:s}}", "id", rule->name,
			   "shortDescription", "text", title, "fullDescription", "text",
			   rule->cause, "help", "text", strbuf_str(&help), "defaultConfiguration",
			   "level", level_of(rule->severity));
	strbuf_release(&help);
	free(title);
	return object;
}

static json_t *json_invocation(const struct app *app)
{
	json_t *lines = json_lines(strbuf_str(&app->assumed)), *notifications = json_array();

	for (size_t i = 0; i < json_array_size(lines); i++)
		json_array_append_new(notifications,
				      json_pack("{s:s,s:{s:O}}", "level",
						app_is_partly_read(app) ? "warning" : "note",
						"message", "text", json_array_get(lines, i)));
	json_decref(lines);
	return json_pack("{s:b,s:o}", "executionSuccessful", true, "toolExecutionNotifications",
			 notifications);
}

void report_print_sarif(struct strbuf *out, const struct report *report)
{
	json_t *rules = json_array(), *results = json_array();

	for (u32 i = 0; i < NR_RULES; i++)
		if (check_rules[i].severity != SEVERITY_NOTE)
			json_array_append_new(rules, json_rule(&check_rules[i]));
	for (u32 i = 0; i < report->nr_entries + report->nr_accepted; i++) {
		const struct entry *entry = &report->entries[i];

		for (u32 j = 0; entry->severity != SEVERITY_NOTE && j < entry->nr_places; j++)
			json_array_append_new(results, json_result(entry, &entry->places[j],
								   i >= report->nr_entries));
	}
	print_json(out, json_pack("{s:s,s:s,s:[{s:{s:{s:s,s:s,s:o}},s:[o],s:o}]}", "$schema",
				  "https://json.schemastore.org/sarif-2.1.0.json", "version",
				  "2.1.0", "runs", "tool", "driver", "name", "baton", "version",
				  BATON_VERSION, "rules", rules, "invocations",
				  json_invocation(report->search->app), "results", results));
}
