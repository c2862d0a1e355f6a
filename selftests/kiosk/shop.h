/* SPDX-License-Identifier: MIT */
/* A rig with the till in it, as the package com.test.till. */
#ifndef SELFTESTS_KIOSK_SHOP_H
#define SELFTESTS_KIOSK_SHOP_H

#include "batond/rig.h"

#define TILL "com.test.till"
#define TILL_MAIN TILL "/.Main"
#define TILL_PROGRAM "/work/till"
#define PERSISTS "android:persistableMode='persistAcrossReboots'"

/* Installs or updates it, with these options of "pm install". */
__printf(2, 3) int till_install(struct rig *rig, const char *fmt, ...);
/* Its answer, or "no till". */
__printf(2, 3) const char *till_ask(struct rig *rig, const char *fmt, ...);
/* An answer that is a number; otherwise -1. */
long till_number(struct rig *rig, const char *order);
/* Waits for a till whose pid is not @old, for up to @seconds.  Gives its pid, or 0. */
pid_t till_await(struct rig *rig, pid_t old, u32 seconds);

/* The resumed activity, after the Home key has had its chance; or "none". */
const char *rig_front(struct rig *rig);
/* A knob of the cgroup that @pid is in. */
const char *rig_knob(struct rig *rig, pid_t pid, const char *name);
/* Fills the file system that has the state, and empties it again. */
void rig_fill_disk(struct rig *rig);
void rig_free_disk(struct rig *rig);

u64 now_ms(void);

#endif
