// SPDX-License-Identifier: MIT
/* What batond keeps through a restart, a kill, damage and a full disk. */
#include <fcntl.h>
#include <kselftest_harness.h>
#include <sys/mount.h>
#include <sys/stat.h>

#include <baton/manager.h>

#include "base/random.h"
#include "batond/rig.h"

#define PERSISTS "android:persistableMode='persistAcrossReboots'"

FIXTURE(storage)
{
	struct rig rig;
};

/* Packages a, b and c have uids 10001 to 10003, and tasks 2 to 4. */
FIXTURE_SETUP(storage)
{
	struct rig *rig = &self->rig;

	rig_init(rig);
	ASSERT_EQ(0, mkdir(rig_path(rig, "state"), 0711));
	ASSERT_EQ(0, mount("state", rig_path(rig, "state"), "tmpfs", 0,
			   "size=256k,mode=711"));
	ASSERT_EQ(0, rig_start(rig));
	ASSERT_EQ(0, rig_install(rig, "a", PERSISTS, NULL));
	ASSERT_EQ(0, rig_install(rig, "b", "", NULL));
	ASSERT_EQ(0,
		  rig_install(rig, "c",
			      "android:persistableMode='persistNever'", NULL));
	ASSERT_EQ(0, rig_run(rig, "launcher tap com.test.a"));
	ASSERT_EQ(0, rig_run(rig, "app start -n com.test.a/.Next --es note 7"));
	ASSERT_EQ(0, rig_run(rig, "app save draft hello"));
	ASSERT_EQ(0, rig_run(rig, "launcher tap com.test.b"));
	ASSERT_EQ(0, rig_run(rig, "app start -n com.test.b/.Next"));
	ASSERT_EQ(0, rig_run(rig, "launcher tap com.test.c"));
}

FIXTURE_TEARDOWN(storage)
{
	umount2(rig_path(&self->rig, "state"), MNT_DETACH);
	rig_release(&self->rig);
}

static int restart(struct rig *rig)
{
	rig_stop(rig, SIGKILL);
	return rig_start(rig);
}

/* The names of the test's packages in what @command prints, each once, in order: "b a". */
static const char *names_in(struct rig *rig, const char *command)
{
	const char *at;

	rig_run(rig, "%s", command);
	strbuf_truncate(&rig->text, 0);
	for (at = rig->step.output; (at = strstr(at, "com.test."));) {
		at += strlen("com.test.");
		if (!strchr(strbuf_str(&rig->text), *at))
			strbuf_printf(&rig->text, "%s%c",
				      rig->text.len ? " " : "", *at);
	}
	return strbuf_str(&rig->text);
}

#define PACKAGES "pm list packages"
#define RECENTS "dumpsys activity recents"

static void expect_all_there(struct __test_metadata *_metadata, struct rig *rig)
{
	EXPECT_STREQ("a b c", names_in(rig, PACKAGES));
	EXPECT_STREQ("b a", names_in(rig, RECENTS));
	EXPECT_STREQ("com.baton.launcher/.Launcher",
		     rig->step.resumed ?: "none");

	ASSERT_EQ(0, rig_run(rig, "launcher recent com.test.a/.Next"));
	EXPECT_STREQ("com.test.a/.Next", rig->step.resumed ?: "none");
	for (u32 i = 0; i < rig->step.nr_calls; i++) {
		const struct step_call *call = &rig->step.calls[i];

		if (!str_eq(call->callback, "onCreate"))
			continue;
		EXPECT_HAS("note=7", call->intent);
		ASSERT_EQ(1, call->nr_saved);
		EXPECT_STREQ("hello", call->saved[0].value);
	}
	ASSERT_EQ(0, rig_run(rig, "launcher recent com.test.b/.Main"));
	EXPECT_STREQ("[b/.Main] [a/.Main a/.Next]", rig_tasks(rig));
	EXPECT_STREQ("", rig_read(rig, "log"));
}

TEST_F(storage, packages_and_tasks_come_back)
{
	ASSERT_EQ(0, restart(&self->rig));
	ASSERT_EQ(0, restart(&self->rig));
	expect_all_there(_metadata, &self->rig);
}

static int start_from_sample(struct rig *rig, int version)
{
	char *copy =
		xasprintf("cd %s/state && rm -r * && cp -r /work/state-v%d/* .",
			  rig->folder, version);
	int status;

	rig_stop(rig, SIGTERM);
	status = system(copy);
	free(copy);
	return status ?: rig_start(rig);
}

/* The sample is what the fixture left when version 1 was released.  It never changes. */
TEST_F(storage, version_1_is_still_read)
{
	struct rig *rig = &self->rig;

	ASSERT_EQ(0, start_from_sample(rig, 1));
	expect_all_there(_metadata, rig);
}

