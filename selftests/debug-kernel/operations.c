// SPDX-License-Identifier: GPL-2.0
/* What the fuzzer's threads do. */
#include <fcntl.h>
#include <poll.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/uio.h>
#include <unistd.h>

#include "base/random.h"
#include "debug-kernel/fuzzer.h"
#include "driver/counters.h"

#define SLOTS 3
#define REMEMBERED 16
#define BATCH 6

/* The last few ids of one kind. */
struct memory {
	_Atomic u64 ids[REMEMBERED];
	_Atomic u32 count;
};

/* Its descriptor and its address stay the same; the peer behind them changes. */
static struct slot {
	struct peer peer;
	struct memory handles, held, unanswered, pending;
} slots[SLOTS];

static u8 payload[BATON_MAX_SIZE];
static s32 sendable[4];
static int epoll, namespaces[2];
static void *torn; /* the last 4 bytes of a page */

/* Everything that one operation's structures point to. */
struct step {
	struct fuzz_thread *thread;
	struct slot *slot;
	u64 last_call,
		last_caller; /* just received, and a handle that came with it */
	struct baton_ioc_ref refs[BATON_MAX_REFS];
	s32 fds[BATON_MAX_FDS];
	struct baton_ioc_part parts[2];
	u64 ids[BATCH];
	struct baton_ioc_in in[BATON_MAX_BATCH];
};

static u32 below(struct step *step, u32 bound)
{
	return random_below(&step->thread->random, bound);
}

static bool one_in(struct step *step, u32 times)
{
	return !below(step, times);
}

static void remember(struct memory *memory, u64 id)
{
	memory->ids[memory->count++ % REMEMBERED] = id;
}

/* Gives one of the ids, or 0, and usually a recent one. */
static u64 recall(struct step *step, const struct memory *memory)
{
	return memory->ids[(memory->count - 1 -
			    below(step, 1 + below(step, REMEMBERED))) %
			   REMEMBERED];
}

/* The same for an id that the operation will end.  Now and then it is used twice. */
static u64 consume(struct step *step, struct memory *memory)
{
	for (u32 i = 0, first = below(step, REMEMBERED); i < REMEMBERED; i++) {
		_Atomic u64 *place = &memory->ids[(first + i) % REMEMBERED];
		u64 id = *place;

		if (!id)
			continue;
		if (!one_in(step, 8))
			*place = 0;
		return id;
	}
	return 0;
}

static u64 odd_number(struct step *step)
{
	u64 power = 1ULL << below(step, one_in(step, 2) ? 21 : 64);

	return one_in(step, 8) ? -(u64)below(step, 3) :
				 power + below(step, 3) - 1;
}

/* Sometimes puts an odd number in one field, or flips a bit. */
static void damage(struct step *step, void *object, size_t size)
{
	size_t width = one_in(step, 2) ? sizeof(u32) : sizeof(u64);
	u64 number = odd_number(step);

	if (!size || !one_in(step, 24))
		return;
	if (size < width || one_in(step, 3))
		((u8 *)object)[below(step, size)] ^= BIT(below(step, 8));
	else
		memcpy(object + below(step, size / width) * width, &number,
		       width);
}

static u64 address_or_bad(struct step *step, const void *good)
{
	if (!one_in(step, 48))
		return address_of(good);
	return one_in(step, 2) ? BAD_ADDRESS : address_of(torn);
}

static u32 count_up_to(struct step *step, u32 limit)
{
	if (one_in(step, 64))
		return limit - below(step, 2);
	return one_in(step, 2) ? 0 : below(step, 4);
}

static u64 pick_handle(struct step *step)
{
	if (one_in(step, 5))
		return MANAGER;
	return recall(step, one_in(step, 16) ? &slots[0].handles :
					       &step->slot->handles);
}

/* Without signals, nothing would end a wait for ever. */
static u64 pick_deadline(struct step *step)
{
	if (!step->thread->faulting && one_in(step, 2))
		return one_in(step, 8) ? UINT64_MAX - below(step, 2) : 0;
	return one_in(step, 8) ? 1 : after_ms(below(step, 6));
}

