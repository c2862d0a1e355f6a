// SPDX-License-Identifier: GPL-2.0
/*
 * Processes under load are signalled, stopped, unmapped, closed and killed at
 * random.  Every message has a number, and both sides keep a ledger in shared
 * memory, so any that is lost, repeated or reordered shows.
 */
#include <sys/ioctl.h>
#include <sys/resource.h>

#include "base/random.h"
#include "driver/counters.h"
#include "driver/harness.h"

#define TIMEOUT_S 900
#define WORKERS 4
#define LIVES 60 /* workers that are started in all */
#define BURST 8
#define MAX_WORDS 1500
#define MAX_NUMBERS (1 << 20)

/* What each worker leaves behind, however it ends. */
struct life {
	_Atomic u32 sent; /* the driver has said that so many got through */
	_Atomic u32 tried;
	_Atomic u32 received;
	_Atomic bool mourned;
};

struct ledger {
	struct life lives[LIVES];
	_Atomic u32 last_number;
	_Atomic u8 times_served[MAX_NUMBERS];
	_Atomic u8 undelivered[MAX_NUMBERS];
	_Atomic u8 answered[MAX_NUMBERS],
		failed[MAX_NUMBERS]; /* as each side was told */
	_Atomic u32 progress;
	_Atomic bool stop;
};

static struct ledger *ledger;
static u64 seed = 1;
static struct peer me;

/* A payload that differs for each message, in length too. */
static u32 make_payload(u32 *words, u32 life, u32 number)
{
	u64 state = (u64)life << 32 | number;
	u32 count = 1 + random_below(&state, number % 16 ? 16 : MAX_WORDS);

	words[0] = life;
	for (u32 i = 1; i < count; i++)
		words[i] = random_next(&state);
	return count * sizeof(u32);
}

static void check_payload(const struct baton_ioc_in *in, const void *payload,
			  u32 life)
{
	u32 words[MAX_WORDS];

	must_eq(make_payload(words, life, in->code), in->size);
	must(!memcmp(words, payload, in->size));
}

static void close_me(int signo)
{
	close(me.fd);
}

static void shut_me_down(int signo)
{
	ioctl(me.fd, BATON_IOC_SHUTDOWN, 0);
}

/* Replaces the mapping, so that every page has to be faulted in again. */
static void remap_me(int signo)
{
	/* After SIG_CLOSE this fails, and the old mapping stays. */
	int saved = errno;
	void *pool = mmap((void *)me.pool, BATON_POOL_SIZE, PROT_READ,
			  MAP_SHARED | MAP_FIXED, me.fd, 0);

	must(pool == me.pool || errno == EBADF);
	errno = saved;
}

#define SIG_INTERRUPT SIGUSR1
#define SIG_RESTART SIGUSR2
#define SIG_REMAP SIGHUP
#define SIG_CLOSE SIGINT
#define SIG_SHUTDOWN SIGQUIT

static bool is_my_end(int ret)
{
	return ret == -ESHUTDOWN || ret == -EBADF;
}

static void disturb(pid_t pid)
{
	static const int signals[] = { SIG_INTERRUPT, SIG_RESTART, SIG_REMAP,
				       SIGSTOP };

	kill(pid, signals[random_below(&seed, ARRAY_SIZE(signals))]);
	usleep(random_below(&seed, 3000));
	kill(pid, SIGCONT);
}

static void finish_off(pid_t pid)
{
	static const int signals[] = { SIGKILL, SIG_CLOSE, SIG_SHUTDOWN };
	int signo = signals[random_below(&seed, ARRAY_SIZE(signals))];

	kill(pid, signo);
	must_eq(signo == SIGKILL ? -SIGKILL : 0, child_wait(pid));
}

/* Disturbs the processes until they have got some work done. */
static void disturb_all(const pid_t *pids, int count)
{
	u32 goal = ledger->progress + 20 + random_below(&seed, 60);
	u64 deadline = after_ms(PATIENCE_MS);

	while (ledger->progress < goal) {
		must(after_ms(0) < deadline);
		disturb(pids[random_below(&seed, count)]);
	}
}

/* Returns when the process has its peer, and so can take any of the signals. */
static pid_t spawn(void (*open_peer)(u32 life), void (*work)(u32 life), u32 life)
{
	int ready[2];
	pid_t pid;
	char byte;

	must(!pipe(ready));
	random_next(&seed);
	pid = child_fork();
	if (!pid) {
		catch_signal(SIG_INTERRUPT, 0);
		catch_signal(SIG_RESTART, SA_RESTART);
		handle_signal(SIG_REMAP, remap_me, SA_RESTART);
		handle_signal(SIG_CLOSE, close_me, SA_RESTART);
		handle_signal(SIG_SHUTDOWN, shut_me_down, SA_RESTART);
		open_peer(life);
		close(ready[1]);
		work(life);
		_exit(0);
	}
	close(ready[1]);
	must_eq(0, read(ready[0], &byte, 1));
	close(ready[0]);
	return pid;
}

