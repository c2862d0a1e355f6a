// SPDX-License-Identifier: MIT
#include <baton/notify.h>

#include <errno.h>
#include <linux/baton_netlink.h>
#include <netlink/genl/ctrl.h>
#include <netlink/genl/genl.h>
#include <poll.h>
#include <time.h>

#include "base/util.h"

#define NOTIFY_NR_GROUPS 2
#define NOTIFY_MESSAGE_SIZE (BATON_GENL_MAX_PAYLOAD + 512)
#define NOTIFY_SOCKET_BUFFER (1 << 20)

_Static_assert(BATON_NOTIFY_MAX_PAYLOAD == BATON_GENL_MAX_PAYLOAD, "the limit is the driver's");

/* In the order of the BATON_NOTIFY_* bits. */
static const struct {
	const char *name;
	int seq_attr;
} notify_groups[NOTIFY_NR_GROUPS] = {
	{ BATON_GENL_GROUP_DRIVER, BATON_ATTR_DRIVER_SEQ },
	{ BATON_GENL_GROUP_LIFECYCLE, BATON_ATTR_LIFECYCLE_SEQ },
};

static const struct nla_policy notify_policy[BATON_ATTR_MAX + 1] = {
	[BATON_ATTR_SEQ] = { .type = NLA_U64 },
	[BATON_ATTR_TIME] = { .type = NLA_U64 },
	[BATON_ATTR_PEER] = { .type = NLA_U64 },
	[BATON_ATTR_PID] = { .type = NLA_U32 },
	[BATON_ATTR_UID] = { .type = NLA_U32 },
	[BATON_ATTR_TARGET] = { .type = NLA_U64 },
	[BATON_ATTR_ERROR] = { .type = NLA_U32 },
	[BATON_ATTR_CODE] = { .type = NLA_U32 },
	[BATON_ATTR_SIZE] = { .type = NLA_U32 },
	[BATON_ATTR_RESOURCE] = { .type = NLA_U32 },
	[BATON_ATTR_DRIVER_SEQ] = { .type = NLA_U64 },
	[BATON_ATTR_LIFECYCLE_SEQ] = { .type = NLA_U64 },
};

/* Requests have a socket of their own, so that no answer is lost among the events. */
struct baton_notify {
	struct nl_sock *requests;
	struct nl_sock *events; /* NULL without groups */
	int family;
	int error; /* the kernel's answer to the last request */
	unsigned int groups;

	u64 seen[NOTIFY_NR_GROUPS]; /* the last number given out, or given up */
	u64 latest[NOTIFY_NR_GROUPS]; /* the last number at the last BATON_CMD_GET_STATUS */
	bool overflowed;

	struct nlmsghdr *buffer; /* which @event points into */
	struct baton_event event, gap;
	bool event_due; /* it was read, and a gap went first */
};

/* libnl has its own error numbers, and gives EPERM as one that means two things. */
static int notify_errno(int nl_error)
{
	switch (-nl_error) {
	case NLE_NOMEM:
		return -ENOMEM;
	case NLE_OBJ_NOTFOUND:
		return -ENOENT;
	case NLE_PERM:
	case NLE_NOACCESS:
		return -EPERM;
	case NLE_AGAIN:
		return -EAGAIN;
	case NLE_INTR:
		return -EINTR;
	default:
		return nl_error < 0 ? -EIO : 0;
	}
}

static u64 notify_u64(const struct nlattr *attr)
{
	return attr ? nla_get_u64(attr) : 0;
}

static u32 notify_u32(const struct nlattr *attr)
{
	return attr ? nla_get_u32(attr) : 0;
}

static bool notify_parse(struct nlmsghdr *header, struct baton_event *event)
{
	static const char *const resources[] = { "bytes", "messages", "handles", "fds" };
	struct nlattr *attrs[BATON_ATTR_MAX + 1];
	int cmd;

	if (genlmsg_parse(header, 0, attrs, BATON_ATTR_MAX, notify_policy))
		return false;
	cmd = genlmsg_hdr(header)->cmd;
	*event = (struct baton_event){
		.type = cmd < BATON_CMD_LIFECYCLE ?
				BATON_EVENT_PEER_NEW :
				BATON_EVENT_LIFECYCLE + cmd - BATON_CMD_LIFECYCLE,
		.group = cmd == BATON_CMD_LIFECYCLE ? BATON_NOTIFY_LIFECYCLE : BATON_NOTIFY_DRIVER,
		.seq = notify_u64(attrs[BATON_ATTR_SEQ]),
		.time_ns = notify_u64(attrs[BATON_ATTR_TIME]),
		.peer = notify_u64(attrs[BATON_ATTR_PEER]),
		.target = notify_u64(attrs[BATON_ATTR_TARGET]),
		.pid = notify_u32(attrs[BATON_ATTR_PID]),
		.uid = notify_u32(attrs[BATON_ATTR_UID]),
		.error = -(s32)notify_u32(attrs[BATON_ATTR_ERROR]),
		.code = notify_u32(attrs[BATON_ATTR_CODE]),
		.size = notify_u32(attrs[BATON_ATTR_SIZE]),
	};
	if (attrs[BATON_ATTR_PAYLOAD]) {
		event->payload = nla_data(attrs[BATON_ATTR_PAYLOAD]);
		event->size = nla_len(attrs[BATON_ATTR_PAYLOAD]);
	}
	if (attrs[BATON_ATTR_RESOURCE]) {
		u32 resource = nla_get_u32(attrs[BATON_ATTR_RESOURCE]);

		event->resource = resource < ARRAY_SIZE(resources) ? resources[resource] : "other";
	}
	return true;
}

