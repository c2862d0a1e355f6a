// SPDX-License-Identifier: MIT
/* The only code that calls the driver's ioctls. */
#include <baton/endpoint.h>

#include <errno.h>
#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

#include "ipc/message.h"

/* How much freeing may wait to ride on the next call or receive. */
#define ENDPOINT_MAX_FREED 32
#define ENDPOINT_MAX_FREED_BYTES (32U << 10)

/* Messages in one ioctl, which is how many go on the stack. */
#define ENDPOINT_BATCH 32

/* References and types pass between a caller and the driver as they are. */
#define SAME(a, b) _Static_assert((a) == (b), #a)
SAME(sizeof(struct baton_ref), sizeof(struct baton_ioc_ref));
SAME(BATON_REF_OBJECT, BATON_IOC_REF_OBJECT);
SAME(BATON_REF_HANDLE, BATON_IOC_REF_HANDLE);
SAME(BATON_MESSAGE_CALL, BATON_IN_CALL);
SAME(BATON_MESSAGE_RELEASED, BATON_IN_RELEASED);

struct baton_endpoint {
	int fd;
	pid_t pid;
	u64 id;
	u64 features;
	struct baton_ioc_config config;
	u32 call_flags;
	u8 *pool;
	size_t pool_size;
	baton_nested_fn *nested;
	void *nested_data;

	/* Threads change these three only by exchange, so they need no lock. */
	u64 watched_manager;
	struct baton_message *freed; /* that the driver has yet to hear of */
	struct baton_message *spare; /* the memory of one that it need not hear of */
};

#define exchange(variable, value) __atomic_exchange_n(&(variable), value, __ATOMIC_ACQ_REL)

static __thread bool call_delivered;

static int endpoint_ioctl(const struct baton_endpoint *endpoint, unsigned long cmd, void *arg)
{
	int ret = ioctl(endpoint->fd, cmd, arg);

	return ret < 0 ? -errno : ret;
}

static inline void endpoint_free_list(struct baton_message *list)
{
	while (list) {
		struct baton_message *next = list->next;

		free(list);
		list = next;
	}
}

/* Adds @flags to the peer's options, and sets how long it spins. */
static int endpoint_configure(struct baton_endpoint *endpoint, u32 flags, u32 spin_us)
{
	struct baton_ioc_config config = { .flags = endpoint->config.flags | flags,
					   .spin_us = spin_us };
	int err;

	config.flags = spin_us ? config.flags | BATON_CONFIG_SPIN :
				 config.flags & ~BATON_CONFIG_SPIN;
	err = endpoint_ioctl(endpoint, BATON_IOC_CONFIG, &config);
	if (!err)
		endpoint->config = config;
	return err;
}

static int endpoint_connect(struct baton_endpoint *endpoint)
{
	struct baton_ioc_info info = {};
	int err;

	endpoint->fd = open("/dev/baton", O_RDWR | O_CLOEXEC);
	if (endpoint->fd < 0)
		return -errno;
	err = endpoint_ioctl(endpoint, BATON_IOC_INFO, &info);
	if (err)
		return err;
	if (info.version != BATON_ABI_VERSION)
		return -EPROTO;
	endpoint->pool = mmap(NULL, info.pool_size, PROT_READ, MAP_SHARED, endpoint->fd, 0);
	if (endpoint->pool == MAP_FAILED)
		return -errno;
	endpoint->pool_size = info.pool_size;
	endpoint->id = info.peer;
	endpoint->features = info.features;
	if (info.features & BATON_FEATURE_INLINE)
		endpoint->call_flags = BATON_CALL_INLINE;
	if (info.features & BATON_FEATURE_FORGET)
		return endpoint_configure(endpoint, BATON_CONFIG_FORGET, 0);
	return 0;
}

