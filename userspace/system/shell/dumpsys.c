// SPDX-License-Identifier: MIT
/*
 * "dumpsys activity": those of Android 13's lines that mean something here, in
 * its order and spelling, down to the stray brace in a record's name.
 */
#include <inttypes.h>

#include "shell/table.h"

struct dump {
	struct strbuf *out;
	const struct system *system;
	const struct ams *ams;
	const struct package *only; /* NULL for all */
};

static bool wanted(const struct dump *dump, const struct package *package)
{
	return !dump->only || dump->only == package;
}

static bool task_wanted(const struct dump *dump, const struct task *task)
{
	const struct activity *activity;

	list_for_each(activity, &task->activities, task_node) {
		if (wanted(dump, activity->info->package))
			return true;
	}
	return wanted(dump, task->info->package);
}

/* Prints "@before ActivityRecord{...} @after"; likewise the next ones. */
static void print_activity(struct strbuf *out, const char *before, const struct activity *activity,
			   const char *after)
{
	strbuf_printf(out, "%sActivityRecord{%" PRIx64 " u0 %s} t%u%s}%s", before, activity->id,
		      activity->info->short_component, activity->task->id,
		      activity->finishing ? " f}" : "", after);
}

static void print_process_name(struct strbuf *out, const struct process *process)
{
	strbuf_printf(out, "%d:%s/u0a%u", process->pid, process->name,
		      process->package->uid - FIRST_APP_UID);
}

static void print_process(struct strbuf *out, const char *before, const struct process *process)
{
	strbuf_puts(out, before);
	if (!process) {
		strbuf_puts(out, "null\n");
		return;
	}
	strbuf_printf(out, "ProcessRecord{%" PRIx64 " ", process->id);
	print_process_name(out, process);
	strbuf_puts(out, "}\n");
}

static void print_affinity(struct strbuf *out, const char *before, const struct activity_info *info,
			   const char *affinity)
{
	if (affinity)
		strbuf_printf(out, "%s%u%s:%s", before, info->package->uid,
			      info->launch_mode == LAUNCH_SINGLE_INSTANCE ? "-si" : "", affinity);
	else
		strbuf_printf(out, "%snull", before);
}

static void print_task_name(struct strbuf *out, const struct task *task)
{
	strbuf_printf(out, "Task{%x #%u type=%s ", task->id, task->id,
		      task->home ? "home" : "standard");
	if (task->affinity)
		print_affinity(out, "A=", task->info, task->affinity);
	else
		strbuf_printf(out, "I=%s", task->info->short_component);
}

static void print_task(struct strbuf *out, const struct task *task)
{
	bool visible = false, opaque = false;
	const struct activity *activity;

	list_for_each(activity, &task->activities, task_node) {
		visible |= activity->visible;
		opaque |= activity->visible && !activity->info->translucent;
	}
	print_task_name(out, task);
	strbuf_printf(out,
		      " U=0 visible=%s visibleRequested=%s mode=fullscreen translucent=%s sz=%u}\n",
		      bool_name(visible), bool_name(visible), bool_name(!opaque),
		      task->nr_activities);
}

static void print_configuration(struct strbuf *out, const char *before,
				const struct configuration *config)
{
	strbuf_printf(out, "%s{sw%udp w%udp h%udp %s%s mRotation=ROTATION_%u}\n", before,
		      min(config->width_dp, config->height_dp), config->width_dp, config->height_dp,
		      config->width_dp > config->height_dp ? "land" : "port",
		      config->night ? " night" : "", config->rotation * 90);
}

