// SPDX-License-Identifier: MIT
#include "sim/fiber.h"
#include "sim/world.h"
#include "standin/program.h"

#define SPAWN_TIME (5 * NSEC_PER_MSEC)
#define CLOCK_READ_TIME 1000
#define MAX_TURNS_IN_A_ROW 64

/* The driver's limit. */
#define MAX_MESSAGE_SIZE (1U << 20)

enum process_state {
	PROCESS_RUNNING,
	PROCESS_RUNNABLE,
	PROCESS_RECEIVING,
	PROCESS_CALLING,
	PROCESS_SLEEPING,
	PROCESS_CRASHED,
};

struct sim_process {
	struct sim *sim;
	u64 id;
	u32 uid;
	struct hash_node by_id;
	struct list node;
	struct fiber *fiber;
	struct app_thread *thread;

	enum process_state state;
	struct list queue_node; /* runnable or sleeping */
	u64 wake_time;
	u32 turns; /* since it last waited */

	struct list mail;
	struct mail *received;
	struct mail *reply;
	u64 *kept; /* pending intents, each as often as it was kept */
	u32 nr_kept;
};

static int check_sendable(const struct baton_parcel *parcel)
{
	if (!parcel)
		return 0;
	return parcel->size > MAX_MESSAGE_SIZE ? -EMSGSIZE : parcel->error;
}

static void tell_manager(struct sim_process *process, enum mail_kind kind, u32 code,
			 const struct baton_parcel *parcel)
{
	struct mail *mail = mail_new(process->sim, kind, code, parcel);

	mail->process_id = process->id;
	mail->uid = process->uid;
	list_add_tail(&mail->node, &process->sim->mail);
}

static struct sim_process *process_by_id(const struct sim *sim, u64 id)
{
	return hash_find(&sim->processes_by_id, id, struct sim_process, by_id);
}

static void set_state(struct sim_process *process, enum process_state state)
{
	process->sim->nr_runnable += (state == PROCESS_RUNNABLE) -
				     (process->state == PROCESS_RUNNABLE);
	process->state = state;
	list_del(&process->queue_node);
}

static void wake(struct sim_process *process)
{
	set_state(process, PROCESS_RUNNABLE);
	list_add_tail(&process->queue_node, &process->sim->runnable);
	process->turns = 0;
}

static void wait_until(struct sim_process *process, enum process_state state, u64 time)
{
	struct list *sleeping = &process->sim->sleeping;
	struct sim_process *later;

	set_state(process, state);
	if (time == APP_NEVER)
		return;
	process->wake_time = time;
	list_for_each(later, sleeping, queue_node) {
		if (later->wake_time > time)
			break;
	}
	list_add_tail(&process->queue_node, later ? &later->queue_node : sleeping);
}

static void process_destroy(struct sim_process *process)
{
	set_state(process, PROCESS_CRASHED);
	hash_del(&process->sim->processes_by_id, &process->by_id);
	list_del(&process->node);
	app_thread_free(process->thread);
	fiber_free(process->fiber);
	mail_free_all(process->sim, &process->mail);
	mail_free(process->sim, process->received);
	mail_free(process->sim, process->reply);
	while (process->nr_kept)
		loan_put(process->sim, process->kept[--process->nr_kept]);
	free(process->kept);
	free(process);
}

static void process_end(struct sim_process *process, enum mail_kind how)
{
	tell_manager(process, how, 0, NULL);
	process_destroy(process);
}

static u64 host_now(void *ctx)
{
	struct sim_process *process = ctx;

	return process->sim->now += CLOCK_READ_TIME;
}

static int host_call(void *ctx, u32 code, const struct baton_parcel *parcel,
		     struct baton_parcel **reply)
{
	struct sim_process *process = ctx;
	int ret = check_sendable(parcel);

	if (ret)
		return ret;
	tell_manager(process, MAIL_CALL, code, parcel);
	wait_until(process, PROCESS_CALLING, APP_NEVER);
	fiber_yield(process->fiber);
	*reply = &process->reply->parcel;
	return 0;
}

static int host_send(void *ctx, const struct baton_oneway *messages, size_t count)
{
	struct sim_process *process = ctx;
	int ret = 0;

	for (size_t i = 0; i < count && !ret; i++) {
		ret = check_sendable(messages[i].parcel);
		if (!ret)
			tell_manager(process, MAIL_ONEWAY, messages[i].code, messages[i].parcel);
	}
	fiber_yield(process->fiber);
	return ret;
}

static int host_receive(void *ctx, u64 deadline, u32 *code, struct baton_parcel **parcel)
{
	struct sim_process *process = ctx;

	mail_free(process->sim, process->received);
	process->received = NULL;
	if (list_empty(&process->mail) && deadline) {
		wait_until(process, PROCESS_RECEIVING, deadline);
		fiber_yield(process->fiber);
	}
	process->received = list_first(&process->mail, struct mail, node);
	if (!process->received)
		return -EAGAIN;
	list_del(&process->received->node);
	*code = process->received->code;
	*parcel = &process->received->parcel;
	return 0;
}

static void host_keep(void *ctx, u64 handle)
{
	struct sim_process *process = ctx;

	if (handle < FIRST_PENDING_ID)
		return;
	*array_push(process->kept, process->nr_kept) = handle;
	loan_get(process->sim, handle);
}

static void host_drop(void *ctx, u64 handle)
{
	struct sim_process *process = ctx;

	for (u32 i = process->nr_kept; i--;) {
		if (process->kept[i] == handle) {
			process->kept[i] = process->kept[--process->nr_kept];
			loan_put(process->sim, handle);
			return;
		}
	}
}

