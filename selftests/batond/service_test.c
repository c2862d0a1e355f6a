// SPDX-License-Identifier: MIT
/* batond's processes, its readiness, and <baton/manager.h>. */
#include <kselftest_harness.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>

#include <baton/manager.h>

#include "batond/rig.h"

FIXTURE(service)
{
	struct rig rig;
	struct baton_manager *manager;
};

FIXTURE_SETUP(service)
{
	rig_init(&self->rig);
	ASSERT_EQ(0, rig_start(&self->rig));
	ASSERT_EQ(0, rig_install(&self->rig, "a", "", NULL));
	ASSERT_EQ(0, baton_manager_open(&self->manager));
}

FIXTURE_TEARDOWN(service)
{
	baton_manager_close(self->manager);
	rig_release(&self->rig);
}

static pid_t find_zygote(struct rig *rig)
{
	for (pid_t pid = rig->manager + 1; pid < rig->manager + 100; pid++) {
		if (str_eq(rig_read(rig, "/proc/%d/comm", pid), "zygote\n") &&
		    process_runs(pid))
			return pid;
	}
	return 0;
}

TEST_F(service, apps_have_their_names_and_real_adjustments)
{
	struct rig *rig = &self->rig;
	pid_t launcher = rig_pid(rig, "launcher"), app;

	ASSERT_EQ(0, rig_run(rig, "launcher tap com.test.a"));
	app = rig_pid(rig, "a");
	EXPECT_STREQ("com.test.a", rig_read(rig, "/proc/%d/cmdline", app));
	EXPECT_STREQ("0\n", rig_read(rig, "/proc/%d/oom_score_adj", app));
	EXPECT_STREQ("600\n", rig_read(rig, "/proc/%d/oom_score_adj", launcher));
	ASSERT_EQ(0, rig_run(rig, "input keyevent HOME"));
	EXPECT_STREQ("700\n", rig_read(rig, "/proc/%d/oom_score_adj", app));
	EXPECT_STREQ("0\n", rig_read(rig, "/proc/%d/oom_score_adj", launcher));
}

TEST_F(service, the_exit_status_tells_a_crash_from_a_kill)
{
	static const int signals[] = { SIGKILL, SIGTERM, SIGSEGV };
	struct rig *rig = &self->rig;

	for (size_t i = 0; i < ARRAY_SIZE(signals); i++) {
		ASSERT_EQ(0, rig_run(rig, "launcher tap com.test.a"));
		ASSERT_EQ(0, rig_run(rig, "logcat -c"));
		ASSERT_EQ(0, kill(rig_pid(rig, "a"), signals[i]));
		ASSERT_TRUE(eventually(!rig_pid(rig, "a")));
		ASSERT_EQ(0, rig_run(rig, "logcat -b events -d"));
		EXPECT_HAS("am_proc_died", rig->step.output);
		EXPECT_EQ(signals[i] == SIGSEGV,
			  !!strstr(rig->step.output, "am_crash"));
	}
	ASSERT_EQ(0, rig_install(rig, "own", "", "/work/rogue"));
	for (int status = 0; status < 2; status++) {
		rig_run(rig,
			"am start -n com.test.own/.Next -a exit --es with %d",
			status);
		EXPECT_TRUE(rig_has_event(rig, AM_PROC_DIED, "com.test.own"));
		EXPECT_EQ(status, rig_has_event(rig, AM_CRASH, "com.test.own"));
		ASSERT_EQ(0, rig_run(rig, "am force-stop com.test.own"));
	}
}

TEST_F(service, a_program_that_cannot_run_fails_the_start)
{
	struct rig *rig = &self->rig;

	ASSERT_EQ(0, link("/work/rogue", "/work/rogue-copy"));
	ASSERT_EQ(0, rig_install(rig, "own", "", "/work/rogue-copy"));
	ASSERT_EQ(0, unlink("/work/rogue-copy"));
	EXPECT_EQ(1, rig_run(rig, "am start -W -n com.test.own/.Main"));
	EXPECT_HAS("cannot run /work/rogue-copy as uid 10002: No such file",
		   rig->step.errors);
	EXPECT_STREQ("", rig_tasks(rig));
}

TEST_F(service, a_program_runs_from_a_folder_that_it_cannot_enter)
{
	struct rig *rig = &self->rig;

	ASSERT_EQ(0, mkdir("/work/private", 0700));
	ASSERT_EQ(0, link("/work/rogue", "/work/private/app"));
	ASSERT_EQ(0, rig_install(rig, "own", "", "/work/private/app"));
	EXPECT_EQ(0, rig_run(rig, "am start -n com.test.own/.Main"));
	EXPECT_STREQ("com.test.own/.Main", rig->step.resumed ?: "none");
}

