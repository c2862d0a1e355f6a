/* SPDX-License-Identifier: GPL-2.0 */
/* All that differs between the kernels that baton builds for. */
#ifndef BATON_COMPAT_H
#define BATON_COMPAT_H

#include <linux/file.h>
#include <linux/security.h>
#include <linux/version.h>
#include <net/genetlink.h>

#define BATON_LINUX (LINUX_VERSION_MAJOR * 100 + LINUX_VERSION_PATCHLEVEL)

#if BATON_LINUX < 601 || !defined(scoped_guard)
#error baton needs Linux 6.1 or later, with scoped_guard() as in recent 6.1.y
#endif

#ifndef __uninitialized
#define __uninitialized
#endif

#if BATON_LINUX < 603
static inline void vm_flags_mod(struct vm_area_struct *vma, vm_flags_t set,
				vm_flags_t clear)
{
	vma->vm_flags = (vma->vm_flags | set) & ~clear;
}
#endif

#if BATON_LINUX < 608
#define receive_fd(file, ufd, flags) receive_fd(file, flags)
#endif

#if BATON_LINUX >= 611 && defined(INLINE_COPY_FROM_USER)
#define _copy_from_user _inline_copy_from_user
#endif

#if BATON_LINUX < 614
struct lsm_context {
	char *context;
	u32 len;
};

#define security_release_secctx(c) \
	security_release_secctx((c)->context, (c)->len)
#define security_lsmprop_to_secctx(p, c, id) \
	security_lsmprop_to_secctx(p, &(c)->context, &(c)->len)
#elif BATON_LINUX < 618
#define security_lsmprop_to_secctx(p, c, id) security_lsmprop_to_secctx(p, c)
#endif

static inline int baton_current_label(struct lsm_context *label)
{
#if BATON_LINUX < 613
	u32 secid;

	security_current_getsecid_subj(&secid);
	return security_secid_to_secctx(secid, &label->context, &label->len);
#else
	struct lsm_prop prop;

	security_current_getlsmprop_subj(&prop);
	return security_lsmprop_to_secctx(&prop, label, LSM_ID_UNDEF);
#endif
}

/*
 * This changed within 6.1.  Beside the new flag the old one compiles, but lets
 * everybody join.
 */
#ifndef GENL_MCAST_CAP_NET_ADMIN
#define GENL_MCAST_CAP_NET_ADMIN GENL_UNS_ADMIN_PERM
#endif

#endif
