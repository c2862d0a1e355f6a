// SPDX-License-Identifier: GPL-2.0
/* What a message carries, and why it is refused, for each of the ways to send. */
#include <linux/io_uring.h>
#include <sys/eventfd.h>
#include <sys/socket.h>
#include <sys/syscall.h>

#include "driver/harness.h"

FIXTURE(message)
{
	struct peer manager, sender, receiver;
	u64 to_receiver, to_sender;
	struct baton_ioc_call call; /* that carries the message, or awaits it */
	u64 unanswered;
};

FIXTURE_VARIANT(message)
{
	unsigned long cmd;
	int type;
};

/* clang-format off */
FIXTURE_VARIANT_ADD(message, oneway) { BATON_IOC_SEND, BATON_IN_ONEWAY };
FIXTURE_VARIANT_ADD(message, call) { BATON_IOC_CALL, BATON_IN_CALL };
FIXTURE_VARIANT_ADD(message, reply) { BATON_IOC_REPLY, BATON_IN_REPLY };
FIXTURE_VARIANT_ADD(message, reply_and_wait) { BATON_IOC_RECV, BATON_IN_REPLY };
/* clang-format on */

FIXTURE_SETUP(message)
{
	peer_open_manager(&self->manager);
	peer_open(&self->sender);
	peer_open(&self->receiver);
	self->to_receiver = introduce(&self->manager, &self->receiver, COOKIE,
				      &self->sender);
	self->to_sender = introduce(&self->manager, &self->sender, COOKIE,
				    &self->receiver);
}

FIXTURE_TEARDOWN(message)
{
	peer_close(&self->receiver);
	peer_close(&self->sender);
	peer_close(&self->manager);
}

static int answer(FIXTURE_DATA(message) * self, unsigned long cmd,
		  struct baton_ioc_out *out)
{
	struct baton_ioc_in in;
	struct baton_ioc_recv recv = { .in = address_of(&in),
				       .count = 1,
				       .deadline = 1 };
	int ret;

	/* After a refusal the same call is answered again, so it must be held. */
	if (!self->unanswered) {
		self->call = (struct baton_ioc_call){ .out.target =
							      self->to_sender };
		must_eq(0, call_begin(&self->receiver, &self->call));
		self->unanswered = peer_take(&self->sender, BATON_IN_CALL).id;
	}
	out->target = self->unanswered;
	if (cmd == BATON_IOC_REPLY)
		return peer_ioctl(&self->sender, cmd, out);

	recv.reply = *out;
	ret = peer_ioctl(&self->sender, cmd, &recv);
	must_eq(ret == -ETIMEDOUT, !recv.reply.target);
	return ret == -ETIMEDOUT ? 0 : ret;
}

static int transmit(FIXTURE_DATA(message) * self, unsigned long cmd,
		    struct baton_ioc_out *out)
{
	int ret;

	out->target = self->to_receiver;
	if (cmd == BATON_IOC_SEND)
		return peer_send(&self->sender, out);
	if (cmd != BATON_IOC_CALL)
		return answer(self, cmd, out);

	self->call = (struct baton_ioc_call){ .out = *out, .delivered = 1 };
	ret = call_begin(&self->sender, &self->call);
	must_eq(0, self->call.delivered);
	return ret;
}

static struct baton_ioc_in arrive(FIXTURE_DATA(message) * self, int type)
{
	if (type != BATON_IN_REPLY)
		return peer_take(&self->receiver, type);

	self->unanswered = 0;
	must_eq(0, call_wait(&self->receiver, &self->call));
	must_eq(type, self->call.in.type);
	return self->call.in;
}

#define TRANSMIT(...) transmit(self, variant->cmd, OUT(__VA_ARGS__))
#define DELIVER(...) \
	(must_eq(0, TRANSMIT(__VA_ARGS__)), arrive(self, variant->type))

/* After a refusal nothing has arrived, and the way is still open. */
#define IS_UNHARMED() \
	(peer_is_idle(&self->receiver) && DELIVER(.code = 77).code == 77)

