// SPDX-License-Identifier: MIT
#include "shell/logcat.h"

#include <inttypes.h>
#include <time.h>

#include "shell/table.h"

#define LOGCAT_CLEAR BIT(0)

/* All of our lines have the priority I, which those above it hide. */
static bool shows_tag(const struct log_filter *filter, const char *tag)
{
	bool shown = !filter->silent;

	for (u32 i = 0; i < filter->nr_rules; i++) {
		const char *rule = filter->rules[i];
		size_t len = strcspn(rule, ":");
		bool shows = !rule[len] || strchr("VDIvdi*", rule[len + 1]);

		if (!strncmp(rule, tag, len) && !tag[len])
			return shows;
		if (len == 1 && rule[0] == '*')
			shown = shows;
	}
	return shown;
}

static void print_time(struct strbuf *out, u64 nanoseconds)
{
	time_t seconds = (time_t)(nanoseconds / NSEC_PER_SEC);
	struct tm tm;

	gmtime_r(&seconds, &tm);
	strbuf_printf(out, "%02d-%02d %02d:%02d:%02d.%03u ", tm.tm_mon + 1, tm.tm_mday, tm.tm_hour,
		      tm.tm_min, tm.tm_sec, (u32)(nanoseconds % NSEC_PER_SEC / NSEC_PER_MSEC));
}

/* Gives false, having printed nothing, if lines with @tag are hidden. */
static bool begin_line(struct strbuf *out, const struct log_filter *filter,
		       const struct log_entry *entry, const char *tag)
{
	if (!shows_tag(filter, tag))
		return false;
	if (filter->format == LOG_THREADTIME || filter->format == LOG_TIME)
		print_time(out, entry->time);
	if (filter->format == LOG_THREADTIME)
		strbuf_printf(out, "%5d %5d I %-8s: ", entry->pid, entry->pid, tag);
	else if (filter->format == LOG_TAG)
		strbuf_printf(out, "I/%-8s: ", tag);
	else if (filter->format != LOG_RAW)
		strbuf_printf(out, "I/%-8s(%5d): ", tag, entry->pid);
	return true;
}

void end_line(struct strbuf *out, size_t start)
{
	strbuf_mask_controls(out, start, '?');
	strbuf_putc(out, '\n');
}

/* A listener gets all values as text. */
static s64 number_of(const struct event_value *value)
{
	return value->text ? strtoll(value->text, NULL, 10) : value->number;
}

static void print_field(struct strbuf *out, const char *before, const struct event_value *value,
			const char *after)
{
	if (str_eq(value->text, "NULL"))
		return;
	strbuf_puts(out, before);
	event_value_print(out, value);
	strbuf_puts(out, after);
}

static void print_start(struct strbuf *out, const struct event_value *values)
{
	s64 mode = number_of(&values[7]);

	strbuf_puts(out, "START u0 {");
	print_field(out, "act=", &values[0], " ");
	print_field(out, "cat=[", &values[1], "] ");
	print_field(out, "dat=", &values[2], " ");
	print_field(out, "typ=", &values[3], " ");
	if (number_of(&values[4]))
		strbuf_printf(out, "flg=0x%x ", (u32)number_of(&values[4]));
	print_field(out, "cmp=", &values[5], "}");
	if (mode >= 0 && mode <= LAUNCH_SINGLE_INSTANCE_PER_TASK)
		strbuf_printf(out, " with %s", launch_mode_constant(mode));
	print_field(out, " from uid ", &values[6], "");
}

static void print_blocked(struct strbuf *out, const struct event_value *values)
{
	print_field(out, "Background activity start [callingPackage: ", &values[0], "; ");
	print_field(out, "callingUid: ", &values[1], "; ");
	print_field(out, "intent: Intent { cmp=", &values[2], " }]");
}

static void print_trampoline(struct strbuf *out, const struct event_value *values)
{
	print_field(out, "Indirect notification activity start (trampoline) from ", values,
		    " blocked");
}

static void print_displayed(struct strbuf *out, const struct event_value *values)
{
	s64 ms = number_of(&values[2]);

	print_field(out, "Displayed ", &values[0], "");
	print_field(out, " for user ", &values[1], "");
	strbuf_puts(out, ": +");
	if (ms >= 1000)
		strbuf_printf(out, "%" PRId64 "s", ms / 1000);
	strbuf_printf(out, "%" PRId64 "ms", ms % 1000);
}

static void print_line(struct strbuf *out, const struct event_value *values)
{
	event_value_print(out, values);
}

static void print_process_start(struct strbuf *out, const struct event_value *values)
{
	strbuf_printf(out, "Start proc %" PRId64 ":", number_of(&values[1]));
	event_value_print(out, &values[3]);
	strbuf_printf(out, "/u0a%" PRId64 " for ", number_of(&values[2]) - FIRST_APP_UID);
	event_value_print(out, &values[4]);
	strbuf_putc(out, ' ');
	event_value_print(out, &values[5]);
}

