// SPDX-License-Identifier: MIT
/*
 * "am monkey": random commands and kills, with the model's invariants and the
 * order of the callbacks checked after each.  Some follow the one before with
 * no pause, to meet the system in the middle of a transition.
 */
#include <inttypes.h>

#include "base/random.h"
#include "shell/order.h"
#include "shell/random.h"
#include "shell/table.h"

#define MONKEY_VERBOSE BIT(0)
#define DEFAULT_COUNT 1000
#define KILL_ONE_IN 40
#define HURRY_ONE_IN 5
#define PRUNE_EVERY 64

/* What it puts back when it is done, so that the device can be used. */
struct device {
	struct display_size displays[AMS_DISPLAY_LIMIT];
	u32 nr_displays;
	u32 last_display_id;
	u32 font_scale;
	bool has_lock_screen;
	bool asks_which;
};

struct monkey {
	u64 seed; /* as given */
	u64 state;
	u64 count;
	u64 done;
	u64 kills;
	u64 callbacks;
	bool verbose;
	bool broken; /* @err says how */
	struct error err;
	struct order order;
	struct device device;
	struct strbuf line;
};

static void device_save(struct device *device, const struct ams *ams)
{
	const struct display *display;

	list_for_each(display, &ams->displays, node)
		device->displays[device->nr_displays++] = (struct display_size){
			display->width, display->height, display->config.density
		};
	device->last_display_id = list_last(&ams->displays, struct display, node)->id;
	device->font_scale = ams->main_display.config.font_scale;
	device->has_lock_screen = ams->has_lock_screen;
	device->asks_which = ams->asks_which;
}

static void device_restore(const struct device *device, struct ams *ams)
{
	const struct display_size *size = device->displays;

	if (list_last(&ams->displays, struct display, node)->id != device->last_display_id)
		ams_set_displays(ams, device->displays + 1, device->nr_displays - 1);
	ams_set_geometry(ams, size->width, size->height, size->density);
	ams_set_font_scale(ams, device->font_scale);
	ams->has_lock_screen = device->has_lock_screen;
	ams->asks_which = device->asks_which;
	ams_dismiss_lock_screen(ams);
}

static void free_monkey(void *data)
{
	struct monkey *monkey = data;

	order_release(&monkey->order);
	strbuf_release(&monkey->line);
	free(monkey);
}

static void observe(struct command *command, const struct step_call *call)
{
	struct monkey *monkey = command->data;

	monkey->callbacks++;
	if (!monkey->broken)
		monkey->broken = order_check(&monkey->order, call, &monkey->err);
}

static void kill_any(struct command *command, struct monkey *monkey)
{
	struct process *process, *chosen = NULL;
	u32 seen = 0;

	list_for_each(process, &command->system->ams->processes, lru_node) {
		if (process->pid && !random_below(&monkey->state, ++seen))
			chosen = process;
	}
	if (!chosen)
		return;
	if (monkey->verbose)
		strbuf_printf(&command->out, "# SIGKILL to %s\n", chosen->name);
	system_kill(command->system, chosen);
	monkey->kills++;
}

/* That a command fails is part of the game, but not that it is malformed. */
static void run_any(struct command *command, struct monkey *monkey)
{
	char *argv[RANDOM_MAX_WORDS];
	struct shell_call call;
	size_t printed;

	strbuf_truncate(&monkey->line, 0);
	random_command(&monkey->line, command->system, &monkey->state);
	if (monkey->verbose)
		strbuf_printf(&command->out, "%s\n", monkey->line.data);
	printed = command->out.len;
	if (shell_parse(&call, random_split(&monkey->line, argv), argv, &monkey->err)) {
		monkey->broken = true;
	} else {
		call.command = command;
		call.quiet = true;
		call.entry->run(&call);
	}
	shell_call_release(&call);
	strbuf_truncate(&command->out, printed);
}

static bool all_is_well(const struct command *command, struct monkey *monkey)
{
	if (!monkey->broken)
		monkey->broken = ams_check_invariants(command->system->ams, &monkey->err);
	return !monkey->broken;
}

static int report(struct command *command, const struct monkey *monkey)
{
	strbuf_printf(&command->out,
		      "Events injected: %" PRIu64 "\nProcesses killed: %" PRIu64
		      "\nCallbacks checked: %" PRIu64 "\n",
		      monkey->done, monkey->kills, monkey->callbacks);
	if (monkey->broken)
		return command_fail(command,
				    "** Monkey aborted at event %" PRIu64 " of seed %" PRIu64
				    ": %s",
				    monkey->done, monkey->seed, monkey->err.text);
	device_restore(&monkey->device, command->system->ams);
	strbuf_puts(&command->out, "// Monkey finished\n");
	return 0;
}

static int play(struct command *command)
{
	struct monkey *monkey = command->data;

	if (!random_below(&monkey->state, PRUNE_EVERY))
		order_prune(&monkey->order, command->system->ams);
	if (!all_is_well(command, monkey) || monkey->done == monkey->count)
		return report(command, monkey);
	do {
		if (random_below(&monkey->state, KILL_ONE_IN))
			run_any(command, monkey);
		else
			kill_any(command, monkey);
		monkey->done++;
	} while (monkey->done < monkey->count && !random_below(&monkey->state, HURRY_ONE_IN) &&
		 all_is_well(command, monkey));
	return command_after_settling(command, play);
}

static int parse_monkey(struct shell_call *call, struct cursor *words)
{
	static const char *const options[] = { "--seed", "--count", "-v", NULL };
	s64 seed = 0;
	int ret = 0;

	call->number = DEFAULT_COUNT;
	while (!ret && cursor_peek(words)) {
		if (cursor_accept(words, "--seed"))
			ret = cursor_number(words, "the seed", 0, INT64_MAX, &seed);
		else if (cursor_accept(words, "--count"))
			ret = cursor_number(words, "the count", 0, INT32_MAX, &call->number);
		else if (cursor_accept(words, "-v"))
			call->options |= MONKEY_VERBOSE;
		else
			ret = cursor_refuse_option(words, options);
	}
	call->seed = seed;
	return ret;
}

static int run_monkey(struct shell_call *call)
{
	struct monkey *monkey = xzalloc(sizeof(*monkey));
	struct command *command = call->command;

	monkey->seed = call->seed;
	monkey->state = call->seed;
	monkey->count = call->number;
	monkey->verbose = call->options & MONKEY_VERBOSE;
	monkey->order.joined_late = true;
	device_save(&monkey->device, command->system->ams);

	command->release(call);
	command->data = monkey;
	command->release = free_monkey;
	command->observe = observe;
	command->ignore_app_errors = true;
	command_stop_recording(command);
	return command_after_settling(command, play);
}

const struct shell_command monkey_commands[] = {
	{ { "am", "monkey" },
	  "[--seed N] [--count N] [-v]",
	  "Do random things and kill processes, checking the system after each.",
	  parse_monkey,
	  run_monkey },
	{},
};
