// SPDX-License-Identifier: MIT
/*
 * The filter of --seccomp.  An app has no capabilities, so this is about the
 * parts of the kernel that any user can reach, and that no app has a use for.
 */
#include <sched.h>
#include <seccomp.h>
#include <sys/ioctl.h>

#include "zygote/isolate.h"

/* clang-format off */
static const int refused[] = {
	/* other processes */
	SCMP_SYS(ptrace), SCMP_SYS(process_vm_readv), SCMP_SYS(process_vm_writev),
	SCMP_SYS(pidfd_getfd), SCMP_SYS(perf_event_open),
	/* namespaces and mounts */
	SCMP_SYS(unshare), SCMP_SYS(setns), SCMP_SYS(chroot), SCMP_SYS(pivot_root),
	SCMP_SYS(mount), SCMP_SYS(umount2), SCMP_SYS(fsopen), SCMP_SYS(fsconfig),
	SCMP_SYS(fsmount), SCMP_SYS(fspick), SCMP_SYS(open_tree), SCMP_SYS(move_mount),
	SCMP_SYS(mount_setattr), SCMP_SYS(open_by_handle_at),
	/* where most of the kernel's holes have been */
	SCMP_SYS(bpf), SCMP_SYS(userfaultfd), SCMP_SYS(io_uring_setup), SCMP_SYS(io_uring_enter),
	SCMP_SYS(io_uring_register), SCMP_SYS(add_key), SCMP_SYS(request_key), SCMP_SYS(keyctl),
	SCMP_SYS(modify_ldt), SCMP_SYS(personality), SCMP_SYS(uselib),
	/* the machine */
	SCMP_SYS(init_module), SCMP_SYS(finit_module), SCMP_SYS(delete_module),
	SCMP_SYS(kexec_load), SCMP_SYS(kexec_file_load), SCMP_SYS(reboot), SCMP_SYS(swapon),
	SCMP_SYS(swapoff), SCMP_SYS(syslog), SCMP_SYS(acct), SCMP_SYS(quotactl),
	SCMP_SYS(settimeofday), SCMP_SYS(clock_settime), SCMP_SYS(iopl), SCMP_SYS(ioperm),
};
/* clang-format on */

static int add_rules(scmp_filter_ctx filter)
{
	const u32 refuse = SCMP_ACT_ERRNO(EPERM);
	int ret = 0;

	for (size_t i = 0; i < ARRAY_SIZE(refused) && !ret; i++)
		ret = seccomp_rule_add(filter, refuse, refused[i], 0);
	/* A filter cannot see the flags of clone3(), and the C library falls back on clone(). */
	ret = ret ?: seccomp_rule_add(filter, SCMP_ACT_ERRNO(ENOSYS), SCMP_SYS(clone3), 0);
	ret = ret   ?:
		      seccomp_rule_add(filter, refuse, SCMP_SYS(clone), 1,
				       SCMP_A0(SCMP_CMP_MASKED_EQ, CLONE_NEWUSER, CLONE_NEWUSER));
	return ret   ?:
		       seccomp_rule_add(filter, refuse, SCMP_SYS(ioctl), 1,
					SCMP_A1(SCMP_CMP_MASKED_EQ, UINT32_MAX, TIOCSTI));
}

int isolate_system_calls(struct error *err)
{
	scmp_filter_ctx filter = seccomp_init(SCMP_ACT_ALLOW);
	int ret = filter ? add_rules(filter) ?: seccomp_load(filter) : -ENOMEM;

	seccomp_release(filter);
	return ret ? error_set(err, ret, "--seccomp: %s", strerror(-ret)) : 0;
}
