/* SPDX-License-Identifier: MIT */
/*
 * Making the stand-in app act.  What goes wrong in the app comes back later, as
 * an error of the command that is waiting for the system to settle.  Both
 * functions copy @actions, and fail for a package that has its own program.
 */
#ifndef MANAGER_STANDIN_H
#define MANAGER_STANDIN_H

#include "manager/system.h"
#include "protocol/observe.h"

/* Has @activity do @actions on its main thread.  Fails if it has no instance. */
int system_send_actions(struct system *system, const struct activity *activity,
			const struct action_list *actions, struct error *err);

/* The rule holds for every process of the package, until that is uninstalled. */
int system_add_rule(struct system *system, const struct activity_info *info, enum callback callback,
		    bool once, const struct action_list *actions, struct error *err);

#endif
