// SPDX-License-Identifier: MIT
/* How much each process matters, as an oom_score_adj; and the limit on those that do not. */
#include <stdio.h>

#include "ams/internal.h"

#define ADJ_FOREGROUND 0
#define ADJ_VISIBLE 100
#define ADJ_PERCEPTIBLE 200
#define ADJ_HOME 600
#define ADJ_PREVIOUS 700
#define ADJ_CACHED 900
#define ADJ_EMPTY 905
#define ADJ_MAX 999
#define ADJ_STEP 10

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
	return list_empty(&process->activities) ? 19 : 16;
}

static void adj_offer(struct process *process, s32 adj)
{
	if (process && adj < process->next_adj)
		process->next_adj = adj;
}

/* Gives next_adj to the processes that have a part to play, and ADJ_CACHED to the rest. */
static void adj_rank(struct ams *ams)
{
	const struct activity *top = display_top(ams), *activity;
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
	if (ams->pausing && ams->pausing->visible)
		adj_offer(ams->pausing->process, ADJ_VISIBLE);
	if (ams->home)
		adj_offer(process_find(ams, ams->home), ADJ_HOME);
	if (ams->previous_process && !list_empty(&ams->previous_process->activities))
		adj_offer(ams->previous_process, ADJ_PREVIOUS);
}

/* @nth counts from 1 among its kind.  Gives whether @process is one too many. */
static bool adj_is_surplus(const struct ams *ams, const struct process *process, u32 nth,
			   char *reason, size_t size)
{
	u32 max_empty = ams->limits.max_cached_processes / 2;
	u64 unused = ams->now - process->last_used_time;

	if (!list_empty(&process->activities)) {
		if (nth <= ams->limits.max_cached_processes - max_empty)
			return false;
		snprintf(reason, size, "cached #%u", nth);
	} else if (process->kill_when_empty) {
		snprintf(reason, size, "remove task");
	} else if (nth > max_empty) {
		snprintf(reason, size, "empty #%u", nth);
	} else if (nth > max_empty / 2 + 1 && unused > MAX_EMPTY_TIME) {
		snprintf(reason, size, "empty for %llus", unused / NSEC_PER_SEC);
	} else {
		return false;
	}
	return true;
}

static void adj_set(struct ams *ams, struct process *process, s32 adj)
{
	if (process->adj == adj)
		return;
	process->adj = adj;
	if (ams->host->set_adj)
		ams->host->set_adj(ams->ctx, process);
}

void adj_update(struct ams *ams)
{
	struct process *process, *next;
	u32 counts[2] = {};
	char reason[40];

	ams->adj_stale = false;
	adj_rank(ams);
	list_for_each_safe(process, next, &ams->processes, lru_node) {
		bool empty = list_empty(&process->activities);
		u32 nth;

		if (!process->peer)
			continue;
		if (process->next_adj < ADJ_CACHED) {
			adj_set(ams, process, process->next_adj);
			continue;
		}
		nth = ++counts[empty];
		adj_set(ams, process,
			min((empty ? ADJ_EMPTY : ADJ_CACHED) + (nth - 1) * ADJ_STEP, ADJ_MAX));
		if (adj_is_surplus(ams, process, nth, reason, sizeof(reason)))
			death_kill(ams, process, reason);
	}
}
