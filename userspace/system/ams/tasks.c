// SPDX-License-Identifier: MIT
/* What the shell and the launcher do with whole tasks. */
#include "ams/ams.h"

#include "ams/policy/veto.h"
#include "ams/record/display.h"
#include "ams/record/stack.h"
#include "ams/step/control.h"
#include "ams/step/entry.h"
#include "ams/step/finish.h"

static struct task *control_find_task(const struct ams *ams, u32 id, struct error *err)
{
	struct task *task = ams_find_task(ams, id);

	if (!task)
		error_set(err, 0, "there is no task %u", id);
	return task;
}

int ams_resume_task(struct ams *ams, u32 task_id, struct error *err)
{
	struct task *task = control_find_task(ams, task_id, err), *home = ams->home_task;

	if (!task)
		return -ENOENT;
	if (ams->locked_task && !lock_covers(ams, task))
		return error_set(err, -EPERM, "task %u is locked", ams->locked_task->id);
	ams_enter(ams);
	if (home && !ams->locked_task)
		task_move_to_front(ams, home, "startActivityFromRecents");
	control_bring_back(ams, task);
	if (task_top(task) && ams_has(ams, TRAIT_BACK_ASKS_LATEST_START))
		task_top(task)->launched_by_home = true;
	ams_leave(ams);
	return 0;
}

int ams_remove_task(struct ams *ams, u32 task_id, struct error *err)
{
	struct task *task = control_find_task(ams, task_id, err);

	if (!task)
		return -ENOENT;
	if (task == ams->locked_task)
		return error_set(err, -EPERM, "task %u is locked", task_id);
	ams_enter(ams);
	finish_task(ams, task, true, "remove-task", &(struct why){ .cause = CAUSE_TASK_REMOVED });
	control_end_processes(ams, task->info->package);
	ams_leave(ams);
	return 0;
}

void ams_finish_top(struct ams *ams)
{
	struct activity *top = focus_top(ams);

	ams_enter(ams);
	if (top && !top->task->home && lock_lets_finish(ams, top))
		finish_because(ams, top, "unhandled-back",
			       (struct why){ .cause = CAUSE_SHELL_FINISHED });
	ams_leave(ams);
}
