// SPDX-License-Identifier: MIT
#include "ams/step/oom.h"

#include "ams/policy/adj.h"
#include "ams/step/death.h"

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
	u32 counts[2] = {}, nr_recent = 0;
	char reason[40];

	ams->adj_stale = false;
	adj_rank(ams);
	list_for_each_safe(process, next, &ams->processes, lru_node) {
		bool empty = list_empty(&process->activities) && !process->nr_recent_tasks;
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
		/* One that only has a task in recents counts toward neither limit. */
		nr_recent += !empty && list_empty(&process->activities);
		if (adj_is_surplus(ams, process, empty ? nth : nth - nr_recent, reason,
				   sizeof(reason)))
			death_kill(ams, process, EXIT_OTHER, reason);
	}
}