int baton_endpoint_open(struct baton_endpoint **result)
{
	struct baton_endpoint *endpoint = calloc(1, sizeof(*endpoint));
	int err;

	*result = NULL;
	if (!endpoint)
		return -ENOMEM;
	endpoint->pid = getpid();
	err = endpoint_connect(endpoint);
	if (err)
		baton_endpoint_close(endpoint);
	else
		*result = endpoint;
	return err;
}

void baton_endpoint_close(struct baton_endpoint *endpoint)
{
	if (!endpoint)
		return;
	/* A child has no such mapping, and may have put another there. */
	if (endpoint->pool_size && endpoint->pid == getpid())
		munmap(endpoint->pool, endpoint->pool_size);
	if (endpoint->fd >= 0)
		close(endpoint->fd);
	endpoint_free_list(endpoint->freed);
	free(endpoint->spare);
	free(endpoint);
}

int baton_endpoint_shutdown(struct baton_endpoint *endpoint)
{
	return endpoint_ioctl(endpoint, BATON_IOC_SHUTDOWN, NULL);
}

int baton_endpoint_fd(const struct baton_endpoint *endpoint)
{
	return endpoint->fd;
}

uint64_t baton_endpoint_id(const struct baton_endpoint *endpoint)
{
	return endpoint->id;
}

int baton_endpoint_become_manager(struct baton_endpoint *endpoint, uint64_t cookie)
{
	struct baton_ioc_manage args = { .cookie = cookie };

	return endpoint_ioctl(endpoint, BATON_IOC_MANAGE, &args);
}

int baton_endpoint_refuse_foreign_fds(struct baton_endpoint *endpoint)
{
	return endpoint_configure(endpoint, BATON_CONFIG_NO_FOREIGN_FDS, endpoint->config.spin_us);
}

int baton_endpoint_enable(struct baton_endpoint *endpoint, enum baton_option option)
{
	static const struct {
		u64 feature;
		u32 config, call_flags;
	} options[] = {
		[BATON_OPTION_INHERIT_NICE] = { BATON_FEATURE_INHERIT, BATON_CONFIG_INHERIT_NICE },
		[BATON_OPTION_INHERIT_REAL_TIME] = { BATON_FEATURE_INHERIT,
						     BATON_CONFIG_INHERIT_RT },
		[BATON_OPTION_CREDENTIALS] = { BATON_FEATURE_CREDS, BATON_CONFIG_CREDS },
		[BATON_OPTION_POLL_QUOTA] = { BATON_FEATURE_POLL_QUOTA, BATON_CONFIG_POLL_QUOTA },
		[BATON_OPTION_FAIL_IF_FROZEN] = { BATON_FEATURE_FROZEN, 0,
						  BATON_CALL_UNLESS_FROZEN },
	};

	if ((size_t)option >= ARRAY_SIZE(options) || !options[option].feature)
		return -EINVAL;
	if (!(endpoint->features & options[option].feature))
		return -EOPNOTSUPP;
	endpoint->call_flags |= options[option].call_flags;
	return endpoint_configure(endpoint, options[option].config, endpoint->config.spin_us);
}

int baton_endpoint_set_spin(struct baton_endpoint *endpoint, unsigned int microseconds)
{
	if (!(endpoint->features & BATON_FEATURE_SPIN))
		return -EOPNOTSUPP;
	return endpoint_configure(endpoint, 0, microseconds);
}

int baton_endpoint_admit(struct baton_endpoint *endpoint, int netns_fd, bool admitted)
{
	struct baton_ioc_admit args = { netns_fd, admitted ? 0 : BATON_ADMIT_REVOKE };

	if (!(endpoint->features & BATON_FEATURE_ADMIT))
		return -EOPNOTSUPP;
	return endpoint_ioctl(endpoint, BATON_IOC_ADMIT, &args);
}

