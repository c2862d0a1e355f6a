/* SPDX-License-Identifier: MIT */
/*
 * An APK's resources.arsc.  Opening it only finds the lists of entries, since a
 * manifest needs a handful of what may be a hundred thousand.
 */
#ifndef READERS_ARSC_H
#define READERS_ARSC_H

#include "readers/resources.h"

/* Takes @data, which is from malloc(), even on failure. */
int arsc_open(void *data, size_t size, struct arsc **arsc, struct error *err);
void arsc_free(struct arsc *arsc); /* takes NULL */

/* Adds the resource "@0x7f010000" to @resources; NULL if the table lacks it. */
struct resource *arsc_load(const struct arsc *arsc, const char *key, struct resources *resources);

#endif
