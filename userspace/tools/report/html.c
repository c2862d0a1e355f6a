// SPDX-License-Identifier: MIT
/*
 * The page is fixed text (page.html, page.css and page.js) around the run as
 * JSON Lines.  No name from a scenario is ever part of the markup: the data has
 * no "<", and the script only puts it into text nodes.
 */
#include "report/json.h"
#include "report/page.h"
#include "report/timeline.h"

#define EMBED(name, file)                                       \
	__asm__(".pushsection .rodata\n" #name ":\n"            \
		".incbin \"userspace/tools/report/" file "\"\n" \
		".byte 0\n"                                     \
		".popsection")

EMBED(page_html, "page.html");
EMBED(page_css, "page.css");
EMBED(page_js, "page.js");

struct html_reporter {
	struct reporter reporter;
	FILE *out;
};

static struct html_reporter *to_html(struct reporter *reporter)
{
	return container_of(reporter, struct html_reporter, reporter);
}

static int write_without_tags(const char *text, size_t size, void *out)
{
	for (size_t i = 0; i < size; i++) {
		if (text[i] == '<')
			fputs("\\u003c", out);
		else
			fputc(text[i], out);
	}
	return 0;
}

static void write_record(struct reporter *reporter, const char *kind, json_t *value)
{
	json_t *record = json_pack("{s:o}", kind, value);
	FILE *out = to_html(reporter)->out;

	json_dump_callback(record, write_without_tags, out, JSON_COMPACT | JSON_ENSURE_ASCII);
	fputc('\n', out);
	json_decref(record);
}

static void html_begin(struct reporter *reporter, const char *name, u32 release)
{
	write_record(reporter, "file", json_text(name));
	if (release)
		write_record(reporter, "android", json_integer(release));
}

static json_t *json_sequence(const struct step *step)
{
	struct timeline at = { .step = step };
	json_t *sequence = json_array();

	while (timeline_next(&at)) {
		json_t *entry = at.message ? json_message(at.message) : json_call(at.call);
		u64 since = at.time - min(at.time, step->start_time);

		json_object_set_new(entry, "us", json_integer(since / 1000));
		json_array_append_new(sequence, entry);
	}
	return sequence;
}

/* In Base64, for a data: URI. */
static json_t *json_picture(const struct step *step)
{
	static const char digits[] =
		"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
	const u8 *bytes = step->picture;
	struct strbuf text = {};
	json_t *picture;

	for (size_t at = 0; at < step->picture_size; at += 3) {
		size_t count = min(step->picture_size - at, 3);
		u32 group = 0;

		for (size_t i = 0; i < count; i++)
			group |= bytes[at + i] << (16 - 8 * i);
		for (size_t i = 0; i < 4; i++)
			strbuf_add(&text, i <= count ? &digits[group >> (18 - 6 * i) & 63] : "=",
				   1);
	}
	picture = json_text(text.data);
	strbuf_release(&text);
	return picture;
}

static void html_turn(struct reporter *reporter, const struct turn *turn)
{
	json_t *step = json_turn(turn), *held = json_array();

	for (u32 i = 0; i < turn->nr_held; i++)
		json_array_append_new(held, json_text(turn->command->expectations[i].text));
	json_object_del(step, "calls");
	json_object_set_new(step, "sequence", json_sequence(turn->step));
	json_object_set_new(step, "manager", json_integer(turn->step->manager_pid));
	json_object_set_new(step, "held", held);
	json_object_set_new(step, "comment", json_text(turn->command->comment));
	json_object_set_new(step, "picture", json_picture(turn->step));
	write_record(reporter, "step", step);
}

static void html_end(struct reporter *reporter, const struct verdict *verdict)
{
	write_record(reporter, "verdict",
		     json_pack("{s:i, s:o}", "status", verdict->outcome, "message",
			       json_text(verdict->message)));
}

static void html_finish(struct reporter *reporter, const struct totals *totals)
{
	struct html_reporter *r = to_html(reporter);

	fprintf(r->out, "</script>\n<script>\n%s</script>\n", page_js);
	free(r);
}

struct reporter *html_reporter(FILE *out)
{
	struct html_reporter *r = xzalloc(sizeof(*r));

	r->reporter.needs = STEP_SCENARIO | STEP_MESSAGES | STEP_PICTURE;
	r->reporter.begin = html_begin;
	r->reporter.turn = html_turn;
	r->reporter.end = html_end;
	r->reporter.finish = html_finish;
	r->out = out;
	fprintf(out, "%s<style>\n%s</style>\n", page_html, page_css);
	fputs("<script id=\"data\" type=\"application/x-ndjson\">\n", out);
	return &r->reporter;
}
