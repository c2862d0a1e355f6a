// SPDX-License-Identifier: MIT
#include "check/check.h"

#include <stdio.h>
#include <unistd.h>

#include "base/io.h"
#include "check/command.h"
#include "check/report.h"

#define EXIT_FINDINGS 1
#define PROGRESS_INTERVAL (100 * NSEC_PER_MSEC)
#define ERASE_LINE "\r\033[K"

enum option {
	OPTION_OUT,
	OPTION_FROM,
	OPTION_TRANSITIONS,
	OPTION_DEPTH,
	OPTION_ANDROID,
	OPTION_SARIF,
	OPTION_BASELINE,
	OPTION_JSON,
	OPTION_VERBOSE,
	NR_OPTIONS
};

static const char *const option_names[NR_OPTIONS + 1] = {
	"--out=",   "--from=",	   "--transitions=", "--depth=",  "--android=",
	"--sarif=", "--baseline=", "--json",	     "--verbose",
};

static const char usage[] =
	"usage: baton check PATH [OPTION]...\n"
	"Looks for navigation bugs in an app, on the simulator.  PATH is an APK or a bundle,\n"
	"whose code is read; or a project's folder, a manifest, or - for standard input.\n"
	"Exits with 0 if there are no findings, 1 if there are, and 2 on error.\n\n"
	"  --out DIR           write the shortest scenario for each finding there\n"
	"  --from FILE.scn     begin in the state that this scenario leaves\n"
	"  --transitions FILE  the app's real starts, one \"From -> To\" a line\n"
	"  --depth N           try every sequence of N moves, however long that takes\n"
	"  --android N[,N]...  only these releases (default: 13 to 16)\n"
	"  --sarif FILE        also write the findings there, for code scanning\n"
	"  --baseline FILE     accept the findings of an earlier --json or --sarif\n"
	"  --verbose           give every finding and note in full\n"
	"  --json              print one JSON object\n";

static int parse_depth(const char *text, u32 *depth, struct error *err)
{
	char *end;
	long number = text ? strtol(text, &end, 10) : 0;

	if (text && (*end || number < 1 || number > SEARCH_MAX_DEPTH))
		return error_set(err, -EINVAL, "--depth takes a number from 1 to %u",
				 SEARCH_MAX_DEPTH);
	*depth = number;
	return 0;
}

static void show_progress(u32 depth, u32 states)
{
	static u64 shown;
	u64 now = clock_read(CLOCK_MONOTONIC);

	if (now - shown < PROGRESS_INTERVAL)
		return;
	shown = now;
	fprintf(stderr, ERASE_LINE "searching: move %u, %u states", depth, states);
}

static int print_report(const struct search *search, const char *const *values, struct strbuf *out,
			struct error *err)
{
	struct report report;
	int ret = 0;

	report_make(&report, search);
	if (values[OPTION_OUT])
		ret = report_write_scenarios(&report, values[OPTION_OUT], err);
	if (!ret && values[OPTION_SARIF]) {
		report_print_sarif(out, &report);
		ret = write_file(values[OPTION_SARIF], out->data, err);
		strbuf_truncate(out, 0);
	}
	if (!ret) {
		if (values[OPTION_JSON])
			report_print_json(out, &report);
		else
			report_print_text(out, &report, values[OPTION_VERBOSE]);
		ret = report.nr_findings ? EXIT_FINDINGS : 0;
	}
	report_release(&report);
	return ret;
}

static int check(const struct install_options *install, const char *const *values,
		 struct strbuf *out, struct error *err)
{
	struct app_options options = { *install, values[OPTION_FROM], values[OPTION_TRANSITIONS],
				       values[OPTION_BASELINE] };
	struct search *search = xzalloc(sizeof(*search));
	int ret = parse_depth(values[OPTION_DEPTH], &search->depth, err);
	struct app app = {};

	search->app = &app;
	search->progress = isatty(STDERR_FILENO) ? show_progress : NULL;
	if (!ret && values[OPTION_ANDROID])
		ret = releases_add(&options.releases, values[OPTION_ANDROID], err);
	if (!ret)
		ret = app_open(&app, &options, err);
	if (!ret) {
		ret = search_run(search, err);
		if (search->progress)
			fputs(ERASE_LINE, stderr);
	}
	if (!ret)
		ret = print_report(search, values, out, err);
	findings_release(&search->findings);
	free(search);
	app_release(&app);
	return ret;
}

int cmd_check(int argc, char **argv)
{
	return app_command_main(&(struct app_command){ "check", usage, option_names, check }, argc,
				argv);
}
