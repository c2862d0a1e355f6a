/* SPDX-License-Identifier: MIT */
/*
 * The table of commands.  Each has two halves: parse() turns words into a
 * struct shell_call and looks at nothing else, so that a client can run it to
 * check a line; run() acts on the system.  Each program's file has its own part
 * of the table, and table.c lists the parts.
 */
#ifndef SHELL_TABLE_H
#define SHELL_TABLE_H

#include "args/cursor.h"
#include "manager/system.h"
#include "package/options.h"
#include "shell/logcat.h"

#define SHELL_MAX_NAME 4

struct shell_call;

/* As a command_fn. */
typedef int shell_fn(struct shell_call *call);

/* One command line, parsed.  Its strings point into the words. */
struct shell_call {
	const struct shell_command *entry;
	struct command *command; /* NULL until it runs */
	shell_fn *next; /* once the system has settled */
	bool quiet; /* the monkey's: its failures are nobody's concern, and it does not wait */

	const char *name; /* PKG or ACTIVITY; NULL if none was given */
	const char *detail; /* a word that goes with it: a permission, an operation */
	s64 number; /* the command's one value; -1 if none was given */
	u32 options; /* bits of the command's own */
	struct baton_intent *intent;
	struct rule rule; /* app: at least its actions */
	struct install_options install; /* pm install */
	struct log_filter log; /* logcat */
	struct cursor rest; /* words that were checked, and are taken as it runs */
	struct start_options start; /* am start */
	struct ams_start_outcome outcome; /* am start -W */
	struct screen_order order; /* input and screencap */
	u64 start_time;
	u64 seed; /* am monkey */
};

struct shell_command {
	const char *name[SHELL_MAX_NAME]; /* { "pm", "list", "packages" } */
	const char *usage; /* what follows the name */
	const char *help; /* NULL for another name of the command before it */
	int (*parse)(struct shell_call *call, struct cursor *words); /* optional */
	shell_fn *run; /* it finds @call in command->data too */
};

/* Each ends with an empty entry. */
extern const struct shell_command am_commands[];
extern const struct shell_command am_start_commands[];
extern const struct shell_command app_commands[];
extern const struct shell_command configuration_commands[];
extern const struct shell_command device_commands[];
extern const struct shell_command dumpsys_commands[];
extern const struct shell_command input_commands[];
extern const struct shell_command launcher_commands[];
extern const struct shell_command logcat_commands[];
extern const struct shell_command monkey_commands[];
extern const struct shell_command monkey_open_commands[];
extern const struct shell_command notification_commands[];
extern const struct shell_command pm_commands[];
extern const struct shell_command pm_state_commands[];
extern const struct shell_command resolver_commands[];
extern const struct shell_command window_commands[];

/* Release @call even on failure. */
int shell_parse(struct shell_call *call, int argc, char **argv, struct error *err);
void shell_call_release(struct shell_call *call);

/* Adds a line to the command's errors, and gives 1. */
__printf(2, 3) int shell_fail(struct shell_call *call, const char *fmt, ...);

/* As command_after_settling(). */
int shell_after_settling(struct shell_call *call, shell_fn *next);

/* Gives 0 if @ret is, and otherwise fails with @err. */
int shell_check(struct shell_call *call, int ret, const struct error *err);

/* A parse() for "[--user USER] PKG". */
int parse_package(struct shell_call *call, struct cursor *words);
/* The package that @call names; or NULL, and the command has failed. */
struct package *named_package(struct shell_call *call);

/* A parse() for TASK, which is a task's id or an ACTIVITY; and that id, or a negative errno. */
int parse_task(struct shell_call *call, struct cursor *words);
s64 named_task(const struct shell_call *call, struct error *err);

/* The highest instance of @info in the frontmost task that has one; or NULL. */
struct activity *frontmost_instance(const struct ams *ams, const struct activity_info *info);

/* The same for an activity as a person names it. */
struct activity *named_instance(const struct system *system, const char *name, struct error *err);

/* Ends the line that began at @start.  What an app put in it can forge no other, nor drive a terminal. */
void end_line(struct strbuf *out, size_t start);
void print_font_scale(struct strbuf *out, const struct configuration *config);

static inline struct ams *shell_ams(const struct shell_call *call)
{
	return call->command->system->ams;
}

static inline const char *bool_name(bool value)
{
	return value ? "true" : "false";
}

/* The two commands that need more of a client than sending their words. */
bool is_pm_install(const struct shell_call *call);
bool is_am_monitor(const struct shell_call *call);

/* The options of "am monitor". */
#define MONITOR_REFUSE_STARTS BIT(0)
#define MONITOR_REFUSE_RESUMES BIT(1)

#endif