/* The same, but c has options and a setting and has crashed, and b is locked. */
TEST_F(storage, version_2_is_still_read)
{
	struct rig *rig = &self->rig;

	ASSERT_EQ(0, start_from_sample(rig, 2));
	rig_run(rig, "input keyevent HOME");
	EXPECT_STREQ("com.test.b/.Main", rig->step.resumed ?: "none");
	ASSERT_EQ(0, rig_run(rig, "am task lock stop"));
	ASSERT_EQ(0, rig_run(rig, "input keyevent HOME"));
	expect_all_there(_metadata, rig);

	rig_run(rig, "dumpsys activity exit-info com.test.c");
	EXPECT_HAS("reason=5 (APP CRASH(NATIVE)) status=6", rig->step.output);
	EXPECT_EQ(1, rig_run(rig, "am start -n com.test.c/.Next"));
	ASSERT_EQ(0, rig_run(rig, "launcher tap com.test.c"));
	EXPECT_HAS("Groups:\t44",
		   rig_read(rig, "/proc/%d/status", rig_pid(rig, "c")));
	EXPECT_HAS("Seccomp:\t2",
		   rig_read(rig, "/proc/%d/status", rig_pid(rig, "c")));
}

static const char files_manifest[] =
	"<manifest xmlns:a='http://schemas.android.com/apk/res/android' package='com.test.files'>\n"
	"<application><provider a:name='.P' a:authorities='files' a:grantUriPermissions='true'/>\n"
	"<activity a:name='.Desk' a:exported='true'><intent-filter>\n"
	"<action a:name='android.intent.action.MAIN'/>\n"
	"<category a:name='android.intent.category.HOME'/>\n"
	"</intent-filter></activity></application></manifest>";

TEST_F(storage, settings_come_back)
{
	struct rig *rig = &self->rig;

	ASSERT_EQ(0, rig_play(rig, "pm install -", files_manifest));
	ASSERT_EQ(0,
		  rig_run(rig,
			  "app --in com.test.files grant-uri com.test.a content://files/kept r --persistable"));
	ASSERT_EQ(0,
		  rig_run(rig,
			  "app --in com.test.files grant-uri com.test.a content://files/lost r --persistable"));
	ASSERT_EQ(0,
		  rig_run(rig,
			  "app --in com.test.a take-uri content://files/kept r"));
	ASSERT_EQ(0, rig_run(rig, "pm disable com.test.b/.Next"));
	ASSERT_EQ(0, rig_run(rig, "pm set-home-activity com.test.files"));
	ASSERT_EQ(0, restart(rig));

	EXPECT_EQ(0, rig_run(rig, "dumpsys activity permissions"));
	EXPECT_HAS("content://files/kept", rig->step.output);
	EXPECT_FALSE(strstr(rig->step.output, "content://files/lost"));
	EXPECT_STREQ("com.test.files/.Desk", rig->step.resumed ?: "none");
	EXPECT_EQ(1, rig_run(rig, "am start -n com.test.b/.Next"));

	ASSERT_EQ(0, rig_run(rig, "pm uninstall com.test.b"));
	ASSERT_EQ(0, rig_run(rig, "pm uninstall com.test.files"));
	EXPECT_EQ(-1, access(rig_path(rig, "state/settings/10002"), F_OK));
	ASSERT_EQ(0, restart(rig));
	EXPECT_EQ(0, rig_run(rig, "dumpsys activity permissions"));
	EXPECT_FALSE(strstr(rig->step.output, "content://"));
	EXPECT_STREQ("com.baton.launcher/.Launcher",
		     rig->step.resumed ?: "none");
}

TEST_F(storage, a_task_that_was_handed_a_pending_intent_comes_back)
{
	struct rig *rig = &self->rig;

	ASSERT_EQ(0,
		  rig_run(rig,
			  "app pending Key --flags IMMUTABLE -n com.test.c/.Secret"));
	ASSERT_EQ(0,
		  rig_run(rig,
			  "app start -n com.test.a/.Next --activity-new-task --hand Key"));
	ASSERT_EQ(0, rig_run(rig, "input keyevent HOME"));
	ASSERT_EQ(0, restart(rig));
	EXPECT_STREQ("[a/.Main a/.Next a/.Next]", rig_tasks(rig));
	EXPECT_EQ(0, rig_run(rig, "launcher recent com.test.a/.Next"));
	EXPECT_EQ(1, rig_run(rig, "app accept Key"));
}

