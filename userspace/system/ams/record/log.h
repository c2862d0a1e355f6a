/* SPDX-License-Identifier: MIT */
/* What the model tells whoever watches: events, reasons and changes of tasks. */
#ifndef AMS_RECORD_LOG_H
#define AMS_RECORD_LOG_H

#include "ams/record/model.h"

#define LOG_USER event_number(0)
#define log_event(ams, tag, ...)                                     \
	do {                                                         \
		const struct event_value values[] = { __VA_ARGS__ }; \
		log_values(ams, tag, values, ARRAY_SIZE(values));    \
	} while (0)

void log_values(struct ams *ams, u32 tag, const struct event_value *values, u32 count);
void log_activity(struct ams *ams, u32 tag, const struct activity *activity, const char *reason);
void log_intent(struct ams *ams, u32 tag, const struct activity *activity);
void log_why(struct ams *ams, const struct why *why);
void log_task_change(struct ams *ams, const struct task *task, enum task_change change);
void log_task(struct ams *ams, u32 tag, const struct task *task, const struct event_value *more,
	      u32 nr_more);
void log_pause(struct ams *ams, const struct activity *activity, bool user_leaving,
	       const char *reason);
void log_why_of(struct ams *ams, const struct activity *activity, struct why why);

#endif
