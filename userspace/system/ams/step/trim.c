// SPDX-License-Identifier: MIT
#include "ams/step/trim.h"

#include "ams/policy/recents.h"
#include "ams/policy/veto.h"
#include "ams/record/log.h"
#include "ams/record/stack.h"
#include "ams/step/finish.h"

#define MIN_SHOWN_TASKS 5
#define KEPT_HIDDEN_TASKS 10
#define SESSION_LENGTH (NSEC_PER_SEC * 6 * 3600)

static void recents_trim_task(struct ams *ams, struct task *task, u32 flags)
{
	const struct why why = { .cause = CAUSE_RECENTS_TRIMMED, .flags = flags };

	finish_task(ams, task, true, "recent-task-trimmed", &why);
}

static void recents_trim(struct ams *ams)
{
	struct task *task, *next;
	u32 shown = 0;

	task = list_last(&ams->recents, struct task, recents_node);
	for (; task && ams->nr_recents > ams->limits.max_recent_tasks; task = next) {
		next = list_prev(task, &ams->recents, recents_node);
		if (!task->home && task != ams->locked_task)
			recents_trim_task(ams, task, 0);
	}
	list_for_each_safe(task, next, &ams->recents, recents_node) {
		bool keep;

		if (task->home || task == ams->locked_task)
			continue;
		keep = ++shown <= MIN_SHOWN_TASKS ||
		       ams->now - task->last_active_time <= SESSION_LENGTH;
		if (!(keep && recents_shows(ams, task)) && !task_is_reachable(ams, task))
			recents_trim_task(ams, task,
					  task->intent->flags & BATON_FLAG_EXCLUDE_FROM_RECENTS);
	}
}

/* Once the person is back at home, a task that was pushed out of the list is lost. */
static void recents_remove_hidden(struct ams *ams)
{
	const struct why why = { .cause = CAUSE_RECENTS_REPLACED };
	const struct activity *top;
	u32 room = ams_has(ams, TRAIT_HIDDEN_TASKS_KEPT) ? KEPT_HIDDEN_TASKS : 0;
	struct task *task, *next;

	list_for_each_safe(task, next, &ams->hidden_tasks, hidden_node) {
		top = task_top(task);
		if (room) {
			room--;
			if (top && !top->visible && !task->spared)
				log_why_of(ams, top,
					   (struct why){ WHY_KEPT, CAUSE_HIDDEN_TASK_KEPT,
							 .trait = TRAIT_HIDDEN_TASKS_KEPT });
			task->spared = true;
			continue;
		}
		if ((top && top->visible) || task_mode(task) != WINDOW_FULLSCREEN ||
		    lock_covers(ams, task))
			continue;
		list_del(&task->hidden_node);
		finish_task(ams, task, false, "remove-hidden-task", &why);
	}
}

void recents_on_idle(struct ams *ams, const struct activity *idle)
{
	if (idle->task->home)
		recents_remove_hidden(ams);
	if (ams->trim_recents) {
		ams->trim_recents = false;
		recents_trim(ams);
	}
}
