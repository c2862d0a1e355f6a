// SPDX-License-Identifier: MIT
/* A kiosk stays one, keeps its state, and says what went wrong. */
#include <fcntl.h>
#include <kselftest_harness.h>
#include <sys/mount.h>
#include <sys/socket.h>
#include <sys/un.h>

#include "base/io.h"
#include "kiosk/shop.h"

/* On the virtual clock, minutes take no time. */
#undef TEST_TIMEOUT_DEFAULT
#define TEST_TIMEOUT_DEFAULT 900

#define LAUNCHER "com.baton.launcher/.Launcher"
#define MAY_LOCK \
	"<uses-permission android:name='com.baton.permission.LOCK_TASK'/>"
#define CONFIG "/etc/baton/batond.conf"

/* clang-format off */
FIXTURE(kiosk) { struct rig rig; pid_t pid; };
FIXTURE_VARIANT(kiosk) { bool configured; };
FIXTURE_VARIANT_ADD(kiosk, configured) { true };
FIXTURE_VARIANT_ADD(kiosk, by_the_shell) { false };
FIXTURE(device) { struct rig rig; };
/* clang-format on */

static void open_shop(struct __test_metadata *_metadata, struct rig *rig)
{
	rig_init(rig);
	rig->permissions = MAY_LOCK;
	ASSERT_EQ(0, make_folders(rig_path(rig, "state"), 0711));
	ASSERT_EQ(0, mount("state", rig_path(rig, "state"), "tmpfs", 0,
			   "size=256k,mode=711"));
	ASSERT_EQ(0, rig_start(rig));
	ASSERT_EQ(0, till_install(rig, "--memory-max 8M"));
	ASSERT_EQ(0, rig_install(rig, "other", "", NULL));
	ASSERT_EQ(0, rig_run(rig, "launcher tap com.test.other"));
	ASSERT_EQ(0, rig_run(rig, "launcher tap " TILL));
}

static void close_shop(struct rig *rig)
{
	unlink(CONFIG);
	if (rig->manager)
		rig_stop(rig, SIGTERM);
	umount2(rig_path(rig, "state"), MNT_DETACH);
	rig_release(rig);
}

static int restart(struct rig *rig, int signal)
{
	rig_stop(rig, signal);
	return rig_start(rig);
}

FIXTURE_SETUP(device)
{
	open_shop(_metadata, &self->rig);
}

FIXTURE_TEARDOWN(device)
{
	close_shop(&self->rig);
}

/* The till is locked, and has stored a count of 1. */
FIXTURE_SETUP(kiosk)
{
	struct rig *rig = &self->rig;

	open_shop(_metadata, rig);
	rig->options = variant->configured ? "--kiosk " TILL : NULL;
	ASSERT_EQ(0, variant->configured ?
			     restart(rig, SIGTERM) :
			     rig_run(rig, "am task lock " TILL_MAIN));
	ASSERT_EQ(1, till_number(rig, "store"));
	self->pid = (pid_t)till_number(rig, "pid");
	rig_run(rig, "logcat -c");
}

FIXTURE_TEARDOWN(kiosk)
{
	close_shop(&self->rig);
}

/* Since the fixture or the manager's start, no other app has been in front even for a moment. */
static void expect_no_other(struct __test_metadata *_metadata, struct rig *rig)
{
	rig_run(rig, "logcat -d -b events");
	EXPECT_FALSE(strstr(rig->step.output,
			    "wm_set_resumed_activity: [0,com.baton"));
	EXPECT_FALSE(strstr(rig->step.output,
			    "wm_set_resumed_activity: [0,com.test.other"));
	rig_run(rig, "dumpsys activity activities");
	EXPECT_HAS("mLockTaskModeState=LOCKED", rig->step.output);
}

