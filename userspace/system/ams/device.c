// SPDX-License-Identifier: MIT
/* The device's keys and settings. */
#include "ams/ams.h"

#include "ams/step/client.h"
#include "ams/step/entry.h"
#include "ams/step/request.h"

static void device_changed(struct ams *ams)
{
	ams_enter(ams);
	ams->dirty = true;
	ams_leave(ams);
}

void ams_set_home(struct ams *ams, const struct activity_info *info)
{
	ams->home = info;
	ams_enter(ams);
	if (!ams->locked_task)
		request_start_home(ams);
	ams_leave(ams);
}

/* A key that comes between two activities goes to the next one. */
void ams_press_back(struct ams *ams)
{
	if (ams->sleeping)
		return;
	ams_enter(ams);
	if (ams->resumed)
		client_send_token(ams, ams->resumed, CALL_BACK_PRESSED);
	else
		ams->back_pending = true;
	ams_leave(ams);
}

void ams_press_home(struct ams *ams)
{
	if (ams->sleeping || !ams->home)
		return;
	ams_enter(ams);
	ams->back_pending = false;
	request_start_home(ams);
	ams_leave(ams);
}

void ams_set_sleeping(struct ams *ams, bool sleeping)
{
	ams->sleeping = sleeping;
	ams->back_pending = false;
	device_changed(ams);
}

void ams_set_user_rotation(struct ams *ams, u32 rotation)
{
	ams->user_rotation = rotation % 4;
	device_changed(ams);
}

void ams_set_night(struct ams *ams, bool night)
{
	ams->config.night = night;
	device_changed(ams);
}

/* As on Android, it takes effect when an activity next stops. */
void ams_set_always_finish(struct ams *ams, bool always_finish)
{
	ams->always_finish = always_finish;
	ams->sweep_stopped = always_finish;
}
