// SPDX-License-Identifier: MIT
/*
 * Random apps do random things on the simulator, and whatever they do:
 *
 *  - at most one activity is resumed in each place, and the model's records agree;
 *  - each instance gets its callbacks in a legal order;
 *  - no result is delivered twice;
 *  - left alone, the system comes to rest, with each app where the manager
 *    thinks it is;
 *  - once the apps are uninstalled, nothing of them is left.
 *
 * Each seed has one of the releases.  Odd seeds add delays, deaths and failures at random points.  A failing seed
 * is cut down and printed as a scenario.  PROPERTY_SEED=N is the first seed,
 * and PROPERTY_RUNS=N the number of them.
 */
#include <inttypes.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>

#include "base/random.h"
#include "command/request.h"
#include "lib/random_app.h"
#include "protocol/observe.h"
#include "shell/order.h"
#include "shell/random.h"
#include "shell/shell.h"
#include "sim/sim.h"

#include <cmocka.h>

#define DEFAULT_RUNS 150
#define NR_APPS 3
#define NR_COMMANDS 80
#define MAX_RESTS 40

struct line {
	const char *input; /* a manifest, for an update */
	char *text;
	bool hurried; /* the next one does not wait for the system to settle */
};

/* All that a seed decides. */
struct script {
	u64 seed;
	char *manifests[NR_APPS];
	struct line *lines;
	u32 nr_lines;
	bool print; /* each line as it is played, and what came of it */
};

/* How many more results may come with one request code. */
struct request_code {
	s32 code;
	s32 owed;
};

struct run {
	struct sim *sim;
	struct system *system;
	struct step step;
	struct order order;
	struct request_code *codes;
	u32 nr_codes;
	bool chaos;
	bool print;
	bool failed;
	struct error err;
};

static u64 nr_results, nr_callbacks;

static bool is_chaotic(u64 seed)
{
	return seed & 1;
}

static __printf(2, 3) void run_fail(struct run *run, const char *fmt, ...)
{
	va_list args;

	if (run->failed)
		return;
	run->failed = true;
	va_start(args, fmt);
	vsnprintf(run->err.text, sizeof(run->err.text), fmt, args);
	va_end(args);
}

static void check_model(struct sim *sim, void *data)
{
	const struct ams *ams = sim_system(sim)->ams;
	const struct activity *activity;
	const struct task *task;
	struct error err;
	const struct root_task *root = NULL;
	u32 resumed = 0;

	for_each_task(task, ams) {
		resumed = task->root == root ? resumed : 0;
		root = task->root;
		list_for_each(activity, &task->activities, task_node)
			resumed += activity->state == STATE_RESUMED;
		if (resumed > (task_mode(task) != WINDOW_PINNED))
			run_fail(data,
				 "%u activities are resumed in the place of task %u",
				 resumed, task->id);
	}
	if (ams_check_invariants(ams, &err))
		run_fail(data, "%s", err.text);
}

static struct request_code *find_code(struct run *run, s32 code)
{
	struct request_code *added;

	for (u32 i = 0; i < run->nr_codes; i++) {
		if (run->codes[i].code == code)
			return &run->codes[i];
	}
	added = array_push(run->codes, run->nr_codes);
	added->code = code;
	return added;
}

/* A rule for once fires again if its process is killed before it can say that it has. */
static void note_requests(struct run *run, const char *text)
{
	s32 times = run->chaos && str_has_prefix(text, "app on ") ? 1000 : 1;

	/* From 14, Up gives a parent that it reuses a result that nobody asked for. */
	for (const char *up = text; (up = strstr(up, "navigate-up")); up++)
		find_code(run, 0)->owed += times;
	while ((text = strstr(text, "--request-code "))) {
		text += strlen("--request-code ");
		find_code(run, (s32)strtol(text, NULL, 10))->owed += times;
	}
}

static void check_calls(struct run *run)
{
	struct error err;

	/* Android cancels the result of a blocked start twice. */
	for (u32 i = 0; i < run->step.nr_why_data; i++) {
		const struct why *why = &run->step.why_data[i];

		if (why->effect == WHY_RESULT_CANCELED &&
		    why->cause == CAUSE_START_FAILED)
			find_code(run, why->request_code)->owed++;
	}
	nr_callbacks += run->step.nr_calls;
	for (u32 i = 0; i < run->step.nr_calls; i++) {
		const struct step_call *call = &run->step.calls[i];

		if (order_check(&run->order, call, &err))
			run_fail(run, "%s", err.text);
		if (!str_eq(call->callback, "onActivityResult"))
			continue;
		nr_results++;
		if (--find_code(run, call->request_code)->owed < 0)
			run_fail(run,
				 "%s got one result too many for request %d",
				 call->activity, call->request_code);
	}
}

