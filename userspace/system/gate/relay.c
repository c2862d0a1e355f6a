// SPDX-License-Identifier: MIT
#include "gate/relay.h"

#include <poll.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "base/io.h"
#include "gate/filter.h"
#include "gate/rights.h"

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

static int lane_receive(struct lane *lane, struct error *err)
{
	size_t count = ARRAY_SIZE(lane->fds) - lane->nr_fds;
	ssize_t size = receive_with_fds(lane->from, (char *)lane->words + lane->size,
					sizeof(lane->words) - lane->size, lane->fds + lane->nr_fds,
					&count);

	if (size == -ETOOMANYREFS)
		return error_set(err, -EPROTO, "it sent too many descriptors");
	if (size <= 0)
		return -EPIPE;
	lane->size += size;
	lane->nr_fds += count;
	return 0;
}

/* Gives how many bytes went. */
static ssize_t send_some(struct lane *lane, const void *bytes, size_t size)
{
	size_t count = min(lane->nr_fds, FDS_AT_ONCE);
	ssize_t sent = send_with_fds(lane->to, bytes, count < lane->nr_fds ? 1 : size, lane->fds,
				     count);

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

static void follow_up(struct filter *filter, int app, pid_t self)
{
	u32 ping[PING_WORDS];

	if (filter_take_ping(filter, ping))
		send_with_fds(app, ping, sizeof(ping), NULL, 0);
	if (filter->news)
		write_all(STDOUT_FILENO, &(struct gate_news){ self, filter->news },
			  sizeof(struct gate_news));
	filter->news = 0;
}

int relay(int app, int compositor, int pings, struct error *err)
{
	static struct lane lanes[2];
	struct pollfd fds[] = { { compositor, POLLIN }, { app, POLLIN }, { pings, POLLIN } };
	struct signalfd_siginfo info;
	struct filter filter = {};
	pid_t self = getpid();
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
		if (fds[2].revents && read(pings, &info, sizeof(info)) > 0)
			filter_want_ping(&filter);
		follow_up(&filter, app, self);
	}
	filter_release(&filter);
	return ret;
}
