// SPDX-License-Identifier: MIT
/* "am start", with Android's messages. */
#include <inttypes.h>

#include "args/intent.h"
#include "args/start_options.h"
#include "shell/table.h"

#define START_WAIT BIT(0)
#define START_STOP_FIRST BIT(1)
#define MAX_REPEATS 10000

static int parse_display(struct start_options *options, struct cursor *words)
{
	s64 id;

	if (cursor_number(words, "ID", 0, INT32_MAX, &id))
		return -EINVAL;
	options->on_display = true;
	options->display = id;
	return 0;
}

static int parse_start(struct shell_call *call, struct cursor *words)
{
	static const char *const options[] = { "-W", "-S", "-R", "--display", "--user", NULL };
	struct intent_parser parser = { .own_options = options };
	int ret = 0;

	call->intent = baton_intent_new();
	parser.intent = call->intent;
	while (ret >= 0 && cursor_peek(words)) {
		if (cursor_accept(words, "-W"))
			call->options |= START_WAIT;
		else if (cursor_accept(words, "-S"))
			call->options |= START_STOP_FIRST;
		else if (cursor_accept(words, "-R"))
			ret = cursor_number(words, "COUNT", 0, MAX_REPEATS, &call->number);
		else if (cursor_accept(words, "--display"))
			ret = parse_display(&call->start, words);
		else if (str_eq(cursor_peek(words), "--user"))
			ret = cursor_user(words);
		else
			ret = start_option_skip(words) ?: intent_parser_take(&parser, words);
	}
	return ret < 0 ? ret : intent_parser_finish(&parser, words);
}

static void print_intent(struct strbuf *out, const char *before, const struct baton_intent *intent)
{
	strbuf_printf(out, "%sIntent { ", before);
	intent_print_safe(out, intent);
	strbuf_puts(out, " }");
}

/* What Android says of a start that did not simply succeed; may be nothing. */
static void print_result(struct strbuf *out, const struct shell_call *call)
{
	const struct component *component = &call->intent->component;

	switch (call->outcome.result) {
	case START_SUCCESS:
	case START_ABORTED:
	case START_PERMISSION_DENIED:
		break;
	case START_TASK_TO_FRONT:
		strbuf_puts(
			out,
			"Warning: Activity not started, its current task has been brought to the front");
		break;
	case START_DELIVERED_TO_TOP:
		strbuf_puts(
			out,
			"Warning: Activity not started, intent has been delivered to currently running top-most instance.");
		break;
	case START_INTENT_NOT_RESOLVED:
		print_intent(out, "Error: Activity not started, unable to resolve ", call->intent);
		break;
	case START_CLASS_NOT_FOUND:
		strbuf_printf(out, "Error type 3\nError: Activity class {%s/%s} does not exist.",
			      component->package, component->class_name);
		break;
	default:
		strbuf_printf(out, "Error: Activity not started, unknown error code %d",
			      call->outcome.result);
	}
}

/* What @cause adds to @message, with whose sentence it may begin. */
static const char *beyond(const char *cause, const char *message)
{
	const char *sentence = strstr(message, "Error: ");

	if (sentence && str_has_prefix(cause, sentence + strlen("Error: ")))
		cause += strlen(sentence + strlen("Error: "));
	return cause + strspn(cause, ": ");
}

/* Android's message goes to standard output with -W, and otherwise among the errors. */
static void report_result(struct shell_call *call, const char *cause)
{
	struct strbuf text = {};

	print_result(&text, call);
	if (text.len && (call->options & START_WAIT))
		strbuf_printf(&call->command->out, "%s\n", text.data);
	else if (text.len)
		shell_fail(call, "%s", text.data);
	cause = beyond(cause, strbuf_str(&text));
	if (*cause)
		shell_fail(call, "%s", cause);
	strbuf_release(&text);
}

static int run_start(struct shell_call *call);

static int finish_before_repeat(struct shell_call *call)
{
	ams_finish_top(shell_ams(call));
	return shell_after_settling(call, run_start);
}

static int end_round(struct shell_call *call)
{
	return --call->number > 0 ? shell_after_settling(call, finish_before_repeat) : 0;
}

