// SPDX-License-Identifier: MIT
#include <ftw.h>
#include <getopt.h>
#include <signal.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "args/cursor.h"
#include "base/io.h"
#include "client/control.h"
#include "screen/screen.h"

#define EXIT_USAGE 2
#define DEFAULT_CONFIG "/etc/baton/screen.conf"
#define DEFAULT_PATIENCE_S 30
#define SHORT_SESSION (10 * NSEC_PER_SEC)
#define MAX_PAUSE_S 8

static const char usage[] =
	"Usage: baton-screen [OPTION]...\n"
	"Gives batond's activities a display. It runs sway, starts it again if it dies, and\n"
	"ends when batond does. Run it as root.\n"
	"\n"
	"  --virtual           use no real display, and no real input devices\n"
	"  --navigation        add a bar with Back, Home and recents below the display\n"
	"  --config FILE       more lines for sway, such as a scale or a keyboard layout\n"
	"                      (default: " DEFAULT_CONFIG ", if it exists)\n"
	"  --patience SECONDS  end an activity that shows no window for this long (30)\n"
	"  --daemon            go into the background once the first window shows\n"
	"  --help              show this text\n"
	"  --version           show the version\n";

static __noreturn void bad_usage(void)
{
	fputs("Try \"baton-screen --help\".\n", stderr);
	exit(EXIT_USAGE);
}

static u32 parse_patience(const char *text)
{
	s64 seconds;

	if (parse_integer(text, 1, 86400, &seconds))
		return seconds;
	fprintf(stderr, "baton-screen: --patience takes 1 to 86400 seconds, not \"%s\"\n", text);
	exit(EXIT_USAGE);
}

/* Gives whether to go into the background. */
static bool parse_options(struct settings *settings, int argc, char **argv)
{
	static const struct option table[] = {
		{ "virtual", no_argument, NULL, 'v' },
		{ "navigation", no_argument, NULL, 'n' },
		{ "config", required_argument, NULL, 'c' },
		{ "patience", required_argument, NULL, 'p' },
		{ "daemon", no_argument, NULL, 'd' },
		{ "help", no_argument, NULL, 'h' },
		{ "version", no_argument, NULL, 'V' },
		{},
	};
	bool background = false;
	int option;

	while ((option = getopt_long(argc, argv, "h", table, NULL)) != -1) {
		switch (option) {
		case 'v':
			settings->virtual = true;
			break;
		case 'n':
			settings->navigation = true;
			break;
		case 'c':
			settings->config = optarg;
			break;
		case 'p':
			settings->patience_s = parse_patience(optarg);
			break;
		case 'd':
			background = true;
			break;
		case 'h':
			fputs(usage, stdout);
			exit(0);
		case 'V':
			puts("baton-screen (baton) " BATON_VERSION);
			exit(0);
		default:
			bad_usage();
		}
	}
	if (optind < argc) {
		fprintf(stderr, "baton-screen: unexpected argument \"%s\"\n", argv[optind]);
		bad_usage();
	}
	if (!settings->config && !settings->virtual && !access(DEFAULT_CONFIG, F_OK))
		settings->config = DEFAULT_CONFIG;
	return background;
}

/* The manager has settled only when what is in front has a window. */
static int await_first_window(void)
{
	char *words[] = { "sleep", "0" };
	const struct request request = { STEP_SETTLE, ARRAY_SIZE(words), words };
	struct control *control = NULL;
	struct step step = {};
	struct error err;
	int ret = control_connect(&control, &err) ?: control_play(control, &request, &step, &err);

	if (ret)
		fprintf(stderr, "baton-screen: %s\n", err.text);
	control_close(control);
	step_release(&step);
	return ret ? EXIT_FAILURE : 0;
}

/* Returns only in the child, with the descriptor on which the parent waits. */
static int go_to_background(void)
{
	int fd;
	pid_t pid = fork_daemon(&fd);
	char ready;

	if (pid < 0) {
		perror("baton-screen: cannot fork");
		exit(EXIT_FAILURE);
	}
	if (pid)
		exit(read(fd, &ready, 1) == 1 ? await_first_window() : EXIT_FAILURE);
	return fd;
}

static int remove_entry(const char *path, const struct stat *st, int type, struct FTW *place)
{
	return place->level ? remove(path) : 0;
}

/* Gives how it ended.  A signal that is to end us counts as the manager's end. */
static enum ending run_session(const struct settings *settings, const sigset_t *signals)
{
	pid_t pid = fork();
	bool stopping;
	int status;

	if (pid < 0)
		return ENDING_FAULT;
	if (!pid) {
		prctl(PR_SET_PDEATHSIG, SIGKILL, 0, 0, 0);
		session_run(settings);
	}
	do {
		stopping = TEMP_FAILURE_RETRY(sigwaitinfo(signals, NULL)) != SIGCHLD;
		if (stopping)
			kill(pid, SIGKILL);
	} while (waitpid(pid, &status, stopping ? 0 : WNOHANG) != pid);
	nftw(settings->folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS | FTW_MOUNT);
	if (stopping)
		return ENDING_MANAGER_GONE;
	return WIFEXITED(status) ? WEXITSTATUS(status) : ENDING_FAULT;
}

/* Gives false once all have been tried. */
static bool concede(struct settings *settings)
{
	if (settings->virtual)
		return false;
	settings->concessions = (settings->concessions + 1) % NR_CONCESSIONS;
	if (settings->concessions)
		fprintf(stderr, "baton-screen: trying again%s%s\n",
			settings->concessions & WITHOUT_GPU ? ", without the GPU" : "",
			settings->concessions & WITHOUT_INPUT ? ", even with no input device" : "");
	return settings->concessions;
}

static int supervise(struct settings *settings)
{
	struct timespec pause = {};
	bool worked = false;
	enum ending ending;
	sigset_t signals;
	int caught;

	sigemptyset(&signals);
	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGTERM);
	sigaddset(&signals, SIGCHLD);
	sigprocmask(SIG_BLOCK, &signals, NULL);
	for (;;) {
		u64 start = session_now();

		ending = run_session(settings, &signals);
		if (ending == ENDING_MANAGER_GONE)
			return 0;
		if (ending == ENDING_NOT_STARTED && concede(settings))
			continue;
		/* Once it has worked, a failure to start may pass, as when a cable is out. */
		worked |= ending == ENDING_FAULT;
		if (!worked)
			return EXIT_FAILURE;
		if (session_now() - start > SHORT_SESSION)
			pause.tv_sec = 0;
		caught = sigtimedwait(&signals, NULL, &pause);
		if (caught == SIGTERM || caught == SIGINT)
			return 0;
		pause.tv_sec = min(2 * pause.tv_sec + 1, MAX_PAUSE_S);
	}
}

int main(int argc, char **argv)
{
	struct settings settings = { .patience_s = DEFAULT_PATIENCE_S, .ready = -1 };
	bool background = parse_options(&settings, argc, argv);
	char folder[] = "/run/baton-screen.XXXXXX";
	int status;

	if (geteuid() || !mkdtemp(folder) || chmod(folder, 0711)) {
		fprintf(stderr, "baton-screen: cannot make its folder in /run: %s\n",
			geteuid() ? "it takes root" : strerror(errno));
		return EXIT_FAILURE;
	}
	settings.folder = folder;
	signal(SIGPIPE, SIG_IGN);
	signal(SIGCHLD, SIG_DFL);
	if (background)
		settings.ready = go_to_background();
	status = supervise(&settings);
	rmdir(folder);
	return status;
}