TEST_F(service, a_dead_zygote_is_replaced_and_apps_live_on)
{
	struct rig *rig = &self->rig;
	pid_t launcher = rig_pid(rig, "launcher");

	for (int round = 0; round < 2; round++) {
		pid_t zygote = find_zygote(rig);

		ASSERT_NE(0, zygote);
		ASSERT_EQ(0, kill(zygote, SIGKILL));
		ASSERT_EQ(0, rig_run(rig, "am start -S -n com.test.a/.Main"));
		EXPECT_STREQ("com.test.a/.Main", rig->step.resumed ?: "none");
	}
	EXPECT_EQ(launcher, rig_pid(rig, "launcher"));
	EXPECT_HAS("the zygote has died", rig_read(rig, "log"));
}

TEST_F(service, a_stuck_zygote_is_replaced)
{
	struct rig *rig = &self->rig;
	pid_t zygote = find_zygote(rig);

	ASSERT_NE(0, zygote);
	ASSERT_EQ(0, kill(zygote, SIGSTOP));
	rig_run(rig, "am start -n com.test.a/.Main");
	EXPECT_TRUE(rig_has_event(rig, AM_PROCESS_START_TIMEOUT, "com.test.a"));
	ASSERT_EQ(0, rig_run(rig, "am start -n com.test.a/.Main"));
	EXPECT_STREQ("com.test.a/.Main", rig->step.resumed ?: "none");
}

TEST_F(service, a_dead_launcher_is_replaced)
{
	static const int signals[] = { SIGKILL, SIGSEGV, SIGSEGV, SIGSEGV };
	struct rig *rig = &self->rig;

	for (size_t i = 0; i < ARRAY_SIZE(signals); i++) {
		pid_t old = rig_pid(rig, "launcher"), new;

		ASSERT_EQ(0, kill(old, signals[i]));
		ASSERT_TRUE(eventually((new = rig_pid(rig, "launcher")) &&
				       new != old));
		EXPECT_STREQ("com.baton.launcher/.Launcher",
			     rig->step.resumed ?: "none");
	}
}

TEST_F(service, all_end_with_the_manager_even_if_they_hang)
{
	struct rig *rig = &self->rig;
	pid_t pids[3];

	ASSERT_EQ(0, rig_run(rig, "launcher tap com.test.a"));
	ASSERT_EQ(0, rig_run(rig, "app block 1000"));
	pids[0] = rig_pid(rig, "a");
	pids[1] = rig_pid(rig, "launcher");
	pids[2] = find_zygote(rig);
	rig_stop(rig, SIGKILL);
	for (size_t i = 0; i < ARRAY_SIZE(pids); i++)
		EXPECT_TRUE(pids[i] && eventually(!process_runs(pids[i])));
	EXPECT_EQ(-EPIPE, baton_manager_dispatch(self->manager, 1000));
}

TEST_F(service, a_second_manager_is_refused_but_a_private_system_boots)
{
	char *argv[] = { "pm", "list", "packages" };
	struct request list = { STEP_SETTLE, ARRAY_SIZE(argv), argv };
	struct control *private;
	struct rig second;

	rig_init(&second);
	EXPECT_EQ(3, rig_start(&second));
	EXPECT_HAS("already running", second.err.text);

	ASSERT_EQ(0, control_boot(&private, &second.err));
	ASSERT_EQ(0, control_play(private, &list, &second.step, &second.err));
	EXPECT_STREQ("package:com.baton.launcher\n", second.step.output);
	control_close(private);
	rig_release(&second);
	ASSERT_EQ(0, rig_run(&self->rig, "pm list packages"));
	EXPECT_HAS("com.test.a", self->rig.step.output);
}

TEST_F(service, systemd_hears_of_readiness)
{
	struct sockaddr_un address = { AF_UNIX };
	int fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
	struct rig *rig = &self->rig;
	char ready[32] = "", stopping[32] = "";

	rig_stop(rig, SIGTERM);
	snprintf(address.sun_path, sizeof(address.sun_path), "%s",
		 rig_path(rig, "notify"));
	ASSERT_EQ(0, bind(fd, (struct sockaddr *)&address, sizeof(address)));
	setenv("NOTIFY_SOCKET", address.sun_path, 1);
	ASSERT_EQ(0, rig_start(rig));
	recv(fd, ready, sizeof(ready) - 1, 0);
	EXPECT_STREQ("READY=1", ready);
	EXPECT_EQ(0, rig_stop(rig, SIGTERM));
	recv(fd, stopping, sizeof(stopping) - 1, MSG_DONTWAIT);
	EXPECT_STREQ("STOPPING=1", stopping);
}

