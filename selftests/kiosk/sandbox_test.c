// SPDX-License-Identifier: MIT
/* What "pm install" can give an app and take from it, and its cgroup. */
#include <fcntl.h>
#include <kselftest_harness.h>
#include <pwd.h>
#include <sched.h>
#include <sys/mount.h>
#include <sys/stat.h>

#include "kiosk/shop.h"

/* On the virtual clock, minutes take no time. */
#undef TEST_TIMEOUT_DEFAULT
#define TEST_TIMEOUT_DEFAULT 900

FIXTURE(sandbox)
{
	struct rig rig;
};

FIXTURE_SETUP(sandbox)
{
	ASSERT_EQ(0,
		  system("printf 'root:x:0:0::/:/bin/sh\\nclerk:x:1000:1000::/:/bin/sh\\n' >/etc/passwd;"
			 "printf 'video:x:44:\\naudio:x:29:clerk\\n' >/etc/group"));
	rig_init(&self->rig);
	ASSERT_EQ(0, rig_start(&self->rig));
}

FIXTURE_TEARDOWN(sandbox)
{
	rig_release(&self->rig);
}

/* Gives its pid. */
static pid_t open_till(struct __test_metadata *_metadata, struct rig *rig,
		       const char *options)
{
	till_install(rig, "%s", options);
	ASSERT_STREQ("", rig->step.errors);
	rig_run(rig, "launcher tap " TILL);
	ASSERT_STREQ("", rig->step.errors);
	return (pid_t)till_number(rig, "pid");
}

static int restart(struct rig *rig)
{
	rig_stop(rig, SIGKILL);
	return rig_start(rig);
}

TEST_F(sandbox, arguments_variables_and_groups_arrive_and_last)
{
	struct rig *rig = &self->rig;

	ASSERT_EQ(0,
		  system("mknod -m 660 /dev/panel c 1 5; chown 0:44 /dev/panel"));
	open_till(_metadata, rig, "");
	EXPECT_HAS("Permission denied",
		   till_ask(rig, "sh head -c 1 /dev/panel"));
	open_till(_metadata, rig,
		  "--group video --group 77 --env 'A=b c=$d' --env HOME=/x --arg '' --arg '--a b'");
	ASSERT_EQ(0, restart(rig));
	ASSERT_EQ(0, rig_run(rig, "launcher tap " TILL));
	EXPECT_STREQ("1\n", till_ask(rig, "sh head -c 1 /dev/panel | wc -c"));
	EXPECT_STREQ("10001 44 77\n", till_ask(rig, "sh id -G"));
	EXPECT_STREQ("b c=$d /x\n", till_ask(rig, "sh echo \"$A\" $HOME"));
	EXPECT_STREQ(TILL_PROGRAM "||--a b|",
		     till_ask(rig, "sh tr '\\0' '|' </proc/$PPID/cmdline"));

	EXPECT_EQ(1, till_install(rig, "--group vidoe"));
	EXPECT_HAS("--group vidoe: there is no such group", rig->step.errors);
	EXPECT_STREQ("10001 44 77\n", till_ask(rig, "sh id -G"));
}

TEST_F(sandbox, a_uid_has_a_name_while_its_package_is_installed)
{
	struct rig *rig = &self->rig;

	open_till(_metadata, rig, "");
	EXPECT_STREQ("baton-10001 baton-10001\n",
		     till_ask(rig, "sh echo $(id -un) $USER"));
	ASSERT_EQ(0, restart(rig));
	ASSERT_EQ(0, rig_run(rig, "pm uninstall " TILL));
	EXPECT_STREQ("root:x:0:0::/:/bin/sh\nclerk:x:1000:1000::/:/bin/sh\n",
		     rig_read(rig, "/etc/passwd"));
}

TEST_F(sandbox, a_user_of_the_system_gets_the_app_and_its_data)
{
	struct rig *rig = &self->rig;

	open_till(_metadata, rig, "");
	till_ask(rig,
		 "sh mkdir sales; echo 12 >sales/today; ln -s /etc/group link");
	open_till(_metadata, rig, "--user clerk --group video");
	EXPECT_STREQ("clerk 1000 29 44 12\n",
		     till_ask(rig, "sh echo $(id -un; id -G; cat sales/today)"));
	EXPECT_STREQ("0\n", till_ask(rig, "sh stat -c %%u /etc/group"));
	EXPECT_EQ(1, till_number(rig, "store"));
	EXPECT_EQ(1, till_install(rig, "--user root"));
	EXPECT_HAS("controls the manager", rig->step.errors);
	EXPECT_EQ(1, till_install(rig, "--user nobody"));
	EXPECT_HAS("no such user", rig->step.errors);
}

