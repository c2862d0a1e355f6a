// SPDX-License-Identifier: MIT
#include "ams/step/request.h"

#include "ams/policy/access.h"
#include "ams/policy/back.h"
#include "ams/policy/background.h"
#include "ams/policy/plan.h"
#include "ams/record/activity.h"
#include "ams/record/budget.h"
#include "ams/record/grant.h"
#include "ams/record/identity.h"
#include "ams/record/log.h"
#include "ams/record/process.h"
#include "ams/record/stack.h"
#include "ams/step/start.h"
#include "package/resolve.h"

/* FORWARD_RESULT passes the source's duty to answer on to the new activity. */
static void request_find_receiver(struct ams *ams, const struct start_request *request,
				  struct start *start)
{
	struct activity *source = request->source;

	if (!source)
		return;
	if (request->intent->flags & BATON_FLAG_FORWARD_RESULT) {
		start->receiver = ams_find_activity(ams, source->result_to);
		start->request_code = source->request_code;
		source->result_to = 0;
	} else if (request->request_code >= 0 && !source->finishing) {
		start->receiver = source;
		start->request_code = request->request_code;
	} else if (request->request_code >= 0) {
		log_why(ams, &(struct why){ .effect = WHY_RESULT_DROPPED,
					    .cause = CAUSE_RECEIVER_GONE,
					    .subject = source->info,
					    .request_code = request->request_code });
	}
}

/* A process whose queue overflows is killed, so no other app may fill it. */
static bool request_floods(const struct ams *ams, const struct start_request *request,
			   const struct activity_info *info)
{
	const struct process *process;

	if (!request->package || request->package == info->package || !ams->host->congested)
		return false;
	process = process_find(ams, info);
	return process && ams->host->congested(ams->ctx, process);
}

static void explain_choice(struct ams *ams, const struct resolution *resolution)
{
	struct why why = { WHY_CHOSEN, CAUSE_PREFERRED, resolution->info, resolution->unapproved,
			   .trait = resolution->trait };

	if (resolution->unapproved)
		why.cause = resolution->unapproved->package == resolution->info->package ?
				    CAUSE_LINK_NO_BROWSER :
				    CAUSE_LINK_NOT_APPROVED;
	else if (resolution->trait)
		why.cause = resolution->intent->component.package ? CAUSE_NAMED :
								    CAUSE_ONLY_EXPORTED;
	else if (!resolution->preferred)
		return;
	log_why(ams, &why);
}

static void request_ask(struct ams *ams, const struct start_request *request, struct start *start)
{
	bool chooser = request->options.chooser;

	start->plan.info = ams->resolver;
	start->offer = (struct choice_offer){ (struct baton_intent *)request->intent, chooser };
	log_why(ams, &(struct why){ WHY_CHOSEN, chooser ? CAUSE_CHOOSER : CAUSE_SEVERAL_MATCH,
				    ams->resolver });
}

static enum start_result request_resolve(struct ams *ams, const struct start_request *request,
					 struct start *start, struct error *err)
{
	const struct baton_intent *intent = request->intent;
	struct resolution resolution = { intent, request->package, ams->release, request->system };
	bool home = intent_is_main(intent, BATON_CATEGORY_HOME) && !request->options.chooser;
	struct start_plan *plan = &start->plan;
	int ret = -ENOTUNIQ;

	if (home && !intent->component.class_name && !intent->package && ams->home)
		resolution.info = ams->home;
	else if (!request->options.chooser || !ams->resolver)
		ret = registry_resolve(ams->registry, &resolution, err);
	if (resolution.info) {
		plan->info = resolution.info;
		plan->home = home && plan->info == ams->home;
		explain_choice(ams, &resolution);
		return START_SUCCESS;
	}
	if (ret != -ENOTUNIQ || !ams->resolver || !(ams->asks_which || request->options.chooser))
		return ret == -ENOENT ? START_CLASS_NOT_FOUND : START_INTENT_NOT_RESOLVED;
	request_ask(ams, request, start);
	return START_SUCCESS;
}

static enum start_result request_deny(const struct start_request *request,
				      const struct activity_info *info, struct error *err)
{
	const struct package *package = request->package;
	struct strbuf text = {};

	strbuf_puts(&text, "Permission Denial: starting Intent { ");
	intent_print(&text, request->intent);
	strbuf_printf(&text, " } from %s (pid=%d, uid=%u) ", package ? package->name : "null",
		      request->caller ? request->caller->pid : 0,
		      package ? package->uid : AMS_SHELL_UID);
	if (info->exported)
		strbuf_printf(&text, "requires %s", info->permission);
	else
		strbuf_printf(&text, "not exported from uid %u", info->package->uid);
	error_set(err, 0, "%s", text.data);
	strbuf_release(&text);
	return START_PERMISSION_DENIED;
}