TEST_F(service, a_step_may_be_larger_than_a_message)
{
	char *value = memset(xzalloc(150001), 'x', 150000);
	struct rig *rig = &self->rig;
	size_t total = 0;

	ASSERT_EQ(0,
		  rig_install(rig, "a",
			      "android:theme='@android:style/Theme.Translucent'",
			      NULL));
	for (int i = 0; i < 8; i++)
		ASSERT_EQ(0,
			  rig_run(rig, "%s start -n com.test.a/.Next --es k %s",
				  i ? "app" : "am", value));
	ASSERT_EQ(0, rig_run(rig, "cmd uimode night yes"));
	for (u32 i = 0; i < rig->step.nr_calls; i++)
		total += strlen(rig->step.calls[i].intent ?: "");
	EXPECT_GT(total, 1U << 20);
	free(value);
}

TEST_F(service, a_command_ends_with_its_client)
{
	static const char *const monkey[] = { "am", "monkey",  "--seed",
					      "1",  "--count", "100000000",
					      NULL };
	struct rig *rig = &self->rig;
	struct baton_manager *manager;
	pid_t client = fork();

	if (!client)
		_exit(baton_manager_open(&manager) ?:
			      baton_manager_run(manager, monkey, 0, NULL));
	ASSERT_TRUE(eventually(!rig_run(rig, "sleep 0.05") &&
			       rig->step.nr_events));
	ASSERT_EQ(0, kill(client, SIGKILL));
	ASSERT_EQ(client, waitpid(client, NULL, 0));
	EXPECT_TRUE(eventually(!rig_run(rig, "sleep 1") &&
			       !rig->step.nr_events));
}

TEST_F(service, two_hundred_apps_are_alive_at_once)
{
	struct rig *rig = &self->rig;
	int alive = 0;
	char name[16];

	ASSERT_EQ(0,
		  rig_run(rig,
			  "device_config put activity_manager max_cached_processes 1000"));
	for (int i = 0; i < 200; i++) {
		snprintf(name, sizeof(name), "app%d", i);
		ASSERT_EQ(0, rig_install(rig, name,
					 "android:taskAffinity='com.test.all'",
					 NULL));
		ASSERT_EQ(0, rig_run(rig, "%s start -n com.test.%s/.Next",
				     i ? "app" : "am", name));
	}
	for (u32 i = 0; i < rig->step.tasks[0].nr_activities; i++)
		alive += process_runs(rig->step.tasks[0].activities[i].pid);
	EXPECT_EQ(200, alive);
	ASSERT_EQ(0, rig_run(rig, "input keyevent BACK"));
	EXPECT_STREQ("com.test.app198/.Next", rig->step.resumed ?: "none");
	EXPECT_STREQ("", rig_read(rig, "log"));
}

TEST_F(service, the_library_runs_commands_and_reads_tasks)
{
	static const char *const start[] = { "am", "start", "-n",
					     "com.test.a/.Main", NULL };
	static const char *const wrong[] = { "am", "start", "-n",
					     "com.test.a/.None", NULL };
	const struct baton_task_info *const *tasks;
	const char *output;

	EXPECT_EQ(1, baton_manager_run(self->manager, wrong, 0, &output));
	EXPECT_HAS("does not exist", output);
	EXPECT_EQ(-EINVAL,
		  baton_manager_run(self->manager, start, 1U << 9, NULL));
	ASSERT_EQ(0, baton_manager_run(self->manager, start, BATON_RUN_SETTLE,
				       NULL));
	ASSERT_EQ(0, baton_manager_get_tasks(self->manager, &tasks));
	EXPECT_STREQ("com.test.a/.Main", tasks[0]->activities[0]->component);
	EXPECT_STREQ("RESUMED", tasks[0]->activities[0]->state);
	EXPECT_EQ(NULL, tasks[0]->activities[1]);
	EXPECT_STREQ("fullscreen", tasks[0]->mode);
	EXPECT_TRUE(tasks[1]->home);
	EXPECT_EQ(NULL, tasks[2]);
}

struct heard {
	int nr_calls;
	int height; /* of the front task */
	u64 seq;
	u64 missed;
	bool out_of_order;
	int nr_creates;
};

static void hear_tasks(const struct baton_task_info *const *tasks, void *data)
{
	struct heard *heard = data;

	heard->nr_calls++;
	for (heard->height = 0; tasks[0]->activities[heard->height];)
		heard->height++;
}

static void hear_entry(const struct baton_log_entry *entry, void *data)
{
	struct heard *heard = data;

	heard->out_of_order |= entry->seq != heard->seq + 1 + entry->missed;
	heard->seq = entry->seq;
	heard->missed += entry->missed;
	heard->nr_creates += str_eq(entry->tag, "wm_create_activity");
}

