// SPDX-License-Identifier: MIT
#include <stdio.h>

#include "check/report.h"
#include "scenario/escape.h"

#define WIDTH 100
#define INDENT "          "
#define MAX_NAMED 3
#define MAX_STEPS 12
#define MAX_IN_FULL 5

/* Takes @text, and folds it at spaces. */
static void print_folded(struct strbuf *out, const char *label, struct strbuf *text)
{
	size_t column = strlen(label), indent = min(column, strlen(INDENT));
	struct strbuf safe = {};

	escape_line(&safe, strbuf_str(text));
	strbuf_puts(out, label);
	for (const char *word = strbuf_str(&safe); *word;) {
		size_t len = strcspn(word, " ");
		bool first = word == safe.data;

		if (!first && column + 1 + len > WIDTH) {
			strbuf_printf(out, "\n%.*s", (int)indent, INDENT);
			column = indent;
		} else if (!first) {
			strbuf_putc(out, ' ');
			column++;
		}
		strbuf_add(out, word, len);
		column += len;
		word += len + (word[len] == ' ');
	}
	strbuf_putc(out, '\n');
	strbuf_release(&safe);
	strbuf_release(text);
}

/* Where the code tells more, the manifest is named only for an attribute. */
static void print_first_place(struct strbuf *text, const struct entry *entry)
{
	const struct place *place = entry->places;

	if (place->culprit.site.class_name)
		site_print(text, &place->culprit.site);
	if (text->len && !place->value)
		return;
	strbuf_printf(text, "%s%s:%u: %s", text->len ? "; " : "", place->origin.file,
		      place->origin.line, place->name);
	if (place->value)
		strbuf_printf(text, " has %s=\"%s\"%s", entry->rule->attribute, place->value,
			      place->by_default ? " by default" : "");
}

static void print_places(struct strbuf *text, const struct entry *entry)
{
	print_first_place(text, entry);
	for (u32 i = 1; i < min(entry->nr_places, MAX_NAMED); i++) {
		const struct place *place = &entry->places[i];

		strbuf_puts(text, i == 1 ? "; also " : ", ");
		if (place->culprit.from && place->culprit.site.class_name)
			site_print(text, &place->culprit.site);
		else
			strbuf_printf(text, "%s (%s:%u)", place->name,
				      str_eq(place->origin.file, entry->places->origin.file) ?
					      "" :
					      place->origin.file,
				      place->origin.line);
	}
	if (entry->nr_places > MAX_NAMED)
		strbuf_printf(text, " and %u more", entry->nr_places - MAX_NAMED);
}

/* "(Android 14 to 16)" */
static void print_releases(struct strbuf *text, const struct releases *releases)
{
	u32 first = releases->numbers[0], last = releases->numbers[releases->count - 1];

	strbuf_puts(text, " (Android ");
	if (releases->count > 2 && last - first + 1 == releases->count)
		strbuf_printf(text, "%u to %u", first, last);
	else
		releases_print(text, releases);
	strbuf_putc(text, ')');
}

static void print_list(struct strbuf *text, const struct string_list *list, u32 most,
		       const char *separator)
{
	for (u32 i = 0; i < min(list->count, most); i++)
		strbuf_printf(text, "%s%s", i ? separator : "", list->items[i]);
	if (list->count > most)
		strbuf_printf(text, " and %u more", list->count - most);
}

/* The same advice is given once. */
static void print_remedies(struct strbuf *out, const struct report *report, u32 index)
{
	const struct remedy *const *remedies = report->entries[index].rule->remedies;
	struct strbuf text = {};

	for (u32 i = 0; i < index; i++) {
		const struct remedy *const *earlier = report->entries[i].rule->remedies;

		if (remedies[0] && earlier[0] == remedies[0] && earlier[1] == remedies[1]) {
			strbuf_printf(out, "     fix: as for %u\n", i + 1);
			return;
		}
	}
	for (u32 i = 0; i < MAX_REMEDIES && remedies[i]; i++) {
		strbuf_printf(&text, "%s (cost: %s)", remedies[i]->fix, remedies[i]->cost);
		print_folded(out, i ? "      or: " : "     fix: ", &text);
	}
}

