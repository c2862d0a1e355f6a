// SPDX-License-Identifier: MIT
#include "shell/shell.h"
#include "sim/world.h"

/* 2023-01-01 00:00:00 UTC */
#define SIM_EPOCH (1672531200 * NSEC_PER_SEC)

static u64 host_now(void *ctx)
{
	return ((struct sim *)ctx)->now;
}

static const struct system_host sim_host = {
	.now = host_now,
	.send = sim_process_send,
	.spawn = sim_process_spawn,
	.kill = sim_process_kill,
};

static void deliver(struct sim *sim, struct mail *mail)
{
	struct ams_caller caller = { mail->process_id, sim_pid(mail->process_id), mail->uid };
	struct system *system = sim->system;

	sim->now += TURN_TIME;
	switch (mail->kind) {
	case MAIL_ONEWAY:
		system_handle_message(system, &caller, mail->code, &mail->parcel, NULL);
		break;
	case MAIL_CALL:
		baton_parcel_reset(&sim->reply);
		system_handle_message(system, &caller, mail->code, &mail->parcel, &sim->reply);
		sim_process_answer(sim, mail->process_id, &sim->reply);
		break;
	case MAIL_SPAWNED:
		ams_process_spawned(system->ams, mail->process_id, caller.pid);
		break;
	case MAIL_KILLED:
		ams_process_died(system->ams, mail->process_id,
				 &(struct ending){ EXIT_SIGNALED, 9, "Killed" });
		break;
	case MAIL_CRASHED:
		ams_process_died(system->ams, mail->process_id,
				 &(struct ending){ EXIT_CRASH_NATIVE, 6, "Aborted" });
		break;
	}
}

/* Shuffled, the manager is sometimes slow, and apps run ahead of it. */
static bool manager_is_next(struct sim *sim)
{
	if (list_empty(&sim->mail))
		return false;
	return !sim->chaos.shuffle || !sim->nr_runnable || sim_chance(sim, 500);
}

/* Goes on until the manager has taken a message, or @deadline has come. */
static void advance(struct sim *sim, u64 deadline)
{
	struct mail *mail;

	while (!manager_is_next(sim)) {
		u64 next;

		if (sim->now >= deadline)
			return;
		if (sim_processes_run(sim))
			continue;
		next = sim_processes_deadline(sim);
		sim->now = min(next, deadline);
	}
	mail = list_first(&sim->mail, struct mail, node);
	list_del(&mail->node);
	deliver(sim, mail);
	mail_free(sim, mail);
	loans_report(sim);
}

static void run_order(struct sim *sim, struct order *order)
{
	system_submit(sim->system, order);
	/* What was sent before the command comes before it, and into its record. */
	while (!list_empty(&sim->mail))
		advance(sim, AMS_NEVER);
	for (;;) {
		u64 deadline = system_run(sim->system);

		if (sim->watcher)
			sim->watcher(sim, sim->watcher_data);
		if (!order->command)
			return;
		advance(sim, deadline);
	}
}

void sim_play(struct sim *sim, const struct request *request, struct step *step)
{
	run_order(sim, &(struct order){ shell_run, NULL, request, step });
}

void sim_call(struct sim *sim, command_fn *fn, void *data, u32 flags, struct step *step)
{
	run_order(sim, &(struct order){ fn, data, &(struct request){ flags }, step });
}

static int control_play_sim(struct control *control, const struct request *request,
			    struct step *step, struct error *err)
{
	sim_play(container_of(control, struct sim, control), request, step);
	return 0;
}

static void control_close_sim(struct control *control)
{
	sim_free(container_of(control, struct sim, control));
}

static int boot(struct command *command)
{
	system_start(command->system);
	return 0;
}

struct sim *sim_new(void)
{
	struct sim *sim = xzalloc(sizeof(*sim));
	struct step step = {};

	sim->control = (struct control){ control_play_sim, control_close_sim };
	list_init(&sim->mail);
	list_init(&sim->processes);
	list_init(&sim->runnable);
	list_init(&sim->sleeping);
	sim->system = system_new(&sim_host, sim);
	sim->system->pid = MANAGER_PID;
	sim->system->simulated = true;
	system_set_epoch(sim->system, SIM_EPOCH);
	sim_call(sim, boot, NULL, STEP_SETTLE, &step);
	step_release(&step);
	return sim;
}

void sim_free(struct sim *sim)
{
	if (!sim)
		return;
	system_free(sim->system);
	sim_processes_free(sim);
	mail_free_all(sim, &sim->mail);
	hash_release(&sim->loans);
	free(sim->released);
	parcel_release(&sim->reply);
	free(sim);
}

struct system *sim_system(struct sim *sim)
{
	return sim->system;
}

struct control *sim_control(struct sim *sim)
{
	return &sim->control;
}

void sim_set_chaos(struct sim *sim, const struct sim_chaos *chaos)
{
	sim->chaos = *chaos;
}

void sim_set_watcher(struct sim *sim, void (*fn)(struct sim *sim, void *data), void *data)
{
	sim->watcher = fn;
	sim->watcher_data = data;
}