static void make_out(struct step *step, struct baton_ioc_out *out, u64 target)
{
	*out = *OUT(target, address_or_bad(step, payload),
		    address_or_bad(step, step->refs),
		    address_or_bad(step, step->fds), .code = below(step, 100),
		    .size = below(step,
				  2U << below(step, one_in(step, 24) ? 20 : 13)),
		    .nr_refs = count_up_to(step, BATON_MAX_REFS),
		    .nr_fds = one_in(step, 3) ?
				      count_up_to(step, BATON_MAX_FDS) :
				      0);
	if (one_in(step, 32))
		out->data = address_of(slots[below(step, SLOTS)].peer.pool);

	if (one_in(step, 8)) {
		step->parts[0] = (struct baton_ioc_part){
			out->data, below(step, out->size + 1)
		};
		step->parts[1] = (struct baton_ioc_part){
			address_of(payload), out->size - step->parts[0].size
		};
		damage(step, step->parts, sizeof(step->parts));
		out->data = address_or_bad(step, step->parts);
		out->flags = BATON_OUT_PARTS;
		out->nr_parts = ARRAY_SIZE(step->parts);
	}
	for (u32 i = 0; i < out->nr_refs; i++)
		step->refs[i] = i > 3 || below(step, 4) ?
					OBJECT(below(step, 8 + i)) :
					HANDLE(pick_handle(step));
	for (u32 i = 0; i < out->nr_fds; i++)
		step->fds[i] =
			sendable[i < 2 && one_in(step, 8) ? below(step, 4) : 0];
	damage(step, step->refs, out->nr_refs * sizeof(*step->refs));
	damage(step, step->fds, out->nr_fds * sizeof(*step->fds));
	damage(step, out, sizeof(*out));
}

static void make_free(struct step *step, struct baton_ioc_free *free, u32 count)
{
	*free = (struct baton_ioc_free){ address_or_bad(step, step->ids) };
	while (count--) {
		u64 id = consume(step, one_in(step, 12) ?
					       &step->slot->unanswered :
					       &step->slot->held);

		if (id)
			step->ids[free->count++] = id;
	}
	damage(step, free, sizeof(*free));
}

static bool is_documented(int error)
{
	static const int errors[] = {
		EACCES, EAGAIN,	   EALREADY, EBADF,	EBADR,
		EBUSY,	ECANCELED, EDQUOT,   EFAULT,	EINTR,
		EINVAL, ELOOP,	   EMSGSIZE, ENOBUFS,	ENOENT,
		ENOMEM, ENOMSG,	   ENOSPC,   ENOTTY,	EOPNOTSUPP,
		EPIPE,	ESHUTDOWN, ESRCH,    ETIMEDOUT, EHOSTDOWN,
	};

	for (size_t i = 0; i < ARRAY_SIZE(errors); i++)
		if (error == errors[i])
			return true;
	return false;
}

static int issue(struct step *step, unsigned long cmd, void *arg)
{
	int ret = peer_ioctl(&step->slot->peer, cmd, arg);

	if (ret < 0 && !is_documented(-ret))
		must_eq(0, ret);
	return ret;
}

/* Another thread may have freed the message, or unmapped the pool. */
static bool read_pool(const void *from, void *to, size_t size)
{
	struct iovec local = { to, size }, remote = { (void *)from, size };

	return process_vm_readv(getpid(), &local, 1, &remote, 1, 0) ==
	       (ssize_t)size;
}