TEST_F(sandbox, no_network_but_a_loopback_and_the_manager)
{
	struct rig *rig = &self->rig;
	char own[64] = "";

	ASSERT_LT(0, readlink("/proc/self/ns/net", own, sizeof(own) - 1));
	open_till(_metadata, rig, "");
	EXPECT_HAS(own, till_ask(rig, "sh readlink /proc/self/ns/net"));
	open_till(_metadata, rig, "--no-network");
	EXPECT_HAS("net:[", till_ask(rig, "sh readlink /proc/self/ns/net"));
	EXPECT_FALSE(strstr(till_ask(rig, "sh readlink /proc/self/ns/net"),
			    own));
	EXPECT_HAS("LOOPBACK,UP", till_ask(rig, "sh ip link"));
	EXPECT_EQ(1, till_number(rig, "store"));
}

TEST_F(sandbox, files_may_be_private_or_read_only)
{
	static const char probe[] =
		"sh for f in /tmp/probe /open/probe probe /dev/null; do (: >$f) 2>&- && printf y || printf n; done; ls /tmp/ours 2>&-";
	struct rig *rig = &self->rig;

	ASSERT_EQ(0, system("mkdir -p /open; chmod 777 /open; touch /tmp/ours"));
	open_till(_metadata, rig, "--private-tmp");
	EXPECT_STREQ("yyyy", till_ask(rig, probe));
	EXPECT_NE(0, access("/tmp/probe", F_OK));
	EXPECT_EQ(0, access(rig_path(rig, "state/data/" TILL "/probe"), F_OK));
	open_till(_metadata, rig, "--read-only");
	EXPECT_STREQ("nnyy/tmp/ours\n", till_ask(rig, probe));
	open_till(_metadata, rig,
		  "--read-only --private-tmp --no-network --seccomp");
	EXPECT_STREQ("ynyy", till_ask(rig, probe));
	open_till(_metadata, rig, "");
	EXPECT_STREQ("yyyy/tmp/ours\n", till_ask(rig, probe));
}

TEST_F(sandbox, the_filter_refuses_what_any_user_could_do)
{
	static const char probe[] =
		"sh linux32 true && echo allowed; grep Seccomp: /proc/self/status";
	struct rig *rig = &self->rig;

	open_till(_metadata, rig, "");
	EXPECT_STREQ("allowed\nSeccomp:\t0\n", till_ask(rig, probe));
	open_till(_metadata, rig, "--seccomp");
	EXPECT_HAS("Operation not permitted\nSeccomp:\t2\n",
		   till_ask(rig, probe));
	EXPECT_EQ(1, till_number(rig, "store"));
}

TEST_F(sandbox, limits_are_the_installers_or_sane)
{
	struct rig *rig = &self->rig;
	pid_t pid = open_till(_metadata, rig,
			      "--memory-max 32M --pids-max 20 --cpu-weight 300");

	EXPECT_HAS("/" TILL "\n", rig_read(rig, "/proc/%d/cgroup", pid));
	EXPECT_STREQ("33554432\n", rig_knob(rig, pid, "memory.max"));
	EXPECT_STREQ("300\n", rig_knob(rig, pid, "cpu.weight"));
	EXPECT_EQ(19, till_number(rig, "leak"));
	ASSERT_EQ(0, rig_install(rig, "cpu", "", NULL));
	EXPECT_EQ(0, rig_run(rig, "am start -n com.test.cpu/.Main"));
	EXPECT_STREQ("com.test.cpu/.Main", rig->step.resumed ?: "none");

	pid = open_till(_metadata, rig, "");
	EXPECT_STREQ("100\n", rig_knob(rig, pid, "cpu.weight"));
	EXPECT_LT(256 << 20, strtol(rig_knob(rig, pid, "memory.max"), NULL, 10));
	EXPECT_LT(256, strtol(rig_knob(rig, pid, "pids.max"), NULL, 10));
	pid = open_till(_metadata, rig, "--pids-max max");
	EXPECT_STREQ("max\n", rig_knob(rig, pid, "pids.max"));
}

TEST_F(sandbox, a_daemon_ends_with_its_app_whatever_ends_that)
{
	static const char *const commands[] = { "am force-stop", "am crash",
						"pm clear", NULL,
						"pm uninstall" };
	struct rig *rig = &self->rig;

	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		pid_t daemon;

		open_till(_metadata, rig, "");
		daemon = (pid_t)till_number(rig, "leak 1");
		ASSERT_TRUE(eventually(getsid(daemon) == daemon));
		ASSERT_EQ(0, commands[i] ?
				     rig_run(rig, "%s " TILL, commands[i]) :
				     restart(rig));
		EXPECT_TRUE(eventually(!process_runs(daemon)));
	}
}

