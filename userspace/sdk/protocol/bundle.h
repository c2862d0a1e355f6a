/* SPDX-License-Identifier: MIT */
/*
 * A bundle is held in the form in which it travels, one block of entries, so
 * the manager checks, keeps and sends on an app's state without unpacking it.
 * All of these take a NULL bundle.
 */
#ifndef PROTOCOL_BUNDLE_H
#define PROTOCOL_BUNDLE_H

#include <baton/bundle.h>

#include "base/strbuf.h"
#include "ipc/parcel.h"

bool bundle_is_empty(const struct baton_bundle *bundle);
/* Byte for byte, so the order of the keys counts. */
bool bundle_equal(const struct baton_bundle *a, const struct baton_bundle *b);
size_t bundle_parcel_size(const struct baton_bundle *bundle);

/* The value of a key that baton_bundle_next_key() gave, if that is a plain string. */
const char *bundle_string_of(const char *key);

void bundle_write(struct baton_parcel *parcel, const struct baton_bundle *bundle);
/* A malformed one gives NULL, and fails the parcel. */
struct baton_bundle *bundle_read(struct baton_parcel *parcel);

/* "KEY=VALUE KEY=[1, 2] KEY=byte[4096]" */
void bundle_print(struct strbuf *out, const struct baton_bundle *bundle);
/* "photo (600016 bytes), title (24 bytes)": the largest few. */
void bundle_print_largest(struct strbuf *out, const struct baton_bundle *bundle);

#endif
