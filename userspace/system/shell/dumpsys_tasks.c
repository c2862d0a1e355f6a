// SPDX-License-Identifier: MIT
#include <inttypes.h>

#include "shell/dumpsys.h"

static bool task_wanted(const struct dump *dump, const struct task *task)
{
	const struct activity *activity;

	list_for_each(activity, &task->activities, task_node) {
		if (wanted(dump, activity->info->package))
			return true;
	}
	return wanted(dump, task->info->package);
}

void dump_activity_name(struct strbuf *out, const char *before, const struct activity *activity,
			const char *after)
{
	strbuf_printf(out, "%sActivityRecord{%" PRIx64 " u0 %s} t%u%s}%s", before, activity->id,
		      activity->info->short_component, activity->task->id,
		      activity->finishing ? " f}" : "", after);
}

static void print_affinity(const struct dump *dump, const char *before,
			   const struct activity_info *info, const char *affinity)
{
	struct strbuf *out = dump->out;

	strbuf_puts(out, before);
	if (!affinity) {
		strbuf_puts(out, "null");
		return;
	}
	strbuf_printf(out, "%u", info->package->uid);
	if (info->launch_mode == LAUNCH_SINGLE_INSTANCE &&
	    !ams_has(dump->ams, TRAIT_SINGLE_INSTANCE_PLAIN_AFFINITY)) {
		if (ams_has(dump->ams, TRAIT_SINGLE_INSTANCE_OWN_AFFINITY))
			strbuf_printf(out, ":%s", info->target->short_component);
		else
			strbuf_puts(out, "-si");
	}
	strbuf_printf(out, ":%s", affinity);
}

static void print_task_name(const struct dump *dump, const struct task *task)
{
	struct strbuf *out = dump->out;

	strbuf_printf(out, "Task{%x #%u type=%s ", task->id, task->id,
		      task->home ? "home" : "standard");
	if (task->affinity)
		print_affinity(dump, "A=", task->info, task->affinity);
	else
		strbuf_printf(out, "I=%s", task->info->short_component);
}

static void print_task(const struct dump *dump, const struct task *task)
{
	enum window_mode mode = task_mode(task);
	struct strbuf *out = dump->out;
	bool visible = false, opaque = false;
	const struct activity *activity;

	list_for_each(activity, &task->activities, task_node) {
		visible |= activity->visible;
		opaque |= activity->visible && !activity->info->translucent;
	}
	print_task_name(dump, task);
	strbuf_printf(out, " U=0 visible=%s visibleRequested=%s mode=%s translucent=%s sz=%u}\n",
		      bool_name(visible), bool_name(visible),
		      window_is_half(mode) ? "multi-window" : window_mode_name(mode),
		      bool_name(!opaque), task->nr_activities);
}

static void print_configuration(struct strbuf *out, const char *before,
				const struct configuration *config)
{
	strbuf_printf(out, "%s{", before);
	print_font_scale(out, config);
	strbuf_printf(out, " sw%udp w%udp h%udp %udpi %s%s mRotation=ROTATION_%u}\n",
		      min(config->width_dp, config->height_dp), config->width_dp, config->height_dp,
		      config->density, config->width_dp > config->height_dp ? "land" : "port",
		      config->night ? " night" : "", config->rotation * 90);
}

