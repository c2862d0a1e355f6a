// SPDX-License-Identifier: MIT
#include "manager/core.h"

#define LOG_HALF_SIZE (128U << 10)

void log_append(struct core *core, u64 time, s32 pid, const struct event *event)
{
	struct log_entry entry = { ++core->last_seq, core->epoch + time, pid, *event };
	struct baton_parcel *log = &core->newer_log;
	size_t start;

	if (log->size >= LOG_HALF_SIZE || log->error) {
		struct baton_parcel full = *log;

		*log = core->older_log;
		core->older_log = full;
		baton_parcel_reset(log);
	}
	start = log->size;
	log_entry_write(log, &entry);
	if (core->host->logged && !log->error)
		core->host->logged(core->ctx, log->data + start, log->size - start);
	journal_event(core, &entry);
}

void system_read_log(struct system *system, void (*fn)(const struct log_entry *entry, void *data),
		     void *data)
{
	struct core *core = core_of(system);
	struct baton_parcel halves[] = {
		parcel_view(core->older_log.data, core->older_log.size),
		parcel_view(core->newer_log.data, core->newer_log.size),
	};
	struct log_entry entry;

	for (size_t i = 0; i < ARRAY_SIZE(halves); i++) {
		while (!log_entry_read(&halves[i], &entry))
			fn(&entry, data);
	}
}

void system_clear_log(struct system *system)
{
	parcel_release(&core_of(system)->older_log);
	parcel_release(&core_of(system)->newer_log);
}

u64 system_next_seq(const struct system *system)
{
	return core_of(system)->last_seq + 1;
}