TEST_F(message, header_names_the_sender)
{
	struct baton_ioc_in in;

	ASSERT_EQ(0, seteuid(UID_ALICE));
	ASSERT_EQ(0, TRANSMIT(.code = 0xfedcba98));
	ASSERT_EQ(0, seteuid(0));
	in = arrive(self, variant->type);
	EXPECT_NE(0, in.id);
	EXPECT_EQ(variant->type == BATON_IN_REPLY ? 0 : COOKIE, in.cookie);
	EXPECT_EQ(self->sender.id, in.sender);
	EXPECT_EQ(getpid(), in.pid);
	EXPECT_EQ(UID_ALICE, in.uid);
	EXPECT_EQ(0xfedcba98, in.code);
	EXPECT_EQ(0, in.handle | in.size | in.flags | in.nr_refs | in.nr_fds |
			     in.reserved);
}

TEST_F(message, payloads_arrive_whole_and_stay_put)
{
	static const u32 sizes[] = { 1,	   7,	  64,
				     65,   4095,  4096,
				     4097, 70001, BATON_MAX_SIZE };
	static u32 data[BATON_MAX_SIZE / sizeof(u32) + ARRAY_SIZE(sizes)];
	struct baton_ioc_in in[ARRAY_SIZE(sizes)];
	const u8 *bytes = (const u8 *)data;

	for (u32 i = 0; i < ARRAY_SIZE(data); i++)
		data[i] = i * 2654435761U;
	for (size_t i = 0; i < ARRAY_SIZE(sizes); i++)
		in[i] = DELIVER(.data = address_of(bytes + i), .size = sizes[i]);
	for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
		ASSERT_EQ(sizes[i], in[i].size);
		EXPECT_EQ(0, in[i].offset % BATON_POOL_ALIGN);
		EXPECT_EQ(0,
			  memcmp(bytes + i, payload_of(&self->receiver, &in[i]),
				 sizes[i]));
		EXPECT_EQ(0, peer_free(&self->receiver, in[i].id));
	}
}

TEST_F(message, references_are_translated)
{
	u64 third = introduce(&self->manager, &self->manager, 3, &self->sender);
	struct baton_ioc_ref refs[] = {
		OBJECT(COOKIE),
		HANDLE(self->to_receiver),
		HANDLE(third),
		HANDLE(MANAGER),
	};
	struct baton_ioc_in in = DELIVER(.data = address_of("odd"), .size = 3,
					 .refs = address_of(refs),
					 .nr_refs = 4);
	const struct baton_ioc_ref *seen = refs_of(&self->receiver, &in);
	struct baton_ioc_ref expected[] = {
		HANDLE(self->to_sender),
		OBJECT(COOKIE),
		HANDLE(third),
		HANDLE(seen[3].id),
	};

	ASSERT_EQ(4, in.nr_refs);
	EXPECT_EQ(0, memcmp(expected, seen, sizeof(expected)));
	ASSERT_EQ(0, peer_send_code(&self->receiver, third, 0));
	EXPECT_EQ(3, peer_take(&self->manager, BATON_IN_ONEWAY).cookie);
	ASSERT_EQ(0, peer_send_code(&self->receiver, seen[3].id, 0));
	EXPECT_EQ(MANAGER_COOKIE,
		  peer_take(&self->manager, BATON_IN_ONEWAY).cookie);
}

TEST_F(message, largest_message_passes)
{
	static u8 data[BATON_MAX_SIZE];
	struct baton_ioc_ref refs[BATON_MAX_REFS];
	s32 fds[BATON_MAX_FDS];
	struct baton_ioc_in in;
	eventfd_t count;

	for (int i = 0; i < BATON_MAX_REFS; i++)
		refs[i] = OBJECT(i);
	for (int i = 0; i < BATON_MAX_FDS; i++)
		fds[i] = eventfd(i + 1, EFD_NONBLOCK);
	in = DELIVER(.data = address_of(data), .size = sizeof(data),
		     .refs = address_of(refs), .nr_refs = BATON_MAX_REFS,
		     .fds = address_of(fds), .nr_fds = BATON_MAX_FDS);
	ASSERT_EQ(BATON_MAX_REFS, in.nr_refs);
	ASSERT_EQ(BATON_MAX_FDS, in.nr_fds);

	for (int i = 0; i < BATON_MAX_FDS; i++) {
		int fd = fds_of(&self->receiver, &in)[i];

		EXPECT_EQ(0, fcntl(fds[i], F_GETFD));
		EXPECT_EQ(FD_CLOEXEC, fcntl(fd, F_GETFD));
		ASSERT_EQ(0, eventfd_read(fd, &count));
		EXPECT_EQ(i + 1, count);
	}
	for (int i = 0; i < BATON_MAX_REFS; i += 15) {
		u64 handle = refs_of(&self->receiver, &in)[i].id;

		ASSERT_EQ(0, peer_send_code(&self->receiver, handle, 0));
		EXPECT_EQ(i, peer_take(&self->sender, BATON_IN_ONEWAY).cookie);
	}
}

