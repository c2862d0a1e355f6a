/* SPDX-License-Identifier: MIT */
/* The walls that an installer may ask for. */
#ifndef ZYGOTE_ISOLATE_H
#define ZYGOTE_ISOLATE_H

#include "base/error.h"

/* These two take root.  The process can still reach the manager, and write in @data_dir. */
int isolate_network(struct error *err);
int isolate_files(u32 flags, const char *data_dir, struct error *err);

int isolate_system_calls(struct error *err);

#endif