static void take_note(struct step *step, const struct baton_ioc_in *in)
{
	struct slot *slot = step->slot;
	struct baton_ioc_ref ref;

	must(in->type >= BATON_IN_CALL && in->type <= BATON_IN_RELEASED);
	if (in->type == BATON_IN_REPLY && !in->id)
		must(in->size <= BATON_MAX_INLINE && !in->nr_refs &&
		     !in->nr_fds && !in->flags);
	else
		must_eq(in->type <= BATON_IN_REPLY, in->id != 0);
	must(!in->reserved &&
	     !(in->flags &
	       ~(BATON_IN_FDS_LOST | BATON_IN_SOME_FDS_LOST | BATON_IN_CREDS)));
	must(in->size <= BATON_MAX_SIZE &&
	     in->offset + in->size <= BATON_POOL_SIZE);
	must(in->nr_refs <= BATON_MAX_REFS && in->nr_fds <= BATON_MAX_FDS);
	fuzz_totals->received[in->type]++;

	if (in->id)
		remember(in->type == BATON_IN_CALL ? &slot->unanswered :
						     &slot->held,
			 in->id);
	if (!in->nr_refs ||
	    !read_pool(refs_of(&slot->peer, in), &ref, sizeof(ref)) ||
	    ref.kind != BATON_IOC_REF_HANDLE)
		return;
	remember(&slot->handles, ref.id);
	if (in->type == BATON_IN_CALL) {
		step->last_call = in->id;
		step->last_caller = ref.id;
	}
	if (one_in(step, 2) && !peer_acquire(&slot->peer, ref.id) &&
	    one_in(step, 2))
		peer_watch(&slot->peer, ref.id, ref.id);
}

static void do_send(struct step *step)
{
	struct baton_ioc_out out[BATCH];
	struct baton_ioc_send send = { address_or_bad(step, out),
				       1 + below(step, BATCH) / 2 };

	for (u32 i = 0; i < send.count; i++)
		make_out(step, &out[i], pick_handle(step));
	damage(step, &send, sizeof(send));
	issue(step, BATON_IOC_SEND, &send);
}

/* Goes past the quota of descriptors or of bytes. */
static void do_flood(struct step *step)
{
	struct baton_ioc_out out = { pick_handle(step), address_of(payload),
				     .fds = address_of(step->fds) };

	for (int i = 0; i < BATON_MAX_FDS; i++)
		step->fds[i] = sendable[0];
	if (one_in(step, 4))
		out.size = BATON_MAX_SIZE;
	else
		out.nr_fds = BATON_MAX_FDS;
	for (int i = 0; i < 5; i++)
		peer_send(&step->slot->peer, &out);
}

/* Any call may have BATON_CALL_INLINE, so each gets the room for it. */
static void await_call(struct step *step, const struct baton_ioc_call *made)
{
	struct baton_ioc_call_inline room = { *made };
	struct baton_ioc_call *call = &room.call;
	int ret;

	damage(step, call, offsetof(struct baton_ioc_call, in));
	call->deadline = pick_deadline(step);
	ret = issue(step, BATON_IOC_CALL, call);
	if (!ret)
		take_note(step, &call->in);
	if (call->pending && (!ret || ret == -EINTR))
		remember(&step->slot->pending, call->pending);
}

static void do_call(struct step *step)
{
	struct baton_ioc_call call = {
		.flags = below(step, 2 * BATON_CALL_INLINE) |
			 below(step, 2) * BATON_CALL_NESTED
	};

	make_free(step, &call.free, below(step, 2));
	make_out(step, &call.out, pick_handle(step));
	if (one_in(step, 2))
		call.parent = recall(step, &step->slot->unanswered);
	await_call(step, &call);
}

/* Left to chance, a call would hardly ever be nested in one that is awaited. */
static void do_call_back(struct step *step)
{
	struct baton_ioc_call call = { .parent = step->last_call,
				       .flags = BATON_CALL_NESTED };

	make_out(step, &call.out, step->last_caller);
	if (one_in(step, 2))
		peer_send(&step->slot->peer, &call.out);
	step->last_call = 0;
	await_call(step, &call);
}

static void do_resume(struct step *step)
{
	struct baton_ioc_call call = {
		.pending = consume(step, &step->slot->pending)
	};

	await_call(step, &call);
}