void baton_endpoint_set_nested_handler(struct baton_endpoint *endpoint, baton_nested_fn *handler,
				       void *data)
{
	endpoint->call_flags &= ~BATON_CALL_NESTED;
	endpoint->call_flags |= handler ? BATON_CALL_NESTED : 0;
	endpoint->nested = handler;
	endpoint->nested_data = data;
}

/* Freeing */

static inline struct baton_ioc_free endpoint_list_ids(const struct baton_message *list, u64 *ids)
{
	struct baton_ioc_free args = { .ids = (uintptr_t)ids };

	for (; list; list = list->next)
		ids[args.count++] = list->in.id;
	return args;
}

static int endpoint_free_now(struct baton_endpoint *endpoint, struct baton_message *list)
{
	u64 ids[ENDPOINT_MAX_FREED + 1];
	struct baton_ioc_free args = endpoint_list_ids(list, ids);

	endpoint_free_list(list);
	return args.count ? endpoint_ioctl(endpoint, BATON_IOC_FREE, &args) : 0;
}

int baton_endpoint_flush(struct baton_endpoint *endpoint)
{
	return endpoint_free_now(endpoint, exchange(endpoint->freed, NULL));
}

/* Its descriptors are closed already. */
static inline void endpoint_free_message(struct baton_message *message)
{
	struct baton_endpoint *endpoint = message->endpoint;
	struct baton_message *list = exchange(endpoint->freed, NULL);
	/* A caller waits to hear of it; or an object's owner, and no receive need follow. */
	bool urgent = message->in.type == BATON_IN_CALL ||
		      (message->in.type == BATON_IN_REPLY && message->in.nr_refs);

	message->next = list;
	message->count = 1 + (list ? list->count : 0);
	message->bytes = message->in.size + (list ? list->bytes : 0);
	/* What comes back from the exchange, another thread has put there meanwhile. */
	if (!urgent && message->count <= ENDPOINT_MAX_FREED &&
	    message->bytes <= ENDPOINT_MAX_FREED_BYTES)
		message = exchange(endpoint->freed, message);
	if (message)
		endpoint_free_now(endpoint, message);
}

void message_confirm_release(struct baton_message *message)
{
	struct baton_endpoint *endpoint = message->endpoint;
	int err;

	if (message->confirmed || !(endpoint->config.flags & BATON_CONFIG_FORGET))
		return;
	message->confirmed = true;
	err = endpoint_ioctl(endpoint, BATON_IOC_FORGET, &message->in.cookie);
	if (err == -EBUSY || err == -ENOENT)
		message->in.type = BATON_MESSAGE_WITHDRAWN;
}

void baton_message_free(struct baton_message *message)
{
	if (!message)
		return;
	if (!message->in.id) {
		if (message->in.type == BATON_IN_REPLY)
			message = exchange(message->endpoint->spare, message);
		else if (message->in.type == BATON_IN_RELEASED)
			message_confirm_release(message);
		if (message)
			free(message);
		return;
	}
	if (message->parcel.nr_fds)
		message_drop_fds(message);
	endpoint_free_message(message);
}

/* Memory for a message: that of a freed one, if there is any. */
static inline struct baton_message *endpoint_recycle(struct baton_endpoint *endpoint,
						     struct baton_message **list)
{
	struct baton_message *message = *list;

	if (!message)
		return exchange(endpoint->spare, NULL) ?: malloc(sizeof(*message));
	*list = message->next;
	return message;
}

/* Receiving */

/* Fills in the rest of a message from its description. */
static inline void message_init(struct baton_message *message, struct baton_endpoint *endpoint)
{
	const struct baton_ioc_in *in = &message->in;
	u8 *data = in->id ? endpoint->pool + in->offset : message->args.data;
	struct baton_ref *refs = (void *)(data + ((in->size + 7) & ~7U));
	bool lost = in->flags & BATON_IN_FDS_LOST;

	message->endpoint = endpoint;
	message->confirmed = false;
	message->fds_taken = 0;
	message->parcel = (struct baton_parcel){
		.data = data,
		.size = in->size,
		.refs = refs,
		.nr_refs = in->nr_refs,
		.fds = (int *)(refs + in->nr_refs),
		.nr_fds = lost ? 0 : in->nr_fds,
		.error = lost ? -EMFILE : 0,
		.view = true,
	};
}

