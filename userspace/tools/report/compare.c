// SPDX-License-Identifier: MIT
/*
 * "baton run --compare".  The releases are played one after the other, so each
 * step is kept as a sketch, and the file's end lays them side by side.
 */
#include "report/json.h"
#include "report/sketch.h"
#include "scenario/escape.h"

/* One command, on each release. */
struct row {
	const struct scenario_command *command;
	struct sketch sides[MAX_RELEASES];
};

struct compare_reporter {
	struct reporter reporter;
	FILE *out;
	FILE *errors;
	enum text_detail detail;
	bool json;
	bool *differs;

	/* The file that is being played. */
	struct releases releases;
	struct row *rows;
	u32 nr_rows;
};

static struct compare_reporter *to_compare(struct reporter *reporter)
{
	return container_of(reporter, struct compare_reporter, reporter);
}

static bool all_agree(const struct compare_reporter *r, const struct row *row, enum facet facet)
{
	for (u32 side = 1; side < r->releases.count; side++)
		if (!sketches_agree(&row->sides[0], &row->sides[side], facet))
			return false;
	return true;
}

static bool any_changed(const struct compare_reporter *r, const struct row *row, enum facet facet)
{
	for (u32 side = 0; side < r->releases.count; side++)
		if (row == r->rows ||
		    !sketches_agree(&row[-1].sides[side], &row->sides[side], facet))
			return true;
	return false;
}

/* A bit for each facet in which the step differs.  Reasons only explain, and so have none. */
static u32 find_differences(const struct compare_reporter *r, const struct row *row)
{
	u32 facets = 0;

	for (enum facet facet = 0; facet < FACET_WHY; facet++)
		if (!all_agree(r, row, facet))
			facets |= BIT(facet);
	/* What a step only inherits has been shown where it arose. */
	if (!any_changed(r, row, FACET_TASKS) && !any_changed(r, row, FACET_RESUMED))
		facets &= ~(BIT(FACET_TASKS) | BIT(FACET_RESUMED));
	if (!any_changed(r, row, FACET_RIGHTS))
		facets &= ~BIT(FACET_RIGHTS);
	if (!any_changed(r, row, FACET_RECENTS) || (facets & BIT(FACET_TASKS)))
		facets &= ~BIT(FACET_RECENTS);
	if (facets & BIT(FACET_CALLS))
		facets &= ~BIT(FACET_INTENTS);
	return facets;
}

/* Steps over the line at @text, and gives it without its pids, times and ids. */
static const char *next_key(const char **text, struct strbuf *key)
{
	size_t len = strcspn(*text, "\n");

	strbuf_truncate(key, 0);
	sketch_blur(key, *text, len);
	*text += len + 1;
	return strbuf_str(key);
}

/* The lines that @side has and another release lacks. */
static void own_lines(const struct compare_reporter *r, const struct row *row, u32 side,
		      enum facet facet, struct strbuf *out)
{
	const json_int_t everybody = BIT(r->releases.count) - 1;
	json_t *holders = json_object(); /* for each line, a bit for each side that has it */
	struct strbuf key = {};

	for (u32 other = 0; other < r->releases.count; other++) {
		for (const char *text = row->sides[other].facets[facet]; *text;) {
			const char *line = next_key(&text, &key);
			json_int_t bits = json_integer_value(json_object_get(holders, line));

			json_object_set_new_nocheck(holders, line, json_integer(bits | BIT(other)));
		}
	}
	for (const char *text = row->sides[side].facets[facet]; *text;) {
		const char *start = text, *line = next_key(&text, &key);

		if (json_integer_value(json_object_get(holders, line)) != everybody)
			strbuf_add(out, start, text - start);
	}
	strbuf_release(&key);
	json_decref(holders);
}

/* What @side is to be told by, for the caller to free. */
static char *shown_lines(const struct compare_reporter *r, const struct row *row, u32 side,
			 enum facet facet)
{
	struct strbuf lines = {};

	if (facet == FACET_EXPECT || facet == FACET_WHY)
		own_lines(r, row, side, facet, &lines);
	else
		strbuf_puts(&lines, row->sides[side].facets[facet]);
	return strbuf_detach(&lines);
}

static json_t *json_lines(char *text)
{
	json_t *lines = json_array();

	while (*text)
		json_array_append_new(lines, json_text(strsep(&text, "\n")));
	return lines;
}

static json_t *json_side(const struct compare_reporter *r, const struct row *row, u32 side)
{
	json_t *object = json_pack("{s:i, s:i}", "android", r->releases.numbers[side], "status",
				   row->sides[side].status);

	for (enum facet facet = FACET_OUTPUT; facet < NR_FACETS; facet++) {
		char *lines = shown_lines(r, row, side, facet);

		json_object_set_new(object, facet_names[facet], json_lines(lines));
		free(lines);
	}
	return object;
}

static void write_row(const struct compare_reporter *r, const char *name, const struct row *row,
		      u32 facets)
{
	json_t *differs = json_array(), *sides = json_array();

	for (enum facet facet = 0; facet < NR_FACETS; facet++)
		if (facets & BIT(facet))
			json_array_append_new(differs, json_text(facet_names[facet]));
	for (u32 side = 0; side < r->releases.count; side++)
		json_array_append_new(sides, json_side(r, row, side));
	json_write_line(r->out,
			json_pack("{s:o, s:i, s:o, s:o, s:o}", "file", json_text(name), "line",
				  row->command->line, "command", json_text(row->command->text),
				  "differs", differs, "releases", sides));
}

