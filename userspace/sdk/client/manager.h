/* SPDX-License-Identifier: MIT */
/*
 * The inside of <baton/manager.h>.  Netlink only says when to look: whatever a
 * listener cannot be sure of, it asks the manager for.
 */
#ifndef CLIENT_MANAGER_H
#define CLIENT_MANAGER_H

#include <pthread.h>

#include <baton/manager.h>
#include <baton/notify.h>

#include "client/client.h"

struct baton_manager {
	struct baton_endpoint *endpoint;
	struct baton_notify *notify; /* NULL until something is watched */
	int epoll;
	bool gone;
	struct error err;
	struct step run; /* of the last command */

	struct step tasks; /* as last fetched */
	baton_tasks_fn *tasks_fn;
	void *tasks_data;
	struct baton_parcel tasks_told; /* what @tasks_fn last got */

	baton_log_fn *log_fn;
	void *log_data;
	u64 next_seq;

	struct controller *controller;
};

/* Makes baton_manager_fd() readable whenever @fd is. */
int manager_poll_for(struct baton_manager *manager, int fd);

/* Runs the listeners for all that netlink has. */
int listeners_dispatch(struct baton_manager *manager);

/* Gives -ECANCELED, once, if the manager has dismissed the controller. */
int controller_check(struct baton_manager *manager);
void controller_free(struct controller *controller); /* takes NULL */

#endif