static u64 endpoint_deadline(int timeout_ms)
{
	struct timespec now;

	if (timeout_ms < 0)
		return 0;
	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * NSEC_PER_SEC + now.tv_nsec + timeout_ms * NSEC_PER_MSEC;
}

/* The caller has set @args->free and @args->reply. */
static inline int endpoint_recv(struct baton_endpoint *endpoint, struct baton_ioc_recv *args,
				int timeout_ms, struct baton_ioc_in *in, u32 count)
{
	args->deadline = timeout_ms ? endpoint_deadline(timeout_ms) : 0;
	args->in = (uintptr_t)in;
	args->count = count;
	args->flags = timeout_ms ? 0 : BATON_RECV_NONBLOCK;
	return endpoint_ioctl(endpoint, BATON_IOC_RECV, args);
}

int baton_endpoint_receive_many(struct baton_endpoint *endpoint, int timeout_ms,
				struct baton_message **messages, size_t count)
{
	struct baton_ioc_in in[ENDPOINT_BATCH];
	struct baton_ioc_recv args = {};
	struct baton_message *freed;
	u64 ids[ENDPOINT_MAX_FREED];
	int room, ret;

	if (!count)
		return -EINVAL;
	freed = exchange(endpoint->freed, NULL);
	args.free = endpoint_list_ids(freed, ids);
	/* Memory comes first: what has been received cannot be put back. */
	for (room = 0; room < (int)min(count, ARRAY_SIZE(in)); room++) {
		messages[room] = endpoint_recycle(endpoint, &freed);
		if (!messages[room])
			break;
	}
	endpoint_free_list(freed);
	ret = room ? endpoint_recv(endpoint, &args, timeout_ms, in, room) : -ENOMEM;
	for (int i = 0; i < room; i++) {
		if (i < ret) {
			messages[i]->in = in[i];
			message_init(messages[i], endpoint);
		} else {
			free(messages[i]);
			messages[i] = NULL;
		}
	}
	return ret;
}

int baton_endpoint_receive(struct baton_endpoint *endpoint, int timeout_ms,
			   struct baton_message **message)
{
	int ret = baton_endpoint_receive_many(endpoint, timeout_ms, message, 1);

	return min(ret, 0);
}

/* Sending */

static inline int endpoint_describe(struct baton_ioc_out *out, u64 target, u32 code,
				    const struct baton_parcel *parcel)
{
	*out = (struct baton_ioc_out){ .target = target, .code = code };
	if (!parcel)
		return 0;
	out->data = (uintptr_t)parcel->data;
	out->refs = (uintptr_t)parcel->refs;
	out->fds = (uintptr_t)parcel->fds;
	out->size = parcel->size;
	out->nr_refs = parcel->nr_refs;
	out->nr_fds = parcel->nr_fds;
	if (parcel->parts) {
		out->data = (uintptr_t)parcel->parts->parts;
		out->size = parcel->parts->size;
		out->nr_parts = parcel->parts->count;
		out->flags = BATON_OUT_PARTS;
	}
	return parcel->error;
}

static int endpoint_send_batch(struct baton_endpoint *endpoint, const struct baton_oneway *messages,
			       u32 count)
{
	struct baton_ioc_out out[ENDPOINT_BATCH];
	struct baton_ioc_send args = { .out = (uintptr_t)out };
	int err = 0;

	for (; args.count < count; args.count++) {
		const struct baton_oneway *m = &messages[args.count];

		err = m->reserved ?
			      -EINVAL :
			      endpoint_describe(&out[args.count], m->handle, m->code, m->parcel);
		if (err)
			break;
	}
	return args.count ? endpoint_ioctl(endpoint, BATON_IOC_SEND, &args) : err;
}

