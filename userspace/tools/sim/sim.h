/* SPDX-License-Identifier: MIT */
/*
 * The simulator is a whole system in one thread: the manager's core, and for
 * each process the real ActivityThread on a fiber.  They exchange the same
 * parcels as over the driver, on a clock that jumps whenever all wait.  The
 * same requests always give the same steps.  Simulators share nothing.
 *
 * Every package runs the stand-in app, even one that has its own program.
 */
#ifndef SIM_SIM_H
#define SIM_SIM_H

#include "client/control.h"
#include "manager/system.h"

struct sim;

/* A fresh system that has settled with the launcher in front. */
struct sim *sim_new(void);
void sim_free(struct sim *sim); /* takes NULL */

/* To read between steps; sim_system(sim)->ams is the model. */
struct system *sim_system(struct sim *sim);

/* Closing it frees @sim. */
struct control *sim_control(struct sim *sim);

/* Runs until the request is answered.  Without STEP_SETTLE, the rest is left in flight. */
void sim_play(struct sim *sim, const struct request *request, struct step *step);

/* The same for a function in place of a command line.  It finds @data in command->data. */
void sim_call(struct sim *sim, command_fn *fn, void *data, u32 flags, struct step *step);

/* What may go wrong, for property tests.  Chances are in thousandths; zeroed is none. */
struct sim_chaos {
	u64 seed;
	bool shuffle; /* processes run in any order; each one's messages stay in theirs */
	u32 delay; /* that a process is held up, at each of its turns, ... */
	u32 max_delay_ms; /* ... for up to this long */
	u32 death; /* that a process is killed, at each of its turns */
	u32 send_failure; /* for each message of the manager's */
	u32 spawn_failure;
};

void sim_set_chaos(struct sim *sim, const struct sim_chaos *chaos);

/* Has @fn called after each message, death and timer that the manager has handled. */
void sim_set_watcher(struct sim *sim, void (*fn)(struct sim *sim, void *data), void *data);

/* Ends a process as SIGKILL would; the manager hears of it in the next step.  0 or -ESRCH. */
int sim_kill(struct sim *sim, s32 pid);

/* How many processes exist, whether or not the manager knows of them. */
u32 sim_nr_processes(const struct sim *sim);

#endif