#define EXPECT_BACK(activity, count)                         \
	do {                                                 \
		self->pid = till_await(rig, self->pid, 13);  \
		ASSERT_NE(0, self->pid);                     \
		EXPECT_STREQ(activity, rig_front(rig));      \
		EXPECT_EQ(count, till_number(rig, "count")); \
		expect_no_other(_metadata, rig);             \
	} while (0)

static void expect_vacant(struct __test_metadata *_metadata, struct rig *rig)
{
	EXPECT_NE(0, rig_run(rig, "am start -n com.test.other/.Main"));
	EXPECT_NE(0, rig_run(rig, "launcher tap com.test.other"));
	rig_run(rig, "input keyevent BACK");
	EXPECT_STREQ("none", rig_front(rig));
	expect_no_other(_metadata, rig);
}

TEST_F(kiosk, outlasts_an_update_and_a_force_stop)
{
	struct rig *rig = &self->rig;

	ASSERT_EQ(0, till_install(rig, "--env VERSION=2"));
	EXPECT_HAS("wm_set_resumed_activity: [0," TILL_MAIN,
		   (rig_run(rig, "logcat -d -b events"), rig->step.output));
	EXPECT_BACK(TILL_MAIN, 1);
	EXPECT_STREQ("2\n", till_ask(rig, "sh echo $VERSION"));
	ASSERT_EQ(0, rig_run(rig, "am force-stop " TILL));
	EXPECT_BACK(TILL_MAIN, 1);
	ASSERT_EQ(0, restart(rig, SIGKILL));
	EXPECT_BACK(TILL_MAIN, 1);
	ASSERT_EQ(0, rig_run(rig, "pm clear " TILL));
	EXPECT_BACK(TILL_MAIN, 0);
}

TEST_F(kiosk, all_its_screens_come_back_but_one_that_crashed)
{
	struct rig *rig = &self->rig;

	ASSERT_EQ(0, till_number(rig, "start " TILL "/.Next"));
	ASSERT_STREQ(TILL "/.Next", rig_front(rig));
	till_ask(rig, "bump");
	ASSERT_EQ(2, till_number(rig, "store"));
	kill(self->pid, SIGKILL);
	EXPECT_BACK(TILL "/.Next", 2);
	ASSERT_EQ(0, till_install(rig, " "));
	EXPECT_BACK(TILL "/.Next", 2);
	till_ask(rig, "crash");
	EXPECT_BACK(TILL_MAIN, 1);
}

TEST_F(kiosk, no_death_costs_the_stored_state)
{
	static const char *const orders[] = { "crash", "exit 7", "exit 0",
					      "hog" };
	struct rig *rig = &self->rig;

	for (int i = 0; i < 8; i++) {
		kill(self->pid, SIGKILL);
		EXPECT_BACK(TILL_MAIN, 1);
	}
	for (size_t i = 0; i < ARRAY_SIZE(orders); i++) {
		till_ask(rig, "%s", orders[i]);
		EXPECT_BACK(TILL_MAIN, 1);
	}
	ASSERT_EQ(0, restart(rig, SIGKILL));
	EXPECT_BACK(TILL_MAIN, 1);
}

TEST_F(kiosk, another_apps_screen_does_not_outlive_it)
{
	struct rig *rig = &self->rig;

	ASSERT_EQ(0, till_number(rig, "start com.test.other/.Next"));
	ASSERT_STREQ("com.test.other/.Next", rig_front(rig));
	rig_run(rig, "logcat -c");
	ASSERT_EQ(0, rig_run(rig, "am force-stop " TILL));
	EXPECT_BACK(TILL_MAIN, 1);
}

TEST_F(kiosk, another_app_in_its_task_may_be_replaced)
{
	struct rig *rig = &self->rig;

	ASSERT_EQ(0, rig_install(rig, "pay", PERSISTS, NULL));
	ASSERT_EQ(0, till_number(rig, "start com.test.pay/.Next"));
	ASSERT_EQ(0, restart(rig, SIGTERM));
	ASSERT_STREQ("com.test.pay/.Next", rig_front(rig));
	ASSERT_EQ(0, rig_install(rig, "pay", PERSISTS, NULL));
	EXPECT_BACK(TILL_MAIN, 1);
}

