/* SPDX-License-Identifier: MIT */
/*
 * The inside of the simulator.  process.c stands where the zygote and the
 * scheduler would be, and mail.c where the driver would; sim.c is the manager's
 * host and the main loop.
 *
 * On a device the manager has a core of its own and is quicker than any app.
 * So here it takes each message as soon as that is sent, and then does the work
 * that it has posted.  Apps run in the order in which they were woken, each
 * until it has to wait.
 */
#ifndef SIM_WORLD_H
#define SIM_WORLD_H

#include "base/random.h"
#include "manager/host.h"
#include "sim/sim.h"

/* What it takes to handle a message, or to get to run. */
#define TURN_TIME 20000

enum mail_kind {
	MAIL_ONEWAY,
	MAIL_CALL,
	MAIL_SPAWNED,
	MAIL_KILLED,
	MAIL_CRASHED,
};

/* A message in flight, or news of a process for the manager. */
struct mail {
	struct list node;
	enum mail_kind kind;
	u32 code;
	u64 process_id; /* of the app that sent it, which serves as its peer id too */
	u32 uid;
	struct baton_parcel parcel; /* a view of what follows */
	struct baton_ref refs[];
};

struct sim {
	struct control control;
	struct system *system;
	u64 now;
	struct list mail; /* for the manager */
	struct baton_parcel reply;
	struct hash_table loans;
	u64 *released; /* of which the model is yet to hear */
	u32 nr_released;

	struct hash_table processes_by_id;
	struct list processes;
	struct list runnable;
	struct list sleeping; /* the next to wake first */
	u32 nr_runnable;

	struct sim_chaos chaos;
	void (*watcher)(struct sim *sim, void *data);
	void *watcher_data;
};

static inline bool sim_chance(struct sim *sim, u32 thousandths)
{
	return thousandths && random_below(&sim->chaos.seed, 1000) < thousandths;
}

#define MANAGER_PID 100

static inline s32 sim_pid(u64 process_id)
{
	return MANAGER_PID + process_id;
}

/* These three are the manager's host functions. */
void sim_process_spawn(void *ctx, struct process *record);
void sim_process_kill(void *ctx, struct process *record);
int sim_process_send(void *ctx, struct process *record, u32 code,
		     const struct baton_parcel *parcel);

/* Wakes a caller with @reply. */
void sim_process_answer(struct sim *sim, u64 process_id, const struct baton_parcel *reply);

/* Gives one process a turn; false if none can run. */
bool sim_processes_run(struct sim *sim);
u64 sim_processes_deadline(const struct sim *sim);
void sim_processes_free(struct sim *sim);

/* @parcel may be NULL, and so may the @mail that is freed. */
struct mail *mail_new(struct sim *sim, enum mail_kind kind, u32 code,
		      const struct baton_parcel *parcel);
void mail_free(struct sim *sim, struct mail *mail);
void mail_free_all(struct sim *sim, struct list *queue);

void loan_get(struct sim *sim, u64 id);
void loan_put(struct sim *sim, u64 id);
/* Tells the model of the pending intents that no app has any more. */
void loans_report(struct sim *sim);

#endif
