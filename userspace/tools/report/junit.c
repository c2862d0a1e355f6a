// SPDX-License-Identifier: MIT
/* One test case for each file.  The totals come first, so the cases wait in memory. */
#include "report/report.h"
#include "scenario/escape.h"

struct junit_reporter {
	struct reporter reporter;
	FILE *out;
	struct strbuf cases;
	u32 nr_errors;
	u64 duration;
};

static struct junit_reporter *to_junit(struct reporter *reporter)
{
	return container_of(reporter, struct junit_reporter, reporter);
}

static double seconds(u64 duration)
{
	return (double)duration / NSEC_PER_SEC;
}

static void add_problem(struct strbuf *out, const char *element, const char *message)
{
	char *first_line = xstrndup(message, strcspn(message, "\n"));

	strbuf_printf(out, "      <%s message=\"", element);
	escape_xml(out, first_line);
	strbuf_puts(out, "\">");
	escape_xml(out, message);
	strbuf_printf(out, "</%s>\n", element);
	free(first_line);
}

static void junit_end(struct reporter *reporter, const struct verdict *verdict)
{
	struct junit_reporter *r = to_junit(reporter);
	bool broken = verdict->outcome == OUTCOME_BROKEN;
	struct strbuf *out = &r->cases;

	r->nr_errors += broken;
	r->duration += verdict->duration;
	strbuf_puts(out, "    <testcase classname=\"baton\" name=\"");
	escape_xml(out, verdict->name);
	strbuf_puts(out, "\" file=\"");
	escape_xml(out, verdict->name);
	strbuf_printf(out, "\" time=\"%.3f\">\n", seconds(verdict->duration));
	if (verdict->message)
		add_problem(out, broken ? "error" : "failure", verdict->message);
	if (verdict->releases.count) {
		strbuf_puts(out, "      <system-out>Played on Android ");
		releases_print(out, &verdict->releases);
		strbuf_puts(out, "</system-out>\n");
	}
	strbuf_puts(out, "    </testcase>\n");
}

static void junit_finish(struct reporter *reporter, const struct totals *totals)
{
	struct junit_reporter *r = to_junit(reporter);
	char *counts = xasprintf("tests=\"%u\" failures=\"%u\" errors=\"%u\" time=\"%.3f\"",
				 totals->passed + totals->failed, totals->failed - r->nr_errors,
				 r->nr_errors, seconds(r->duration));

	fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n", r->out);
	fprintf(r->out, "<testsuites %s>\n  <testsuite name=\"baton\" %s>\n", counts, counts);
	fprintf(r->out, "%s  </testsuite>\n</testsuites>\n", strbuf_str(&r->cases));
	free(counts);
	strbuf_release(&r->cases);
	free(r);
}

struct reporter *junit_reporter(FILE *out)
{
	struct junit_reporter *r = xzalloc(sizeof(*r));

	r->reporter.end = junit_end;
	r->reporter.finish = junit_finish;
	r->out = out;
	return &r->reporter;
}
