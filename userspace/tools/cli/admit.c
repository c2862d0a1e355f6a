// SPDX-License-Identifier: MIT
#include "cli/admit.h"

#include <fcntl.h>
#include <sched.h>
#include <stdio.h>
#include <unistd.h>

#include "client/client.h"

static const char usage[] =
	"usage: baton admit [--undo] [PID|FILE]\n"
	"Lets the programs of a network namespace reach the system's manager, which is that\n"
	"of process 1's namespace. Name one of its processes, or a file such as\n"
	"/run/netns/NAME; the default is this command's own. It needs root.\n"
	"\n"
	"  --undo   shut them out again\n";

static int open_namespace(const char *name, struct error *err)
{
	bool is_pid = !name[strspn(name, "0123456789")];
	char *path = is_pid ? xasprintf("/proc/%s/ns/net", name) : xstrdup(name);
	int fd = open(path, O_RDONLY | O_CLOEXEC);

	if (fd < 0)
		fd = error_set(err, -errno, "%s: %m", path);
	free(path);
	return fd;
}

static int admit(const char *name, bool admitted, struct error *err)
{
	struct baton_endpoint *endpoint;
	int guest = open_namespace(name, err), home, ret;

	if (guest < 0)
		return guest;
	home = open_namespace("1", err);
	if (home < 0)
		return home;
	if (setns(home, CLONE_NEWNET))
		return error_set(err, -errno, "cannot enter the system's network namespace: %m");
	ret = client_open(&endpoint, err);
	if (ret)
		return ret;
	ret = baton_endpoint_admit(endpoint, guest, admitted);
	baton_endpoint_close(endpoint);
	return ret ? error_set(err, ret, "cannot admit %s: %s", name, strerror(-ret)) : 0;
}

int cmd_admit(int argc, char **argv)
{
	bool undo = argc > 1 && str_eq(argv[1], "--undo");
	const char *name = argv[1 + undo] ?: "/proc/self/ns/net";
	struct error err;

	if (str_eq(name, "--help")) {
		fputs(usage, stdout);
		return 0;
	}
	if (str_eq(name, "--version")) {
		puts("baton " BATON_VERSION);
		return 0;
	}
	if (argc > 2 + undo || name[0] == '-') {
		fputs(usage, stderr);
		return 2;
	}
	if (!admit(name, !undo, &err))
		return 0;
	fprintf(stderr, "baton admit: %s\n", err.text);
	return 1;
}
