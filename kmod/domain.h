/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A domain is the peers of one network namespace, and their manager.  Handles
 * spread only by messages, starting from the manager's, so none ever leaves it.
 */
#ifndef BATON_DOMAIN_H
#define BATON_DOMAIN_H

#include "handle.h"

/* The groups of netlink events. */
enum {
	BATON_DRIVER,
	BATON_LIFECYCLE,
	BATON_NR_GROUPS
};

struct baton_domain {
	struct net *net;
	struct net *host; /* that admitted it; pinned, under domain_host_lock */

	struct mutex lock; /* for these two, and who watches whom */
	struct list_head peers; /* the living, in the order of their ids */
	struct baton_node __rcu *manager; /* also read under RCU */

	spinlock_t event_lock;
	u64 seq[BATON_NR_GROUPS];
};

extern struct pernet_operations baton_domain_ops;
extern struct genl_family baton_netlink_family;

struct baton_domain *baton_domain_of(struct net *net);
void baton_domain_join(struct baton_peer *peer);
void baton_domain_leave(struct baton_peer *peer);
int baton_domain_manage(struct baton_peer *peer,
			const struct baton_ioc_manage *args);
int baton_domain_admit(struct baton_domain *host,
		       const struct baton_ioc_admit *args);
struct baton_node *baton_domain_get_manager(struct baton_domain *domain);

void baton_netlink_peer(struct baton_peer *peer, u8 cmd);
void baton_netlink_quota(struct baton_peer *from, struct baton_peer *to,
			 u32 resource);
int baton_netlink_failed(struct baton_peer *from, struct baton_peer *to,
			 const struct baton_ioc_out *out, int error);

#endif