/* Leaves room for one event in each netlink socket of this process. */
static void shrink_sockets(void)
{
	for (int fd = 3; fd < 32; fd++) {
		socklen_t size = sizeof(int);
		int domain = 0;

		getsockopt(fd, SOL_SOCKET, SO_DOMAIN, &domain, &size);
		if (domain == AF_NETLINK)
			setsockopt(fd, SOL_SOCKET, SO_RCVBUF, &(int){ 1 },
				   sizeof(int));
	}
}

TEST_F(service, listeners_catch_up_after_a_gap)
{
	struct baton_manager *manager = self->manager;
	struct rig *rig = &self->rig;
	struct heard heard = {};

	ASSERT_EQ(0, baton_manager_watch_tasks(manager, hear_tasks, &heard));
	ASSERT_EQ(0, baton_manager_watch_log(manager, BATON_LOG_HISTORY,
					     hear_entry, &heard));
	EXPECT_EQ(1, heard.nr_calls);
	EXPECT_EQ(1, heard.nr_creates);

	ASSERT_EQ(0, rig_run(rig, "am start -n com.test.a/.Main"));
	EXPECT_TRUE(eventually(!baton_manager_dispatch(manager, 0) &&
			       heard.nr_creates == 2));
	EXPECT_GT(heard.nr_calls, 1);

	shrink_sockets();
	for (int i = 0; i < 10; i++) {
		ASSERT_EQ(0, rig_run(rig, "app start -n com.test.a/.Next"));
		usleep(50000);
	}
	ASSERT_EQ(0, baton_manager_dispatch(manager, 0));
	EXPECT_EQ(11, heard.height);
	EXPECT_EQ(12, heard.nr_creates);
	EXPECT_EQ(0, heard.missed);
	EXPECT_FALSE(heard.out_of_order);

	/* What the manager no longer has is counted as missed. */
	for (int i = 0; i < 6; i++) {
		ASSERT_EQ(0, rig_run(rig, "app start -n com.test.a/.Next"));
		usleep(50000);
	}
	ASSERT_EQ(0, rig_run(rig, "logcat -c"));
	ASSERT_EQ(0, baton_manager_dispatch(manager, 0));
	ASSERT_EQ(0, rig_run(rig, "input keyevent BACK"));
	EXPECT_TRUE(eventually(!baton_manager_dispatch(manager, 0) &&
			       heard.missed));
	EXPECT_FALSE(heard.out_of_order);
}

static bool veto_next(const struct baton_question *question, void *data)
{
	return question->type != BATON_QUESTION_START ||
	       !strstr(question->intent, ".Next");
}

static bool veto_launcher(const struct baton_question *question, void *data)
{
	return question->type != BATON_QUESTION_RESUME ||
	       !str_eq(question->package, "com.baton.launcher");
}

static bool dawdle(const struct baton_question *question, void *data)
{
	usleep((BATON_CONTROLLER_TIMEOUT_MS + 500) * 1000);
	return false;
}

TEST_F(service, a_controller_vetoes_starts_and_resumes)
{
	struct rig *rig = &self->rig;
	struct baton_manager *second;

	ASSERT_EQ(0,
		  baton_manager_set_controller(self->manager, veto_next, NULL));
	ASSERT_EQ(0, baton_manager_open(&second));
	EXPECT_EQ(-EBUSY, baton_manager_set_controller(second, veto_next, NULL));
	baton_manager_close(second);
	ASSERT_EQ(0, rig_run(rig, "am start -n com.test.a/.Main"));
	rig_run(rig, "app start -n com.test.a/.Next");
	EXPECT_STREQ("[a/.Main]", rig_tasks(rig));

	ASSERT_EQ(0, baton_manager_set_controller(self->manager, veto_launcher,
						  NULL));
	rig_run(rig, "app move-task-to-back");
	EXPECT_STREQ("com.test.a/.Main", rig->step.resumed ?: "none");

	ASSERT_EQ(0, baton_manager_set_controller(self->manager, NULL, NULL));
	ASSERT_EQ(0, rig_run(rig, "app move-task-to-back"));
	EXPECT_STREQ("com.baton.launcher/.Launcher",
		     rig->step.resumed ?: "none");
}

TEST_F(service, a_slow_controller_is_dismissed)
{
	ASSERT_EQ(0, baton_manager_set_controller(self->manager, dawdle, NULL));
	ASSERT_EQ(0, rig_run(&self->rig, "am start -n com.test.a/.Main"));
	EXPECT_STREQ("com.test.a/.Main", self->rig.step.resumed ?: "none");
	EXPECT_EQ(-ECANCELED, baton_manager_dispatch(self->manager, 5000));
	EXPECT_EQ(0,
		  baton_manager_set_controller(self->manager, veto_next, NULL));
}

TEST_HARNESS_MAIN
