/* SPDX-License-Identifier: MIT */
/*
 * A control is the way into one system, be it the simulator (sim_control()) or
 * batond behind the driver.  Requests and steps of up to 64 MiB pass.
 */
#ifndef CLIENT_CONTROL_H
#define CLIENT_CONTROL_H

#include "base/error.h"
#include "client/step.h"

struct control {
	int (*play)(struct control *control, const struct request *request, struct step *step,
		    struct error *err);
	void (*close)(struct control *control);
};

/* Connects to the manager that runs in this network namespace. */
int control_connect(struct control **control, struct error *err);

/*
 * Starts a fresh system that stores nothing, and connects to it once it has
 * settled with the launcher in front.  It ends with control_close(), or with
 * this process.  If a manager runs already, the new one gets its own domain.
 */
int control_boot(struct control **control, struct error *err);
/* The same with a virtual screen, if @screen is its program's path below the prefix. */
int control_boot_with(struct control **control, const char *screen, struct error *err);

/* Gives 0 if @step was filled in, whatever its status; otherwise the system is lost. */
static inline int control_play(struct control *control, const struct request *request,
			       struct step *step, struct error *err)
{
	return control->play(control, request, step, err);
}

static inline void control_close(struct control *control)
{
	if (control)
		control->close(control);
}

#endif