int baton_endpoint_send_many(struct baton_endpoint *endpoint, const struct baton_oneway *messages,
			     size_t count)
{
	int sent = 0, ret = ENDPOINT_BATCH;

	count = min(count, INT32_MAX);
	while (ret == ENDPOINT_BATCH && (size_t)sent < count) {
		ret = endpoint_send_batch(endpoint, messages + sent,
					  min(count - sent, ENDPOINT_BATCH));
		if (ret < 0)
			return sent ?: ret;
		sent += ret;
	}
	return sent;
}

int baton_endpoint_send(struct baton_endpoint *endpoint, uint64_t handle, uint32_t code,
			const struct baton_parcel *parcel)
{
	struct baton_oneway message = { .handle = handle, .parcel = parcel, .code = code };
	int ret = endpoint_send_batch(endpoint, &message, 1);

	return min(ret, 0);
}

/* Calls */

/* Goes on with a call after a signal or a nested message. */
static int endpoint_resume(struct baton_endpoint *endpoint, struct baton_ioc_call *args, int err)
{
	while (err == -EINTR || (!err && args->pending)) {
		struct baton_message *nested = err ? NULL : xmalloc(sizeof(*nested));

		if (nested) {
			nested->in = args->in;
			message_init(nested, endpoint);
			endpoint->nested(nested, endpoint->nested_data);
		}
		err = endpoint_ioctl(endpoint, BATON_IOC_CALL, args);
	}
	return err;
}

static inline int endpoint_call(struct baton_endpoint *endpoint, u64 parent, u64 handle, u32 code,
				const struct baton_parcel *parcel, int timeout_ms,
				struct baton_message **reply)
{
	struct baton_message *freed = exchange(endpoint->freed, NULL), *message;
	u64 ids[ENDPOINT_MAX_FREED];
	struct baton_ioc_free free_args = endpoint_list_ids(freed, ids);
	struct baton_ioc_call *args;
	int err;

	if (reply)
		*reply = NULL;
	message = endpoint_recycle(endpoint, &freed);
	if (!message) {
		call_delivered = false;
		return -ENOMEM;
	}
	endpoint_free_list(freed);

	args = &message->args.call;
	args->free = free_args;
	args->parent = parent;
	args->deadline = endpoint_deadline(timeout_ms);
	args->pending = 0;
	args->flags = endpoint->call_flags;
	args->delivered = 0;
	err = endpoint_describe(&args->out, handle, code, parcel);
	if (err)
		endpoint_ioctl(endpoint, BATON_IOC_FREE, &args->free);
	else
		err = endpoint_ioctl(endpoint, BATON_IOC_CALL, args);
	if (args->pending)
		err = endpoint_resume(endpoint, args, err);
	if (err) {
		call_delivered = args->delivered;
		free(message);
		return err;
	}
	message_init(message, endpoint);
	if (reply)
		*reply = message;
	else
		baton_message_free(message);
	return err;
}

int baton_endpoint_call(struct baton_endpoint *endpoint, uint64_t handle, uint32_t code,
			const struct baton_parcel *parcel, int timeout_ms,
			struct baton_message **reply)
{
	return endpoint_call(endpoint, 0, handle, code, parcel, timeout_ms, reply);
}

int baton_message_call(struct baton_message *parent, uint64_t handle, uint32_t code,
		       const struct baton_parcel *parcel, int timeout_ms,
		       struct baton_message **reply)
{
	return endpoint_call(parent->endpoint, parent->in.id, handle, code, parcel, timeout_ms,
			     reply);
}

bool baton_call_was_delivered(void)
{
	return call_delivered;
}

