/* SPDX-License-Identifier: MIT */
/* ACTION and CALLBACK, as the "app" command takes them. */
#ifndef STANDIN_PARSE_H
#define STANDIN_PARSE_H

#include "args/cursor.h"
#include "standin/action.h"

extern const char action_help[];

/* Adds to @actions, which is the caller's to clear even on failure. */
int actions_parse(struct action_list *actions, struct cursor *words);
/* Gives an enum callback, or -EINVAL. */
int callback_parse(struct cursor *words);

#endif
