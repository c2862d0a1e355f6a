// SPDX-License-Identifier: MIT
#include <inttypes.h>
#include <stdio.h>

#include "client/manager.h"

static const struct baton_task_info *export_task(struct arena *arena, const struct step_task *task)
{
	const struct baton_activity_info **activities = NULL;
	struct baton_task_info info = { task->id, task->home, task->affinity,
					.display = task->display, .mode = task->mode };
	u32 count = 0;

	for (u32 i = 0; i < task->nr_activities; i++) {
		const struct step_activity *from = &task->activities[i];
		struct baton_activity_info to = { from->instance, from->activity, from->state,
						  from->pid, from->finishing };

		*arena_push(arena, activities, count) = arena_memdup(arena, &to, sizeof(to));
	}
	*arena_push(arena, activities, count) = NULL;
	info.activities = activities;
	return arena_memdup(arena, &info, sizeof(info));
}

int baton_manager_get_tasks(struct baton_manager *manager,
			    const struct baton_task_info *const **result)
{
	struct baton_parcel nothing = {}, answer = {};
	const struct baton_task_info **tasks = NULL;
	struct step *step = &manager->tasks;
	u32 count = 0;
	int ret;

	ret = client_exchange(manager->endpoint, CONTROL_GET_TASKS, &nothing, &answer,
			      &manager->err);
	if (!ret && step_read(&answer, step))
		ret = error_set(&manager->err, -EBADMSG, "the manager's answer is malformed");
	parcel_release(&answer);
	if (ret)
		return ret;

	for (u32 i = 0; i < step->nr_tasks; i++)
		*arena_push(&step->arena, tasks, count) = export_task(&step->arena,
								      &step->tasks[i]);
	*arena_push(&step->arena, tasks, count) = NULL;
	*result = tasks;
	return 0;
}

static int tell_tasks(struct baton_manager *manager)
{
	struct baton_parcel *told = &manager->tasks_told;
	const struct baton_task_info *const *tasks;
	struct baton_parcel now = {};
	int ret = baton_manager_get_tasks(manager, &tasks);
	bool same;

	if (ret)
		return ret;
	step_write(&now, &manager->tasks);
	same = parcel_equal(&now, told);
	parcel_release(told);
	*told = now;
	if (!same)
		manager->tasks_fn(tasks, manager->tasks_data);
	return 0;
}

static void tell_entry(struct baton_manager *manager, const struct log_entry *entry)
{
	const struct event *event = &entry->event;
	char numbers[EVENT_MAX_VALUES][sizeof("-9223372036854775808")];
	const char *values[EVENT_MAX_VALUES + 1] = {};
	struct baton_log_entry told = {
		.seq = entry->seq,
		.missed = manager->next_seq ? entry->seq - manager->next_seq : 0,
		.time_ns = entry->time,
		.pid = entry->pid,
		.tag = event_tag_name(event->tag) ?: "unknown",
		.values = values,
	};

	for (u32 i = 0; i < event->nr_values; i++) {
		snprintf(numbers[i], sizeof(numbers[i]), "%" PRId64, event->values[i].number);
		values[i] = event->values[i].text ?: numbers[i];
	}
	manager->next_seq = entry->seq + 1;
	manager->log_fn(&told, manager->log_data);
}

/* Tells the entries from number @first on, as far as the manager has them. */
static int fetch_log(struct baton_manager *manager, u64 first)
{
	struct baton_parcel payload = {}, answer = {};
	struct log_entry entry;
	u64 next_seq;
	int ret;

	baton_parcel_write_u64(&payload, first);
	ret = client_exchange(manager->endpoint, CONTROL_READ_LOG, &payload, &answer,
			      &manager->err);
	next_seq = baton_parcel_read_u64(&answer);
	while (!ret && !log_entry_read(&answer, &entry))
		tell_entry(manager, &entry);
	if (!manager->next_seq)
		manager->next_seq = next_seq;
	parcel_release(&payload);
	parcel_release(&answer);
	return ret;
}

static int take_entries(struct baton_manager *manager, struct baton_parcel *payload)
{
	struct log_entry entry;
	int ret = 0;

	while (!ret && !log_entry_read(payload, &entry)) {
		if (entry.seq > manager->next_seq)
			ret = fetch_log(manager, manager->next_seq);
		if (!ret && entry.seq >= manager->next_seq)
			tell_entry(manager, &entry);
	}
	return ret;
}

int listeners_dispatch(struct baton_manager *manager)
{
	const struct baton_event *event;
	bool tasks_changed = false;
	int ret = 0;

	while (!ret && !baton_notify_next(manager->notify, 0, &event)) {
		struct baton_parcel payload;
		u32 flags = LIFECYCLE_TASKS_CHANGED | LIFECYCLE_ENTRIES_LEFT_OUT;

		if (event->type == BATON_EVENT_LIFECYCLE) {
			payload = parcel_view(event->payload, event->size);
			flags = baton_parcel_read_u32(&payload);
			if (manager->log_fn)
				ret = take_entries(manager, &payload);
		}
		if (!ret && manager->log_fn && (flags & LIFECYCLE_ENTRIES_LEFT_OUT))
			ret = fetch_log(manager, manager->next_seq);
		tasks_changed |= flags & LIFECYCLE_TASKS_CHANGED;
	}
	if (!ret && tasks_changed && manager->tasks_fn)
		ret = tell_tasks(manager);
	return ret;
}

static int join_group(struct baton_manager *manager)
{
	int ret;

	if (manager->notify)
		return 0;
	ret = baton_notify_open(&manager->notify, BATON_NOTIFY_LIFECYCLE);
	if (ret == -EPERM)
		return error_set(&manager->err, ret,
				 "Permission Denial: watching the manager needs CAP_NET_ADMIN");
	if (ret)
		return error_set(&manager->err, ret, "cannot listen to netlink: %s",
				 strerror(-ret));
	return manager_poll_for(manager, baton_notify_fd(manager->notify));
}

int baton_manager_watch_tasks(struct baton_manager *manager, baton_tasks_fn *fn, void *data)
{
	int ret;

	manager->tasks_fn = fn;
	manager->tasks_data = data;
	baton_parcel_reset(&manager->tasks_told);
	ret = fn ? join_group(manager) ?: tell_tasks(manager) : 0;
	if (ret)
		manager->tasks_fn = NULL;
	return ret;
}

int baton_manager_watch_log(struct baton_manager *manager, unsigned int flags, baton_log_fn *fn,
			    void *data)
{
	u64 first = flags & BATON_LOG_HISTORY ? 0 : UINT64_MAX;
	int ret;

	if (flags & ~BATON_LOG_HISTORY)
		return error_set(&manager->err, -EINVAL, "unknown flags 0x%x", flags);
	manager->log_fn = fn;
	manager->log_data = data;
	manager->next_seq = 0;
	ret = fn ? join_group(manager) ?: fetch_log(manager, first) : 0;
	if (ret)
		manager->log_fn = NULL;
	return ret;
}
