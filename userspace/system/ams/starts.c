// SPDX-License-Identifier: MIT
/* Starts that no app asks for. */
#include "ams/ams.h"

#include "ams/policy/access.h"
#include "ams/policy/background.h"
#include "ams/record/process.h"
#include "ams/record/stack.h"
#include "ams/record/task.h"
#include "ams/step/entry.h"
#include "ams/step/finish.h"
#include "ams/step/request.h"
#include "ams/step/sending.h"
#include "package/resolve.h"

static int request_from_outside(struct ams *ams, const struct start_request *request,
				struct ams_start_outcome *outcome, struct error *err)
{
	int ret;

	ams_enter(ams);
	ret = request_start(ams, request, outcome, err);
	ams_leave(ams);
	outcome->pending = outcome->pending && ams->launching;
	return ret;
}

int ams_start(struct ams *ams, const struct baton_intent *intent,
	      const struct start_options *options, struct ams_start_outcome *outcome,
	      struct error *err)
{
	struct start_request request = { .intent = intent, .request_code = -1 };

	if (options)
		request.options = *options;
	return request_from_outside(ams, &request, outcome, err);
}

int ams_start_from(struct ams *ams, struct activity *source, const struct baton_intent *intent,
		   struct ams_start_outcome *outcome, struct error *err)
{
	const struct start_request request = {
		.intent = intent,
		.caller = source->process,
		.package = source->info->package,
		.source = source,
		.request_code = -1,
	};

	return request_from_outside(ams, &request, outcome, err);
}

u64 ams_start_process(struct ams *ams, const struct package *package)
{
	u64 id;

	ams_enter(ams);
	id = process_ensure_main(ams, package)->id;
	ams->dirty = true;
	ams_leave(ams);
	return id;
}

int ams_tap(struct ams *ams, u64 pending, struct error *err)
{
	const struct send_call call = { .pending = { pending, BATON_REF_OBJECT } };
	int ret;

	if (ams->locked_task)
		return error_set(err, -EPERM,
				 "notifications are out of reach while task %u is locked",
				 ams->locked_task->id);
	ams_enter(ams);
	ams->switches = SWITCHES_ALLOWED;
	ret = sending_send(ams, NULL, NULL, &call, err);
	ams_leave(ams);
	return ret;
}

struct activity *ams_find_resolver(const struct ams *ams)
{
	struct activity *resolver = NULL;
	const struct task *task = NULL;

	while (!resolver && ams->resolver && (task = task_next(ams, task)))
		resolver = task_find(ams, task, ams->resolver);
	return resolver && resolver->offer ? resolver : NULL;
}

static struct resolution resolution_of(const struct ams *ams, const struct activity *resolver)
{
	return (struct resolution){ resolver->offer->intent, resolver->launched_from,
				    ams->release };
}

u32 ams_list_offers(const struct ams *ams, const struct activity *resolver,
		    struct resolve_info **offers)
{
	struct resolution resolution = resolution_of(ams, resolver);
	u32 count, kept = 0;
	struct error err;

	if (resolution.intent->component.package) {
		count = !registry_resolve(ams->registry, &resolution, &err);
		*offers = xmemdup(&(struct resolve_info){ resolution.info }, sizeof(**offers));
	} else {
		count = registry_offers(ams->registry, &resolution, offers);
	}
	for (u32 i = 0; i < count; i++) {
		if (access_may_start(ams, resolution.caller, (*offers)[i].info))
			(*offers)[kept++] = (*offers)[i];
	}
	return kept;
}

static int check_on_offer(const struct ams *ams, const struct activity *resolver,
			  const struct activity_info *info, struct error *err)
{
	struct resolve_info *offers;
	u32 count = ams_list_offers(ams, resolver, &offers);
	struct strbuf names = {};
	bool found = false;

	for (u32 i = 0; i < count; i++) {
		found |= offers[i].info == info;
		strbuf_printf(&names, " %s", offers[i].info->short_component);
	}
	if (!found)
		error_set(err, 0, "%s is not on offer; there is:%s", info->short_component,
			  count ? names.data : " nothing");
	strbuf_release(&names);
	free(offers);
	return found ? 0 : -ENOENT;
}

/* The resolver starts it in the name of whoever started the resolver, and passes the result on. */
int ams_pick(struct ams *ams, const struct activity_info *info, bool always, struct error *err)
{
	struct activity *resolver = ams_find_resolver(ams);
	struct start_request request = { .source = resolver,
					 .request_code = -1,
					 .verdict = &(struct verdict){ .allowed = true } };
	struct ams_start_outcome outcome;
	struct resolution resolution;
	struct baton_intent *intent;
	int ret;

	if (!resolver)
		return error_set(err, -ENOENT, "no resolver or chooser is open");
	if (always && resolver->offer->chooser)
		return error_set(err, -EINVAL, "a chooser has no \"always\"");
	if (check_on_offer(ams, resolver, info, err))
		return -ENOENT;
	resolution = resolution_of(ams, resolver);
	if (always)
		registry_prefer(ams->registry, &resolution, info);

	intent = baton_intent_copy(resolution.intent);
	baton_intent_set_component(intent, info->package->name, info->name);
	intent->flags |= BATON_FLAG_FORWARD_RESULT | BATON_FLAG_PREVIOUS_IS_TOP;
	if (resolver->offer->chooser && (str_eq(intent->action, BATON_ACTION_SEND) ||
					 str_eq(intent->action, BATON_ACTION_SEND_MULTIPLE)))
		intent->flags |= BATON_FLAG_NEW_DOCUMENT | BATON_FLAG_MULTIPLE_TASK;
	request.intent = intent;
	request.package = resolution.caller;
	ams_enter(ams);
	ret = request_start(ams, &request, &outcome, err);
	finish_activity(ams, resolver, "app-request");
	ams_leave(ams);
	baton_intent_free(intent);
	return ret;
}