static void dump_origin(const struct dump *dump, const struct activity *activity)
{
	const struct activity_info *info = activity->info;
	const char *caller = "null";
	struct strbuf *out = dump->out;

	if (activity->launched_from)
		caller = activity->launched_from->name;
	else if (activity->launched_from_uid == AMS_SHELL_UID)
		caller = "com.android.shell";
	strbuf_printf(out, "      packageName=%s processName=%s\n", info->package->name,
		      info->process);
	strbuf_printf(
		out,
		"      launchedFromUid=%u launchedFromPackage=%s launchedFromFeature=null userId=0\n",
		activity->launched_from_uid, caller);
	print_process(out, "      app=", activity->process);
	strbuf_puts(out, "      Intent { ");
	intent_print(out, activity->intent);
	strbuf_printf(out, " }\n      rootOfTask=%s task=",
		      bool_name(activity == task_root(activity->task)));
	print_task_name(out, activity->task);
	print_affinity(out, "}\n      taskAffinity=", info, info->affinity);
	strbuf_printf(out, "\n      mActivityComponent=%s\n", info->target->short_component);
	strbuf_printf(out, "      stateNotNeeded=%s componentSpecified=%s mActivityType=%s\n",
		      bool_name(info->state_not_needed), bool_name(activity->component_specified),
		      activity->task->home ? "home" : "standard");
}

static void dump_launches(const struct dump *dump, const struct activity *activity)
{
	u64 ago = (system_now(dump->system) - activity->last_launch_time) / NSEC_PER_MSEC;
	struct strbuf *out = dump->out;

	strbuf_printf(out, "      launchFailed=%s launchCount=%u lastLaunchTime=-",
		      bool_name(activity->launch_failed), activity->launch_count);
	if (ago >= 1000)
		strbuf_printf(out, "%" PRIu64 "s", ago / 1000);
	strbuf_printf(out, "%" PRIu64 "ms\n", ago % 1000);
}

static void dump_state(const struct dump *dump, const struct activity *activity)
{
	const struct activity *caller = ams_find_activity(dump->ams, activity->result_to);
	const char *visible = bool_name(activity->visible);
	const char *drawn = bool_name(activity->visible && activity->drawn);
	struct strbuf *out = dump->out;

	if (caller) {
		print_activity(out, "      resultTo=", caller, " resultWho=null");
		strbuf_printf(out, " resultCode=%d\n", activity->request_code);
	}
	dump_launches(dump, activity);
	strbuf_printf(out, "      mHaveState=%s mIcicle=", bool_name(activity->have_state));
	if (activity->saved_state)
		strbuf_printf(out, "Bundle[mParcelledData.dataSize=%zu]\n",
			      bundle_parcel_size(activity->saved_state));
	else
		strbuf_puts(out, "null\n");
	strbuf_printf(out, "      state=%s stopped=%s delayedResume=false finishing=%s\n",
		      activity_state_name(activity->state), bool_name(activity->stopped),
		      bool_name(activity->finishing));
	strbuf_printf(out, "      keysPaused=false inHistory=true idle=%s\n",
		      bool_name(activity->idle));
	strbuf_printf(out, "      occludesParent=%s noDisplay=%s immersive=false launchMode=%d\n",
		      bool_name(!activity->info->translucent),
		      bool_name(activity->info->no_display), activity->info->launch_mode);
	strbuf_printf(
		out,
		"      mVisibleRequested=%s mVisible=%s mClientVisible=%s reportedDrawn=%s reportedVisible=%s\n",
		visible, visible, visible, drawn, drawn);
}

static void dump_task(const struct dump *dump, const struct task *task)
{
	const struct activity *top = dump->ams->top_resumed, *activity;
	u32 index = task->nr_activities;
	struct strbuf *out = dump->out;

	strbuf_puts(out, "  * ");
	print_task(out, task);
	strbuf_printf(out, "    isSleeping=%s\n", bool_name(dump->ams->sleeping));
	if (top && top->task == task)
		print_activity(out, "    topResumedActivity=", top, "\n");
	list_for_each_reverse(activity, &task->activities, task_node) {
		index--;
		if (!wanted(dump, activity->info->package))
			continue;
		strbuf_printf(out, "    * Hist  #%u: ", index);
		print_activity(out, "", activity, "\n");
		dump_origin(dump, activity);
		dump_state(dump, activity);
	}
	strbuf_putc(out, '\n');
}

