/* SPDX-License-Identifier: MIT */
/*
 * The event log, with Android's tags and fields.  An event is kept as values
 * and only turned into text when somebody reads it.  It borrows its strings.
 */
#ifndef PROTOCOL_EVENT_H
#define PROTOCOL_EVENT_H

#include "base/strbuf.h"

enum event_tag {
	WM_FINISH_ACTIVITY = 30001,
	WM_TASK_TO_FRONT = 30002,
	WM_NEW_INTENT = 30003,
	WM_CREATE_TASK = 30004,
	WM_CREATE_ACTIVITY = 30005,
	WM_RESTART_ACTIVITY = 30006,
	WM_RESUME_ACTIVITY = 30007,
	AM_ANR = 30008,
	WM_ACTIVITY_LAUNCH_TIME = 30009,
	AM_PROC_BOUND = 30010,
	AM_PROC_DIED = 30011,
	WM_FAILED_TO_PAUSE = 30012,
	WM_PAUSE_ACTIVITY = 30013,
	AM_PROC_START = 30014,
	AM_PROC_BAD = 30015,
	AM_PROC_GOOD = 30016,
	WM_DESTROY_ACTIVITY = 30018,
	WM_RELAUNCH_RESUME_ACTIVITY = 30019,
	WM_RELAUNCH_ACTIVITY = 30020,
	WM_ON_PAUSED_CALLED = 30021,
	WM_ON_RESUME_CALLED = 30022,
	AM_KILL = 30023,
	AM_PROCESS_START_TIMEOUT = 30037,
	AM_CRASH = 30039,
	WM_SET_RESUMED_ACTIVITY = 30043,
	WM_FOCUSED_ROOT_TASK = 30044,
	WM_STOP_ACTIVITY = 30048,
	WM_ON_STOP_CALLED = 30049,
	WM_ON_CREATE_CALLED = 30057,
	WM_ON_RESTART_CALLED = 30058,
	WM_ON_START_CALLED = 30059,
	WM_ON_DESTROY_CALLED = 30060,
	WM_ON_ACTIVITY_RESULT_CALLED = 30062,
	WM_ON_TOP_RESUMED_GAINED_CALLED = 30064,
	WM_ON_TOP_RESUMED_LOST_CALLED = 30065,
	WM_ADD_TO_STOPPING = 30066,
	WM_TASK_CREATED = 31001,
	WM_TASK_MOVED = 31002,
	WM_TASK_REMOVED = 31003,
	WM_ENTER_PIP = 38000,
	/* Ours, for lines that Android has only in its system log. */
	FIRST_SYSTEM_LINE = 90000,
	BATON_START = FIRST_SYSTEM_LINE,
	BATON_START_BLOCKED,
	BATON_TRAMPOLINE_BLOCKED,
	BATON_DISPLAYED,
	BATON_WINDOW,
};

#define EVENT_MAX_VALUES 8

struct event_value {
	const char *text; /* NULL if the value is the number */
	s64 number;
};

struct event {
	u32 tag;
	u32 nr_values;
	struct event_value values[EVENT_MAX_VALUES];
};

static inline struct event_value event_number(s64 number)
{
	return (struct event_value){ .number = number };
}

static inline struct event_value event_text(const char *text)
{
	return (struct event_value){ .text = text ? text : "NULL" };
}

const char *event_tag_name(u32 tag); /* "wm_finish_activity"; NULL if unknown */
u32 event_tag_lookup(const char *name); /* 0 if unknown */

/* As logcat does: "[0,3,com.example/.Edit]", and a single value without the brackets. */
void event_print(struct strbuf *out, const struct event *event);
void event_value_print(struct strbuf *out, const struct event_value *value);

#endif
