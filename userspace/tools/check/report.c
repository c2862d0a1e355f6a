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
	return attribute ? "true" : NULL;
}

static void add_place(struct entry *entry, const struct activity_info *info)
{
	const char *attribute = entry->rule->attribute;
	const struct origin *origin = activity_origin(info, attribute);

	for (u32 i = 0; i < entry->nr_places; i++)
		if (entry->places[i].info->target == info->target)
			return;
	*array_push(entry->places, entry->nr_places) = (struct place){
		.info = info,
		.value = value_of(info, attribute),
		.by_default = !origin,
		.origin = origin ? origin : activity_origin(info->target, NULL),
	};
}

static void make_entry(struct entry *entry, const struct app *app)
{
	const struct screen *culprit = entry->finding->culprit;
	const char *title = entry->rule->title, *hole = strchr(title, '@');

	entry->title = xasprintf("%.*s%s%s", (int)(hole - title), title,
				 culprit->info->target->simple_name, hole + 1);
	add_place(entry, culprit->info);
	for (u32 i = 0; i < app->package->nr_activities; i++) {
		const struct screen *screen = &app->screens[i];

		if (screen->info->enabled && screen != culprit &&
		    entry->finding->kinds[screen->first_of_kind - app->screens])
			add_place(entry, screen->info);
	}
	witness_write(entry, app);
}

static enum severity severity_of(const struct check_rule *rule, const struct app *app)
{
	return rule->supposes_start && !app->transitions_file ? SEVERITY_LOW : rule->severity;
}

void report_make(struct report *report, const struct search *search)
{
	*report = (struct report){ .search = search };
	for (enum severity severity = 0; severity <= SEVERITY_NOTE; severity++) {
		for (u32 i = 0; i < NR_RULES; i++) {
			struct entry *entry;

			if (!search->findings.of[i].culprit ||
			    severity_of(&check_rules[i], search->app) != severity)
				continue;
			entry = &report->entries[report->nr_entries++];
			entry->rule = &check_rules[i];
			entry->severity = severity;
			entry->finding = &search->findings.of[i];
			make_entry(entry, search->app);
			report->nr_findings += severity != SEVERITY_NOTE;
		}
	}
}

void report_release(struct report *report)
{
	for (u32 i = 0; i < report->nr_entries; i++) {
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

int report_write_scenarios(struct report *report, const char *dir, struct error *err)
{
	int ret = make_folders(dir, err);

	for (u32 i = 0; !ret && i < report->nr_entries; i++) {
		struct entry *entry = &report->entries[i];
		bool written;
		FILE *file;

		entry->file = xasprintf("%s%s%s%s.scn", dir, str_has_suffix(dir, "/") ? "" : "/",
					i < report->nr_findings ? "" : "note-", entry->rule->name);
		file = fopen(entry->file, "we");
		written = file && fputs(entry->scenario.data, file) >= 0;
		if ((file && fclose(file)) || !written)
			ret = error_set(err, -errno, "cannot write %s: %m", entry->file);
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

	strbuf_printf(out, "Searched %u states: ", search->nr_states);
	if (full->exhausted) {
		strbuf_puts(out, "all that there are.");
		return;
	}
	strbuf_puts(out, "every sequence of up to ");
	print_depth(out, full);
	if (search->app->transitions_file && narrow->exhausted) {
		strbuf_puts(out, ", and every move after each transition");
	} else if (search->app->transitions_file) {
		strbuf_puts(out, ", and the transitions to a depth of ");
		print_depth(out, narrow);
	} else if (narrow->depth > full->depth) {
		strbuf_puts(out, ", and of up to ");
		print_depth(out, narrow);
		strbuf_puts(out, " with one unusual activity");
	}
	strbuf_puts(out, ", then Back to the end.");
}
