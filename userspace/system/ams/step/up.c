// SPDX-License-Identifier: MIT
#include "ams/step/up.h"

#include "ams/policy/access.h"
#include "ams/policy/back.h"
#include "ams/policy/background.h"
#include "ams/policy/veto.h"
#include "ams/record/budget.h"
#include "ams/record/log.h"
#include "ams/step/deliver.h"
#include "ams/step/finish.h"
#include "ams/step/request.h"
#include "package/resolve.h"

/* The nearest instance of @dest below @activity, whether or not it is finishing. */
static struct activity *find_parent(struct activity *activity, const struct component *dest)
{
	while (dest->package &&
	       (activity = list_prev(activity, &activity->task->activities, task_node))) {
		if (str_eq(activity->info->name, dest->class_name) &&
		    str_eq(activity->info->package->name, dest->package))
			return activity;
	}
	return NULL;
}

/* The first to go carries the result. */
static void finish_down_to(struct ams *ams, struct activity *activity, const struct activity *end,
			   struct up_call *call)
{
	const struct why why = { .cause = CAUSE_NAVIGATE_UP, .decider = activity->info };
	struct activity *below = list_prev(activity, &activity->task->activities, task_node);

	deliver_finish_result(ams, activity, call->result_code, &call->data, CAUSE_NO_RESULT_SET);
	finish_activity(ams, activity, "navigate-up");
	for (activity = below; end && activity != end; activity = below) {
		below = list_prev(activity, &activity->task->activities, task_node);
		finish_because(ams, activity, "navigate-up", why);
	}
}

static bool takes_intent_directly(const struct ams *ams, const struct activity *parent,
				  const struct baton_intent *intent)
{
	enum launch_mode mode = parent->info->launch_mode;

	return !ams_has(ams, TRAIT_UP_IS_A_START) &&
	       ((mode != LAUNCH_STANDARD && mode != LAUNCH_SINGLE_INSTANCE_PER_TASK) ||
		(intent->flags & BATON_FLAG_CLEAR_TOP));
}

/* navigateUpTo().  Gives 1 if the parent was there and got the intent, or a successor did. */
static int up_to(struct ams *ams, struct activity *activity, struct up_call *call,
		 struct error *err)
{
	struct activity *parent = find_parent(activity, &call->intent->component);
	const struct package *app = activity->info->package;
	const struct verdict verdict = background_judge(ams, app);
	const struct start_request request = {
		call->intent,	     activity->process, app, parent, 0,
		.verdict = &verdict, .going_up = true
	};
	struct ams_start_outcome outcome;
	int ret;

	if (intent_size(call->intent) > AMS_INTENT_LIMIT)
		return error_set(err, -EMSGSIZE, "the intent is over %u bytes", AMS_INTENT_LIMIT);
	ret = parent ? access_check_grants(ams, app, parent->info->package, call->intent, err) : 0;
	if (ret || !veto_lets_finish(ams, activity))
		return ret;
	finish_down_to(ams, activity, parent, call);
	if (!parent)
		return 0;
	if (takes_intent_directly(ams, parent, call->intent)) {
		str_set(&call->intent->referrer, app->name);
		deliver_rights(ams, parent, app, call->intent);
		deliver_new_intent(ams, parent, call->intent);
		return 1;
	}
	ret = request_start(ams, &request, &outcome, err);
	if (outcome.result == START_PERMISSION_DENIED) {
		log_why(ams,
			&(struct why){ WHY_REFUSED, CAUSE_NOT_PERMITTED, outcome.info, .app = app,
				       .trait = ams_has(ams, TRAIT_UP_IS_A_START) ?
							TRAIT_UP_IS_A_START :
							TRAIT_NONE });
		return -EACCES;
	}
	if (outcome.result == START_SUCCESS || !ams_has(ams, TRAIT_UP_IS_A_START))
		finish_because(ams, parent, "navigate-top",
			       (struct why){ .cause = CAUSE_UP_REPLACES,
					     .decider = activity->info });
	return !ret;
}

static void finish_with_result(struct ams *ams, struct activity *activity, struct up_call *call)
{
	if (activity->finishing || !veto_lets_finish(ams, activity))
		return;
	deliver_finish_result(ams, activity, call->result_code, &call->data, CAUSE_NO_RESULT_SET);
	finish_activity(ams, activity, "app-request");
}

static int up_rebuild(struct ams *ams, struct activity *activity,
		      const struct activity_info *parent, struct up_call *call, struct error *err)
{
	const struct package *app = activity->info->package;
	const struct verdict verdict = background_judge(ams, app);
	const struct start_request request = {
		.caller = activity->process, .package = app, .request_code = -1, .verdict = &verdict
	};
	struct intent_list intents = {};
	struct ams_start_outcome outcome;
	int ret;

	*array_push(intents.items, intents.count) = up_parent_intent(parent);
	ret = up_add_parents(parent, &intents, err);
	if (!ret && request_start_all(ams, &request, &intents, &outcome, err))
		ret = -ENOENT;
	schema_clear(&intent_list_schema, &intents);
	if (ret)
		return ret;
	if (call->result_code != BATON_RESULT_CANCELED || call->data)
		finish_with_result(ams, activity, call);
	else if (!activity->finishing)
		finish_affinity(ams, activity);
	return 1;
}

/* Gives an implicit @intent its component; false if it leads nowhere. */
static bool name_destination(const struct ams *ams, const struct activity *activity,
			     struct baton_intent *intent)
{
	struct resolution resolution = { intent, activity->info->package, ams->release };
	struct error err;
	int ret;

	if (intent->component.package)
		return true;
	ret = registry_resolve(ams->registry, &resolution, &err);
	if (!ret)
		baton_intent_set_component(intent, resolution.info->package->name,
					   resolution.info->name);
	return !ret || ret == -ENOTUNIQ;
}

/* With no intent in @call it is onNavigateUp(), which gives 1 if there is a parent to go to. */
int up_navigate(struct ams *ams, struct activity *activity, struct up_call *call, struct error *err)
{
	const struct activity_info *parent = activity_parent(activity->info);
	int ret = 1;

	if (call->intent)
		return name_destination(ams, activity, call->intent) ?
			       up_to(ams, activity, call, err) :
			       0;
	if (!parent || !registry_is_enabled(ams->registry, parent))
		return 0;
	if (!activity->info->affinity) {
		finish_with_result(ams, activity, call);
	} else if (up_rebuilds_task(ams, activity, parent)) {
		ret = up_rebuild(ams, activity, parent, call, err);
	} else {
		call->intent = up_parent_intent(parent);
		ret = up_to(ams, activity, call, err);
	}
	return ret < 0 ? ret : 1;
}
