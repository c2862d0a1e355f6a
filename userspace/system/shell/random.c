// SPDX-License-Identifier: MIT
#include "shell/dice.h"

/* Past this many records nothing is started, so that a long run stays level. */
#define MAX_ACTIVITIES 200

/* One of the apps' records, or NULL; @count gets their number. */
static const struct activity *any_activity(const struct dice *dice, u32 *count)
{
	const struct activity *activity, *chosen = NULL;
	const struct task *task;

	*count = 0;
	for_each_task(task, dice->system->ams) {
		list_for_each(activity, &task->activities, task_node) {
			if (activity->info->package != dice->system->launcher->package &&
			    !roll(dice, ++*count))
				chosen = activity;
		}
	}
	return chosen;
}

static void add_device_command(const struct dice *dice)
{
	static const char *const commands[] = {
		"input keyevent POWER",
		"input keyevent POWER",
		"cmd uimode night yes",
		"cmd uimode night no",
		"settings put system font_scale 1.3",
		"device change locale",
		"wm size 700dpx1100dp",
		"wm size reset",
		"wm density 320",
		"wm density reset",
		"settings put global overlay_display_devices 1280x720/213",
		"settings put global overlay_display_devices 1280x720/213;1920x1080/160",
		"settings delete global overlay_display_devices",
		"locksettings set-disabled false",
		"locksettings set-disabled true",
		"resolver on",
	};

	switch (roll(dice, 12)) {
	case 0 ... 5:
		strbuf_puts(dice->line, one_of(dice, commands));
		break;
	case 6:
		strbuf_printf(dice->line, "settings put global always_finish_activities %d",
			      !roll(dice, 5));
		break;
	case 7 ... 8:
		strbuf_printf(dice->line, "wm user-rotation lock %u", roll(dice, 4));
		break;
	default:
		strbuf_puts(dice->line, "input keyevent HOME");
	}
}

static void add_window_command(const struct dice *dice, const struct activity *activity)
{
	const struct ams *ams = dice->system->ams;
	u32 task = activity->task->id;

	if (ams_pinned_task(ams) && !roll(dice, 3))
		strbuf_printf(dice->line, "pip %s", roll(dice, 2) ? "expand" : "close");
	else if (window_is_half(task_mode(activity->task)) && !roll(dice, 3))
		strbuf_printf(dice->line, "wm shell splitscreen exitSplitScreen %u", task);
	else if (roll(dice, 2))
		strbuf_printf(dice->line, "wm shell splitscreen moveToSideStage %u %u", task,
			      roll(dice, 2));
	else
		strbuf_printf(dice->line, "am task focus %u", task);
}

/* Gives false if nothing stands between the person and the apps, or if it is left there. */
static bool add_way_out(const struct dice *dice)
{
	const struct ams *ams = dice->system->ams;
	struct resolve_info *offers;
	u32 count;

	if ((ams->sleeping || ams->lock_screen_up) && roll(dice, 2)) {
		strbuf_puts(dice->line,
			    ams->sleeping ? "input keyevent WAKEUP" : "wm dismiss-keyguard");
		return true;
	}
	if (!ams->resumed || !ams->resumed->offer || !roll(dice, 3))
		return false;
	count = ams_list_offers(ams, ams->resumed, &offers);
	if (count)
		strbuf_printf(dice->line, "resolver pick %s",
			      offers[roll(dice, count)].info->short_component);
	free(offers);
	return count;
}

static void add_launcher_command(const struct dice *dice, const struct package *package,
				 const struct activity *activity)
{
	if (activity && !roll(dice, 2))
		strbuf_printf(dice->line, "launcher %s %s", roll(dice, 4) ? "recent" : "swipe",
			      activity->info->short_component);
	else if (package_launcher(package))
		strbuf_printf(dice->line, "launcher tap %s", package->name);
	else
		strbuf_printf(dice->line, "am start -n %s", package->activities[0].short_component);
}

void random_command(struct strbuf *line, const struct system *system, u64 *seed)
{
	static const char *const endings[] = { "kill", "kill", "crash", "force-stop" };
	const struct dice dice = { line, system, seed };
	const struct activity *resumed = system->ams->resumed;
	const struct package *package = any_package(&dice);
	u32 count, percent = roll(&dice, 100);
	const struct activity *activity = any_activity(&dice, &count);

	if (add_way_out(&dice))
		return;
	if (!package || percent < 14) {
		add_device_command(&dice);
	} else if (count > MAX_ACTIVITIES) {
		strbuf_printf(line, "am force-stop %s", activity->info->package->name);
	} else if (percent < 19) {
		strbuf_printf(line, "am %s %s", one_of(&dice, endings), package->name);
	} else if (percent < 30) {
		strbuf_puts(line, "input keyevent BACK");
	} else if (percent < 33) {
		strbuf_printf(line, "notification tap Monkey%u", roll(&dice, NR_NAMES));
	} else if (percent < 36) {
		strbuf_printf(line, "app --in %s ", package->name);
		add_process_action(&dice, package);
	} else if (percent < 42 && activity) {
		add_window_command(&dice, activity);
	} else if (percent < 49 && activity) {
		strbuf_printf(line, "app --from %s ", activity->info->short_component);
		random_action(line, system, activity->info->package, seed);
	} else if (percent < 56 || !resumed) {
		strbuf_puts(line, "am start");
		if (!roll(&dice, 4))
			strbuf_printf(line, " --display %u", any_display(&dice)->id);
		add_intent(&dice, package);
	} else if (resumed->info->package == system->launcher->package) {
		add_launcher_command(&dice, package, activity);
	} else {
		strbuf_puts(line, "app ");
		random_action(line, system, resumed->info->package, seed);
	}
}

void random_lasting_command(struct strbuf *line, const struct system *system, u64 *seed)
{
	static const char *const changes[] = { "enable", "enable", "disable" };
	const struct dice dice = { line, system, seed };
	const struct package *package = any_package(&dice);
	const char *activity =
		package->activities[roll(&dice, package->nr_activities)].short_component;

	switch (roll(&dice, 8)) {
	case 0:
		strbuf_printf(line, "pm clear %s", package->name);
		break;
	case 1:
		strbuf_printf(line, "appops set %s SYSTEM_ALERT_WINDOW allow", package->name);
		break;
	case 2:
		strbuf_printf(line, "pm set-home-activity %s",
			      roll(&dice, 3) ? package->name : LAUNCHER_PACKAGE);
		break;
	case 3:
		strbuf_printf(line, "app --in %s take-uri", package->name);
		add_uri(&dice, any_package(&dice));
		strbuf_puts(line, " r");
		break;
	case 4 ... 5:
		strbuf_printf(line, "am task lock %s",
			      system->ams->locked_task ? "stop" : activity);
		break;
	default:
		strbuf_printf(line, "pm %s", one_of(&dice, changes));
		strbuf_printf(line, " %s", roll(&dice, 4) ? activity : package->name);
		strbuf_puts(line, roll(&dice, 2) ? " --dont-kill" : "");
	}
}

int random_split(struct strbuf *line, char *argv[RANDOM_MAX_WORDS])
{
	char *rest = line->data;
	int argc = 0;

	while (rest && argc < RANDOM_MAX_WORDS)
		argv[argc++] = strsep(&rest, " ");
	return argc;
}
