/* SPDX-License-Identifier: MIT */
/*
 * baton has no window system, and an app has no terminal.  So the notes app
 * listens on a socket, and a small program at the prompt (terminal.c) is its
 * display and keyboard.  Each connection carries one request, which is
 * SCREEN_DRAW, or SCREEN_LINE and what was typed.  The answer is the text of
 * the activity in front, or nothing if there is none.
 */
#ifndef NOTES_SCREEN_H
#define NOTES_SCREEN_H

#include <stdio.h>
#include <sys/socket.h>
#include <sys/un.h>

#define SCREEN_ADDRESS                       \
	{                                    \
		AF_UNIX, "\0com.baton.notes" \
	}
#define SCREEN_DRAW '?'
#define SCREEN_LINE '>'
#define SCREEN_MAX_LINE 1024

struct baton_activity;
struct baton_app;

struct view {
	void (*draw)(struct baton_activity *activity, FILE *out);
	void (*line)(struct baton_activity *activity, const char *line);
};

void screen_open(struct baton_app *app);
void screen_show(struct baton_activity *activity, const struct view *view);
void screen_hide(struct baton_activity *activity);

#endif
