// SPDX-License-Identifier: MIT
/* "notification": what a finger does in the shade. */
#include "shell/table.h"

static int parse_tap(struct shell_call *call, struct cursor *words)
{
	if (cursor_accept(words, "-p") && cursor_name(words, "PKG", &call->name))
		return -EINVAL;
	return cursor_word(words, "NAME", &call->detail);
}

/* The latest that is called so, or NULL. */
static struct notification *find_posted(const struct shell_call *call)
{
	struct notification *notification;

	list_for_each_reverse(notification, &shell_ams(call)->notifications, node) {
		if (str_eq(notification->name, call->detail) &&
		    (!call->name || str_eq(notification->package->name, call->name)))
			break;
	}
	return notification;
}

/* A scenario may tap a pending intent that it has named, and never posted. */
static int run_tap(struct shell_call *call)
{
	struct system *system = call->command->system;
	struct notification *posted = find_posted(call);
	struct error err;
	u64 pending;
	int ret;

	if (!posted && call->name)
		return shell_fail(call, "Error: %s has posted no notification %s", call->name,
				  call->detail);
	pending = posted ? posted->pending :
			   director_find_name(&system->director, call->detail, &err);
	if (!pending)
		return shell_fail(call, "Error: %s", err.text);
	ret = ams_tap(system->ams, pending, &err);
	if (ret == -EIDRM)
		return shell_fail(call, "Error: %s (CanceledException)", err.text);
	if (!ret)
		ams_remove_notification(system->ams, find_posted(call));
	return shell_check(call, ret, &err);
}

static int run_list(struct shell_call *call)
{
	const struct notification *notification;
	struct strbuf *out = &call->command->out;

	list_for_each(notification, &shell_ams(call)->notifications, node) {
		size_t start = out->len;

		strbuf_printf(out, "%s %s: %s", notification->package->name, notification->name,
			      notification->title);
		end_line(out, start);
	}
	return 0;
}

const struct shell_command notification_commands[] = {
	{ { "notification", "tap" },
	  "[-p PKG] NAME",
	  "Tap a notification, or send the pending intent NAME as a tap would.",
	  parse_tap,
	  run_tap },
	{ { "notification", "list" }, NULL, "List those that apps have posted.", NULL, run_list },
	{ { "dumpsys", "notification" }, NULL, NULL, NULL, run_list },
	{},
};