TEST_F(storage, clearing_an_app_empties_its_folder)
{
	struct rig *rig = &self->rig;

	ASSERT_EQ(0, rig_install(rig, "own", "", "/work/rogue"));
	ASSERT_EQ(0, rig_run(rig, "am start -n com.test.own/.Main"));
	ASSERT_EQ(0, access(rig_path(rig, "state/data/com.test.own/outcome"),
			    F_OK));
	ASSERT_EQ(0, rig_run(rig, "pm clear com.test.own"));
	EXPECT_EQ(-1, access(rig_path(rig, "state/data/com.test.own/outcome"),
			     F_OK));
	ASSERT_EQ(0, rig_run(rig, "am start -n com.test.own/.Main"));
	EXPECT_EQ(0, access(rig_path(rig, "state/data/com.test.own/outcome"),
			    F_OK));
}

TEST_F(storage, what_was_removed_stays_away)
{
	struct rig *rig = &self->rig;

	ASSERT_EQ(0, rig_run(rig, "pm uninstall com.test.a"));
	ASSERT_EQ(0, rig_run(rig, "launcher swipe com.test.b/.Main"));
	ASSERT_EQ(0, restart(rig));
	EXPECT_STREQ("b c", names_in(rig, PACKAGES));
	EXPECT_STREQ("", names_in(rig, RECENTS));
	EXPECT_STREQ("", rig_read(rig, "log"));
}

TEST_F(storage, a_kiosk_comes_back_locked)
{
	struct rig *rig = &self->rig;

	ASSERT_EQ(0, rig_run(rig, "am task lock com.test.b/.Main"));
	for (int round = 0; round < 2; round++) {
		ASSERT_EQ(0, restart(rig));
		rig_run(rig, "input keyevent HOME");
		rig_run(rig, "input keyevent BACK");
		rig_run(rig, "app finish");
		EXPECT_STREQ("com.test.b/.Main", rig->step.resumed ?: "none");
	}
	ASSERT_EQ(0, rig_run(rig, "am task lock stop"));
	ASSERT_EQ(0, restart(rig));
	ASSERT_EQ(0, rig_run(rig, "sleep 0"));
	EXPECT_STREQ("com.baton.launcher/.Launcher",
		     rig->step.resumed ?: "none");
}

TEST_F(storage, an_app_can_still_undo_its_own_lock)
{
	struct rig *rig = &self->rig;

	rig->permissions =
		"<uses-permission android:name='com.baton.permission.LOCK_TASK'/>";
	ASSERT_EQ(0, rig_install(rig, "kiosk", "", NULL));
	ASSERT_EQ(0, rig_run(rig, "launcher tap com.test.kiosk"));
	ASSERT_EQ(0, rig_run(rig, "app start-lock-task"));
	ASSERT_EQ(0, restart(rig));
	EXPECT_EQ(0, rig_run(rig, "app stop-lock-task"));
	EXPECT_EQ(0, rig_run(rig, "input keyevent HOME"));
	EXPECT_STREQ("com.baton.launcher/.Launcher",
		     rig->step.resumed ?: "none");
}

static __noreturn void switch_tasks_for_ever(void)
{
	const char *argv[] = { "launcher", "recent", NULL, NULL };
	struct baton_manager *manager;
	int ret = baton_manager_open(&manager);

	for (int i = 0; ret >= 0; i++) {
		argv[2] = i % 2 ? "com.test.a/.Main" : "com.test.b/.Main";
		ret = baton_manager_run(manager, argv, BATON_RUN_SETTLE, NULL);
	}
	_exit(0);
}

TEST_F(storage, a_kill_at_any_moment_loses_nothing)
{
	struct rig *rig = &self->rig;
	u64 seed = 1;

	for (int round = 0; round < 15; round++) {
		pid_t client = fork();

		if (!client)
			switch_tasks_for_ever();
		usleep(random_below(&seed, 20000));
		rig_stop(rig, SIGKILL);
		ASSERT_EQ(client, waitpid(client, NULL, 0));
		ASSERT_EQ(0, rig_start(rig));
		ASSERT_STREQ("a b c", names_in(rig, PACKAGES));
		ASSERT_EQ(strlen("a b"), strlen(names_in(rig, RECENTS)));
		ASSERT_STREQ("[a/.Main a/.Next]", rig_tasks(rig));
	}
	EXPECT_STREQ("", rig_read(rig, "log"));
}

static bool overwrite(const char *path, off_t offset, const void *data,
		      size_t size)
{
	int fd = open(path, O_WRONLY | O_CREAT, 0600);
	bool done = pwrite(fd, data, size, offset) == (ssize_t)size;

	return !close(fd) && done;
}

