/* SPDX-License-Identifier: MIT */
/* Descriptors over a Unix socket.  Both give the number of bytes, or a negative errno value. */
#ifndef GATE_RIGHTS_H
#define GATE_RIGHTS_H

#include <sys/types.h>

#define FDS_AT_ONCE 28 /* as many as libwayland takes with one read */

ssize_t send_with_fds(int socket, const void *bytes, size_t size, const int *fds, size_t count);

/* @count is the room in @fds, and then how many came.  If more did, it gives -ETOOMANYREFS. */
ssize_t receive_with_fds(int socket, void *bytes, size_t size, int *fds, size_t *count);

#endif