static void dump_activities(const struct dump *dump)
{
	const struct activity *resumed = dump->ams->resumed;
	struct strbuf *out = dump->out;
	const struct task *task;

	strbuf_puts(out, "ACTIVITY MANAGER ACTIVITIES (dumpsys activity activities)\n"
			 "Display #0 (activities from top to bottom):\n");
	list_for_each(task, &dump->ams->tasks, display_node) {
		if (task_wanted(dump, task))
			dump_task(dump, task);
	}
	if (resumed && wanted(dump, resumed->info->package)) {
		strbuf_puts(out,
			    "  Resumed activities in task display areas (from top to bottom):\n");
		print_activity(out, "    Resumed: ", resumed, "\n\n");
		print_activity(out, "  ResumedActivity: ", resumed, "\n\n");
	}
	if (dump->only)
		return;
	strbuf_puts(out, "ActivityTaskSupervisor state:\n");
	if (resumed)
		print_activity(out, "  mFocusedApp=", resumed, "\n");
	print_configuration(out, "  mGlobalConfiguration: ", &dump->ams->config);
	strbuf_printf(out, "  LockTaskController:\n    mLockTaskModeState=%s\n",
		      dump->ams->locked_task ? "LOCKED" : "NONE");
}

static void dump_recent(const struct dump *dump, const struct task *task)
{
	const struct activity *activity;
	struct strbuf *out = dump->out;
	const char *separator = "";

	print_task(out, task);
	strbuf_printf(out, "    userId=0 effectiveUid=u0a%u\n",
		      task->info->package->uid - FIRST_APP_UID);
	print_affinity(out, "    affinity=", task->info, task->affinity);
	if (task->intent) {
		strbuf_puts(out, "\n    intent={");
		intent_print(out, task->intent);
		strbuf_putc(out, '}');
	}
	strbuf_printf(out, "\n    mActivityComponent=%s\n    Activities=[",
		      task->info->target->short_component);
	list_for_each(activity, &task->activities, task_node) {
		print_activity(out, separator, activity, "");
		separator = ", ";
	}
	strbuf_printf(out, "]\n    taskId=%u rootTaskId=%u\n", task->id, task->id);
}

static void dump_visible_recent(struct strbuf *out, const struct task *task)
{
	const struct activity *root = task_root(task), *top = task_top(task);

	strbuf_printf(out, "\n     id=%u userId=0 hasTask=%s\n", task->id, bool_name(top));
	if (root && top)
		strbuf_printf(out, "     baseActivity={%s/%s}\n     topActivity={%s/%s}\n",
			      root->info->package->name, root->info->name, top->info->package->name,
			      top->info->name);
	strbuf_printf(out, "     realActivity={%s/%s}\n", task->info->package->name,
		      task->info->target->name);
}

static void dump_recents(const struct dump *dump)
{
	struct strbuf *out = dump->out;
	const struct task *task;
	u32 index = 0;

	strbuf_puts(out, "ACTIVITY MANAGER RECENT TASKS (dumpsys activity recents)\n"
			 "  Recent tasks:\n");
	list_for_each(task, &dump->ams->recents, recents_node) {
		if (task_wanted(dump, task)) {
			strbuf_printf(out, "  * Recent #%u: ", index);
			dump_recent(dump, task);
		}
		index++;
	}
	strbuf_puts(out, "\n  Visible recent tasks (most recent first):\n");
	index = 0;
	list_for_each(task, &dump->ams->recents, recents_node) {
		if (!recents_shows(dump->ams, task))
			continue;
		if (task_wanted(dump, task)) {
			strbuf_printf(out, "  * RecentTaskInfo #%u: ", index);
			dump_visible_recent(out, task);
		}
		index++;
	}
}

static void dump_process(struct strbuf *out, const struct process *process)
{
	const struct activity *activity;
	s32 adj = process->adj;

	strbuf_printf(out, "  *APP* UID %u ", process->package->uid);
	print_process(out, "", process);
	strbuf_printf(out, "    packageList={%s}\n    pid=%d\n", process->package->name,
		      process->pid);
	strbuf_printf(out, "    oom adj: max=1001 curRaw=%d setRaw=%d cur=%d set=%d\n", adj, adj,
		      adj, adj);
	if (!list_empty(&process->activities))
		strbuf_puts(out, "    Activities:\n");
	list_for_each(activity, &process->activities, process_node)
		print_activity(out, "      - ", activity, "\n");
}

