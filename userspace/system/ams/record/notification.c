// SPDX-License-Identifier: MIT
#include "ams/record/notification.h"

#include "ams/record/budget.h"
#include "ams/record/pending.h"

/* With no @package, the latest of any app by that name. */
struct notification *ams_find_notification(const struct ams *ams, const struct package *package,
					   const char *name)
{
	struct notification *notification;

	list_for_each_reverse(notification, &ams->notifications, node) {
		if ((!package || notification->package == package) &&
		    str_eq(notification->name, name))
			break;
	}
	return notification;
}

/* Takes NULL. */
void ams_remove_notification(struct ams *ams, struct notification *notification)
{
	if (!notification)
		return;
	list_del(&notification->node);
	ams_put_pending(ams, notification->pending);
	charge_close(ams, &notification->charge);
	free(notification->name);
	free(notification->title);
	free(notification);
}

/* Those of @package, or with NULL all. */
void notifications_remove_all(struct ams *ams, const struct package *package)
{
	struct notification *notification, *next;

	list_for_each_safe(notification, next, &ams->notifications, node) {
		if (!package || notification->package == package)
			ams_remove_notification(ams, notification);
	}
}

int notification_post(struct ams *ams, const struct package *package, const char *name,
		      const char *title, u64 pending, struct error *err)
{
	struct notification *old = ams_find_notification(ams, package, name), *notification;
	size_t size = strlen(name) + strlen(title);
	u32 count = 0;

	list_for_each(notification, &ams->notifications, node)
		count += notification->package == package && notification != old;
	if (size > NOTIFICATION_TEXT_LIMIT)
		return error_set(err, -EMSGSIZE,
				 "its name and title have %zu bytes; the limit is %u", size,
				 NOTIFICATION_TEXT_LIMIT);
	if (count >= NOTIFICATION_LIMIT)
		return error_set(err, -ENOSPC, "%s has the limit of %u notifications",
				 package->name, NOTIFICATION_LIMIT);
	if (budget_check(ams, package, RECORD_COST + size, err))
		return -ENOSPC;

	notification = xzalloc(sizeof(*notification));
	notification->package = package;
	notification->name = xstrdup(name);
	notification->title = xstrdup(title);
	notification->pending = pending;
	ams_hold_pending(ams, pending);
	charge_open(ams, &notification->charge, package, RECORD_COST + size);
	list_add_tail(&notification->node, &ams->notifications);
	ams_remove_notification(ams, old);
	return 0;
}
