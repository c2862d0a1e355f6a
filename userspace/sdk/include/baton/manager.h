/* SPDX-License-Identifier: MIT */
/*
 * Driving and watching the activity manager: run its shell commands, read and
 * follow its tasks and its event log, and veto starts and resumes.
 *
 * All of it needs privilege: the caller is root, or the manager's own user.
 * Functions that return int give 0 or a negative errno value, and then
 * baton_manager_error() has the cause.  -EPIPE and -ESRCH mean that the manager
 * has gone.  A connection belongs to one thread at a time.  Only the library
 * makes the structures below, and later versions may add fields to their ends.
 */
#ifndef BATON_MANAGER_H
#define BATON_MANAGER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

struct baton_manager;

/**
 * baton_manager_open() - connect to the manager of this network namespace
 * @manager: gets the connection
 *
 * Return: 0, -ENOENT if the module is not loaded, or -ESRCH if no manager runs.
 */
int baton_manager_open(struct baton_manager **manager);

/* Takes NULL.  Not from inside a listener or a controller. */
void baton_manager_close(struct baton_manager *manager);

/* Why the last function failed, for a person to read. */
const char *baton_manager_error(const struct baton_manager *manager);

/* Answer only when all that the command set going has settled. */
#define BATON_RUN_SETTLE (1U << 0)

/**
 * baton_manager_run() - run a shell command in the manager
 * @manager: the connection
 * @argv: its words and then NULL, such as { "am", "start", "-n", "a.b/.C", NULL }.
 *	The manager reads no files, so "pm install" is not among them: run the
 *	program pm for that.
 * @flags: 0 or BATON_RUN_SETTLE
 * @output: unless NULL, gets what was printed, which lasts until the next run
 *
 * Return: the command's exit status, which is 0 or more, or a negative errno.
 */
int baton_manager_run(struct baton_manager *manager, const char *const *argv, unsigned int flags,
		      const char **output);

/**
 * struct baton_activity_info - an activity in a task
 * @instance: its number in the event log
 * @component: "com.example.notes/.Edit"
 * @state: "RESUMED", "STOPPED" and so on
 * @pid: its process, or 0 if it has none
 * @finishing: whether it is on its way out
 */
struct baton_activity_info {
	uint64_t instance;
	const char *component;
	const char *state;
	int32_t pid;
	bool finishing;
};

/**
 * struct baton_task_info - a task on a display
 * @id: its number
 * @home: whether it is home's
 * @affinity: NULL if it has none
 * @activities: from root to top, and then NULL
 * @display: the id of its display
 * @mode: "fullscreen", "pinned", or the half of a split screen: "top" or "bottom"
 */
struct baton_task_info {
	uint32_t id;
	bool home;
	const char *affinity;
	const struct baton_activity_info *const *activities;
	uint32_t display;
	const char *mode;
};

/**
 * baton_manager_get_tasks() - read the task stacks
 * @manager: the connection
 * @tasks: gets the tasks, front first and then NULL.  They last until this
 *	function or baton_manager_dispatch() is next called.
 *
 * Return: 0 or a negative errno value.
 */
int baton_manager_get_tasks(struct baton_manager *manager,
			    const struct baton_task_info *const **tasks);

typedef void baton_tasks_fn(const struct baton_task_info *const *tasks, void *data);

/**
 * baton_manager_watch_tasks() - be a task-stack listener
 * @manager: the connection
 * @fn: gets the tasks before this function returns, and from
 *	baton_manager_dispatch() whenever they or their activities' states have
 *	changed.  Changes in quick succession come as one.  However many events
 *	a slow listener loses, the last call has the present state.
 * @data: for @fn
 *
 * Return: 0, or -EPERM without CAP_NET_ADMIN.
 */
int baton_manager_watch_tasks(struct baton_manager *manager, baton_tasks_fn *fn, void *data);

/**
 * struct baton_log_entry - a line of the event log
 * @seq: its number, from 1
 * @missed: how many entries before this one are lost for good
 * @time_ns: when it happened, since 1970
 * @pid: the process that logged it
 * @tag: "wm_on_create_called"
 * @values: its fields as text, and then NULL
 */
struct baton_log_entry {
	uint64_t seq;
	uint64_t missed;
	uint64_t time_ns;
	int32_t pid;
	const char *tag;
	const char *const *values;
};

typedef void baton_log_fn(const struct baton_log_entry *entry, void *data);

/* Begin with the entries that the manager still has. */
#define BATON_LOG_HISTORY (1U << 0)

/**
 * baton_manager_watch_log() - follow the event log
 * @manager: the connection
 * @flags: 0 or BATON_LOG_HISTORY, which comes before this function returns
 * @fn: gets each entry once, in order, from baton_manager_dispatch().  What a
 *	slow listener loses is fetched from the manager, while that has it.
 * @data: for @fn
 *
 * Return: 0, or -EPERM without CAP_NET_ADMIN.
 */
int baton_manager_watch_log(struct baton_manager *manager, unsigned int flags, baton_log_fn *fn,
			    void *data);

/**
 * enum baton_question_type - what the manager is about to do; allow what you do not know
 * @BATON_QUESTION_START: start an activity
 * @BATON_QUESTION_RESUME: resume an activity that a finish or a move uncovers
 */
enum baton_question_type {
	BATON_QUESTION_START = 1,
	BATON_QUESTION_RESUME,
};

/**
 * struct baton_question - what an activity controller is asked
 * @type: an &enum baton_question_type
 * @package: the activity's package
 * @component: "com.example.notes/.Edit"
 * @intent: for a start, the intent as "am start" prints it; otherwise NULL
 */
struct baton_question {
	uint32_t type;
	const char *package;
	const char *component;
	const char *intent;
};

/* Gives true to allow. */
typedef bool baton_controller_fn(const struct baton_question *question, void *data);

/* The whole manager waits for a controller, so it waits no longer than this. */
#define BATON_CONTROLLER_TIMEOUT_MS 2000

/**
 * baton_manager_set_controller() - become the one activity controller
 * @manager: the connection
 * @fn: runs on a thread of its own, so that it can answer while the caller is
 *	busy or waits for the manager.  It must not use @manager.  NULL resigns.
 * @data: for @fn
 *
 * A controller that dies or answers late is dismissed, and what it was asked
 * is allowed.  baton_manager_dispatch() then gives -ECANCELED, once.
 *
 * Return: 0, or -EBUSY if there is a controller already.
 */
int baton_manager_set_controller(struct baton_manager *manager, baton_controller_fn *fn,
				 void *data);

/* For poll(): readable when baton_manager_dispatch() has work. */
int baton_manager_fd(const struct baton_manager *manager);

/**
 * baton_manager_dispatch() - run the listeners
 * @manager: the connection
 * @timeout_ms: how long to wait for work, as for poll()
 *
 * Return: 0, also at the time-out; -EINTR; -EPIPE once the manager has gone.
 */
int baton_manager_dispatch(struct baton_manager *manager, int timeout_ms);

#ifdef __cplusplus
}
#endif

#endif
