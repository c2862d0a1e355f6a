/* SPDX-License-Identifier: MIT */
/* What the model needs of the world, and the limits that it keeps. */
#ifndef AMS_RECORD_HOST_H
#define AMS_RECORD_HOST_H

#include "ams/why.h"
#include "protocol/calls.h"
#include "protocol/event.h"

struct activity;
struct process;
struct task;

enum launch_state {
	LAUNCH_STATE_UNKNOWN,
	LAUNCH_STATE_COLD,
	LAUNCH_STATE_WARM,
	LAUNCH_STATE_HOT,
	LAUNCH_STATE_RELAUNCH,
};

enum task_change {
	TASK_CREATED,
	TASK_MOVED_TO_FRONT,
	TASK_CONTENT_CHANGED,
	TASK_REMOVED, /* from the display and from recents: it is about to be freed */
};

/* The values are those of Android's ApplicationExitInfo, and are stored. */
enum exit_reason {
	EXIT_SELF = 1,
	EXIT_SIGNALED,
	EXIT_LOW_MEMORY,
	EXIT_CRASH_NATIVE = 5,
	EXIT_ANR,
	EXIT_INITIALIZATION_FAILURE,
	EXIT_PERMISSION_CHANGE,
	EXIT_USER_REQUESTED = 10,
	EXIT_OTHER = 13,
};

/* How a process ended. */
struct ending {
	enum exit_reason reason;
	s32 status; /* the exit status or the signal; 0 if the manager killed it */
	const char *text; /* may be NULL */
};

#define AMS_NEVER UINT64_MAX
#define AMS_SHELL_UID 2000
#define AMS_SHELL_PACKAGE "com.android.shell"

/* With SAVED_STATE_LIMIT these keep a launch within one driver message. */
#define AMS_INTENT_LIMIT (200U << 10)
#define AMS_QUEUE_LIMIT (256U << 10) /* intents and results that wait for one activity */
#define AMS_ACTIVITY_LIMIT 100000U
#define AMS_DISPLAY_LIMIT 8
#define DEFAULT_MAX_CACHED 32
#define AMS_URI_LIMIT (8U << 10) /* of one that is granted */

/* Bytes that the manager keeps for one app: for what it has started, made, posted and granted. */
#define AMS_APP_BUDGET (64U << 20)

struct ams_host {
	/* A monotonic clock, in nanoseconds. */
	u64 (*now)(void *ctx);
	/* Queues a one-way message for @process->thread.  On failure the model kills it. */
	int (*send)(void *ctx, struct process *process, u32 code,
		    const struct baton_parcel *parcel);
	/* Whether @process is far behind with what it was sent.  Optional. */
	bool (*congested)(void *ctx, const struct process *process);
	/* To be followed by ams_process_spawned(), or by ams_process_died(). */
	void (*spawn)(void *ctx, struct process *process);
	/* The model does not wait: it calls release() at once and ignores the death. */
	void (*kill)(void *ctx, struct process *process);
	/* @process has just attached, and has been sent nothing yet.  Optional. */
	void (*attached)(void *ctx, struct process *process);
	/* @process has died, or has been killed.  Optional. */
	void (*ended)(void *ctx, const struct process *process, const struct ending *ending);
	/* @process is about to be freed.  Optional. */
	void (*release)(void *ctx, struct process *process);
	/* @process->adj has changed, and its pid is known.  Optional. */
	void (*set_adj)(void *ctx, struct process *process);
	/* Optional. */
	void (*event)(void *ctx, const struct event *event);
	/* Optional. */
	void (*why)(void *ctx, const struct why *why);
	/* A task appeared, went, came to the front, or changed in what is stored.  Optional. */
	void (*task_changed)(void *ctx, const struct task *task, enum task_change change);
	/* @activity is drawn, or will not be: what "am start -W" waits for.  Optional. */
	void (*launch_done)(void *ctx, const struct activity *activity, bool drawn);
	/* An activity controller's vetoes: false refuses.  Both optional. */
	bool (*allow_start)(void *ctx, const struct baton_intent *intent,
			    const struct activity_info *info);
	bool (*allow_resume)(void *ctx, const struct activity_info *info);
};

/* Who sent a message, as the driver tells it. */
struct ams_caller {
	u64 peer;
	s32 pid;
	u32 uid;
};

struct ams_start_outcome {
	enum start_result result;
	const struct activity_info *info; /* what the intent resolved to, if anything */
	u64 activity; /* the one that is now on top of the task of this start, or 0 */
	enum launch_state launch_state;
	bool pending; /* launch_done() is still to come */
};

#endif
