/* SPDX-License-Identifier: MIT */
/*
 * A memento is what is left of a task once its processes, its package or the
 * manager have gone: its identity, and those activities at its bottom that ask
 * to persist.  It names them by text, and so points at no package.
 */
#ifndef AMS_RECORD_MEMENTO_H
#define AMS_RECORD_MEMENTO_H

#include "protocol/intent.h"
#include "protocol/schema.h"

struct activity;
struct activity_info;
struct ams;
struct task;

struct activity_memento {
	char *package;
	char *class_name;
	struct baton_intent *intent;
	struct baton_bundle *persistent_state;
};

/* Zeroed, it is empty.  schema_clear() makes it so. */
struct task_memento {
	struct activity_memento identity;
	char *affinity;
	struct activity_memento *activities; /* root first */
	u32 nr_activities;
};

extern const struct schema task_memento_schema;

void memento_take(struct task_memento *memento, const struct task *task);
/* Keeps only the lowest @count activities. */
void memento_shorten(struct task_memento *memento, u32 count);
/* Keeps only those below the first of @package. */
void memento_drop_package(struct task_memento *memento, const char *package);
/* Whether a memento of its task would have @activity. */
bool memento_would_hold(const struct activity *activity);
/* What @memento names, if that is installed and enabled. */
const struct activity_info *memento_find(const struct ams *ams,
					 const struct activity_memento *memento);
/* Adds the activities, up to the first that is gone.  They have no process yet. */
void memento_fill(struct ams *ams, struct task *task, const struct task_memento *memento);
/* @root begins the task anew.  It gets the old root's state, if it is of the same class. */
void memento_hand_on(struct task_memento *memento, struct activity *root);

#endif
