// SPDX-License-Identifier: MIT
/* Locking a task, and kiosks. */
#include "ams/ams.h"

#include "ams/record/stack.h"
#include "ams/step/control.h"
#include "ams/step/entry.h"
#include "ams/step/kiosk.h"

static int check_not_configured(const struct ams *ams, struct error *err)
{
	if (!ams->kiosk.configured)
		return 0;
	return error_set(err, -EPERM,
			 "%s is the kiosk by batond's configuration, which alone can end it",
			 ams->kiosk.package);
}

static void name_kiosk(struct kiosk *kiosk, const char *package, const char *class_name)
{
	str_set(&kiosk->package, package);
	str_set(&kiosk->class_name, class_name);
}

void ams_restore_lock(struct ams *ams, struct task *task, const struct package *by)
{
	const struct activity_info *info;

	ams_enter(ams);
	control_lock(ams, task, by);
	info = ams->locked_task->info;
	name_kiosk(&ams->kiosk, by || info == ams->launcher ? NULL : info->package->name,
		   info->name);
	ams_leave(ams);
}

int ams_lock_task(struct ams *ams, u32 task_id, struct error *err)
{
	struct task *task = ams_find_task(ams, task_id);

	if (!task)
		return error_set(err, -ENOENT, "there is no task %u", task_id);
	if (task == ams->locked_task && ams->kiosk.package)
		return 0;
	if (check_not_configured(ams, err))
		return -EPERM;
	ams_restore_lock(ams, task, NULL);
	return 0;
}

int ams_unlock_task(struct ams *ams, struct error *err)
{
	if (check_not_configured(ams, err))
		return -EPERM;
	ams_enter(ams);
	control_unlock(ams);
	ams_leave(ams);
	return 0;
}

/* The task that @info began, which is the locked one or else the latest. */
static struct task *find_begun_by(const struct ams *ams, const struct activity_info *info)
{
	struct task *task = ams->locked_task;

	if (task && task->info == info)
		return task;
	list_for_each(task, &ams->recents, recents_node) {
		if (task->info == info)
			break;
	}
	return task;
}

void ams_set_kiosk(struct ams *ams, const char *package, const char *class_name, bool configured)
{
	struct kiosk *kiosk = &ams->kiosk;
	struct task *task;

	ams_enter(ams);
	name_kiosk(kiosk, package, class_name);
	kiosk->configured = configured;
	task = package ? find_begun_by(ams, kiosk_entrance(ams)) : NULL;
	if (!task || task != ams->locked_task)
		control_unlock(ams);
	if (task)
		control_lock(ams, task, NULL);
	else if (package)
		kiosk_lock_vacant(ams);
	/* The end of the old lock has taken these along. */
	name_kiosk(kiosk, package, class_name);
	kiosk->configured = configured;
	kiosk_reopen(ams);
	ams_leave(ams);
}

void ams_reopen_kiosk(struct ams *ams)
{
	ams_enter(ams);
	kiosk_reopen(ams);
	ams_leave(ams);
}