static void print_step(const struct step *step, const char *text,
		       const char *input, bool hurried)
{
	if (input)
		fprintf(stderr, "%s <<EOF\n%sEOF\n", text, input);
	else
		fprintf(stderr, "%s%s\n", text,
			hurried ? "  # with no wait after it" : "");
	for (u32 i = 0; i < step->nr_calls; i++)
		fprintf(stderr, "#\t%s %s (instance %" PRIu64 ", pid %d)\n",
			step->calls[i].activity, step->calls[i].callback,
			step->calls[i].instance, step->calls[i].pid);
}

static void play(struct run *run, const char *text, const char *input,
		 bool hurried)
{
	bool print = run->print && !run->failed;
	const struct install_context context = {
		.input = input, .input_size = input ? strlen(input) : 0
	};
	char *argv[RANDOM_MAX_WORDS];
	struct strbuf words = {};
	struct request request;
	struct error err;

	note_requests(run, text);
	strbuf_puts(&words, text);
	if (shell_request_make(&request, random_split(&words, argv), argv,
			       &context, NULL, &err))
		fail_msg("%s: %s", text, err.text);
	request.flags = STEP_CALLS | STEP_WHY_DATA |
			(hurried ? 0 : STEP_SETTLE);
	sim_play(run->sim, &request, &run->step);
	if (print)
		print_step(&run->step, text, input, hurried);
	check_model(run->sim, run);
	check_calls(run);
	shell_request_release(&request);
	strbuf_release(&words);
}

static void run_begin(struct run *run, const struct script *script)
{
	const struct sim_chaos chaos = {
		.seed = script->seed,
		.shuffle = true,
		.delay = 30,
		.max_delay_ms = script->seed & 2 ? 15000 : 700,
		.death = 6,
		.send_failure = 3,
		.spawn_failure = 30,
	};
	struct step_call call = { .activity = "the launcher" };
	static const char *const life[] = { "onCreate", "onStart", "onResume" };
	char release[32];

	*run = (struct run){ .sim = sim_new(),
			     .chaos = is_chaotic(script->seed) };
	run->print = script->print;
	run->system = sim_system(run->sim);
	call.instance = run->system->ams->resumed->id;
	call.pid = run->system->ams->resumed->process->pid;
	for (size_t i = 0; i < ARRAY_SIZE(life); i++) {
		call.callback = life[i];
		order_check(&run->order, &call, &run->err);
	}
	for (u32 i = 0; i < NR_APPS; i++) {
		play(run, "pm install -", script->manifests[i], false);
		assert_int_equal(run->step.status, 0);
	}
	snprintf(release, sizeof(release), "device android %u",
		 FIRST_RELEASE + (u32)(script->seed / 4 % 4));
	play(run, release, NULL, false);
	sim_set_watcher(run->sim, check_model, run);
	if (run->chaos)
		sim_set_chaos(run->sim, &chaos);
}

static void come_to_rest(struct run *run)
{
	for (u32 i = 0; i < MAX_RESTS; i++) {
		play(run, "sleep 60", NULL, false);
		if (!run->step.nr_calls)
			return;
	}
	run_fail(run, "the system does not come to rest");
}

/* The callback that leads to the state of a record at rest; NULL if there is none. */
static const char *callback_of(const struct activity *activity)
{
	if (activity->finishing)
		return NULL;
	if (!activity->visible)
		return activity->state == STATE_STOPPED ? "onStop" : NULL;
	if (activity->state == STATE_RESUMED)
		return "onResume";
	if (activity->state == STATE_STARTED)
		return "onStart";
	return activity->state == STATE_PAUSED ? "onPause" : NULL;
}

