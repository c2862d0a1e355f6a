/* SPDX-License-Identifier: MIT */
/*
 * Functions return a negative errno value.  Where a person will read about the
 * failure, they also fill in a struct error: the innermost function names the
 * cause, and its callers put the place in front.  It owns no memory.
 */
#ifndef BASE_ERROR_H
#define BASE_ERROR_H

#include <errno.h>

#include "base/util.h"

struct error {
	char text[1024];
};

/* Both return @code, so that "return error_set(err, -EINVAL, ...);" reads well. */
__printf(3, 4) int error_set(struct error *err, int code, const char *fmt, ...);
__printf(3, 4) int error_prefix(struct error *err, int code, const char *fmt, ...);

#endif
