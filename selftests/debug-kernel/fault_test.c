// SPDX-License-Identifier: GPL-2.0
/*
 * Fails each allocation and each user copy of each path in turn, every time on
 * fresh peers.  The attempt must succeed or give ENOMEM or EFAULT; after an
 * error, repeating it must succeed; its effect must then have happened exactly
 * once; and nothing may be left when the peers are closed.
 */
#include "debug-kernel/fault.h"
#include "driver/counters.h"
#include "driver/genl.h"
#include "driver/harness.h"

#define TIMEOUT_S 600

struct world {
	struct peer manager, client, extra;
	struct genl genl;

	/* A message with a bit of everything, over more than one page. */
	struct baton_ioc_out out;
	struct baton_ioc_ref refs[2];
	s32 fds[2];
	u8 data[5000];

	struct baton_ioc_call call;
	struct baton_ioc_recv recv;
	struct baton_ioc_in in[3];
	struct baton_ioc_handle handle;
	u64 id;
	int first_free_fd;
	struct baton_ioc_part parts[2];
	struct baton_ioc_call_inline small;
};

static struct world world;

static void world_open(void)
{
	world = (struct world){ .refs = { OBJECT(COOKIE), HANDLE(MANAGER) },
				.fds = { 0, 2 } };
	memset(world.data, 0x5a, sizeof(world.data));
	world.out = *OUT(MANAGER, address_of(world.data),
			 address_of(world.refs), address_of(world.fds),
			 .size = sizeof(world.data), .nr_refs = 2, .nr_fds = 2);
	world.extra.fd = -1;

	genl_open(&world.genl);
	peer_open_manager(&world.manager);
	peer_open(&world.client);
	world.first_free_fd = lowest_free_fd();
}

static void world_close(void)
{
	peer_close(&world.extra);
	peer_close(&world.client);
	peer_close(&world.manager);
	close(world.genl.fd);
	counters_must_be_zero();
}

/* Also shows that no failed attempt has left a descriptor behind. */
static void check_message(const struct peer *peer, const struct baton_ioc_in *in)
{
	must_eq(sizeof(world.data), in->size);
	must(!memcmp(world.data, payload_of(peer, in), in->size));
	must_eq(2, in->nr_refs);
	must_eq(2, in->nr_fds);
	for (int i = 0; i < 2; i++) {
		int fd = fds_of(peer, in)[i];

		must_eq(in->flags & BATON_IN_FDS_LOST ? -1 :
							world.first_free_fd + i,
			fd);
		close(fd);
	}
	must_eq(world.first_free_fd, lowest_free_fd());
}

static void listen_to_events(void)
{
	must_eq(0, genl_join(&world.genl, world.genl.driver_group));
}

static int open_run(void)
{
	world.extra.fd = open(DEVICE, O_RDWR);
	return world.extra.fd < 0 ? -errno : 0;
}

static void open_check(void)
{
	must_eq(0, peer_send_code(&world.extra, MANAGER, 0));
}

static void close_prepare(void)
{
	must(!munmap((void *)world.client.pool, BATON_POOL_SIZE));
	world.client.pool = NULL;
	listen_to_events();
}

static int close_run(void)
{
	peer_close(&world.client);
	return 0;
}

static void close_check(void)
{
	must_eq(1, read_field(COUNTERS, "live_peers"));
}

static int info_run(void)
{
	return peer_ioctl(&world.client, BATON_IOC_INFO, world.data);
}

static void info_check(void)
{
	must_eq(BATON_ABI_VERSION, world.data[0]);
}

static int config_run(void)
{
	return peer_config(&world.manager, BATON_CONFIG_NO_FOREIGN_FDS);
}

static void config_check(void)
{
	must(!seteuid(UID_ALICE));
	must_eq(-EOPNOTSUPP, peer_send(&world.client, &world.out));
	must(!seteuid(0));
}

static void manage_prepare(void)
{
	peer_close(&world.manager);
	listen_to_events();
}

static int manage_run(void)
{
	return peer_manage(&world.client, COOKIE);
}

static void manage_check(void)
{
	must(peer_is_idle(&world.client));
	must_eq(0, peer_send_code(&world.client, MANAGER, 0));
}

