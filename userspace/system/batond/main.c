// SPDX-License-Identifier: MIT
#include <fcntl.h>
#include <getopt.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "base/io.h"
#include "batond/daemon.h"
#include "client/wire.h"

#define DEFAULT_STATE_DIR "/var/lib/baton"
#define EXIT_USAGE 2

static const char usage[] =
	"Usage: batond [OPTION]...\n"
	"The activity manager. It starts the zygote and the launcher, and serves apps and\n"
	"shell commands over /dev/baton until it gets SIGTERM. Run it as root.\n"
	"\n"
	"  --state DIR      keep packages, recent tasks and apps' data in DIR\n"
	"                   (default: " DEFAULT_STATE_DIR ")\n"
	"  --volatile       keep nothing: start fresh, and remove apps' data at the end\n"
	"  --daemon         go into the background once the launcher is in front\n"
	"  --android N      behave as Android 13, 14, 15 or 16 (default: 13)\n"
	"  --max-cached N   keep up to N cached processes (default: 32)\n"
	"  --lifeline FD    write a zero byte to the socket FD when ready, or else the\n"
	"                   error, and end when the other side closes it\n"
	"  --help           show this text\n"
	"  --version        show the version\n";

struct options {
	const char *state_dir; /* NULL for none */
	bool background;
	int release;
	int max_cached; /* -1 for the default */
	int lifeline; /* likewise for none */
};

/* Waits for the first settling, as a command, and then tells whoever started us. */
struct startup {
	struct daemon daemon;
	struct order order;
	struct step step;
	int starter; /* a descriptor, or -1 */
	int status;
};

static int parse_number(const char *option, const char *text, int least, int most)
{
	char *end;
	long number = strtol(text, &end, 10);

	if (end == text || *end || number < least || number > most) {
		fprintf(stderr, "batond: %s takes a number from %d to %d, not \"%s\"\n", option,
			least, most, text);
		exit(EXIT_USAGE);
	}
	return number;
}

static __noreturn void bad_usage(void)
{
	fputs("Try \"batond --help\".\n", stderr);
	exit(EXIT_USAGE);
}

static void parse_options(struct options *options, int argc, char **argv)
{
	static const struct option table[] = {
		{ "state", required_argument, NULL, 's' },
		{ "volatile", no_argument, NULL, 'v' },
		{ "daemon", no_argument, NULL, 'd' },
		{ "android", required_argument, NULL, 'a' },
		{ "max-cached", required_argument, NULL, 'c' },
		{ "lifeline", required_argument, NULL, 'l' },
		{ "help", no_argument, NULL, 'h' },
		{ "version", no_argument, NULL, 'V' },
		{},
	};
	int option;

	*options = (struct options){ DEFAULT_STATE_DIR, false, FIRST_RELEASE, -1, -1 };
	while ((option = getopt_long(argc, argv, "h", table, NULL)) != -1) {
		switch (option) {
		case 's':
			options->state_dir = optarg;
			break;
		case 'v':
			options->state_dir = NULL;
			break;
		case 'd':
			options->background = true;
			break;
		case 'a':
			options->release = parse_number("--android", optarg, FIRST_RELEASE,
							LAST_RELEASE);
			break;
		case 'c':
			options->max_cached = parse_number("--max-cached", optarg, 0, 100000);
			break;
		case 'l':
			options->lifeline = parse_number("--lifeline", optarg, 3, 1023);
			break;
		case 'h':
			fputs(usage, stdout);
			exit(0);
		case 'V':
			puts("batond (baton) " BATON_VERSION);
			exit(0);
		default:
			bad_usage();
		}
	}
	if (optind < argc) {
		fprintf(stderr, "batond: unexpected argument \"%s\"\n", argv[optind]);
		bad_usage();
	}
	if (options->background && options->lifeline >= 0) {
		fputs("batond: --daemon and --lifeline do not go together\n", stderr);
		bad_usage();
	}
}

/* sd_notify(3) is one datagram, which is not worth a library. */
static void notify_systemd(const char *state)
{
	struct sockaddr_un address = { AF_UNIX };
	const char *path = getenv("NOTIFY_SOCKET");
	size_t len = path ? strlen(path) : 0;
	int fd;

	if (!len || len > sizeof(address.sun_path))
		return;
	memcpy(address.sun_path, path, len);
	if (path[0] == '@')
		address.sun_path[0] = '\0';
	fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
	if (fd < 0)
		return;
	sendto(fd, state, strlen(state), MSG_NOSIGNAL, (struct sockaddr *)&address,
	       offsetof(struct sockaddr_un, sun_path) + len);
	close(fd);
}

