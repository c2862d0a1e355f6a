// SPDX-License-Identifier: MIT
/* Locking a task, and kiosks. */
#include "ams/ams.h"

#include "ams/record/log.h"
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

static void move_lock(struct ams *ams, const char *package, const char *class_name)
{
	struct task *task;

	name_kiosk(&ams->kiosk, package, class_name);
	task = package ? find_begun_by(ams, kiosk_entrance(ams)) : NULL;
	if (task) {
		control_lock(ams, task, NULL);
		return;
	}
	control_unlock(ams);
	if (package)
		kiosk_lock_vacant(ams, 0);
}

void ams_name_kiosk(struct ams *ams, const char *package, const char *class_name, bool configured)
{
	name_kiosk(&ams->kiosk, package, class_name);
	ams->kiosk.configured = configured;
}

void ams_restore_vacancy(struct ams *ams, u32 id, struct task_memento *memento)
{
	ams_enter(ams);
	kiosk_lock_vacant(ams, id);
	ams->lock_memento = *memento;
	name_kiosk(&ams->kiosk, memento->identity.package ?: "", memento->identity.class_name);
	*memento = (struct task_memento){};
	ams_leave(ams);
}

void ams_set_kiosk(struct ams *ams, const char *package, const char *class_name, bool configured)
{
	const struct kiosk *kiosk = &ams->kiosk;

	ams_enter(ams);
	ams->kiosk.configured = configured;
	if (!str_eq(kiosk->package, package) || !str_eq(kiosk->class_name, class_name))
		move_lock(ams, package, class_name);
	ams_name_kiosk(ams, package, class_name, configured);
	kiosk_reopen(ams);
	if (ams->locked_task)
		log_task_change(ams, ams->locked_task, TASK_CONTENT_CHANGED);
	ams_leave(ams);
}

void ams_reopen_kiosk(struct ams *ams)
{
	ams_enter(ams);
	kiosk_reopen(ams);
	ams_leave(ams);
}
