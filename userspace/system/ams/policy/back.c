// SPDX-License-Identifier: MIT
#include "ams/policy/back.h"

#include "ams/record/identity.h"
#include "ams/record/stack.h"

/* Whether Back goes to a registered callback, and never to onBackPressed(). */
bool back_uses_callback(const struct ams *ams, const struct activity_info *info, enum trait *trait)
{
	const struct package *app = info->package;

	*trait = TRAIT_NONE;
	if (info->back_callback && ams_has(ams, TRAIT_BACK_CALLBACK_PER_ACTIVITY)) {
		*trait = TRAIT_BACK_CALLBACK_PER_ACTIVITY;
		return info->back_callback == CHOICE_YES;
	}
	if (app->back_callback)
		return app->back_callback == CHOICE_YES;
	if (app_has(ams, app, TRAIT_BACK_CALLBACK_BY_DEFAULT))
		*trait = TRAIT_BACK_CALLBACK_BY_DEFAULT;
	return *trait;
}

/* Back on a task's root keeps the activity that an icon stands for.  @why needs only a subject. */
bool back_keeps(const struct ams *ams, const struct activity *activity, struct why *why)
{
	const struct activity_info *info = activity->info;
	bool from_icon = activity->launched_by_home &&
			 intent_is_main(activity->intent, BATON_CATEGORY_LAUNCHER);

	*why = (struct why){ WHY_MOVED_TO_BACK, CAUSE_LAUNCHER_ROOT };
	if (activity != task_top(activity->task) || info->target != activity->task->info->target)
		return false;
	if (!ams_has(ams, TRAIT_BACK_NEEDS_HOME_START))
		return from_icon || info->launcher;
	/* On 16 that may be another answer than the first start would give. */
	if (ams_has(ams, TRAIT_BACK_ASKS_LATEST_START) &&
	    activity->launched_by_home !=
		    (ams->home && activity->launched_from == ams->home->package))
		why->trait = TRAIT_BACK_ASKS_LATEST_START;
	if (!from_icon && info->launcher)
		*why = (struct why){ WHY_FINISHED, CAUSE_NOT_FROM_ICON,
				     .trait = why->trait ?: TRAIT_BACK_NEEDS_HOME_START };
	return from_icon;
}

/* Whether Up from @activity builds the chain of parents anew, in a task of the app's own. */
bool up_rebuilds_task(const struct ams *ams, const struct activity *activity,
		      const struct activity_info *parent)
{
	const struct task *task = activity->task, *behind;
	struct activity_info wanted = *activity->info;

	if (!parent->affinity)
		return false;
	/* Android takes the parent's affinity, but the launch mode of the one that asks. */
	wanted.affinity = parent->affinity;
	if (!affinity_equal(ams, &wanted, task->affinity_owner))
		return true;
	if (activity != task_root(task) || !intent_is_document(task->intent))
		return false;
	behind = display_next(task->root->display, task);
	return !behind || behind->home ||
	       !affinity_equal(ams, task->affinity_owner, behind->affinity_owner);
}

/* The topmost parent is started as its icon would start it. */
struct baton_intent *up_parent_intent(const struct activity_info *parent)
{
	struct baton_intent *intent = baton_intent_new();

	baton_intent_set_component(intent, parent->package->name, parent->name);
	if (!parent->parent) {
		baton_intent_set_action(intent, BATON_ACTION_MAIN);
		baton_intent_add_category(intent, BATON_CATEGORY_LAUNCHER);
	}
	return intent;
}

int up_missing_parent(const struct activity_info *info, struct error *err)
{
	return error_set(err, -EINVAL, "the parentActivityName of %s is %s, which is not declared",
			 info->short_component, info->parent);
}

/* TaskStackBuilder: puts the parents of @info before all of @intents, and makes them a new task. */
int up_add_parents(const struct activity_info *info, struct intent_list *intents, struct error *err)
{
	for (; info && info->parent; info = activity_parent(info)) {
		if (!activity_parent(info))
			return up_missing_parent(info, err);
		if (intents->count == START_MAX_INTENTS)
			return error_set(err, -EINVAL,
					 "the parents of %s go in a circle, or are over %u",
					 info->short_component, START_MAX_INTENTS);
		(void)array_push(intents->items, intents->count);
		for (u32 i = intents->count - 1; i; i--)
			intents->items[i] = intents->items[i - 1];
		intents->items[0] = up_parent_intent(activity_parent(info));
	}
	intents->items[0]->flags |= BATON_FLAG_NEW_TASK | BATON_FLAG_CLEAR_TASK |
				    BATON_FLAG_TASK_ON_HOME;
	return 0;
}
