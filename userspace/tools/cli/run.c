// SPDX-License-Identifier: MIT
#include "cli/run.h"

#include <getopt.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/suggest.h"
#include "cli/place.h"
#include "report/report.h"
#include "scenario/escape.h"

#define GO_ON (-1)

static const char usage[] =
	"usage: baton run [OPTION]... FILE...\n"
	"Plays each scenario on a fresh system, and checks what it expects.  The FILE\n"
	"\"-\" is standard input.\n"
	"\n"
	"Where (by default in a VM, on the real driver):\n"
	"  --sim              in the simulator: milliseconds, and no VM\n"
	"  --native           on this machine's /dev/baton, as root\n"
	"  --screen           with a display, for input tap, screencap and expect pixel\n"
	"  --add PATH[:GUEST] copy a file, a folder or a program into the guest's /work\n"
	"  --kernel NAME      the VM's kernel: 6.1, 6.12, or the path of an image\n"
	"  --module FILE      baton.ko for that image\n"
	"  --timeout SECONDS  a guest that is silent for this long has hung (60)\n"
	"\n"
	"Which Android (13, 14, 15 or 16):\n"
	"  --android N        for a file with no \"device android\" line (13)\n"
	"  --compare N,N...   play on each, and show only the steps that differ, and why\n"
	"\n"
	"Output:\n"
	"  -q, --quiet        only the failures and the verdicts\n"
	"  -v, --verbose      also the minor callbacks and the event log\n"
	"  --json             JSON Lines: an object for each command\n"
	"  --report FILE      also write a page to step through (HTML)\n"
	"  --trace FILE       also write a trace for Perfetto (JSON)\n"
	"  --junit FILE       also write the verdicts for a CI system (XML)\n"
	"  --help, --version\n"
	"\n"
	"Exit status: 0 if all held, 1 if an expectation or a command failed, 2 if a\n"
	"scenario could not be read or the system could not be started.  With --compare,\n"
	"as for diff: 0 if nothing differs, 1 if a step does, and 2 as above.\n"
	"\"baton help scenarios\" has the language.\n";

enum file_report {
	REPORT_HTML,
	REPORT_TRACE,
	REPORT_JUNIT,
	NR_FILE_REPORTS
};

static struct reporter *(*const make_reporter[NR_FILE_REPORTS])(FILE *out) = {
	[REPORT_HTML] = html_reporter,
	[REPORT_TRACE] = trace_reporter,
	[REPORT_JUNIT] = junit_reporter,
};

static const struct option options[] = {
	{ "android", required_argument, NULL, 'a' }, { "compare", required_argument, NULL, 'c' },
	{ "help", no_argument, NULL, 'h' },	     { "json", no_argument, NULL, 'j' },
	{ "junit", required_argument, NULL, 'J' },   { "kernel", required_argument, NULL, 'k' },
	{ "module", required_argument, NULL, 'm' },  { "native", no_argument, NULL, 'n' },
	{ "quiet", no_argument, NULL, 'q' },	     { "report", required_argument, NULL, 'R' },
	{ "sim", no_argument, NULL, 's' },	     { "timeout", required_argument, NULL, 't' },
	{ "trace", required_argument, NULL, 'T' },   { "verbose", no_argument, NULL, 'v' },
	{ "version", no_argument, NULL, 'V' },	     { "screen", no_argument, NULL, 'S' },
	{ "add", required_argument, NULL, 'A' },     {},
};

struct run {
	bool sim, native, json;
	u32 release; /* of --android, or 0 */
	struct releases compared;
	bool differs;
	enum text_detail detail;
	struct vm_config vm;
	struct fittings fittings;
	const char *report_paths[NR_FILE_REPORTS];
	FILE *reports[NR_FILE_REPORTS];
	char **files;
	int nr_files;
	struct player player;
};

static __printf(1, 2) int complain(const char *fmt, ...)
{
	struct strbuf raw = {}, safe = {};
	va_list args;

	va_start(args, fmt);
	strbuf_vprintf(&raw, fmt, args);
	va_end(args);
	escape_line(&safe, strbuf_str(&raw));
	fprintf(stderr, "baton run: %s\n", strbuf_str(&safe));
	strbuf_release(&raw);
	strbuf_release(&safe);
	return OUTCOME_BROKEN;
}

