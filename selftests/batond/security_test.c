// SPDX-License-Identifier: MIT
/* Each refusal of Documentation/security.rst, tried by a real app on a real manager. */
#include <dirent.h>
#include <kselftest_harness.h>
#include <sys/stat.h>

#include "batond/rig.h"

#define ROGUE "/work/rogue"

FIXTURE(security)
{
	struct rig rig;
	pid_t victim;
};

FIXTURE_SETUP(security)
{
	struct rig *rig = &self->rig;

	rig_init(rig);
	ASSERT_EQ(0, rig_start(rig));
	ASSERT_EQ(0, rig_install(rig, "victim", "", NULL));
	ASSERT_EQ(0, rig_install(rig, "rogue", "", ROGUE));
	ASSERT_EQ(0, rig_run(rig, "am start -n com.test.victim/.Main"));
	self->victim = rig_pid(rig, "victim");
}

/* Whatever was tried, the other app is as it was, and works. */
FIXTURE_TEARDOWN(security)
{
	struct rig *rig = &self->rig;

	EXPECT_EQ(self->victim, rig_pid(rig, "victim"));
	EXPECT_EQ(0, rig_run(rig, "am force-stop com.test.rogue"));
	EXPECT_STREQ("[victim/.Main]", rig_tasks(rig));
	EXPECT_EQ(0,
		  rig_run(rig,
			  "app --from com.test.victim/.Main start -n com.test.victim/.Next"));
	EXPECT_STREQ("com.test.victim/.Next", rig->step.resumed ?: "none");
	EXPECT_EQ(0, rig_stop(rig, SIGTERM));
	rig_release(rig);
}

static const char *commit(struct rig *rig, const char *deed, const char *with)
{
	rig_run(rig, "am start -n com.test.rogue/.Next -a %s --es with '%s'",
		deed, with);
	return rig_read(rig, "state/data/com.test.rogue/outcome");
}

static int count(const char *text, const char *part)
{
	int found = 0;

	for (; (text = strstr(text, part)); text++)
		found++;
	return found;
}

TEST_F(security, another_apps_token_cannot_be_guessed)
{
	const char *outcome = commit(&self->rig, "guess-tokens", "");

	EXPECT_GE(count(outcome, "\n"), 7);
	EXPECT_EQ(count(outcome, "\n"), count(outcome, "EBADR\n"));
}

TEST_F(security, a_token_cannot_be_made_from_its_number)
{
	char number[24];

	snprintf(number, sizeof(number), "%llu",
		 (unsigned long long)self->rig.step.resumed_instance);
	EXPECT_HAS("not an activity token",
		   commit(&self->rig, "make-token", number));
}

TEST_F(security, a_pending_intent_cannot_be_forged)
{
	struct rig *rig = &self->rig;
	const char *outcome;

	ASSERT_EQ(0,
		  rig_run(rig,
			  "app pending Key --flags IMMUTABLE -n com.test.victim/.Secret"));
	outcome = commit(rig, "forge-pending", "Key");
	EXPECT_GE(count(outcome, "\n"), 10);
	EXPECT_EQ(0, count(outcome, "OK"));
	EXPECT_STREQ("[rogue/.Next] [victim/.Main]", rig_tasks(rig));
}

TEST_F(security, a_stale_token_is_refused)
{
	ASSERT_EQ(0, rig_run(&self->rig, "am start -n com.test.rogue/.Main"));
	ASSERT_EQ(0,
		  rig_run(&self->rig,
			  "am start -n com.test.rogue/.Main --activity-clear-task"));
	EXPECT_HAS("ESTALE", commit(&self->rig, "use-first-token", ""));
	EXPECT_STREQ("[rogue/.Main rogue/.Next] [victim/.Main]",
		     rig_tasks(&self->rig));
}

TEST_F(security, reports_out_of_turn_are_refused)
{
	EXPECT_EQ(4, count(commit(&self->rig, "report-out-of-turn", ""),
			   "EPROTO"));
	EXPECT_STREQ("com.test.rogue/.Next", self->rig.step.resumed ?: "none");
	EXPECT_HAS("which was not asked for", rig_read(&self->rig, "log"));
}

