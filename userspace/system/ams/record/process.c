// SPDX-License-Identifier: MIT
#include "ams/record/process.h"

#include "ams/record/log.h"

struct process *ams_find_process(const struct ams *ams, u64 id)
{
	return hash_find(&ams->processes_by_id, id, struct process, id_node);
}

struct process *ams_find_peer(const struct ams *ams, u64 peer)
{
	return hash_find(&ams->processes_by_peer, peer, struct process, peer_node);
}

static u64 process_key(const struct package *package, const char *name)
{
	return hash_string(package->uid, name);
}

/* Packages never share a process, whatever they call it. */
bool process_hosts(const struct process *process, const struct activity_info *info)
{
	return process->package == info->package && str_eq(process->name, info->process);
}

static struct process *process_find_named(const struct ams *ams, const struct package *package,
					  const char *name)
{
	struct process *process;

	hash_for_each_match(process, &ams->processes_by_name, process_key(package, name),
			    name_node) {
		if (process->package == package && str_eq(process->name, name))
			break;
	}
	return process;
}

struct process *process_find(const struct ams *ams, const struct activity_info *info)
{
	return process_find_named(ams, info->package, info->process);
}

static struct process *process_start(struct ams *ams, const struct package *package,
				     const struct activity_info *info, const char *start_type)
{
	const char *name = info ? info->process : package->process;
	struct process *process = process_find_named(ams, package, name);

	if (process)
		return process;
	process = xzalloc(sizeof(*process));
	process->id = ++ams->last_process_id;
	process->package = package;
	process->uid = package->uid;
	process->name = name;
	process->started_for = info;
	process->start_type = start_type;
	process->adj = ADJ_UNKNOWN;
	list_init(&process->activities);
	list_init(&process->lru_node);
	list_init(&process->doomed_node);
	timer_init(&process->timer);
	hash_add(&ams->processes_by_id, &process->id_node, process->id);
	hash_add(&ams->processes_by_name, &process->name_node, process_key(package, name));
	process_touch(ams, process);
	timer_start(ams, &process->timer, TIMER_ATTACH);
	ams->host->spawn(ams->ctx, process);
	return process;
}

/* The process for @info, started if need be.  It may not have attached yet. */
struct process *process_ensure(struct ams *ams, const struct activity_info *info,
			       const char *start_type)
{
	return process_start(ams, info->package, info, start_type);
}

/* The same for the main process of @package, which is about to have work to do. */
struct process *process_ensure_main(struct ams *ams, const struct package *package)
{
	struct process *process = process_start(ams, package, NULL, "broadcast");

	process->kill_when_empty = false;
	process_touch(ams, process);
	return process;
}

void process_set_pid(struct ams *ams, struct process *process, s32 pid)
{
	const struct package *package = process->package;
	char *component;

	if (process->pid)
		return;
	process->pid = pid;
	if (!ams->host->event)
		return;
	component = xasprintf("{%s/%s}", package->name,
			      process->started_for ? process->started_for->name : "");
	log_event(ams, AM_PROC_START, LOG_USER, event_number(pid), event_number(process->uid),
		  event_text(process->name), event_text(process->start_type),
		  event_text(component));
	free(component);
}

/* It has launched or finished an activity, and so may start another for a while. */
void process_begin_grace(struct ams *ams, struct process *process)
{
	process->grace_end = ams->now + GRACE_PERIOD;
	process->grace_homes = ams->nr_homes;
}

void process_touch(struct ams *ams, struct process *process)
{
	list_move(&process->lru_node, &ams->processes);
	process->last_used_time = ams->now;
	ams->adj_stale = true;
}

/* Afterwards no look-up finds @process, and nothing is sent to it. */
void process_unlink(struct ams *ams, struct process *process)
{
	if (ams->host->release)
		ams->host->release(ams->ctx, process);
	hash_del(&ams->processes_by_id, &process->id_node);
	hash_del(&ams->processes_by_name, &process->name_node);
	hash_del(&ams->processes_by_peer, &process->peer_node);
	list_del(&process->lru_node);
	timer_cancel(&process->timer);
	list_move(&process->doomed_node, &ams->dead_processes);
	if (ams->previous_process == process)
		ams->previous_process = NULL;
	ams->dirty = true;
	ams->adj_stale = true;
}

void process_free(struct process *process)
{
	schema_clear(&intent_list_schema, &process->broadcasts);
	free(process);
}
