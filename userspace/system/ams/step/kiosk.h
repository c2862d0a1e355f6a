/* SPDX-License-Identifier: MIT */
/*
 * What keeps a locked task filled.  A death may empty it, and it then comes back
 * from a memento.  A kiosk's package may go altogether: the task is then vacant,
 * which is to be locked and empty, until the app can run again.
 */
#ifndef AMS_STEP_KIOSK_H
#define AMS_STEP_KIOSK_H

#include "ams/record/model.h"

void kiosk_init(struct kiosk *kiosk);

/* Around the end of a process of @package.  The first gives what the second needs. */
struct activity *kiosk_before_death(struct ams *ams, const struct package *package);
void kiosk_after_death(struct ams *ams, const struct activity *root, bool crashed);

/* For the locked task, when it is empty and in front. */
void kiosk_refill(struct ams *ams);

void kiosk_vacate(struct ams *ams);
/* Locks a new task, which is vacant.  With @id 0 it gets the next. */
void kiosk_lock_vacant(struct ams *ams, u32 id);
/* What the kiosk's task is to begin with; NULL if there is nothing that can run. */
const struct activity_info *kiosk_entrance(const struct ams *ams);
void kiosk_reopen(struct ams *ams);

#endif