static int send_run(void)
{
	return peer_send(&world.client, &world.out);
}

static void send_check(void)
{
	struct baton_ioc_in in = peer_take(&world.manager, BATON_IN_ONEWAY);

	check_message(&world.manager, &in);
	must(peer_is_idle(&world.manager));
	must(peer_is_idle(&world.client));
}

static void gather_prepare(void)
{
	world.parts[0] = (struct baton_ioc_part){ address_of(world.data), 1000 };
	world.parts[1] = (struct baton_ioc_part){ address_of(world.data),
						  sizeof(world.data) - 1000 };
	world.out.data = address_of(world.parts);
	world.out.flags = BATON_OUT_PARTS;
	world.out.nr_parts = ARRAY_SIZE(world.parts);
	must_eq(0, peer_config(&world.manager, BATON_CONFIG_CREDS));
}

static void overflow_prepare(void)
{
	static const s32 fds[BATON_MAX_FDS];

	world.out = *OUT(.fds = address_of(fds), .nr_fds = BATON_MAX_FDS);
	must_eq(0, peer_config(&world.client, BATON_CONFIG_POLL_QUOTA));
	while (!send_run())
		;
	listen_to_events();
}

static int overflow_run(void)
{
	int ret = send_run();

	must(ret);
	return ret == -EDQUOT ? 0 : ret;
}

static void overflow_check(void)
{
	must_eq(0, peer_poll(&world.client));
	must_eq(0, peer_send_code(&world.client, MANAGER, 0));
}

/* Nobody answers, so this covers sending, giving up, and reporting both. */
static int call_run(void)
{
	int ret;

	world.call = (struct baton_ioc_call){ .out = world.out,
					      .deadline = after_ms(50) };
	ret = call_wait(&world.client, &world.call);
	must(ret);
	return ret == -ETIMEDOUT ? 0 : ret;
}

static void call_check(void)
{
	must(peer_is_idle(&world.manager));
	must_eq(0, read_field(COUNTERS, "live_calls"));
}

/* The manager is this same thread, which has a loan for as long as the call lasts. */
static void lend_prepare(void)
{
	must_eq(0, peer_config(&world.manager, BATON_CONFIG_INHERIT_RT));
}

static void reply_prepare(void)
{
	must_eq(0, call_begin(&world.client, &world.call));
	world.out.target = peer_take(&world.manager, BATON_IN_CALL).id;
}

static int reply_run(void)
{
	int ret = peer_ioctl(&world.manager, BATON_IOC_REPLY, &world.out);

	return ret == -ECANCELED ? 0 : ret;
}

static void collect_prepare(void)
{
	reply_prepare();
	must_eq(0, reply_run());
}

static int collect_run(void)
{
	int ret = call_wait(&world.client, &world.call);

	/* A call whose structure could not be written may have been cancelled. */
	return ret == -ENOENT ? 0 : ret;
}

static void collect_check(void)
{
	if (world.call.in.type)
		check_message(&world.client, &world.call.in);
	must_eq(world.first_free_fd, lowest_free_fd());
	must_eq(0, read_field(COUNTERS, "live_calls"));
}

static void reply_check(void)
{
	int ret = call_wait(&world.client, &world.call);

	/* A reply that finds no memory ends its call. */
	if (ret != -ENOBUFS) {
		must_eq(0, ret);
		check_message(&world.client, &world.call.in);
	}
	must_eq(-ENOENT, peer_reply(&world.manager, world.out.target, 0));
}

static void inline_prepare(void)
{
	world.small.call.flags = BATON_CALL_INLINE;
	must_eq(0, call_begin(&world.client, &world.small.call));
	world.out = *OUT(peer_take(&world.manager, BATON_IN_CALL).id,
			 address_of(world.data), .size = BATON_MAX_INLINE);
}

static void inline_check(void)
{
	const struct baton_ioc_in *in = &world.small.call.in;

	must_eq(0, call_wait(&world.client, &world.small.call));
	must(!memcmp(world.data,
		     in->id ? payload_of(&world.client, in) : world.small.data,
		     BATON_MAX_INLINE));
}