static void print_finding(struct strbuf *out, const struct report *report, u32 index, bool in_full)
{
	const struct entry *entry = &report->entries[index];
	const struct string_list *cycles = &entry->finding->cycles;
	struct strbuf text = {};
	char label[16];

	snprintf(label, sizeof(label), "%u. ", index + 1);
	strbuf_printf(&text, "[%s] %s", severity_name(entry->severity), entry->title);
	print_releases(&text, &entry->releases);
	print_folded(out, label, &text);
	print_places(&text, entry);
	print_folded(out, "   where: ", &text);
	if (!in_full)
		return;
	strbuf_printf(&text, "%s%s", entry->rule->cause, cycles->count ? " " : "");
	print_list(&text, cycles, MAX_NAMED, ", ");
	print_folded(out, "   cause: ", &text);
	print_list(&text, &entry->steps, MAX_STEPS, " > ");
	if (entry->file)
		strbuf_printf(&text, " (%s)", entry->file);
	print_folded(out, "   steps: ", &text);
	print_remedies(out, report, index);
}

static void print_note(struct strbuf *out, const struct entry *entry)
{
	struct strbuf text = {};

	strbuf_puts(&text, entry->title);
	if (entry->nr_places > 1)
		strbuf_printf(&text, " (+%u)", entry->nr_places - 1);
	print_folded(out, "note: ", &text);
}

static void print_assumed(struct strbuf *out, const struct app *app)
{
	struct strbuf text = {};

	for (const char *line = strbuf_str(&app->assumed); *line; line += strcspn(line, "\n") + 1) {
		strbuf_add(&text, line, strcspn(line, "\n"));
		print_folded(out, "input: ", &text);
	}
}

/* "No findings" is never said without what that is worth. */
static void print_verdict(struct strbuf *out, const struct report *report)
{
	const struct app *app = report->search->app;
	u32 count = report->nr_findings, accepted = report->nr_accepted;
	struct strbuf text = {};

	strbuf_printf(&text, "%s, %u activit%s: ", app->package->name, app->nr_screens,
		      app->nr_screens == 1 ? "y" : "ies");
	if (count)
		strbuf_printf(&text, "%u finding%s", count, count == 1 ? "" : "s");
	else
		strbuf_puts(&text, "no findings");
	if (accepted)
		strbuf_printf(&text, " beside %u that %s accepted", accepted,
			      accepted == 1 ? "is" : "are");
	if (app_is_partly_read(app))
		strbuf_puts(&text, ", but the app was only partly read");
	else if (!app->knows_starts)
		strbuf_puts(&text, " (from the manifest alone)");
	else if (app->from_code && app->starts.nr_unresolved)
		strbuf_printf(&text, " (%u of its starts not resolved)", app->starts.nr_unresolved);
	print_folded(out, "", &text);
}

void report_print_text(struct strbuf *out, const struct report *report, bool verbose)
{
	const struct app *app = report->search->app;
	u32 count = report->nr_findings;
	u32 listed = verbose ? report->nr_entries : count;
	u32 in_full = verbose || count <= MAX_IN_FULL ? listed : MAX_IN_FULL - 1;
	struct strbuf text = {};

	print_verdict(out, report);
	if (listed)
		strbuf_putc(out, '\n');
	for (u32 i = 0; i < listed; i++)
		print_finding(out, report, i, i < in_full);
	strbuf_putc(out, '\n');
	for (u32 i = listed; i < report->nr_entries; i++)
		print_note(out, &report->entries[i]);
	print_assumed(out, app);

	report_print_bound(&text, report->search);
	if (app->releases.count > 1)
		strbuf_puts(&text, " The later releases were searched less deeply.");
	if (!app->knows_starts && app->nr_screens > 1)
		strbuf_puts(
			&text,
			" Any activity may start any other; an APK, or --transitions FILE, narrows that.");
	if (app->from_code)
		strbuf_printf(&text, " \"baton starts\" lists what the code starts%s.",
			      app->starts.nr_unresolved ? ", and what was not resolved" : "");
	if (in_full < count)
		strbuf_puts(&text, " --verbose gives every finding in full.");
	if (count && !report->entries->file)
		strbuf_puts(&text, " --out DIR writes a scenario for each finding.");
	print_folded(out, "", &text);
}
