// SPDX-License-Identifier: MIT
/* What can be done to a whole package, and what happens to its processes. */
#include "ams/ams.h"

#include "ams/policy/adj.h"
#include "ams/record/grant.h"
#include "ams/record/identity.h"
#include "ams/record/log.h"
#include "ams/record/notification.h"
#include "ams/record/pending.h"
#include "ams/record/process.h"
#include "ams/record/recent.h"
#include "ams/record/stack.h"
#include "ams/record/task.h"
#include "ams/step/client.h"
#include "ams/step/control.h"
#include "ams/step/death.h"
#include "ams/step/entry.h"
#include "ams/step/finish.h"
#include "ams/step/kiosk.h"

static bool package_is_locked(const struct ams *ams, const struct package *package)
{
	return ams->locked_task &&
	       (identity_is_of(ams->locked_task, package) || ams->locked_by == package ||
		str_eq(ams->kiosk.package, package->name));
}

/* A lock ends with its app.  A kiosk waits for the app, unless the shell made it and has now removed that. */
static void package_leave_lock(struct ams *ams, const struct package *package, bool for_good)
{
	if (!package_is_locked(ams, package))
		return;
	if (ams->kiosk.configured || (ams->kiosk.package && !for_good))
		kiosk_vacate(ams);
	else
		control_unlock(ams);
}

static void package_stop(struct ams *ams, const struct package *package)
{
	if (!ams->kiosk.package)
		package_leave_lock(ams, package, false);
	grants_end_for(ams, package);
	notifications_remove_all(ams, package);
	death_stop_package(ams, package);
	if (!package_is_locked(ams, package))
		memento_drop_package(&ams->lock_memento, package->name);
}

static void package_kill(struct ams *ams, const struct package *package, s32 least_adj,
			 enum exit_reason kind, const char *reason)
{
	struct process *process, *next;

	list_for_each_safe(process, next, &ams->processes, lru_node) {
		if ((!package || process->package == package) && process->adj >= least_adj)
			death_kill(ams, process, kind, reason);
	}
}

void ams_force_stop(struct ams *ams, const struct package *package)
{
	ams_enter(ams);
	package_stop(ams, package);
	if (ams_has(ams, TRAIT_FORCE_STOP_CANCELS_PENDING) && pending_cancel_all(ams, package))
		log_why(ams, &(struct why){ WHY_PENDING_CANCELED, CAUSE_FORCE_STOP, .app = package,
					    .trait = TRAIT_FORCE_STOP_CANCELS_PENDING });
	ams_leave(ams);
}

void ams_kill_background(struct ams *ams, const struct package *package)
{
	ams_enter(ams);
	package_kill(ams, package, package ? ADJ_KILLABLE : ADJ_CACHED, EXIT_USER_REQUESTED,
		     package ? "kill background" : "kill all background");
	ams_leave(ams);
}

static void package_kill_all(struct ams *ams, const struct package *package, enum why_cause cause,
			     const char *reason)
{
	const struct process *process;

	list_for_each(process, &ams->processes, lru_node) {
		if (process->package == package)
			break;
	}
	if (process)
		log_why(ams, &(struct why){ WHY_KILLED, cause, .app = package });
	package_kill(ams, package, ADJ_UNKNOWN,
		     cause == CAUSE_REVOKED ? EXIT_PERMISSION_CHANGE : EXIT_USER_REQUESTED, reason);
}

void ams_set_permission(struct ams *ams, const struct package *package, const char *permission,
			bool granted)
{
	struct settings *settings = registry_settings(ams->registry);
	bool was_granted = settings_get(settings, package->name, SETTING_PERMISSION, permission,
					false);

	settings_set(settings, package->name, SETTING_PERMISSION, permission, granted);
	if (granted || !was_granted)
		return;
	ams_enter(ams);
	package_kill_all(ams, package, CAUSE_REVOKED, "permissions revoked");
	ams_leave(ams);
}

int ams_crash(struct ams *ams, const struct package *package)
{
	struct process *process;

	list_for_each(process, &ams->processes, lru_node) {
		if (process->package == package && process->peer)
			break;
	}
	if (!process)
		return -ESRCH;
	ams_enter(ams);
	client_send(ams, process, CALL_CRASH, NULL);
	ams_leave(ams);
	return 0;
}

void ams_clear_package(struct ams *ams, const struct package *package, bool for_good)
{
	const struct why why = { .cause = CAUSE_TASK_REMOVED };
	struct task *task, *next;

	ams_enter(ams);
	if (for_good && ams->home && ams->home->package == package)
		ams->home = ams->launcher;
	package_stop(ams, package);
	package_leave_lock(ams, package, for_good);
	if (str_eq(ams->kiosk.package, package->name))
		memento_shorten(&ams->lock_memento, 0);
	grants_end_taken_for(ams, package);
	if (for_good)
		pending_cancel_all(ams, package);
	list_for_each_safe(task, next, &ams->recents, recents_node) {
		if (task->info->package == package)
			finish_task(ams, task, true, "remove-package-task", &why);
	}
	ams_leave(ams);
}