int baton_message_reply(struct baton_message *call, uint32_t code,
			const struct baton_parcel *parcel)
{
	struct baton_ioc_out out;
	struct message_fds fds;
	int err = endpoint_describe(&out, call->in.id, code, parcel);

	message_list_fds(call, &fds);
	if (!err)
		err = endpoint_ioctl(call->endpoint, BATON_IOC_REPLY, &out);
	message_close_fds(&fds);
	if (err && err != -ECANCELED)
		endpoint_free_message(call);
	else
		free(call);
	return err;
}

int baton_message_reply_and_receive(struct baton_message *call, uint32_t code,
				    const struct baton_parcel *parcel, int timeout_ms,
				    struct baton_message **next)
{
	struct baton_endpoint *endpoint = call->endpoint;
	struct baton_message *freed;
	u64 ids[ENDPOINT_MAX_FREED];
	struct baton_ioc_recv args;
	int ret;

	*next = NULL;
	/* Descriptors may neither stay open through the wait nor close before they are sent. */
	if (call->parcel.nr_fds && parcel && parcel->nr_fds) {
		ret = baton_message_reply(call, code, parcel);
		if (ret && ret != -ECANCELED)
			return ret;
		return baton_endpoint_receive(endpoint, timeout_ms, next);
	}
	if (call->parcel.nr_fds)
		message_drop_fds(call);

	ret = endpoint_describe(&args.reply, call->in.id, code, parcel);
	if (ret >= 0) {
		freed = exchange(endpoint->freed, NULL);
		args.free = endpoint_list_ids(freed, ids);
		endpoint_free_list(freed);
		ret = endpoint_recv(endpoint, &args, timeout_ms, &call->in, 1);
	}
	if (ret < 0) {
		if (args.reply.target)
			endpoint_free_message(call);
		else
			free(call);
		return ret;
	}
	message_init(call, endpoint);
	*next = call;
	return 0;
}

/* Handles */

static int endpoint_on_handle(struct baton_endpoint *endpoint, unsigned long cmd, u64 handle,
			      u64 cookie)
{
	struct baton_ioc_handle args = { .handle = handle, .cookie = cookie };

	return endpoint_ioctl(endpoint, cmd, &args);
}

int baton_endpoint_keep(struct baton_endpoint *endpoint, uint64_t handle)
{
	if (handle == BATON_MANAGER)
		return 0;
	return endpoint_on_handle(endpoint, BATON_IOC_ACQUIRE, handle, 0);
}

int baton_endpoint_drop(struct baton_endpoint *endpoint, uint64_t handle)
{
	if (handle == BATON_MANAGER)
		return 0;
	return endpoint_on_handle(endpoint, BATON_IOC_RELEASE, handle, 0);
}

/* The driver watches only acquired handles, so the endpoint keeps the manager's. */
static int endpoint_watch_manager(struct baton_endpoint *endpoint, u64 cookie)
{
	struct baton_ioc_handle args = { .handle = BATON_HANDLE_MANAGER };
	int err = endpoint_ioctl(endpoint, BATON_IOC_ACQUIRE, &args);

	if (err)
		return err;
	baton_endpoint_drop(endpoint, exchange(endpoint->watched_manager, args.handle));
	return endpoint_on_handle(endpoint, BATON_IOC_WATCH, args.handle, cookie);
}

int baton_endpoint_watch(struct baton_endpoint *endpoint, uint64_t handle, uint64_t cookie)
{
	if (handle == BATON_MANAGER)
		return endpoint_watch_manager(endpoint, cookie);
	return endpoint_on_handle(endpoint, BATON_IOC_WATCH, handle, cookie);
}

int baton_endpoint_unwatch(struct baton_endpoint *endpoint, uint64_t handle)
{
	if (handle == BATON_MANAGER)
		handle = __atomic_load_n(&endpoint->watched_manager, __ATOMIC_RELAXED);
	return handle ? endpoint_on_handle(endpoint, BATON_IOC_UNWATCH, handle, 0) : -ENOENT;
}