static void do_receive(struct step *step)
{
	struct baton_ioc_recv recv = {
		.count = 1 + below(step, BATCH),
		.flags = below(step, 4) ? BATON_RECV_NONBLOCK : 0,
	};
	int count;

	make_free(step, &recv.free, below(step, BATCH));
	if (one_in(step, 2))
		make_out(step, &recv.reply,
			 consume(step, &step->slot->unanswered));
	damage(step, &recv, sizeof(recv));

	/* The driver writes here, so it must not be left to chance. */
	recv.in = address_or_bad(step, step->in);
	recv.deadline = pick_deadline(step);
	count = issue(step, BATON_IOC_RECV, &recv);
	must(count && count <= (int)min(recv.count, BATON_MAX_BATCH));
	for (int i = 0; i < count; i++)
		take_note(step, &step->in[i]);
}

static void do_reply(struct step *step)
{
	struct baton_ioc_out out;

	make_out(step, &out, consume(step, &step->slot->unanswered));
	if (one_in(step, 2))
		out = *OUT(out.target, out.data,
			   .size = below(step, BATON_MAX_INLINE + 2));
	issue(step, BATON_IOC_REPLY, &out);
}

static void do_free(struct step *step)
{
	struct baton_ioc_free free;

	make_free(step, &free, BATCH);
	issue(step, BATON_IOC_FREE, &free);
}

static void do_handle(struct step *step)
{
	static const unsigned long cmds[] = {
		BATON_IOC_ACQUIRE, BATON_IOC_RELEASE, BATON_IOC_RELEASE,
		BATON_IOC_WATCH,   BATON_IOC_UNWATCH,
	};
	struct baton_ioc_handle arg = { pick_handle(step) };
	unsigned long cmd = cmds[below(step, ARRAY_SIZE(cmds))];

	damage(step, &arg, sizeof(arg));
	if (!issue(step, cmd, &arg) && cmd == BATON_IOC_ACQUIRE)
		remember(&step->slot->handles, arg.handle);
}

static void do_manage(struct step *step)
{
	struct baton_ioc_manage arg = { below(step, 8) };

	damage(step, &arg, sizeof(arg));
	issue(step, BATON_IOC_MANAGE, &arg);
}

static void do_config(struct step *step)
{
	struct baton_ioc_config arg = { below(step, 2 * BATON_CONFIG_FORGET) };

	if (one_in(step, 2))
		arg.flags &= ~(BATON_CONFIG_NO_FOREIGN_FDS | BATON_CONFIG_CREDS);
	if (arg.flags & BATON_CONFIG_SPIN)
		arg.spin_us = below(step, BATON_MAX_SPIN_US + 2);
	damage(step, &arg, sizeof(arg));
	issue(step, BATON_IOC_CONFIG, &arg);
}

static void do_forget(struct step *step)
{
	u64 cookie = below(step, 12);

	issue(step, BATON_IOC_FORGET, &cookie);
}

/* No peer is opened in the second namespace, so the round stays in one domain. */
static void do_admit(struct step *step)
{
	struct baton_ioc_admit arg = { namespaces[below(step, 2)],
				       below(step, 2) };

	damage(step, &arg, sizeof(arg));
	issue(step, BATON_IOC_ADMIT, &arg);
}

/* Most of this is refused to the unprivileged process, which can still borrow it. */
static void do_priority(struct step *step)
{
	static const int policies[] = { SCHED_OTHER, SCHED_OTHER, SCHED_BATCH,
					SCHED_RR, SCHED_IDLE };
	int policy = policies[below(step, ARRAY_SIZE(policies))];
	struct sched_param param = { policy == SCHED_RR ? 1 + below(step, 3) :
							  0 };

	if (getuid())
		policy = SCHED_OTHER;
	setpriority(PRIO_PROCESS, 0, getuid() ? 0 : (int)below(step, 6) - 3);
	sched_setscheduler(0, policy, &param);
	do_call(step);
	sched_setscheduler(0, SCHED_OTHER, &(struct sched_param){});
}

