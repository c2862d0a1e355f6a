// SPDX-License-Identifier: MIT
/* Intents as people read and type them. */
#include <strings.h>

#include "protocol/intent.h"

const struct intent_flag intent_flags[] = {
	{ "NEW_TASK", BATON_FLAG_NEW_TASK },
	{ "MULTIPLE_TASK", BATON_FLAG_MULTIPLE_TASK },
	{ "NEW_DOCUMENT", BATON_FLAG_NEW_DOCUMENT },
	{ "CLEAR_WHEN_TASK_RESET", BATON_FLAG_CLEAR_WHEN_TASK_RESET },
	{ "CLEAR_TASK", BATON_FLAG_CLEAR_TASK },
	{ "CLEAR_TOP", BATON_FLAG_CLEAR_TOP },
	{ "SINGLE_TOP", BATON_FLAG_SINGLE_TOP },
	{ "REORDER_TO_FRONT", BATON_FLAG_REORDER_TO_FRONT },
	{ "TASK_ON_HOME", BATON_FLAG_TASK_ON_HOME },
	{ "RESET_TASK_IF_NEEDED", BATON_FLAG_RESET_TASK_IF_NEEDED },
	{ "NO_HISTORY", BATON_FLAG_NO_HISTORY },
	{ "FORWARD_RESULT", BATON_FLAG_FORWARD_RESULT },
	{ "PREVIOUS_IS_TOP", BATON_FLAG_PREVIOUS_IS_TOP },
	{ "NO_USER_ACTION", BATON_FLAG_NO_USER_ACTION },
	{ "EXCLUDE_FROM_RECENTS", BATON_FLAG_EXCLUDE_FROM_RECENTS },
	{ "RETAIN_IN_RECENTS", BATON_FLAG_RETAIN_IN_RECENTS },
	{ "BROUGHT_TO_FRONT", BATON_FLAG_BROUGHT_TO_FRONT },
	{ "LAUNCHED_FROM_HISTORY", BATON_FLAG_LAUNCHED_FROM_HISTORY },
	{ "NO_ANIMATION", BATON_FLAG_NO_ANIMATION },
	{ "LAUNCH_ADJACENT", BATON_FLAG_LAUNCH_ADJACENT },
	{ "REQUIRE_NON_BROWSER", BATON_FLAG_REQUIRE_NON_BROWSER },
	{ "REQUIRE_DEFAULT", BATON_FLAG_REQUIRE_DEFAULT },
	{ "GRANT_PREFIX_URI_PERMISSION", BATON_FLAG_GRANT_PREFIX },
	{ "GRANT_PERSISTABLE_URI_PERMISSION", BATON_FLAG_GRANT_PERSISTABLE },
	{ "GRANT_WRITE_URI_PERMISSION", BATON_FLAG_GRANT_WRITE },
	{ "GRANT_READ_URI_PERMISSION", BATON_FLAG_GRANT_READ },
	/* These are carried, and decide nothing. */
	{ "MATCH_EXTERNAL", 0x800 },
	{ "INCLUDE_STOPPED_PACKAGES", 0x20 },
	{ "EXCLUDE_STOPPED_PACKAGES", 0x10 },
	{ "DEBUG_LOG_RESOLUTION", 0x8 },
	{ "FROM_BACKGROUND", 0x4 },
	{}
};

static const char *skip_prefix(const char *name, const char *prefix)
{
	return str_has_prefix(name, prefix) ? name + strlen(prefix) : name;
}

u32 intent_flag_lookup(const char *name)
{
	const struct intent_flag *flag = intent_flags;

	name = skip_prefix(skip_prefix(skip_prefix(name, "Intent."), "FLAG_"), "ACTIVITY_");
	while (flag->name && strcmp(flag->name, name) != 0)
		flag++;
	return flag->value;
}

void intent_flags_print(struct strbuf *out, u32 flags)
{
	const char *separator = "";

	if (!flags)
		strbuf_putc(out, '0');
	for (const struct intent_flag *flag = intent_flags; flag->name; flag++) {
		if (!(flags & flag->value))
			continue;
		strbuf_puts(out, separator);
		strbuf_puts(out, flag->name);
		flags &= ~flag->value;
		separator = "|";
	}
	if (flags)
		strbuf_printf(out, "%s%#x", separator, flags);
}

