// SPDX-License-Identifier: MIT
/*
 * Messages, and the driver's count of who refers to a pending intent: each
 * message that holds one, and each process that has kept it.
 */
#include "sim/world.h"

struct loan {
	struct hash_node node; /* the hash is the object's cookie */
	u32 count;
};

static struct loan *loan_find(const struct sim *sim, u64 id)
{
	return hash_find(&sim->loans, id, struct loan, node);
}

void loan_get(struct sim *sim, u64 id)
{
	struct loan *loan = loan_find(sim, id);

	if (!loan) {
		loan = xzalloc(sizeof(*loan));
		hash_add(&sim->loans, &loan->node, id);
	}
	loan->count++;
}

void loan_put(struct sim *sim, u64 id)
{
	struct loan *loan = loan_find(sim, id);

	if (--loan->count)
		return;
	hash_del(&sim->loans, &loan->node);
	free(loan);
	*array_push(sim->released, sim->nr_released) = id;
}

void loans_report(struct sim *sim)
{
	while (sim->nr_released) {
		u64 id = sim->released[--sim->nr_released];

		if (!loan_find(sim, id))
			ams_set_pending_lent(sim->system->ams, id, false);
	}
}

/* Each reference changes hands, so an object becomes a handle and a handle an object. */
struct mail *mail_new(struct sim *sim, enum mail_kind kind, u32 code,
		      const struct baton_parcel *parcel)
{
	u32 nr_refs = parcel ? parcel->nr_refs : 0;
	size_t size = parcel ? parcel->size : 0;
	struct mail *mail = xmalloc(sizeof(*mail) + nr_refs * sizeof(*mail->refs) + size);

	mail->kind = kind;
	mail->code = code;
	mail->parcel = parcel_view(mail->refs + nr_refs, size);
	mail->parcel.refs = mail->refs;
	mail->parcel.nr_refs = nr_refs;
	for (u32 i = 0; i < nr_refs; i++) {
		bool own = parcel->refs[i].kind == BATON_REF_OBJECT;

		mail->refs[i] = (struct baton_ref){ parcel->refs[i].id,
						    own ? BATON_REF_HANDLE : BATON_REF_OBJECT };
		if (mail->refs[i].id > FIRST_PENDING_ID)
			loan_get(sim, mail->refs[i].id);
	}
	if (size)
		memcpy(mail->parcel.data, parcel->data, size);
	return mail;
}

void mail_free(struct sim *sim, struct mail *mail)
{
	for (u32 i = 0; mail && i < mail->parcel.nr_refs; i++) {
		if (mail->refs[i].id > FIRST_PENDING_ID)
			loan_put(sim, mail->refs[i].id);
	}
	free(mail);
}

void mail_free_all(struct sim *sim, struct list *queue)
{
	struct mail *mail, *next;

	list_for_each_safe(mail, next, queue, node)
		mail_free(sim, mail);
}