/* One ioctl frees a message, answers a call, and receives a notice and a message. */
static void serve_prepare(void)
{
	reply_prepare();
	must_eq(0, peer_send_code(&world.client, MANAGER, 0));
	world.id = peer_take(&world.manager, BATON_IN_ONEWAY).id;
	must_eq(0, peer_send_ref(&world.manager, MANAGER, OBJECT(1)));
	must_eq(0, peer_free(&world.manager,
			     peer_take(&world.manager, BATON_IN_ONEWAY).id));
	must_eq(0, peer_send_code(&world.client, MANAGER, 2));
	world.recv = (struct baton_ioc_recv){
		.free = { address_of(&world.id), 1 },
		.reply = world.out,
		.in = address_of(world.in),
		.count = ARRAY_SIZE(world.in),
	};
}

static int serve_run(void)
{
	int ret = peer_ioctl(&world.manager, BATON_IOC_RECV, &world.recv);

	return min(ret, 0);
}

static void serve_check(void)
{
	must_eq(BATON_IN_RELEASED, world.in[0].type);
	must_eq(2, world.in[1].code);
	must_eq(-ENOENT, peer_free(&world.manager, world.id));
	reply_check();
}

static void receive_prepare(void)
{
	must_eq(0, send_run());
}

static int receive_run(void)
{
	return peer_receive(&world.manager, world.in);
}

static void receive_check(void)
{
	check_message(&world.manager, world.in);
	must(peer_is_idle(&world.manager));
}

static void free_prepare(void)
{
	must_eq(0, peer_send_ref(&world.client, MANAGER, OBJECT(COOKIE)));
	world.in[0] = peer_take(&world.manager, BATON_IN_ONEWAY);
}

static int free_run(void)
{
	return peer_free(&world.manager, world.in[0].id);
}

static void free_check(void)
{
	peer_take(&world.client, BATON_IN_RELEASED);
}

static void forget_prepare(void)
{
	must_eq(0, peer_config(&world.client, BATON_CONFIG_FORGET));
	free_prepare();
	must_eq(0, free_run());
	free_check();
}

static int forget_run(void)
{
	return peer_forget(&world.client, COOKIE);
}

static void forget_check(void)
{
	must_eq(-ENOENT, forget_run());
}

static void admit_prepare(void)
{
	must(!unshare(CLONE_NEWNET));
	world.fds[0] = open("/proc/thread-self/ns/net", O_RDONLY);
}

static int admit_run(void)
{
	return peer_admit(&world.manager, world.fds[0], 0);
}

static void admit_check(void)
{
	peer_open(&world.extra);
	open_check();
	must_eq(0, peer_admit(&world.manager, world.fds[0], BATON_ADMIT_REVOKE));
	close(world.fds[0]);
}

/* Populating the mapping takes the fault path, which builds page tables. */
static int map_run(void)
{
	const u8 *pool = mmap(NULL, BATON_POOL_SIZE, PROT_READ,
			      MAP_SHARED | MAP_POPULATE, world.manager.fd, 0);

	if (pool == MAP_FAILED)
		return -errno;
	world.extra.pool = pool;
	return 0;
}

static void map_check(void)
{
	must_eq(BATON_IOC_REF_HANDLE, refs_of(&world.extra, world.in)->kind);
}

static int acquire_run(void)
{
	return peer_ioctl(&world.client, BATON_IOC_ACQUIRE, &world.handle);
}

static int release_run(void)
{
	return peer_release(&world.client, world.handle.handle);
}

static void release_check(void)
{
	must_eq(-EBADR, release_run());
}

static void acquire_check(void)
{
	must_eq(0, release_run());
	release_check();
}

static void watch_prepare(void)
{
	must_eq(0, acquire_run());
}

static int watch_run(void)
{
	return peer_watch(&world.client, world.handle.handle, 0);
}

static void watch_check(void)
{
	peer_close(&world.manager);
	peer_take(&world.client, BATON_IN_DEATH);
	must(peer_is_idle(&world.client));
}

static void unwatch_prepare(void)
{
	watch_prepare();
	must_eq(0, watch_run());
}

static int unwatch_run(void)
{
	return peer_unwatch(&world.client, world.handle.handle);
}

static void unwatch_check(void)
{
	peer_close(&world.manager);
	must(peer_is_idle(&world.client));
}

