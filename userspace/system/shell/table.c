// SPDX-License-Identifier: MIT
/* Finding a command line's entry in the table, and what follows from that. */
#include "shell/table.h"

#include "args/intent.h"
#include "shell/shell.h"
#include "standin/parse.h"

static const struct shell_command *const parts[] = {
	app_commands,	       input_commands,	  device_commands,	  launcher_commands,
	am_start_commands,     am_commands,	  configuration_commands, window_commands,
	notification_commands, resolver_commands, monkey_commands,	  pm_commands,
	pm_state_commands,     dumpsys_commands,  logcat_commands,	  monkey_open_commands,
};

static const char *const programs[] = {
	"am",		"app",	 "appops",   "cmd",	     "device",	  "device_config",
	"dumpsys",	"input", "launcher", "locksettings", "logcat",	  "monkey",
	"notification", "pip",	 "pm",	     "resolver",     "screencap", "settings",
	"sleep",	"wm",
};

/* A command line's words, with the name of the program apart from the rest. */
struct line {
	const char *program;
	char **rest;
	int nr_rest;
};

/* Gives the entries one by one, and then NULL.  A zeroed walk is at the start. */
struct walk {
	size_t part;
	size_t index;
};

static const struct shell_command *next_entry(struct walk *walk)
{
	for (; walk->part < ARRAY_SIZE(parts); walk->part++, walk->index = 0) {
		if (parts[walk->part][walk->index].run)
			return &parts[walk->part][walk->index++];
	}
	return NULL;
}

const char *shell_program_name(unsigned int index)
{
	return index < ARRAY_SIZE(programs) ? programs[index] : NULL;
}

static const char *name_word(const struct shell_command *entry, int index)
{
	return index < SHELL_MAX_NAME ? entry->name[index] : NULL;
}

static const char *line_word(const struct line *line, int index)
{
	if (index > line->nr_rest)
		return NULL;
	return index ? line->rest[index - 1] : line->program;
}

/* How many words at the head of @line agree with the name of @entry. */
static int common_words(const struct shell_command *entry, const struct line *line)
{
	int count = 0;

	if (entry->name[0][0] != line->program[0])
		return 0;
	while (name_word(entry, count) && str_eq(entry->name[count], line_word(line, count)))
		count++;
	return count;
}

static void print_name(struct strbuf *out, const struct shell_command *entry, int nr_words)
{
	for (int i = 0; i < nr_words && name_word(entry, i); i++)
		strbuf_printf(out, "%s%s", i ? " " : "", entry->name[i]);
}

static void print_usage(struct strbuf *out, const struct shell_command *entry)
{
	print_name(out, entry, SHELL_MAX_NAME);
	if (entry->usage)
		strbuf_printf(out, " %s", entry->usage);
}

/* Says which words could have come where @line leaves the table, at @depth. */
static void refuse_line(const struct line *line, int depth, struct error *err)
{
	const struct shell_command *entry, *nearest = NULL;
	struct cursor word = { .err = err };
	struct string_list choices = {};
	struct strbuf prefix = {};
	struct walk walk = {};
	char *typed[] = { (char *)line_word(line, depth) };

	while ((entry = next_entry(&walk))) {
		if (common_words(entry, line) != depth ||
		    string_list_has(&choices, entry->name[depth]))
			continue;
		string_list_add(&choices, entry->name[depth]);
		nearest = entry;
	}
	if (typed[0]) {
		string_list_add(&choices, NULL);
		word.next = typed;
		word.end = typed + 1;
		cursor_choice(&word, "command", (const char *const *)choices.items);
	} else {
		for (u32 i = 0; i < choices.count; i++)
			strbuf_printf(&prefix, "%s%s", i ? ", " : "", choices.items[i]);
		error_set(err, 0, "one of these must follow: %s", strbuf_str(&prefix));
		strbuf_truncate(&prefix, 0);
	}
	if (depth && nearest) {
		print_name(&prefix, nearest, depth);
		error_prefix(err, 0, "%s: ", strbuf_str(&prefix));
	}
	strbuf_release(&prefix);
	string_list_release(&choices);
}

/* The first entry that fits wins, so a name comes before any that begins it. */
static const struct shell_command *find_entry(struct line *line, struct error *err)
{
	const struct shell_command *entry;
	struct walk walk = {};
	int depth = 0;

	while ((entry = next_entry(&walk))) {
		int count = common_words(entry, line);

		if (!name_word(entry, count)) {
			line->rest += count - 1;
			return entry;
		}
		depth = max(depth, count);
	}
	refuse_line(line, depth, err);
	return NULL;
}

