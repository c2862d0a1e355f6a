// SPDX-License-Identifier: MIT
#include "ams/step/kiosk.h"

#include "ams/record/display.h"
#include "ams/record/identity.h"
#include "ams/record/recent.h"
#include "ams/record/stack.h"
#include "ams/record/task.h"
#include "ams/record/window.h"
#include "ams/step/control.h"
#include "ams/step/finish.h"
#include "ams/step/start.h"

void kiosk_init(struct kiosk *kiosk)
{
	kiosk->nobody.name = "baton";
	kiosk->vacancy = (struct activity_info){
		.package = &kiosk->nobody,
		.name = "baton.VacantKiosk",
		.short_component = "baton/.VacantKiosk",
		.simple_name = "VacantKiosk",
		.target = &kiosk->vacancy,
		.process = "baton",
	};
}

static void kiosk_clear(struct ams *ams)
{
	control_close_guests(ams);
	finish_all(ams, ams->locked_task, "kiosk", &(struct why){ .cause = CAUSE_KIOSK_APP_GONE });
}

struct activity *kiosk_before_death(struct ams *ams, const struct package *package)
{
	const struct task *task = ams->locked_task;

	if (!task || !task_top(task) || !task_holds_package(task, package))
		return NULL;
	memento_take(&ams->lock_memento, task);
	return task_root(task);
}

/* What is left of a kiosk without its root may be another app's, and could not be finished. */
void kiosk_after_death(struct ams *ams, const struct activity *root, bool crashed)
{
	if (!root)
		return;
	if (root->finishing && ams->kiosk.package)
		kiosk_clear(ams);
	if (task_top(ams->locked_task))
		schema_clear(&task_memento_schema, &ams->lock_memento);
	else if (crashed)
		memento_shorten(&ams->lock_memento, 1);
}

void kiosk_refill(struct ams *ams)
{
	struct task *task = ams->locked_task;

	task->last_paused = 0;
	memento_fill(ams, task, &ams->lock_memento);
	schema_clear(&task_memento_schema, &ams->lock_memento);
	if (!task_top(task))
		start_task_again(ams, task);
}

static struct baton_intent launch_intent(const struct activity_info *info)
{
	static const char *const categories[] = { BATON_CATEGORY_LAUNCHER };

	return (struct baton_intent){
		.action = BATON_ACTION_MAIN,
		.categories = (char **)categories,
		.nr_categories = 1,
		.flags = BATON_FLAG_NEW_TASK,
		.component = { info->package->name, info->name },
	};
}

static void kiosk_rename(struct ams *ams, struct task *task, const struct activity_info *info)
{
	const struct baton_intent intent = launch_intent(info);

	identity_replace(ams, task, info, &intent);
}

void kiosk_vacate(struct ams *ams)
{
	struct task *task = ams->locked_task;

	if (kiosk_is_vacant(ams))
		return;
	if (task_top(task) || !ams->lock_memento.identity.package)
		memento_take(&ams->lock_memento, task);
	kiosk_clear(ams);
	if (task == ams->home_task)
		ams->home_task = NULL;
	task->home = false;
	task->caller_uid = 0;
	kiosk_rename(ams, task, &ams->kiosk.vacancy);
}

void kiosk_lock_vacant(struct ams *ams, u32 id)
{
	struct task *task = task_new(ams, id);

	kiosk_rename(ams, task, &ams->kiosk.vacancy);
	task_move_to_front(ams, task, "kiosk");
	recents_add(ams, task);
	window_lock(ams, task, NULL);
}

/* An update may have removed the activity that was locked; the configuration is taken at its word. */
const struct activity_info *kiosk_entrance(const struct ams *ams)
{
	const struct kiosk *kiosk = &ams->kiosk;
	const struct package *package = registry_find(ams->registry, kiosk->package);
	const struct activity_info *info;

	if (!package)
		return NULL;
	info = kiosk->class_name ? package_find_activity(package, kiosk->class_name) : NULL;
	if (info && registry_is_enabled(ams->registry, info))
		return info;
	return kiosk->class_name && kiosk->configured ? NULL :
							registry_launcher(ams->registry, package);
}

void kiosk_reopen(struct ams *ams)
{
	struct task_memento *memento = &ams->lock_memento;
	struct task *task = ams->locked_task;
	const struct activity_info *info;

	if (!kiosk_is_vacant(ams) || !kiosk_entrance(ams))
		return;
	info = memento_find(ams, &memento->identity);
	/* An update may have given the icon to another activity. */
	if (info && !info->launcher && !ams->kiosk.class_name &&
	    intent_is_main(memento->identity.intent, BATON_CATEGORY_LAUNCHER))
		info = NULL;
	if (info) {
		identity_replace(ams, task, identity_affinity_owner(info, memento->affinity),
				 memento->identity.intent);
		task->info = info;
	} else {
		memento_shorten(memento, 0);
		kiosk_rename(ams, task, kiosk_entrance(ams));
	}
	/* An app that has just been replaced need not wait for its old self's failures. */
	ams->failed_restarts = 0;
	timer_cancel(&ams->restart_timer);
	ams->dirty = true;
}