static int refuse_option(const char *word)
{
	struct suggestion suggestion = { .typed = word + strspn(word, "-") };

	for (const struct option *option = options; option->name; option++)
		suggest_offer(&suggestion, option->name);
	if (suggestion.best)
		return complain("unknown option '%s'; did you mean '--%s'?", word, suggestion.best);
	return complain("unknown option '%s'; try 'baton run --help'", word);
}

static int take_option(struct run *run, int option, const char *word)
{
	struct error err;

	switch (option) {
	case 1:
		*array_push(run->files, run->nr_files) = optarg;
		return GO_ON;
	case 'h':
		return fputs(usage, stdout) < 0;
	case 'V':
		return puts("baton " BATON_VERSION) < 0;
	case 's':
		run->sim = true;
		return GO_ON;
	case 'n':
		run->native = true;
		return GO_ON;
	case 'S':
		run->fittings.screen = true;
		return GO_ON;
	case 'A':
		*array_push(run->fittings.additions, run->fittings.nr_additions) = optarg;
		return GO_ON;
	case 'a':
		if (release_parse(optarg, &run->release, &err))
			return complain("--android: %s", err.text);
		return GO_ON;
	case 'c':
		if (releases_add(&run->compared, optarg, &err))
			return complain("--compare: %s", err.text);
		return GO_ON;
	case 'k':
		run->vm.kernel = optarg;
		return GO_ON;
	case 'm':
		run->vm.module = optarg;
		return GO_ON;
	case 't':
		if (!vm_parse_number(optarg, &run->vm.silence_s))
			return complain("--timeout %s: %s", optarg, VM_NUMBER_REFUSAL);
		return GO_ON;
	case 'q':
	case 'v':
		run->detail = option == 'q' ? TEXT_QUIET : TEXT_VERBOSE;
		return GO_ON;
	case 'j':
		run->json = true;
		return GO_ON;
	case 'R':
		run->report_paths[REPORT_HTML] = optarg;
		return GO_ON;
	case 'T':
		run->report_paths[REPORT_TRACE] = optarg;
		return GO_ON;
	case 'J':
		run->report_paths[REPORT_JUNIT] = optarg;
		return GO_ON;
	case ':':
		return complain("%s needs a value", word);
	default:
		return refuse_option(word);
	}
}

static int check_comparison(const struct run *run)
{
	if (run->compared.count < 2)
		return complain("--compare needs two releases or more, as in --compare 13,16");
	if (run->release)
		return complain("--compare names the releases; leave out --android");
	for (enum file_report i = 0; i < NR_FILE_REPORTS; i++)
		if (run->report_paths[i])
			return complain(
				"--compare writes no --report, --trace or --junit; use --android N for those");
	return GO_ON;
}

/* Gives GO_ON, or else the exit status. */
static int parse_arguments(struct run *run, int argc, char **argv)
{
	optind = 0;
	for (;;) {
		const char *word = argv[optind ?: 1];
		int option = getopt_long(argc, argv, "-:hqv", options, NULL);
		int status;

		if (option == -1)
			break;
		status = take_option(run, option, word);
		if (status != GO_ON)
			return status;
	}
	while (optind < argc)
		*array_push(run->files, run->nr_files) = argv[optind++];
	if (run->sim && run->native)
		return complain("--sim and --native are two places; choose one");
	if ((run->sim || run->native) && (run->vm.kernel || run->vm.module))
		return complain("--kernel and --module are for the VM, not for --%s",
				run->sim ? "sim" : "native");
	if ((run->sim || run->native) && run->fittings.nr_additions)
		return complain("--add is for the VM, not for --%s", run->sim ? "sim" : "native");
	if (run->sim && run->fittings.screen)
		return complain("the simulator has no screen; leave out --sim or --screen");
	if (!run->nr_files)
		return complain("no scenario is given; try 'baton run --help'");
	return run->compared.count ? check_comparison(run) : GO_ON;
}

static bool same_file(const char *a, const char *b)
{
	struct stat left, right;

	return a && b && !stat(a, &left) && !stat(b, &right) && S_ISREG(left.st_mode) &&
	       left.st_dev == right.st_dev && left.st_ino == right.st_ino;
}