static enum start_result request_check_access(const struct ams *ams,
					      const struct start_request *request,
					      struct start *start, struct error *err)
{
	const struct activity_info *info = start->plan.info;
	const struct package *package = request->package;
	int ret;

	if (request->options.on_display) {
		start->plan.asked_display = ams_find_display(ams, request->options.display);
		if (!start->plan.asked_display)
			return error_set(err, START_PERMISSION_DENIED,
					 "Permission Denial: there is no display %u",
					 request->options.display);
	}
	if (request->system)
		return START_SUCCESS;
	if (!start->offer.intent && !access_may_start(ams, package, info))
		return request_deny(request, info, err);
	ret = access_check_grants(ams, package, info->package, request->intent, err) ?:
		      access_check_caller(ams, package, info, request->intent, err);
	if (ret == -EACCES)
		return error_prefix(err, START_PERMISSION_DENIED, "Permission Denial: ");
	return ret ? START_CANCELED : START_SUCCESS;
}

static enum start_result request_check_limits(const struct ams *ams,
					      const struct start_request *request,
					      const struct activity_info *info, struct error *err)
{
	size_t size = intent_size(request->intent);

	if (size > AMS_INTENT_LIMIT)
		return error_set(err, START_CANCELED, "the intent has %zu bytes; the limit is %u",
				 size, AMS_INTENT_LIMIT);
	if (request->intent->nr_pending > INTENT_MAX_PENDING)
		return error_set(err, START_CANCELED, "the intent carries over %u pending intents",
				 INTENT_MAX_PENDING);
	if (ams->activities_by_id.count >= AMS_ACTIVITY_LIMIT && !request->system)
		return error_set(err, START_CANCELED, "the limit of %u activities is reached",
				 AMS_ACTIVITY_LIMIT);
	if (budget_check(ams, request->package, ACTIVITY_COST + size * (info->resolver ? 2 : 1),
			 err))
		return START_CANCELED;
	if (request_floods(ams, request, info))
		return error_set(err, START_CANCELED,
				 "%s is too far behind with its messages to take more",
				 info->process);
	return START_SUCCESS;
}

static void log_start(struct ams *ams, const struct start *start, const struct baton_intent *intent)
{
	const struct activity_info *info = start->plan.info;
	const char *categories = intent->nr_categories ? intent->categories[0] : NULL;
	struct strbuf joined = {};

	for (u32 i = 0; intent->nr_categories > 1 && i < intent->nr_categories; i++) {
		strbuf_printf(&joined, "%s%s", i ? "," : "", intent->categories[i]);
		categories = joined.data;
	}
	log_event(ams, BATON_START, event_text(intent->action), event_text(categories),
		  event_text(intent->data), event_text(intent->type), event_number(intent->flags),
		  event_text(info->short_component), event_number(start->uid),
		  event_number(ams_has(ams, TRAIT_LONGER_EVENTS) ? (s64)info->launch_mode : -1));
	strbuf_release(&joined);
}

/* Any start that has the right lets apps switch again, unless it is of home. */
static void request_judge(struct ams *ams, const struct start_request *request,
			  struct start_plan *plan)
{
	plan->verdict = request->verdict ? *request->verdict :
					   background_judge(ams, request->package);
	if (plan->verdict.allowed || !request->package) {
		if (!ams->home || plan->info->package != ams->home->package || plan->info->resolver)
			ams->switches = SWITCHES_ALLOWED;
		return;
	}
	if (plan->verdict.cause == CAUSE_TRAMPOLINE)
		log_event(ams, BATON_TRAMPOLINE_BLOCKED, event_text(request->package->name));
	log_event(ams, BATON_START_BLOCKED, event_text(request->package->name),
		  event_number(request->package->uid), event_text(plan->info->short_component));
}

static enum start_result request_admit(struct ams *ams, const struct start_request *request,
				       struct start *start, struct error *err)
{
	const struct ams_host *host = ams->host;
	enum start_result result = request_resolve(ams, request, start, err);

