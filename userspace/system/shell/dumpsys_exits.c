// SPDX-License-Identifier: MIT
/* "dumpsys activity exit-info" */
#include <time.h>

#include "shell/dumpsys.h"

static const char *reason_name(u32 reason)
{
	static const char *const names[] = {
		[EXIT_SELF] = "EXIT_SELF",
		[EXIT_SIGNALED] = "SIGNALED",
		[EXIT_LOW_MEMORY] = "LOW_MEMORY",
		[EXIT_CRASH_NATIVE] = "APP CRASH(NATIVE)",
		[EXIT_ANR] = "ANR",
		[EXIT_INITIALIZATION_FAILURE] = "INITIALIZATION FAILURE",
		[EXIT_PERMISSION_CHANGE] = "PERMISSION CHANGE",
		[EXIT_USER_REQUESTED] = "USER REQUESTED",
		[EXIT_OTHER] = "OTHER KILLS BY SYSTEM",
	};

	return reason < ARRAY_SIZE(names) && names[reason] ? names[reason] : "UNKNOWN";
}

static void dump_exit(struct strbuf *out, const struct exit_info *info, u32 number)
{
	time_t seconds = (time_t)(info->time / NSEC_PER_SEC);
	struct tm tm = {};
	char date[32];
	size_t start;

	gmtime_r(&seconds, &tm);
	strftime(date, sizeof(date), "%F %T", &tm);
	strbuf_printf(out, "        ApplicationExitInfo #%u:\n", number);
	strbuf_printf(out, "          timestamp=%s.%03llu pid=%d realUid=%u\n", date,
		      info->time / NSEC_PER_MSEC % 1000, info->pid, info->uid);
	strbuf_printf(out, "          process=%s reason=%u (%s) status=%d\n",
		      info->process ?: "null", info->reason, reason_name(info->reason),
		      info->status);
	start = out->len;
	strbuf_printf(out, "          description=%s", info->description ?: "null");
	end_line(out, start);
}

static void dump_package(const struct dump *dump, const struct package *package)
{
	const struct exit_list *exits = &dump->system->exits;

	for (u32 i = exits->count, number = 0; i--;) {
		if (!str_eq(exits->items[i].package, package->name))
			continue;
		if (!number)
			strbuf_printf(dump->out,
				      "  package: %s\n    Historical Process Exit for uid=%u\n",
				      package->name, package->uid);
		dump_exit(dump->out, &exits->items[i], number++);
	}
}

void dump_exits(const struct dump *dump)
{
	const struct package *package;

	strbuf_puts(dump->out, "ACTIVITY MANAGER PROCESS EXIT INFO (dumpsys activity exit-info)\n");
	for (u32 i = 0; (package = registry_at(dump->system->registry, i)); i++) {
		if (wanted(dump, package))
			dump_package(dump, package);
	}
}
