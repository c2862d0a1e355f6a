// SPDX-License-Identifier: MIT
#include "kiosk/shop.h"

#include <fcntl.h>

#include "base/io.h"
#include "kiosk/order.h"

int till_install(struct rig *rig, const char *fmt, ...)
{
	struct strbuf words = {};
	va_list args;
	int status;

	strbuf_puts(&words, TILL_PROGRAM " ");
	va_start(args, fmt);
	strbuf_vprintf(&words, fmt, args);
	va_end(args);
	status = rig_install(rig, "till", PERSISTS, words.data);
	strbuf_release(&words);
	return status;
}

const char *till_ask(struct rig *rig, const char *fmt, ...)
{
	struct strbuf order = {};
	const char *answer;
	va_list args;

	va_start(args, fmt);
	strbuf_vprintf(&order, fmt, args);
	va_end(args);
	answer = order_give(rig_path(rig, "state/data/" TILL), order.data);
	strbuf_release(&order);
	return answer ?: "no till";
}

long till_number(struct rig *rig, const char *order)
{
	const char *answer = till_ask(rig, "%s", order);
	char *end;
	long number = strtol(answer, &end, 10);

	return end == answer ? -1 : number;
}

u64 now_ms(void)
{
	return clock_read(CLOCK_MONOTONIC) / NSEC_PER_MSEC;
}

/* One that hangs would keep us waiting too, so the old one is not asked. */
pid_t till_await(struct rig *rig, pid_t old, u32 seconds)
{
	u64 deadline = now_ms() + seconds * 1000ULL;

	for (u32 pause = 5000; now_ms() < deadline;
	     pause = min(2 * pause, 100000)) {
		long pid = old && process_runs(old) ? -1 :
						      till_number(rig, "pid");

		if (pid > 0)
			return (pid_t)pid;
		usleep(pause);
	}
	return 0;
}

const char *rig_front(struct rig *rig)
{
	rig_run(rig, "input keyevent HOME");
	return rig->step.resumed ?: "none";
}

const char *rig_knob(struct rig *rig, pid_t pid, const char *name)
{
	char *cgroup = xstrdup(rig_read(rig, "/proc/%d/cgroup", pid));

	*strchrnul(cgroup, '\n') = '\0';
	rig_read(rig, "/sys/fs/cgroup%s/%s",
		 *cgroup ? cgroup + strlen("0::") : "/none", name);
	free(cgroup);
	return strbuf_str(&rig->text);
}

void rig_fill_disk(struct rig *rig)
{
	static const char block[4096];
	int fd = open(rig_path(rig, "state/filler"),
		      O_WRONLY | O_CREAT | O_CLOEXEC, 0600);

	while (!write_all(fd, block, sizeof(block)))
		;
	close(fd);
}

void rig_free_disk(struct rig *rig)
{
	unlink(rig_path(rig, "state/filler"));
}