/* On Android "am", "pm" and so on are scripts that run these. */
static void unwrap_service(struct line *line)
{
	const char *service = line_word(line, 1);

	if (!str_eq(line->program, "cmd"))
		return;
	if (str_eq(service, "activity"))
		line->program = "am";
	else if (str_eq(service, "package"))
		line->program = "pm";
	else if (str_eq(service, "window"))
		line->program = "wm";
	else if (str_eq(service, "appops"))
		line->program = "appops";
	else
		return;
	line->rest++;
	line->nr_rest--;
}

/* Android's "input" may name a source first.  Ours is the one that suits the command. */
static void drop_input_source(struct line *line)
{
	static const char *const sources[] = { "dpad", "keyboard", "mouse", "touchscreen" };

	for (size_t i = 0; str_eq(line->program, "input") && i < ARRAY_SIZE(sources); i++) {
		if (str_eq(line_word(line, 1), sources[i])) {
			line->rest++;
			line->nr_rest--;
			return;
		}
	}
}

static int parse_arguments(struct shell_call *call, struct cursor *words)
{
	struct strbuf text = {};
	int ret = 0;

	if (call->entry->parse)
		ret = call->entry->parse(call, words);
	if (!ret && !cursor_peek(words))
		return 0;
	if (!ret) {
		print_usage(&text, call->entry);
		error_set(words->err, 0, "unexpected '%s'; usage: %s", cursor_peek(words),
			  strbuf_str(&text));
		strbuf_truncate(&text, 0);
	}
	print_name(&text, call->entry, SHELL_MAX_NAME);
	error_prefix(words->err, 0, "%s: ", strbuf_str(&text));
	strbuf_release(&text);
	return -EINVAL;
}

int shell_parse(struct shell_call *call, int argc, char **argv, struct error *err)
{
	struct cursor words = { .end = argv + argc, .err = err };
	struct line line;

	*call = (struct shell_call){ .number = -1 };
	if (argc < 1) {
		error_set(err, 0, "a command is missing");
		return -EINVAL;
	}
	line = (struct line){ argv[0], argv + 1, argc - 1 };
	unwrap_service(&line);
	drop_input_source(&line);
	call->entry = find_entry(&line, err);
	if (!call->entry)
		return -EINVAL;
	words.next = line.rest;
	return parse_arguments(call, &words);
}

void shell_call_release(struct shell_call *call)
{
	baton_intent_free(call->intent);
	schema_clear(&rule_schema, &call->rule);
	install_options_release(&call->install);
	free(call->log.rules);
}

int shell_fail(struct shell_call *call, const char *fmt, ...)
{
	struct strbuf text = {};
	va_list args;

	if (call->quiet)
		return 1;
	va_start(args, fmt);
	strbuf_vprintf(&text, fmt, args);
	va_end(args);
	command_fail(call->command, "%s", strbuf_str(&text));
	strbuf_release(&text);
	return 1;
}

int shell_check(struct shell_call *call, int ret, const struct error *err)
{
	return ret ? shell_fail(call, "Error: %s", err->text) : 0;
}

static int go_on(struct command *command)
{
	struct shell_call *call = command->data;

	return call->next(call);
}

int shell_after_settling(struct shell_call *call, shell_fn *next)
{
	call->next = next;
	return call->quiet ? next(call) : command_after_settling(call->command, go_on);
}

static void free_call(void *call)
{
	shell_call_release(call);
	free(call);
}

int shell_run(struct command *command)
{
	const struct request *request = command->request;
	struct shell_call *call = xmalloc(sizeof(*call));
	struct error err;

	command->data = call;
	command->release = free_call;
	if (shell_parse(call, (int)request->argc, request->argv, &err)) {
		command_fail(command, "%s", err.text);
		return 2;
	}
	call->command = command;
	return call->entry->run(call);
}

static void print_program_help(struct strbuf *out, const char *program)
{
	const struct shell_command *entry;
	struct walk walk = {};

	while ((entry = next_entry(&walk))) {
		if (!entry->help || !str_eq(entry->name[0], program))
			continue;
		strbuf_puts(out, "  ");
		print_usage(out, entry);
		strbuf_printf(out, "\n      %s\n", entry->help);
	}
}

void shell_print_help(struct strbuf *out, const char *program)
{
	size_t start = out->len;

	for (size_t i = 0; i < ARRAY_SIZE(programs); i++) {
		if (!program || str_eq(program, programs[i]))
			print_program_help(out, programs[i]);
	}
	if (strstr(strbuf_str(out) + start, "pm install"))
		strbuf_printf(out, "\nThe options of pm install:\n%s%s", install_options_help,
			      launch_options_help);
	if (strstr(strbuf_str(out) + start, "ACTION"))
		strbuf_printf(out, "\n%s", action_help);
	if (strstr(strbuf_str(out) + start, "INTENT"))
		strbuf_printf(out, "\n%s", intent_help);
}
