// SPDX-License-Identifier: MIT
#include "shell/order.h"

#include <inttypes.h>

enum stage {
	ABSENT = BIT(0),
	CREATED = BIT(1),
	STARTED = BIT(2),
	RESUMED = BIT(3),
	PAUSED = BIT(4),
	STOPPED = BIT(5),
	RESTARTED = BIT(6),
};

#define ALIVE (CREATED | STARTED | RESUMED | PAUSED | STOPPED | RESTARTED)

static const struct transition {
	const char *callback;
	u32 from; /* any of these stages */
	u32 to; /* 0 if the stage stays */
} transitions[] = {
	{ "onCreate", ABSENT, CREATED },
	{ "onStart", CREATED | RESTARTED, STARTED },
	{ "onResume", STARTED | PAUSED, RESUMED },
	{ "onPause", RESUMED, PAUSED },
	{ "onStop", STARTED | PAUSED, STOPPED },
	{ "onRestart", STOPPED, RESTARTED },
	/* One that has finished by then is not started. */
	{ "onDestroy", CREATED | RESTARTED | STOPPED, ABSENT },
	{ "onTopResumedGained", RESUMED },
	{ "onTopResumedLost", RESUMED | PAUSED },
	{ "onRestoreInstanceState", STARTED },
	{ "onPostCreate", STARTED },
	{ "onNewIntent", ALIVE & ~RESUMED },
	{ "onActivityResult", ALIVE & ~RESUMED },
	{ "onUserLeaveHint", ALIVE },
	{ "onSaveInstanceState", ALIVE },
	{ "onConfigurationChanged", ALIVE },
	{ "onMultiWindowModeChanged", ALIVE },
	{ "onPictureInPictureModeChanged", ALIVE },
	{ "onBackPressed", ALIVE },
	{ "onBackInvoked", ALIVE },
};

static struct order_instance *get_instance(struct order *order, const struct step_call *call)
{
	struct order_instance *instance;

	hash_for_each_match(instance, &order->by_id, call->instance, node) {
		if (instance->pid == call->pid)
			return instance;
	}
	instance = xzalloc(sizeof(*instance));
	instance->pid = call->pid;
	instance->stages = order->joined_late ? ABSENT | ALIVE : ABSENT;
	instance->last = "nothing";
	instance->next = order->all;
	order->all = instance;
	hash_add(&order->by_id, &instance->node, call->instance);
	return instance;
}

int order_check(struct order *order, const struct step_call *call, struct error *err)
{
	struct order_instance *instance;

	if (call->fragment)
		return 0;
	instance = get_instance(order, call);
	for (size_t i = 0; i < ARRAY_SIZE(transitions); i++) {
		const struct transition *transition = &transitions[i];

		if (!str_eq(call->callback, transition->callback))
			continue;
		if (!(instance->stages & transition->from))
			break;
		if (transition->to) {
			instance->stages = transition->to;
			instance->last = transition->callback;
		}
		return 0;
	}
	return error_set(err, -EPROTO, "%s (instance %" PRIu64 ", pid %d) got %s after %s",
			 call->activity, call->instance, call->pid, call->callback, instance->last);
}

static bool is_running(const struct ams *ams, s32 pid)
{
	const struct process *process;

	list_for_each(process, &ams->processes, lru_node) {
		if (process->pid == pid)
			return true;
	}
	return false;
}

void order_prune(struct order *order, const struct ams *ams)
{
	struct order_instance **link = &order->all;

	while (*link) {
		struct order_instance *instance = *link;

		if (ams && instance->stages != ABSENT && is_running(ams, instance->pid)) {
			link = &instance->next;
			continue;
		}
		*link = instance->next;
		hash_del(&order->by_id, &instance->node);
		free(instance);
	}
}

void order_release(struct order *order)
{
	order_prune(order, NULL);
	hash_release(&order->by_id);
}