/* Requests */

static int notify_on_error(struct sockaddr_nl *from, struct nlmsgerr *error, void *data)
{
	struct baton_notify *notify = data;

	notify->error = error->error;
	return NL_STOP;
}

/* Sends @cmd, with a payload if there is one, and gives each answer to @fn. */
static int notify_request(struct baton_notify *notify, enum baton_genl_cmd cmd, const void *payload,
			  size_t size, nl_recvmsg_msg_cb_t fn, void *data)
{
	struct nl_msg *msg =
		nlmsg_alloc_size(NLMSG_HDRLEN + GENL_HDRLEN + nla_total_size((int)size));
	int flags = cmd == BATON_CMD_GET_PEERS ? NLM_F_DUMP : 0;
	int err = -NLE_NOMEM;

	notify->error = 0;
	nl_socket_modify_cb(notify->requests, NL_CB_VALID, NL_CB_CUSTOM, fn, data);
	if (msg &&
	    genlmsg_put(msg, NL_AUTO_PORT, NL_AUTO_SEQ, notify->family, 0, flags, cmd,
			BATON_GENL_VERSION) &&
	    (!payload || !nla_put(msg, BATON_ATTR_PAYLOAD, (int)size, payload)))
		err = nl_send_auto(notify->requests, msg);
	nlmsg_free(msg);
	/* A request ends with an acknowledgment, and a dump with its last part. */
	if (err >= 0 && cmd == BATON_CMD_GET_STATUS)
		err = nl_recvmsgs_default(notify->requests);
	if (err >= 0)
		err = nl_wait_for_ack(notify->requests);
	return notify->error ?: notify_errno(err);
}

static int notify_on_status(struct nl_msg *msg, void *data)
{
	struct nlattr *attrs[BATON_ATTR_MAX + 1];
	struct baton_notify *notify = data;

	if (genlmsg_parse(nlmsg_hdr(msg), 0, attrs, BATON_ATTR_MAX, notify_policy))
		return NL_SKIP;
	for (int i = 0; i < NOTIFY_NR_GROUPS; i++)
		notify->latest[i] = notify_u64(attrs[notify_groups[i].seq_attr]);
	return NL_OK;
}

static int notify_get_status(struct baton_notify *notify)
{
	return notify_request(notify, BATON_CMD_GET_STATUS, NULL, 0, notify_on_status, notify);
}

int baton_notify_publish(struct baton_notify *notify, const void *payload, size_t size)
{
	if (size > BATON_NOTIFY_MAX_PAYLOAD)
		return -EMSGSIZE;
	return notify_request(notify, BATON_CMD_PUBLISH, payload ?: "", size, NULL, NULL);
}

struct notify_listing {
	baton_peer_fn *fn;
	void *data;
};

static int notify_on_peer(struct nl_msg *msg, void *data)
{
	struct notify_listing *listing = data;
	struct baton_event peer;

	if (notify_parse(nlmsg_hdr(msg), &peer))
		listing->fn(&peer, listing->data);
	return NL_OK;
}

int baton_notify_list_peers(struct baton_notify *notify, baton_peer_fn *fn, void *data)
{
	struct notify_listing listing = { fn, data };

	return notify_request(notify, BATON_CMD_GET_PEERS, NULL, 0, notify_on_peer, &listing);
}

/* Opening */

static int notify_connect(struct nl_sock **sock)
{
	*sock = nl_socket_alloc();
	return *sock ? genl_connect(*sock) : -NLE_NOMEM;
}

/* SO_RCVBUF is capped at net.core.rmem_max without a word, so it is the second choice. */
static int notify_enlarge(struct nl_sock *sock)
{
	int size = NOTIFY_SOCKET_BUFFER;
	int err = nl_socket_set_buffer_size(sock, size, 0);

	/* A listener in a container lacks the privilege, and may see gaps sooner. */
	setsockopt(nl_socket_get_fd(sock), SOL_SOCKET, SO_RCVBUFFORCE, &size, sizeof(size));
	return err;
}

static int notify_join(struct baton_notify *notify)
{
	int err = notify_connect(&notify->events);

	if (!err)
		err = nl_socket_set_nonblocking(notify->events);
	if (!err)
		err = notify_enlarge(notify->events);
	for (int i = 0; !err && i < NOTIFY_NR_GROUPS; i++) {
		int id;

		if (!(notify->groups & BIT(i)))
			continue;
		id = genl_ctrl_resolve_grp(notify->requests, BATON_GENL_NAME,
					   notify_groups[i].name);
		err = id < 0 ? id : nl_socket_add_membership(notify->events, id);
	}
	if (err)
		return notify_errno(err);

	/* From these numbers on, every event reaches the socket or is a gap. */
	err = notify_get_status(notify);
	memcpy(notify->seen, notify->latest, sizeof(notify->seen));
	return err;
}