TEST_F(kiosk, an_app_that_cannot_start_is_tried_again_and_nothing_else_is_shown)
{
	struct rig *rig = &self->rig;

	till_ask(rig, "sh touch poison");
	kill(self->pid, SIGKILL);
	sleep(2);
	ASSERT_EQ(0, restart(rig, SIGTERM));
	sleep(7);
	EXPECT_STREQ("none", rig_front(rig));
	expect_no_other(_metadata, rig);
	unlink(rig_path(rig, "state/data/" TILL "/poison"));
	EXPECT_BACK(TILL_MAIN, 1);
}

TEST_F(kiosk, no_one_damaged_file_opens_it)
{
	static const char *const files[] = {
		"recents",	 "lock",  "packages/10001",
		"uids",		 "exits", "packages/10001.copy",
		"packages/10001"
	};
	struct rig *rig = &self->rig;

	for (size_t i = 0; i < 2 * ARRAY_SIZE(files); i++) {
		rig_stop(rig, SIGKILL);
		rig_path(rig, "state/%s", files[i / 2]);
		if (i % 2 ? unlink(rig->text.data) : truncate(rig->text.data, 5))
			ASSERT_EQ(ENOENT, errno);
		ASSERT_EQ(0, rig_start(rig));
		EXPECT_BACK(TILL_MAIN, 1);
	}
	rig_stop(rig, SIGKILL);
	ASSERT_EQ(0, truncate(rig_path(rig, "state/tasks/3"), 5));
	ASSERT_EQ(0, rig_start(rig));
	EXPECT_BACK(TILL_MAIN, 0);
}

TEST_F(kiosk, without_its_package_it_is_shut_until_that_is_back)
{
	struct rig *rig = &self->rig;

	rig_stop(rig, SIGKILL);
	ASSERT_EQ(0, truncate(rig_path(rig, "state/packages/10001"), 5));
	ASSERT_EQ(0, truncate(rig_path(rig, "state/packages/10001.copy"), 5));
	for (int boot = 0; boot < 2; boot++) {
		ASSERT_EQ(0, boot ? restart(rig, SIGKILL) : rig_start(rig));
		expect_vacant(_metadata, rig);
	}
	EXPECT_HAS("the kiosk's app " TILL " is not installed",
		   rig_read(rig, "log"));
	ASSERT_EQ(0, till_install(rig, " "));
	EXPECT_BACK(TILL_MAIN, 1);
}

TEST_F(kiosk, only_what_made_it_ends_it)
{
	struct rig *rig = &self->rig;

	EXPECT_STREQ("OK", till_ask(rig, "lock"));
	EXPECT_STREQ("EPERM", till_ask(rig, "lock off"));
	EXPECT_EQ(0, rig_run(rig, "launcher tap " TILL));
	EXPECT_EQ(variant->configured, rig_run(rig, "am task lock stop"));
	EXPECT_STREQ(variant->configured ? TILL_MAIN : LAUNCHER, rig_front(rig));
	rig->options = NULL;
	ASSERT_EQ(0, restart(rig, SIGKILL));
	EXPECT_STREQ(LAUNCHER, rig_front(rig));
}

TEST_F(kiosk, removing_its_app_opens_only_the_shells)
{
	struct rig *rig = &self->rig;

	ASSERT_EQ(0, rig_run(rig, "pm uninstall " TILL));
	if (variant->configured)
		expect_vacant(_metadata, rig);
	else
		EXPECT_STREQ(LAUNCHER, rig_front(rig));
}

