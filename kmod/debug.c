// SPDX-License-Identifier: GPL-2.0
/* Counters, and the files in debugfs that show them and the peers. */
#include <linux/debugfs.h>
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
			   atomic_read(&peer->requests.pages) +
				   atomic_read(&peer->replies.pages),
			   manager && manager->owner == peer ? " manager" : "");
		debug_account(s, "  requests", &peer->requests.quota.all);
		debug_account(s, "  replies", &peer->replies.quota.all);
	}
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(debug_state);

void __init baton_debug_init(void)
{
	struct dentry *dir = debugfs_create_dir("baton", NULL);

	debugfs_create_file("counters", 0400, dir, NULL, &debug_counters_fops);
	debugfs_create_file("state", 0400, dir, NULL, &debug_state_fops);
}

void __exit baton_debug_exit(void)
{
	debugfs_lookup_and_remove("baton", NULL);
	for (int i = 0; i < BATON_SENT; i++)
		WARN(debug_sum(i), "baton: %s is not 0 at unload\n",
		     debug_names[i]);
}