static const char *list_fds(struct rig *rig, pid_t pid)
{
	DIR *dir = opendir(rig_path(rig, "/proc/%d/fd", pid));
	struct dirent *entry;
	char target[256];

	strbuf_truncate(&rig->text, 0);
	while (dir && (entry = readdir(dir))) {
		ssize_t len = readlinkat(dirfd(dir), entry->d_name, target,
					 sizeof(target));

		if (len > 0 && !str_eq(entry->d_name, "1") &&
		    !str_eq(entry->d_name, "2"))
			strbuf_printf(&rig->text, "%.*s ", (int)len, target);
	}
	if (dir)
		closedir(dir);
	return strbuf_str(&rig->text);
}

TEST_F(security, fds_in_an_intent_are_refused_and_not_kept)
{
	struct rig *rig = &self->rig;
	int before = count(list_fds(rig, rig->manager), "/dev/null");

	EXPECT_STREQ("EOPNOTSUPP\n",
		     commit(rig, "start-with-fd", "com.test.victim/.Next"));
	EXPECT_EQ(before, count(list_fds(rig, rig->manager), "/dev/null"));
}

TEST_F(security, malformed_parcels_and_unknown_calls_are_refused)
{
	const char *outcome = commit(&self->rig, "start-malformed",
				     "com.test.victim/.Next");

	EXPECT_EQ(2, count(outcome, "EBADMSG"));
	EXPECT_HAS("the manager has no call", outcome);
}

TEST_F(security, a_private_activity_cannot_be_started)
{
	EXPECT_HAS("not exported",
		   commit(&self->rig, "start", "com.test.victim/.Secret"));
}

TEST_F(security, only_the_forked_process_attaches_and_only_once)
{
	const char *outcome = commit(&self->rig, "attach-again", "");

	EXPECT_EQ(2, count(outcome, "is not waiting for pid"));
	EXPECT_HAS("is not an attached app", outcome);
}

TEST_F(security, locking_the_task_needs_the_permission)
{
	EXPECT_HAS("needs the permission",
		   commit(&self->rig, "lock-task", "on"));
}

TEST_F(security, the_shells_lock_cannot_be_undone)
{
	ASSERT_EQ(0, rig_run(&self->rig, "am start -n com.test.rogue/.Main"));
	ASSERT_EQ(0, rig_run(&self->rig, "am task lock com.test.rogue/.Main"));
	EXPECT_HAS("locked by somebody else",
		   commit(&self->rig, "lock-task", "off"));
	ASSERT_EQ(0, rig_run(&self->rig, "am task lock stop"));
}

TEST_F(security, the_event_log_cannot_be_forged)
{
	commit(&self->rig, "forge-traces", "");
	EXPECT_EQ(3, count(rig_read(&self->rig, "log"), "malformed trace"));
	ASSERT_EQ(0, rig_run(&self->rig, "logcat -b events -d"));
	EXPECT_HAS("wm_create_activity", self->rig.step.output);
	EXPECT_EQ(0, count(self->rig.step.output, "am_kill"));
}

TEST_F(security, an_app_cannot_command_watch_or_control)
{
	EXPECT_STREQ("EPERM\nEPERM\nEPERM\nEPERM\nEPERM\n",
		     commit(&self->rig, "control", "com.test.victim"));
	EXPECT_HAS("Permission Denial", rig_read(&self->rig, "log"));
}

TEST_F(security, an_app_cannot_pose_as_the_manager)
{
	EXPECT_STREQ("EACCES\nEPERM\n",
		     commit(&self->rig, "pose-as-manager", ""));
}

TEST_F(security, an_app_cannot_signal_or_read_another)
{
	char pid[16];

	snprintf(pid, sizeof(pid), "%d", self->victim);
	EXPECT_STREQ("EPERM\nEACCES\n",
		     commit(&self->rig, "touch-process", pid));
}

