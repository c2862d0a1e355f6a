// SPDX-License-Identifier: MIT
#include "ams/step/request.h"

#include "ams/policy/plan.h"
#include "ams/record/activity.h"
#include "ams/record/budget.h"
#include "ams/record/identity.h"
#include "ams/record/log.h"
#include "ams/record/process.h"
#include "ams/step/start.h"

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

static enum start_result request_resolve(const struct ams *ams, const struct start_request *request,
					 struct start_plan *plan, struct error *err)
{
	const struct baton_intent *intent = request->intent;
	bool home = intent_is_main(intent, BATON_CATEGORY_HOME);
	int ret;

	plan->home = home && !intent->component.class_name;
	if (plan->home && !intent->package && ams->home) {
		plan->info = ams->home;
		return START_SUCCESS;
	}
	ret = registry_resolve(ams->registry, intent, request->package, &plan->info, err);
	if (ret) {
		plan->info = NULL;
		return ret == -ENOENT ? START_CLASS_NOT_FOUND : START_INTENT_NOT_RESOLVED;
	}
	plan->home = home && plan->info == ams->home;
	return START_SUCCESS;
}

static bool request_holds(const struct ams *ams, const struct start_request *request,
			  const char *permission)
{
	/* The shell has the platform's permissions, and none that an app defines. */
	if (!request->package)
		return str_has_prefix(permission, "android.permission.");
	return registry_holds_permission(ams->registry, request->package, permission);
}

static enum start_result request_check_access(const struct ams *ams,
					      const struct start_request *request,
					      const struct activity_info *info, struct error *err)
{
	const struct package *package = request->package;
	struct strbuf text = {};

	if (request->system || package == info->package)
		return START_SUCCESS;
	if (info->exported && (!info->permission || request_holds(ams, request, info->permission)))
		return START_SUCCESS;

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

static enum start_result request_admit(struct ams *ams, const struct start_request *request,
				       struct start *start, struct error *err)
{
	const struct ams_host *host = ams->host;
	size_t size = intent_size(request->intent);
	enum start_result result;

	result = request_resolve(ams, request, &start->plan, err);
	if (result)
		return result;
	result = request_check_access(ams, request, start->plan.info, err);
	if (result)
		return result;
	if (size > AMS_INTENT_LIMIT)
		return error_set(err, START_CANCELED, "the intent has %zu bytes; the limit is %u",
				 size, AMS_INTENT_LIMIT);
	if (ams->activities_by_id.count >= AMS_ACTIVITY_LIMIT && !request->system)
		return error_set(err, START_CANCELED, "the limit of %u activities is reached",
				 AMS_ACTIVITY_LIMIT);
	if (request->package && !budget_allows_start(ams, request->package, size))
		return error_set(err, START_CANCELED,
				 "the activities that %s has started hold the limit of %u MiB",
				 request->package->name, AMS_APP_BUDGET >> 20);
	if (request_floods(ams, request, start->plan.info))
		return error_set(err, START_CANCELED,
				 "%s is too far behind with its messages to take more",
				 start->plan.info->process);
	if (!request->system && host->allow_start &&
	    !host->allow_start(ams->ctx, request->intent, start->plan.info)) {
		log_why(ams, &(struct why){ .effect = WHY_REFUSED,
					    .cause = CAUSE_CONTROLLER,
					    .subject = start->plan.info });
		return START_ABORTED;
	}
	return START_SUCCESS;
}

int request_start(struct ams *ams, const struct start_request *request,
		  struct ams_start_outcome *outcome, struct error *err)
{
	struct start start = {
		.plan.source = request->source,
		.package = request->package,
		.uid = request->package ? request->package->uid :
		       request->system	? 0 :
					  AMS_SHELL_UID,
		.component_specified = request->intent->component.class_name,
		.request_code = -1,
		.outcome = outcome,
	};

	*outcome = (struct ams_start_outcome){};
	if (request->source && request->request_code >= 0 &&
	    (request->intent->flags & BATON_FLAG_FORWARD_RESULT)) {
		outcome->result = START_FORWARD_AND_REQUEST_CONFLICT;
		return error_set(err, -EINVAL,
				 "FORWARD_RESULT_FLAG used while also requesting a result");
	}
	request_find_receiver(ams, request, &start);
	outcome->result = request_admit(ams, request, &start, err);
	outcome->info = start.plan.info;
	if (outcome->result == START_SUCCESS)
		start_run(ams, &start, request->intent);
	else
		start_cancel_result(ams, &start, CAUSE_START_FAILED, 0);
	return outcome->result < 0 ? -EINVAL : 0;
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