/* Each has another priority for servers to borrow, and some spin. */
static void open_client(u32 life)
{
	must(!setpriority(PRIO_PROCESS, 0, -(int)random_below(&seed, 4)));
	peer_open(&me);
	if (random_below(&seed, 2))
		must_eq(0, peer_spin(&me, 200));
}

static void open_server(u32 life)
{
	peer_open_manager(&me);
	must_eq(0, peer_config(&me,
			       BATON_CONFIG_INHERIT_RT | BATON_CONFIG_FORGET));
}

/* Gives what the call ended with.  Some deadlines are short enough to pass. */
static int call_numbered(struct baton_ioc_call *call, u32 life, u32 number)
{
	struct baton_ioc_call_inline made = { {
		.out.code = number,
		.deadline = random_below(&seed, 4) ?
				    0 :
				    after_ms(random_below(&seed, 4)),
		.flags = random_below(&seed, 2) ? BATON_CALL_INLINE : 0,
	} };
	u32 words[MAX_WORDS];
	int ret;

	made.call.out.data = address_of(words);
	made.call.out.size = make_payload(words, life, number);
	do {
		ret = call_wait(&me, &made.call);
	} while (ret == -EINTR);
	*call = made.call;
	if (ret)
		return ret;

	must_eq(number, call->in.code);
	check_payload(&call->in,
		      call->in.id ? payload_of(&me, &call->in) : made.data,
		      life);
	return call->in.id ? peer_free(&me, call->in.id) : 0;
}

/* Answers a call with its own payload, or frees a one-way message. */
static int echo(const struct baton_ioc_in *in)
{
	int ret;

	if (in->type != BATON_IN_CALL)
		return peer_free(&me, in->id);
	ret = peer_ioctl(&me, BATON_IOC_REPLY,
			 OUT(in->id, address_of(payload_of(&me, in)),
			     .size = in->size, .code = in->code));
	if (!ret)
		ledger->answered[in->code] = true;
	return ret == -ECANCELED ? 0 : ret;
}

FIXTURE(stress)
{
	pid_t pids[WORKERS + 1]; /* the last is the server */
};

