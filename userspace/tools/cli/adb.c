// SPDX-License-Identifier: MIT
#include "cli/adb.h"

#include <stdio.h>

#include "command/client.h"
#include "scenario/escape.h"
#include "scenario/words.h"

#define EXIT_USAGE 2

static const char usage[] =
	"usage: baton adb [-s SERIAL | -d | -e] shell COMMAND...\n"
	"       baton adb [-s SERIAL | -d | -e] install|uninstall|logcat ARGUMENT...\n"
	"Reads a line that was written for adb as a scenario would, and gives it to the\n"
	"manager on this machine.  In the guest of \"baton shell\" it is just \"adb\".\n";

static void tell(const char *kind, const char *text)
{
	struct strbuf safe = {};

	escape_line(&safe, text);
	fprintf(stderr, "adb: %s%s\n", kind, strbuf_str(&safe));
	strbuf_release(&safe);
}

static int run_line(const char *line)
{
	struct words_reader reader = { line, 1 };
	struct words words = {};
	int status = EXIT_USAGE;
	struct error err;

	if (words_read(&reader, &words, &err) < 0) {
		tell("", err.text);
	} else {
		if (words.warning.len)
			tell("warning: ", words.warning.data);
		status = shell_main((int)words.argc, words.argv);
	}
	words_release(&words);
	return status;
}

int cmd_adb(int argc, char **argv)
{
	struct strbuf line = {};
	int status;

	if (argc == 2 && str_eq(argv[1], "--help"))
		return fputs(usage, stdout) < 0;
	if (argc == 2 && str_eq(argv[1], "--version"))
		return puts("baton " BATON_VERSION) < 0;
	strbuf_puts(&line, "adb");
	for (int i = 1; i < argc; i++) {
		strbuf_putc(&line, ' ');
		words_quote(&line, argv[i]);
	}
	status = run_line(line.data);
	strbuf_release(&line);
	return status;
}