void component_print(struct strbuf *out, const struct component *component)
{
	const char *name = component->class_name;
	size_t len = strlen(component->package);

	strbuf_add(out, component->package, len);
	strbuf_putc(out, '/');
	if (!strncmp(name, component->package, len) && name[len] == '.')
		name += len;
	strbuf_puts(out, name);
}

/* Whether all that follows the scheme is somebody's address or number. */
static bool scheme_is_personal(const char *scheme, size_t len)
{
	static const char *const personal[] = { "tel", "sip", "sms", "smsto", "mailto", "nfc" };

	for (size_t i = 0; i < ARRAY_SIZE(personal); i++)
		if (strlen(personal[i]) == len && !strncasecmp(scheme, personal[i], len))
			return true;
	return false;
}

void uri_print_safe(struct strbuf *out, const char *uri)
{
	const char *rest = strchr(uri, ':');

	if (!rest)
		return;
	rest++;
	strbuf_add(out, uri, rest - uri);

	if (scheme_is_personal(uri, rest - uri - 1)) {
		for (; *rest && *rest != '#'; rest++)
			strbuf_putc(out, strchr("-@.", *rest) ? *rest : 'x');
		return;
	}
	if (str_has_prefix(rest, "//")) {
		const char *host = rest + 2, *end = host + strcspn(host, "/\\?#");
		const char *at = memrchr(host, '@', end - host);

		host = at ? at + 1 : host;
		strbuf_puts(out, "//");
		strbuf_add(out, host, end - host);
	}
	if (*rest == '/')
		strbuf_puts(out, "/...");
}

/* Begins a part of the text that began at @start. */
static void begin_part(struct strbuf *out, size_t start, const char *label)
{
	if (out->len > start)
		strbuf_putc(out, ' ');
	strbuf_puts(out, label);
}

static void print_part(struct strbuf *out, size_t start, const char *label, const char *value)
{
	if (!value)
		return;
	begin_part(out, start, label);
	strbuf_puts(out, value);
}

static void print_intent(struct strbuf *out, const struct baton_intent *intent,
			 void (*print_uri)(struct strbuf *out, const char *uri), bool extras)
{
	size_t start = out->len;

	print_part(out, start, "act=", intent->action);
	if (intent->nr_categories)
		begin_part(out, start, "cat=[");
	for (u32 i = 0; i < intent->nr_categories; i++) {
		strbuf_puts(out, intent->categories[i]);
		strbuf_putc(out, i + 1 < intent->nr_categories ? ',' : ']');
	}
	if (intent->data) {
		begin_part(out, start, "dat=");
		print_uri(out, intent->data);
	}
	print_part(out, start, "typ=", intent->type);
	print_part(out, start, "id=", intent->identifier);
	if (intent->flags) {
		begin_part(out, start, "flg=");
		strbuf_printf(out, "%#x", intent->flags);
	}
	print_part(out, start, "pkg=", intent->package);
	if (intent->component.package) {
		begin_part(out, start, "cmp=");
		component_print(out, &intent->component);
	}
	if (bundle_is_empty(intent->extras))
		return;
	begin_part(out, start, extras ? "" : "(has extras)");
	if (extras)
		bundle_print(out, intent->extras);
}

void intent_print(struct strbuf *out, const struct baton_intent *intent)
{
	print_intent(out, intent, strbuf_puts, false);
}

void intent_print_safe(struct strbuf *out, const struct baton_intent *intent)
{
	print_intent(out, intent, uri_print_safe, false);
}

void intent_print_full(struct strbuf *out, const struct baton_intent *intent)
{
	print_intent(out, intent, strbuf_puts, true);
}

char *baton_intent_to_string(const struct baton_intent *intent)
{
	struct strbuf out = {};

	if (intent)
		intent_print_full(&out, intent);
	return strbuf_detach(&out);
}