static int report_launch(struct command *command)
{
	static const char *const states[] = {
		[LAUNCH_STATE_UNKNOWN] = "UNKNOWN (0)", [LAUNCH_STATE_COLD] = "COLD",
		[LAUNCH_STATE_WARM] = "WARM",		[LAUNCH_STATE_HOT] = "HOT",
		[LAUNCH_STATE_RELAUNCH] = "RELAUNCH",
	};
	struct shell_call *call = command->data;
	const struct ams_start_outcome *outcome = &call->outcome;
	const struct ams *ams = command->system->ams;
	const struct activity *shown = ams_find_activity(ams, outcome->activity);
	u64 waited = (system_now(command->system) - call->start_time) / NSEC_PER_MSEC;
	bool never_drawn = outcome->pending && !command->drawn;

	/* An activity that only passed the start on gives way to the one in front. */
	if (!shown || shown->finishing)
		shown = ams->resumed;
	strbuf_printf(&command->out, "Status: %s\nLaunchState: %s\n",
		      never_drawn && shown && shown->id == outcome->activity &&
				      shown->state == STATE_RESUMED ?
			      "timeout" :
			      "ok",
		      never_drawn ? "UNKNOWN (-1)" : states[outcome->launch_state]);
	if (shown)
		strbuf_printf(&command->out, "Activity: %s\n",
			      shown->info->target->short_component);
	if (!never_drawn)
		strbuf_printf(&command->out, "TotalTime: %" PRIu64 "\n",
			      outcome->pending ? waited : 0);
	strbuf_printf(&command->out, "WaitTime: %" PRIu64 "\nComplete\n", waited);
	return end_round(call);
}

static int start_now(struct shell_call *call)
{
	struct command *command = call->command;
	u32 typed_flags = call->intent->flags;
	struct error err;
	int ret;

	print_intent(&command->out, "Starting: ", call->intent);
	strbuf_putc(&command->out, '\n');
	call->start_time = system_now(command->system);
	call->intent->flags |= BATON_FLAG_NEW_TASK;
	ret = ams_start(command->system->ams, call->intent, &call->start, &call->outcome, &err);
	report_result(call, ret ? err.text : "");
	call->intent->flags = typed_flags;
	if (ret)
		return 1;
	if (call->outcome.result == START_RETURN_LOCK_TASK_MODE_VIOLATION)
		return shell_fail(call, "A task is locked; \"am task lock stop\" ends that.");
	if (!(call->options & START_WAIT))
		return end_round(call);
	if (call->outcome.pending)
		return command_after_launch(command, call->outcome.activity, report_launch);
	return report_launch(command);
}

/* Unlike the start, this does not ask for the category DEFAULT.  NULL if it is not just one. */
static const char *package_to_stop(struct shell_call *call)
{
	struct resolve_info *matches;
	const char *name = NULL;
	u32 count;

	if (call->intent->component.package)
		return call->intent->component.package;
	count = registry_query(call->command->system->registry, call->intent, false, &matches);
	if (count == 1)
		name = matches->info->package->name;
	else
		shell_fail(
			call,
			"Error: cannot tell which package to stop: the intent matches %u activities",
			count);
	free(matches);
	return name;
}

static int run_start(struct shell_call *call)
{
	struct system *system = call->command->system;
	const struct package *package;
	const char *name;

	if (!(call->options & START_STOP_FIRST))
		return start_now(call);
	name = package_to_stop(call);
	if (!name)
		return 1;
	strbuf_printf(&call->command->out, "Stopping: %s\n", name);
	package = registry_find(system->registry, name);
	if (package)
		ams_force_stop(system->ams, package);
	return shell_after_settling(call, start_now);
}

#define START_USAGE "[-W] [-S] [-R COUNT] [--display ID] INTENT"

const struct shell_command am_start_commands[] = {
	{ { "am", "start" },
	  START_USAGE,
	  "Start an activity. -W waits until it is drawn; -S stops its app first; -R repeats.",
	  parse_start,
	  run_start },
	{ { "am", "start-activity" }, START_USAGE, NULL, parse_start, run_start },
	{},
};
