/* SPDX-License-Identifier: MIT */
/*
 * A pending intent is a start that one app prepares and another makes later, in
 * the name of the first.  It is an object of the manager's in the driver, so it
 * cannot be forged: an app has it only if it made it or was given it.
 *
 * These functions are part of libbaton-app, and keep the rules of <baton/app.h>.
 * A pending intent that was cancelled gives -EIDRM.  A flag or a way of lending
 * that the manager's release of Android lacks gives -EOPNOTSUPP.
 */
#ifndef BATON_PENDING_H
#define BATON_PENDING_H

#include <baton/intent.h>

#ifdef __cplusplus
extern "C" {
#endif

struct baton_activity;
struct baton_app;
struct baton_pending_intent;

/* Android's PendingIntent.FLAG_* values.  An app that targets 31 needs one of the mutabilities. */
#define BATON_PENDING_ALLOW_UNSAFE_IMPLICIT_INTENT 0x01000000U
#define BATON_PENDING_MUTABLE 0x02000000U
#define BATON_PENDING_IMMUTABLE 0x04000000U
#define BATON_PENDING_UPDATE_CURRENT 0x08000000U
#define BATON_PENDING_CANCEL_CURRENT 0x10000000U
#define BATON_PENDING_NO_CREATE 0x20000000U
#define BATON_PENDING_ONE_SHOT 0x40000000U

/* These two take one intent.  Its parents go below it, as by baton_app_start_stack(). */
#define BATON_PENDING_PARENT_STACK 0x00010000U
/* Nothing is started: the intent goes to the creator's on_receive. */
#define BATON_PENDING_BROADCAST 0x00020000U

/* Whether an app lends the pending intent its own right to start from the background. */
enum baton_lending {
	BATON_LEND_DEFAULT, /* as the release and the target SDK say */
	BATON_LEND_ALLOWED,
	BATON_LEND_DENIED,
	BATON_LEND_IF_VISIBLE, /* these two from Android 16 */
	BATON_LEND_ALWAYS,
};

/**
 * baton_pending_intent_get() - make a pending intent, or find the equal one
 * @app: the creator
 * @request_code: tells apart those whose last intents differ only in extras
 * @intents: what to start, in order; they stay the caller's
 * @count: from 1 to 64
 * @flags: BATON_PENDING_*
 * @lending: the creator's; anything but the default needs Android 14
 * @pending: gets it, for the caller to free; NULL if NO_CREATE found none
 *
 * Return: 0, -EINVAL for flags that conflict or an intent that carries a
 * pending intent, or -ENOSPC if the app has used up its budget.
 */
int baton_pending_intent_get(struct baton_app *app, int request_code,
			     const struct baton_intent *const *intents, size_t count,
			     uint32_t flags, enum baton_lending lending,
			     struct baton_pending_intent **pending);
/* Takes NULL.  The pending intent itself ends when nobody has it any more. */
void baton_pending_intent_free(struct baton_pending_intent *pending);
bool baton_pending_intent_equal(const struct baton_pending_intent *a,
				const struct baton_pending_intent *b);

/* @fill_in, or NULL, gives a mutable one what its last intent lacks.  A blocked start gives 0. */
int baton_pending_intent_send(struct baton_pending_intent *pending,
			      const struct baton_intent *fill_in, enum baton_lending lending);
/* The same with @activity as the source, and for a result unless @request_code is negative. */
int baton_activity_start_sender(struct baton_activity *activity,
				struct baton_pending_intent *pending,
				const struct baton_intent *fill_in, int request_code,
				enum baton_lending lending);
/* -EACCES unless this app made it. */
int baton_pending_intent_cancel(struct baton_pending_intent *pending);

/*
 * Hands @pending to whoever gets @intent, as a start or as a result; keep it
 * until that is started or set.  An intent carries at most 8.
 */
void baton_intent_put_pending(struct baton_intent *intent, const char *key,
			      const struct baton_pending_intent *pending);
/* From an intent that @activity got.  For the caller to free; NULL if there is none. */
struct baton_pending_intent *baton_activity_get_pending(struct baton_activity *activity,
							const struct baton_intent *intent,
							const char *key);

/*
 * Posts or replaces the notification @name, a tap on which sends @pending; with
 * NULL it takes it away.  An app may have 50, after which this gives -ENOSPC.
 */
int baton_app_notify(struct baton_app *app, const char *name, const char *title,
		     const struct baton_pending_intent *pending);

#ifdef __cplusplus
}
#endif

#endif
