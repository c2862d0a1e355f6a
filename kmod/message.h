/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A message is a slice of the receiver's pool, and the cargo that goes with it.
 * The driver writes the slice and never reads it.
 *
 * baton_message_new() does all that can sleep or be the sender's fault, before
 * it is queued.  Once received it is held, until answered or freed.  From any
 * state it ends in two steps: baton_message_detach() undoes what the receiver's
 * lock covers, and baton_message_destroy() the rest.  Its memory then waits in
 * the pool for the next one.
 */
#ifndef BATON_MESSAGE_H
#define BATON_MESSAGE_H

#include "handle.h"

struct baton_message {
	/* Under the receiver's lock. */
	struct baton_entry entry; /* by id; the key is 0 until it is received */
	struct baton_item item;
	struct baton_slice slice;
	struct baton_account *account;
	struct baton_usage used; /* what that has been charged */
	struct baton_call *call; /* that it starts, until the caller gives up */

	struct baton_pool *pool;
	struct baton_peer *to; /* pinned by @target or, for a reply, the call */
	struct baton_node *target;
	struct baton_hold *refs; /* these two are cargo, and NULL without any */
	struct file **files;
	struct llist_node spare;
};

/* The offset behind a payload of @size, @refs references and @fds fds. */
static inline u32 baton_cargo_offset(u32 size, u32 refs, u32 fds)
{
	return ALIGN(size, 8) + refs * sizeof(struct baton_ioc_ref) +
	       fds * sizeof(s32);
}

/* Says who sends what.  The usual namespaces need no search. */
static inline void baton_message_describe(struct baton_ioc_in *in,
					  struct baton_peer *from,
					  struct baton_peer *to,
					  const struct baton_ioc_out *out)
{
	struct user_namespace *ns = to->cred->user_ns;

	in->id = 0;
	in->sender = from->id;
	in->pid = to->pid->level ? pid_nr_ns(from->pid, ns_of_pid(to->pid)) :
				   pid_nr(from->pid);
	in->uid = ns == &init_user_ns ? current_euid().val :
					from_kuid_munged(ns, current_euid());
	in->size = out->size;
	in->code = out->code;
	in->flags = 0;
	in->nr_refs = out->nr_refs;
	in->nr_fds = out->nr_fds;
}

struct baton_message *baton_message_new(struct baton_peer *from,
					struct baton_pool *pool,
					const struct baton_ioc_out *out);
int baton_message_send(struct baton_peer *from, const struct baton_ioc_out *out,
		       struct baton_call *call);
struct baton_message *baton_message_take(struct baton_peer *peer, u64 id);
int baton_message_free(struct baton_peer *peer, u64 id);
void baton_message_detach(struct baton_message *msg);
void baton_message_discard(struct baton_message *msg);
void baton_message_destroy(struct baton_message *msg);

int baton_cargo_load(struct baton_peer *from, struct baton_message *msg,
		     const struct baton_ioc_out *out, bool creds);
void baton_cargo_hold(struct baton_message *msg);
void baton_cargo_install(struct baton_peer *peer, struct baton_ioc_in *in,
			 struct file **files, struct baton_ioc_in __user *to);
void baton_cargo_detach(struct baton_message *msg);
void baton_cargo_destroy(struct baton_message *msg);

#endif