FIXTURE_SETUP(stress)
{
	const char *given = getenv("SEED");

	if (given)
		seed = strtoull(given, NULL, 10);
	ledger = mmap(NULL, sizeof(*ledger), PROT_READ | PROT_WRITE,
		      MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	ASSERT_NE(MAP_FAILED, ledger);
}

FIXTURE_TEARDOWN(stress)
{
	if (_metadata->passed)
		counters_must_be_zero();
}

/* Has the server watch this peer, so that it knows when no more can come. */
static void open_watched(u32 life)
{
	struct baton_ioc_ref ref = OBJECT(COOKIE);

	open_client(life);
	must_eq(0, peer_send(&me, OUT(.refs = address_of(&ref), .nr_refs = 1,
				      .code = life)));
}

static int send_burst(struct life *mine, u32 life)
{
	static u32 words[BURST][MAX_WORDS];
	static const s32 fd = STDERR_FILENO;
	struct baton_ioc_out out[BURST];
	struct baton_ioc_send send = { address_of(out),
				       1 + random_below(&seed, BURST) };
	int ret;

	for (u32 i = 0; i < send.count; i++)
		out[i] = *OUT(.data = address_of(words[i]),
			      .code = mine->sent + i,
			      .size = make_payload(words[i], life,
						   mine->sent + i),
			      .fds = address_of(&fd),
			      .nr_fds = !random_below(&seed, 8));
	mine->tried = mine->sent + send.count;
	ret = peer_ioctl(&me, BATON_IOC_SEND, &send);
	mine->sent += max(ret, 0);
	return min(ret, 0);
}

static int send_call(struct life *mine, u32 life)
{
	struct baton_ioc_call call;
	int ret;

	mine->tried = mine->sent + 1;
	ret = call_numbered(&call, life, mine->sent);

	/* If it was not delivered, the next message has the same number. */
	if (!ret || (ret == -ETIMEDOUT && call.delivered))
		mine->sent++;
	return ret == -ETIMEDOUT ? 0 : ret;
}

static void send_numbers(u32 life)
{
	struct life *mine = &ledger->lives[life];
	int ret;

	do {
		ret = random_below(&seed, 2) ? send_burst(mine, life) :
					       send_call(mine, life);
	} while (!ret || ret == -EDQUOT);
	must(is_my_end(ret));
}

static void count_number(const struct baton_ioc_in *in)
{
	u32 life = *(const u32 *)payload_of(&me, in);

	must(life < LIVES);
	must(!ledger->lives[life].mourned);
	must_eq(ledger->lives[life].received++, in->code);
	check_payload(in, payload_of(&me, in), life);
	if (in->nr_fds)
		must(!close(*fds_of(&me, in)));
	ledger->progress++;
}

static void count_numbers(u32 unused)
{
	for (int deaths = 0; deaths < LIVES;) {
		struct baton_ioc_in in[BURST];
		struct baton_ioc_recv recv = { .in = address_of(in),
					       .count = BURST };
		int count = peer_ioctl(&me, BATON_IOC_RECV, &recv);

		must(count > 0 || count == -EINTR);
		for (int i = 0; i < count; i++) {
			if (in[i].type == BATON_IN_DEATH) {
				ledger->lives[in[i].cookie].mourned = true;
				deaths++;
				continue;
			}
			if (in[i].nr_refs) {
				must_eq(0,
					peer_acquire(&me,
						     refs_of(&me, &in[i])->id));
				must_eq(0, peer_watch(&me,
						      refs_of(&me, &in[i])->id,
						      in[i].code));
			} else {
				count_number(&in[i]);
			}
			must_eq(0, echo(&in[i]));
		}
	}
	/* The last sender's death is announced before its calls are ended. */
	for (u64 deadline = after_ms(PATIENCE_MS); getpriority(PRIO_PROCESS, 0);
	     usleep(1000))
		must(after_ms(0) < deadline);
}

TEST_F_TIMEOUT(stress, dying_senders_lose_repeat_and_reorder_nothing, TIMEOUT_S)
{
	u32 life = 0;

	self->pids[WORKERS] = spawn(open_server, count_numbers, 0);
	for (; life < WORKERS; life++)
		self->pids[life] = spawn(open_watched, send_numbers, life);
	for (; life < LIVES; life++) {
		pid_t *victim = &self->pids[random_below(&seed, WORKERS)];

		disturb_all(self->pids, WORKERS + 1);
		finish_off(*victim);
		*victim = spawn(open_watched, send_numbers, life);
	}
	for (int i = 0; i < WORKERS; i++)
		finish_off(self->pids[i]);
	ASSERT_EQ(0, child_wait(self->pids[WORKERS]));

	for (life = 0; life < LIVES; life++) {
		EXPECT_LE(ledger->lives[life].sent + 0,
			  ledger->lives[life].received + 0);
		EXPECT_GE(ledger->lives[life].tried + 0,
			  ledger->lives[life].received + 0);
	}
	TH_LOG("%u messages from %d senders", ledger->progress, LIVES);
}

static void *serve(void *unused)
{
	int ret;

	do {
		struct baton_ioc_in in;

		ret = peer_await(&me, &in);
		if (ret)
			continue;
		check_payload(&in, payload_of(&me, &in), 0);
		must_eq(0, ledger->times_served[in.code]++);
		ret = echo(&in);
	} while (!ret || ret == -EINTR);
	must(is_my_end(ret));
	return NULL;
}

static void serve_with_threads(u32 life)
{
	pthread_t threads[2];

	for (size_t i = 0; i < ARRAY_SIZE(threads); i++)
		must(!pthread_create(&threads[i], NULL, serve, NULL));
	serve(NULL);
	for (size_t i = 0; i < ARRAY_SIZE(threads); i++)
		must(!pthread_join(threads[i], NULL));
}

static void call_whoever_manages(u32 life)
{
	while (!ledger->stop) {
		u32 number = ledger->last_number++;
		struct baton_ioc_call call;
		int ret;

		must(number < MAX_NUMBERS);
		ret = call_numbered(&call, 0, number);
		if (!ret) {
			must_eq(1, ledger->times_served[number]);
			ledger->progress++;
			continue;
		}
		must(ret == -ETIMEDOUT || ret == -EPIPE || ret == -ESRCH);
		ledger->undelivered[number] = !call.delivered;
		ledger->failed[number] = true;
		if (ret == -ESRCH)
			usleep(5000);
	}
}

TEST_F_TIMEOUT(stress, dying_servers_leave_no_call_hanging_or_in_doubt,
	       TIMEOUT_S)
{
	u32 undelivered = 0;

	for (int i = 0; i < WORKERS; i++)
		self->pids[i] = spawn(open_client, call_whoever_manages, 0);
	for (int i = 0; i < LIVES / 2; i++) {
		self->pids[WORKERS] = spawn(open_server, serve_with_threads, 0);
		disturb_all(self->pids, WORKERS + 1);
		finish_off(self->pids[WORKERS]);
	}
	ledger->stop = true;
	for (int i = 0; i < WORKERS; i++)
		ASSERT_EQ(0, child_wait(self->pids[i]));

	for (u32 number = 0; number < ledger->last_number; number++) {
		ASSERT_FALSE(ledger->undelivered[number] &&
			     ledger->times_served[number]);
		ASSERT_FALSE(ledger->answered[number] && ledger->failed[number]);
		undelivered += ledger->undelivered[number];
	}
	TH_LOG("%u calls: %u answered, %u undelivered", ledger->last_number,
	       ledger->progress, undelivered);
}

static void open_flooder(u32 life)
{
	become(UID_ALICE);
	peer_open(&me);
	must_eq(0, peer_config(&me, BATON_CONFIG_POLL_QUOTA));
}

/* Each flooder fills another resource, and then keeps knocking. */
static void flood(u32 life)
{
	static u8 data[1 << 16];
	static const struct baton_ioc_out kinds[] = {
		{ .size = sizeof(data) },
		{ .nr_fds = BATON_MAX_FDS },
		{ .size = 0 },
	};
	struct baton_ioc_out out = kinds[life];
	bool full = false;
	int ret;

	out.data = address_of(data);
	out.fds = address_of(data);
	do {
		ret = peer_send(&me, &out);
		if (ret == -EDQUOT && !full) {
			full = true;
			ledger->progress++;
		}
	} while (!ret || ret == -EDQUOT);
	must(is_my_end(ret));
}

/* Never frees what the flooders send. */
static void serve_root_alone(u32 life)
{
	struct baton_ioc_in in;
	int ret;

	limit_fds(2 * BATON_QUOTA_FDS);
	do {
		ret = peer_await(&me, &in);
		if (!ret && !in.uid)
			ret = echo(&in);
	} while (!ret || ret == -EINTR);
	must(is_my_end(ret));
}

TEST_F_TIMEOUT(stress, flooding_peers_stop_nobody_else, TIMEOUT_S)
{
	const u32 flooders = 3;
	struct baton_ioc_call call;

	self->pids[WORKERS] = spawn(open_server, serve_root_alone, 0);
	for (u32 i = 0; i < flooders; i++)
		self->pids[i] = spawn(open_flooder, flood, i);
	peer_open(&me);
	for (u32 number = 0, under_flood = 0; under_flood < 200; number++) {
		int ret = call_numbered(&call, 0, number);

		ASSERT_TRUE(!ret || (ret == -ETIMEDOUT && call.deadline));
		under_flood += !ret && ledger->progress == flooders;
	}
	peer_close(&me);
	for (u32 i = 0; i < flooders; i++)
		finish_off(self->pids[i]);
	finish_off(self->pids[WORKERS]);
}

TEST_F_TIMEOUT(stress, stuck_receiver_stops_nobody_else, TIMEOUT_S)
{
	struct peer stuck, healthy;
	u32 accepted = 0, number;
	u64 targets[2];

	peer_open_manager(&me);
	peer_open(&stuck);
	peer_open(&healthy);
	targets[0] = introduce(&me, &stuck, COOKIE, &me);
	targets[1] = introduce(&me, &healthy, COOKIE, &me);
	for (number = 0; number < BATON_QUOTA_MESSAGES / 4 + 100; number++) {
		int ret = peer_send_code(&me, targets[0], number);
		struct baton_ioc_in in;

		ASSERT_TRUE(!ret || ret == -EDQUOT);
		accepted += !ret;
		ASSERT_EQ(0, peer_send_code(&me, targets[1], number));
		in = peer_take(&healthy, BATON_IN_ONEWAY);
		ASSERT_EQ(number, in.code);
		ASSERT_EQ(0, peer_free(&healthy, in.id));
	}
	EXPECT_LT(accepted, number);
	for (number = 0; number < accepted; number++)
		ASSERT_EQ(number, peer_take(&stuck, BATON_IN_ONEWAY).code);
	EXPECT_TRUE(peer_is_idle(&stuck));
	peer_close(&healthy);
	peer_close(&stuck);
	peer_close(&me);
}

TEST_HARNESS_MAIN
