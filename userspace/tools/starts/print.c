// SPDX-License-Identifier: MIT
#include "starts/print.h"

#include "scenario/escape.h"
#include "scenario/words.h"

struct name {
	u32 bit;
	const char *text;
};

static const struct name pending_flags[] = {
	{ PENDING_IMMUTABLE, "IMMUTABLE" },
	{ PENDING_MUTABLE, "MUTABLE" },
	{ PENDING_ONE_SHOT, "ONE_SHOT" },
	{ PENDING_NO_CREATE, "NO_CREATE" },
	{ PENDING_CANCEL_CURRENT, "CANCEL_CURRENT" },
	{ PENDING_UPDATE_CURRENT, "UPDATE_CURRENT" },
	{ PENDING_ALLOW_UNSAFE, "ALLOW_UNSAFE_IMPLICIT_INTENT" },
	{},
}, guards[] = {
	{ GUARD_ROOT, "task-root" },
	{ GUARD_NOT_ROOT, "not task-root" },
	{ GUARD_RESTORED, "restored" },
	{ GUARD_FRESH, "not restored" },
	{ GUARD_HISTORY, "flag LAUNCHED_FROM_HISTORY" },
	{ GUARD_NOT_HISTORY, "not flag LAUNCHED_FROM_HISTORY" },
	{ GUARD_MAIN, "action MAIN" },
	{ GUARD_NOT_MAIN, "not action MAIN" },
	{},
};

const char *start_word(const char *text, const char *fallback)
{
	struct strbuf safe = {};
	bool same;

	escape_line(&safe, text ?: "");
	same = str_eq(strbuf_str(&safe), text);
	strbuf_release(&safe);
	return same ? text : fallback;
}

static void add_option(struct strbuf *out, const char *option, const char *value)
{
	if (!start_word(value, NULL))
		return;
	strbuf_printf(out, " %s%s", option, *option ? " " : "");
	words_quote(out, value);
}

void start_print_intent(struct strbuf *out, const struct start *start, const char *computed)
{
	add_option(out, "-a", start->action);
	add_option(out, "-c", start->category);
	add_option(out, "-d", start_word(start->data, start->has_data ? COMPUTED_VALUE : NULL));
	add_option(out, "-t", start->type);
	if (start->flags) {
		strbuf_puts(out, " -f ");
		intent_flags_print(out, start->flags);
	}
	for (u32 i = 0; i < start->nr_extras; i++) {
		const struct extra *extra = &start->extras[i];

		add_option(out, "--es", start_word(extra->key, COMPUTED_VALUE));
		add_option(out, "", start_word(extra->value, computed));
	}
}

void start_print_pending(struct strbuf *out, const struct start *start)
{
	const char *before = " --flags ";

	if (start->request_code)
		strbuf_printf(out, " --request-code %d", start->request_code);
	for (const struct name *flag = pending_flags; flag->text; flag++) {
		if (start->pending_flags & flag->bit) {
			strbuf_printf(out, "%s%s", before, flag->text);
			before = "|";
		}
	}
	if (start->with_parents)
		strbuf_puts(out, " --parent-stack");
}

int start_parse_pending_flags(struct start *start, const char *text, struct error *err)
{
	for (size_t len; *text; text += len + (text[len] == '|')) {
		const struct name *flag = pending_flags;

		len = strcspn(text, "|");
		while (flag->text &&
		       (strlen(flag->text) != len || strncmp(flag->text, text, len) != 0))
			flag++;
		if (!flag->text)
			return error_set(err, -EINVAL, "a pending intent has no flag \"%.*s\"",
					 (int)len, text);
		start->pending_flags |= flag->bit;
	}
	return 0;
}

const char *start_surface(const struct start *start)
{
	if (start->uses & (USE_NOTIFICATION | USE_BUTTON) || start->notified)
		return "notification";
	return start->uses & USE_WIDGET ? "widget" : "pending intent";
}

void start_print_options(struct strbuf *out, const struct start *start)
{
	if (start->kind == START_PENDING) {
		strbuf_puts(out, " --pending");
		start_print_pending(out, start);
	}
	start_print_intent(out, start, COMPUTED_VALUE);
	if (start->kind == START_PENDING || !start->from->info)
		return;
	if (start->for_result)
		strbuf_printf(out, " --request-code %d",
			      start->code_known ? start->request_code : 1);
	if (start->guards & GUARD_FINISHES)
		strbuf_puts(out, " then finish");
}