TEST_F(storage, damage_costs_only_the_damaged_file)
{
	struct rig *rig = &self->rig;

	rig_stop(rig, SIGTERM);
	ASSERT_TRUE(overwrite(rig_path(rig, "state/packages/10003"), 40, "\xff",
			      1));
	ASSERT_EQ(0, truncate(rig_path(rig, "state/packages/10003.copy"), 9));
	ASSERT_EQ(0, truncate(rig_path(rig, "state/tasks/3"), 30));
	ASSERT_EQ(0, truncate(rig_path(rig, "state/recents"), 0));
	ASSERT_TRUE(overwrite(rig_path(rig, "state/tasks/2.new"), 0, "half", 4));
	ASSERT_EQ(0, rig_start(rig));

	EXPECT_HAS("packages/10003 is damaged: its checksum is wrong",
		   rig_read(rig, "log"));
	EXPECT_HAS("tasks/3 is damaged: its size is wrong",
		   rig_read(rig, "log"));
	EXPECT_HAS("recents is damaged: it is cut short", rig_read(rig, "log"));
	EXPECT_EQ(0, access(rig_path(rig, "state/packages/10003.bad"), F_OK));
	EXPECT_NE(0, access(rig_path(rig, "state/tasks/2.new"), F_OK));
	EXPECT_STREQ("a b", names_in(rig, PACKAGES));
	EXPECT_STREQ("[a/.Main a/.Next]", rig_tasks(rig));
}

TEST_F(storage, data_waits_for_a_package_whose_record_was_damaged)
{
	struct rig *rig = &self->rig;
	struct stat info;

	ASSERT_EQ(0, rig_install(rig, "own", "", "/work/rogue"));
	ASSERT_TRUE(overwrite(rig_path(rig, "state/data/com.test.own/notes"), 0,
			      "kept", 4));
	ASSERT_EQ(0, truncate(rig_path(rig, "state/packages/10004"), 3));
	ASSERT_EQ(0, unlink(rig_path(rig, "state/packages/10004.copy")));
	ASSERT_EQ(0, restart(rig));

	ASSERT_EQ(0, rig_install(rig, "other", "", "/work/rogue"));
	ASSERT_EQ(0, stat(rig_path(rig, "state/data/com.test.other"), &info));
	EXPECT_EQ(10005, info.st_uid);
	ASSERT_EQ(0, rig_install(rig, "own", "", "/work/rogue"));
	EXPECT_EQ(0, access(rig_path(rig, "state/packages/10004"), F_OK));
	EXPECT_STREQ("kept", rig_read(rig, "state/data/com.test.own/notes"));
}

TEST_F(storage, a_later_version_is_left_alone)
{
	/* An empty package record of version 3, with its right checksum. */
	static const u32 header[] = { 0x6f746162, 0x000a0d6e, 0xc0e11401,
				      3,	  1,	      0 };
	struct rig *rig = &self->rig;

	rig_stop(rig, SIGTERM);
	ASSERT_TRUE(overwrite(rig_path(rig, "state/packages/10009"), 0, header,
			      sizeof(header)));
	EXPECT_EQ(1, rig_start(rig));
	EXPECT_HAS("packages/10009 has format version 3", rig->err.text);
	ASSERT_EQ(0, unlink(rig_path(rig, "state/packages/10009")));
	ASSERT_EQ(0, rig_start(rig));
	expect_all_there(_metadata, rig);
}

TEST_F(storage, a_full_disk_is_reported_and_costs_nothing)
{
	static const char block[4096];
	struct rig *rig = &self->rig;
	off_t size = 0;

	while (overwrite(rig_path(rig, "state/filler"), size, block,
			 sizeof(block)))
		size += sizeof(block);
	EXPECT_EQ(1, rig_install(rig, "d", "", NULL));
	EXPECT_HAS("No space left on device", rig->step.errors);
	EXPECT_EQ(1, rig_install(rig, "a", "", NULL));
	EXPECT_EQ(1, rig_run(rig, "launcher recent com.test.a/.Main"));
	EXPECT_HAS("in effect, but would not survive a restart",
		   rig->step.errors);
	EXPECT_HAS("No space left on device; keeping what was stored",
		   rig_read(rig, "log"));
	EXPECT_EQ(1, rig_run(rig, "am task lock com.test.a/.Main"));
	EXPECT_HAS("No space left on device", rig->step.errors);
	EXPECT_EQ(0, rig_run(rig, RECENTS));

	ASSERT_EQ(0, restart(rig));
	EXPECT_STREQ("a b c", names_in(rig, PACKAGES));
	EXPECT_STREQ("b a", names_in(rig, RECENTS));

	ASSERT_EQ(1, rig_run(rig, "launcher recent com.test.a/.Main"));
	ASSERT_EQ(0, unlink(rig_path(rig, "state/filler")));
	EXPECT_TRUE(eventually(strstr(rig_read(rig, "log"),
				      "are stored again")));
	ASSERT_EQ(0, restart(rig));
	EXPECT_STREQ("a b", names_in(rig, RECENTS));
}

TEST_HARNESS_MAIN
