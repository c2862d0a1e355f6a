/* SPDX-License-Identifier: MIT */
/*
 * The values of a manifest's android: attributes.  Only an attribute that is
 * asked for is looked at, so an unknown placeholder or resource in any other
 * does no harm.  Errors stick: after the first, each function gives its
 * fallback, and the reader of a whole element checks @ret once.
 */
#ifndef READERS_VALUE_H
#define READERS_VALUE_H

#include "base/strbuf.h"
#include "package/enums.h"
#include "package/package.h"
#include "readers/resources.h"
#include "readers/xml.h"

#define VALUE_MAX_SIZE 4096

struct value_reader {
	struct xml_store *store; /* holds the strings that are given out */
	struct resources *resources;
	struct strbuf *notes;
	struct error *err;
	int ret;
};

__printf(3, 4) void value_fail(struct value_reader *reader, const struct xml_place *place,
			       const char *fmt, ...);

/* Each takes a NULL @attr. */

/* As written, less the blanks around it. */
const char *value_raw(struct value_reader *reader, const struct xml_attr *attr);
/* A reference that cannot be resolved stands for itself, with a note. */
const char *value_string(struct value_reader *reader, const struct xml_attr *attr);
/* For a person to read, and so never an error or a note: NULL if it is not to be had. */
char *value_label(const struct value_reader *reader, const struct xml_attr *attr);
bool value_bool(struct value_reader *reader, const struct xml_attr *attr, bool fallback);
s32 value_int(struct value_reader *reader, const struct xml_attr *attr, s32 fallback);
s32 value_enum(struct value_reader *reader, const struct xml_attr *attr,
	       const struct value_name *names, s32 fallback);
u32 value_flags(struct value_reader *reader, const struct xml_attr *attr,
		const struct value_name *names);

#endif