TEST_F(kiosk, a_hang_ends_after_ten_seconds)
{
	struct rig *rig = &self->rig;
	u64 start = now_ms();

	till_ask(rig, "hang");
	self->pid = till_await(rig, self->pid, 20);
	EXPECT_LE(10000, now_ms() - start);
	EXPECT_GE(12000, now_ms() - start);
	EXPECT_HAS("was killed for a hang: no answer for 10 s",
		   rig_read(rig, "log"));
	kill(self->pid, SIGSTOP);
	EXPECT_BACK(TILL_MAIN, 1);
	sleep(60);
	EXPECT_EQ(self->pid, till_number(rig, "pid"));
}

TEST_F(kiosk, a_full_disk_is_an_error_to_the_app)
{
	struct rig *rig = &self->rig;

	rig_fill_disk(rig);
	EXPECT_HAS("ENOSPC cannot write", till_ask(rig, "store"));
	ASSERT_EQ(0, restart(rig, SIGKILL));
	EXPECT_BACK(TILL_MAIN, 1);
	rig_free_disk(rig);
	EXPECT_EQ(2, till_number(rig, "store"));
}

TEST_F(kiosk, sigterm_saves_the_app_in_front_and_waits_only_so_long)
{
	struct rig *rig = &self->rig;
	u64 start = now_ms();

	ASSERT_EQ(2, till_number(rig, "bump"));
	EXPECT_EQ(0, rig_stop(rig, SIGTERM));
	EXPECT_GT(500, now_ms() - start);
	ASSERT_EQ(0, rig_start(rig));
	EXPECT_BACK(TILL_MAIN, 2);

	till_ask(rig, "hang");
	start = now_ms();
	EXPECT_EQ(0, rig_stop(rig, SIGTERM));
	EXPECT_GT(5500, now_ms() - start);
	EXPECT_HAS("not all activities have saved their state",
		   rig_read(rig, "log"));
	ASSERT_EQ(0, rig_start(rig));
	EXPECT_BACK(TILL_MAIN, 2);
}

TEST_F(device, a_lock_of_which_only_a_trace_is_left_stays_shut)
{
	struct rig *rig = &self->rig;

	ASSERT_EQ(0, rig_run(rig, "am task lock " TILL_MAIN));
	rig_stop(rig, SIGKILL);
	ASSERT_EQ(0, truncate(rig_path(rig, "state/recents"), 0));
	ASSERT_EQ(0, truncate(rig_path(rig, "state/lock"), 0));
	ASSERT_EQ(0, rig_start(rig));
	ASSERT_EQ(0, restart(rig, SIGKILL));
	expect_vacant(_metadata, rig);
	EXPECT_HAS("am task lock stop", rig_read(rig, "log"));
	ASSERT_EQ(0, rig_run(rig, "am task lock stop"));
	EXPECT_STREQ(LAUNCHER, rig_front(rig));
}

TEST_F(device, an_apps_own_lock_outlasts_damage_and_is_still_its_own)
{
	struct rig *rig = &self->rig;

	ASSERT_STREQ("OK", till_ask(rig, "lock"));
	ASSERT_EQ(1, till_number(rig, "store"));
	rig_stop(rig, SIGKILL);
	ASSERT_EQ(0, truncate(rig_path(rig, "state/recents"), 0));
	ASSERT_EQ(0, rig_start(rig));
	EXPECT_STREQ(TILL_MAIN, rig_front(rig));
	EXPECT_EQ(1, till_number(rig, "count"));
	EXPECT_STREQ("OK", till_ask(rig, "lock off"));
	EXPECT_STREQ(LAUNCHER, rig_front(rig));
}

TEST_F(device, the_installer_may_withhold_the_lock)
{
	struct rig *rig = &self->rig;

	ASSERT_EQ(0, till_install(rig, "--no-lock-task"));
	rig_run(rig, "pm grant " TILL " com.baton.permission.LOCK_TASK");
	ASSERT_EQ(0, restart(rig, SIGKILL));
	ASSERT_EQ(0, rig_run(rig, "launcher tap " TILL));
	EXPECT_STREQ("EPERM", till_ask(rig, "lock"));
}

