// SPDX-License-Identifier: GPL-2.0
/*
 * The generic netlink family.  An event takes its number and goes out in one
 * hold of a lock, so listeners see the numbers in order.  One that cannot be
 * built or queued is dropped, and shows as a gap.
 */
#include <net/sock.h>

#include "domain.h"
#include "trace.h"

/* Room for all attributes but a payload, so that no put fails. */
#define NETLINK_SIZE (BATON_ATTR_MAX * nla_total_size_64bit(sizeof(u64)))

static int netlink_put_u64(struct sk_buff *skb, int attr, u64 value)
{
	return nla_put_u64_64bit(skb, attr, value, BATON_ATTR_PAD);
}

static bool netlink_put_peer(struct sk_buff *skb, struct net *net,
			     const struct baton_peer *peer)
{
	uid_t uid = from_kuid_munged(net->user_ns, peer->cred->euid);

	return !netlink_put_u64(skb, BATON_ATTR_PEER, peer->id) &&
	       !nla_put_u32(skb, BATON_ATTR_PID, pid_nr(peer->pid)) &&
	       !nla_put_u32(skb, BATON_ATTR_UID, uid);
}

/* Begins an event about @peer, if anybody listens. */
static struct sk_buff *netlink_begin(struct baton_peer *peer,
				     struct baton_peer *to, u8 cmd,
				     size_t payload)
{
	int group = cmd == BATON_CMD_LIFECYCLE ? BATON_LIFECYCLE : BATON_DRIVER;
	struct net *net = peer->domain->net;
	struct sk_buff *skb;

	if (!genl_has_listeners(&baton_netlink_family, net, group))
		return NULL;
	skb = genlmsg_new(NETLINK_SIZE + nla_total_size(payload), GFP_KERNEL);
	if (!skb)
		return NULL;
	genlmsg_put(skb, 0, 0, &baton_netlink_family, 0, cmd);
	netlink_put_u64(skb, BATON_ATTR_TIME, ktime_get_real_ns());
	netlink_put_peer(skb, net, peer);
	if (to)
		netlink_put_u64(skb, BATON_ATTR_TARGET, to->id);
	return skb;
}

/* An event takes a number even if there is no @skb. */
static void netlink_end(struct baton_domain *domain, int group,
			struct sk_buff *skb)
{
	spin_lock(&domain->event_lock);
	domain->seq[group]++;
	if (skb) {
		netlink_put_u64(skb, BATON_ATTR_SEQ, domain->seq[group]);
		nlmsg_end(skb, (struct nlmsghdr *)skb->data);
		genlmsg_multicast_netns(&baton_netlink_family, domain->net, skb,
					0, group, GFP_NOWAIT | __GFP_NOWARN);
	}
	spin_unlock(&domain->event_lock);
}

void baton_netlink_peer(struct baton_peer *peer, u8 cmd)
{
	netlink_end(peer->domain, BATON_DRIVER,
		    netlink_begin(peer, NULL, cmd, 0));
}

void baton_netlink_quota(struct baton_peer *from, struct baton_peer *to,
			 u32 resource)
{
	struct sk_buff *skb = netlink_begin(from, to, BATON_CMD_QUOTA, 0);

	if (skb)
		nla_put_u32(skb, BATON_ATTR_RESOURCE, resource);
	netlink_end(from->domain, BATON_DRIVER, skb);
}

/* Reports a failed transaction.  @to may be NULL.  Gives @error. */
int baton_netlink_failed(struct baton_peer *from, struct baton_peer *to,
			 const struct baton_ioc_out *out, int error)
{
	struct sk_buff *skb = netlink_begin(from, to, BATON_CMD_FAILED, 0);

	baton_count(BATON_FAILURES, 1);
	trace_baton_fail(from, to, out->code, error);
	if (skb) {
		nla_put_u32(skb, BATON_ATTR_ERROR, -error);
		nla_put_u32(skb, BATON_ATTR_CODE, out->code);
		nla_put_u32(skb, BATON_ATTR_SIZE, out->size);
	}
	netlink_end(from->domain, BATON_DRIVER, skb);
	return error;
}