static void dump_origin(const struct dump *dump, const struct activity *activity)
{
	const struct activity_info *info = activity->info;
	struct strbuf *out = dump->out;

	strbuf_printf(out, "      packageName=%s processName=%s\n", info->package->name,
		      info->process);
	strbuf_printf(
		out,
		"      launchedFromUid=%u launchedFromPackage=%s launchedFromFeature=null userId=0\n",
		activity->launched_from_uid, activity_launcher(activity) ?: "null");
	dump_process_name(out, "      app=", activity->process);
	strbuf_puts(out, "      Intent { ");
	intent_print(out, activity->intent);
	strbuf_printf(out, " }\n      rootOfTask=%s task=",
		      bool_name(activity == task_root(activity->task)));
	print_task_name(dump, activity->task);
	print_affinity(dump, "}\n      taskAffinity=", info, info->affinity);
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
		dump_activity_name(out, "      resultTo=", caller, " resultWho=null");
		strbuf_printf(out, " resultCode=%d\n", activity->request_code);
	}
	if (activity->process)
		print_configuration(out, "      CurrentConfiguration=", &activity->config);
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
	const struct activity *top = dump->ams->resumed, *activity;
	u32 index = task->nr_activities;
	struct strbuf *out = dump->out;

	strbuf_puts(out, "  * ");
	print_task(dump, task);
	strbuf_printf(out, "    isSleeping=%s\n", bool_name(dump->ams->sleeping));
	if (window_is_half(task_mode(task)))
		strbuf_printf(out, "    half=%s\n", window_mode_name(task_mode(task)));
	if (top && top->task == task)
		dump_activity_name(out, "    topResumedActivity=", top, "\n");
	list_for_each_reverse(activity, &task->activities, task_node) {
		index--;
		if (!wanted(dump, activity->info->package))
			continue;
		strbuf_printf(out, "    * Hist  #%u: ", index);
		dump_activity_name(out, "", activity, "\n");
		dump_origin(dump, activity);
		dump_state(dump, activity);
	}
	strbuf_putc(out, '\n');
}

static void dump_display(const struct dump *dump, const struct display *display)
{
	const char *heading = "  Resumed activities in task display areas (from top to bottom):\n";
	struct strbuf *out = dump->out;
	const struct task *task = NULL;

	strbuf_printf(out, "Display #%u (activities from top to bottom):\n", display->id);
	while ((task = display_next(display, task))) {
		if (task_wanted(dump, task))
			dump_task(dump, task);
	}
	while ((task = display_next(display, task))) {
		const struct activity *top = task_top(task);

		if (!top || top->state != STATE_RESUMED || !wanted(dump, top->info->package))
			continue;
		strbuf_puts(out, heading);
		dump_activity_name(out, "    Resumed: ", top, "\n");
		heading = "";
	}
	if (!*heading)
		strbuf_putc(out, '\n');
}

void dump_activities(const struct dump *dump)
{
	const struct ams *ams = dump->ams;
	const struct activity *resumed = ams->resumed;
	struct strbuf *out = dump->out;
	const struct display *display;

	strbuf_puts(out, "ACTIVITY MANAGER ACTIVITIES (dumpsys activity activities)\n");
	list_for_each(display, &ams->displays, node)
		dump_display(dump, display);
	if (resumed && wanted(dump, resumed->info->package))
		dump_activity_name(out, "  ResumedActivity: ", resumed, "\n\n");
	if (dump->only)
		return;
	strbuf_puts(out, "ActivityTaskSupervisor state:\n");
	if (resumed)
		dump_activity_name(out, "  mFocusedApp=", resumed, "\n");
	strbuf_printf(out, "  mTopFocusedDisplayId=%u\n", ams->focused_display->id);
	print_configuration(out, "  mGlobalConfiguration: ", &ams->main_display.config);
	strbuf_printf(out, "  KeyguardController:\n    mKeyguardShowing=%s\n",
		      bool_name(ams->lock_screen_up));
	strbuf_printf(out, "  LockTaskController:\n    mLockTaskModeState=%s\n",
		      ams->locked_task ? "LOCKED" : "NONE");
}

static void dump_recent(const struct dump *dump, const struct task *task)
{
	const struct activity *activity;
	struct strbuf *out = dump->out;
	const char *separator = "";

	print_task(dump, task);
	strbuf_printf(out, "    userId=0 effectiveUid=u0a%u\n",
		      task->info->package->uid - FIRST_APP_UID);
	print_affinity(dump, "    affinity=", task->info, task->affinity);
	if (task->intent) {
		strbuf_puts(out, "\n    intent={");
		intent_print(out, task->intent);
		strbuf_putc(out, '}');
	}
	strbuf_printf(out, "\n    mActivityComponent=%s\n    Activities=[",
		      task->info->target->short_component);
	list_for_each(activity, &task->activities, task_node) {
		dump_activity_name(out, separator, activity, "");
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

void dump_recents(const struct dump *dump)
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
