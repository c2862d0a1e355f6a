// SPDX-License-Identifier: MIT
/*
 * A gate stands between one connection of an app's and the compositor, and
 * passes on what filter.h allows.  It is a process of its own, with no rights,
 * so the compositor knows each connection by its gate's pid.
 */
#include <grp.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <sys/pidfd.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "base/io.h"
#include "gate/filter.h"

#define APP_FD STDIN_FILENO
#define NOBODY 65534
#define FDS_AT_ONCE 28 /* as many as libwayland takes with one read */
#define DEATH_PATIENCE_MS 1000
#define HOLD_S 60

/* One direction.  Descriptors may overtake their message, and must never fall behind it. */
struct lane {
	int from;
	int to;
	filter_fn *filter;
	u32 words[4 * MESSAGE_MAX_SIZE];
	size_t size; /* in bytes */
	int fds[4 * FDS_AT_ONCE];
	size_t nr_fds;
};

union fd_space {
	struct cmsghdr header;
	char bytes[CMSG_SPACE(FDS_AT_ONCE * sizeof(int))];
};

static int lane_receive(struct lane *lane, struct error *err)
{
	struct iovec data = { (char *)lane->words + lane->size, sizeof(lane->words) - lane->size };
	union fd_space space;
	struct msghdr message = { .msg_iov = &data,
				  .msg_iovlen = 1,
				  .msg_control = &space,
				  .msg_controllen = sizeof(space) };
	ssize_t size = TEMP_FAILURE_RETRY(recvmsg(lane->from, &message, 0));
	const struct cmsghdr *header = CMSG_FIRSTHDR(&message);
	size_t count = 0;

	if (size <= 0)
		return -EPIPE;
	lane->size += size;
	if (header && header->cmsg_type == SCM_RIGHTS)
		count = (header->cmsg_len - CMSG_LEN(0)) / sizeof(int);
	if ((message.msg_flags & MSG_CTRUNC) || count > ARRAY_SIZE(lane->fds) - lane->nr_fds)
		return error_set(err, -EPROTO, "it sent too many descriptors");
	if (count)
		memcpy(lane->fds + lane->nr_fds, CMSG_DATA(header), count * sizeof(int));
	lane->nr_fds += count;
	return 0;
}

/* Gives how many bytes went. */
static ssize_t send_some(struct lane *lane, void *bytes, size_t size)
{
	size_t count = min(lane->nr_fds, FDS_AT_ONCE);
	struct iovec data = { bytes, count < lane->nr_fds ? 1 : size };
	union fd_space space = { .header = { .cmsg_len = CMSG_LEN(count * sizeof(int)),
					     .cmsg_level = SOL_SOCKET,
					     .cmsg_type = SCM_RIGHTS } };
	struct msghdr message = { .msg_iov = &data,
				  .msg_iovlen = 1,
				  .msg_control = &space,
				  .msg_controllen = count ? CMSG_SPACE(count * sizeof(int)) : 0 };
	ssize_t sent;

	memcpy(CMSG_DATA(&space.header), lane->fds, count * sizeof(int));
	sent = TEMP_FAILURE_RETRY(sendmsg(lane->to, &message, MSG_NOSIGNAL));
	for (size_t i = 0; i < count; i++)
		close(lane->fds[i]);
	lane->nr_fds -= count;
	memmove(lane->fds, lane->fds + count, lane->nr_fds * sizeof(int));
	return sent;
}

/* Passes on the whole messages that have come, and keeps the beginning of the next. */
static int lane_forward(struct lane *lane, struct filter *filter, struct error *err)
{
	char *bytes = (char *)lane->words;
	size_t taken = 0, kept = 0;

	while (lane->size - taken >= MESSAGE_HEADER_SIZE) {
		const u32 *words = lane->words + taken / sizeof(*words);
		u32 size = message_size(words);
		int verdict;

		if (size < MESSAGE_HEADER_SIZE || size > MESSAGE_MAX_SIZE || size % sizeof(*words))
			return error_set(err, -EPROTO, "it sent a message of %u bytes", size);
		if (size > lane->size - taken)
			break;
		verdict = lane->filter(filter, words, err);
		if (verdict < 0)
			return verdict;
		if (verdict) {
			memmove(bytes + kept, words, size);
			kept += size;
		}
		taken += size;
	}
	for (size_t done = 0; done < kept;) {
		ssize_t sent = send_some(lane, bytes + done, kept - done);

		if (sent < 0)
			return -EPIPE;
		done += sent;
	}
	lane->size -= taken;
	memmove(bytes, bytes + taken, lane->size);
	return 0;
}

/* Gives -EPIPE once either side has gone. */
static int relay(int compositor, struct error *err)
{
	static struct lane lanes[2];
	struct pollfd fds[] = { { compositor, POLLIN }, { APP_FD, POLLIN } };
	struct filter filter = {};
	int ret = 0;

	for (size_t i = 0; i < ARRAY_SIZE(lanes); i++) {
		lanes[i].from = fds[i].fd;
		lanes[i].to = fds[!i].fd;
		lanes[i].filter = i ? filter_request : filter_event;
	}
	while (!ret) {
		if (poll(fds, ARRAY_SIZE(fds), -1) < 0)
			continue;
		for (size_t i = 0; !ret && i < ARRAY_SIZE(lanes); i++) {
			if (fds[i].revents)
				ret = lane_receive(&lanes[i], err) ?:
					      lane_forward(&lanes[i], &filter, err);
		}
	}
	filter_release(&filter);
	return ret;
}

/*
 * Most programs exit the moment that their compositor goes.  Kept in the dark,
 * an app lives until the manager has had it save its state.
 */
static void outlast_compositor(int pidfd)
{
	struct pollfd fds[] = { { pidfd, POLLIN }, { APP_FD, 0 } };
	char unheard[MESSAGE_MAX_SIZE];

	if (poll(fds, ARRAY_SIZE(fds), DEATH_PATIENCE_MS) <= 0 || !fds[0].revents)
		return;
	alarm(HOLD_S);
	while (read(APP_FD, unheard, sizeof(unheard)) > 0)
		;
}

static pid_t peer_of(int socket)
{
	struct ucred peer = {};
	socklen_t size = sizeof(peer);

	getsockopt(socket, SOL_SOCKET, SO_PEERCRED, &peer, &size);
	return peer.pid;
}

int main(int argc, char **argv)
{
	int compositor = socket(AF_UNIX, SOCK_STREAM, 0), pidfd;
	struct sockaddr_un address = { AF_UNIX };
	struct error err;

	if (argc != 2 || !peer_of(APP_FD)) {
		fputs("The screen starts a gate for each app. It is not run by hand.\n", stderr);
		return 2;
	}
	snprintf(address.sun_path, sizeof(address.sun_path), "%s", argv[1]);
	if (connect(compositor, (struct sockaddr *)&address, sizeof(address)) ||
	    setgroups(0, NULL) || setgid(NOBODY) || setuid(NOBODY) ||
	    prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0)) {
		perror("baton-screen: cannot open a gate");
		return 1;
	}
	pidfd = pidfd_open(peer_of(compositor), 0);
	if (relay(compositor, &err) != -EPIPE) {
		fprintf(stderr, "baton-screen: cut off pid %d: %s\n", peer_of(APP_FD), err.text);
		return 1;
	}
	outlast_compositor(pidfd);
	return 0;
}
