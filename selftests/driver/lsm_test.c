// SPDX-License-Identifier: GPL-2.0
/* A security module, here AppArmor, labels senders and checks the descriptors that arrive. */
#include "driver/fixture.h"

#define SECURITYFS "/sys/kernel/security"
#define LOAD_PROFILE SECURITYFS "/apparmor/.replace"

/* The tags of AppArmor's binary policy. */
#define TAG_U32 "\x02"
#define TAG_NAME "\x04"
#define TAG_STRING "\x05"
#define TAG_STRUCT "\x07"
#define TAG_END "\x08"
#define ZERO TAG_U32 "\0\0\0\0"

/*
 * Loads a profile that allows nothing, and enters it.  @name has five characters.  With a
 * @mode of 1 it only complains.
 */
#define CONFINE(name, mode) \
	confine(name, PROFILE(name, mode), sizeof(PROFILE(name, mode)) - 1)
#define PROFILE(name, mode)                                                 \
	TAG_NAME "\x08\0version\0" TAG_U32 "\x07\0\0\0" TAG_NAME            \
		 "\x08\0profile\0" TAG_STRUCT TAG_STRING "\x06\0" name      \
		 "\0" TAG_NAME "\x06\0flags\0" TAG_STRUCT ZERO TAG_U32 mode \
		 "\0\0\0" ZERO TAG_END ZERO ZERO ZERO ZERO TAG_END

static void confine(const char *name, const char *profile, size_t size)
{
	int fd = open(LOAD_PROFILE, O_WRONLY);
	char command[32];

	must_eq(size, write(fd, profile, size));
	close(fd);
	snprintf(command, sizeof(command), "changeprofile %s", name);
	write_file("/proc/thread-self/attr/apparmor/current", command);
}

static bool has_apparmor(void)
{
	if (access(SECURITYFS, F_OK))
		return false;
	mount_private("securityfs", SECURITYFS);
	return !access(LOAD_PROFILE, F_OK);
}

/* Sends a file that any profile may receive, and one of its own; and then that alone. */
static void send_confined(void)
{
	s32 fds[] = { open("/dev/null", O_RDWR), -1 };
	struct peer peer;

	peer_open(&peer);
	CONFINE("alice", "\x01");
	fds[1] = open("/dev/zero", O_RDWR);
	must_eq(0, peer_send(&peer, OUT(.fds = address_of(fds), .nr_fds = 2)));
	must_eq(0, peer_send_fd(&peer, MANAGER, fds[1]));
}

TEST_F(baton, message_has_its_senders_label)
{
	struct baton_ioc_in in;

	if (!has_apparmor())
		SKIP(return, "this kernel does not run AppArmor");
	ASSERT_EQ(0, peer_config(&self->manager, BATON_CONFIG_CREDS));
	ASSERT_EQ(0, peer_send_code(&self->client, MANAGER, 0));
	in = peer_take(&self->manager, BATON_IN_ONEWAY);
	EXPECT_STREQ("unconfined", creds_of(&self->manager, &in)->label);

	IN_CHILD(send_confined());
	in = peer_take(&self->manager, BATON_IN_ONEWAY);
	/* Some kernels add the profile's mode. */
	EXPECT_TRUE(str_has_prefix(creds_of(&self->manager, &in)->label,
				   "alice"));
	EXPECT_LE(0, fds_of(&self->manager, &in)[1]);
}

TEST_F(baton, receivers_profile_keeps_a_descriptor_out)
{
	struct baton_ioc_in in;

	if (!has_apparmor())
		SKIP(return, "this kernel does not run AppArmor");
	IN_CHILD(send_confined());
	CONFINE("carol", "\0");
	in = peer_take(&self->manager, BATON_IN_ONEWAY);
	EXPECT_EQ(BATON_IN_SOME_FDS_LOST, in.flags);
	EXPECT_EQ(FD_CLOEXEC, fcntl(fds_of(&self->manager, &in)[0], F_GETFD));
	EXPECT_EQ(-1, fds_of(&self->manager, &in)[1]);
	in = peer_take(&self->manager, BATON_IN_ONEWAY);
	EXPECT_EQ(BATON_IN_FDS_LOST, in.flags);
	EXPECT_EQ(-1, *fds_of(&self->manager, &in));
}

TEST_HARNESS_MAIN
