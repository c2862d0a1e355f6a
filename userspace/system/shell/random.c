// SPDX-License-Identifier: MIT
#include "shell/random.h"

#include "base/random.h"

/* Past this many records nothing is started, so that a long run stays level. */
#define MAX_ACTIVITIES 200

struct dice {
	struct strbuf *line;
	const struct system *system;
	u64 *seed;
};

static u32 roll(const struct dice *dice, u32 sides)
{
	return random_below(dice->seed, sides);
}

/* NULL if only the launcher is installed. */
static const struct package *any_package(const struct dice *dice)
{
	const struct package *package, *chosen = NULL;
	u32 seen = 0;

	for (u32 i = 0; (package = registry_at(dice->system->registry, i)); i++) {
		if (package != dice->system->launcher->package && package->nr_activities &&
		    !roll(dice, ++seen))
			chosen = package;
	}
	return chosen;
}

/* One of the records outside the home task, or NULL; @count gets their number. */
static const struct activity *any_activity(const struct dice *dice, u32 *count)
{
	const struct activity *activity, *chosen = NULL;
	const struct task *task;

	*count = 0;
	for_each_task(task, dice->system->ams) {
		list_for_each(activity, &task->activities, task_node) {
			if (!task->home && !roll(dice, ++*count))
				chosen = activity;
		}
	}
	return chosen;
}

static void add_intent(const struct dice *dice, const struct package *package)
{
	static const char *const flags[] = {
		"new-task",
		"new-task",
		"clear-top",
		"clear-top",
		"single-top",
		"single-top",
		"multiple-task",
		"new-document",
		"clear-task",
		"reorder-to-front",
		"task-on-home",
		"reset-task-if-needed",
		"no-history",
		"forward-result",
		"previous-is-top",
		"no-user-action",
		"exclude-from-recents",
		"retain-in-recents",
	};
	u32 index = roll(dice, package->nr_activities);

	strbuf_printf(dice->line, " -n %s", package->activities[index].short_component);
	for (u32 count = roll(dice, 4); count; count--)
		strbuf_printf(dice->line, " --activity-%s", flags[roll(dice, ARRAY_SIZE(flags))]);
	if (!roll(dice, 8))
		strbuf_printf(dice->line, " -d monkey://%u", roll(dice, 3));
}

static void add_start(const struct dice *dice, const struct package *package)
{
	const struct package *other = roll(dice, 4) ? NULL : any_package(dice);

	strbuf_puts(dice->line, "start");
	add_intent(dice, other ? other : package);
	if (!roll(dice, 3))
		strbuf_printf(dice->line, " --request-code %u", roll(dice, 1000000));
}

static void add_action(const struct dice *dice, const struct package *package)
{
	static const char *const others[] = {
		"finish",
		"finish",
		"set-result -1 then finish",
		"set-result 1",
		"finish-affinity",
		"finish-and-remove-task",
		"move-task-to-back",
		"recreate",
		"save monkey business",
	};
	const struct activity *top = dice->system->ams->resumed;

	if (roll(dice, 5) < 3)
		add_start(dice, package);
	else if (top && top->result_to && !roll(dice, 4))
		strbuf_printf(dice->line, "finish-activity %d", top->request_code);
	else if (roll(dice, 32))
		strbuf_puts(dice->line, others[roll(dice, ARRAY_SIZE(others))]);
	else
		strbuf_puts(dice->line, "crash");
}

void random_action(struct strbuf *line, const struct system *system, const struct package *package,
		   u64 *seed)
{
	const struct dice dice = { line, system, seed };

	add_action(&dice, package);
	if (!roll(&dice, 6)) {
		strbuf_puts(line, " then ");
		add_action(&dice, package);
	}
}

static void add_device_command(const struct dice *dice)
{
	switch (roll(dice, 8)) {
	case 0:
		strbuf_puts(dice->line, "input keyevent POWER");
		break;
	case 1:
		strbuf_printf(dice->line, "cmd uimode night %s", roll(dice, 2) ? "yes" : "no");
		break;
	case 2:
		strbuf_printf(dice->line, "settings put global always_finish_activities %d",
			      !roll(dice, 5));
		break;
	case 3 ... 4:
		strbuf_printf(dice->line, "wm user-rotation lock %u", roll(dice, 4));
		break;
	default:
		strbuf_puts(dice->line, "input keyevent HOME");
	}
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

	if (system->ams->sleeping && roll(&dice, 2)) {
		strbuf_puts(line, "input keyevent WAKEUP");
	} else if (!package || percent < 14) {
		add_device_command(&dice);
	} else if (count > MAX_ACTIVITIES) {
		strbuf_printf(line, "am force-stop %s", activity->info->package->name);
	} else if (percent < 19) {
		strbuf_printf(line, "am %s %s", endings[roll(&dice, ARRAY_SIZE(endings))],
			      package->name);
	} else if (percent < 32) {
		strbuf_puts(line, "input keyevent BACK");
	} else if (percent < 40 && activity) {
		strbuf_printf(line, "app --from %s ", activity->info->short_component);
		random_action(line, system, activity->info->package, seed);
	} else if (percent < 48 || !resumed) {
		strbuf_puts(line, "am start");
		add_intent(&dice, package);
	} else if (resumed->info == system->launcher) {
		add_launcher_command(&dice, package, activity);
	} else {
		strbuf_puts(line, "app ");
		random_action(line, system, resumed->info->package, seed);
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
