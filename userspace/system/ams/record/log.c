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