TEST_F(message, descriptors_without_room_are_lost_together)
{
	int ends[2], first;
	struct baton_ioc_in in;
	char byte;

	ASSERT_EQ(0, pipe2(ends, O_NONBLOCK));
	ASSERT_EQ(0, TRANSMIT(.fds = address_of(ends), .nr_fds = 2));
	first = lowest_free_fd();
	limit_fds(first + 1);
	in = arrive(self, variant->type);
	EXPECT_EQ(BATON_IN_FDS_LOST, in.flags);
	ASSERT_EQ(2, in.nr_fds);
	EXPECT_EQ(-1, fds_of(&self->receiver, &in)[0]);
	EXPECT_EQ(-1, fds_of(&self->receiver, &in)[1]);
	EXPECT_EQ(first, lowest_free_fd());

	ASSERT_EQ(0, peer_free(&self->receiver, in.id));
	close(ends[1]);
	EXPECT_EQ(0, read(ends[0], &byte, 1));
}

TEST_F(message, malformed_is_refused)
{
	struct baton_ioc_ref odd[] = { { 1, 0 },
				       { 1, 3 },
				       { 1, BATON_IOC_REF_OBJECT, 1 } };

	EXPECT_EQ(-EMSGSIZE, TRANSMIT(.size = BATON_MAX_SIZE + 1));
	EXPECT_EQ(-EMSGSIZE, TRANSMIT(.size = UINT32_MAX));
	EXPECT_EQ(-EMSGSIZE, TRANSMIT(.nr_refs = BATON_MAX_REFS + 1));
	EXPECT_EQ(-EMSGSIZE, TRANSMIT(.nr_refs = 1U << 28));
	EXPECT_EQ(-EMSGSIZE, TRANSMIT(.nr_fds = BATON_MAX_FDS + 1));
	EXPECT_EQ(-EMSGSIZE, TRANSMIT(.nr_fds = 1U << 30));
	EXPECT_EQ(-EINVAL, TRANSMIT(.flags = 1));
	EXPECT_EQ(-EINVAL, TRANSMIT(.reserved = 1));
	for (size_t i = 0; i < ARRAY_SIZE(odd); i++)
		EXPECT_EQ(-EINVAL,
			  TRANSMIT(.refs = address_of(&odd[i]), .nr_refs = 1));
	EXPECT_TRUE(IS_UNHARMED());
}

TEST_F(message, bad_addresses_fault)
{
	u64 page = address_of(guarded_page(PROT_READ));

	EXPECT_EQ(-EFAULT, TRANSMIT(.data = BAD_ADDRESS, .size = 1));
	EXPECT_EQ(-EFAULT, TRANSMIT(.data = 0xffffffff81000000, .size = 8));
	EXPECT_EQ(-EFAULT, TRANSMIT(.data = page, .size = getpagesize() + 1));
	EXPECT_EQ(-EFAULT, TRANSMIT(.refs = BAD_ADDRESS, .nr_refs = 1));
	EXPECT_EQ(-EFAULT, TRANSMIT(.fds = BAD_ADDRESS, .nr_fds = 1));
	EXPECT_TRUE(IS_UNHARMED());
}

