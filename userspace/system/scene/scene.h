/* SPDX-License-Identifier: MIT */
/*
 * What the manager and the screen say to each other.  The manager sends a scene,
 * which is all that should be seen, whenever that changes, and orders on behalf
 * of shell commands.  The screen sends reports.  All are one-way, so neither
 * ever waits for the other.  Lengths are in dp.
 */
#ifndef SCENE_SCENE_H
#define SCENE_SCENE_H

#include "client/step.h"
#include "protocol/schema.h"

/* All that needs a graphics library is installed here, below the prefix. */
#define SCREEN_FOLDER "lib/baton/screen"
#define SCREEN_PROGRAM SCREEN_FOLDER "/baton-screen"
#define CARD_PROGRAM SCREEN_FOLDER "/card"

struct rect {
	s32 x;
	s32 y;
	s32 width;
	s32 height;
};

struct scene_display {
	u32 id;
	u32 width; /* as it is turned now */
	u32 height;
	u32 rotation;
};

#define PANE_DUE BIT(0) /* the manager waits to hear of its frame */
#define PANE_UNDRAWN BIT(1) /* so it may yet claim a window */
#define PANE_COLD BIT(2) /* its program has yet to start */
#define PANE_TRANSLUCENT BIT(3)
#define PANE_DIALOG BIT(4)
#define PANE_FOCUSED BIT(5) /* it has the keyboard */

/* A visible activity. */
struct pane {
	u64 activity;
	u32 display;
	u32 flags;
	struct rect frame;
	s32 process; /* its pid; 0 without one */
	u32 claim; /* the end of its window's name; 0 if it has no window */
	s32 program; /* the child of @process whose windows are all this activity's, or 0 */
	char *component;
	char *label;
};

#define SCENE_MAX_PANES 32

struct scene {
	struct scene_display *displays; /* the main one first */
	u32 nr_displays;
	struct pane *panes; /* front first */
	u32 nr_panes;
	bool asleep;
	bool lock_screen;
	bool night;
};

enum order_kind {
	ORDER_LOOK, /* wait for @pixels, and take a picture if that is wanted */
	ORDER_STROKE, /* down at @x and @y, and up at the end; a tap takes no time */
	ORDER_TEXT,
	ORDER_KEY, /* @text is a name of key.h */
	ORDER_CLOSE, /* the windows of @program, a child of @process; it gets no report */
	ORDER_DUMP,
	ORDER_CRASH, /* the next screen's coming is its report */
};

struct screen_order {
	u64 id;
	u32 kind;
	u32 display;
	u32 x;
	u32 y;
	s32 process;
	s32 program;
	char *text;
	struct step_pixel *pixels;
	u32 nr_pixels;
	bool picture;
	u32 end_x;
	u32 end_y;
	u32 duration_ms;
};

enum report_kind {
	REPORT_SHOWN, /* @id is the number of scenes so far, of which the last is on the glass */
	REPORT_DONE, /* order @id, with its output in @text and the @pixels as they are */
	REPORT_FAILED, /* order @id, for the reason in @text */
	REPORT_FRAME, /* the window of activity @id is in its place */
	REPORT_NO_WINDOW, /* activity @id has been without one for too long */
	REPORT_TOUCH, /* on activity @id, or with 0 on none; the answer is a scene */
	REPORT_KEY, /* @text is a name of key.h */
	REPORT_UNLOCK, /* on the lock screen */
	REPORT_STRAY, /* a window with the title @text, made by the first of @pids */
	REPORT_NOTE, /* @text is a line for the log */
	REPORT_SILENCE, /* the wrapped program of activity @id has not answered for @seconds */
};

/* In a message it is followed by bytes: a PNG file, or none. */
struct screen_report {
	u32 kind;
	u64 id;
	char *text;
	struct step_pixel *pixels;
	u32 nr_pixels;
	s32 *pids; /* a process, its parent, and so on */
	u32 nr_pids;
	u32 seconds;
};

/* The screen's first words. */
struct screen_hello {
	char *socket; /* the path at which apps reach the compositor */
	u32 width; /* of a real main display; 0 if it takes any size */
	u32 height;
};

/* What the built-in launcher or resolver lists. */
enum entry_kind {
	ENTRY_APP,
	ENTRY_RECENT,
	ENTRY_OFFER,
};

struct menu_entry {
	u32 kind;
	u32 task;
	char *component;
	char *label;
};

/* The payload of CALL_MENU. */
struct menu {
	struct menu_entry *entries;
	u32 nr_entries;
	bool only_recents;
};

/* The payload of CALL_CHOOSE. */
struct menu_choice {
	struct menu_entry entry;
	bool other; /* remove the recent task; or take the offer from now on */
};

/* The payload of CALL_WRAPPER. */
struct wrapper_call {
	s32 close; /* the program whose windows are to be asked to, or 0 */
	char *note; /* a line for the log, or NULL */
};

extern const struct schema scene_schema, screen_order_schema, screen_report_schema,
	screen_hello_schema, menu_schema, menu_choice_schema, wrapper_call_schema;

#endif
