// SPDX-License-Identifier: MIT
/*
 * "monkey -p PKG 1", which is how scripts open an app whose activities they do
 * not know: the first event of Android's monkey is always that start.
 */
#include "shell/table.h"

#define CATEGORY_MONKEY "android.intent.category.MONKEY"

/* What shapes the later events, or the monkey's own output, is of no account here. */
static int skip_option(struct cursor *words)
{
	static const char *const options[] = { "-p", "-c", NULL };
	const char *option = cursor_peek(words);

	if (str_eq(option, "-v") || str_has_prefix(option, "--ignore-")) {
		words->next++;
		return 0;
	}
	if (str_eq(option, "-s") || str_eq(option, "--throttle") ||
	    str_has_prefix(option, "--pct-")) {
		words->next++;
		return cursor_word(words, "a value", &option);
	}
	return cursor_refuse_option(words, options);
}

static int take_option(struct shell_call *call, struct cursor *words)
{
	const char *category;

	if (!call->name && cursor_accept(words, "-p"))
		return cursor_name(words, "PKG", &call->name);
	if (cursor_accept(words, "-p"))
		return error_set(words->err, -EINVAL, "only one package can be opened");
	if (!cursor_accept(words, "-c"))
		return skip_option(words);
	if (cursor_name(words, "CATEGORY", &category))
		return -EINVAL;
	baton_intent_add_category(call->intent, category);
	return 0;
}

static int parse_open(struct shell_call *call, struct cursor *words)
{
	call->intent = baton_intent_new();
	while (cursor_peek(words) && *cursor_peek(words) == '-') {
		if (take_option(call, words))
			return -EINVAL;
	}
	if (!call->name || !str_eq(cursor_peek(words), "1"))
		return error_set(
			words->err, -EINVAL,
			"write 'monkey -p PKG 1' to open an app; 'am monkey' plays random events");
	words->next++;
	if (!call->intent->nr_categories) {
		baton_intent_add_category(call->intent, BATON_CATEGORY_LAUNCHER);
		baton_intent_add_category(call->intent, CATEGORY_MONKEY);
	}
	return 0;
}

/* Any one of the categories will do, and @category gets it. */
static const struct activity_info *find_main(const struct shell_call *call, const char **category)
{
	const struct activity_info *info = NULL;

	for (u32 i = 0; !info && i < call->intent->nr_categories; i++) {
		const struct baton_intent query = {
			.action = (char *)BATON_ACTION_MAIN,
			.categories = &call->intent->categories[i],
			.nr_categories = 1,
			.package = (char *)call->name,
		};
		struct resolve_info *matches;

		if (registry_query(call->command->system->registry, &query, false, &matches))
			info = matches->info;
		*category = call->intent->categories[i];
		free(matches);
	}
	return info;
}

static int start(struct ams *ams, const struct activity_info *info, const char *category,
		 struct error *err)
{
	struct baton_intent *intent = baton_intent_new();
	struct ams_start_outcome outcome;
	int ret;

	str_set(&intent->action, BATON_ACTION_MAIN);
	baton_intent_add_category(intent, category);
	component_parse(&intent->component, info->short_component);
	intent->flags = BATON_FLAG_NEW_TASK | BATON_FLAG_RESET_TASK_IF_NEEDED;
	ret = ams_start(ams, intent, NULL, &outcome, err);
	baton_intent_free(intent);
	return ret;
}

static int run_open(struct shell_call *call)
{
	const char *category = NULL;
	const struct activity_info *info = find_main(call, &category);
	struct system *system = call->command->system;
	struct error err;

	if (!info) {
		if (registry_lookup(system->registry, call->name, &err))
			error_set(&err, 0, "no enabled activity of %s has a filter for MAIN and %s",
				  call->name, call->intent->categories[0]);
		return shell_fail(call, "** No activities found to run, monkey aborted.\n%s",
				  err.text);
	}
	if (start(system->ams, info, category, &err))
		return shell_fail(call, "Error: %s", err.text);
	strbuf_puts(&call->command->out, "Events injected: 1\n");
	return 0;
}

const struct shell_command monkey_open_commands[] = {
	{ { "monkey" },
	  "-p PKG [-c CATEGORY] 1",
	  "Open the app's launcher activity, from the shell.",
	  parse_open,
	  run_open },
	{},
};