/* "14,16": the releases that have the same lines as @side.  Empty if @side is not their first. */
static void name_group(const struct compare_reporter *r, char *const *lines, u32 side,
		       struct strbuf *name)
{
	strbuf_truncate(name, 0);
	for (u32 other = 0; other < r->releases.count; other++) {
		if (!str_eq(lines[other], lines[side]))
			continue;
		if (other < side)
			return;
		strbuf_printf(name, "%s%u", name->len ? "," : "", r->releases.numbers[other]);
	}
}

static void print_facet(const struct compare_reporter *r, const struct row *row, enum facet facet,
			struct strbuf *out)
{
	const int width = (int)(strlen("13,") * (r->releases.count - 1));
	char *indent = xasprintf("  %-8s %-*s ", "", width, "");
	const char *label = facet_names[facet];
	char *lines[MAX_RELEASES] = {};
	struct strbuf group = {};

	for (u32 side = 0; side < r->releases.count; side++)
		lines[side] = shown_lines(r, row, side, facet);
	for (u32 side = 0; side < r->releases.count; side++) {
		name_group(r, lines, side, &group);
		if (!group.len || (facet == FACET_WHY && !*lines[side]))
			continue;
		strbuf_printf(out, "  %-8s %-*s ", label, width, group.data);
		escape_block(out, *lines[side] ? lines[side] : "(none)", indent);
		label = "";
	}
	for (u32 side = 0; side < r->releases.count; side++)
		free(lines[side]);
	strbuf_release(&group);
	free(indent);
}

static void print_place(struct strbuf *out, const char *name, const struct row *row,
			const char *remark)
{
	escape_line(out, name);
	strbuf_printf(out, ":%u: %s", row->command->line, remark);
	escape_line(out, row->command->text ?: "(the start)");
	strbuf_putc(out, '\n');
}

static void print_row(const struct compare_reporter *r, const char *name, const struct row *row,
		      u32 facets)
{
	struct strbuf text = {};

	print_place(&text, name, row, "");
	for (enum facet facet = 0; facet < NR_FACETS; facet++)
		if (facets & BIT(facet) || facet == FACET_WHY)
			print_facet(r, row, facet, &text);
	fprintf(r->out, "%s\n", text.data);
	strbuf_release(&text);
}

/* After a mistyped name the releases do agree, but about nothing that was asked. */
static void note_common_failure(const struct compare_reporter *r, const char *name)
{
	struct strbuf text = {};

	for (const struct row *row = r->rows; !text.len && row < r->rows + r->nr_rows; row++) {
		if (!row->sides->status || command_may_fail(row->command) ||
		    !all_agree(r, row, FACET_STATUS))
			continue;
		print_place(&text, name, row, "note: this fails on each release: ");
		strbuf_puts(&text, "  ");
		escape_block(&text, row->sides->facets[FACET_OUTPUT], "  ");
	}
	fputs(strbuf_str(&text), r->errors);
	strbuf_release(&text);
}

static void print_summary(const struct compare_reporter *r, const char *name, u32 nr_differing)
{
	struct strbuf text = {};

	escape_line(&text, name);
	if (nr_differing)
		strbuf_printf(&text, ": %u of %u steps differ%s", nr_differing, r->nr_rows,
			      nr_differing == 1 ? "s" : "");
	else
		strbuf_puts(&text, ": no step differs");
	strbuf_puts(&text, " between Android ");
	releases_print(&text, &r->releases);
	fprintf(r->json ? r->errors : r->out, "%s\n", text.data);
	strbuf_release(&text);
}

static void compare_rows(const struct compare_reporter *r, const char *name)
{
	u32 nr_differing = 0;

	for (const struct row *row = r->rows; row < r->rows + r->nr_rows; row++) {
		u32 facets = find_differences(r, row);

		if (!facets)
			continue;
		nr_differing++;
		*r->differs = true;
		if (r->json)
			write_row(r, name, row, facets);
		else if (r->detail != TEXT_QUIET)
			print_row(r, name, row, facets);
	}
	fflush(r->out);
	note_common_failure(r, name);
	print_summary(r, name, nr_differing);
	fflush(r->out);
}

static void compare_begin(struct reporter *reporter, const char *name, u32 release)
{
	struct releases *releases = &to_compare(reporter)->releases;

	releases->numbers[releases->count++] = release;
}

static void compare_turn(struct reporter *reporter, const struct turn *turn)
{
	struct compare_reporter *r = to_compare(reporter);
	size_t index = turn->command - turn->scenario->commands;

	if (index == r->nr_rows)
		*array_push(r->rows, r->nr_rows) = (struct row){ turn->command };
	sketch_make(&r->rows[index].sides[r->releases.count - 1], turn, r->detail == TEXT_VERBOSE);
}

static void compare_end(struct reporter *reporter, const struct verdict *verdict)
{
	struct compare_reporter *r = to_compare(reporter);

	if (verdict->message)
		fputs(verdict->message, r->errors);
	else
		compare_rows(r, verdict->name);
	for (u32 i = 0; i < r->nr_rows; i++)
		for (u32 side = 0; side < r->releases.count; side++)
			sketch_release(&r->rows[i].sides[side]);
	free(r->rows);
	r->rows = NULL;
	r->nr_rows = 0;
	r->releases.count = 0;
}

static void compare_finish(struct reporter *reporter, const struct totals *totals)
{
	free(to_compare(reporter));
}

struct reporter *compare_reporter(FILE *out, FILE *errors, enum text_detail detail, bool json,
				  bool *differs)
{
	struct compare_reporter *r = xzalloc(sizeof(*r));

	r->reporter.needs = STEP_CALLS | STEP_WHYS | STEP_TASKS | STEP_HELD;
	r->reporter.begin = compare_begin;
	r->reporter.turn = compare_turn;
	r->reporter.end = compare_end;
	r->reporter.finish = compare_finish;
	r->out = out;
	r->errors = errors;
	r->detail = detail;
	r->json = json;
	r->differs = differs;
	return &r->reporter;
}