static const struct system_line {
	u32 event_tag;
	u32 nr_values;
	const char *tag;
	void (*print)(struct strbuf *out, const struct event_value *values);
} system_lines[] = {
	{ BATON_START, 8, "ActivityTaskManager", print_start },
	{ BATON_START_BLOCKED, 3, "ActivityTaskManager", print_blocked },
	{ BATON_TRAMPOLINE_BLOCKED, 1, "NotificationService", print_trampoline },
	{ BATON_DISPLAYED, 3, "ActivityTaskManager", print_displayed },
	{ BATON_WINDOW, 1, "WindowManager", print_line },
	{ AM_PROC_START, 6, "ActivityManager", print_process_start },
};

void logcat_print(struct strbuf *out, const struct log_filter *filter,
		  const struct log_entry *entry)
{
	const char *tag = event_tag_name(entry->event.tag);
	size_t start = out->len;

	for (size_t i = 0; filter->system && i < ARRAY_SIZE(system_lines); i++) {
		const struct system_line *line = &system_lines[i];

		if (line->event_tag != entry->event.tag ||
		    line->nr_values > entry->event.nr_values ||
		    !begin_line(out, filter, entry, line->tag))
			continue;
		line->print(out, entry->event.values);
		end_line(out, start);
	}
	start = out->len;
	if (filter->events && tag && entry->event.tag < FIRST_SYSTEM_LINE &&
	    begin_line(out, filter, entry, tag)) {
		event_print(out, &entry->event);
		end_line(out, start);
	}
}

static int add_buffer(struct log_filter *filter, char *name, struct error *err)
{
	static const char *const names[] = { "all",  "events", "system", "default",
					     "main", "crash",  NULL };
	struct cursor word = { &name, &name + 1, err };

	if (cursor_choice(&word, "buffer", names) < 0)
		return -EINVAL;
	filter->events |= str_eq(name, "all") || str_eq(name, "events");
	filter->system |= str_eq(name, "all") || str_eq(name, "system") || str_eq(name, "default");
	return 0;
}

static int parse_buffers(struct log_filter *filter, struct cursor *words)
{
	const char *list;
	char *copy, *rest;
	int ret = 0;

	if (cursor_word(words, "BUFFER", &list))
		return -EINVAL;
	copy = xstrdup(list);
	for (rest = copy; !ret && rest;)
		ret = add_buffer(filter, strsep(&rest, ","), words->err);
	free(copy);
	return ret;
}

static int parse_format(struct log_filter *filter, struct cursor *words)
{
	static const char *const formats[] = { "threadtime", "time", "brief", "tag", "raw", NULL };
	int format = cursor_choice(words, "format", formats);

	if (format < 0)
		return format;
	filter->format = format;
	return 0;
}

static int parse_logcat(struct shell_call *call, struct cursor *words)
{
	static const char *const options[] = { "-b", "-c", "-d", "-s", "-v", NULL };
	struct log_filter *filter = &call->log;
	bool chosen = false, dump = false;
	int ret = 0;

	while (!ret && cursor_peek(words)) {
		if (cursor_accept(words, "-b")) {
			ret = parse_buffers(filter, words);
			chosen = true;
		} else if (cursor_accept(words, "-v")) {
			ret = parse_format(filter, words);
		} else if (cursor_accept(words, "-c")) {
			call->options |= LOGCAT_CLEAR;
		} else if (cursor_accept(words, "-d")) {
			dump = true;
		} else if (cursor_accept(words, "-s")) {
			filter->silent = true;
		} else if (cursor_peek(words)[0] == '-') {
			ret = cursor_refuse_option(words, options);
		} else {
			*array_push(filter->rules, filter->nr_rules) = *words->next++;
		}
	}
	if (!chosen) {
		filter->events = true;
		filter->system = true;
	}
	filter->follow = !dump && !(call->options & LOGCAT_CLEAR);
	return ret;
}

static void print_entry(const struct log_entry *entry, void *data)
{
	struct shell_call *call = data;

	logcat_print(&call->command->out, &call->log, entry);
}

/* Only a prompt can follow the log; in a scenario "logcat" is "logcat -d". */
static int run_logcat(struct shell_call *call)
{
	if (call->options & LOGCAT_CLEAR)
		system_clear_log(call->command->system);
	else
		system_read_log(call->command->system, print_entry, call);
	return 0;
}

const struct shell_command logcat_commands[] = {
	{ { "logcat" },
	  "[-b BUFFER] [-d] [-c] [-v FORMAT] [-s] [TAG[:PRIORITY]]...",
	  "Print the log, and at a prompt follow it unless -d is given. -c clears it.",
	  parse_logcat,
	  run_logcat },
	{},
};