/* The bands of oom_adj, as the LRU list names them. */
static const struct band {
	s32 adj;
	const char *name;
	const char *state;
	const char *reason;
} bands[] = {
	{ 900, "cch", "b/ /CAC ", "cch-act" },	    { 700, "prev", "b/ /LAST", "previous" },
	{ 600, "home", "b/ /HOME", "home" },	    { 200, "prcp", "F/A/TOP ", "pause-activity" },
	{ 100, "vis", "F/A/TOP ", "vis-activity" }, { 0, "fg", "T/A/TOP ", "top-activity" },
};

static void dump_lru_entry(struct strbuf *out, const struct process *process, u32 index)
{
	static const struct band empty = { 900, "cch", "b/ /CEM ", "cch-empty" };
	const struct band *band = bands;

	while (band->adj && process->adj < band->adj)
		band++;
	if (band == bands && list_empty(&process->activities))
		band = &empty;
	strbuf_printf(out, "    Proc #%2u: ", index);
	if (process->adj > band->adj)
		strbuf_printf(out, "%s+%2d", band->name, process->adj - band->adj);
	else
		strbuf_printf(out, "%-6s", band->name);
	strbuf_printf(out, " %s ----  t: 0 ", band->state);
	print_process_name(out, process);
	strbuf_printf(out, " (%s)\n", band->reason);
}

struct lru_entry {
	const struct process *process;
	u32 index;
};

static int by_importance(const void *left, const void *right)
{
	const struct lru_entry *a = left, *b = right;

	if (a->process->adj != b->process->adj)
		return a->process->adj - b->process->adj;
	return a->index < b->index ? -1 : 1;
}

static void dump_processes(const struct dump *dump)
{
	struct lru_entry *entries = NULL;
	struct strbuf *out = dump->out;
	const struct process *process;
	u32 count = 0, total = 0;

	strbuf_puts(out, "ACTIVITY MANAGER RUNNING PROCESSES (dumpsys activity processes)\n"
			 "  All known processes:\n");
	list_for_each(process, &dump->ams->processes, lru_node) {
		if (wanted(dump, process->package)) {
			dump_process(out, process);
			*array_push(entries, count) = (struct lru_entry){ process, total };
		}
		total++;
	}
	strbuf_printf(out, "\n  Process LRU list (sorted by oom_adj, %u total):\n", total);
	if (count)
		qsort(entries, count, sizeof(*entries), by_importance);
	for (u32 i = 0; i < count; i++)
		dump_lru_entry(out, entries[i].process, entries[i].index);
	free(entries);
}

/* In the order in which Android prints them all. */
static void (*const sections[])(const struct dump *dump) = {
	dump_recents,
	dump_activities,
	dump_processes,
};

static int parse_dumpsys(struct shell_call *call, struct cursor *words)
{
	static const char *const names[] = { "recents", "activities", "processes", "r",
					     "a",	"p",	      NULL };

	if (cursor_accept(words, "-p") && cursor_name(words, "PKG", &call->name))
		return -EINVAL;
	if (!cursor_peek(words))
		return 0;
	call->number = cursor_choice(words, "section", names);
	if (call->number < 0)
		return -EINVAL;
	call->number %= (s64)ARRAY_SIZE(sections);
	if (cursor_peek(words) && !call->name)
		return cursor_name(words, "PKG", &call->name);
	return 0;
}

static int run_dumpsys(struct shell_call *call)
{
	const struct system *system = call->command->system;
	struct dump dump = { &call->command->out, system, system->ams };
	struct error err;

	if (call->name) {
		dump.only = registry_lookup(system->registry, call->name, &err);
		if (!dump.only)
			return shell_fail(call, "Error: %s", err.text);
	}
	if (call->number >= 0) {
		sections[call->number](&dump);
		return 0;
	}
	for (size_t i = 0; i < ARRAY_SIZE(sections); i++) {
		if (i)
			strbuf_putc(dump.out, '\n');
		sections[i](&dump);
	}
	return 0;
}

const struct shell_command dumpsys_commands[] = {
	{ { "dumpsys", "activity" },
	  "[activities|processes|recents [PKG]]",
	  "Print the manager's records.",
	  parse_dumpsys,
	  run_dumpsys },
	{},
};
