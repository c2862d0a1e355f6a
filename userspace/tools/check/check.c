// SPDX-License-Identifier: MIT
#include "check/check.h"

#include <stdio.h>
#include <unistd.h>

#include "base/io.h"
#include "base/suggest.h"
#include "check/report.h"
#include "scenario/escape.h"

#define EXIT_FINDINGS 1
#define EXIT_ERROR 2
#define PROGRESS_INTERVAL (100 * NSEC_PER_MSEC)
#define ERASE_LINE "\r\033[K"

enum option {
	OPTION_OUT,
	OPTION_FROM,
	OPTION_TRANSITIONS,
	OPTION_DEPTH,
	OPTION_JSON, /* from here on, they take no value */
	OPTION_VERBOSE,
	OPTION_HELP,
	OPTION_VERSION,
	NR_OPTIONS
};

static const char *const option_names[NR_OPTIONS] = {
	"--out", "--from", "--transitions", "--depth", "--json", "--verbose", "--help", "--version",
};

static const char usage[] =
	"usage: baton check PATH [OPTION]...\n"
	"Looks for navigation bugs in an app, on the simulator.  PATH is a manifest, an\n"
	"app module's folder, an APK, or - for a manifest on standard input.\n"
	"Exits with 0 if there are no findings, 1 if there are, and 2 on error.\n\n"
	"  --out DIR           write the shortest scenario for each finding there\n"
	"  --from FILE.scn     begin in the state that this scenario leaves\n"
	"  --transitions FILE  the app's real starts, one \"From -> To\" a line\n"
	"  --depth N           try every sequence of N moves, however long that takes\n"
	"  --verbose           give every finding and note in full\n"
	"  --json              print one JSON object\n\n"
	"As for \"pm install\":\n";

struct options {
	struct app_options app;
	const char *values[NR_OPTIONS]; /* "" for a switch that is on */
	u32 depth;
};

static int take_other(struct options *options, int argc, char **argv, struct error *err)
{
	char *name = xstrndup(argv[0], strcspn(argv[0], "="));
	struct suggestion suggestion = { .typed = name };
	int ret = install_options_take(&options->app.install, argc, argv, err);

	for (u32 i = 0; install_option_names[i]; i++)
		suggest_offer(&suggestion, install_option_names[i]);
	for (u32 i = 0; i < NR_OPTIONS; i++)
		suggest_offer(&suggestion, option_names[i]);
	if (ret < 0 && name[0] == '-' && suggestion.best && !str_eq(suggestion.best, name))
		error_set(err, ret, "unknown option %s; did you mean %s?", name, suggestion.best);
	free(name);
	return ret;
}

/* Gives the number of words used. */
static int take_option(struct options *options, int argc, char **argv, struct error *err)
{
	const char *word = str_eq(argv[0], "-h") ? "--help" : argv[0];
	size_t len = strcspn(word, "=");

	for (u32 i = 0; i < NR_OPTIONS; i++) {
		const char *value = word[len] ? word + len + 1 : argc > 1 ? argv[1] : "";

		if (strlen(option_names[i]) != len || strncmp(word, option_names[i], len) != 0)
			continue;
		if (i >= OPTION_JSON ? word[len] : !*value)
			return error_set(err, -EINVAL, "%s %s value", option_names[i],
					 i >= OPTION_JSON ? "takes no" : "needs a");
		options->values[i] = i >= OPTION_JSON ? "" : value;
		return i >= OPTION_JSON || word[len] ? 1 : 2;
	}
	return take_other(options, argc, argv, err);
}

static int parse_options(struct options *options, int argc, char **argv, struct error *err)
{
	const char *depth;
	char *end;

	for (int used, i = 1; i < argc; i += used) {
		used = take_option(options, argc - i, argv + i, err);
		if (used < 0)
			return used;
	}
	options->app.from = options->values[OPTION_FROM];
	options->app.transitions = options->values[OPTION_TRANSITIONS];
	depth = options->values[OPTION_DEPTH];
	if (depth) {
		long number = strtol(depth, &end, 10);

		if (*end || number < 1 || number > SEARCH_MAX_DEPTH)
			return error_set(err, -EINVAL, "--depth takes a number from 1 to %u",
					 SEARCH_MAX_DEPTH);
		options->depth = number;
	}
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

static int print_report(const struct search *search, const struct options *options,
			struct error *err)
{
	struct strbuf out = {};
	struct report report;
	int ret = 0;

	report_make(&report, search);
	if (options->values[OPTION_OUT])
		ret = report_write_scenarios(&report, options->values[OPTION_OUT], err);
	if (!ret) {
		if (options->values[OPTION_JSON])
			report_print_json(&out, &report);
		else
			report_print_text(&out, &report, options->values[OPTION_VERBOSE]);
		fputs(out.data, stdout);
		ret = report.nr_findings ? EXIT_FINDINGS : 0;
	}
	strbuf_release(&out);
	report_release(&report);
	return ret;
}

static int check(const struct options *options, struct error *err)
{
	struct app app = {};
	struct search *search;
	int ret;

	if (!options->app.install.path)
		return error_set(
			err, -EINVAL,
			"a PATH is needed: a manifest, an app module's folder or an APK; try --help");
	search = xzalloc(sizeof(*search));
	search->app = &app;
	search->depth = options->depth;
	search->progress = isatty(STDERR_FILENO) ? show_progress : NULL;
	ret = app_open(&app, &options->app, err);
	if (!ret) {
		ret = search_run(search, err);
		if (search->progress)
			fputs(ERASE_LINE, stderr);
	}
	if (!ret)
		ret = print_report(search, options, err);
	findings_release(&search->findings);
	free(search);
	app_release(&app);
	return ret;
}

int cmd_check(int argc, char **argv)
{
	struct options options = {};
	struct strbuf message = {};
	struct error err;
	int ret = parse_options(&options, argc, argv, &err);

	if (!ret && options.values[OPTION_HELP])
		printf("%s%s", usage, install_options_help);
	else if (!ret && options.values[OPTION_VERSION])
		puts("baton " BATON_VERSION);
	else if (!ret)
		ret = check(&options, &err);
	install_options_release(&options.app.install);
	if (ret >= 0)
		return ret;
	escape_line(&message, err.text);
	fprintf(stderr, "baton check: %s\n", strbuf_str(&message));
	strbuf_release(&message);
	return EXIT_ERROR;
}
