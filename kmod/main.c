// SPDX-License-Identifier: GPL-2.0
/*
 * /dev/baton: calls and one-way messages between processes.
 *
 * uapi/linux/baton.h says what it does.  To see how, read peer.h, then follow
 * BATON_IOC_CALL from ioctl.c through call.c, message.c and queue.c.
 */
#include <linux/debugfs.h>
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/nsproxy.h>

#include "domain.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

DEFINE_PER_CPU(long, baton_counters[BATON_NR_COUNTERS]);

static const char *const debug_names[BATON_NR_COUNTERS] = {
	"live_peers",	 "live_nodes",	  "live_handles",   "live_messages",
	"live_calls",	 "live_accounts", "live_pages",	    "total_calls",
	"total_oneways", "total_replies", "total_failures",
};

static long debug_sum(int counter)
{
	long sum = 0;
	int cpu;

	for_each_possible_cpu(cpu)
		sum += per_cpu(baton_counters[counter], cpu);
	return sum;
}

static int debug_counters_show(struct seq_file *s, void *unused)
{
	for (int i = 0; i < BATON_NR_COUNTERS; i++)
		seq_printf(s, "%s %ld\n", debug_names[i], debug_sum(i));
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(debug_counters);

static void debug_account(struct seq_file *s, const char *name,
			  const struct baton_account *account)
{
	const struct baton_usage *used = &account->used;
	struct rb_node *rb;

	if (!used->messages)
		return;
	seq_puts(s, name);
	if (account->parent)
		seq_printf(s, " %llu", account->entry.key);
	seq_printf(s, " messages %d bytes %d refs %d fds %d\n", used->messages,
		   used->bytes, used->refs, used->fds);
	for (rb = rb_first(&account->children); rb; rb = rb_next(rb))
		debug_account(s, account->parent ? "      sender" : "    user",
			      index_object(rb, struct baton_account));
}

/* Shows the reader's own domain. */
static int debug_state_show(struct seq_file *s, void *unused)
{
	struct baton_domain *domain = baton_domain_of(current->nsproxy->net_ns);
	struct baton_node *manager;
	struct baton_peer *peer;

	guard(mutex)(&domain->lock);
	manager = rcu_dereference_protected(domain->manager, true);
	list_for_each_entry(peer, &domain->peers, link) {
		guard(baton_peer)(peer);
		seq_printf(s,
			   "peer %llu pid %d uid %u objects %u handles %u calls %u pages %u%s\n",
			   peer->id, pid_vnr(peer->pid),
			   from_kuid_munged(seq_user_ns(s), peer->cred->euid),
			   peer->nr_nodes, peer->nr_handles, peer->nr_calls,
			   atomic_read(&peer->nr_pages),
			   manager && manager->owner == peer ? " manager" : "");
		debug_account(s, "  requests", &peer->requests.all);
		debug_account(s, "  replies", &peer->replies.all);
	}
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(debug_state);

static struct miscdevice baton_device = {
	.name = "baton",
	.minor = MISC_DYNAMIC_MINOR,
	.mode = 0666,
	.fops = &baton_fops,
};

static int __init baton_init(void)
{
	int err = register_pernet_subsys(&baton_domain_ops);
	struct dentry *dir;

	if (err)
		return err;
	err = genl_register_family(&baton_netlink_family);
	if (err)
		goto err_domains;
	err = misc_register(&baton_device);
	if (err)
		goto err_netlink;
	dir = debugfs_create_dir("baton", NULL);
	debugfs_create_file("counters", 0400, dir, NULL, &debug_counters_fops);
	debugfs_create_file("state", 0400, dir, NULL, &debug_state_fops);
	return 0;

err_netlink:
	genl_unregister_family(&baton_netlink_family);
err_domains:
	unregister_pernet_subsys(&baton_domain_ops);
	return err;
}
module_init(baton_init);

static void __exit baton_exit(void)
{
	debugfs_lookup_and_remove("baton", NULL);
	misc_deregister(&baton_device);
	genl_unregister_family(&baton_netlink_family);
	unregister_pernet_subsys(&baton_domain_ops);
	for (int i = 0; i < BATON_REQUESTS; i++)
		WARN(debug_sum(i), "baton: %s is not 0\n", debug_names[i]);
}
module_exit(baton_exit);

MODULE_DESCRIPTION("Calls and one-way messages between processes");
MODULE_LICENSE("GPL");
