// SPDX-License-Identifier: MIT
/* "am": ending processes, and locking a task. */
#include "shell/table.h"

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
		ams_force_stop(shell_ams(call), package);
	return 0;
}

static int run_kill(struct shell_call *call)
{
	const struct package *package = package_or_warn(call);

	if (package)
		ams_kill_background(shell_ams(call), package);
	return 0;
}

static int run_kill_all(struct shell_call *call)
{
	ams_kill_background(shell_ams(call), NULL);
	return 0;
}

static int run_crash(struct shell_call *call)
{
	const struct package *package = package_or_warn(call);

	if (package && ams_crash(shell_ams(call), package))
		shell_fail(call, "Warning: %s is not running", package->name);
	return 0;
}

static int parse_task_lock(struct shell_call *call, struct cursor *words)
{
	return cursor_accept(words, "stop") ? 0 : parse_task(call, words);
}

static int lock_task(struct shell_call *call, struct error *err)
{
	s64 id = named_task(call, err);

	return id < 0 ? (int)id : ams_lock_task(shell_ams(call), id, err);
}

static int run_task_lock(struct shell_call *call)
{
	struct ams *ams = shell_ams(call);
	struct error err;

	if (call->name ? lock_task(call, &err) : ams_unlock_task(ams, &err))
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
	{ { "am", "kill-all" }, NULL, "End all cached processes.", NULL, run_kill_all },
	{ { "am", "crash" }, "PKG", "Make the app crash.", parse_package, run_crash },
	{ { "am", "task", "lock" },
	  "TASK|stop",
	  "Bring a task to the front and keep it there, or stop. TASK is an id or an ACTIVITY.",
	  parse_task_lock,
	  run_task_lock },
	{ { "am", "monitor" },
	  "[-p PKG] [--refuse-starts] [--refuse-resumes]",
	  "Show, and veto if asked, each start and resume, or those of PKG.",
	  parse_monitor,
	  run_monitor },
	{},
};
