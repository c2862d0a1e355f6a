/* SPDX-License-Identifier: MIT */
/* Where an intent's data goes among a wrapped program's arguments. */
#ifndef WRAPPER_ARGUMENTS_H
#define WRAPPER_ARGUMENTS_H

#include "package/string_list.h"

/*
 * A word that is "%u", or an option that ends in "=%u", gets @uri, or is left
 * out without one.  "%f" is the same with a local file's path in place of its
 * URI, and capitals mean the same.  Nothing else is touched, so the data never
 * becomes part of a script, an option, or more than one word.
 *
 * @words and the empty @arguments end with NULL.
 */
void arguments_fill(char *const *words, const char *uri, struct string_list *arguments);

#endif
