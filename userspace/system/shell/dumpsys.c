// SPDX-License-Identifier: MIT
#include "shell/dumpsys.h"

#include <inttypes.h>

static void dump_pending(struct strbuf *out, const struct pending *pending)
{
	strbuf_printf(out,
		      "  * PendingIntentRecord{%" PRIx64 " %s %s}\n    requestCode=%d flags=0x%x\n",
		      (u64)(pending->id - FIRST_PENDING_ID), pending->creator,
		      pending->flags & BATON_PENDING_BROADCAST ? "broadcastIntent" :
								 "startActivity",
		      pending->request_code, pending->flags);
	for (u32 i = 0; i < pending->intents.count; i++) {
		size_t start = out->len;

		strbuf_puts(out, "    requestIntent=");
		intent_print(out, pending->intents.items[i]);
		end_line(out, start);
	}
}

static void dump_intents(const struct dump *dump)
{
	const struct pending *pending;

	strbuf_puts(dump->out, "ACTIVITY MANAGER PENDING INTENTS (dumpsys activity intents)\n");
	list_for_each(pending, &dump->ams->pending_intents, node) {
		if (!dump->only || str_eq(pending->creator, dump->only->name))
			dump_pending(dump->out, pending);
	}
}

static void dump_uri(struct strbuf *out, const char *holder, const char *uri, u32 flags)
{
	size_t start = out->len;

	if (!(flags & GRANT_MODES))
		return;
	strbuf_printf(out, "  * UriPermission{%s%s}", uri,
		      flags & BATON_FLAG_GRANT_PREFIX ? " [prefix]" : "");
	end_line(out, start);
	strbuf_printf(out, "    targetPkg=%s mode=%s ", holder, grant_modes_name(flags));
}

static void dump_taken(struct strbuf *out, const struct setting *taken, u32 flags)
{
	dump_uri(out, taken->package, taken->key, flags);
	if (flags & GRANT_MODES)
		strbuf_puts(out, "persisted=true\n");
}

static void dump_permissions(const struct dump *dump)
{
	struct strbuf *out = dump->out;
	const struct setting *taken;
	const struct grant *grant;

	strbuf_puts(out, "ACTIVITY MANAGER URI PERMISSIONS (dumpsys activity permissions)\n");
	list_for_each(grant, &dump->ams->grants, node) {
		if (!wanted(dump, grant->holder) || !(grant->flags & GRANT_MODES))
			continue;
		dump_uri(out, grant->holder->name, grant->uri, grant->flags);
		strbuf_printf(out, "sourcePkg=%s persistable=%s", grant->provider->name,
			      bool_name(grant->flags & BATON_FLAG_GRANT_PERSISTABLE));
		if (grant->owner)
			dump_activity_name(out, " owner=", grant->owner, "");
		strbuf_putc(out, '\n');
	}
	list_for_each(taken, &registry_settings(dump->system->registry)->all, node) {
		if (taken->kind != SETTING_TAKEN_URI ||
		    (dump->only && !str_eq(taken->package, dump->only->name)))
			continue;
		dump_taken(out, taken, taken->value & GRANT_MODES);
		dump_taken(out, taken,
			   taken->value >> TAKEN_PREFIX_SHIFT | BATON_FLAG_GRANT_PREFIX);
	}
}

/* Those that hold on this release, and for this package if one is named. */
static void dump_traits(const struct dump *dump)
{
	strbuf_printf(dump->out, "ANDROID %u (dumpsys activity traits)\n", dump->ams->release);
	for (enum trait trait = TRAIT_NONE + 1; trait < NR_TRAITS; trait++) {
		if (!trait_holds(trait, dump->ams->release,
				 dump->only ? dump->only->target_sdk : UINT32_MAX))
			continue;
		strbuf_printf(dump->out, "  %s: ", traits[trait].name);
		trait_print(dump->out, trait);
		strbuf_putc(dump->out, '\n');
	}
}

/* In the order in which Android prints them all. */
static void (*const sections[])(const struct dump *dump) = {
	dump_intents,	dump_permissions, dump_recents, dump_activities,
	dump_processes, dump_exits,	  dump_traits,
};

static int parse_dumpsys(struct shell_call *call, struct cursor *words)
{
	static const char *const names[] = { "intents",	  "permissions", "recents", "activities",
					     "processes", "exit-info",	 "traits",  "i",
					     "perm",	  "r",		 "a",	    "p",
					     NULL };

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
	  "[activities|exit-info|intents|permissions|processes|recents|traits [PKG]]",
	  "Print the manager's records.",
	  parse_dumpsys,
	  run_dumpsys },
	{},
};