TEST_F(message, handles_cannot_be_forged)
{
	u64 others = introduce(&self->manager, &self->manager, 3,
			       &self->receiver);
	struct baton_ioc_ref refs[] = { HANDLE(self->to_receiver),
					HANDLE(others) };

	EXPECT_EQ(-EBADR, TRANSMIT(.refs = address_of(refs), .nr_refs = 2));
	refs[1] = HANDLE(NO_SUCH_ID);
	EXPECT_EQ(-EBADR, TRANSMIT(.refs = address_of(refs), .nr_refs = 2));
	refs[1] = HANDLE(MANAGER);
	peer_close(&self->manager);
	EXPECT_EQ(-ESRCH, TRANSMIT(.refs = address_of(refs), .nr_refs = 2));
	EXPECT_TRUE(IS_UNHARMED());
}

TEST_F(message, bad_descriptors_are_refused_and_good_ones_let_go)
{
	int peers[] = { self->sender.fd, self->manager.fd };
	int ends[2], fds[2];
	char byte;

	ASSERT_EQ(0, pipe2(ends, O_NONBLOCK));
	fds[0] = ends[1];
	fds[1] = -1;
	EXPECT_EQ(-EBADF, TRANSMIT(.fds = address_of(fds), .nr_fds = 2));
	fds[1] = lowest_free_fd();
	EXPECT_EQ(-EBADF, TRANSMIT(.fds = address_of(fds), .nr_fds = 2));
	for (size_t i = 0; i < ARRAY_SIZE(peers); i++) {
		fds[1] = peers[i];
		EXPECT_EQ(-EOPNOTSUPP,
			  TRANSMIT(.fds = address_of(fds), .nr_fds = 2));
	}
	close(ends[1]);
	EXPECT_EQ(0, read(ends[0], &byte, 1));
	EXPECT_TRUE(IS_UNHARMED());
}

TEST_F(message, sockets_rings_and_bare_paths_pass)
{
	struct io_uring_params params = {};
	int fds[] = { -1, -1, socket(AF_NETLINK, SOCK_RAW, 0),
		      open("/", O_PATH),
		      syscall(SYS_io_uring_setup, 1, &params) };
	struct baton_ioc_in in;
	char byte = 0;

	ASSERT_EQ(0, socketpair(AF_UNIX, SOCK_STREAM, 0, fds));
	in = DELIVER(.fds = address_of(fds), .nr_fds = ARRAY_SIZE(fds));
	ASSERT_EQ(0, in.flags);
	close(fds[0]);
	ASSERT_EQ(1, write(fds_of(&self->receiver, &in)[0], "x", 1));
	ASSERT_EQ(1, read(fds[1], &byte, 1));
	EXPECT_EQ('x', byte);
}

#define PARTS(parts, bytes)                                                   \
	.data = address_of(parts), .size = (bytes), .flags = BATON_OUT_PARTS, \
	.nr_parts = ARRAY_SIZE(parts)

TEST_F(message, parts_arrive_as_one_payload)
{
	static char large[70001];
	static struct baton_ioc_part many[BATON_MAX_PARTS];
	struct baton_ioc_part parts[] = { { address_of("head"), 4 },
					  { BAD_ADDRESS, 0 },
					  { address_of(large), sizeof(large) },
					  { address_of("tail"), 5 } };
	struct baton_ioc_ref ref = OBJECT(COOKIE);
	struct baton_ioc_in in;
	const char *payload;

	for (size_t i = 0; i < sizeof(large); i++)
		large[i] = i % 251;
	in = DELIVER(PARTS(parts, sizeof(large) + 9), .refs = address_of(&ref),
		     .nr_refs = 1);
	payload = payload_of(&self->receiver, &in);
	ASSERT_EQ(sizeof(large) + 9, in.size);
	EXPECT_EQ(0, memcmp("head", payload, 4));
	EXPECT_EQ(0, memcmp(large, payload + 4, sizeof(large)));
	EXPECT_STREQ("tail", payload + 4 + sizeof(large));
	EXPECT_EQ(self->to_sender, refs_of(&self->receiver, &in)->id);

	for (size_t i = 0; i < ARRAY_SIZE(many); i++)
		many[i] = (struct baton_ioc_part){ address_of(large + 7 * i),
						   7 };
	in = DELIVER(PARTS(many, 7 * ARRAY_SIZE(many)));
	EXPECT_EQ(0, memcmp(large, payload_of(&self->receiver, &in),
			    7 * ARRAY_SIZE(many)));
}

