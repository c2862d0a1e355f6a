// SPDX-License-Identifier: MIT
#include "ams/step/client.h"

#include "ams/policy/back.h"
#include "ams/record/log.h"

int client_send(struct ams *ams, struct process *process, u32 code, const void *message)
{
	struct baton_parcel *parcel = &ams->outgoing;
	int ret;

	if (list_linked(&process->doomed_node))
		return -EPIPE;
	baton_parcel_reset(parcel);
	if (message)
		schema_write(parcel, call_lookup(code)->schema, message);
	ret = parcel->error ?: ams->host->send(ams->ctx, process, code, parcel);
	if (ret) {
		list_add_tail(&process->doomed_node, &ams->doomed_processes);
		ams->dirty = true;
	}
	return ret;
}

static struct baton_ref token_of(const struct activity *activity)
{
	return (struct baton_ref){ .kind = BATON_REF_OBJECT, .id = activity->id };
}

int client_send_token(struct ams *ams, const struct activity *activity, u32 code)
{
	const struct token_call message = { token_of(activity) };

	return client_send(ams, activity->process, code, &message);
}

/* @final may be NULL. */
int client_transact(struct ams *ams, const struct activity *activity,
		    struct transaction_item *callbacks, u32 nr_callbacks,
		    const struct transaction_item *final)
{
	struct client_transaction transaction = {
		.token = token_of(activity),
		.callbacks = callbacks,
		.nr_callbacks = nr_callbacks,
	};

	if (final)
		transaction.final = *final;
	return client_send(ams, activity->process, CALL_TRANSACTION, &transaction);
}

void client_send_back(struct ams *ams, const struct activity *activity)
{
	struct why why = { WHY_BACK_BYPASSED, CAUSE_BACK_CALLBACK };

	if (back_uses_callback(ams, activity->info, &why.trait))
		log_why_of(ams, activity, why);
	client_send_token(ams, activity, CALL_BACK_PRESSED);
}