TEST_F(device, state_that_would_not_come_back_is_refused)
{
	struct rig *rig = &self->rig;

	ASSERT_EQ(0, till_number(rig, "start " TILL "/.Secret"));
	rig_run(rig, "sleep 0");
	EXPECT_HAS("EINVAL storeState: " TILL "/.Secret would not be restored",
		   till_ask(rig, "store"));
}

static void configure(const char *text)
{
	FILE *file = make_folders("/etc/baton", 0755) ? NULL :
							fopen(CONFIG, "we");

	if (!file || fputs(text, file) < 0 || fclose(file))
		abort();
}

TEST_F(device, the_file_is_read_at_the_start_and_on_sighup)
{
	struct rig *rig = &self->rig;

	configure("# the shop\nkiosk = " TILL "/.Next  # no menu\n");
	ASSERT_EQ(0, restart(rig, SIGTERM));
	EXPECT_STREQ(TILL "/.Next", rig_front(rig));

	configure("kiosk = com.test.other\n");
	kill(rig->manager, SIGHUP);
	EXPECT_TRUE(eventually(str_eq("com.test.other/.Main", rig_front(rig))));

	configure("\nkoisk = " TILL "\n");
	kill(rig->manager, SIGHUP);
	EXPECT_TRUE(eventually(strstr(rig_read(rig, "log"),
				      CONFIG ":2: unknown key")));
	EXPECT_STREQ("com.test.other/.Main", rig_front(rig));

	configure("");
	kill(rig->manager, SIGHUP);
	EXPECT_TRUE(eventually(str_eq(LAUNCHER, rig_front(rig))));

	configure("kiosk " TILL "\n");
	EXPECT_EQ(2, restart(rig, SIGTERM));
}

/* Main is the till's icon, unless @more has another. */
static int install_variant(struct rig *rig, const char *main, const char *more)
{
	char *manifest = xasprintf(
		"<manifest xmlns:android='http://schemas.android.com/apk/res/android' package='%s'><application>\n"
		"<activity android:name='.Main' android:exported='true' %s %s</activity>%s</application></manifest>",
		TILL, PERSISTS, main, more);
	int status = rig_play(rig, "pm install --exec " TILL_PROGRAM " -",
			      manifest);

	free(manifest);
	return status;
}

#define ICON                                                                  \
	"><intent-filter><action android:name='android.intent.action.MAIN'/>" \
	"<category android:name='android.intent.category.LAUNCHER'/></intent-filter>"
#define NEXT "<activity android:name='.Next' android:exported='true' " PERSISTS

static void reload(struct rig *rig)
{
	kill(rig->manager, SIGHUP);
	sleep(1);
}

TEST_F(device, a_configured_kiosk_keeps_its_task_whatever_that_is_called)
{
	struct rig *rig = &self->rig;

	configure("kiosk = " TILL "\n");
	reload(rig);
	ASSERT_EQ(0,
		  install_variant(rig,
				  "android:relinquishTaskIdentity='true'" ICON,
				  NEXT "/>"));
	ASSERT_EQ(0, restart(rig, SIGTERM));
	ASSERT_EQ(0, rig_run(rig, "pm clear " TILL));
	ASSERT_EQ(0, till_number(rig, "start " TILL "/.Next"));
	ASSERT_STREQ(TILL "/.Next", rig_front(rig));
	ASSERT_EQ(1, till_number(rig, "store"));
	reload(rig);
	ASSERT_EQ(0, restart(rig, SIGKILL));
	EXPECT_EQ(1, till_number(rig, "count"));

	ASSERT_EQ(0, rig_run(rig, "pm disable " TILL));
	reload(rig);
	ASSERT_EQ(0, restart(rig, SIGKILL));
	EXPECT_STREQ("none", rig_front(rig));
	ASSERT_EQ(0, rig_run(rig, "pm enable " TILL));
	EXPECT_STREQ(TILL "/.Next", rig_front(rig));
	EXPECT_EQ(1, till_number(rig, "count"));
}