int baton_notify_open(struct baton_notify **result, unsigned int groups)
{
	struct baton_notify *notify;
	int err;

	*result = NULL;
	if (groups >> NOTIFY_NR_GROUPS)
		return -EINVAL;
	notify = calloc(1, sizeof(*notify));
	if (!notify)
		return -ENOMEM;
	notify->groups = groups;
	err = notify_errno(notify_connect(&notify->requests));
	if (!err) {
		nl_socket_modify_err_cb(notify->requests, NL_CB_CUSTOM, notify_on_error, notify);
		nl_socket_set_buffer_size(notify->requests, 0, 2 * NOTIFY_MESSAGE_SIZE);
		notify->family = genl_ctrl_resolve(notify->requests, BATON_GENL_NAME);
		err = notify_errno(notify->family);
	}
	if (!err && groups)
		err = notify_join(notify);
	if (err)
		baton_notify_close(notify);
	else
		*result = notify;
	return err;
}

void baton_notify_close(struct baton_notify *notify)
{
	if (!notify)
		return;
	nl_socket_free(notify->events);
	nl_socket_free(notify->requests);
	free(notify->buffer);
	free(notify);
}

int baton_notify_fd(const struct baton_notify *notify)
{
	return notify->events ? nl_socket_get_fd(notify->events) : -EINVAL;
}

/* Events */

/* Reads the next event that the socket holds.  The driver sends each by itself. */
static int notify_read(struct baton_notify *notify)
{
	for (;;) {
		unsigned char *buffer = NULL;
		struct sockaddr_nl from;
		int size = nl_recv(notify->events, &from, &buffer, NULL);

		/* That is libnl's name for ENOBUFS. */
		if (size == -NLE_NOMEM && errno == ENOBUFS) {
			notify->overflowed = true;
			continue;
		}
		if (size <= 0)
			return notify_errno(size) ?: -EAGAIN;
		free(notify->buffer);
		notify->buffer = (struct nlmsghdr *)buffer;
		if (!from.nl_pid && nlmsg_ok(notify->buffer, size) &&
		    notify->buffer->nlmsg_type == notify->family &&
		    notify_parse(notify->buffer, &notify->event))
			return 0;
	}
}

/* Gives up the events of a group up to number @last, if there are any. */
static bool notify_gap(struct baton_notify *notify, int group, u64 last)
{
	if (last <= notify->seen[group] || !(notify->groups & BIT(group)))
		return false;
	notify->gap = (struct baton_event){
		.type = BATON_EVENT_GAP,
		.group = BIT(group),
		.seq = last,
		.missed = last - notify->seen[group],
	};
	notify->seen[group] = last;
	return true;
}

/*
 * A gap usually shows in the number of the next event, but there may be no next
 * event.  So after an overflow we ask for the latest numbers: what is still
 * missing of those when the socket is next empty was lost.
 */
static int notify_take(struct baton_notify *notify, const struct baton_event **event)
{
	int group, err = notify->event_due ? 0 : notify_read(notify);

	if (err == -EAGAIN && notify->overflowed) {
		notify->overflowed = false;
		err = notify_get_status(notify) ?: notify_read(notify);
	}
	for (group = 0; err == -EAGAIN && group < NOTIFY_NR_GROUPS; group++) {
		if (notify_gap(notify, group, notify->latest[group])) {
			*event = &notify->gap;
			return 0;
		}
	}
	if (err)
		return err;

	group = notify->event.group == BATON_NOTIFY_LIFECYCLE;
	notify->event_due = notify_gap(notify, group, notify->event.seq - 1);
	if (!notify->event_due)
		notify->seen[group] = max(notify->seen[group], notify->event.seq);
	*event = notify->event_due ? &notify->gap : &notify->event;
	return 0;
}

static s64 notify_now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (s64)((now.tv_sec * NSEC_PER_SEC + now.tv_nsec) / NSEC_PER_MSEC);
}

int baton_notify_next(struct baton_notify *notify, int timeout_ms, const struct baton_event **event)
{
	struct pollfd ready = { .fd = baton_notify_fd(notify), .events = POLLIN };
	s64 deadline = timeout_ms > 0 ? notify_now_ms() + timeout_ms : 0;
	int ret;

	*event = NULL;
	if (ready.fd < 0)
		return ready.fd;
	while ((ret = notify_take(notify, event)) == -EAGAIN && timeout_ms) {
		s64 left = deadline - notify_now_ms();

		ret = poll(&ready, 1, timeout_ms < 0 ? -1 : (int)max(left, 0));
		if (ret <= 0)
			return ret ? -errno : -ETIMEDOUT;
	}
	return ret;
}
