/* SPDX-License-Identifier: MIT */
/* Notifications, each of which is a name, a title and the pending intent that a tap sends. */
#ifndef AMS_RECORD_NOTIFICATION_H
#define AMS_RECORD_NOTIFICATION_H

#include "ams/record/model.h"

#define NOTIFICATION_LIMIT 50 /* for one app, as on Android */
#define NOTIFICATION_TEXT_LIMIT 1024

struct notification {
	struct list node;
	const struct package *package;
	char *name;
	char *title;
	u64 pending;
	struct charge charge;
};

struct notification *ams_find_notification(const struct ams *ams, const struct package *package,
					   const char *name);
void ams_remove_notification(struct ams *ams, struct notification *notification);
void notifications_remove_all(struct ams *ams, const struct package *package);
int notification_post(struct ams *ams, const struct package *package, const char *name,
		      const char *title, u64 pending, struct error *err);

#endif