TEST_F(device, a_configured_kiosk_follows_the_icon_even_to_an_alias)
{
	struct rig *rig = &self->rig;

	configure("kiosk = " TILL "\n");
	reload(rig);
	ASSERT_EQ(0, install_variant(rig, ">", NEXT ICON "</activity>"));
	EXPECT_STREQ(TILL "/.Next", rig_front(rig));
	ASSERT_EQ(0,
		  install_variant(rig, ">",
				  "<activity-alias android:name='.Icon' android:exported='true' android:targetActivity='.Main'" ICON
				  "</activity-alias>"));
	ASSERT_EQ(1, till_number(rig, "store"));
	ASSERT_EQ(0, restart(rig, SIGKILL));
	EXPECT_STREQ(TILL "/.Icon", rig_front(rig));
	EXPECT_EQ(1, till_number(rig, "count"));
}

TEST_F(device, a_kiosks_app_may_open_a_task_of_its_own)
{
	struct rig *rig = &self->rig;
	pid_t pid;

	configure("kiosk = " TILL "\n");
	reload(rig);
	ASSERT_EQ(0, install_variant(rig, ICON,
				     NEXT
				     " android:launchMode='singleInstance'/>"));
	ASSERT_EQ(0, till_number(rig, "start " TILL "/.Next"));
	ASSERT_STREQ(TILL "/.Next", rig_front(rig));
	ASSERT_EQ(1, till_number(rig, "store"));
	pid = (pid_t)till_number(rig, "pid");
	kill(pid, SIGKILL);
	ASSERT_NE(0, till_await(rig, pid, 1));
	EXPECT_STREQ(TILL "/.Next", rig_front(rig));
	EXPECT_EQ(1, till_number(rig, "count"));
}

TEST_F(device, an_empty_file_does_not_open_a_kiosk_at_boot)
{
	struct rig *rig = &self->rig;

	configure("kiosk = " TILL "\n");
	reload(rig);
	configure("");
	ASSERT_EQ(0, restart(rig, SIGKILL));
	EXPECT_STREQ(TILL_MAIN, rig_front(rig));
	EXPECT_HAS("the configuration file is empty", rig_read(rig, "log"));
	EXPECT_EQ(0, rig_run(rig, "am task lock stop"));
}

TEST_F(device, a_longer_time_out_lets_a_slow_program_start)
{
	struct rig *rig = &self->rig;

	configure("kiosk = " TILL "\nhang-timeout = 20\n");
	reload(rig);
	ASSERT_EQ(0,
		  rig_install(rig, "till", "",
			      "/sbin/busybox --arg sh --arg -c --arg 'sleep 15; exec " TILL_PROGRAM
			      "'"));
	EXPECT_STREQ(TILL_MAIN, rig_front(rig));
	EXPECT_STREQ("", rig_read(rig, "log"));
}

TEST_F(device, elsewhere_a_hang_is_noticed_and_ends_by_an_option_or_am_crash)
{
	struct rig *rig = &self->rig;
	pid_t pid = (pid_t)till_number(rig, "pid");

	till_ask(rig, "hang");
	sleep(30);
	EXPECT_HAS("is not answering for 5 s", rig_read(rig, "log"));
	EXPECT_TRUE(process_runs(pid));
	ASSERT_EQ(0, rig_run(rig, "am crash " TILL));
	EXPECT_TRUE(eventually(!process_runs(pid)));

	rig->options = "--hang-timeout 20";
	ASSERT_EQ(0, restart(rig, SIGTERM));
	ASSERT_EQ(0, rig_run(rig, "launcher tap " TILL));
	pid = (pid_t)till_number(rig, "pid");
	till_ask(rig, "hang");
	sleep(19);
	EXPECT_TRUE(process_runs(pid));
	sleep(3);
	EXPECT_FALSE(process_runs(pid));
}

