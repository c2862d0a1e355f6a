// SPDX-License-Identifier: MIT
/* The device's keys and settings. */
#include "ams/ams.h"

#include "ams/policy/front.h"
#include "ams/policy/geometry.h"
#include "ams/record/stack.h"
#include "ams/step/client.h"
#include "ams/step/entry.h"
#include "ams/step/finish.h"
#include "ams/step/request.h"
#include "ams/step/sending.h"

static void device_changed(struct ams *ams)
{
	ams_enter(ams);
	ams->dirty = true;
	ams_leave(ams);
}

void ams_set_home(struct ams *ams, const struct activity_info *info)
{
	ams->launcher = info;
	ams_update_home(ams);
	ams_enter(ams);
	if (!ams->locked_task)
		request_start_home(ams);
	ams_leave(ams);
}

/* Asleep, or with the lock screen in front, there is nobody to hear a key. */
bool ams_takes_keys(const struct ams *ams)
{
	const struct activity *top = focus_top(ams);

	return !ams->sleeping && !(ams->lock_screen_up && (!top || lock_screen_hides(ams, top)));
}

/* A key that comes between two activities goes to the next one. */
void ams_press_back(struct ams *ams)
{
	if (!ams_takes_keys(ams))
		return;
	ams_enter(ams);
	if (ams->resumed)
		client_send_back(ams, ams->resumed);
	else
		ams->back_pending = true;
	ams_leave(ams);
}

static struct activity *find_system_dialog(const struct ams *ams)
{
	struct activity *activity = NULL;
	const struct task *task = NULL;

	while (!activity && ams->nr_system_dialogs && (task = task_next(ams, task))) {
		activity = task_top(task);
		while (activity && !activity->info->finish_on_close_system_dialogs)
			activity = task_running_below(task, activity);
	}
	return activity;
}

void ams_press_home(struct ams *ams)
{
	struct activity *dialog;

	if (!ams_takes_keys(ams) || !ams->home)
		return;
	ams_enter(ams);
	ams->back_pending = false;
	ams->nr_homes++;
	ams->switches = SWITCHES_STOPPED;
	timer_start(ams, &ams->switches_timer, TIMER_SWITCHES);
	while (!ams->locked_task && (dialog = find_system_dialog(ams)))
		finish_because(ams, dialog, "close-sys",
			       (struct why){ .cause = CAUSE_SYSTEM_DIALOG });
	request_start_home(ams);
	ams->dirty = true;
	ams_leave(ams);
}

void ams_end_switch_delay(struct ams *ams)
{
	timer_cancel(&ams->switches_timer);
	if (ams->switches == SWITCHES_STOPPED)
		ams->switches = SWITCHES_IF_VISIBLE;
}

void ams_set_sleeping(struct ams *ams, bool sleeping)
{
	ams->sleeping = sleeping || ams->shutting_down;
	/* A kiosk has no lock screen. */
	ams->lock_screen_up |= sleeping && ams->has_lock_screen && !ams->locked_task;
	ams->back_pending = false;
	device_changed(ams);
}

void ams_shut_down(struct ams *ams)
{
	ams->shutting_down = true;
	ams_set_sleeping(ams, true);
}

bool ams_is_at_rest(const struct ams *ams)
{
	const struct process *process;

	list_for_each(process, &ams->processes, lru_node) {
		if (process->nr_leaving)
			return false;
	}
	return list_empty(&ams->all_resumed) && list_empty(&ams->stopping);
}

void ams_dismiss_lock_screen(struct ams *ams)
{
	ams->lock_screen_up = false;
	device_changed(ams);
}

void ams_set_user_rotation(struct ams *ams, u32 rotation)
{
	ams->user_rotation = rotation % 4;
	device_changed(ams);
}

void ams_set_night(struct ams *ams, bool night)
{
	ams->main_display.config.night = night;
	device_changed(ams);
}

void ams_set_font_scale(struct ams *ams, u32 thousandths)
{
	ams->main_display.config.font_scale = thousandths;
	device_changed(ams);
}

void ams_set_geometry(struct ams *ams, u32 width, u32 height, u32 density)
{
	struct display *display = &ams->main_display;

	display->width = width;
	display->height = height;
	display->config.density = density;
	geometry_measure(display);
	device_changed(ams);
}

int ams_change_configuration(struct ams *ams, u32 changes, struct error *err)
{
	u32 serial;

	if ((changes & CONFIG_GRAMMATICAL_GENDER) &&
	    require_trait(ams, TRAIT_GRAMMATICAL_GENDER, "grammaticalGender", err))
		return -EOPNOTSUPP;
	if (changes & CONFIG_LOCALE)
		changes |= CONFIG_LAYOUT_DIRECTION;
	serial = ++ams->main_display.config.serial;
	for (u32 bit = 0; bit < ARRAY_SIZE(ams->changed_at); bit++) {
		if (changes & BIT(bit))
			ams->changed_at[bit] = serial;
	}
	device_changed(ams);
	return 0;
}

/* It takes effect when an activity next stops, and then for all that are stopped. */
void ams_set_always_finish(struct ams *ams, bool always_finish)
{
	ams->always_finish = always_finish;
	ams->sweep_stopped = always_finish;
}
