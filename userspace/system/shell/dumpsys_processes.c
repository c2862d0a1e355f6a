// SPDX-License-Identifier: MIT
#include <inttypes.h>

#include "shell/dumpsys.h"

static void print_pid_and_name(struct strbuf *out, const struct process *process)
{
	strbuf_printf(out, "%d:%s/u0a%u", process->pid, process->name,
		      process->package->uid - FIRST_APP_UID);
}

void dump_process_name(struct strbuf *out, const char *before, const struct process *process)
{
	strbuf_puts(out, before);
	if (!process) {
		strbuf_puts(out, "null\n");
		return;
	}
	strbuf_printf(out, "ProcessRecord{%" PRIx64 " ", process->id);
	print_pid_and_name(out, process);
	strbuf_puts(out, "}\n");
}

static void dump_process(struct strbuf *out, const struct process *process)
{
	const struct activity *activity;
	s32 adj = process->adj;

	strbuf_printf(out, "  *APP* UID %u ", process->package->uid);
	dump_process_name(out, "", process);
	strbuf_printf(out, "    packageList={%s}\n    pid=%d\n", process->package->name,
		      process->pid);
	strbuf_printf(out, "    oom adj: max=1001 curRaw=%d setRaw=%d cur=%d set=%d\n", adj, adj,
		      adj, adj);
	if (!list_empty(&process->activities))
		strbuf_puts(out, "    Activities:\n");
	list_for_each(activity, &process->activities, process_node)
		dump_activity_name(out, "      - ", activity, "\n");
}

/* The bands of oom_adj, as the LRU list names them. */
static const struct band {
	s32 adj;
	const char *name;
	const char *state;
	const char *reason;
} bands[] = {
	{ 900, "cch", "b/ /CAC ", "cch-act" },	    { 700, "prev", "b/ /LAST", "previous" },
	{ 600, "home", "b/ /HOME", "home" },	    { 200, "prcp", "F/A/TOP ", "pause-activity" },
	{ 100, "vis", "F/A/TOP ", "vis-activity" }, { 0, "fg", "T/A/TOP ", "top-activity" },
};

static void dump_lru_entry(struct strbuf *out, const struct process *process, u32 index)
{
	static const struct band empty = { 900, "cch", "b/ /CEM ", "cch-empty" };
	static const struct band recent = { 900, "cch", "b/ /CRE ", "cch-rec" };
	const struct band *band = bands;

	while (band->adj && process->adj < band->adj)
		band++;
	if (band == bands && list_empty(&process->activities))
		band = process->nr_recent_tasks ? &recent : &empty;
	strbuf_printf(out, "    Proc #%2u: ", index);
	if (process->adj > band->adj)
		strbuf_printf(out, "%s+%2d", band->name, process->adj - band->adj);
	else
		strbuf_printf(out, "%-6s", band->name);
	strbuf_printf(out, " %s ----  t: 0 ", band->state);
	print_pid_and_name(out, process);
	strbuf_printf(out, " (%s)\n", band->reason);
}

struct lru_entry {
	const struct process *process;
	u32 index;
};

static int by_importance(const void *left, const void *right)
{
	const struct lru_entry *a = left, *b = right;

	if (a->process->adj != b->process->adj)
		return a->process->adj - b->process->adj;
	return a->index < b->index ? -1 : 1;
}

void dump_processes(const struct dump *dump)
{
	struct lru_entry *entries = NULL;
	struct strbuf *out = dump->out;
	const struct process *process;
	u32 count = 0, total = 0;

	strbuf_puts(out, "ACTIVITY MANAGER RUNNING PROCESSES (dumpsys activity processes)\n"
			 "  All known processes:\n");
	list_for_each(process, &dump->ams->processes, lru_node) {
		if (wanted(dump, process->package)) {
			dump_process(out, process);
			*array_push(entries, count) = (struct lru_entry){ process, total };
		}
		total++;
	}
	strbuf_printf(out, "\n  Process LRU list (sorted by oom_adj, %u total):\n", total);
	if (count)
		qsort(entries, count, sizeof(*entries), by_importance);
	for (u32 i = 0; i < count; i++)
		dump_lru_entry(out, entries[i].process, entries[i].index);
	free(entries);
}