TEST_F(sandbox, uids_are_neither_reused_nor_taken_from_users)
{
	struct rig *rig = &self->rig;

	ASSERT_EQ(0,
		  system("echo guest:x:10002:100::/:/bin/sh >>/etc/passwd; echo staff:x:10003: >>/etc/group"));
	ASSERT_EQ(0, rig_install(rig, "a", "", NULL));
	ASSERT_EQ(0, rig_run(rig, "pm uninstall com.test.a"));
	ASSERT_EQ(0, restart(rig));
	ASSERT_EQ(0, rig_install(rig, "b", "", NULL));
	rig_run(rig, "pm list packages -3 -U");
	EXPECT_STREQ("package:com.test.b uid:10004\n", rig->step.output);
}

/* The app that was in front last is the previous one, and not cached. */
static pid_t cache_till(struct __test_metadata *_metadata, struct rig *rig,
			const char *options)
{
	pid_t pid = open_till(_metadata, rig, options);

	ASSERT_EQ(0, rig_install(rig, "other", "", NULL));
	ASSERT_EQ(0, rig_run(rig, "launcher tap com.test.other"));
	ASSERT_EQ(0, rig_run(rig, "input keyevent HOME"));
	return pid;
}

#define EXPECT_FROZEN(state) \
	EXPECT_HAS("frozen " state, rig_knob(rig, pid, "cgroup.events"))

TEST_F(sandbox, a_cached_app_is_frozen_when_android_would)
{
	struct rig *rig = &self->rig;
	pid_t pid = cache_till(_metadata, rig, "");

	rig_run(rig, "sleep 590");
	EXPECT_FROZEN("0");
	rig_run(rig, "sleep 20");
	EXPECT_FROZEN("1");
	ASSERT_EQ(0, rig_run(rig, "launcher tap " TILL));
	EXPECT_EQ(pid, till_number(rig, "pid"));
}

TEST_F(sandbox, a_frozen_app_is_thawed_for_its_messages_unless_it_opts_out)
{
	struct rig *rig = &self->rig;
	pid_t pid;

	rig->options = "--android 14";
	ASSERT_EQ(0, restart(rig));
	pid = cache_till(_metadata, rig, "");
	sleep(11);
	EXPECT_FROZEN("1");
	ASSERT_EQ(0, rig_run(rig, "cmd uimode night yes"));
	ASSERT_EQ(0, rig_run(rig, "launcher swipe " TILL_MAIN));
	EXPECT_TRUE(rig_has_event(rig, WM_ON_DESTROY_CALLED, TILL));

	pid = cache_till(_metadata, rig, "--no-freeze");
	sleep(11);
	EXPECT_FROZEN("0");
	EXPECT_STREQ("", rig_read(rig, "log"));
}

TEST_F(sandbox, a_package_of_version_1_runs_as_it_did)
{
	struct rig *rig = &self->rig;
	char *copy =
		xasprintf("cd %s/state && rm -r * && cp -r /work/state-v1/* .",
			  rig->folder);
	pid_t pid;

	rig_stop(rig, SIGTERM);
	ASSERT_EQ(0, system(copy));
	rig->options = "--freeze-after 1";
	ASSERT_EQ(0, rig_start(rig));
	ASSERT_EQ(0, rig_run(rig, "launcher tap com.test.c"));
	pid = rig_pid(rig, "c");
	cache_till(_metadata, rig, "");
	sleep(3);
	EXPECT_FROZEN("0");
	EXPECT_STREQ("max\n", rig_knob(rig, pid, "memory.max"));
	free(copy);
}

TEST_F(sandbox, without_cgroups_it_says_so_once_and_runs_on)
{
	struct rig *rig = &self->rig;

	rig_stop(rig, SIGTERM);
	ASSERT_EQ(0, unshare(CLONE_NEWNS));
	ASSERT_EQ(0, umount2("/sys/fs/cgroup", MNT_DETACH));
	ASSERT_EQ(0, rig_start(rig));
	EXPECT_LT(0, cache_till(_metadata, rig, "--memory-max 8M"));
	EXPECT_STREQ("batond: apps run without limits, and are not frozen: no cgroup2 is mounted at /sys/fs/cgroup\n",
		     rig_read(rig, "log"));
}

TEST_F(sandbox, a_client_in_another_network_is_told_why_and_can_be_let_in)
{
	EXPECT_EQ(0,
		  system("unshare -n baton pm list packages 2>&1 | grep -q 'baton admit'"));
	EXPECT_EQ(0,
		  system("unshare -n sh -c 'baton admit && baton pm list packages' | grep -q launcher"));
	EXPECT_EQ(0,
		  system("unshare -n sh -c 'baton admit $$; baton admit --undo; ! baton pm list packages 2>&-'"));
}

TEST_HARNESS_MAIN
