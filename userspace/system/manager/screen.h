/* SPDX-License-Identifier: MIT */
/* A system's end of scene/scene.h.  Without a screen, none of it costs anything. */
#ifndef MANAGER_SCREEN_H
#define MANAGER_SCREEN_H

#include "manager/host.h"

struct core;

/* The launcher's, or the resolver's. */
struct told_menu {
	u64 process;
	struct baton_parcel bytes;
};

struct screen_link {
	struct baton_parcel told; /* the last scene; empty to have it sent again */
	u64 nr_scenes;
	u64 nr_shown;
	u64 patience_end; /* with a scene that is not shown yet */
	u64 last_order;

	struct told_menu menus[2];
	bool only_recents;

	/* After a screen has come or gone, this command gives every window a new process. */
	struct order renewal;
	struct step renewal_step;
	bool was_sleeping;
};

/* screen.c.  Sends what has changed, and gives the next deadline. */
u64 screen_update(struct core *core, u64 now);
bool screen_is_settled(const struct core *core, u64 now);
/* Gives @order its id, and sends it. */
int screen_send_order(struct core *core, struct screen_order *order);
void screen_release(struct core *core);
/* Handles CALL_WRAPPER, and always answers it. */
void screen_serve_wrapper(struct core *core, const struct process *process,
			  struct baton_parcel *parcel, struct baton_parcel *reply);

/* scene.c */
void scene_write(const struct ams *ams, struct baton_parcel *parcel);

/* menu.c */
void menus_update(struct core *core);
/* Handles CALL_CHOOSE, and always answers it. */
void menu_serve_choice(struct core *core, struct baton_parcel *parcel, struct baton_parcel *reply);

#endif
