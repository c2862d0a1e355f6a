// SPDX-License-Identifier: MIT
#include "args/start_options.h"

static const struct start_option {
	const char *name;
	enum {
		IDLE,
		IDLE_WITH_VALUE,
		IDLE_UP_TO_ONE, /* 0 and 1 ask for what happens anyway */
		UNSUPPORTED,
	} kind;
} start_options[] = {
	{ "-D", IDLE },
	{ "-N", IDLE },
	{ "--allow-background-activity-starts", IDLE },
	{ "--async", IDLE },
	{ "--splashscreen-show-icon", IDLE },
	{ "--streaming", IDLE },
	{ "--suspend", IDLE },
	{ "--track-allocation", IDLE },
	{ "-P", IDLE_WITH_VALUE },
	{ "--attach-agent", IDLE_WITH_VALUE },
	{ "--attach-agent-bind", IDLE_WITH_VALUE },
	{ "--clock-type", IDLE_WITH_VALUE },
	{ "--profiler-output-version", IDLE_WITH_VALUE },
	{ "--receiver-permission", IDLE_WITH_VALUE },
	{ "--sampling", IDLE_WITH_VALUE },
	{ "--start-profiler", IDLE_WITH_VALUE },
	{ "--activityType", IDLE_UP_TO_ONE },
	{ "--task-display-area-feature-id", IDLE_UP_TO_ONE },
	{ "--windowingMode", IDLE_UP_TO_ONE },
	{ "--dismiss-keyguard", UNSUPPORTED },
	{ "--dismiss-keyguard-if-insecure", UNSUPPORTED },
	{ "--lock-task", UNSUPPORTED },
	{ "--task", UNSUPPORTED },
	{ "--task-overlay", UNSUPPORTED },
};

static int skip_option(const struct start_option *option, struct cursor *words)
{
	const char *value;

	if (option->kind == IDLE)
		return 1;
	if (option->kind == UNSUPPORTED)
		return error_set(words->err, -EINVAL, "%s is not supported", option->name);
	if (cursor_word(words, "a value", &value))
		return -EINVAL;
	if (option->kind == IDLE_UP_TO_ONE && !str_eq(value, "0") && !str_eq(value, "1"))
		return error_set(words->err, -EINVAL, "%s %s is not supported; only 0 and 1 are",
				 option->name, value);
	return 1;
}

int start_option_skip(struct cursor *words)
{
	const char *word = cursor_peek(words);

	/* They are flags of the intent that only a broadcast heeds. */
	if (str_has_prefix(word, "--receiver-") && !str_eq(word, "--receiver-permission")) {
		words->next++;
		return 1;
	}
	for (size_t i = 0; i < ARRAY_SIZE(start_options); i++) {
		if (cursor_accept(words, start_options[i].name))
			return skip_option(&start_options[i], words);
	}
	return 0;
}
