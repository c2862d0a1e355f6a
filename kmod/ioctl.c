// SPDX-License-Identifier: GPL-2.0
#include <linux/time_namespace.h>

#include "call.h"
#include "domain.h"

#define ALL_FEATURES GENMASK_ULL(ilog2(BATON_FEATURE_INLINE), 0)
#define ALL_CALL_FLAGS GENMASK(ilog2(BATON_CALL_INLINE), 0)
#define ALL_OPTIONS GENMASK(ilog2(BATON_CONFIG_FORGET), 0)

/* The caller's CLOCK_MONOTONIC may be that of a time namespace. */
static __always_inline ktime_t ioctl_deadline(u64 deadline)
{
	struct timespec64 offset = {};
	ktime_t host;

	if (!deadline || deadline >= KTIME_MAX)
		return BATON_NEVER;
	timens_add_monotonic(&offset);
	if (check_sub_overflow((s64)deadline, timespec64_to_ns(&offset), &host))
		return BATON_NEVER;
	return host;
}

/* Also the first step of a call and of a receive. */
static __always_inline int ioctl_free(struct baton_peer *peer,
				      struct baton_ioc_free *args)
{
	const u64 __user *ids = u64_to_user_ptr(args->ids);
	int err = 0;
	u64 id;

	if (args->reserved || args->count > BATON_MAX_BATCH)
		return -EINVAL;
	for (u32 i = 0; i < args->count; i++) {
		if (get_user(id, ids + i))
			return -EFAULT;
		err = baton_message_free(peer, id) ?: err;
	}
	args->count = 0;
	return err;
}

static long ioctl_call(struct baton_peer *peer,
		       struct baton_ioc_call __user *user)
{
	const size_t head = offsetof(struct baton_ioc_call, in);
	struct baton_ioc_call args __uninitialized;
	bool resumed;
	int err = 0;

	if (copy_from_user(&args, user, head))
		return -EFAULT;
	resumed = args.pending;
	args.delivered = 0;
	if (args.flags & ~ALL_CALL_FLAGS)
		err = -EINVAL;
	else if (!resumed)
		err = ioctl_free(peer, &args.free);
	if (!err)
		err = baton_call_run(peer, &args, &user->in,
				     ioctl_deadline(args.deadline));

	/* A plain success leaves nothing to write back. */
	if (!err && !resumed && !args.pending)
		return 0;
	if (!copy_to_user(user, &args, head))
		return err;
	if (args.pending)
		baton_call_cancel(peer, args.pending);
	return -EFAULT;
}

static long ioctl_recv(struct baton_peer *peer,
		       struct baton_ioc_recv __user *user, bool nonblock)
{
	struct baton_ioc_in __user *in;
	struct baton_ioc_recv args __uninitialized;
	ktime_t deadline;
	int ret, done = 0;

	if (copy_from_user(&args, user, sizeof(args)))
		return -EFAULT;
	if (args.flags & ~BATON_RECV_NONBLOCK || !args.count ||
	    args.count > BATON_MAX_BATCH)
		return -EINVAL;
	in = u64_to_user_ptr(args.in);
	deadline = args.flags || nonblock ? BATON_NOWAIT :
					    ioctl_deadline(args.deadline);
	if (baton_peer_wants(peer, BATON_CONFIG_INHERIT))
		baton_queue_note_reader(peer);

	ret = ioctl_free(peer, &args.free);
	if (!ret && args.reply.target)
		ret = baton_call_reply(peer, &args.reply);
	if (!ret || ret == -ECANCELED) {
		args.reply.target = 0;
		do {
			ret = baton_queue_receive(peer, &peer->queue, in++,
						  deadline);
			deadline = BATON_NOWAIT;
		} while (ret > 0 && ++done < args.count);
	}
	return done ?: copy_to_user(user, &args, sizeof(args)) ? -EFAULT : ret;
}

static int ioctl_send(struct baton_peer *peer, const struct baton_ioc_send *args)
{
	const struct baton_ioc_out __user *outs = u64_to_user_ptr(args->out);
	struct baton_ioc_out out;
	int sent, err;

	if (args->flags || !args->count || args->count > BATON_MAX_BATCH)
		return -EINVAL;
	for (sent = 0; sent < args->count; sent++) {
		if (copy_from_user(&out, outs + sent, sizeof(out)))
			return sent ?: -EFAULT;
		err = baton_message_send(peer, &out, NULL);
		if (err)
			return sent ?: err;
	}
	return sent;
}