/* Any number, with an argument that cannot be read whole. */
static void do_misfit(struct step *step)
{
	static const unsigned long cmds[] = {
		BATON_IOC_INFO,	  BATON_IOC_MANAGE,  BATON_IOC_CALL,
		BATON_IOC_SEND,	  BATON_IOC_RECV,    BATON_IOC_REPLY,
		BATON_IOC_FREE,	  BATON_IOC_ACQUIRE, BATON_IOC_RELEASE,
		BATON_IOC_WATCH,  BATON_IOC_UNWATCH, BATON_IOC_SHUTDOWN,
		BATON_IOC_CONFIG, BATON_IOC_ADMIT,   BATON_IOC_FORGET,
	};
	unsigned long cmd = cmds[below(step, ARRAY_SIZE(cmds))];

	must(issue(step, one_in(step, 2) ? cmd : cmd ^ BIT(below(step, 8)),
		   torn) < 0);
}

static void map_pool(const struct peer *peer, size_t size, int flags)
{
	void *pool = mmap((void *)peer->pool, size, PROT_READ,
			  flags | MAP_FIXED, peer->fd, 0);

	must(pool == peer->pool || pool == MAP_FAILED);
}

/* The old peer is closed under the feet of the threads that use it. */
static void do_reopen(struct step *step)
{
	struct slot *slot = step->slot;
	int fd = open(DEVICE, O_RDWR);

	if (one_in(step, 4))
		issue(step, BATON_IOC_SHUTDOWN, NULL);
	if (fd < 0)
		return;
	dup2(fd, slot->peer.fd);
	close(fd);
	map_pool(&slot->peer, BATON_POOL_SIZE, MAP_SHARED);
	for (int i = 0; i < REMEMBERED; i++) {
		slot->handles.ids[i] = MANAGER;
		slot->held.ids[i] = 0;
		slot->unanswered.ids[i] = 0;
		slot->pending.ids[i] = 0;
	}
	do_manage(step);
}

static void do_memory(struct step *step)
{
	static const int advice[] = {
		MADV_DONTNEED,	     MADV_WILLNEED, MADV_REMOVE,
		MADV_DOFORK,	     MADV_PAGEOUT,  MADV_POPULATE_READ,
		MADV_POPULATE_WRITE,
	};
	const struct peer *peer = &step->slot->peer;
	size_t size = (1 + below(step, 32)) * (size_t)getpagesize();
	void *half = (void *)peer->pool +
		     below(step, 2) * (size_t)BATON_QUOTA_BYTES;

	switch (below(step, 5)) {
	case 0:
		map_pool(peer, size, MAP_PRIVATE | MAP_POPULATE);
		break;
	case 1:
		map_pool(peer, BATON_POOL_SIZE, MAP_SHARED);
		break;
	case 2:
		madvise(half, size, advice[below(step, ARRAY_SIZE(advice))]);
		break;
	case 3:
		mprotect(half, size,
			 one_in(step, 4) ? below(step, 8) : PROT_READ);
		break;
	default:
		posix_fadvise(peer->fd, 0, 0, below(step, 6));
	}
}

static void do_poll(struct step *step)
{
	struct pollfd entry = { .fd = step->slot->peer.fd, .events = POLLIN };
	struct epoll_event event = { .events = EPOLLIN |
					       below(step, 2) * EPOLLET };

	poll(&entry, 1, below(step, 2));
	epoll_ctl(epoll, one_in(step, 3) ? EPOLL_CTL_DEL : EPOLL_CTL_ADD,
		  entry.fd, &event);
	epoll_wait(epoll, &event, 1, 0);
}