void ams_update_home(struct ams *ams)
{
	ams->home = registry_home(ams->registry) ?: ams->launcher;
}

/* The highest activity of @task that has been disabled.  An alias counts only as a task's identity. */
static struct activity *find_disabled(const struct task *task, const struct package *package,
				      const struct activity_info *info)
{
	struct activity *activity = task_top(task);

	while (activity &&
	       (info ? activity->info->target != info : activity->info->package != package))
		activity = task_running_below(task, activity);
	return activity;
}

static void finish_disabled(struct ams *ams, const struct package *package,
			    const struct activity_info *info)
{
	struct activity **highest = NULL, *activity, *below;
	const struct task *task;
	u32 count = 0;

	/* Finishing reorders the tasks. */
	for_each_task(task, ams)
		*array_push(highest, count) = find_disabled(task, package, info);
	for (u32 i = 0; i < count; i++) {
		for (activity = highest[i]; activity; activity = below) {
			below = task_running_below(activity->task, activity);
			finish_because(ams, activity, "force-stop",
				       (struct why){ .cause = CAUSE_DISABLED,
						     .decider = highest[i]->info });
		}
	}
	free(highest);
}

static void package_disable(struct ams *ams, const struct package *package,
			    const struct activity_info *info)
{
	struct task *task, *next;

	if (ams->locked_task &&
	    (!info || ams->locked_task->info == info || ams->locked_task->info->target == info))
		package_leave_lock(ams, package, true);
	finish_disabled(ams, package, info);
	list_for_each_safe(task, next, &ams->recents, recents_node) {
		const struct why why = { .cause = CAUSE_TASK_DISABLED, .decider = task->info };

		if (info ? task->info == info : task->info->package == package)
			finish_task(ams, task, true, "disabled-package", &why);
	}
}

void ams_set_enabled(struct ams *ams, const struct package *package,
		     const struct activity_info *info, bool enabled, bool kill)
{
	struct settings *settings = registry_settings(ams->registry);
	const char *key = info ? info->name : "";

	if (enabled ==
	    settings_get(settings, package->name, SETTING_ENABLED, key, !info || info->enabled))
		return;
	settings_set(settings, package->name, SETTING_ENABLED, key, enabled);
	ams_update_home(ams);
	ams_enter(ams);
	if (kill)
		package_kill_all(ams, package, CAUSE_PACKAGE_CHANGED, "change package");
	if (!enabled)
		package_disable(ams, package, info);
	if (!enabled && !info)
		notifications_remove_all(ams, package);
	kiosk_reopen(ams);
	ams_leave(ams);
}

/* Other apps' activities may be left in a task that the package began. */
static void package_disown_task(struct ams *ams, struct task *task, const struct package *package)
{
	const struct activity *root = identity_root(task);
	struct activity *activity;

	list_for_each(activity, &task->activities, task_node) {
		/* A resolver must not go on to act with the shell's rights. */
		if (activity->launched_from == package && activity->offer) {
			baton_intent_free(activity->offer->intent);
			free(activity->offer);
			activity->offer = NULL;
		}
		if (activity->launched_from == package)
			activity->launched_from = NULL;
		if (activity->result_to_info && activity->result_to_info->package == package) {
			activity->result_to = 0;
			activity->result_to_info = NULL;
		}
	}
	if (identity_is_of(task, package))
		identity_replace(ams, task, root->info, root->intent);
}

void ams_forget_package(struct ams *ams, const struct package *package)
{
	struct task *task, *next;

	ams_enter(ams);
	if (ams->launcher && ams->launcher->package == package)
		ams->launcher = NULL;
	if (ams->home && ams->home->package == package)
		ams->home = ams->launcher;
	package_stop(ams, package);
	package_leave_lock(ams, package, false);
	task = ams->home_task;
	if (task && identity_is_of(task, package)) {
		ams->home_task = NULL;
		task->home = false;
		if (!task->nr_activities)
			task_emptied(ams, task);
	}
	for_each_task(task, ams)
		package_disown_task(ams, task, package);
	list_for_each_safe(task, next, &ams->recents, recents_node) {
		if (identity_is_of(task, package))
			recents_remove(ams, task);
	}
	ams_leave(ams);
}

void ams_process_spawned(struct ams *ams, u64 process_id, s32 pid)
{
	struct process *process = ams_find_process(ams, process_id);

	if (process)
		process_set_pid(ams, process, pid);
}

void ams_kill_hung(struct ams *ams, struct process *process, const char *text)
{
	ams_enter(ams);
	death_kill(ams, process, EXIT_ANR, text);
	ams_leave(ams);
}

void ams_process_died(struct ams *ams, u64 process_id, const struct ending *ending)
{
	struct process *process = ams_find_process(ams, process_id);

	if (!process)
		return;
	ams_enter(ams);
	death_handle(ams, process, ending);
	ams_leave(ams);
}
