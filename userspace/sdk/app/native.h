/* SPDX-License-Identifier: MIT */
/* The host of a real process: the driver, the monotonic clock and SIGABRT. */
#ifndef APP_NATIVE_H
#define APP_NATIVE_H

#include "app/host.h"

#define NATIVE_BATCH 8

/* The context of native_host. */
struct native {
	struct baton_endpoint *endpoint;
	struct baton_message *reply;
	struct baton_message *current;
	struct baton_message *batch[NATIVE_BATCH];
	int next; /* in the batch */
	int count;
	bool drained; /* the driver had no more than the batch */
};

extern const struct app_host native_host;

/* @native is zeroed, and is to be closed whatever the result. */
int native_open(struct native *native);
void native_close(struct native *native);

#endif