static int ioctl_info(struct baton_peer *peer, void __user *user)
{
	struct baton_ioc_info info = { BATON_ABI_VERSION, BATON_POOL_SIZE,
				       ALL_FEATURES, peer->id };

	return copy_to_user(user, &info, sizeof(info)) ? -EFAULT : 0;
}

static int ioctl_config(struct baton_peer *peer,
			const struct baton_ioc_config *args)
{
	if (args->flags & ~ALL_OPTIONS || args->spin_us > BATON_MAX_SPIN_US ||
	    !args->spin_us != !(args->flags & BATON_CONFIG_SPIN))
		return -EINVAL;
	WRITE_ONCE(peer->spin_us, args->spin_us);
	WRITE_ONCE(peer->config, args->flags);
	/* Until a thread receives, this one is the best guess. */
	if (!READ_ONCE(peer->reader))
		baton_queue_note_reader(peer);
	return 0;
}

static int ioctl_acquire(struct baton_peer *peer, u64 id,
			 struct baton_ioc_handle __user *user)
{
	struct baton_node *node = baton_handle_resolve(peer, id);
	int err = PTR_ERR_OR_ZERO(node) ?: baton_handle_acquire(peer, node);

	if (!err && id == BATON_HANDLE_MANAGER &&
	    put_user(node->id, &user->handle)) {
		baton_handle_release(peer, node->id);
		err = -EFAULT;
	}
	baton_node_put(node);
	return err;
}

static int ioctl_handle(struct baton_peer *peer, unsigned int cmd,
			const struct baton_ioc_handle *args, void __user *user)
{
	if (args->flags || args->reserved ||
	    (args->cookie && cmd != BATON_IOC_WATCH))
		return -EINVAL;
	if (cmd == BATON_IOC_ACQUIRE)
		return ioctl_acquire(peer, args->handle, user);
	if (cmd == BATON_IOC_RELEASE)
		return baton_handle_release(peer, args->handle);
	return baton_handle_watch(peer, args->handle, cmd == BATON_IOC_WATCH,
				  args->cookie);
}

/* All that is no part of a round trip, which should not pay for this stack. */
static noinline int ioctl_other(struct baton_peer *peer, unsigned int cmd,
				void __user *user)
{
	union {
		struct baton_ioc_admit admit;
		struct baton_ioc_config config;
		struct baton_ioc_free free;
		struct baton_ioc_handle handle;
		struct baton_ioc_manage manage;
		struct baton_ioc_out reply;
		struct baton_ioc_send send;
		u64 cookie;
	} args;
	size_t size = min_t(size_t, _IOC_SIZE(cmd), sizeof(args));
	int err = 0;

	if (_IOC_DIR(cmd) & _IOC_WRITE && copy_from_user(&args, user, size))
		err = -EFAULT;
	switch (cmd) {
	case BATON_IOC_INFO:
		return ioctl_info(peer, user);
	case BATON_IOC_CONFIG:
		return err ?: ioctl_config(peer, &args.config);
	case BATON_IOC_MANAGE:
		return err ?: baton_domain_manage(peer, &args.manage);
	case BATON_IOC_ADMIT:
		return err ?: baton_domain_admit(peer->domain, &args.admit);
	case BATON_IOC_SEND:
		return err ?: ioctl_send(peer, &args.send);
	case BATON_IOC_REPLY:
		return err ?: baton_call_reply(peer, &args.reply);
	case BATON_IOC_FREE:
		return err ?: ioctl_free(peer, &args.free);
	case BATON_IOC_ACQUIRE:
	case BATON_IOC_RELEASE:
	case BATON_IOC_WATCH:
	case BATON_IOC_UNWATCH:
		return err ?: ioctl_handle(peer, cmd, &args.handle, user);
	case BATON_IOC_FORGET:
		return err ?: baton_node_forget(peer, args.cookie);
	case BATON_IOC_SHUTDOWN:
		if (user)
			return -EINVAL;
		baton_peer_kill(peer);
		return 0;
	}
	return -ENOTTY;
}

long baton_ioctl(struct file *file, unsigned int cmd, unsigned long arg)
{
	struct baton_peer *peer = file->private_data;
	void __user *user = (void __user *)arg;

	if (_IOC_TYPE(cmd) != BATON_IOC_MAGIC)
		return -ENOTTY;
	if (!baton_process_is_current(peer))
		return -EPERM;
	if (READ_ONCE(peer->dead) && cmd != BATON_IOC_INFO)
		return -ESHUTDOWN;
	if (cmd == BATON_IOC_CALL)
		return ioctl_call(peer, user);
	if (cmd == BATON_IOC_RECV)
		return ioctl_recv(peer, user, file->f_flags & O_NONBLOCK);
	return ioctl_other(peer, cmd, user);
}
