// SPDX-License-Identifier: MIT
#include "ams/step/attach.h"

#include "ams/record/log.h"
#include "ams/record/process.h"
#include "ams/step/client.h"

/* The attach may overtake the news of the spawn; the uid vouches for it then. */
int process_attach(struct ams *ams, const struct ams_caller *caller, const struct attach_call *call,
		   struct error *err)
{
	struct process *process = ams_find_process(ams, call->process_id);
	struct bind_call bind;

	if (!process || process->peer || process->uid != caller->uid ||
	    (process->pid && process->pid != caller->pid) || ams_find_peer(ams, caller->peer))
		return error_set(err, -EPERM, "the manager is not waiting for pid %d to attach",
				 caller->pid);
	if (call->thread.kind != BATON_REF_HANDLE)
		return error_set(err, -EINVAL, "the attach names no object to send to");

	process_set_pid(ams, process, caller->pid);
	process->peer = caller->peer;
	process->thread = call->thread;
	process->config = ams->main_display.config;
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
		.config = process->config,
	};
	client_send(ams, process, CALL_BIND, &bind);
	for (u32 i = 0; i < process->broadcasts.count; i++)
		client_send(ams, process, CALL_RECEIVE,
			    &(struct receive_call){ process->broadcasts.items[i] });
	schema_clear(&intent_list_schema, &process->broadcasts);
	ams->dirty = true;
	ams->adj_stale = true;
	return 0;
}
