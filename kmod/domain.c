// SPDX-License-Identifier: GPL-2.0
#include <linux/nsproxy.h>
#include <net/netns/generic.h>

#include "domain.h"

static unsigned int domain_net_id;
static atomic64_t domain_last_peer;
static DEFINE_MUTEX(domain_host_lock);

struct baton_domain *baton_domain_of(struct net *net)
{
	return net_generic(net, domain_net_id);
}

void baton_domain_join(struct baton_peer *peer)
{
	struct net *net = current->nsproxy->net_ns;

	scoped_guard(mutex, &domain_host_lock)
		net = get_net(baton_domain_of(net)->host ?: net);
	peer->domain = baton_domain_of(net);
	guard(mutex)(&peer->domain->lock);
	peer->id = atomic64_inc_return(&domain_last_peer);
	list_add_tail(&peer->link, &peer->domain->peers);
	baton_netlink_peer(peer, BATON_CMD_PEER_NEW);
}

void baton_domain_leave(struct baton_peer *peer)
{
	struct baton_domain *domain = peer->domain;
	struct baton_node *manager;

	manager = rcu_dereference_protected(domain->manager,
					    lockdep_is_held(&domain->lock));
	if (manager && manager->owner == peer) {
		RCU_INIT_POINTER(domain->manager, NULL);
		baton_node_put(manager);
	}
	list_del(&peer->link);
	baton_netlink_peer(peer, BATON_CMD_PEER_GONE);
}

int baton_domain_manage(struct baton_peer *peer,
			const struct baton_ioc_manage *args)
{
	struct baton_node *node __free(baton_node) = NULL;
	struct baton_domain *domain = peer->domain;

	if (args->flags || args->reserved)
		return -EINVAL;
	if (!ns_capable(domain->net->user_ns, CAP_NET_ADMIN))
		return -EACCES;
	node = baton_node_get_own(peer, args->cookie);
	if (IS_ERR(node))
		return PTR_ERR(node);
	guard(mutex)(&domain->lock);
	if (peer->dead || rcu_access_pointer(domain->manager))
		return peer->dead ? -ESHUTDOWN : -EBUSY;
	rcu_assign_pointer(domain->manager, baton_node_get(node));
	baton_netlink_peer(peer, BATON_CMD_MANAGER);
	return 0;
}

struct baton_node *baton_domain_get_manager(struct baton_domain *domain)
{
	struct baton_node *node;

	rcu_read_lock();
	node = rcu_dereference(domain->manager);
	if (!node || !kref_get_unless_zero(&node->kref))
		node = ERR_PTR(-ESRCH);
	rcu_read_unlock();
	return node;
}

static void domain_set_host(struct net *guest, struct net *host)
{
	struct net *former = xchg(&baton_domain_of(guest)->host,
				  host ? get_net(host) : NULL);

	if (former)
		put_net(former);
}

int baton_domain_admit(struct baton_domain *host,
		       const struct baton_ioc_admit *args)
{
	struct net *net;
	int err = 0;

	if (args->flags & ~BATON_ADMIT_REVOKE)
		return -EINVAL;
	net = get_net_ns_by_fd(args->netns);
	if (IS_ERR(net))
		return PTR_ERR(net);
	guard(mutex)(&domain_host_lock);
	if (!ns_capable(host->net->user_ns, CAP_NET_ADMIN) ||
	    !ns_capable(net->user_ns, CAP_NET_ADMIN))
		err = -EACCES;
	else if (args->flags || net == host->net)
		domain_set_host(net, NULL);
	else if (host->host) /* the references could form a cycle */
		err = -ELOOP;
	else
		domain_set_host(net, host->net);
	put_net(net);
	return err;
}

static int __net_init domain_init(struct net *net)
{
	struct baton_domain *domain = baton_domain_of(net);

	domain->net = net;
	mutex_init(&domain->lock);
	INIT_LIST_HEAD(&domain->peers);
	spin_lock_init(&domain->event_lock);
	return 0;
}

static void __net_exit domain_exit(struct net *net)
{
	domain_set_host(net, NULL);
}

struct pernet_operations baton_domain_ops = {
	.init = domain_init,
	.exit = domain_exit,
	.id = &domain_net_id,
	.size = sizeof(struct baton_domain),
};
