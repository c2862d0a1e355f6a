/* SPDX-License-Identifier: MIT */
/*
 * All that an app says to the manager.  One-way reports and the trace gather in
 * an outbox and leave together, in one system call, at the last moment at which
 * that delays nobody: before a call, before the thread waits, and before code
 * runs that might hang or crash.  The stand-in says when it is about to do
 * either, so its callbacks need no flush.
 */
#ifndef APP_REPORT_H
#define APP_REPORT_H

#include "base/list.h"
#include "protocol/observe.h"

#define OUTBOX_MAX_REPORTS 16

struct app_thread;
struct baton_activity;

struct outbox {
	struct list reports;
	u32 nr_reports;
	struct list spare; /* sent reports, kept for their memory */
	struct baton_parcel trace;
	struct baton_parcel request; /* a call, or the progress that follows the reports */
	u64 handled;
	struct trace_progress told;
};

void outbox_init(struct outbox *outbox);
void outbox_release(struct outbox *outbox);

void report_flush(struct app_thread *thread, enum thread_state state);
/* The app's own code is about to run. */
void report_before_app_code(struct app_thread *thread);

void report_trace(struct app_thread *thread, const struct trace_entry *entry);
/* A one-way token_call. */
void report_token(struct baton_activity *activity, u32 code);
/* The same, after the messages that are queued. */
void report_post_token(struct baton_activity *activity, u32 code);
/* With the states as they are now, but only after the messages that are queued. */
void report_stopped(struct baton_activity *activity);
/* Drops the handle after all the reports that may name it. */
void report_drop_token(struct app_thread *thread, struct baton_ref token);

/* Gives 0 and @value, or an error with its text in thread->app.error. */
int report_call(struct app_thread *thread, u32 code, const void *payload, s32 *value);
/* The same for a payload of any @schema, and with the object of the reply. */
int report_ask(struct app_thread *thread, u32 code, const struct schema *schema,
	       const void *payload, s32 *value, struct baton_ref *object);
/* For a token_call or a value_call.  Gives the manager's value, or an error. */
int report_call_about(struct baton_activity *activity, u32 code, s32 value);

/* Both tell the manager of thread->app.error. */
void report_error(struct app_thread *thread);
__noreturn void report_fatal_error(struct app_thread *thread);
/* A crash that was asked for, and so is no error. */
__noreturn void report_crash(struct app_thread *thread, const char *reason);

#endif