TEST_F(device, each_exit_has_a_line_and_a_record_that_lasts)
{
	static const char *const cases[][3] = {
		{ "crash", "was ended by signal 11",
		  "reason=5 (APP CRASH(NATIVE)) status=11" },
		{ "exit 7", "exited with status 7",
		  "reason=1 (EXIT_SELF) status=7" },
		{ "hog", "was ended by the OOM killer",
		  "reason=3 (LOW_MEMORY)" },
		{ "sh kill -9 $PPID", "was ended by signal 9",
		  "reason=2 (SIGNALED) status=9" },
	};
	struct rig *rig = &self->rig;

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		char *line;

		ASSERT_EQ(0, rig_run(rig, "launcher tap " TILL));
		line = xasprintf("batond: " TILL " (pid %ld) %s",
				 till_number(rig, "pid"), cases[i][1]);
		till_ask(rig, "%s", cases[i][0]);
		EXPECT_TRUE(eventually(strstr(rig_read(rig, "log"), line)));
		free(line);
	}
	rig_run(rig, "logcat -d -b events");
	EXPECT_HAS("Native crash,Segmentation fault", rig->step.output);
	EXPECT_HAS("Native crash,Exited with status 7", rig->step.output);
	ASSERT_EQ(0, restart(rig, SIGKILL));
	ASSERT_EQ(0, rig_run(rig, "dumpsys activity exit-info " TILL));
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		EXPECT_HAS(cases[i][2], rig->step.output);

	for (int i = 0; i < 20; i++) {
		rig_run(rig, "launcher tap " TILL);
		rig_run(rig, "am force-stop " TILL);
	}
	rig_run(rig, "dumpsys activity exit-info");
	EXPECT_HAS("ApplicationExitInfo #15:", rig->step.output);
	EXPECT_FALSE(strstr(rig->step.output, "#16:"));
}

TEST_F(device, a_client_waits_for_a_slow_command_and_not_for_a_stopped_manager)
{
	char *stop_soon = xasprintf("(sleep 5; kill -STOP %d) & baton sleep 100",
				    self->rig.manager);
	struct rig *rig = &self->rig;
	u64 start = now_ms();

	EXPECT_EQ(0, rig_run(rig, "sleep 100"));
	EXPECT_LE(100000, now_ms() - start);
	start = now_ms();
	EXPECT_EQ(1, WEXITSTATUS(system(stop_soon)));
	EXPECT_GT(21000, now_ms() - start);
	EXPECT_EQ(0,
		  system("BATON_TIMEOUT=4 baton pm list packages 2>&1 | grep -q 'not answered for 4 s'"));
	kill(rig->manager, SIGCONT);
	EXPECT_EQ(0, rig_run(rig, "pm list packages"));
	free(stop_soon);
}

TEST_F(device, the_watchdog_is_fed)
{
	struct sockaddr_un address = { AF_UNIX, "/tmp/notify" };
	int fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
	struct rig *rig = &self->rig;
	u64 last = now_ms();
	char text[32];

	unlink(address.sun_path);
	ASSERT_EQ(0, bind(fd, (struct sockaddr *)&address, sizeof(address)));
	setenv("NOTIFY_SOCKET", address.sun_path, 1);
	setenv("WATCHDOG_USEC", "2000000", 1);
	ASSERT_EQ(0, restart(rig, SIGTERM));
	for (int fed = 0; fed < 10; last = now_ms()) {
		fed += recv(fd, text, sizeof(text), 0) == 10 &&
		       !memcmp(text, "WATCHDOG=1", 10);
		ASSERT_GE(1000, now_ms() - last);
	}
	close(fd);
}

TEST_HARNESS_MAIN