	if (result)
		return result;
	result = request_check_limits(ams, request, start->plan.info, err);
	if (result)
		return result;
	log_start(ams, start, request->intent);
	result = request_check_access(ams, request, start, err);
	if (result)
		return result;
	if (!request->system && host->allow_start &&
	    !host->allow_start(ams->ctx, request->intent, start->plan.info)) {
		log_why(ams, &(struct why){ WHY_REFUSED, CAUSE_CONTROLLER, start->plan.info });
		return START_ABORTED;
	}
	request_judge(ams, request, &start->plan);
	return START_SUCCESS;
}

int request_start(struct ams *ams, const struct start_request *request,
		  struct ams_start_outcome *outcome, struct error *err)
{
	const struct baton_intent *intent = request->intent;
	const struct baton_intent chooser = { .action = ACTION_CHOOSER,
					      .flags = request->source ? 0 : BATON_FLAG_NEW_TASK };
	struct start start = {
		.plan = { .source = request->source,
			  .caller = request->package,
			  .caller_process = request->caller },
		.uid = request->package ? request->package->uid :
		       request->system	? 0 :
					  AMS_SHELL_UID,
		.component_specified = intent->component.class_name,
		.shares_identity = request->options.share_identity,
		.result_is_unasked = request->going_up,
		.request_code = -1,
		.outcome = outcome,
	};

	*outcome = (struct ams_start_outcome){};
	if (request->source && request->request_code >= 0 &&
	    (intent->flags & BATON_FLAG_FORWARD_RESULT)) {
		outcome->result = START_FORWARD_AND_REQUEST_CONFLICT;
		return error_set(err, -EINVAL,
				 "FORWARD_RESULT_FLAG used while also requesting a result");
	}
	request_find_receiver(ams, request, &start);
	outcome->result = request_admit(ams, request, &start, err);
	outcome->info = start.plan.info;
	/* A denial is an exception on Android, which leaves before a result could be cancelled. */
	if (outcome->result == START_SUCCESS)
		start_run(ams, &start, start.offer.chooser ? &chooser : intent);
	else if (outcome->result != START_PERMISSION_DENIED)
		start_cancel_result(ams, &start, CAUSE_START_FAILED, 0);
	return outcome->result < 0 ? -EINVAL : 0;
}

/*
 * startActivities(): each is the source of the next, if it is the caller's own.
 * The first failure ends the run.  @first has the verdict for all, but no intent.
 */
int request_start_all(struct ams *ams, const struct start_request *first,
		      const struct intent_list *intents, struct ams_start_outcome *outcome,
		      struct error *err)
{
	struct start_request request = *first;
	u32 more_flags = 0;
	int ret = 0;

	for (u32 i = 0; i < intents->count && !ret; i++) {
		struct baton_intent intent = *intents->items[i];
		struct activity *started;

		intent.flags |= more_flags;
		request.intent = &intent;
		ret = request_start(ams, &request, outcome, err);
		started = ams_find_activity(ams, outcome->activity);
		if (started && started->info->package != request.package)
			started = NULL;
		request.source = started ?: first->source;
		more_flags = started ? 0 : BATON_FLAG_NEW_TASK;
	}
	return ret;
}

/* Before it starts any of a run, Android sees that all their grants can be made. */
int request_check_grants(struct ams *ams, const struct package *caller,
			 const struct intent_list *intents, struct error *err)
{
	for (u32 i = 0; i < intents->count; i++) {
		struct resolution resolution = { intents->items[i], caller, ams->release };

		if ((intents->items[i]->flags & GRANT_MODES) &&
		    !registry_resolve(ams->registry, &resolution, err) &&
		    access_check_grants(ams, caller, resolution.info->package, intents->items[i],
					err))
			return -EINVAL;
	}
	return 0;
}

/* Makes the one intent of @intents the last of a task of its parents. */
int request_add_parents(struct ams *ams, const struct package *caller, struct intent_list *intents,
			struct error *err)
{
	struct resolution resolution = { intents->items[0], caller, ams->release, .exempt = true };

	/* One that leads nowhere has no parents, and fails when it is started. */
	registry_resolve(ams->registry, &resolution, err);
	return up_add_parents(resolution.info, intents, err);
}

void request_start_home(struct ams *ams)
{
	char *category = BATON_CATEGORY_HOME;
	const struct baton_intent intent = {
		.action = BATON_ACTION_MAIN,
		.categories = &category,
		.nr_categories = 1,
		.flags = BATON_FLAG_NEW_TASK,
	};
	const struct start_request request = { .intent = &intent, .system = true };
	struct ams_start_outcome outcome;
	struct error err;

	request_start(ams, &request, &outcome, &err);
}