static void do_netlink(struct step *step)
{
	static const int flags[] = { 0, NLM_F_ACK, NLM_F_DUMP, NLM_F_ECHO };
	struct genl *genl = &step->thread->genl;
	u32 group = one_in(step, 2) ? genl->driver_group :
				      genl->lifecycle_group;
	struct nlattr *attr = (void *)step->in;
	size_t size = one_in(step, 2) ?
			      0 :
			      sizeof(*attr) +
				      below(step, 2U << below(step, 13));
	struct genl_message message;

	attr->nla_len = size;
	attr->nla_type = below(step, 4) ? BATON_ATTR_PAYLOAD :
					  below(step, BATON_ATTR_MAX + 3);
	damage(step, attr, sizeof(*attr));
	if (one_in(step, 4))
		setsockopt(genl->fd, SOL_NETLINK,
			   one_in(step, 3) ? NETLINK_ADD_MEMBERSHIP :
					     NETLINK_DROP_MEMBERSHIP,
			   &group, sizeof(group));
	genl_send(genl,
		  below(step, one_in(step, 8) ? 256 : BATON_CMD_PUBLISH + 1),
		  flags[below(step, ARRAY_SIZE(flags))], attr, size);
	for (u32 left = below(step, 16);
	     left && genl_read(genl, &message) != -EAGAIN; left--)
		;
}

static void do_debugfs(struct step *step)
{
	int fd = open(one_in(step, 2) ? COUNTERS : DEBUGFS "/baton/state",
		      O_RDONLY);

	if (fd < 0)
		return;
	while (pread(fd, step->in, sizeof(step->in), 0) < 0 && errno == EINTR)
		;
	close(fd);
}

static void do_close_received(struct step *step)
{
	close_range(FUZZ_FIRST_SPARE_FD, ~0U, 0);
}

static const struct {
	u32 weight;
	void (*run)(struct step *step);
} operations[] = {
	{ 140, do_send },    { 110, do_call },		{ 70, do_resume },
	{ 360, do_receive }, { 80, do_reply },		{ 60, do_free },
	{ 90, do_handle },   { 6, do_manage },		{ 10, do_misfit },
	{ 6, do_reopen },    { 16, do_memory },		{ 16, do_poll },
	{ 24, do_netlink },  { 2, do_debugfs },		{ 12, do_config },
	{ 10, do_forget },   { 3, do_admit },		{ 20, do_priority },
	{ 2, do_flood },     { 10, do_close_received },
};

void fuzz_step(struct fuzz_thread *thread)
{
	static __thread struct step step;
	u32 total = 0, choice;
	size_t i;

	step.thread = thread;
	step.slot = &slots[below(&step, SLOTS)];
	for (i = 0; i < ARRAY_SIZE(operations); i++)
		total += operations[i].weight;
	choice = below(&step, total);
	for (i = 0; choice >= operations[i].weight; i++)
		choice -= operations[i].weight;
	step.last_call = 0;
	operations[i].run(&step);
	while (step.last_call && below(&step, 4))
		do_call_back(&step);
}

/* Makes a second namespace, if this process may. */
static void open_namespaces(void)
{
	namespaces[0] = open("/proc/thread-self/ns/net", O_RDONLY);
	namespaces[1] = namespaces[0];
	if (unshare(CLONE_NEWNET))
		return;
	namespaces[1] = open("/proc/thread-self/ns/net", O_RDONLY);
	must(!setns(namespaces[0], CLONE_NEWNET));
}

void fuzz_prepare(void)
{
	open_namespaces();
	for (int i = 0; i < SLOTS; i++)
		peer_open(&slots[i].peer);
	peer_manage(&slots[0].peer, 0);
	torn = guarded_page(PROT_READ | PROT_WRITE) + getpagesize() - 4;
	epoll = epoll_create1(0);

	sendable[0] = eventfd(0, 0);
	sendable[1] = epoll;
	sendable[2] = socket(AF_UNIX, SOCK_DGRAM, 0);
	sendable[3] = slots[0].peer.fd;
	must(lowest_free_fd() <= FUZZ_FIRST_SPARE_FD);
	while (lowest_free_fd() < FUZZ_FIRST_SPARE_FD)
		must(dup(sendable[0]) >= 0);

	/* Small enough that descriptors are sometimes lost. */
	limit_fds(FUZZ_FIRST_SPARE_FD + 2 * BATON_MAX_FDS);
}