TEST_F(security, data_and_state_are_private)
{
	static const char *const paths[] = { "../com.test.other", "..",
					     "../../packages", "../../tasks",
					     "../../recents" };
	struct rig *rig = &self->rig;

	ASSERT_EQ(0, rig_install(rig, "other", "", ROGUE));
	for (size_t i = 0; i < ARRAY_SIZE(paths); i++) {
		EXPECT_STREQ("EACCES\n", commit(rig, "read-path", paths[i]));
		ASSERT_EQ(0, rig_run(rig, "am force-stop com.test.rogue"));
	}
	EXPECT_STREQ("OK\n", commit(rig, "read-path", "."));
}

TEST_F(security, uninstalling_removes_the_data_and_follows_no_link)
{
	struct rig *rig = &self->rig;

	ASSERT_EQ(0, rig_install(rig, "other", "", ROGUE));
	ASSERT_EQ(0,
		  mkdir(rig_path(rig, "state/data/com.test.other/deep"), 0700));
	ASSERT_EQ(0, symlink(rig->folder,
			     rig_path(rig,
				      "state/data/com.test.other/deep/link")));
	ASSERT_EQ(0, rig_run(rig, "pm uninstall com.test.other"));
	EXPECT_NE(0, access(rig_path(rig, "state/data/com.test.other"), F_OK));
	EXPECT_EQ(0, access(rig_path(rig, "log"), F_OK));
}

TEST_F(security, an_app_has_its_own_uid_and_nothing_else)
{
	struct rig *rig = &self->rig;
	pid_t pids[2] = { self->victim };

	ASSERT_EQ(0, rig_run(rig, "am start -n com.test.rogue/.Main"));
	pids[1] = rig_pid(rig, "rogue");
	for (int i = 0; i < 2; i++) {
		const char *status = rig_read(rig, "/proc/%d/status", pids[i]);

		EXPECT_EQ(8, count(status, i ? "\t10002" : "\t10001"));
		EXPECT_EQ(5, count(status, "\nCap"));
		EXPECT_EQ(5, count(strstr(status, "CapInh"),
				   ":\t0000000000000000\n"));
		EXPECT_HAS("Groups:\t\x20\n", status);
		EXPECT_HAS("NoNewPrivs:\t1", status);
		EXPECT_HAS("SigBlk:\t0000000000000000", status);
	}
	EXPECT_STREQ("/dev/null /dev/baton ", list_fds(rig, pids[1]));
	EXPECT_EQ(0, count(list_fds(rig, pids[0]), "socket") +
			     count(rig->text.data, "/tmp"));
	rig_read(rig, "/proc/%d/environ", pids[1]);
	EXPECT_TRUE(memmem(rig->text.data, rig->text.len, "HOME=", 5));
	EXPECT_FALSE(memmem(rig->text.data, rig->text.len, "RIG_SECRET", 10));
}

TEST_F(security, a_flood_fills_no_log)
{
	commit(&self->rig, "flood", "");
	EXPECT_HAS("too many warnings", rig_read(&self->rig, "log"));
	EXPECT_LT(count(rig_read(&self->rig, "log"), "\n"), 100);
}

TEST_F(security, a_hung_app_is_reported_and_blocks_nobody)
{
	struct rig *rig = &self->rig;

	commit(rig, "hang", "");
	EXPECT_TRUE(rig_has_event(
		rig, AM_ANR,
		"[LaunchActivityItem ResumeActivityItem] for com.test.rogue/.Next"));
	EXPECT_HAS("is not answering for 5 s", rig_read(rig, "log"));
	ASSERT_EQ(0, rig_run(rig, "am start -W -n com.test.victim/.Main"));
	EXPECT_STREQ("com.test.victim/.Main", rig->step.resumed ?: "none");
}

TEST_F(security, an_app_that_hangs_up_is_ended)
{
	commit(&self->rig, "hang-up", "");
	EXPECT_TRUE(rig_has_event(&self->rig, AM_PROC_DIED, "com.test.rogue"));
}

TEST_F(security, what_an_app_forks_ends_with_it)
{
	pid_t helper = strtol(commit(&self->rig, "fork-helper", ""), NULL, 10);

	ASSERT_TRUE(process_runs(helper));
	ASSERT_EQ(0, rig_run(&self->rig, "am force-stop com.test.rogue"));
	EXPECT_TRUE(eventually(!process_runs(helper)));
}

TEST_HARNESS_MAIN
