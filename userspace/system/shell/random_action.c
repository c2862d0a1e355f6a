// SPDX-License-Identifier: MIT
/* Random things for an app to do. */
#include "shell/dice.h"

const struct package *any_package(const struct dice *dice)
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

const struct display *any_display(const struct dice *dice)
{
	const struct display *display, *chosen = NULL;
	u32 seen = 0;

	list_for_each(display, &dice->system->ams->displays, node) {
		if (!roll(dice, ++seen))
			chosen = display;
	}
	return chosen;
}

void add_uri(const struct dice *dice, const struct package *package)
{
	const struct string_list *names = package->nr_providers ? &package->providers->authorities :
								  NULL;

	strbuf_printf(dice->line, " content://%s/%u",
		      names && names->count ? names->items[0] : "monkey", roll(dice, 2));
}

void add_intent(const struct dice *dice, const struct package *package)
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
		strbuf_printf(dice->line, " --activity-%s", one_of(dice, flags));
	if (!roll(dice, 8)) {
		strbuf_printf(dice->line, " -d monkey://%u", roll(dice, 3));
	} else if (!roll(dice, 8)) {
		strbuf_puts(dice->line,
			    " --grant-read-uri-permission --grant-persistable-uri-permission -d");
		add_uri(dice, any_package(dice));
	}
	if (!roll(dice, 16))
		strbuf_puts(dice->line, " --activity-launch-adjacent");
}

/* Mostly of the app itself. */
static void add_target(const struct dice *dice, const struct package *package)
{
	const struct package *other = roll(dice, 4) ? NULL : any_package(dice);

	add_intent(dice, other ? other : package);
}

static void add_request_code(const struct dice *dice)
{
	if (!roll(dice, 3))
		strbuf_printf(dice->line, " --request-code %u", roll(dice, 1000000));
}

static void add_start(const struct dice *dice, const struct package *package)
{
	strbuf_puts(dice->line, "start");
	if (roll(dice, 24))
		add_target(dice, package);
	else
		strbuf_printf(dice->line, " -a " BATON_ACTION_VIEW " -d monkey://0%s",
			      roll(dice, 2) ? " --chooser" : "");
	add_request_code(dice);
	if (!roll(dice, 12))
		strbuf_printf(dice->line, " --display %u", any_display(dice)->id);
	if (!roll(dice, 24))
		strbuf_printf(dice->line, " --hand Monkey%u", roll(dice, NR_NAMES));
}

static void add_pending(const struct dice *dice, const struct package *package)
{
	static const char *const flags[] = { "IMMUTABLE",
					     "MUTABLE",
					     "IMMUTABLE|ONE_SHOT",
					     "IMMUTABLE|NO_CREATE",
					     "MUTABLE|UPDATE_CURRENT",
					     "IMMUTABLE|CANCEL_CURRENT" };
	static const char *const kinds[] = { "", "", " --parent-stack", " --trampoline" };

	strbuf_printf(dice->line, "pending Monkey%u", roll(dice, NR_NAMES));
	strbuf_printf(dice->line, " --flags %s", one_of(dice, flags));
	strbuf_puts(dice->line, one_of(dice, kinds));
	add_target(dice, package);
}

void add_process_action(const struct dice *dice, const struct package *package)
{
	static const char *const uses[] = { "send", "send", "notify", "cancel" };

	switch (roll(dice, 12)) {
	case 0 ... 3:
		add_pending(dice, package);
		break;
	case 4 ... 6:
		strbuf_puts(dice->line, one_of(dice, uses));
		strbuf_printf(dice->line, " Monkey%u", roll(dice, NR_NAMES));
		break;
	case 7:
		strbuf_puts(dice->line, "start-activities");
		add_target(dice, package);
		strbuf_puts(dice->line, " and");
		add_target(dice, package);
		break;
	case 8:
		strbuf_puts(dice->line, "start-stack");
		add_target(dice, package);
		break;
	case 9:
		if (roll(dice, 3))
			strbuf_printf(dice->line, "grant-uri %s", any_package(dice)->name);
		else
			strbuf_puts(dice->line, "revoke-uri");
		add_uri(dice, package);
		strbuf_puts(dice->line, " r");
		break;
	default:
		strbuf_puts(dice->line, "start --activity-new-task");
		add_target(dice, package);
	}
}

static void add_action(const struct dice *dice, const struct package *package)
{
	static const char *const others[] = {
		"finish",
		"finish",
		"finish",
		"set-result -1 then finish",
		"set-result -1 then finish",
		"set-result 1",
		"finish-affinity",
		"finish-and-remove-task",
		"move-task-to-back",
		"recreate",
		"save monkey business",
		"navigate-up",
		"enter-pip",
		"auto-pip on",
		"back-callback on",
		"add-fragment Pane",
		"if not task-root finish",
	};
	const struct activity *top = dice->system->ams->resumed;
	u32 percent = roll(dice, 100);

	if (percent < 48) {
		add_start(dice, package);
	} else if (percent < 60) {
		add_process_action(dice, package);
	} else if (percent < 62) {
		strbuf_printf(dice->line, "start-sender Monkey%u", roll(dice, NR_NAMES));
		add_request_code(dice);
	} else if (percent < 64) {
		strbuf_puts(dice->line, "navigate-up-to");
		add_intent(dice, package);
	} else if (percent < 65) {
		strbuf_puts(dice->line, "crash");
	} else if (top && top->result_to && !roll(dice, 4)) {
		strbuf_printf(dice->line, "finish-activity %d", top->request_code);
	} else {
		strbuf_puts(dice->line, one_of(dice, others));
	}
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
