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

static void print_places(struct strbuf *text, const struct entry *entry)
{
	const struct place *first = entry->places;

	strbuf_printf(text, "%s:%u: %s", first->origin->file, first->origin->line,
		      first->info->target->simple_name);
	if (first->value)
		strbuf_printf(text, " has %s=\"%s\"%s", entry->rule->attribute, first->value,
			      first->by_default ? " by default" : "");
	for (u32 i = 1; i < min(entry->nr_places, MAX_NAMED); i++) {
		const struct origin *origin = entry->places[i].origin;

		strbuf_printf(text, "%s %s (%s:%u)", i == 1 ? "; also" : ",",
			      entry->places[i].info->target->simple_name,
			      origin->file == first->origin->file ? "" : origin->file,
			      origin->line);
	}
	if (entry->nr_places > MAX_NAMED)
		strbuf_printf(text, " and %u more", entry->nr_places - MAX_NAMED);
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

void report_print_text(struct strbuf *out, const struct report *report, bool verbose)
{
	const struct app *app = report->search->app;
	u32 count = report->nr_findings;
	u32 listed = verbose ? report->nr_entries : count;
	u32 in_full = verbose || count <= MAX_IN_FULL ? listed : MAX_IN_FULL - 1;
	struct strbuf text = {};

	strbuf_printf(&text, "%s, %u activit%s: ", app->package->name, app->nr_screens,
		      app->nr_screens == 1 ? "y" : "ies");
	if (count)
		strbuf_printf(&text, "%u finding%s", count, count == 1 ? "" : "s");
	else
		strbuf_puts(&text, "no findings");
	print_folded(out, "", &text);
	if (listed)
		strbuf_putc(out, '\n');
	for (u32 i = 0; i < listed; i++)
		print_finding(out, report, i, i < in_full);
	strbuf_putc(out, '\n');
	for (u32 i = listed; i < report->nr_entries; i++)
		print_note(out, &report->entries[i]);
	print_assumed(out, app);

	report_print_bound(&text, report->search);
	if (!app->transitions_file && app->nr_screens > 1)
		strbuf_puts(&text,
			    " Any activity may start any other; --transitions FILE narrows that.");
	if (in_full < count)
		strbuf_puts(&text, " --verbose gives every finding in full.");
	if (count && !report->entries->file)
		strbuf_puts(&text, " --out DIR writes a scenario for each finding.");
	print_folded(out, "", &text);
}
