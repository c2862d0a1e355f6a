// SPDX-License-Identifier: MIT
/* One program under many names: "baton", and each of the shell's commands. */
#include <stdio.h>

#include "base/suggest.h"
#include "check/check.h"
#include "cli/adb.h"
#include "cli/admit.h"
#include "cli/monitor.h"
#include "cli/prompt.h"
#include "cli/run.h"
#include "command/client.h"
#include "scenario/escape.h"
#include "scenario/expect.h"
#include "shell/shell.h"

#define EXIT_USAGE 2

static int cmd_help(int argc, char **argv);

static const struct subcommand {
	const char *name;
	int (*main)(int argc, char **argv);
	const char *summary;
} subcommands[] = {
	{ "run", cmd_run, "play scenarios, in a VM or on the simulator" },
	{ "check", cmd_check, "look for navigation bugs in an app" },
	{ "starts", cmd_starts, "list the starts that an app's code makes" },
	{ "shell", cmd_shell, "boot a VM and give a prompt in it" },
	{ "adb", cmd_adb, "take a line for adb, where batond runs" },
	{ "monitor", cmd_monitor, "watch the driver's peers and failures" },
	{ "admit", cmd_admit, "let another network namespace reach the manager" },
	{ "help", cmd_help, "explain a command, or with \"scenarios\" their language" },
};

static const struct subcommand *find_subcommand(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(subcommands); i++)
		if (str_eq(subcommands[i].name, name))
			return &subcommands[i];
	return NULL;
}

static bool is_shell_program(const char *name)
{
	for (unsigned int i = 0; shell_program_name(i); i++)
		if (str_eq(shell_program_name(i), name))
			return true;
	return false;
}

static void print_usage(FILE *out)
{
	fputs("usage: baton COMMAND [ARGUMENT]...\n"
	      "Android's activity system for plain Linux.\n\n",
	      out);
	for (size_t i = 0; i < ARRAY_SIZE(subcommands); i++)
		fprintf(out, "  %-8s %s\n", subcommands[i].name, subcommands[i].summary);
	fputs("\nWhere batond runs, these are commands too, as in \"adb shell\":\n ", out);
	for (unsigned int i = 0; shell_program_name(i); i++)
		fprintf(out, " %s", shell_program_name(i));
	fputs("\n\nEach takes --help and --version.\n", out);
}

static int refuse_command(const char *name)
{
	struct suggestion suggestion = { .typed = name };
	struct strbuf safe = {};

	for (size_t i = 0; i < ARRAY_SIZE(subcommands); i++)
		suggest_offer(&suggestion, subcommands[i].name);
	for (unsigned int i = 0; shell_program_name(i); i++)
		suggest_offer(&suggestion, shell_program_name(i));
	escape_line(&safe, name);
	fprintf(stderr, "baton: unknown command '%s'; ", strbuf_str(&safe));
	if (suggestion.best)
		fprintf(stderr, "did you mean '%s'?\n", suggestion.best);
	else if (str_has_suffix(name, ".scn"))
		fprintf(stderr, "did you mean 'baton run %s'?\n", safe.data);
	else
		fputs("try 'baton help'\n", stderr);
	strbuf_release(&safe);
	return EXIT_USAGE;
}

static void print_language(struct strbuf *out)
{
	strbuf_puts(out,
		    "A scenario has one command a line, with sh's quotes, comments and <<EOF.\n"
		    "Lines may be pasted with their \"adb shell\".  If the first is, say,\n"
		    "\"device android 13 16\", the file is played on each of those releases.\n\n");
	shell_print_help(out, NULL);
	strbuf_puts(out, "\nThese check the command above them:\n");
	expect_print_help(out);
}

static int cmd_help(int argc, char **argv)
{
	const struct subcommand *subcommand = find_subcommand(argv[1]);
	struct strbuf text = {};

	if (subcommand)
		return subcommand->main(2, (char *[]){ argv[1], "--help", NULL });
	if (argc < 2 || str_eq(argv[1], "--help") || str_eq(argv[1], "-h"))
		print_usage(stdout);
	else if (str_eq(argv[1], "--version"))
		puts("baton " BATON_VERSION);
	else if (str_eq(argv[1], "scenarios"))
		print_language(&text);
	else if (str_eq(argv[1], "expect"))
		expect_print_help(&text);
	else if (is_shell_program(argv[1]))
		shell_print_help(&text, argv[1]);
	else
		return refuse_command(argv[1]);
	fputs(strbuf_str(&text), stdout);
	strbuf_release(&text);
	return 0;
}

static int dispatch(int argc, char **argv)
{
	const struct subcommand *subcommand;

	if (argc && is_shell_program(basename(argv[0]))) {
		argv[0] = basename(argv[0]);
		return shell_main(argc, argv);
	}
	if (argc && str_eq(basename(argv[0]), "adb"))
		return cmd_adb(argc, argv);
	if (argc < 2) {
		print_usage(stderr);
		return EXIT_USAGE;
	}
	if (is_shell_program(argv[1]))
		return shell_main(argc - 1, argv + 1);
	if (*argv[1] == '-')
		return cmd_help(argc, argv);
	subcommand = find_subcommand(argv[1]);
	return subcommand ? subcommand->main(argc - 1, argv + 1) : refuse_command(argv[1]);
}

int main(int argc, char **argv)
{
	int status = dispatch(argc, argv);

	if (fflush(stdout) || ferror(stdout)) {
		fprintf(stderr, "baton: cannot write the output: %m\n");
		return EXIT_USAGE;
	}
	return status;
}