TEST_F(message, parts_must_add_up)
{
	struct baton_ioc_part parts[] = { { address_of("one"), 3 },
					  { address_of("two"), 3 } };

	EXPECT_EQ(-EINVAL, TRANSMIT(PARTS(parts, 5)));
	EXPECT_EQ(-EINVAL, TRANSMIT(PARTS(parts, 7)));
	parts[1].size = (1ULL << 32) + 3;
	EXPECT_EQ(-EINVAL, TRANSMIT(PARTS(parts, 6)));
	parts[1] = (struct baton_ioc_part){ BAD_ADDRESS, 3 };
	EXPECT_EQ(-EFAULT, TRANSMIT(PARTS(parts, 6)));
	EXPECT_EQ(-EFAULT, TRANSMIT(.data = BAD_ADDRESS,
				    .flags = BATON_OUT_PARTS, .nr_parts = 1));
	EXPECT_EQ(-EMSGSIZE, TRANSMIT(.flags = BATON_OUT_PARTS,
				      .nr_parts = BATON_MAX_PARTS + 1));
	EXPECT_EQ(-EINVAL,
		  TRANSMIT(.flags = 2 * BATON_OUT_PARTS, .nr_parts = 1));
	EXPECT_TRUE(IS_UNHARMED());
}

TEST_F(message, gid_comes_last_if_asked_for)
{
	struct baton_ioc_ref ref = OBJECT(COOKIE);
	const s32 fd = STDERR_FILENO;
	struct baton_ioc_in in;

	ASSERT_EQ(0, peer_config(&self->receiver, BATON_CONFIG_CREDS));
	ASSERT_EQ(0, setegid(77));
	ASSERT_EQ(0, TRANSMIT(.data = address_of("odd"), .size = 3,
			      .refs = address_of(&ref), .nr_refs = 1,
			      .fds = address_of(&fd), .nr_fds = 1));
	ASSERT_EQ(0, setegid(78));
	in = arrive(self, variant->type);
	EXPECT_EQ(77, creds_of(&self->receiver, &in)->gid);
	EXPECT_LT(fd, *fds_of(&self->receiver, &in));
	in = DELIVER();
	EXPECT_EQ(78, creds_of(&self->receiver, &in)->gid);
}

TEST_F(message, descriptors_of_other_users_can_be_refused)
{
	const s32 fd = STDERR_FILENO;
	const u64 fds = address_of(&fd);

	ASSERT_EQ(0, peer_config(&self->receiver, BATON_CONFIG_NO_FOREIGN_FDS));
	EXPECT_EQ(1, DELIVER(.fds = fds, .nr_fds = 1).nr_fds);
	ASSERT_EQ(0, seteuid(UID_ALICE));
	EXPECT_EQ(-EOPNOTSUPP, TRANSMIT(.fds = fds, .nr_fds = 1));
	EXPECT_TRUE(IS_UNHARMED());
	ASSERT_EQ(0, peer_config(&self->receiver, 0));
	EXPECT_EQ(1, DELIVER(.fds = fds, .nr_fds = 1).nr_fds);
}

TEST_F(message, undelivered_descriptors_die_with_the_receiver)
{
	int ends[2];
	char byte;

	ASSERT_EQ(0, pipe2(ends, O_NONBLOCK));
	ASSERT_EQ(0, TRANSMIT(.fds = address_of(&ends[1]), .nr_fds = 1));
	close(ends[1]);
	EXPECT_EQ(-1, read(ends[0], &byte, 1));
	ASSERT_EQ(0, peer_ioctl(&self->receiver, BATON_IOC_SHUTDOWN, NULL));
	EXPECT_EQ(0, read(ends[0], &byte, 1));
}

TEST_F(message, freeing_leaves_descriptors_open)
{
	int fd = eventfd(0, 0);
	struct baton_ioc_in in = DELIVER(.fds = address_of(&fd), .nr_fds = 1);

	fd = *fds_of(&self->receiver, &in);
	ASSERT_EQ(0, peer_free(&self->receiver, in.id));
	peer_close(&self->receiver);
	EXPECT_EQ(0, eventfd_write(fd, 1));
}

TEST_HARNESS_MAIN
