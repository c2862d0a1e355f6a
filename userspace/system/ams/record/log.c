// SPDX-License-Identifier: MIT
#include "ams/record/log.h"

void log_values(struct ams *ams, u32 tag, const struct event_value *values, u32 count)
{
	struct event event;

	if (!ams->host->event)
		return;
	event.tag = tag;
	event.nr_values = count;
	memcpy(event.values, values, count * sizeof(*values));
	ams->host->event(ams->ctx, &event);
}

/* For the tags whose fields are user, token, task and component, and maybe a reason. */
void log_activity(struct ams *ams, u32 tag, const struct activity *activity, const char *reason)
{
	const struct event_value values[] = {
		LOG_USER,
		event_number(activity->id),
		event_number(activity->task->id),
		event_text(activity->info->short_component),
		event_text(reason),
	};

	log_values(ams, tag, values, ARRAY_SIZE(values) - !reason);
}

void log_intent(struct ams *ams, u32 tag, const struct activity *activity)
{
	const struct baton_intent *intent = activity->intent;

	log_event(ams, tag, LOG_USER, event_number(activity->id), event_number(activity->task->id),
		  event_text(activity->info->short_component), event_text(intent->action),
		  event_text(intent->type), event_text(intent->data),
		  event_number((s32)intent->flags));
}

void log_why(struct ams *ams, const struct why *why)
{
	if (ams->host->why)
		ams->host->why(ams->ctx, why);
}

void log_task_change(struct ams *ams, const struct task *task, enum task_change change)
{
	if (ams->host->task_changed)
		ams->host->task_changed(ams->ctx, task, change);
}

/* An event about a task, whose root task and display follow its id from Android 14 on. */
void log_task(struct ams *ams, u32 tag, const struct task *task, const struct event_value *more,
	      u32 nr_more)
{
	struct event_value values[EVENT_MAX_VALUES];
	u32 count = 0;

	if (tag == WM_CREATE_TASK || tag == WM_TASK_TO_FRONT)
		values[count++] = LOG_USER;
	values[count++] = event_number(task->id);
	if (ams_has(ams, TRAIT_LONGER_EVENTS)) {
		if (tag != WM_TASK_TO_FRONT)
			values[count++] = event_number(task->id);
		values[count++] = event_number(task->root->display->id);
	}
	for (u32 i = 0; i < nr_more; i++)
		values[count++] = more[i];
	log_values(ams, tag, values, count);
}

void log_pause(struct ams *ams, const struct activity *activity, bool user_leaving,
	       const char *reason)
{
	log_event(ams, WM_PAUSE_ACTIVITY, LOG_USER, event_number(activity->id),
		  event_text(activity->info->short_component),
		  event_text(user_leaving ? "userLeaving=true" : "userLeaving=false"),
		  event_text(reason));
}

/* For a reason that needs only the activity and its task filled in. */
void log_why_of(struct ams *ams, const struct activity *activity, struct why why)
{
	why.subject = activity->info;
	why.task_id = activity->task->id;
	log_why(ams, &why);
}
