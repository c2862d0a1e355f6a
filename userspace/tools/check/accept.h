/* SPDX-License-Identifier: MIT */
/*
 * The findings that a team has accepted, by a baseline or by tools:ignore.  Each
 * is known by a key that outlives edits: its rule, its activity, and for a rule
 * about one start, the component that makes it.  No line number is part of it.
 */
#ifndef CHECK_ACCEPT_H
#define CHECK_ACCEPT_H

#include "check/finding.h"

#define SARIF_KEY_NAME "baton/v1"

/* @baseline may be NULL. */
int accept_read(struct app *app, const char *baseline, struct error *err);

bool accept_has(const struct app *app, enum rule_id rule, const struct culprit *culprit);
/* Whether any rule is accepted for @screen by its name. */
bool accept_has_any(const struct app *app, const struct screen *screen);

/* To be freed. */
char *accept_key(enum rule_id rule, const struct culprit *culprit);

#endif
