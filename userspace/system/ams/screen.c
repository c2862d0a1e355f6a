// SPDX-License-Identifier: MIT
/* What the screen has to tell the model: first frames, and windows that never come. */
#include "ams/ams.h"

#include "ams/policy/veto.h"
#include "ams/step/client.h"
#include "ams/step/death.h"
#include "ams/step/entry.h"
#include "ams/step/stopping.h"

void ams_frame_shown(struct ams *ams, struct activity *activity)
{
	bool drawn = activity->said_drawn, idle = activity->said_idle;

	activity->frame_due = false;
	activity->said_drawn = false;
	activity->said_idle = false;
	if (activity->resumes_owed)
		return;
	ams_enter(ams);
	if (drawn)
		stopping_drawn(ams, activity);
	if (idle)
		stopping_idle(ams, activity);
	ams_leave(ams);
}

void ams_give_up_on_window(struct ams *ams, struct activity *activity)
{
	ams_enter(ams);
	if (activity->program && lock_lets_finish(ams, activity))
		client_send_token(ams, activity, CALL_REQUEST_FINISH);
	else
		death_kill(ams, activity->process, EXIT_OTHER, "no window");
	ams_leave(ams);
}

void ams_kill_for_screen(struct ams *ams, struct process *process)
{
	ams_enter(ams);
	death_kill(ams, process, EXIT_OTHER, "the screen has changed");
	ams_leave(ams);
}
