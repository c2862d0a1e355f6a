// SPDX-License-Identifier: MIT
#include "ams/policy/adj.h"

#include <stdio.h>

#include "ams/record/process.h"
#include "ams/record/stack.h"

#define MAX_EMPTY_TIME (1800 * NSEC_PER_SEC)

/* Android's PROCESS_STATE_*, which the log wants beside the adj. */
s32 adj_process_state(const struct process *process)
{
	if (process->adj < ADJ_PERCEPTIBLE)
		return 2;
	if (process->adj == ADJ_HOME)
		return 14;
	if (process->adj < ADJ_CACHED)
		return 15;
	if (!list_empty(&process->activities))
		return 16;
	return process->nr_recent_tasks ? 18 : 19;
}

static void adj_offer(struct process *process, s32 adj)
{
	if (process && adj < process->next_adj)
		process->next_adj = adj;
}

/* Gives next_adj to the processes that have a part to play, and ADJ_CACHED to the rest. */
void adj_rank(struct ams *ams)
{
	const struct activity *top = focus_top(ams), *activity;
	const struct task *task = NULL;
	struct process *process;
	s32 layer = 1;

	list_for_each(process, &ams->processes, lru_node)
		process->next_adj = process->nr_leaving ? ADJ_PERCEPTIBLE : ADJ_CACHED;
	if (top)
		adj_offer(top->process ?: process_find(ams, top->info), ADJ_FOREGROUND);
	list_for_each(activity, &ams->visible, visible_node) {
		if (task && task != activity->task)
			layer++;
		task = activity->task;
		adj_offer(activity->process, min(ADJ_VISIBLE + layer, ADJ_PERCEPTIBLE - 1));
	}
	list_for_each(activity, &ams->pausing, state_node) {
		if (activity->visible)
			adj_offer(activity->process, ADJ_VISIBLE);
	}
	if (ams->home)
		adj_offer(process_find(ams, ams->home), ADJ_HOME);
	if (ams->previous_process && !list_empty(&ams->previous_process->activities))
		adj_offer(ams->previous_process, ADJ_PREVIOUS);
}

/* @nth counts from 1 among its kind.  Gives whether @process is one too many. */
bool adj_is_surplus(const struct ams *ams, const struct process *process, u32 nth, char *reason,
		    size_t size)
{
	u32 max_empty = ams->limits.max_cached_processes / 2;
	u64 unused = ams->now - process->last_used_time;
	bool empty = !process->nr_recent_tasks;

	if (!list_empty(&process->activities)) {
		if (nth <= ams->limits.max_cached_processes - max_empty)
			return false;
		snprintf(reason, size, "cached #%u", nth);
	} else if (process->kill_when_empty) {
		snprintf(reason, size, "remove task");
	} else if (empty && nth > max_empty) {
		snprintf(reason, size, "empty #%u", nth);
	} else if (empty && nth > max_empty / 2 + 1 && unused > MAX_EMPTY_TIME &&
		   !ams_has(ams, TRAIT_EMPTY_PROCESSES_STAY)) {
		snprintf(reason, size, "empty for %llus", unused / NSEC_PER_SEC);
	} else {
		return false;
	}
	return true;
}
