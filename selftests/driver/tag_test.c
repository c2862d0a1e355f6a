// SPDX-License-Identifier: GPL-2.0
/* With arm64's memory tags, a page can be writable and a part of it not.  Built only there. */
#include <sys/auxv.h>
#include <sys/prctl.h>

#include "driver/fixture.h"

#ifdef __aarch64__

#define GRANULE 16

/*
 * Gives a page in which the granule at @offset has another tag than the pointer, behind a page
 * that has no such fault.  QEMU 7.2 keeps just two tags for a page, and repeats them.
 */
static __attribute__((target("arch=armv8.5-a+memtag"))) void *
mistagged(size_t offset)
{
	size_t size = getpagesize();
	char *memory = mmap(NULL, 2 * size, PROT_READ | PROT_WRITE | PROT_MTE,
			    MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	must(memory != MAP_FAILED);
	must(!prctl(PR_SET_TAGGED_ADDR_CTRL,
		    PR_TAGGED_ADDR_ENABLE | PR_MTE_TCF_SYNC, 0, 0, 0));
	asm volatile("stg %0, [%0]"
		     :
		     : "r"(memory + size + offset + (3UL << 56))
		     : "memory");
	return memory + size;
}

TEST_F(baton, wrong_tag_in_a_receive_array_faults_and_loses_nothing)
{
	if (!(getauxval(AT_HWCAP2) & HWCAP2_MTE))
		SKIP(return, "this CPU has no memory tags");
	ASSERT_EQ(0, peer_release(&self->client, self->handle));
	ASSERT_EQ(0, peer_send_code(&self->client, MANAGER, 7));
	for (size_t at = 0; at < sizeof(struct baton_ioc_in); at += GRANULE) {
		EXPECT_EQ(-EFAULT, peer_receive(&self->manager, mistagged(at)));
		EXPECT_EQ(-EFAULT, peer_receive(&self->server, mistagged(at)));
	}
	EXPECT_EQ(COOKIE, peer_take(&self->server, BATON_IN_RELEASED).cookie);
	EXPECT_EQ(7, peer_take(&self->manager, BATON_IN_ONEWAY).code);
}

TEST_F(baton, wrong_tag_in_a_call_or_a_payload_faults)
{
	struct baton_ioc_call *call;

	if (!(getauxval(AT_HWCAP2) & HWCAP2_MTE))
		SKIP(return, "this CPU has no memory tags");
	call = mistagged(GRANULE) - offsetof(struct baton_ioc_call, in);
	ASSERT_EQ(0, call_begin(&self->client, call));
	ASSERT_EQ(0, peer_reply(&self->manager,
				peer_take(&self->manager, BATON_IN_CALL).id, 0));
	EXPECT_EQ(-EFAULT, call_wait(&self->client, call));
	EXPECT_EQ(-EFAULT, peer_send(&self->client,
				     OUT(.data = address_of(mistagged(GRANULE)),
					 .size = 64)));
}

#endif

TEST_HARNESS_MAIN
