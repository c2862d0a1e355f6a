/* SPDX-License-Identifier: MIT */
/* What several programs ask of the operating system.  Errors are negative errno values. */
#ifndef BASE_IO_H
#define BASE_IO_H

#include <time.h>

#include "base/util.h"

int write_all(int fd, const void *data, size_t len);

/* In nanoseconds. */
u64 clock_read(clockid_t clock);

/* Finds "bin/batond" or the like in the nearest folder above this program; NULL if it is not. */
char *installed_path(const char *relative);

#endif
