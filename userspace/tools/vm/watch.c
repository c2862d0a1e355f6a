// SPDX-License-Identifier: MIT
#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/io.h"
#include "vm/terminal.h"
#include "vm/watch.h"

#define POLL_MS 10
#define RECORDS_PER_POLL 4096

struct watch {
	const struct vm_config *config;
	struct qemu *qemu;
	struct channel *channel;
	struct console *console;
	struct error *err;
	int console_copy; /* config->console_file */
	int file; /* the one coming back from the guest */

	bool heard; /* the guest has sent something */
	bool qemu_gone;
	int status; /* negative until the command has ended */

	u64 now_ms;
	u64 running_ms;
	u64 silent_ms;
};

static bool read_console(struct watch *watch)
{
	char text[4096];
	ssize_t len = TEMP_FAILURE_RETRY(read(watch->qemu->console_fd, text, sizeof(text)));

	if (len <= 0)
		return false;
	console_add(watch->console, text, len);
	if (watch->console_copy >= 0)
		write_all(watch->console_copy, text, len);
	return true;
}

static int deliver(struct watch *watch, enum vm_stream stream, const void *data, size_t len)
{
	const struct vm_config *config = watch->config;
	int ret = 0;

	if (config->output)
		ret = config->output(config->context, stream, data, len);
	else if (stream != VM_RESULT)
		ret = write_all(stream, data, len);
	if (ret >= 0)
		return 0;
	return error_set(watch->err, ret, "cannot deliver the guest's output: %s", strerror(-ret));
}

static void close_file(struct watch *watch)
{
	if (watch->file >= 0)
		close(watch->file);
	watch->file = -1;
}

static int open_file(struct watch *watch, const char *name)
{
	char *path;
	int ret = 0;

	close_file(watch);
	if (!watch->config->out_folder)
		return 0;
	if (str_has_prefix(name, "../") || strstr(name, "/../"))
		return error_set(watch->err, -EPROTO, "the guest sent a file named %s", name);
	path = xasprintf("%s/%s", watch->config->out_folder, name);
	for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
		*slash = '\0';
		mkdir(path, 0777);
		*slash = '/';
	}
	watch->file = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
	if (watch->file < 0)
		ret = error_set(watch->err, -errno, "%s: %m", path);
	free(path);
	return ret;
}

static int write_file(struct watch *watch, const void *data, size_t len)
{
	int ret = watch->file < 0 ? 0 : write_all(watch->file, data, len);

	if (ret)
		error_set(watch->err, ret, "%s: %s", watch->config->out_folder, strerror(-ret));
	return ret;
}

static int handle_record(struct watch *watch, const struct record *record, const u8 *data)
{
	switch (record->type) {
	case VM_STDOUT:
	case VM_STDERR:
	case VM_RESULT:
		return deliver(watch, record->type, data, record->len);
	case RECORD_FILE:
		return open_file(watch, (const char *)data);
	case RECORD_FILE_DATA:
		return write_file(watch, data, record->len);
	case RECORD_ALIVE:
		return 0;
	case RECORD_FAILURE:
		return error_set(watch->err, -EIO, "in the guest: %s", data);
	case RECORD_EXIT:
		watch->status = data[0];
		return 0;
	default:
		return error_set(watch->err, -EPROTO, "the guest sent an unknown record");
	}
}

/* Returns 1 if there may be more: a guest that floods us must not stop the clock. */
static int read_records(struct watch *watch)
{
	u8 data[CHANNEL_RECORD_MAX + 1];
	struct record record;

	for (int i = 0; i < RECORDS_PER_POLL; i++) {
		int ret = channel_receive(watch->channel, &record, data);

		if (ret < 0)
			return error_set(watch->err, ret, "the guest damaged its channel");
		if (!ret)
			return 0;
		data[record.len] = '\0';
		watch->heard = true;
		watch->silent_ms = 0;
		ret = handle_record(watch, &record, data);
		if (ret)
			return ret;
	}
	return 1;
}

static int check_time(struct watch *watch)
{
	unsigned int silence_s = watch->config->silence_s ?: VM_DEFAULT_SILENCE_S;
	unsigned int limit_s = watch->config->limit_s;
	u64 before = watch->now_ms, step;

	watch->now_ms = clock_read(CLOCK_MONOTONIC) / NSEC_PER_MSEC;
	/* A long step was spent suspended by Ctrl-Z, or waiting for a pager. */
	step = before ? min(watch->now_ms - before, 1000) : 0;
	watch->running_ms += step;
	watch->silent_ms += step;

	if (!watch->heard)
		silence_s = max(silence_s, VM_DEFAULT_SILENCE_S);
	if (watch->silent_ms > silence_s * 1000ULL)
		return error_set(watch->err, -ETIMEDOUT,
				 "the guest hung: it was ended after %u s without output",
				 silence_s);
	if (limit_s && watch->running_ms > limit_s * 1000ULL)
		return error_set(watch->err, -ETIMEDOUT,
				 "the guest was ended at its time limit of %u s", limit_s);
	return 0;
}

static int follow(struct watch *watch)
{
	struct pollfd console = { .fd = watch->qemu->console_fd, .events = POLLIN };
	int more = 0;

	for (;;) {
		int ret;

		if (poll(&console, 1, more ? 0 : POLL_MS) > 0)
			watch->qemu_gone = !read_console(watch);
		more = read_records(watch);
		if (more < 0)
			return more;
		if (watch->status >= 0 || (watch->qemu_gone && !more))
			return 0;
		/* Until the guest is up, Ctrl-C is still ours. */
		if (watch->config->terminal && watch->heard)
			terminal_forward(watch->channel);
		ret = check_time(watch);
		if (ret)
			return ret;
	}
}

/* The kernel's complaint comes first: a hang or an early end is likely its effect. */
static int verdict(struct watch *watch, int followed, int qemu_status)
{
	if (watch->console->trouble)
		return error_set(watch->err, -EFAULT, "the guest's kernel reported: %s",
				 watch->console->trouble);
	if (followed)
		return followed;
	if (watch->status >= 0)
		return watch->status;
	if (WIFEXITED(qemu_status) && WEXITSTATUS(qemu_status))
		return error_set(watch->err, -EIO, "QEMU failed with status %d",
				 WEXITSTATUS(qemu_status));
	return error_set(watch->err, -EIO, "the guest stopped before its command had ended");
}

static int run(struct watch *watch)
{
	int ret = qemu_start(watch->qemu, watch->err);
	int qemu_status;

	if (ret)
		return ret;
	ret = follow(watch);
	terminal_restore();
	qemu_status = qemu_stop(watch->qemu);
	while (read_console(watch))
		;
	close(watch->qemu->console_fd);
	close_file(watch);
	return verdict(watch, ret, qemu_status);
}

int watch_guest(struct qemu *qemu, struct channel *channel, struct console *console,
		struct error *err)
{
	const char *copy = qemu->config->console_file;
	struct watch watch = {
		.config = qemu->config,
		.qemu = qemu,
		.channel = channel,
		.console = console,
		.err = err,
		.console_copy = -1,
		.file = -1,
		.status = -1,
	};
	int ret;

	if (!copy)
		return run(&watch);
	watch.console_copy = open(copy, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
	if (watch.console_copy < 0)
		return error_set(err, -errno, "%s: %m", copy);
	ret = run(&watch);
	close(watch.console_copy);
	return ret;
}
