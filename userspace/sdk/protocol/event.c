// SPDX-License-Identifier: MIT
#include "protocol/event.h"

#include <inttypes.h>

static const struct {
	u32 tag;
	const char *name;
} tags[] = {
	/* The apps' come first, as the manager looks up each that it is sent. */
	{ WM_ON_PAUSED_CALLED, "wm_on_paused_called" },
	{ WM_ON_RESUME_CALLED, "wm_on_resume_called" },
	{ WM_ON_STOP_CALLED, "wm_on_stop_called" },
	{ WM_ON_CREATE_CALLED, "wm_on_create_called" },
	{ WM_ON_RESTART_CALLED, "wm_on_restart_called" },
	{ WM_ON_START_CALLED, "wm_on_start_called" },
	{ WM_ON_DESTROY_CALLED, "wm_on_destroy_called" },
	{ WM_ON_ACTIVITY_RESULT_CALLED, "wm_on_activity_result_called" },
	{ WM_ON_TOP_RESUMED_GAINED_CALLED, "wm_on_top_resumed_gained_called" },
	{ WM_ON_TOP_RESUMED_LOST_CALLED, "wm_on_top_resumed_lost_called" },

	{ WM_FINISH_ACTIVITY, "wm_finish_activity" },
	{ WM_TASK_TO_FRONT, "wm_task_to_front" },
	{ WM_NEW_INTENT, "wm_new_intent" },
	{ WM_CREATE_TASK, "wm_create_task" },
	{ WM_CREATE_ACTIVITY, "wm_create_activity" },
	{ WM_RESTART_ACTIVITY, "wm_restart_activity" },
	{ WM_RESUME_ACTIVITY, "wm_resume_activity" },
	{ AM_ANR, "am_anr" },
	{ WM_ACTIVITY_LAUNCH_TIME, "wm_activity_launch_time" },
	{ AM_PROC_BOUND, "am_proc_bound" },
	{ AM_PROC_DIED, "am_proc_died" },
	{ WM_FAILED_TO_PAUSE, "wm_failed_to_pause" },
	{ WM_PAUSE_ACTIVITY, "wm_pause_activity" },
	{ AM_PROC_START, "am_proc_start" },
	{ AM_PROC_BAD, "am_proc_bad" },
	{ AM_PROC_GOOD, "am_proc_good" },
	{ WM_DESTROY_ACTIVITY, "wm_destroy_activity" },
	{ WM_RELAUNCH_RESUME_ACTIVITY, "wm_relaunch_resume_activity" },
	{ WM_RELAUNCH_ACTIVITY, "wm_relaunch_activity" },
	{ AM_KILL, "am_kill" },
	{ AM_PROCESS_START_TIMEOUT, "am_process_start_timeout" },
	{ AM_CRASH, "am_crash" },
	{ WM_SET_RESUMED_ACTIVITY, "wm_set_resumed_activity" },
	{ WM_FOCUSED_ROOT_TASK, "wm_focused_root_task" },
	{ WM_STOP_ACTIVITY, "wm_stop_activity" },
	{ WM_ADD_TO_STOPPING, "wm_add_to_stopping" },
	{ WM_TASK_CREATED, "wm_task_created" },
	{ WM_TASK_MOVED, "wm_task_moved" },
	{ WM_TASK_REMOVED, "wm_task_removed" },
	{ WM_ENTER_PIP, "wm_enter_pip" },
	{ BATON_START, "baton_start" },
	{ BATON_START_BLOCKED, "baton_start_blocked" },
	{ BATON_TRAMPOLINE_BLOCKED, "baton_trampoline_blocked" },
	{ BATON_DISPLAYED, "baton_displayed" },
	{ BATON_WINDOW, "baton_window" },
};

const char *event_tag_name(u32 tag)
{
	for (size_t i = 0; i < ARRAY_SIZE(tags); i++)
		if (tags[i].tag == tag)
			return tags[i].name;
	return NULL;
}

u32 event_tag_lookup(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(tags); i++)
		if (!strcmp(tags[i].name, name))
			return tags[i].tag;
	return 0;
}

void event_value_print(struct strbuf *out, const struct event_value *value)
{
	if (value->text)
		strbuf_puts(out, value->text);
	else
		strbuf_printf(out, "%" PRId64, value->number);
}

void event_print(struct strbuf *out, const struct event *event)
{
	if (event->nr_values == 1) {
		event_value_print(out, event->values);
		return;
	}
	strbuf_putc(out, '[');
	for (u32 i = 0; i < event->nr_values; i++) {
		if (i)
			strbuf_putc(out, ',');
		event_value_print(out, &event->values[i]);
	}
	strbuf_putc(out, ']');
}
