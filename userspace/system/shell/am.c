// SPDX-License-Identifier: MIT
/* "am": starting activities and ending processes, with Android's messages. */
#include <inttypes.h>

#include "args/intent.h"
#include "args/start_options.h"
#include "shell/table.h"

#define START_WAIT BIT(0)
#define START_STOP_FIRST BIT(1)

static int parse_start(struct shell_call *call, struct cursor *words)
{
	static const char *const options[] = { "-W", "-S", "--user", NULL };
	struct intent_parser parser = { .own_options = options };
	int ret = 0;

	call->intent = baton_intent_new();
	parser.intent = call->intent;
	while (ret >= 0 && cursor_peek(words)) {
		if (cursor_accept(words, "-W"))
			call->options |= START_WAIT;
		else if (cursor_accept(words, "-S"))
			call->options |= START_STOP_FIRST;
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

static int report_launch(struct command *command)
{
	static const char *const states[] = {
		[LAUNCH_STATE_UNKNOWN] = "UNKNOWN (0)", [LAUNCH_STATE_COLD] = "COLD",
		[LAUNCH_STATE_WARM] = "WARM",		[LAUNCH_STATE_HOT] = "HOT",
		[LAUNCH_STATE_RELAUNCH] = "RELAUNCH",
	};
	const struct shell_call *call = command->data;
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
		strbuf_printf(&command->out, "Activity: %s\n", shown->info->short_component);
	if (!never_drawn)
		strbuf_printf(&command->out, "TotalTime: %" PRIu64 "\n",
			      outcome->pending ? waited : 0);
	strbuf_printf(&command->out, "WaitTime: %" PRIu64 "\nComplete\n", waited);
	return 0;
}

static int start_now(struct shell_call *call)
{
	struct command *command = call->command;
	struct error err;
	int ret;

	print_intent(&command->out, "Starting: ", call->intent);
	strbuf_putc(&command->out, '\n');
	call->intent->flags |= BATON_FLAG_NEW_TASK;
	call->start_time = system_now(command->system);
	ret = ams_start(command->system->ams, call->intent, &call->outcome, &err);
	report_result(call, ret ? err.text : "");
	if (ret)
		return 1;
	if (call->outcome.result == START_RETURN_LOCK_TASK_MODE_VIOLATION)
		return shell_fail(call, "A task is locked; \"am task lock stop\" ends that.");
	if (!(call->options & START_WAIT))
		return 0;
	if (call->outcome.pending)
		return command_after_launch(command, call->outcome.activity, report_launch);
	return report_launch(command);
}

static int start_after_stop(struct command *command)
{
	return start_now(command->data);
}

static int run_start(struct shell_call *call)
{
	struct system *system = call->command->system;
	const char *name = call->intent->component.package;
	const struct activity_info *info;
	const struct package *package;
	struct error err;

	if (!(call->options & START_STOP_FIRST))
		return start_now(call);
	if (!name) {
		if (registry_resolve(system->registry, call->intent, NULL, &info, &err))
			return shell_fail(call, "Error: cannot tell which package to stop: %s",
					  err.text);
		name = info->package->name;
	}
	strbuf_printf(&call->command->out, "Stopping: %s\n", name);
	package = registry_find(system->registry, name);
	if (package)
		ams_force_stop(system->ams, package);
	return command_after_settling(call->command, start_after_stop);
}

static int parse_package(struct shell_call *call, struct cursor *words)
{
	if (cursor_user(words) < 0)
		return -EINVAL;
	return cursor_name(words, "PKG", &call->name);
}

/* Android is silent about an unknown package, so scripts count on success. */
static const struct package *package_or_warn(struct shell_call *call)
{
	const struct package *package;
	struct error err;

	package = registry_lookup(call->command->system->registry, call->name, &err);
	if (!package)
		shell_fail(call, "Warning: %s", err.text);
	return package;
}

static int run_force_stop(struct shell_call *call)
{
	const struct package *package = package_or_warn(call);

	if (package)
		ams_force_stop(call->command->system->ams, package);
	return 0;
}

static int run_kill(struct shell_call *call)
{
	const struct package *package = package_or_warn(call);

	if (package)
		ams_kill_background(call->command->system->ams, package);
	return 0;
}

static int run_kill_all(struct shell_call *call)
{
	struct system *system = call->command->system;
	const struct package *package;

	for (u32 i = 0; (package = registry_at(system->registry, i)); i++) {
		if (package != system->launcher->package)
			ams_kill_background(system->ams, package);
	}
	return 0;
}

static int run_crash(struct shell_call *call)
{
	const struct package *package = package_or_warn(call);

	if (package && ams_crash(call->command->system->ams, package))
		shell_fail(call, "Warning: %s is not running", package->name);
	return 0;
}

static int parse_task_lock(struct shell_call *call, struct cursor *words)
{
	if (cursor_accept(words, "stop"))
		return 0;
	if (cursor_name(words, "TASK_ID, ACTIVITY or 'stop'", &call->name))
		return -EINVAL;
	if (!parse_integer(call->name, 0, UINT32_MAX, &call->number))
		call->number = -1;
	return 0;
}

static int lock_task(struct shell_call *call, struct error *err)
{
	struct system *system = call->command->system;
	const struct activity_info *info;
	const struct activity *activity;

	if (call->number >= 0)
		return ams_lock_task(system->ams, call->number, err);
	info = registry_lookup_activity(system->registry, call->name, err);
	if (!info)
		return -ENOENT;
	activity = frontmost_instance(system->ams, info);
	if (!activity)
		return error_set(err, -ENOENT, "no task holds %s", info->short_component);
	return ams_lock_task(system->ams, activity->task->id, err);
}

static int run_task_lock(struct shell_call *call)
{
	struct ams *ams = call->command->system->ams;
	struct error err;

	if (!call->name)
		ams_unlock_task(ams);
	else if (lock_task(call, &err))
		return shell_fail(call, "Error: %s", err.text);
	strbuf_printf(&call->command->out, "Activity manager is %sin lockTaskMode\n",
		      ams->locked_task ? "" : "not ");
	return 0;
}

static int parse_monitor(struct shell_call *call, struct cursor *words)
{
	static const char *const options[] = { "--refuse-starts", "--refuse-resumes", "-p", NULL };

	while (cursor_peek(words)) {
		if (cursor_accept(words, "--refuse-starts"))
			call->options |= MONITOR_REFUSE_STARTS;
		else if (cursor_accept(words, "--refuse-resumes"))
			call->options |= MONITOR_REFUSE_RESUMES;
		else if (!cursor_accept(words, "-p"))
			return cursor_refuse_option(words, options);
		else if (cursor_name(words, "PKG", &call->name))
			return -EINVAL;
	}
	return 0;
}

static int run_monitor(struct shell_call *call)
{
	return shell_fail(
		call,
		"Error: am monitor runs until it is told to quit, so it works only at a prompt");
}

bool is_am_monitor(const struct shell_call *call)
{
	return call->entry->run == run_monitor;
}

const struct shell_command am_commands[] = {
	{ { "am", "start" },
	  "[-W] [-S] INTENT",
	  "Start an activity. -W waits until it is drawn; -S stops its app first.",
	  parse_start,
	  run_start },
	{ { "am", "start-activity" }, "[-W] [-S] INTENT", NULL, parse_start, run_start },
	{ { "am", "force-stop" },
	  "PKG",
	  "End the app's processes and remove its activities.",
	  parse_package,
	  run_force_stop },
	{ { "am", "kill" },
	  "PKG",
	  "End the app's background processes, and keep their saved state.",
	  parse_package,
	  run_kill },
	{ { "am", "kill-all" }, NULL, "The same for every app.", NULL, run_kill_all },
	{ { "am", "crash" }, "PKG", "Make the app crash.", parse_package, run_crash },
	{ { "am", "task", "lock" },
	  "TASK_ID|ACTIVITY|stop",
	  "Bring a task to the front and keep it there, or stop doing so.",
	  parse_task_lock,
	  run_task_lock },
	{ { "am", "monitor" },
	  "[-p PKG] [--refuse-starts] [--refuse-resumes]",
	  "Show, and veto if asked, each start and resume, or those of PKG.",
	  parse_monitor,
	  run_monitor },
	{},
};
