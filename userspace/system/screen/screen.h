/* SPDX-License-Identifier: MIT */
/*
 * The screen joins the manager, which says what should be seen, and sway, which
 * has the windows.  It keeps nothing that it could not learn again, so each
 * session is a process of its own that ends at the first fault.
 *
 *	main.c		options, and one session after another
 *	session.c	the loop, and the manager's end
 *	sway.c		starts the compositor
 *	ipc.c		its commands and events
 *	outputs.c	gives each display an output
 *	gates.c		the socket for apps, and who is behind each connection
 *	windows.c	which windows exist, and whose they are
 *	panels.c	our own: starting windows, shades, the navigation bar
 *	layout.c	from a scene to one list of commands
 *	orders.c	what shell commands ask for
 *	hands.c		a virtual pointer and keyboard
 *	capture.c	pictures
 */
#ifndef SCREEN_SCREEN_H
#define SCREEN_SCREEN_H

#include <jansson.h>
#include <sys/types.h>

#include <baton/endpoint.h>

#include "base/strbuf.h"
#include "canvas/canvas.h"
#include "scene/scene.h"

#define NEVER UINT64_MAX
#define NAVIGATION_HEIGHT 48
#define MAX_ANCESTORS 32

/* The exit statuses of a session. */
enum ending {
	ENDING_MANAGER_GONE,
	ENDING_FAULT,
	ENDING_NOT_STARTED, /* a fault before the manager knew of us */
};

/*
 * If sway does not start on a real display, each combination of these is tried.
 * The second is no default, as sway then misses the first touch that there is.
 */
#define WITHOUT_GPU BIT(0)
#define WITHOUT_INPUT BIT(1)
#define NR_CONCESSIONS 4

struct settings {
	bool virtual;
	bool navigation;
	u32 concessions; /* WITHOUT_* */
	const char *config; /* more of sway's, or NULL */
	u32 patience_s; /* with an activity that has no window */
	char *folder; /* for the sockets */
	int ready; /* gets a byte once the manager knows us; or -1 */
};

struct output {
	char *name;
	u32 global;
	struct wl_output *proxy;
	bool real;
	u32 width; /* of a real one, before it is turned */
	u32 height;
	u32 transform; /* what its configuration gave it, as enum wl_output_transform */
	char *told; /* the commands that made it what it is */
};

struct gate {
	struct list node;
	pid_t pid;
	uid_t uid;
	s32 ancestors[MAX_ANCESTORS]; /* the client, its parent, and so on */
	u32 nr_ancestors;
	u32 silence; /* pings since it last answered */
};

struct window {
	struct list node; /* oldest first */
	s64 id; /* sway's */
	struct gate client; /* a copy; without ancestors for a panel */
	struct panel *panel;
	char *title;
	u64 named; /* the activity that its title or app id has named, or 0 */
	u32 claim; /* the rest of that name */
	u64 owner; /* the activity that it has been found to belong to, or 0 */
	int width; /* as it came */
	int height;
	bool judged; /* if it is a stray, that has been reported */
	bool surplus; /* one too many: it is never shown */
	bool shown;
	struct rect frame; /* on its output, when it was last shown */
};

enum panel_kind {
	PANEL_BACKDROP,
	PANEL_STARTING,
	PANEL_SHADE,
	PANEL_LOCK_SCREEN,
	PANEL_NAVIGATION,
};

struct panel {
	struct canvas canvas;
	struct screen *screen;
	struct list node;
	enum panel_kind kind;
	u64 key; /* an activity's id, or an output's index */
	u32 serial;
	struct window *window; /* NULL until the compositor has it */
	char *component;
	char *label;
	bool night;
	bool wanted;
};

/* A visible activity that is without a window. */
struct absence {
	u64 activity;
	s32 process;
	u64 since;
	bool cold;
	bool reported;
};

struct screen {
	const struct settings *settings;
	struct baton_endpoint *manager;
	bool attached;
	int signals;

	pid_t sway;
	char *sway_socket; /* its Wayland socket */
	int sway_log; /* a file with what it has printed, for a virtual screen; or 0 */
	int ipc;
	struct studio studio;
	struct output *outputs; /* the nth display of a scene is on the nth */
	u32 nr_outputs;
	bool outputs_changed;
	struct strbuf output_commands; /* to go with the next layout */

	int door; /* where apps connect */
	char *door_path;
	int gatekeeper; /* see gate/gate.h */
	int news;
	u64 next_ping;
	struct list gates;

	struct list windows;
	struct list panels;
	u32 last_panel;

	struct scene scene;
	u64 nr_scenes;
	u64 nr_shown; /* of those, as last reported */
	struct absence *absences;
	u32 nr_absences;
	bool awaits_scene; /* the manager answers each touch with one */
	u64 deadline; /* for the next look at the layout */
	bool stale; /* that look is due now */
	char *told; /* the last layout; NULL if sway may have strayed from it */
	struct strbuf overlay; /* the part of it that lies over the window with the focus */
	s64 focus; /* the window that has the keyboard in it */
	bool refocusing; /* a command is under way, so a change of focus is no touch */

