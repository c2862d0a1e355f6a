// SPDX-License-Identifier: GPL-2.0
/*
 * /dev/baton: calls and one-way messages between processes.
 *
 * uapi/linux/baton.h says what it does.  To see how, read peer.h, then follow
 * BATON_IOC_CALL from ioctl.c through call.c, message.c and queue.c.
 */
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/poll.h>

#include "compat.h"
#include "domain.h"

static __poll_t baton_poll(struct file *file, poll_table *table)
{
	struct baton_peer *peer = file->private_data;
	__poll_t ready = 0;

	poll_wait(file, &peer->queue.wait, table);
	/* Pairs with wq_has_sleeper() in baton_queue_wake(). */
	smp_mb();
	if (READ_ONCE(peer->dead))
		return EPOLLHUP;
	if (!list_empty(&peer->queue.items))
		ready |= EPOLLIN | EPOLLRDNORM;
	if (list_empty(&peer->wish) ||
	    !baton_peer_wants(peer, BATON_CONFIG_POLL_QUOTA))
		ready |= EPOLLOUT | EPOLLWRNORM;
	return ready;
}

static vm_fault_t baton_fault(struct vm_fault *vmf)
{
	struct baton_peer *peer = vmf->vma->vm_file->private_data;
	bool reply = PFN_PHYS(vmf->pgoff) >= peer->replies.base;

	return baton_pool_fault(reply ? &peer->replies : &peer->requests, vmf);
}

static const struct vm_operations_struct baton_vm_ops = { .fault = baton_fault };

static int baton_mmap(struct file *file, struct vm_area_struct *vma)
{
	if (!baton_process_is_current(file->private_data) ||
	    vma->vm_flags & (VM_WRITE | VM_EXEC))
		return -EPERM;
	if (vma->vm_pgoff || vma->vm_end - vma->vm_start > BATON_POOL_SIZE)
		return -EINVAL;
	vm_flags_mod(vma, VM_DONTCOPY | VM_DONTEXPAND | VM_DONTDUMP,
		     VM_MAYWRITE | VM_MAYEXEC);
	vma->vm_ops = &baton_vm_ops;
	return 0;
}

static const struct file_operations baton_fops = {
	.owner = THIS_MODULE,
	.open = baton_peer_open,
	.flush = baton_peer_flush,
	.release = baton_peer_release,
	.poll = baton_poll,
	.mmap = baton_mmap,
	.unlocked_ioctl = baton_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
};

static struct miscdevice baton_device = {
	.name = "baton",
	.minor = MISC_DYNAMIC_MINOR,
	.mode = 0666,
	.fops = &baton_fops,
};

static int __init baton_init(void)
{
	int err = register_pernet_subsys(&baton_domain_ops);

	if (err)
		return err;
	err = genl_register_family(&baton_netlink_family);
	if (err)
		goto err_domains;
	err = misc_register(&baton_device);
	if (err)
		goto err_netlink;
	baton_debug_init();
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
	misc_deregister(&baton_device);
	genl_unregister_family(&baton_netlink_family);
	baton_debug_exit();
	unregister_pernet_subsys(&baton_domain_ops);
}
module_exit(baton_exit);

MODULE_DESCRIPTION("Calls and one-way messages between processes");
MODULE_LICENSE("GPL");
