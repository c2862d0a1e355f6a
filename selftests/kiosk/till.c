// SPDX-License-Identifier: MIT
/*
 * The app of these tests.  Each of its activities has a count, which is its
 * persistent state.  The one in front takes orders on the file "socket" in the
 * data folder, from its main loop, and most orders are to misbehave.
 *
 * "till FOLDER ORDER" gives one, and prints the answer.
 */
#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <baton/app.h>

#include "kiosk/order.h"

static struct baton_activity *front;

static int *count_of(struct baton_activity *activity)
{
	return baton_activity_data(activity);
}

static void put_count(struct baton_activity *activity,
		      struct baton_bundle *state)
{
	baton_bundle_put_int(state, "count", *count_of(activity));
}

static void tell_count(FILE *answer, const char *with)
{
	fprintf(answer, "%d", *count_of(front));
}

static void tell_pid(FILE *answer, const char *with)
{
	fprintf(answer, "%d", getpid());
}

static void bump(FILE *answer, const char *with)
{
	fprintf(answer, "%d", ++*count_of(front));
}

static void store(FILE *answer, const char *with)
{
	struct baton_bundle *state = baton_bundle_new();
	int ret;

	++*count_of(front);
	put_count(front, state);
	ret = baton_activity_store_state(front, state);
	baton_bundle_free(state);
	if (!ret) {
		tell_count(answer, with);
		return;
	}
	--*count_of(front);
	fprintf(answer, "%s %s", strerrorname_np(-ret),
		baton_app_error(baton_activity_app(front)));
}

static void start(FILE *answer, const char *with)
{
	struct baton_intent *intent = baton_intent_new();
	const char *slash = strchr(with, '/');
	char *package = strndup(with, slash - with);

	baton_intent_set_component(intent, package, slash + 1);
	fprintf(answer, "%d", baton_activity_start(front, intent));
	baton_intent_free(intent);
	free(package);
}

static void lock(FILE *answer, const char *with)
{
	int ret = *with ? baton_activity_stop_lock_task(front) :
			  baton_activity_start_lock_task(front);

	fputs(ret ? strerrorname_np(-ret) : "OK", answer);
}

static void shell(FILE *answer, const char *with)
{
	char *line = xasprintf("exec 2>&1; %s", with);
	FILE *output = popen(line, "r");
	int c;

	while (output && (c = getc(output)) != EOF)
		putc(c, answer);
	if (output)
		pclose(output);
	free(line);
}

static void hang(FILE *answer, const char *with)
{
	fclose(answer);
	for (;;)
		pause();
}

static void crash(FILE *answer, const char *with)
{
	raise(SIGSEGV);
}

static void leave(FILE *answer, const char *with)
{
	_exit((int)strtol(with, NULL, 10));
}

static void hog(FILE *answer, const char *with)
{
	for (;;)
		explicit_bzero(xmalloc(1 << 20), 1 << 20);
}

/* Children that leave the process group and stay, as many as are asked for or can be had. */
static void leak(FILE *answer, const char *with)
{
	long most = *with ? strtol(with, NULL, 10) : INT32_MAX, count = 0;
	pid_t pid, last = 0;

	for (; count < most && (pid = fork()) >= 0; count++) {
		if (!pid) {
			closefrom(0);
			setsid();
			for (;;)
				pause();
		}
		last = pid;
	}
	fprintf(answer, "%ld", *with ? (long)last : count);
}

static void say(FILE *answer, const char *with)
{
	fprintf(stderr, "%s\n", with);
}

static const struct {
	const char *name;
	void (*obey)(FILE *answer, const char *with);
} orders[] = {
	{ "count", tell_count }, { "pid", tell_pid }, { "bump", bump },
	{ "store", store },	 { "start", start },  { "lock", lock },
	{ "sh", shell },	 { "hang", hang },    { "crash", crash },
	{ "exit", leave },	 { "hog", hog },      { "leak", leak },
	{ "say", say },
};

static void take_order(int listener, uint32_t events, void *data)
{
	int fd = accept4(listener, NULL, NULL, SOCK_CLOEXEC);
	char line[1024] = "", *with = line;
	FILE *answer = fdopen(fd, "w");

	if (read(fd, line, sizeof(line) - 1) > 0)
		strsep(&with, " ");
	for (size_t i = 0; front && i < ARRAY_SIZE(orders); i++) {
		if (str_eq(orders[i].name, line))
			orders[i].obey(answer, with ?: "");
	}
	fclose(answer);
}

static void listen_once(struct baton_app *app)
{
	static const struct sockaddr_un address = { AF_UNIX, ORDER_SOCKET };
	static int listener;

	if (listener)
		return;
	listener = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
	unlink(ORDER_SOCKET);
	if (bind(listener, (const struct sockaddr *)&address, sizeof(address)) ||
	    listen(listener, 4))
		abort();
	baton_looper_add_fd(baton_app_looper(app), listener, POLLIN, take_order,
			    NULL);
}

static void on_create(struct baton_activity *activity,
		      const struct baton_bundle *saved)
{
	const struct baton_bundle *state =
		baton_activity_persistent_state(activity);

	*count_of(activity) = state ? baton_bundle_get_int(state, "count", 0) :
				      0;
	if (!access("poison", F_OK))
		abort();
}

static void on_resume(struct baton_activity *activity)
{
	front = activity;
	listen_once(baton_activity_app(activity));
}

static void on_destroy(struct baton_activity *activity)
{
	if (front == activity)
		front = NULL;
}

#define SCREEN(class_name)                                      \
	{                                                       \
		.name = class_name, .data_size = sizeof(int),   \
		.on_create = on_create, .on_resume = on_resume, \
		.on_save_persistent_state = put_count,          \
		.on_destroy = on_destroy                        \
	}

int main(int argc, char **argv)
{
	static const struct baton_activity_class classes[] = {
		SCREEN(".Main"), SCREEN(".Next"), SCREEN(".Secret"), {}
	};
	const char *answer;

	signal(SIGPIPE, SIG_IGN);
	if (argc != 3 || getenv("BATON_PROCESS_ID"))
		return baton_app_main(classes, NULL);
	answer = order_give(argv[1], argv[2]);
	return !answer || puts(answer) < 0;
}