/* Netlink has errors of its own for want of memory, and may lose an answer. */
static int ask(int cmd, int flags, const void *attrs, size_t size)
{
	int ret = genl_send(&world.genl, cmd, flags, attrs, size);

	return ret == -ENOBUFS ? -ENOMEM : ret;
}

static void publish_prepare(void)
{
	must_eq(0, genl_join(&world.genl, world.genl.lifecycle_group));
}

static int publish_run(void)
{
	const struct nlattr payload = { sizeof(payload), BATON_ATTR_PAYLOAD };

	return ask(BATON_CMD_PUBLISH, 0, &payload, sizeof(payload));
}

static int status_run(void)
{
	return ask(BATON_CMD_GET_STATUS, 0, NULL, 0);
}

static int dump_run(void)
{
	return ask(BATON_CMD_GET_PEERS, NLM_F_DUMP, NULL, 0);
}

static void netlink_check(void)
{
	struct genl_message message;

	for (int i = 0; genl_read(&world.genl, &message) != -EAGAIN; i++)
		must(i < 5);
	must_eq(0, genl_status(&world.genl, &message));
	must_eq(world.manager.id, message.value[BATON_ATTR_PEER]);
}

static void nothing(void)
{
}

FIXTURE(fault)
{
	int fd;
};

FIXTURE_VARIANT(fault)
{
	void (*prepare)(void);
	int (*run)(void);
	void (*check)(void);
};

#define PATH(name) FIXTURE_VARIANT_ADD(fault, name)

/* clang-format off */
PATH(open) { listen_to_events, open_run, open_check };
PATH(close) { close_prepare, close_run, close_check };
PATH(map) { free_prepare, map_run, map_check };
PATH(info) { nothing, info_run, info_check };
PATH(config) { nothing, config_run, config_check };
PATH(manage) { manage_prepare, manage_run, manage_check };
PATH(send) { listen_to_events, send_run, send_check };
PATH(gather) { gather_prepare, send_run, send_check };
PATH(overflow) { overflow_prepare, overflow_run, overflow_check };
PATH(call) { listen_to_events, call_run, call_check };
PATH(lend) { lend_prepare, call_run, call_check };
PATH(collect) { collect_prepare, collect_run, collect_check };
PATH(reply) { reply_prepare, reply_run, reply_check };
PATH(small) { inline_prepare, reply_run, inline_check };
PATH(serve) { serve_prepare, serve_run, serve_check };
PATH(receive) { receive_prepare, receive_run, receive_check };
PATH(free) { free_prepare, free_run, free_check };
PATH(forget) { forget_prepare, forget_run, forget_check };
PATH(admit) { admit_prepare, admit_run, admit_check };
PATH(acquire) { nothing, acquire_run, acquire_check };
PATH(release) { watch_prepare, release_run, release_check };
PATH(watch) { watch_prepare, watch_run, watch_check };
PATH(unwatch) { unwatch_prepare, unwatch_run, unwatch_check };
PATH(publish) { publish_prepare, publish_run, netlink_check };
PATH(status) { nothing, status_run, netlink_check };
PATH(dump) { nothing, dump_run, netlink_check };
/* clang-format on */

FIXTURE_SETUP(fault)
{
	self->fd = fault_open();
}

FIXTURE_TEARDOWN(fault)
{
	close(self->fd);
}

TEST_F_TIMEOUT(fault, each_point_in_turn, TIMEOUT_S)
{
	unsigned int nth = 0, errors = 0;
	bool fired;

	do {
		int ret;

		world_open();
		variant->prepare();
		fault_arm(self->fd, ++nth);
		ret = variant->run();
		fired = !fault_disarm(self->fd);
		if (ret) {
			ASSERT_TRUE(fired && (ret == -ENOMEM || ret == -EFAULT))
			TH_LOG("error %d at point %u", ret, nth);
			ASSERT_EQ(0, variant->run())
			TH_LOG("repeated after point %u", nth);
			errors++;
		}
		variant->check();
		world_close();
	} while (fired);

	TH_LOG("%u points, %u of them errors", nth - 1, errors);
	EXPECT_LT(1, nth);
}

TEST_HARNESS_MAIN
