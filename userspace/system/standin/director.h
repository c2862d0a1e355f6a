/* SPDX-License-Identifier: MIT */
/*
 * The manager's side of the stand-in app.  What goes wrong in the app comes
 * back later, as an error of the command that is waiting for the system to settle.
 */
#ifndef STANDIN_DIRECTOR_H
#define STANDIN_DIRECTOR_H

#include "ams/ams.h"
#include "standin/action.h"

struct pending_name {
	char *name;
	u64 pending; /* its id, which the name keeps alive; 0 for null */
};

/* Its owner sets the first two, and zeroes the rest. */
struct director {
	struct ams *ams;
	int (*send)(struct director *director, struct process *process, u32 code,
		    const struct baton_parcel *parcel);

	struct package_rules *rules;
	u32 nr_rules;
	u64 last_rule_id;
	struct pending_name *names;
	u32 nr_names;
	struct baton_parcel outgoing;
};

void director_release(struct director *director);

/* Has @activity do @actions on its main thread.  Fails if it has no instance. */
int director_send_actions(struct director *director, const struct activity *activity,
			  const struct action_list *actions, struct error *err);

/* The same for a process with no activity. */
int director_send_process_actions(struct director *director, struct process *process,
				  const struct action_list *actions, struct error *err);

/* Answers a CALL_NAME. */
void director_handle_name(struct director *director, struct baton_parcel *parcel,
			  struct baton_parcel *reply);
/* The pending intent that @name stands for; 0, with @err, if it is unbound or bound to null. */
u64 director_find_name(const struct director *director, const char *name, struct error *err);

/* A copy of @rule holds for @info in every process, until director_forget(). */
int director_add_rule(struct director *director, const struct activity_info *info,
		      const struct rule *rule, struct error *err);
/* Sends a process the rules of its package, if that has ever had any. */
int director_send_rules(struct director *director, struct process *process);
/* @process has used up a --once rule. */
void director_spend_rule(struct director *director, const struct process *process, u64 id);
void director_forget(struct director *director, const struct package *package);

#endif
