/* SPDX-License-Identifier: MIT */
/* The inside of an intent.  Any of its strings may be NULL; it owns them all. */
#ifndef PROTOCOL_INTENT_H
#define PROTOCOL_INTENT_H

#include <baton/intent.h>

#include "protocol/bundle.h"

#define INTENT_MAX_CATEGORIES 256
#define INTENT_MAX_CLIPS 256
#define INTENT_MAX_PENDING 8

/* Both strings are set, or neither.  The class name is complete: no leading dot. */
struct component {
	char *package;
	char *class_name;
};

/* A pending intent among the extras.  It is a driver object, which no bundle can hold. */
struct pending_extra {
	char *key;
	struct baton_ref ref;
};

struct baton_intent {
	char *action;
	char *data;
	char *type;
	char *identifier;
	char *package;
	struct component component;
	char **categories; /* a set; grown by array_push() */
	u32 nr_categories;
	u32 flags;
	struct baton_bundle *extras;
	char *referrer; /* only the manager sets it */
	char **clips;
	struct pending_extra *pending;
	u32 nr_clips;
	u32 nr_pending;
};

/* Replaces @component with "package/.Class" or "package/full.Class"; false if @text is neither. */
bool component_parse(struct component *component, const char *text);
void component_release(struct component *component);
/* The short form: "com.example.notes/.Edit". */
void component_print(struct strbuf *out, const struct component *component);

/*
 * Android 13's filterEquals(): all but flags and extras.  A package that only
 * repeats the component's counts as no package.
 */
bool intent_filter_equals(const struct baton_intent *a, const struct baton_intent *b);

/* NULL if there is none by that key. */
struct pending_extra *intent_find_pending(const struct baton_intent *intent, const char *key);
void intent_put_pending(struct baton_intent *intent, const char *key, struct baton_ref ref);
void intent_drop_pending(struct baton_intent *intent);
/* The URIs of EXTRA_STREAM; NULL past the last. */
const char *intent_stream(const struct baton_intent *intent, size_t index);

/* Android's fillIn(): @from gives what @intent lacks, but never a component. */
void intent_fill_in(struct baton_intent *intent, const struct baton_intent *from);

/*
 * What Android does to a share or a capture on its way out of an app: with no
 * clip data, the URIs in its extras become that, and are granted.  Gives a
 * changed copy, or NULL if there is nothing to do.
 */
struct baton_intent *intent_with_streams_as_clips(const struct baton_intent *intent);

/* Both take NULL.  A malformed intent gives NULL, and fails the parcel. */
void intent_write(struct baton_parcel *parcel, const struct baton_intent *intent);
struct baton_intent *intent_read(struct baton_parcel *parcel);

/* "act=... cat=[...] dat=... flg=0x... cmp=... (has extras)", as dumpsys prints it. */
void intent_print(struct strbuf *out, const struct baton_intent *intent);
/* The same with the private part of the data hidden, as in logs: "dat=https://example.com/...". */
void intent_print_safe(struct strbuf *out, const struct baton_intent *intent);
/* As intent_print(), with the extras as KEY=VALUE in place of "(has extras)". */
void intent_print_full(struct strbuf *out, const struct baton_intent *intent);
void uri_print_safe(struct strbuf *out, const char *uri);

struct intent_flag {
	const char *name; /* "CLEAR_TOP": Android's, less FLAG_ACTIVITY_ or FLAG_ */
	u32 value;
};

/* Ends with a NULL name.  Where a value has two names, the usual one is first. */
extern const struct intent_flag intent_flags[];

/* Takes a name with or without its prefix; 0 if there is no such flag. */
u32 intent_flag_lookup(const char *name);
/* "NEW_TASK|CLEAR_TOP", with what has no name in hexadecimal; "0" for none. */
void intent_flags_print(struct strbuf *out, u32 flags);

#endif