/* The name after the last dot, unless another component has that too. */
static const char *short_name(const struct starts *starts, const char *name)
{
	for (u32 i = 0; i < starts->nr_hosts; i++) {
		const struct host *host = &starts->hosts[i];

		if (!str_eq(host->name, name) &&
		    str_eq(simple_class_name(host->name), simple_class_name(name)))
			return name;
	}
	return simple_class_name(name);
}

/* Whether @text is new to @seen, which then keeps it. */
static bool is_new(struct string_list *seen, const struct strbuf *text)
{
	bool known = string_list_has(seen, strbuf_str(text));

	if (!known)
		string_list_add(seen, strbuf_str(text));
	return !known;
}

static void print_comment(struct strbuf *out, struct strbuf *text)
{
	strbuf_puts(out, "# ");
	escape_line(out, strbuf_str(text));
	strbuf_putc(out, '\n');
	strbuf_release(text);
}

void starts_print_text(struct strbuf *out, const struct starts *starts)
{
	struct string_list seen = {};
	struct strbuf line = {};

	for (u32 n = 0; n < starts->count; n++) {
		const struct start *start = &starts->all[n];

		if (!start->to)
			continue;
		strbuf_truncate(&line, 0);
		escape_line(&line, short_name(starts, start->from->name));
		strbuf_printf(&line, " -> %s", short_name(starts, start->to->name));
		start_print_options(&line, start);
		if (!is_new(&seen, &line))
			continue;
		strbuf_printf(out, "%s  ", line.data);
		strbuf_truncate(&line, 0);
		site_print(&line, &start->site);
		for (const struct name *guard = guards; guard->text; guard++)
			if (start->guards & guard->bit)
				strbuf_printf(&line, ", if %s", guard->text);
		print_comment(out, &line);
	}
	for (u32 i = 0; i < starts->nr_unresolved; i++) {
		strbuf_truncate(&line, 0);
		strbuf_printf(&line, "not resolved, from %s: ",
			      starts->unresolved[i].from ?
				      short_name(starts, starts->unresolved[i].from->name) :
				      "?");
		site_print(&line, &starts->unresolved[i].site);
		strbuf_printf(&line, ": %s", starts->unresolved[i].why);
		print_comment(out, &line);
	}
	strbuf_printf(out, "# %u start%s, and %u not resolved\n", seen.count,
		      seen.count == 1 ? "" : "s", starts->nr_unresolved);
	string_list_release(&seen);
	strbuf_release(&line);
}

static void print_quoted(struct strbuf *out, const char *text)
{
	struct strbuf safe = {};

	escape_line(&safe, text);
	strbuf_putc(out, '"');
	for (const char *c = strbuf_str(&safe); *c; c++) {
		if (*c == '&')
			strbuf_puts(out, "&amp;");
		else
			strbuf_printf(out, "%s%c", strchr("\"\\", *c) ? "\\" : "", *c);
	}
	strbuf_putc(out, '"');
	strbuf_release(&safe);
}

static void print_node(struct strbuf *out, const struct starts *starts, const char *name,
		       const struct activity_info *info)
{
	print_quoted(out, name);
	strbuf_puts(out, " [label=");
	print_quoted(out, short_name(starts, name));
	strbuf_puts(out, !info ? ", shape=ellipse]" : info->launcher ? ", style=bold]" : "]");
}

static void print_edge(struct strbuf *out, const struct start *start)
{
	struct strbuf label = {};

	if (start->flags)
		intent_flags_print(&label, start->flags);
	if (start->for_result)
		strbuf_printf(&label, "%sfor a result", label.len ? ", " : "");
	if (start->kind == START_DIRECT && start->guards & GUARD_FINISHES)
		strbuf_printf(&label, "%sthen finish", label.len ? ", " : "");
	print_quoted(out, start->from->name);
	strbuf_puts(out, " -> ");
	print_quoted(out, start->to->name);
	strbuf_puts(out, " [label=");
	print_quoted(out, strbuf_str(&label));
	strbuf_puts(out, start->kind == START_PENDING ? ", style=dashed]" : "]");
	strbuf_release(&label);
}

static void print_once(struct strbuf *out, struct string_list *seen, struct strbuf *statement)
{
	if (is_new(seen, statement))
		strbuf_printf(out, "\t%s;\n", statement->data);
	strbuf_release(statement);
}

