// SPDX-License-Identifier: MIT
/* What an app hands to others: pending intents, notifications, and access to URIs. */
#include "app/thread.h"

/* For all its activities together.  Past that, the oldest can no longer be had from its intent. */
#define MAX_HELD 1024

static void handle_keep(struct app_thread *thread, u64 handle)
{
	if (thread->host->keep)
		thread->host->keep(thread->ctx, handle);
}

static void handle_drop(struct app_thread *thread, u64 handle)
{
	if (thread->host->drop)
		thread->host->drop(thread->ctx, handle);
}

static void held_remove(struct app_thread *thread, u32 index)
{
	struct held_handle *held = &thread->held[index];

	handle_drop(thread, held->handle);
	memmove(held, held + 1, (--thread->nr_held - index) * sizeof(*held));
}

static bool is_held(const struct app_thread *thread, u64 token, u64 handle)
{
	for (u32 i = 0; i < thread->nr_held; i++) {
		if (thread->held[i].token == token && thread->held[i].handle == handle)
			return true;
	}
	return false;
}

void pending_hold(struct app_thread *thread, struct baton_ref token, u64 handle)
{
	if (is_held(thread, token.id, handle))
		return;
	handle_keep(thread, handle);
	if (thread->nr_held == MAX_HELD)
		held_remove(thread, 0);
	*array_push(thread->held, thread->nr_held) = (struct held_handle){ token.id, handle };
}

void pending_hold_all(struct app_thread *thread, struct baton_ref token,
		      const struct baton_parcel *parcel)
{
	for (u32 i = 0; i < parcel->nr_refs; i++) {
		if (parcel->refs[i].id != token.id)
			pending_hold(thread, token, parcel->refs[i].id);
	}
}

void pending_drop_all(struct app_thread *thread, struct baton_ref token)
{
	for (u32 i = thread->nr_held; i--;) {
		if (thread->held[i].token == token.id)
			held_remove(thread, i);
	}
}

struct baton_pending_intent *pending_adopt(struct app_thread *thread, struct baton_ref ref)
{
	struct baton_pending_intent *pending;

	if (ref.kind != BATON_REF_HANDLE)
		return NULL;
	pending = xmalloc(sizeof(*pending));
	pending->thread = thread;
	pending->ref = ref;
	list_add(&pending->node, &thread->pending_intents);
	handle_keep(thread, ref.id);
	return pending;
}

int baton_pending_intent_get(struct baton_app *app, int request_code,
			     const struct baton_intent *const *intents, size_t count,
			     uint32_t flags, enum baton_lending lending,
			     struct baton_pending_intent **pending)
{
	struct app_thread *thread = thread_of(app);
	int ret = intents_prepare(thread, intents, count);
	const struct pending_call call = { {}, thread->leaving, request_code, flags, lending };
	struct baton_ref object = {};
	s32 value = 0;

	ret = ret   ?:
		      report_ask(thread, CALL_GET_PENDING, call_lookup(CALL_GET_PENDING)->schema,
				 &call, &value, &object);
	schema_clear(&intent_list_schema, &thread->leaving);
	*pending = pending_adopt(thread, object);
	return ret ?: value;
}

void baton_pending_intent_free(struct baton_pending_intent *pending)
{
	if (!pending)
		return;
	handle_drop(pending->thread, pending->ref.id);
	list_del(&pending->node);
	free(pending);
}

/* A process has one handle for an object, however often it gets it. */
bool baton_pending_intent_equal(const struct baton_pending_intent *a,
				const struct baton_pending_intent *b)
{
	return a == b || (a && b && a->ref.id == b->ref.id);
}

static int call_for_value(struct app_thread *thread, u32 code, const void *call)
{
	s32 value = 0;

	return report_call(thread, code, call, &value) ?: value;
}

int baton_pending_intent_send(struct baton_pending_intent *pending,
			      const struct baton_intent *fill_in, enum baton_lending lending)
{
	const struct send_call call = {
		{}, pending->ref, (struct baton_intent *)fill_in, -1, lending
	};

	return call_for_value(pending->thread, CALL_SEND_PENDING, &call);
}

int baton_activity_start_sender(struct baton_activity *activity,
				struct baton_pending_intent *pending,
				const struct baton_intent *fill_in, int request_code,
				enum baton_lending lending)
{
	struct send_call call = { activity->token, pending->ref, NULL, request_code, lending };
	struct app_thread *thread = pending->thread;

	if (fill_in && !intents_prepare(thread, &fill_in, 1))
		call.fill_in = thread->leaving.items[0];
	return call_for_value(thread, CALL_SEND_PENDING, &call);
}

int baton_pending_intent_cancel(struct baton_pending_intent *pending)
{
	return call_for_value(pending->thread, CALL_CANCEL_PENDING,
			      &(struct send_call){ .pending = pending->ref });
}

void baton_intent_put_pending(struct baton_intent *intent, const char *key,
			      const struct baton_pending_intent *pending)
{
	intent_put_pending(intent, key, pending->ref);
}

struct baton_pending_intent *baton_activity_get_pending(struct baton_activity *activity,
							const struct baton_intent *intent,
							const char *key)
{
	const struct pending_extra *extra = intent ? intent_find_pending(intent, key) : NULL;

	if (!extra || !is_held(activity->thread, activity->token.id, extra->ref.id))
		return NULL;
	return pending_adopt(activity->thread, extra->ref);
}

int baton_app_notify(struct baton_app *app, const char *name, const char *title,
		     const struct baton_pending_intent *pending)
{
	struct notify_call call = { .name = (char *)name, .title = (char *)title };

	if (pending)
		call.pending = pending->ref;
	return call_for_value(thread_of(app), CALL_NOTIFY, &call);
}

static int call_uri(struct baton_app *app, enum uri_operation operation, const char *package,
		    const char *uri, u32 flags)
{
	const struct uri_call call = { {}, operation, (char *)uri, flags, (char *)package };

	return call_for_value(thread_of(app), CALL_URI, &call);
}

int baton_app_grant_uri(struct baton_app *app, const char *package, const char *uri, uint32_t flags)
{
	return call_uri(app, URI_GRANT, package, uri, flags);
}

int baton_app_revoke_uri(struct baton_app *app, const char *uri, uint32_t flags)
{
	return call_uri(app, URI_REVOKE, NULL, uri, flags);
}

int baton_app_take_uri(struct baton_app *app, const char *uri, uint32_t flags)
{
	return call_uri(app, URI_TAKE, NULL, uri, flags);
}

int baton_app_release_uri(struct baton_app *app, const char *uri, uint32_t flags)
{
	return call_uri(app, URI_RELEASE, NULL, uri, flags);
}

int baton_app_uri_access(struct baton_app *app, const char *package, const char *uri)
{
	return call_uri(app, URI_CHECK, package, uri, 0);
}
