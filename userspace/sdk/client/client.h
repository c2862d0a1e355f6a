/* SPDX-License-Identifier: MIT */
/* The client's end of wire.h: what a control over the driver and <baton/manager.h> share. */
#ifndef CLIENT_CLIENT_H
#define CLIENT_CLIENT_H

#include <baton/endpoint.h>

#include "client/control.h"
#include "client/wire.h"

int client_open(struct baton_endpoint **endpoint, struct error *err);
/* Puts the error @ret of a call to the manager into words. */
int client_explain(int ret, struct error *err);

/* Gives a reply to free, or the manager's refusal as the error. */
int client_call(struct baton_endpoint *endpoint, u32 code, const struct baton_parcel *message,
		struct baton_message **reply, struct error *err);

/* A call with bulk both ways.  The empty @answer gets a copy of its own. */
int client_exchange(struct baton_endpoint *endpoint, u32 code, const struct baton_parcel *payload,
		    struct baton_parcel *answer, struct error *err);

int client_play(struct baton_endpoint *endpoint, const struct request *request, struct step *step,
		struct error *err);

#endif
