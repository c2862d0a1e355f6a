/* SPDX-License-Identifier: MIT */
/*
 * A bundle maps string keys to typed values: an intent's extras, or an
 * activity's saved state.  It keeps the order in which the keys were put.
 *
 * A put copies its value and replaces whatever the key had.  A get gives the
 * fallback, or NULL, if the key is absent or has another type; what it gives
 * is borrowed until the bundle next changes.  For all that only read, a NULL
 * bundle is an empty one.  Any number of threads may read a bundle that none
 * changes.  Like the rest of the app library, these abort without memory.
 */
#ifndef BATON_BUNDLE_H
#define BATON_BUNDLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

struct baton_bundle;

/* BATON_TYPE_ABSENT is for a key that is not there.  More types may be added. */
enum baton_type {
	BATON_TYPE_ABSENT,
	BATON_TYPE_NULL,
	BATON_TYPE_BOOL,
	BATON_TYPE_INT,
	BATON_TYPE_LONG,
	BATON_TYPE_FLOAT,
	BATON_TYPE_DOUBLE,
	BATON_TYPE_STRING,
	BATON_TYPE_URI,
	BATON_TYPE_COMPONENT,
	BATON_TYPE_BYTES,
	BATON_TYPE_INT_ARRAY,
	BATON_TYPE_LONG_ARRAY,
	BATON_TYPE_FLOAT_ARRAY,
	BATON_TYPE_DOUBLE_ARRAY,
	BATON_TYPE_STRING_ARRAY,
	BATON_TYPE_BUNDLE,
};

struct baton_bundle *baton_bundle_new(void);
/* NULL gives NULL. */
struct baton_bundle *baton_bundle_copy(const struct baton_bundle *bundle);
/* Takes NULL. */
void baton_bundle_free(struct baton_bundle *bundle);

/* The key after @key, which this function gave; the first after NULL; NULL after the last. */
const char *baton_bundle_next_key(const struct baton_bundle *bundle, const char *key);
enum baton_type baton_bundle_type(const struct baton_bundle *bundle, const char *key);
void baton_bundle_remove(struct baton_bundle *bundle, const char *key);

/* Puts each key of @from. */
void baton_bundle_put_all(struct baton_bundle *bundle, const struct baton_bundle *from);
void baton_bundle_put_bool(struct baton_bundle *bundle, const char *key, bool value);
void baton_bundle_put_int(struct baton_bundle *bundle, const char *key, int32_t value);
void baton_bundle_put_long(struct baton_bundle *bundle, const char *key, int64_t value);
void baton_bundle_put_float(struct baton_bundle *bundle, const char *key, float value);
void baton_bundle_put_double(struct baton_bundle *bundle, const char *key, double value);
/* For these four, a NULL value has BATON_TYPE_NULL.  A component is "package/class". */
void baton_bundle_put_string(struct baton_bundle *bundle, const char *key, const char *value);
void baton_bundle_put_uri(struct baton_bundle *bundle, const char *key, const char *value);
void baton_bundle_put_component(struct baton_bundle *bundle, const char *key, const char *value);
void baton_bundle_put_bundle(struct baton_bundle *bundle, const char *key,
			     const struct baton_bundle *value);
/* NULL @data stands for @size zeroes. */
void baton_bundle_put_bytes(struct baton_bundle *bundle, const char *key, const void *data,
			    size_t size);
void baton_bundle_put_ints(struct baton_bundle *bundle, const char *key, const int32_t *values,
			   size_t count);
void baton_bundle_put_longs(struct baton_bundle *bundle, const char *key, const int64_t *values,
			    size_t count);
void baton_bundle_put_floats(struct baton_bundle *bundle, const char *key, const float *values,
			     size_t count);
void baton_bundle_put_doubles(struct baton_bundle *bundle, const char *key, const double *values,
			      size_t count);
/* None of the strings may be NULL. */
void baton_bundle_put_strings(struct baton_bundle *bundle, const char *key,
			      const char *const *values, size_t count);

bool baton_bundle_get_bool(const struct baton_bundle *bundle, const char *key, bool fallback);
int32_t baton_bundle_get_int(const struct baton_bundle *bundle, const char *key, int32_t fallback);
int64_t baton_bundle_get_long(const struct baton_bundle *bundle, const char *key, int64_t fallback);
float baton_bundle_get_float(const struct baton_bundle *bundle, const char *key, float fallback);
double baton_bundle_get_double(const struct baton_bundle *bundle, const char *key, double fallback);
/* Also gives a URI or a component. */
const char *baton_bundle_get_string(const struct baton_bundle *bundle, const char *key,
				    const char *fallback);
/* With NULL, these five also give a count of 0. */
const void *baton_bundle_get_bytes(const struct baton_bundle *bundle, const char *key,
				   size_t *size);
const int32_t *baton_bundle_get_ints(const struct baton_bundle *bundle, const char *key,
				     size_t *count);
const int64_t *baton_bundle_get_longs(const struct baton_bundle *bundle, const char *key,
				      size_t *count);
const float *baton_bundle_get_floats(const struct baton_bundle *bundle, const char *key,
				     size_t *count);
const double *baton_bundle_get_doubles(const struct baton_bundle *bundle, const char *key,
				       size_t *count);
/* One element of a string array; NULL past its end. */
const char *baton_bundle_get_string_at(const struct baton_bundle *bundle, const char *key,
				       size_t index);
/* A copy of a nested bundle, for the caller to free. */
struct baton_bundle *baton_bundle_dup_bundle(const struct baton_bundle *bundle, const char *key);

#ifdef __cplusplus
}
#endif

#endif
