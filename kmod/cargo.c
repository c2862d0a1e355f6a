// SPDX-License-Identifier: GPL-2.0
/*
 * Cargo is what a message carries besides its payload: references, files and
 * the sender's credentials.  The receiver reads them in the slice, behind the
 * payload.  The driver keeps the nodes and files in arrays of its own.
 *
 * A file in a message may itself hold the receiving peer, as a Unix socket or
 * an io_uring can.  That cycle never outlives the receiver's process, because
 * death does not wait for the peer's file to be released, and drops all its
 * messages.
 */
#include "message.h"

static int cargo_write(struct baton_message *msg, u32 refs, u32 fds,
		       const void *data, u32 size)
{
	u32 at = msg->slice.start;

	at += baton_cargo_offset(msg->item.in.size, refs, fds);
	return baton_pool_write(msg->pool, at, NULL, data, size);
}

static int cargo_load_ref(struct baton_peer *from, struct baton_message *msg,
			  u32 i, const struct baton_ioc_ref __user *refs)
{
	struct baton_ioc_ref ref;
	struct baton_node *node;

	if (copy_from_user(&ref, refs + i, sizeof(ref)))
		return -EFAULT;
	if (ref.kind == BATON_IOC_REF_OBJECT && !ref.reserved)
		node = baton_node_get_own(from, ref.id);
	else if (ref.kind == BATON_IOC_REF_HANDLE && !ref.reserved)
		node = baton_handle_resolve(from, ref.id);
	else
		return -EINVAL;
	if (IS_ERR(node))
		return PTR_ERR(node);
	msg->refs[i].node = node;
	msg->refs[i].counts = ref.kind == BATON_IOC_REF_OBJECT;

	ref.id = node->owner == msg->to ? node->entry.key : node->id;
	ref.kind = node->owner == msg->to ? BATON_IOC_REF_OBJECT :
					    BATON_IOC_REF_HANDLE;
	return cargo_write(msg, i, 0, &ref, sizeof(ref));
}

static int cargo_load_file(struct baton_message *msg, u32 i,
			   const s32 __user *fds)
{
	s32 fd, none = -1;

	if (baton_peer_wants(msg->to, BATON_CONFIG_NO_FOREIGN_FDS) &&
	    !uid_eq(current_euid(), msg->to->cred->euid) &&
	    msg->item.in.uid != 0)
		return -EOPNOTSUPP;
	if (get_user(fd, fds + i))
		return -EFAULT;
	msg->files[i] = fget_raw(fd);
	if (!msg->files[i])
		return -EBADF;
	if (msg->files[i]->f_op == &baton_fops)
		return -EOPNOTSUPP;
	/* This brings the page into being, for baton_cargo_install(). */
	return cargo_write(msg, msg->used.refs, i, &none, sizeof(none));
}

static int cargo_load_creds(struct baton_message *msg)
{
	struct baton_ioc_creds creds = {};
	struct lsm_context label = {};

	creds.gid = from_kgid_munged(msg->to->cred->user_ns, current_egid());
	/* A label that is cut short might be taken for another. */
	if (baton_current_label(&label) >= 0) {
		if (label.len < sizeof(creds.label))
			memcpy(creds.label, label.context, label.len);
		security_release_secctx(&label);
	}
	msg->item.in.flags |= BATON_IN_CREDS;
	return cargo_write(msg, msg->used.refs, msg->used.fds, &creds,
			   sizeof(creds));
}

/* After an error, what it has loaded goes with the message. */
int baton_cargo_load(struct baton_peer *from, struct baton_message *msg,
		     const struct baton_ioc_out *out, bool creds)
{
	u32 refs = out->nr_refs, fds = out->nr_fds;
	struct baton_peer *to = msg->to;
	int err = 0;

	if (refs)
		msg->refs = baton_process_zalloc(to, refs * sizeof(*msg->refs));
	if (fds)
		msg->files = baton_process_zalloc(to, fds * sizeof(*msg->files));
	if ((refs && !msg->refs) || (fds && !msg->files))
		return -ENOMEM;
	for (u32 i = 0; !err && i < refs; i++)
		err = cargo_load_ref(from, msg, i, u64_to_user_ptr(out->refs));
	for (u32 i = 0; !err && i < fds; i++)
		err = cargo_load_file(msg, i, u64_to_user_ptr(out->fds));
	return err || !creds ? err : cargo_load_creds(msg);
}

/* The message has been received: its handles may be used from now on. */
void baton_cargo_hold(struct baton_message *msg)
{
	for (u32 i = 0; i < msg->used.refs; i++) {
		struct baton_hold *hold = &msg->refs[i];

		if (hold->node->owner == msg->to)
			continue;
		hold->entry.key = hold->node->id;
		index_add(&msg->to->lent, &hold->entry);
	}
}

/* Whether the calling thread could open @count files.  @fds is scratch space. */
static bool cargo_has_room(s32 *fds, unsigned int count)
{
	unsigned int got = 0;

	while (got < count && (fds[got] = get_unused_fd_flags(O_CLOEXEC)) >= 0)
		got++;
	for (unsigned int i = 0; i < got; i++)
		put_unused_fd(fds[i]);
	return got == count;
}

/*
 * Gives the calling thread the @files of a message that it has just received at
 * @to, and frees the array.  What cannot be installed is lost: left in the
 * queue, it would stop all behind it.
 */
void baton_cargo_install(struct baton_peer *peer, struct baton_ioc_in *in,
			 struct file **files, struct baton_ioc_in __user *to)
{
	unsigned int count = in->nr_fds, lost = 0;
	s32 fds[BATON_MAX_FDS];
	bool room = count == 1 || cargo_has_room(fds, count);
	struct baton_message *msg;

	for (u32 i = 0; i < count; i++) {
		fds[i] = room ? receive_fd(files[i], NULL, O_CLOEXEC) : -1;
		fds[i] = max(fds[i], -1);
		lost += fds[i] < 0;
		fput(files[i]);
	}
	kfree(files);
	/* Should @to have been unmapped since, the descriptors still read -1. */
	in->flags |= lost == count ? BATON_IN_FDS_LOST : BATON_IN_SOME_FDS_LOST;
	if (lost)
		put_user(in->flags, &to->flags);

	guard(baton_peer)(peer);
	msg = index_find(&peer->messages, in->id, typeof(*msg));
	if (msg)
		cargo_write(msg, in->nr_refs, 0, fds, count * sizeof(*fds));
}

void baton_cargo_detach(struct baton_message *msg)
{
	for (u32 i = 0; i < msg->used.refs; i++)
		if (msg->refs[i].entry.key)
			rb_erase(&msg->refs[i].entry.rb, &msg->to->lent);
}

/*
 * No notice can come while the message has the node, so its sends are counted
 * only now.  A caller cannot tell whether its call was queued, but knows
 * whether it was delivered: so for a call that is what counts.
 */
void baton_cargo_destroy(struct baton_message *msg)
{
	bool call = msg->item.in.type == BATON_IN_CALL;
	bool queued = msg->item.in.id;

	for (u32 i = 0; msg->files && i < msg->used.fds && msg->files[i]; i++)
		fput(msg->files[i]);
	for (u32 i = 0; msg->refs && i < msg->used.refs; i++) {
		struct baton_node *node = msg->refs[i].node;

		if (queued)
			WRITE_ONCE(node->published, true);
		if (msg->refs[i].counts && (call ? msg->entry.key : queued))
			atomic_inc(&node->sends);
		baton_node_put(node);
	}
	kfree(msg->files);
	kfree(msg->refs);
	msg->files = NULL;
	msg->refs = NULL;
}
