// SPDX-License-Identifier: GPL-2.0
/* With arm64's memory tags, a page can be writable and a part of it not.  Built only there. */
#include <sys/auxv.h>
#include <sys/prctl.h>

#include "driver/fixture.h"

#ifdef __aarch64__

#define GRANULE 16

/* Gives memory of which the first @size bytes have the pointer's tag, and the rest another. */
static __attribute__((target("arch=armv8.5-a+memtag"))) void *tagged(size_t size)
{
	char *memory = guarded_page(PROT_READ | PROT_WRITE | PROT_MTE) +
		       (3UL << 56);

	must(!prctl(PR_SET_TAGGED_ADDR_CTRL,
		    PR_TAGGED_ADDR_ENABLE | PR_MTE_TCF_SYNC, 0, 0, 0));
	for (size_t at = 0; at < size; at += GRANULE)
		asm volatile("stg %0, [%0]" : : "r"(memory + at) : "memory");
	return memory;
}

TEST_F(baton, wrong_tag_in_a_receive_array_faults_and_loses_nothing)
{
	if (!(getauxval(AT_HWCAP2) & HWCAP2_MTE))
		SKIP(return, "this CPU has no memory tags");
	ASSERT_EQ(0, peer_release(&self->client, self->handle));
	ASSERT_EQ(0, peer_send_code(&self->client, MANAGER, 7));
	for (size_t size = 0; size < sizeof(struct baton_ioc_in);
	     size += GRANULE) {
		EXPECT_EQ(-EFAULT, peer_receive(&self->manager, tagged(size)));
		EXPECT_EQ(-EFAULT, peer_receive(&self->server, tagged(size)));
	}
	EXPECT_EQ(0, peer_receive(&self->server,
				  tagged(sizeof(struct baton_ioc_in))));
	EXPECT_EQ(7, peer_take(&self->manager, BATON_IN_ONEWAY).code);
}

TEST_F(baton, wrong_tag_in_a_call_or_a_payload_faults)
{
	struct baton_ioc_call *call;

	if (!(getauxval(AT_HWCAP2) & HWCAP2_MTE))
		SKIP(return, "this CPU has no memory tags");
	call = tagged(sizeof(*call) - 2 * GRANULE);
	ASSERT_EQ(0, call_begin(&self->client, call));
	ASSERT_EQ(0, peer_reply(&self->manager,
				peer_take(&self->manager, BATON_IN_CALL).id, 0));
	EXPECT_EQ(-EFAULT, call_wait(&self->client, call));
	EXPECT_EQ(-EFAULT, peer_send(&self->client,
				     OUT(.data = address_of(tagged(GRANULE)),
					 .size = 64)));
}

#endif

TEST_HARNESS_MAIN