/* Netlink runs a request in the thread that sends it. */
static int netlink_publish(struct sk_buff *request, struct genl_info *info)
{
	struct baton_domain *domain = baton_domain_of(genl_info_net(info));
	struct baton_node *manager __free(baton_node) =
		baton_domain_get_manager(domain);
	struct nlattr *payload = info->attrs[BATON_ATTR_PAYLOAD];
	struct sk_buff *skb;

	if (IS_ERR(manager) || !baton_process_is_current(manager->owner))
		return -EPERM;
	if (!payload)
		return -EINVAL;
	skb = netlink_begin(manager->owner, NULL, BATON_CMD_LIFECYCLE,
			    nla_len(payload));
	if (skb)
		nla_put(skb, BATON_ATTR_PAYLOAD, nla_len(payload),
			nla_data(payload));
	netlink_end(domain, BATON_LIFECYCLE, skb);
	return 0;
}

static int netlink_get_status(struct sk_buff *request, struct genl_info *info)
{
	struct baton_domain *domain = baton_domain_of(genl_info_net(info));
	struct sk_buff *skb = genlmsg_new(NETLINK_SIZE, GFP_KERNEL);
	struct baton_node *manager __free(baton_node) =
		baton_domain_get_manager(domain);

	if (!skb)
		return -ENOMEM;
	genlmsg_put_reply(skb, info, &baton_netlink_family, 0,
			  BATON_CMD_GET_STATUS);
	spin_lock(&domain->event_lock);
	netlink_put_u64(skb, BATON_ATTR_DRIVER_SEQ, domain->seq[BATON_DRIVER]);
	netlink_put_u64(skb, BATON_ATTR_LIFECYCLE_SEQ,
			domain->seq[BATON_LIFECYCLE]);
	spin_unlock(&domain->event_lock);
	if (!IS_ERR(manager))
		netlink_put_peer(skb, domain->net, manager->owner);
	nlmsg_end(skb, (struct nlmsghdr *)skb->data);
	return genlmsg_reply(skb, info);
}

static int netlink_get_peers(struct sk_buff *skb, struct netlink_callback *cb)
{
	struct baton_domain *domain = baton_domain_of(sock_net(skb->sk));
	u64 *last = (u64 *)cb->ctx;
	struct baton_peer *peer;
	void *header;

	guard(mutex)(&domain->lock);
	list_for_each_entry(peer, &domain->peers, link) {
		if (peer->id <= *last)
			continue;
		header = genlmsg_put(skb, NETLINK_CB(cb->skb).portid,
				     cb->nlh->nlmsg_seq, &baton_netlink_family,
				     NLM_F_MULTI, BATON_CMD_GET_PEERS);
		if (!header || !netlink_put_peer(skb, domain->net, peer)) {
			genlmsg_cancel(skb, header);
			break;
		}
		genlmsg_end(skb, header);
		*last = peer->id;
	}
	return skb->len;
}

static const struct nla_policy netlink_policy[] = {
	[BATON_ATTR_PAYLOAD] = { .type = NLA_BINARY,
				 .len = BATON_GENL_MAX_PAYLOAD },
};

static const struct genl_ops netlink_ops[] = {
	{ .cmd = BATON_CMD_GET_STATUS,
	  .doit = netlink_get_status,
	  .flags = GENL_UNS_ADMIN_PERM },
	{ .cmd = BATON_CMD_GET_PEERS,
	  .dumpit = netlink_get_peers,
	  .flags = GENL_UNS_ADMIN_PERM },
	{ .cmd = BATON_CMD_PUBLISH,
	  .doit = netlink_publish,
	  .policy = netlink_policy,
	  .maxattr = BATON_ATTR_PAYLOAD },
};

static const struct genl_multicast_group netlink_groups[BATON_NR_GROUPS] = {
	{ .name = BATON_GENL_GROUP_DRIVER, .flags = GENL_MCAST_CAP_NET_ADMIN },
	{ .name = BATON_GENL_GROUP_LIFECYCLE,
	  .flags = GENL_MCAST_CAP_NET_ADMIN },
};

struct genl_family baton_netlink_family __ro_after_init = {
	.name = BATON_GENL_NAME,
	.version = BATON_GENL_VERSION,
	.module = THIS_MODULE,
	.netnsok = true,
	.parallel_ops = true,
	.ops = netlink_ops,
	.n_ops = ARRAY_SIZE(netlink_ops),
	.mcgrps = netlink_groups,
	.n_mcgrps = ARRAY_SIZE(netlink_groups),
};
