// SPDX-License-Identifier: MIT
/* A process record, from the request to spawn it to its attach. */
#include "ams/internal.h"

struct process *ams_find_process(const struct ams *ams, u64 id)
{
	return hash_find(&ams->processes_by_id, id, struct process, id_node);
}

struct process *ams_find_peer(const struct ams *ams, u64 peer)
{
	return hash_find(&ams->processes_by_peer, peer, struct process, peer_node);
}

static u64 process_key(const struct activity_info *info)
{
	return hash_string(info->package->uid, info->process);
}

/* Packages never share a process, whatever they call it. */
bool process_hosts(const struct process *process, const struct activity_info *info)
{
	return process->package == info->package && str_eq(process->name, info->process);
}

struct process *process_find(const struct ams *ams, const struct activity_info *info)
{
	struct process *process;

	hash_for_each_match(process, &ams->processes_by_name, process_key(info), name_node) {
		if (process_hosts(process, info))
			break;
	}
	return process;
}

/* The process for @info, started if need be.  It may not have attached yet. */
struct process *process_ensure(struct ams *ams, const struct activity_info *info,
			       const char *start_type)
{
	struct process *process = process_find(ams, info);

	if (process)
		return process;
	process = xzalloc(sizeof(*process));
	process->id = ++ams->last_process_id;
	process->package = info->package;
	process->name = info->process;
	process->started_for = info;
	process->start_type = start_type;
	process->adj = ADJ_UNKNOWN;
	list_init(&process->activities);
	list_init(&process->lru_node);
	list_init(&process->doomed_node);
	timer_init(&process->timer);
	hash_add(&ams->processes_by_id, &process->id_node, process->id);
	hash_add(&ams->processes_by_name, &process->name_node, process_key(info));
	process_touch(ams, process);
	timer_start(ams, &process->timer, TIMER_ATTACH);
	death_forgive(ams, info);
	ams->host->spawn(ams->ctx, process);
	return process;
}

static void process_set_pid(struct ams *ams, struct process *process, s32 pid)
{
	const struct package *package = process->package;
	char *component;

	if (process->pid)
		return;
	process->pid = pid;
	if (!ams->host->event)
		return;
	component = xasprintf("{%s/%s}", package->name, process->started_for->name);
	log_event(ams, AM_PROC_START, LOG_USER, event_number(pid), event_number(package->uid),
		  event_text(process->name), event_text(process->start_type),
		  event_text(component));
	free(component);
}

void ams_process_spawned(struct ams *ams, u64 process_id, s32 pid)
{
	struct process *process = ams_find_process(ams, process_id);

	if (process)
		process_set_pid(ams, process, pid);
}

/* The attach may overtake the news of the spawn; the uid vouches for it then. */
int process_attach(struct ams *ams, const struct ams_caller *caller, const struct attach_call *call,
		   struct error *err)
{
	struct process *process = ams_find_process(ams, call->process_id);
	struct bind_call bind;

	if (!process || process->peer || process->package->uid != caller->uid ||
	    (process->pid && process->pid != caller->pid) || ams_find_peer(ams, caller->peer))
		return error_set(err, -EPERM, "the manager is not waiting for pid %d to attach",
				 caller->pid);
	if (call->thread.kind != BATON_REF_HANDLE)
		return error_set(err, -EINVAL, "the attach names no object to send to");

	process_set_pid(ams, process, caller->pid);
	process->peer = caller->peer;
	process->thread = call->thread;
	process->config = ams->config;
	hash_add(&ams->processes_by_peer, &process->peer_node, process->peer);
	timer_cancel(&process->timer);
	log_event(ams, AM_PROC_BOUND, LOG_USER, event_number(process->pid),
		  event_text(process->name));
	if (ams->host->attached)
		ams->host->attached(ams->ctx, process);

	bind = (struct bind_call){
		.package = process->package->name,
		.process = (char *)process->name,
		.target_sdk = process->package->target_sdk,
		.config = ams->config,
	};
	client_send(ams, process, CALL_BIND, &bind);
	ams->dirty = true;
	ams->adj_stale = true;
	return 0;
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