static void check_at_rest(struct run *run)
{
	const struct ams *ams = run->system->ams;
	const struct order_instance *instance;
	const struct activity *activity;
	const struct task *task;
	int unmatched = 0;

	if (!ams->resumed)
		run_fail(run, "at rest, nothing is resumed");
	for_each_task(task, ams) {
		list_for_each(activity, &task->activities, task_node) {
			unmatched += !!activity->process;
			if (!activity->process &&
			    ((activity->visible && !activity->died_in_view) ||
			     activity->finishing))
				run_fail(run, "%s is stuck without a process",
					 activity->info->short_component);
		}
	}
	order_prune(&run->order, ams);
	for (instance = run->order.all; instance;
	     instance = instance->next, unmatched--) {
		activity = ams_find_activity(ams, instance->node.hash);
		if (!activity || !activity->process ||
		    activity->process->pid != instance->pid)
			run_fail(run,
				 "instance %" PRIu64
				 " lives on after %s, with no record",
				 instance->node.hash, instance->last);
		else if (!str_eq(instance->last, callback_of(activity)))
			run_fail(run,
				 "at rest %s is %s, and its last callback was %s",
				 activity->info->short_component,
				 activity_state_name(activity->state),
				 instance->last);
	}
	if (unmatched)
		run_fail(run, "%d records with a process have no instance",
			 unmatched);
}

static void check_nothing_left(struct run *run)
{
	const struct ams *ams = run->system->ams;
	const struct pending *pending;
	const struct task *task;

	for (u32 i = 0; i < NR_APPS; i++) {
		char text[32];

		snprintf(text, sizeof(text), "pm uninstall p.app%u", i);
		play(run, text, NULL, false);
	}
	play(run, "input keyevent HOME", NULL, false);
	play(run, "am kill " LAUNCHER_PACKAGE, NULL, false);
	come_to_rest(run);
	list_for_each(pending, &ams->pending_intents, node) {
		if (!str_eq(pending->creator, LAUNCHER_PACKAGE))
			run_fail(run, "a pending intent of %s is left",
				 pending->creator);
	}
	if (!list_empty(&ams->grants) ||
	    !list_empty(&registry_settings(run->system->registry)->all) ||
	    ams->budgets.count > 1)
		run_fail(run, "a grant, a setting or a charge is left");
	list_for_each(task, &ams->recents, recents_node) {
		if (task->info->package != run->system->launcher->package)
			run_fail(run, "task %u is left in recents", task->id);
	}
	if (ams->activities_by_id.count != 1 || ams->nr_tasks != 1 ||
	    ams->processes_by_id.count != 1 || sim_nr_processes(run->sim) != 1)
		run_fail(run,
			 "%zu activities, %u tasks and %u processes are left",
			 ams->activities_by_id.count, ams->nr_tasks,
			 sim_nr_processes(run->sim));
}

/* Gives whether all held. */
static bool run_end(struct run *run)
{
	sim_set_chaos(run->sim, &(struct sim_chaos){});
	play(run, "input keyevent WAKEUP", NULL, false);
	play(run, "wm dismiss-keyguard", NULL, false);
	come_to_rest(run);
	check_at_rest(run);
	check_nothing_left(run);
	sim_free(run->sim);
	step_release(&run->step);
	order_release(&run->order);
	free(run->codes);
	return !run->failed;
}

static void add_rule(struct strbuf *text, const struct system *system, u64 *seed)
{
	const struct package *package =
		registry_at(system->registry, 1 + random_below(seed, NR_APPS));
	u32 index = random_below(seed, package->nr_activities);

	strbuf_printf(text, "app on %s %s --once ",
		      package->activities[index].simple_name,
		      callback_name(random_below(seed, ON_ATTACH)));
	if (random_below(seed, 4))
		random_action(text, system, package, seed);
	else
		strbuf_puts(text, random_below(seed, 2) ? "block 0.7" :
				  random_below(seed, 2) ? "block 12" :
							  "busy 11");
}

static const char *add_update(struct strbuf *text, const struct script *script,
			      u64 *seed)
{
	strbuf_puts(text, "pm install -");
	return script->manifests[random_below(seed, NR_APPS)];
}

static void add_lock(struct strbuf *text, const struct system *system)
{
	const struct activity *front = system->ams->resumed;

	strbuf_printf(text, "am task lock %u", front ? front->task->id : 1);
}

