// SPDX-License-Identifier: MIT
#include "ams/record/crash.h"

#include "ams/record/log.h"

#define CRASH_INTERVAL (120 * NSEC_PER_SEC)

/* The last crash of the process that hosts @info. */
struct crash {
	struct list node;
	const struct activity_info *info;
	u64 time;
	bool bad;
};

static struct crash *crash_find(const struct ams *ams, const struct activity_info *info)
{
	struct crash *crash;

	list_for_each(crash, &ams->crashes, node) {
		if (crash->info->package == info->package &&
		    str_eq(crash->info->process, info->process))
			break;
	}
	return crash;
}

static void crash_free(struct crash *crash)
{
	list_del(&crash->node);
	free(crash);
}

void crash_log(struct ams *ams, u32 tag, const struct activity_info *info)
{
	log_event(ams, tag, LOG_USER, event_number(info->package->uid), event_text(info->process));
}

/* A bad process gets another chance when one of its activities is wanted. */
void crash_forgive(struct ams *ams, const struct activity_info *info)
{
	struct crash *crash = crash_find(ams, info);

	if (!crash || !crash->bad)
		return;
	crash_log(ams, AM_PROC_GOOD, info);
	crash_free(crash);
}

/* For every package, if @package is NULL. */
void crash_forget(struct ams *ams, const struct package *package)
{
	struct crash *crash, *next;

	list_for_each_safe(crash, next, &ams->crashes, node) {
		if (!package || crash->info->package == package)
			crash_free(crash);
	}
}

/* Gives whether this is the second crash in a short time. */
bool crash_record(struct ams *ams, const struct process *process)
{
	struct crash *crash = crash_find(ams, process->started_for);

	if (crash) {
		crash->bad = ams->now - crash->time < CRASH_INTERVAL;
	} else {
		crash = xzalloc(sizeof(*crash));
		crash->info = process->started_for;
		list_add(&crash->node, &ams->crashes);
	}
	crash->time = ams->now;
	return crash->bad;
}
