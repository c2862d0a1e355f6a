// SPDX-License-Identifier: MIT
#include "ams/step/sending.h"

#include "ams/policy/background.h"
#include "ams/record/budget.h"
#include "ams/record/log.h"
#include "ams/record/pending.h"
#include "ams/record/process.h"
#include "ams/step/client.h"
#include "ams/step/request.h"

#define FIRST_SDK_WITH_MUTABILITY 31
#define MUTABILITY (BATON_PENDING_MUTABLE | BATON_PENDING_IMMUTABLE)
#define ONE_INTENT_FLAGS (BATON_PENDING_PARENT_STACK | BATON_PENDING_BROADCAST)
#define LASTING_FLAGS                                                                       \
	(MUTABILITY | BATON_PENDING_ONE_SHOT | BATON_PENDING_ALLOW_UNSAFE_IMPLICIT_INTENT | \
	 BATON_PENDING_BROADCAST)
#define KNOWN_FLAGS                                                             \
	(LASTING_FLAGS | BATON_PENDING_PARENT_STACK | BATON_PENDING_NO_CREATE | \
	 BATON_PENDING_CANCEL_CURRENT | BATON_PENDING_UPDATE_CURRENT)
/* That wait for one process to attach. */
#define MAX_BROADCASTS 16

/* Gives 0 if the release has @trait, and otherwise -EOPNOTSUPP for @what. */
int require_trait(const struct ams *ams, enum trait trait, const char *what, struct error *err)
{
	if (ams->release >= traits[trait].release)
		return 0;
	return error_set(err, -EOPNOTSUPP, "%s needs Android %u, and this is Android %u", what,
			 traits[trait].release, ams->release);
}

static int check_lending(const struct ams *ams, u32 lending, struct error *err)
{
	if (lending > BATON_LEND_ALWAYS)
		return error_set(err, -EINVAL, "%u is not a way to lend a right", lending);
	if (lending < BATON_LEND_IF_VISIBLE)
		return 0;
	return require_trait(ams, TRAIT_SENDER_MODES, "lending a right only if visible, or always,",
			     err);
}

static int check_flags(const struct ams *ams, const struct package *creator,
		       const struct pending_call *call, struct error *err)
{
	u32 flags = call->flags;

	if (flags & ~KNOWN_FLAGS)
		return error_set(err, -EINVAL, "0x%x is no flag of a pending intent",
				 flags & ~KNOWN_FLAGS);
	if ((flags & MUTABILITY) == MUTABILITY)
		return error_set(err, -EINVAL,
				 "a pending intent cannot be both IMMUTABLE and MUTABLE");
	if (!(flags & MUTABILITY) && creator->target_sdk >= FIRST_SDK_WITH_MUTABILITY)
		return error_set(
			err, -EINVAL,
			"%s targets 31 or more, so a pending intent must be IMMUTABLE or MUTABLE",
			creator->name);
	if ((flags & ONE_INTENT_FLAGS) &&
	    (call->intents.count > 1 || (flags & ONE_INTENT_FLAGS) == ONE_INTENT_FLAGS))
		return error_set(err, -EINVAL,
				 "a parent stack, or else a broadcast, takes one intent");
	if ((flags & BATON_PENDING_ALLOW_UNSAFE_IMPLICIT_INTENT) &&
	    require_trait(ams, TRAIT_MUTABLE_NEEDS_TARGET, "ALLOW_UNSAFE_IMPLICIT_INTENT", err))
		return -EOPNOTSUPP;
	if (call->lending &&
	    require_trait(ams, TRAIT_CREATOR_MAY_REFUSE, "the creator's say in lending", err))
		return -EOPNOTSUPP;
	return check_lending(ams, call->lending, err);
}

static int check_intent(const struct ams *ams, const struct package *creator, u32 flags,
			const struct baton_intent *intent, struct error *err)
{
	const u32 excuses = BATON_PENDING_NO_CREATE | BATON_PENDING_ALLOW_UNSAFE_IMPLICIT_INTENT |
			    BATON_PENDING_BROADCAST;
	struct strbuf trait = {};

	if (intent->nr_pending)
		return error_set(err, -EINVAL, "a pending intent cannot carry another");
	if (intent_size(intent) > AMS_INTENT_LIMIT)
		return error_set(err, -EMSGSIZE, "the intent has %zu bytes; the limit is %u",
				 intent_size(intent), AMS_INTENT_LIMIT);
	if (!(flags & BATON_PENDING_MUTABLE) || (flags & excuses) || intent->component.package ||
	    intent->package || !app_has(ams, creator, TRAIT_MUTABLE_NEEDS_TARGET))
		return 0;
	trait_print(&trait, TRAIT_MUTABLE_NEEDS_TARGET);
	error_set(err, 0, "the intent is implicit. %s", trait.data);
	strbuf_release(&trait);
	return -EINVAL;
}

static void explain_reuse(struct ams *ams, const struct package *creator,
			  const struct pending *pending, const struct pending_call *call)
{
	const struct baton_intent *old = intents_last(&pending->intents);
	const struct baton_intent *new = intents_last(&call->intents);
	bool updates = call->flags & BATON_PENDING_UPDATE_CURRENT;

	if (old->flags != new->flags || !bundle_equal(old->extras, new->extras))
		log_why(ams, &(struct why){ WHY_PENDING_REUSED,
					    updates ? CAUSE_PENDING_UPDATED : CAUSE_SAME_PENDING,
					    .app = creator });
}

