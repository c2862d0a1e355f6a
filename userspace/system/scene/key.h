/* SPDX-License-Identifier: MIT */
/* The keys of "input keyevent", by Android's names and by a keyboard's. */
#ifndef SCENE_KEY_H
#define SCENE_KEY_H

#include "base/util.h"

/* The manager's keys.  Any other goes to the window that has the keyboard. */
enum system_key {
	SYSTEM_KEY_NONE,
	SYSTEM_KEY_BACK,
	SYSTEM_KEY_HOME,
	SYSTEM_KEY_RECENTS,
	SYSTEM_KEY_SLEEP,
	SYSTEM_KEY_WAKEUP,
	SYSTEM_KEY_POWER,
};

/* It has no pointers, which would cost the manager a page of relocations. */
struct key {
	char name[12]; /* without "KEYCODE_" */
	char symbol[14]; /* XKB's */
	u8 number; /* Android's */
	u8 code; /* Linux's */
	u8 system; /* enum system_key */
};

/* Gives false past the last. */
bool key_at(u32 index, struct key *key);

/* By name, with or without "KEYCODE_", or by number. */
bool key_find(const char *word, struct key *key);

#endif
