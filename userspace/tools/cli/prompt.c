// SPDX-License-Identifier: MIT
#include <getopt.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/prompt.h"
#include "scenario/releases.h"
#include "shell/shell.h"
#include "vm/screen.h"

#define EXIT_NOT_STARTED 2
#define GUEST_SCRIPT "/usr/libexec/baton/guest-shell"

static const char usage[] =
	"usage: baton shell [OPTION]... [COMMAND]...\n"
	"Boots a VM, starts the system, and gives a prompt where am, pm, input, dumpsys,\n"
	"logcat and the other commands work.  With COMMAND, or a script on standard\n"
	"input, it runs that instead and exits with its status.\n"
	"\n"
	"  --add PATH[:GUEST]  copy a file, a folder or a program into the guest's /work\n"
	"  --out FOLDER        receives what is left in the guest's /out\n"
	"  --android N         behave as Android 13, 14, 15 or 16 (13)\n"
	"  --screen            give it a display of 411 x 891, for screencap and input\n"
	"  --display HOW       or one to use yourself: window, vnc, or vnc:N for the\n"
	"                      port 5900 + N of 127.0.0.1\n"
	"  --bare              load and start nothing, to do it by hand\n"
	"  --kernel NAME       6.1 or 6.12\n"
	"  --timeout SECONDS   this long without output is a hang (60)\n"
	"  --help, --version\n";

static const struct option options[] = {
	{ "add", required_argument, NULL, 'a' },
	{ "bare", no_argument, NULL, 'b' },
	{ "help", no_argument, NULL, 'h' },
	{ "kernel", required_argument, NULL, 'k' },
	{ "out", required_argument, NULL, 'o' },
	{ "timeout", required_argument, NULL, 't' },
	{ "version", no_argument, NULL, 'V' },
	{ "android", required_argument, NULL, 'A' },
	{ "screen", no_argument, NULL, 's' },
	{ "display", required_argument, NULL, 'd' },
	{},
};

struct prompt {
	struct vm_config config;
	const char *release;
	bool screen;
	char **additions;
	size_t nr_additions;
	struct strbuf command;
};

static int refuse(const char *word, const char *why)
{
	fprintf(stderr, "baton shell: %s: %s; try \"baton shell --help\"\n", word, why);
	return EXIT_NOT_STARTED;
}

/* Returns -1 to go on, or else the exit status. */
static int parse_option(struct prompt *prompt, int option, const char *word)
{
	struct error err;
	u32 release;

	switch (option) {
	case 'A':
		prompt->release = optarg;
		return release_parse(optarg, &release, &err) ? refuse("--android", err.text) : -1;
	case 'a':
		*array_push(prompt->additions, prompt->nr_additions) = optarg;
		return -1;
	case 'b':
		prompt->config.bare = true;
		return -1;
	case 'd':
		prompt->config.display = optarg;
		prompt->screen = true;
		return vm_is_display(optarg) ? -1 : refuse(optarg, VM_DISPLAY_REFUSAL);
	case 's':
		prompt->screen = true;
		return -1;
	case 'k':
		prompt->config.kernel = optarg;
		return -1;
	case 'o':
		prompt->config.out_folder = optarg;
		return -1;
	case 't':
		if (!vm_parse_number(optarg, &prompt->config.silence_s))
			return refuse(optarg, VM_NUMBER_REFUSAL);
		return -1;
	case 'h':
		fputs(usage, stdout);
		return 0;
	case 'V':
		puts("baton " BATON_VERSION);
		return 0;
	case ':':
		return refuse(word, "needs a value");
	default:
		return refuse(word, "no such option");
	}
}

static int parse(struct prompt *prompt, int argc, char **argv)
{
	optind = 0;
	for (;;) {
		const char *word = argv[optind ?: 1];
		int option = getopt_long(argc, argv, "+:h", options, NULL);
		int status;

		if (option == -1)
			break;
		status = parse_option(prompt, option, word);
		if (status >= 0)
			return status;
	}
	if (prompt->release && prompt->config.bare)
		return refuse("--android", "--bare starts no manager, so give this to batond");
	/* As with adb and ssh, the words are joined and the guest's shell reads them. */
	for (int i = optind; i < argc; i++)
		strbuf_printf(&prompt->command, "%s%s", i > optind ? " " : "", argv[i]);
	prompt->config.terminal = isatty(STDIN_FILENO) &&
				  (!prompt->command.len || isatty(STDOUT_FILENO));
	return -1;
}

/* A command may not want its input, so it gets no pipe, which might never end. */
static bool takes_stdin(const struct prompt *prompt)
{
	struct stat st;

	if (prompt->command.len)
		return !fstat(STDIN_FILENO, &st) && S_ISREG(st.st_mode);
	return !prompt->config.terminal;
}

static int fill_guest(struct vm *vm, const struct prompt *prompt, struct error *err)
{
	int ret = vm_add_system(vm, err);

	if (!ret && prompt->screen)
		ret = vm_add_screen(vm, prompt->config.display, err);
	/* BusyBox is there first, and keeps its own "sleep". */
	for (unsigned int i = 0; shell_program_name(i); i++) {
		char *link = xasprintf("/sbin/%s", shell_program_name(i));

		vm_add_link(vm, link, "/usr/bin/baton");
		free(link);
	}
	vm_add_link(vm, "/sbin/adb", "/usr/bin/baton");
	for (size_t i = 0; !ret && i < prompt->nr_additions; i++)
		ret = vm_add_named(vm, prompt->additions[i], err);
	if (!ret && takes_stdin(prompt))
		ret = vm_take_stdin(vm, err);
	return ret;
}

static const char *what_to_start(const struct prompt *prompt)
{
	if (prompt->config.bare)
		return "bare";
	if (prompt->config.display)
		return "display";
	return prompt->screen ? "screen" : "system";
}

static int boot(const struct prompt *prompt)
{
	const char *argv[] = { GUEST_SCRIPT,
			       what_to_start(prompt),
			       prompt->release ?: "13",
			       getenv("TERM") ?: "vt100",
			       prompt->command.data,
			       NULL };
	struct error err;
	struct vm *vm = vm_new(&prompt->config, &err);
	int ret = vm ? fill_guest(vm, prompt, &err) : -ENOENT;

	if (!ret && prompt->config.terminal && !prompt->command.len)
		fputs("Booting the guest...\n", stderr);
	ret = ret ?: vm_run(vm, argv, &err);
	if (ret < 0)
		vm_print_failure(vm, &err);
	vm_free(vm);
	return ret < 0 ? EXIT_NOT_STARTED : ret;
}

int cmd_shell(int argc, char **argv)
{
	struct prompt prompt = {};
	int status = parse(&prompt, argc, argv);

	if (status < 0)
		status = boot(&prompt);
	strbuf_release(&prompt.command);
	free(prompt.additions);
	return status;
}