/* PendingIntent.getActivities().  May take the intents.  @found gets an id, if there is one. */
int sending_get(struct ams *ams, const struct package *creator, struct pending_call *call,
		u64 *found, struct error *err)
{
	u32 flags = call->flags, lasting = flags & LASTING_FLAGS;
	int ret = check_flags(ams, creator, call, err);
	struct pending *pending;

	for (u32 i = 0; !ret && i < call->intents.count; i++)
		ret = check_intent(ams, creator, flags, call->intents.items[i], err);
	if (!ret && (flags & BATON_PENDING_PARENT_STACK))
		ret = request_add_parents(ams, creator, &call->intents, err);
	ret = ret ?: budget_check(ams, creator, RECORD_COST + intents_size(&call->intents), err);
	if (ret)
		return ret;

	pending = pending_find_equal(ams, creator, call->request_code, lasting, &call->intents);
	if (pending && (flags & BATON_PENDING_CANCEL_CURRENT)) {
		/* With NO_CREATE, Android hands out the one that it has just cancelled. */
		*found = flags & BATON_PENDING_NO_CREATE ? pending->id : 0;
		pending_cancel(ams, pending);
		pending = NULL;
	}
	if (pending && !(flags & BATON_PENDING_NO_CREATE))
		explain_reuse(ams, creator, pending, call);
	if (pending && (flags & BATON_PENDING_UPDATE_CURRENT))
		pending_update(ams, pending, creator, &call->intents);
	if (!pending && !(flags & BATON_PENDING_NO_CREATE)) {
		pending = pending_new(ams, creator, call->request_code, lasting, &call->intents);
		pending->lending = call->lending;
	}
	if (pending)
		*found = pending->id;
	return 0;
}

static int send_broadcast(struct ams *ams, const struct package *creator,
			  const struct sending *sending, struct baton_intent *intent,
			  struct error *err)
{
	struct process *process = process_ensure_main(ams, creator);

	if (intent_size(intent) > AMS_INTENT_LIMIT || process->broadcasts.count == MAX_BROADCASTS ||
	    (ams->host->congested && ams->host->congested(ams->ctx, process)))
		return error_set(err, -ECANCELED, "%s has no room for the broadcast",
				 process->name);
	if (background_lends_to_receiver(ams, creator, sending)) {
		process->lent_end = ams->now + GRACE_PERIOD;
		process->lent_by_notification = !sending->sender;
	}
	ams->dirty = true;
	intent_drop_pending(intent);
	if (process->peer)
		client_send(ams, process, CALL_RECEIVE, &(struct receive_call){ intent });
	else
		*array_push(process->broadcasts.items,
			    process->broadcasts.count) = baton_intent_copy(intent);
	return 0;
}

static int send_starts(struct ams *ams, const struct start_request *request,
		       const struct intent_list *intents, struct error *err)
{
	struct ams_start_outcome outcome;

	if (!request_start_all(ams, request, intents, &outcome, err))
		return 0;
	if (outcome.result == START_PERMISSION_DENIED) {
		log_why(ams, &(struct why){ WHY_REFUSED, CAUSE_NOT_PERMITTED, outcome.info,
					    .app = request->package });
		return 0;
	}
	if (outcome.result == START_CLASS_NOT_FOUND || outcome.result == START_INTENT_NOT_RESOLVED)
		return -ENOENT;
	return -ECANCELED;
}

/* The start is the creator's.  @sender is NULL for System UI, and @source may be NULL. */
int sending_send(struct ams *ams, const struct package *sender, struct activity *source,
		 const struct send_call *call, struct error *err)
{
	struct pending *pending = ams_find_pending(ams, call->pending.id);
	struct start_request request = { .source = source, .request_code = -1 };
	struct intent_list intents = {};
	struct sending sending;
	struct verdict verdict;
	u32 flags;
	int ret = check_lending(ams, call->lending, err);

	if (ret)
		return ret;
	if (!pending)
		return error_set(err, -EIDRM, "the pending intent has been cancelled");
	flags = pending->flags;
	intents.count = pending->intents.count;
	intents.items = xreallocarray(NULL, intents.count, sizeof(*intents.items));
	for (u32 i = 0; i < intents.count; i++)
		intents.items[i] = baton_intent_copy(pending->intents.items[i]);
	if (call->fill_in && !(flags & BATON_PENDING_IMMUTABLE))
		intent_fill_in(intents_last(&intents), call->fill_in);
	if (source && intents.count == 1)
		request.request_code = call->request_code;
	request.package = registry_find(ams->registry, pending->creator);
	sending = (struct sending){ sender, call->lending, pending->lending,
				    request.request_code >= 0 };
	if (flags & BATON_PENDING_ONE_SHOT)
		pending_cancel(ams, pending);

	verdict = background_judge_sending(ams, request.package, &sending);
	request.verdict = &verdict;
	if (flags & BATON_PENDING_BROADCAST)
		ret = send_broadcast(ams, request.package, &sending, intents.items[0], err);
	else
		ret = send_starts(ams, &request, &intents, err);
	schema_clear(&intent_list_schema, &intents);
	return ret;
}