static void host_sleep(void *ctx, u64 nanoseconds)
{
	struct sim_process *process = ctx;

	wait_until(process, PROCESS_SLEEPING, process->sim->now + min(nanoseconds, INT64_MAX));
	fiber_yield(process->fiber);
}

static void host_abort(void *ctx, const char *reason)
{
	struct sim_process *process = ctx;

	set_state(process, PROCESS_CRASHED);
	fiber_yield(process->fiber);
}

static const struct app_host app_host = {
	.now = host_now,
	.call = host_call,
	.send = host_send,
	.receive = host_receive,
	.keep = host_keep,
	.drop = host_drop,
	.sleep = host_sleep,
	.abort = host_abort,
};

static void process_main(void *data)
{
	struct sim_process *process = data;

	app_thread_run(process->thread, process->id);
}

void sim_process_spawn(void *ctx, struct process *record)
{
	struct sim_process *process = xzalloc(sizeof(*process));
	struct sim *sim = ctx;
	bool launcher = record->package == sim->system->launcher->package;

	process->sim = sim;
	process->id = record->id;
	process->uid = record->package->uid;
	process->fiber = fiber_new(process_main, process);
	process->thread = app_thread_new(launcher ? &launcher_program : &standin_program, &app_host,
					 process);
	list_init(&process->queue_node);
	list_init(&process->mail);
	list_add_tail(&process->node, &sim->processes);
	hash_add(&sim->processes_by_id, &process->by_id, process->id);

	if (sim_chance(sim, sim->chaos.spawn_failure)) {
		process_end(process, MAIL_KILLED);
		return;
	}
	tell_manager(process, MAIL_SPAWNED, 0, NULL);
	wait_until(process, PROCESS_SLEEPING, sim->now + SPAWN_TIME);
}

int sim_kill(struct sim *sim, s32 pid)
{
	struct sim_process *process = process_by_id(sim, (u64)pid - MANAGER_PID);

	if (!process)
		return -ESRCH;
	process_end(process, MAIL_KILLED);
	return 0;
}

void sim_process_kill(void *ctx, struct process *record)
{
	sim_kill(ctx, sim_pid(record->id));
}

int sim_process_send(void *ctx, struct process *record, u32 code, const struct baton_parcel *parcel)
{
	struct sim *sim = ctx;
	struct sim_process *process = process_by_id(sim, record->id);
	int ret = process ? check_sendable(parcel) : -EPIPE;

	if (!ret && sim_chance(sim, sim->chaos.send_failure))
		ret = -EDQUOT;
	if (ret)
		return ret;
	list_add_tail(&mail_new(sim, MAIL_ONEWAY, code, parcel)->node, &process->mail);
	if (process->state == PROCESS_RECEIVING)
		wake(process);
	return 0;
}

void sim_process_answer(struct sim *sim, u64 process_id, const struct baton_parcel *reply)
{
	struct sim_process *process = process_by_id(sim, process_id);
	struct mail *mail = mail_new(sim, MAIL_ONEWAY, 0, reply);

	mail_free(sim, process ? process->reply : mail);
	if (!process)
		return;
	process->reply = mail;
	wake(process);
}

static struct sim_process *pick_runnable(struct sim *sim)
{
	struct sim_process *process;
	u32 skip = 0;

	while ((process = list_first(&sim->sleeping, struct sim_process, queue_node)) &&
	       process->wake_time <= sim->now)
		wake(process);
	if (sim->chaos.shuffle)
		skip = random_below(&sim->chaos.seed, sim->nr_runnable);
	list_for_each(process, &sim->runnable, queue_node) {
		if (!skip--)
			break;
	}
	return process;
}

static void take_turn(struct sim_process *process)
{
	struct sim *sim = process->sim;

	sim->now += TURN_TIME;
	set_state(process, PROCESS_RUNNING);
	if (!fiber_resume(process->fiber)) {
		process_end(process, MAIL_KILLED);
	} else if (process->state == PROCESS_CRASHED) {
		process_end(process, MAIL_CRASHED);
	} else if (process->state != PROCESS_RUNNING) {
		return;
	} else if (++process->turns < MAX_TURNS_IN_A_ROW) {
		set_state(process, PROCESS_RUNNABLE);
		list_add(&process->queue_node, &sim->runnable);
	} else {
		wake(process);
	}
}

bool sim_processes_run(struct sim *sim)
{
	struct sim_process *process = pick_runnable(sim);
	struct sim_chaos *chaos = &sim->chaos;

	if (!process)
		return false;
	if (sim_chance(sim, chaos->death))
		process_end(process, MAIL_KILLED);
	else if (sim_chance(sim, chaos->delay))
		wait_until(process, PROCESS_SLEEPING,
			   sim->now + random_below(&chaos->seed, chaos->max_delay_ms + 1) *
					      NSEC_PER_MSEC);
	else
		take_turn(process);
	return true;
}

u64 sim_processes_deadline(const struct sim *sim)
{
	struct sim_process *first = list_first(&sim->sleeping, struct sim_process, queue_node);

	return first ? first->wake_time : AMS_NEVER;
}

u32 sim_nr_processes(const struct sim *sim)
{
	return sim->processes_by_id.count;
}

void sim_processes_free(struct sim *sim)
{
	struct sim_process *process, *next;

	list_for_each_safe(process, next, &sim->processes, node)
		process_destroy(process);
	hash_release(&sim->processes_by_id);
}