	struct screen_order *orders;
	u32 nr_orders;
	struct zwlr_screencopy_manager_v1 *copier;
	struct zwp_virtual_keyboard_manager_v1 *keyboards;
	struct zwlr_virtual_pointer_manager_v1 *pointers;
	struct zwp_virtual_keyboard_v1 *keyboard;
	struct zwlr_virtual_pointer_v1 *pointer;
	char *keymap; /* as last given to @keyboard */
};

/* session.c */
__noreturn void session_run(const struct settings *settings);
__noreturn __printf(2, 3) void session_fail(const struct screen *screen, const char *fmt, ...);
/* Handles what comes until @deadline, and returns at the first thing.  It carries out no order. */
void session_step(struct screen *screen, u64 deadline);
void session_sleep(struct screen *screen, u32 ms);
u64 session_now(void);
void report_send(struct screen *screen, const struct screen_report *report,
		 const struct strbuf *picture);
void report(struct screen *screen, enum report_kind kind, u64 id, const char *text);
__printf(2, 3) void report_note(struct screen *screen, const char *fmt, ...);

/* sway.c: sets ->sway, ->sway_socket and ->ipc. */
void sway_start(struct screen *screen);

/* ipc.c.  Only what we wrote ourselves goes into a command: never a title or a label. */
void ipc_subscribe(struct screen *screen);
void ipc_ping(struct screen *screen); /* as any question, it ends the session if sway hangs */
void ipc_command(struct screen *screen, const char *commands);
json_t *ipc_get_outputs(struct screen *screen);
void ipc_read_events(struct screen *screen);

/* outputs.c */
void outputs_hear_global(struct screen *screen, u32 name, const char *interface, u32 version);
void outputs_open(struct screen *screen);
/* Makes the outputs fit the scene, and adds what is left to do to @commands. */
void outputs_arrange(struct screen *screen, struct strbuf *commands);
/* All of output @index, as it is turned now, among sway's coordinates. */
struct rect output_bounds(const struct screen *screen, u32 index);
/* The apps' part of it, and the navigation bar's, which may have no height; from its own corner. */
struct rect output_area(const struct screen *screen, u32 index, struct rect *bar);
u32 output_transform(const struct screen *screen, u32 index);
/* The index of the display, and so of its output; or -1. */
int scene_find_display(const struct scene *scene, u32 id);

/* gates.c */
void gates_open(struct screen *screen);
void gates_accept(struct screen *screen);
void gates_read_news(struct screen *screen);
u64 gates_ping(struct screen *screen); /* gives when to call it again */
void gates_forget(struct screen *screen, pid_t pid);
struct gate *gates_find(const struct screen *screen, pid_t pid);
bool gate_serves(const struct gate *gate, s32 ancestor);
/* From /proc: its state's letter, or 0 if it has gone. */
char process_state(pid_t pid, pid_t *parent);

/* windows.c */
void windows_hear(struct screen *screen, const char *change, json_t *container);
/* Gives each visible activity the new windows that are its own. */
void windows_assign(struct screen *screen);
bool window_shows(const struct window *window, const struct pane *pane);
void windows_close(struct screen *screen, s32 process, s32 program);
void windows_dump(const struct screen *screen, struct strbuf *out);

/* panels.c: finds or makes one, and marks it as wanted.  @pane may be NULL. */
struct panel *panel_want(struct screen *screen, enum panel_kind kind, u64 key, struct rect frame,
			 const struct pane *pane);
struct panel *panel_find(const struct screen *screen, const char *title);
const char *panel_name(enum panel_kind kind);
/* Closes those that are not wanted. */
void panels_sweep(struct screen *screen);
/* Has the fonts loaded before a start waits for them. */
void panels_warm_up(void);

/* layout.c */
void layout_update(struct screen *screen);
/* sway raises a window at each touch, and tells us only if that moves the focus. */
void layout_restack(struct screen *screen);

/* orders.c */
void order_carry_out(struct screen *screen, struct screen_order *order);
/* Waits, for a short while at most, until nothing is being drawn. */
void screen_await_calm(struct screen *screen);

/* hands.c */
void hands_open(struct screen *screen);
/* Along the diagonal of @way, whose sides may be negative. */
void hands_stroke(struct screen *screen, struct rect way, u32 ms);
int hands_type(struct screen *screen, const char *text, struct error *err);
int hands_press(struct screen *screen, const char *name, struct error *err);

/* capture.c: the display, upright, with one pixel for each dp. */
struct picture {
	u32 display;
	u32 width;
	u32 height;
	u32 *pixels; /* 0xRRGGBB */
};

int capture_display(struct screen *screen, u32 index, struct picture *picture, struct error *err);
void picture_release(struct picture *picture); /* leaves it zeroed */
int picture_encode(const struct picture *picture, struct strbuf *png, struct error *err);

#endif