/* Each line is chosen for the state that the lines before it have led to. */
static bool invent(struct script *script, struct error *err)
{
	u64 seed = script->seed;
	struct run run;

	for (u32 i = 0; i < NR_APPS; i++)
		script->manifests[i] = random_manifest(i, &seed);
	run_begin(&run, script);
	while (script->nr_lines < NR_COMMANDS && !run.failed) {
		struct line *line = array_push(script->lines, script->nr_lines);
		u32 percent = random_below(&seed, 100);
		struct strbuf text = {};

		if (percent < 15)
			add_rule(&text, run.system, &seed);
		else if (percent < 20)
			strbuf_puts(&text,
				    percent < 18 ? "sleep 0.6" : "sleep 11");
		else if (percent < 24)
			random_lasting_command(&text, run.system, &seed);
		else if (percent < 27)
			line->input = add_update(&text, script, &seed);
		else if (percent < 40 && script->seed % 5 == 0 &&
			 !run.system->ams->locked_task)
			add_lock(&text, run.system);
		else
			random_command(&text, run.system, &seed);
		line->text = strbuf_detach(&text);
		line->hurried = run.chaos && !random_below(&seed, 4);
		play(&run, line->text, line->input, line->hurried);
	}
	if (run_end(&run))
		return true;
	*err = run.err;
	return false;
}

/* Plays the lines that have a text. */
static bool replay(const struct script *script, struct error *err)
{
	struct run run;

	run_begin(&run, script);
	for (u32 i = 0; i < script->nr_lines && !run.failed; i++) {
		if (script->lines[i].text)
			play(&run, script->lines[i].text,
			     script->lines[i].input, script->lines[i].hurried);
	}
	if (run_end(&run))
		return true;
	*err = run.err;
	return false;
}

/* Drops each line that the failure can do without. */
static void shrink(struct script *script, struct error *err)
{
	bool shrunk;

	do {
		shrunk = false;
		for (u32 i = script->nr_lines; i--;) {
			char *text = script->lines[i].text;

			script->lines[i].text = NULL;
			if (text && !replay(script, err)) {
				free(text);
				shrunk = true;
			} else {
				script->lines[i].text = text;
			}
		}
	} while (shrunk);
}

static void print_scenario(struct script *script, struct error *err)
{
	fprintf(stderr, "# PROPERTY_SEED=%" PRIu64 ": %s\n", script->seed,
		err->text);
	if (is_chaotic(script->seed))
		fputs("# The seed also gives delays and deaths, which a scenario cannot.\n",
		      stderr);
	script->print = true;
	replay(script, err);
}

static bool try_seed(u64 seed)
{
	struct script script = { .seed = seed };
	struct error err;
	bool held = invent(&script, &err);

	if (!held) {
		shrink(&script, &err);
		print_scenario(&script, &err);
	}
	for (u32 i = 0; i < NR_APPS; i++)
		free(script.manifests[i]);
	for (u32 i = 0; i < script.nr_lines; i++)
		free(script.lines[i].text);
	free(script.lines);
	return held;
}

static u64 setting(const char *name, u64 fallback)
{
	const char *text = getenv(name);

	return text ? strtoull(text, NULL, 0) : fallback;
}

static void test_invariants_hold(void **state)
{
	u64 first = setting("PROPERTY_SEED", 0);
	u64 runs = setting("PROPERTY_RUNS", DEFAULT_RUNS);

	for (u64 i = 0; i < runs; i++)
		assert_true(try_seed(first + i));
	print_message("# %" PRIu64 " runs: %" PRIu64 " callbacks, %" PRIu64
		      " results\n",
		      runs, nr_callbacks, nr_results);
	if (runs >= DEFAULT_RUNS)
		assert_true(nr_results > runs &&
			    nr_callbacks > runs * NR_COMMANDS);
}

static int feed(struct order *order, s32 pid, const char *callback)
{
	const struct step_call call = { .instance = 1,
					.pid = pid,
					.activity = "a/.A",
					.callback = callback };
	struct error err;

	return order_check(order, &call, &err);
}

static void test_illegal_orders_are_caught(void **state)
{
	struct order order = {};

	assert_int_equal(feed(&order, 1, "onStart"), -EPROTO);
	assert_int_equal(feed(&order, 1, "onCreate"), 0);
	assert_int_equal(feed(&order, 1, "onCreate"), -EPROTO);
	assert_int_equal(feed(&order, 1, "onResume"), -EPROTO);
	assert_int_equal(feed(&order, 1, "onStart"), 0);
	assert_int_equal(feed(&order, 1, "onResume"), 0);
	assert_int_equal(feed(&order, 1, "onNewIntent"), -EPROTO);
	assert_int_equal(feed(&order, 1, "onStop"), -EPROTO);
	assert_int_equal(feed(&order, 1, "onDestroy"), -EPROTO);
	/* In a new process the record begins again. */
	assert_int_equal(feed(&order, 2, "onCreate"), 0);
	order_release(&order);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(test_illegal_orders_are_caught),
		cmocka_unit_test(test_invariants_hold),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