/* Returns only in the child, with the descriptor on which the parent awaits the outcome. */
static int go_to_background(void)
{
	struct error err = {};
	ssize_t len;
	int fds[2];
	pid_t pid = pipe2(fds, O_CLOEXEC) ? -1 : fork();

	if (pid < 0) {
		perror("batond: cannot fork");
		exit(EXIT_FAILURE);
	}
	if (!pid) {
		close(fds[0]);
		setsid();
		return fds[1];
	}
	close(fds[1]);
	len = TEMP_FAILURE_RETRY(read(fds[0], err.text, sizeof(err.text) - 1));
	if (len > 0 && !err.text[0])
		exit(0);
	fprintf(stderr, "batond: %s\n", len > 0 ? err.text : "it ended before it was ready");
	exit(EXIT_FAILURE);
}

static void startup_fail(struct startup *startup, int status, const char *text)
{
	size_t len = strcspn(text, "\n");

	if (startup->starter < 0 || write_all(startup->starter, text, len))
		fprintf(stderr, "batond: %.*s\n", (int)len, text);
	startup->status = status;
	startup->daemon.stopping = true;
}

static int begin_waiting(struct command *command)
{
	return 0;
}

static void startup_done(struct order *order)
{
	struct startup *startup = container_of(order, struct startup, order);
	const struct ams *ams = startup->daemon.system->ams;

	/* A restored kiosk app that fails is no reason to be without a manager. */
	if (!ams->locked_task && (startup->step.status || !ams->resumed)) {
		startup_fail(startup, EXIT_FAILURE,
			     startup->step.status ? startup->step.errors :
						    "the launcher did not start");
		return;
	}
	if (startup->starter >= 0)
		write_all(startup->starter, "", 1);
	notify_systemd("READY=1");
}

/* Memory is to be taken from the apps first, and each of them costs us a descriptor. */
static void claim_resources(void)
{
	int fd = open("/proc/self/oom_score_adj", O_WRONLY | O_CLOEXEC);
	struct rlimit files;

	if (fd >= 0) {
		write_all(fd, "-900", 4);
		close(fd);
	}
	if (!getrlimit(RLIMIT_NOFILE, &files)) {
		files.rlim_cur = max(files.rlim_cur, min(files.rlim_max, 16384));
		setrlimit(RLIMIT_NOFILE, &files);
	}
}

/* Or else the first files that we open would be the apps' standard streams. */
static void fill_standard_streams(void)
{
	int fd;

	do
		fd = open("/dev/null", O_RDWR);
	while (fd >= 0 && fd <= STDERR_FILENO);
	if (fd >= 0)
		close(fd);
}

static int hold_lifeline(struct daemon *daemon, int fd, struct error *err)
{
	if (fd >= 0 && daemon_poll_for(daemon, fd, SOURCE_LIFELINE))
		return error_set(err, -EBADF, "--lifeline %d is no open socket", fd);
	return 0;
}

int main(int argc, char **argv)
{
	static const struct request settle = { .flags = STEP_SETTLE };
	struct startup startup = { .order = { begin_waiting, NULL, &settle, &startup.step,
					      startup_done } };
	struct daemon *daemon = &startup.daemon;
	struct options options;
	struct error err;
	int ret;

	parse_options(&options, argc, argv);
	fill_standard_streams();
	startup.starter = options.background ? go_to_background() : options.lifeline;
	claim_resources();

	ret = daemon_open(daemon, options.state_dir, &err) ?:
		      hold_lifeline(daemon, options.lifeline, &err);
	if (ret) {
		startup_fail(&startup, ret == -EBUSY ? EXIT_DOMAIN_TAKEN : EXIT_FAILURE, err.text);
	} else {
		daemon->system->ams->release = options.release;
		if (options.max_cached >= 0)
			daemon->system->ams->limits.max_cached_processes = options.max_cached;
		system_submit(daemon->system, &startup.order);
		daemon_run(daemon);
		notify_systemd("STOPPING=1");
		system_cancel(&startup.order);
	}
	daemon_close(daemon);
	step_release(&startup.step);
	return startup.status;
}
