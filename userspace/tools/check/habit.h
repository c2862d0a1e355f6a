/* SPDX-License-Identifier: MIT */
/* What an app is seen to do by itself, and what rights it has, as the stand-in must play it. */
#ifndef CHECK_HABIT_H
#define CHECK_HABIT_H

#include "check/app.h"

/* Adds the app's rules.  @plainest stands for "some screen", and may be NULL. */
void habits_add(struct app *app, const struct screen *plainest);

/* Whether @screen finishes whenever it is not its task's root, and passes nothing on. */
bool habit_swallows(const struct app *app, const struct screen *screen);

/* Whether it is a pending intent, or made by no activity. */
bool start_is_from_outside(const struct start *start);

/* To start an activity with none of its own on the screen. */
enum right {
	RIGHT_NONE,
	RIGHT_UNKNOWN, /* it may run while the app is in front */
	RIGHT_LIKELY,
};

enum right start_right(const struct app *app, const struct start *start);
bool app_may_draw_overlays(const struct app *app);

#endif
