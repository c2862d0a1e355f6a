// SPDX-License-Identifier: MIT
#include "cli/monitor.h"

#include <baton/notify.h>
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <time.h>

#include "base/util.h"

static const char usage[] =
	"usage: baton monitor [--dump]\n"
	"Lists the driver's peers, then prints its events until it is interrupted: peers\n"
	"that come and go, failed transactions and senders that reach a quota.  It needs\n"
	"baton.ko and CAP_NET_ADMIN, as at the prompt of \"baton shell\".\n"
	"\n"
	"  -d, --dump  list the peers and exit\n"
	"  --help, --version\n";

static void print_peer(const struct baton_event *event)
{
	printf("peer %" PRIu64 " (pid %u, uid %u) ", event->peer, event->pid, event->uid);
}

static void print_living_peer(const struct baton_event *peer, void *data)
{
	print_peer(peer);
	puts("is alive");
}

static void print_time(u64 time_ns)
{
	time_t seconds = time_ns / NSEC_PER_SEC;
	char text[32];
	struct tm tm;

	strftime(text, sizeof(text), "%H:%M:%S", localtime_r(&seconds, &tm));
	printf("%s.%03u ", text, (unsigned int)(time_ns % NSEC_PER_SEC / NSEC_PER_MSEC));
}

static void print_event(const struct baton_event *event)
{
	print_time(event->time_ns);
	printf("#%" PRIu64 " ", event->seq);
	print_peer(event);
	switch (event->type) {
	case BATON_EVENT_PEER_NEW:
		puts("is new");
		break;
	case BATON_EVENT_PEER_GONE:
		puts("is gone");
		break;
	case BATON_EVENT_MANAGER:
		puts("is the manager");
		break;
	case BATON_EVENT_FAILED:
		printf("failed to send code %u, %zu bytes", event->code, event->size);
		if (event->target)
			printf(", to peer %" PRIu64, event->target);
		printf(": %s\n", strerror(-event->error));
		break;
	case BATON_EVENT_QUOTA:
		printf("reached its quota of %s in peer %" PRIu64 "\n", event->resource,
		       event->target);
		break;
	default:
		printf("had an event of type %u\n", event->type);
	}
}

static int follow(struct baton_notify *notify)
{
	const struct baton_event *event;
	int ret = 0;

	while ((!ret || ret == -EINTR) && !fflush(stdout)) {
		ret = baton_notify_next(notify, -1, &event);
		if (ret)
			continue;
		if (event->type != BATON_EVENT_GAP) {
			print_event(event);
			continue;
		}
		printf("%" PRIu64 " events were missed; the peers are now:\n", event->missed);
		ret = baton_notify_list_peers(notify, print_living_peer, NULL);
	}
	return ret;
}

static const char *explain(int error)
{
	if (error == -ENOENT)
		return "baton.ko is not loaded; \"baton shell\" boots a VM where it is";
	if (error == -EPERM)
		return "watching the driver needs CAP_NET_ADMIN; run it as root";
	return strerror(-error);
}

int cmd_monitor(int argc, char **argv)
{
	struct baton_notify *notify = NULL;
	bool dump = false;
	int ret;

	for (int i = 1; i < argc; i++) {
		if (str_eq(argv[i], "--help") || str_eq(argv[i], "-h"))
			return fputs(usage, stdout) < 0;
		if (str_eq(argv[i], "--version"))
			return puts("baton " BATON_VERSION) < 0;
		dump = str_eq(argv[i], "--dump") || str_eq(argv[i], "-d");
		if (!dump) {
			fputs(usage, stderr);
			return 2;
		}
	}
	ret = baton_notify_open(&notify, BATON_NOTIFY_DRIVER);
	ret = ret ?: baton_notify_list_peers(notify, print_living_peer, NULL);
	if (!ret && !dump)
		ret = follow(notify);
	if (ret)
		fprintf(stderr, "baton monitor: %s\n", explain(ret));
	baton_notify_close(notify);
	return ret ? 1 : 0;
}