void starts_print_dot(struct strbuf *out, const struct starts *starts, const char *title)
{
	struct strbuf statement = {};
	struct string_list seen = {};

	strbuf_puts(out, "digraph ");
	print_quoted(out, title);
	strbuf_puts(out, " {\n\trankdir=LR;\n\tnode [shape=box];\n");
	for (u32 i = 0; i < starts->nr_hosts; i++) {
		const struct host *host = &starts->hosts[i];

		if (!host->info)
			continue;
		print_node(&statement, starts, host->name, host->info);
		print_once(out, &seen, &statement);
	}
	for (u32 i = 0; i < starts->count; i++) {
		const struct start *start = &starts->all[i];

		if (!start->to)
			continue;
		print_node(&statement, starts, start->from->name, start->from->info);
		print_once(out, &seen, &statement);
		print_node(&statement, starts, start->to->name, start->to);
		print_once(out, &seen, &statement);
		print_edge(&statement, start);
		print_once(out, &seen, &statement);
	}
	strbuf_puts(out, "}\n");
	string_list_release(&seen);
}

json_t *json_with_site(json_t *object, const struct site *site)
{
	json_object_set_new(object, "class", json_text(site->class_name));
	json_object_set_new(object, "method", json_text(site->method));
	json_object_set_new(object, "file", json_text(site->file));
	json_object_set_new(object, "line", site->line ? json_integer(site->line) : json_null());
	return object;
}

static json_t *json_names(const struct name *names, u32 bits)
{
	json_t *array = json_array();

	for (; names->text; names++)
		if (bits & names->bit)
			json_array_append_new(array, json_string(names->text));
	return array;
}

static json_t *json_flags(u32 flags)
{
	json_t *array = json_array();
	struct strbuf text = {};

	intent_flags_print(&text, flags);
	for (char *rest = flags ? text.data : NULL; rest;)
		json_array_append_new(array, json_string(strsep(&rest, "|")));
	strbuf_release(&text);
	return array;
}

static const char *finishes(const struct start *start)
{
	if (start->kind == START_PENDING || !start->from->info)
		return "no";
	if (start->guards & (GUARD_FINISHES | GUARD_MAY_FINISH))
		return start->guards & GUARD_FINISHES ? "yes" : "maybe";
	return start->from->finishes_when_left ? "later" : "no";
}

static json_t *json_start(const struct start *start)
{
	json_t *extras = json_array();

	for (u32 i = 0; i < start->nr_extras; i++)
		json_array_append_new(extras, json_text(start->extras[i].key));
	return json_with_site(json_pack("{s:o,s:o,s:s,s:o,s:o,s:o,s:o,s:o,s:b,s:o,s:s,s:o,s:o}",
					"from", json_text(start->from->name), "to",
					json_text(start->to->name), "via", start->via, "action",
					json_text(start->action), "data", json_text(start->data),
					"type", json_text(start->type), "flags",
					json_flags(start->flags), "extras", extras, "for_result",
					start->for_result, "request_code",
					start->code_known && (start->for_result ||
							      start->kind == START_PENDING) ?
						json_integer(start->request_code) :
						json_null(),
					"finishes", finishes(start), "guards",
					json_names(guards, start->guards), "pending_flags",
					json_names(pending_flags, start->pending_flags)),
			      &start->site);
}

json_t *json_starts(const struct starts *starts)
{
	json_t *array = json_array(), *seen = json_object();

	for (u32 i = 0; i < starts->count; i++) {
		const struct start *start = &starts->all[i];

		json_t *object = start->to ? json_start(start) : NULL;
		char *key = object ? json_dumps(object, JSON_COMPACT) : NULL;

		if (key && !json_object_get(seen, key)) {
			json_object_set_new(seen, key, json_true());
			json_array_append(array, object);
		}
		json_decref(object);
		free(key);
	}
	json_decref(seen);
	return array;
}

json_t *json_unresolved(const struct starts *starts)
{
	json_t *array = json_array();

	for (u32 i = 0; i < starts->nr_unresolved; i++) {
		const struct unresolved *item = &starts->unresolved[i];

		json_array_append_new(array,
				      json_with_site(json_pack("{s:o,s:s}", "from",
							       json_text(item->from ?
										 item->from->name :
										 NULL),
							       "why", item->why),
						     &item->site));
	}
	return array;
}