/* "--report *.scn" would otherwise cost the first of them. */
static int open_report(struct run *run, enum file_report report)
{
	const char *path = run->report_paths[report];
	bool scenario = str_has_suffix(path, ".scn");

	for (int i = 0; i < run->nr_files; i++)
		scenario |= same_file(path, run->files[i]);
	if (scenario)
		return complain("%s is a scenario; give the report a name of its own", path);
	for (enum file_report other = 0; other < report; other++)
		if (same_file(path, run->report_paths[other]))
			return complain("%s is given for two reports", path);
	run->reports[report] = fopen(path, "we");
	if (!run->reports[report])
		return complain("cannot write %s: %m", path);
	return 0;
}

static bool wants_colour(void)
{
	const char *no_colour = getenv("NO_COLOR");

	return isatty(STDOUT_FILENO) && !(no_colour && *no_colour) &&
	       !str_eq(getenv("TERM"), "dumb");
}

static int add_reporters(struct run *run)
{
	for (enum file_report i = 0; i < NR_FILE_REPORTS; i++)
		if (run->report_paths[i] && open_report(run, i))
			return OUTCOME_BROKEN;
	for (enum file_report i = 0; i < NR_FILE_REPORTS; i++)
		if (run->reports[i])
			player_add_reporter(&run->player, make_reporter[i](run->reports[i]));
	if (run->compared.count)
		player_add_reporter(&run->player, compare_reporter(stdout, stderr, run->detail,
								   run->json, &run->differs));
	else if (run->json)
		player_add_reporter(&run->player, json_reporter(stdout, stderr));
	else
		player_add_reporter(&run->player,
				    text_reporter(stdout, stderr, run->detail, wants_colour()));
	return 0;
}

static int close_reports(struct run *run, int status)
{
	for (enum file_report i = 0; i < NR_FILE_REPORTS; i++) {
		FILE *report = run->reports[i];
		bool failed = report && ferror(report);

		if (report && (fclose(report) || failed))
			status = complain("cannot write %s: %m", run->report_paths[i]);
	}
	return status;
}

static void add_plays(const struct run *run, struct playlist *list, const struct scenario *scenario)
{
	struct releases releases = { { run->release }, 1 };

	if (run->compared.count)
		releases = run->compared;
	else if (scenario->releases.count)
		releases = scenario->releases;
	for (u32 i = 0; i < releases.count; i++)
		*array_push(list->plays, list->count) = (struct play){
			.scenario = scenario,
			.release = releases.numbers[i],
			.continues = i > 0,
			.has_sequel = i + 1 < releases.count,
			.unjudged = run->compared.count > 0,
		};
}

/* The files that cannot be read get their verdicts here, before any system is started. */
static void read_scenarios(struct run *run, struct playlist *list)
{
	for (int i = 0; i < run->nr_files; i++) {
		struct scenario *scenario;
		struct error err;

		if (scenario_read(run->files[i], &scenario, &err)) {
			player_refuse(&run->player, run->files[i], err.text);
			continue;
		}
		if (!scenario->nr_commands)
			complain("note: %s has no commands", run->files[i]);
		add_plays(run, list, scenario);
	}
}

static int play(struct run *run)
{
	struct playlist list = {};
	enum outcome outcome;
	bool sound = true;

	read_scenarios(run, &list);
	if (run->sim)
		play_in_simulator(&run->player, &list);
	else if (run->native)
		play_natively(&run->player, &list, run->fittings.screen);
	else
		sound = play_in_vm(&run->player, &list, &run->vm, &run->fittings,
				   run->detail == TEXT_QUIET);
	outcome = player_finish(&run->player);
	for (u32 i = 0; i < list.count; i++)
		if (!list.plays[i].has_sequel)
			scenario_free((struct scenario *)list.plays[i].scenario);
	free(list.plays);
	if (run->differs)
		outcome = max(outcome, OUTCOME_FAILED);
	return sound ? outcome : OUTCOME_BROKEN;
}

int cmd_run(int argc, char **argv)
{
	struct run run = { .detail = TEXT_STEPS };
	int status = parse_arguments(&run, argc, argv);

	if (status == GO_ON)
		status = close_reports(&run, add_reporters(&run) ?: play(&run));
	free(run.files);
	free(run.fittings.additions);
	return status;
}
