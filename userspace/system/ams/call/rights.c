// SPDX-License-Identifier: MIT
#include "ams/call/rights.h"

#include "ams/call/call.h"
#include "ams/policy/access.h"
#include "ams/record/budget.h"
#include "ams/record/grant.h"
#include "ams/record/notification.h"
#include "ams/record/pending.h"
#include "ams/step/sending.h"

int call_get_pending(struct ams *ams, struct call *call)
{
	u64 id = 0;
	int ret = call_check_intents(call, &call->pending.intents);

	if (ret)
		return ret;
	ret = sending_get(ams, call->process->package, &call->pending, &id, call->err);
	if (id)
		call->object = (struct baton_ref){ id, BATON_REF_OBJECT };
	return call_answer(call, ret);
}

int call_send_pending(struct ams *ams, struct call *call)
{
	if (call_check_pending(call, call->send.pending) ||
	    call_check_intent(call, call->send.fill_in))
		return -EINVAL;
	return call_answer(call, sending_send(ams, call->process->package, call->activity,
					      &call->send, call->err));
}

int call_cancel_pending(struct ams *ams, struct call *call)
{
	struct pending *pending = ams_find_pending(ams, call->send.pending.id);

	if (call_check_pending(call, call->send.pending))
		return -EINVAL;
	if (pending && !str_eq(pending->creator, call->process->package->name))
		return call_answer(call, error_set(call->err, -EACCES,
						   "only %s, which made it, may cancel it",
						   pending->creator));
	if (pending)
		pending_cancel(ams, pending);
	return 0;
}

int call_notify(struct ams *ams, struct call *call)
{
	const struct package *app = call->process->package;
	const struct notify_call *notify = &call->notify;

	if (!notify->name)
		return error_set(call->err, -EINVAL, "the notification has no name");
	if (notify->pending.kind == BATON_REF_NONE) {
		ams_remove_notification(ams, ams_find_notification(ams, app, notify->name));
		return 0;
	}
	if (call_check_pending(call, notify->pending))
		return -EINVAL;
	return call_answer(call, notification_post(ams, app, notify->name, notify->title ?: "",
						   notify->pending.id, call->err));
}

/* As on Android, a package or a provider that does not exist is no error. */
static int uri_grant(struct ams *ams, const struct package *from, const struct uri_call *call,
		     struct error *err)
{
	const struct package *to = call->package ? registry_find(ams->registry, call->package) :
						   NULL;
	int cost = to ? access_check_grant(ams, from, to, call->uri, call->flags, err) : 0;

	if (cost <= 0)
		return cost;
	if (budget_check(ams, from, cost, err))
		return -ENOSPC;
	grant_add(ams, from, to, NULL, call->uri, call->flags);
	return 0;
}

/* An app that needs no grant for the URI revokes everybody's; any other, only its own. */
static int uri_revoke(struct ams *ams, const struct package *app, const char *uri, u32 modes)
{
	const struct package *owner;

	if (uri_provider(ams, uri, &owner))
		grant_revoke(ams, access_needs_grant(ams, app, uri, modes) ? app : NULL, uri,
			     modes);
	return 0;
}

static int uri_operate(struct ams *ams, const struct package *app, const struct uri_call *call,
		       struct error *err)
{
	u32 modes = call->flags & GRANT_MODES;

	if (strlen(call->uri) > AMS_URI_LIMIT)
		return error_set(err, -EMSGSIZE, "the URI is over the limit of %u bytes",
				 AMS_URI_LIMIT);
	switch (call->operation) {
	case URI_GRANT:
		return uri_grant(ams, app, call, err);
	case URI_REVOKE:
		return uri_revoke(ams, app, call->uri, modes);
	case URI_TAKE:
		if (modes && grant_take(ams, app, call->uri, modes))
			return 0;
		return error_set(err, -EACCES,
				 "%s was offered no persistable grant of just %s in those modes",
				 app->name, call->uri);
	case URI_RELEASE:
		if (grant_release(ams, app, call->uri, modes))
			return 0;
		return error_set(err, -EACCES, "%s has no grant of just %s", app->name, call->uri);
	default:
		app = call->package ? registry_find(ams->registry, call->package) : app;
		return app ? (int)access_modes(ams, app, call->uri, 0) : 0;
	}
}

int call_uri(struct ams *ams, struct call *call)
{
	if (!call->uri.uri || call->uri.operation > URI_CHECK)
		return error_set(call->err, -EINVAL, "it has no URI, or no known operation");
	return call_answer(call, uri_operate(ams, call->process->package, &call->uri, call->err));
}
