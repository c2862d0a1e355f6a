// SPDX-License-Identifier: MIT
/*
 * The model on its own, with this file as its host and as its apps.  That
 * allows what no real app runtime would send, and a clock read to the tick.
 */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <time.h>

#include <cmocka.h>

#include "ams/ams.h"
#include "readers/install.h"

#define MANIFEST(name, body)                                                   \
	"<manifest xmlns:android='http://schemas.android.com/apk/res/android'" \
	" package='" name "'><application>" body "</application></manifest>"
#define ACTIVITY(name) \
	"<activity android:exported='true' android:name='" name "'/>"

struct world {
	struct registry *registry;
	struct ams *ams;
	struct error err;
	u64 now;
	u32 spawned;
	u32 killed;
	u32 failing_sends;
	struct strbuf reasons;
};

static u64 host_now(void *ctx)
{
	return ((struct world *)ctx)->now;
}

static int host_send(void *ctx, struct process *process, u32 code,
		     const struct baton_parcel *parcel)
{
	struct world *w = ctx;

	(void)process;
	(void)parcel;
	if (code != CALL_TRANSACTION || !w->failing_sends)
		return 0;
	w->failing_sends--;
	return -EDQUOT;
}

static void host_spawn(void *ctx, struct process *process)
{
	(void)process;
	((struct world *)ctx)->spawned++;
}

static void host_kill(void *ctx, struct process *process)
{
	(void)process;
	((struct world *)ctx)->killed++;
}

static void host_why(void *ctx, const struct why *why)
{
	why_print(&((struct world *)ctx)->reasons, why);
}

static const struct ams_host host = {
	.now = host_now,
	.send = host_send,
	.spawn = host_spawn,
	.kill = host_kill,
	.why = host_why,
};

static struct ams_caller caller_of(const struct process *process)
{
	return (struct ams_caller){ process->id, 100 + process->id,
				    process->package->uid };
}

static int call(struct world *w, struct ams_caller caller, u32 code,
		const void *message)
{
	struct baton_parcel parcel = {};
	int ret;

	schema_write(&parcel, call_lookup(code)->schema, message);
	ret = ams_handle_call(w->ams, &caller, code, &parcel, NULL, &w->err);
	parcel_release(&parcel);
	return ret;
}

static struct baton_ref token(u64 id)
{
	return (struct baton_ref){ .kind = BATON_REF_OBJECT, .id = id };
}

static int report(struct world *w, const struct activity *activity, u32 code)
{
	const struct stopped_call message = { .token = token(activity->id) };

	return call(w, caller_of(activity->process), code, &message);
}

static struct process *newest_process(const struct world *w)
{
	return ams_find_process(w->ams, w->ams->last_process_id);
}

static int attach_as(struct world *w, struct ams_caller caller)
{
	const struct attach_call message = { w->ams->last_process_id,
					     { 1, BATON_REF_HANDLE, 0 } };

	return call(w, caller, CALL_ATTACH, &message);
}

static void attach(struct world *w)
{
	assert_int_equal(attach_as(w, caller_of(newest_process(w))), 0);
}

static struct activity *start(struct world *w, char *package, char *class_name)
{
	const struct baton_intent intent = { .component = { package,
							    class_name } };
	struct ams_start_outcome outcome;

	assert_int_equal(ams_start(w->ams, &intent, NULL, &outcome, &w->err), 0);
	return ams_find_activity(w->ams, outcome.activity);
}

static void pass_ms(struct world *w, u64 ms)
{
	u64 end = w->now + ms * NSEC_PER_MSEC;

	while (ams_next_deadline(w->ams) <= end) {
		w->now = ams_next_deadline(w->ams);
		ams_run_timers(w->ams);
	}
	w->now = end;
}

static void install(struct world *w, const char *manifest)
{
	struct package *package;

	assert_int_equal(package_load_text(manifest, &package, &w->err), 0);
	assert_int_equal(registry_add(w->registry, package, &w->err), 0);
	package_put(package);
}

/* Leaves one.app/.A resumed and idle. */
static int set_up(void **state)
{
	struct world *w = xzalloc(sizeof(*w));
	const struct activity *a;

	w->registry = registry_new();
	install(w, MANIFEST("one.app", ACTIVITY(".A") ACTIVITY(".B")));
	install(w, MANIFEST("two.app", ACTIVITY(".C")));
	w->ams = ams_new(w->registry, &host, w);
	a = start(w, "one.app", "one.app.A");
	attach(w);
	assert_int_equal(report(w, a, CALL_RESUMED), 0);
	assert_int_equal(report(w, a, CALL_IDLE), 0);
	*state = w;
	return 0;
}

static int tear_down(void **state)
{
	struct world *w = *state;
	int ret = ams_check_invariants(w->ams, &w->err);

	if (ret)
		print_error("%s\n", w->err.text);
	ams_free(w->ams);
	registry_free(w->registry);
	strbuf_release(&w->reasons);
	free(w);
	return ret;
}

static void each_time_out_comes_on_its_tick(void **state)
{
	struct world *w = *state;
	const struct activity *a = w->ams->resumed;
	const struct activity *b = start(w, "one.app", "one.app.B");

	pass_ms(w, 499);
	assert_int_equal(a->state, STATE_PAUSING);
	pass_ms(w, 1);
	assert_int_equal(b->state, STATE_RESUMED);
	pass_ms(w, 9499);
	assert_int_equal(a->state, STATE_PAUSED);
	pass_ms(w, 1);
	assert_int_equal(a->state, STATE_STOPPING);
	pass_ms(w, 10999);
	assert_int_equal(a->state, STATE_STOPPING);
	pass_ms(w, 1);
	assert_int_equal(a->state, STATE_STOPPED);
	assert_false(a->have_state);

	assert_int_equal(call(w, caller_of(a->process), CALL_FINISH,
			      &(struct finish_call){ .token = token(a->id) }),
			 0);
	pass_ms(w, 9999);
	assert_int_equal(b->task->nr_activities, 2);
	pass_ms(w, 1);
	assert_int_equal(b->task->nr_activities, 1);
}

static void a_process_that_never_attaches_gets_two_tries(void **state)
{
	struct world *w = *state;
	const struct activity *a = w->ams->resumed;

	start(w, "two.app", "two.app.C");
	pass_ms(w, 9999);
	assert_int_equal(w->killed, 0);
	pass_ms(w, 1);
	assert_int_equal(w->killed, 1);
	assert_int_equal(w->spawned, 3);
	pass_ms(w, 10000);
	assert_int_equal(w->spawned, 3);
	assert_ptr_equal(w->ams->resumed, a);
	assert_non_null(strstr(w->reasons.data,
			       "C was destroyed: its launch failed twice."));
}

static void an_undeliverable_launch_is_tried_in_a_new_process(void **state)
{
	struct world *w = *state;
	const struct activity *c = start(w, "two.app", "two.app.C");

	pass_ms(w, 500);
	w->failing_sends = 1;
	attach(w);
	assert_int_equal(w->killed, 1);
	assert_null(c->process);
	attach(w);
	assert_ptr_equal(w->ams->resumed, c);
}

static void only_the_spawned_process_may_attach(void **state)
{
	struct world *w = *state;
	struct ams_caller old = caller_of(w->ams->resumed->process), good, bad;

	start(w, "two.app", "two.app.C");
	good = caller_of(newest_process(w));
	ams_process_spawned(w->ams, w->ams->last_process_id, good.pid);
	bad = (struct ams_caller){ good.peer, good.pid, old.uid };
	assert_int_equal(attach_as(w, bad), -EPERM);
	bad = (struct ams_caller){ good.peer, old.pid, good.uid };
	assert_int_equal(attach_as(w, bad), -EPERM);
	bad = (struct ams_caller){ old.peer, good.pid, good.uid };
	assert_int_equal(attach_as(w, bad), -EPERM);
	assert_int_equal(attach_as(w, good), 0);
	assert_int_equal(attach_as(w, good), -EPERM);
}

static void a_token_must_be_the_senders(void **state)
{
	struct world *w = *state;
	const struct activity *a = w->ams->resumed;
	struct finish_call finish = { .token = token(a->id) };
	struct ams_caller other;

	start(w, "two.app", "two.app.C");
	attach(w);
	other = caller_of(newest_process(w));
	assert_int_equal(call(w, other, CALL_FINISH, &finish), -EPERM);
	assert_int_equal(call(w, other, CALL_PAUSED, &finish), -EPERM);
	assert_int_equal(call(w, (struct ams_caller){ 99, 99, 0 }, CALL_FINISH,
			      &finish),
			 -EPERM);
	finish.token.kind = BATON_REF_HANDLE;
	assert_int_equal(call(w, caller_of(a->process), CALL_FINISH, &finish),
			 -EINVAL);
	finish.token = token(1000);
	assert_int_equal(call(w, caller_of(a->process), CALL_FINISH, &finish),
			 -ESTALE);
	assert_false(a->finishing);
	assert_int_equal(a->state, STATE_PAUSING);
}

static void reports_out_of_turn_change_nothing(void **state)
{
	static const u32 codes[] = { CALL_PAUSED, CALL_TOP_RESUMED_LOST,
				     CALL_STOPPED, CALL_DESTROYED };
	struct world *w = *state;
	const struct activity *a = w->ams->resumed;

	for (size_t i = 0; i < ARRAY_SIZE(codes); i++) {
		assert_int_equal(report(w, a, codes[i]), -EPROTO);
		assert_ptr_equal(w->ams->resumed, a);
	}
}

static void a_late_pause_does_not_answer_the_next(void **state)
{
	struct world *w = *state;
	const struct activity *a = w->ams->resumed;

	ams_set_sleeping(w->ams, true);
	pass_ms(w, 500);
	ams_set_sleeping(w->ams, false);
	ams_set_sleeping(w->ams, true);
	assert_int_equal(report(w, a, CALL_PAUSED), 0);
	assert_int_equal(a->state, STATE_PAUSING);
	assert_int_equal(report(w, a, CALL_PAUSED), 0);
	assert_int_equal(a->state, STATE_STOPPING);
}

static void bad_parcels_are_refused(void **state)
{
	struct world *w = *state;
	const struct ams_caller caller = caller_of(w->ams->resumed->process);
	struct baton_parcel parcel = parcel_view("\xff\xff\xff\xff\xff", 5);

	assert_int_equal(ams_handle_call(w->ams, &caller, CALL_FINISH, &parcel,
					 NULL, &w->err),
			 -EBADMSG);
	assert_int_equal(ams_handle_call(w->ams, &caller, CALL_BIND, &parcel,
					 NULL, &w->err),
			 -ENOTTY);
	parcel.nr_fds = 1;
	assert_int_equal(ams_handle_call(w->ams, &caller, CALL_START_ACTIVITY,
					 &parcel, NULL, &w->err),
			 -EINVAL);
	assert_int_equal(call(w, caller, CALL_START_ACTIVITY,
			      &(struct start_call){}),
			 -EINVAL);
}

static void what_waits_for_an_activity_is_bounded(void **state)
{
	struct world *w = *state;
	struct baton_intent intent = {
		.component = { "one.app", "one.app.A" },
		.flags = BATON_FLAG_SINGLE_TOP,
		.data = xzalloc(AMS_INTENT_LIMIT + 1),
	};
	const struct activity *a = w->ams->resumed;
	struct ams_start_outcome outcome;

	memset(intent.data, 'x', AMS_INTENT_LIMIT);
	assert_int_equal(ams_start(w->ams, &intent, NULL, &outcome, &w->err),
			 -EINVAL);
	assert_int_equal(outcome.result, START_CANCELED);

	intent.data[AMS_QUEUE_LIMIT / 2 - 1024] = '\0';
	start(w, "two.app", "two.app.C");
	for (int i = 0; i < 3; i++)
		assert_int_equal(ams_start(w->ams, &intent, NULL, &outcome,
					   &w->err),
				 0);
	assert_int_equal(a->new_intents.count, 2);
	assert_non_null(strstr(w->reasons.data,
			       "A does not get its new intent: too much"));
	free(intent.data);
}

static void the_invariants_notice_a_second_resumed_activity(void **state)
{
	struct world *w = *state;
	struct activity *b = start(w, "one.app", "one.app.B");

	b->state = STATE_RESUMED;
	assert_int_equal(ams_check_invariants(w->ams, &w->err), -EUCLEAN);
	b->state = STATE_INITIALIZING;
}

/* Has @source start B until that is refused, and gives the count. */
static u32 fill_budget(struct world *w, struct activity *source, size_t size)
{
	const struct baton_intent intent = {
		.component = { "one.app", "one.app.B" },
		.data = memset(xzalloc(size + 1), 'x', size),
	};
	struct ams_start_outcome outcome;
	u32 count = 0;

	while (count < 1000 &&
	       !ams_start_from(w->ams, source, &intent, &outcome, &w->err))
		count++;
	free(intent.data);
	return count;
}

static void each_app_has_its_own_budget(void **state)
{
	const size_t size = (128 << 10) - 2048;
	struct world *w = *state;
	struct activity *a = w->ams->resumed;
	u32 count = fill_budget(w, a, size);

	assert_in_range(count, 512, 520);
	assert_non_null(strstr(w->err.text,
			       "one.app is at the limit of 64 MiB"));
	assert_int_equal(fill_budget(w, start(w, "two.app", "two.app.C"), size),
			 count);

	ams_force_stop(w->ams, a->info->package);
	assert_int_equal(w->ams->budgets.count, 0);
}

static void saved_state_counts_against_the_budget(void **state)
{
	struct world *w = *state;
	struct activity *a = w->ams->resumed, *b;
	struct stopped_call stopped = { .state = baton_bundle_new() };
	void *bytes = xzalloc(256 << 10);

	fill_budget(w, a, 128 << 10);
	b = task_top(a->task);
	pass_ms(w, 500);
	assert_int_equal(report(w, b, CALL_RESUMED), 0);
	ams_set_sleeping(w->ams, true);
	assert_int_equal(report(w, b, CALL_PAUSED), 0);

	stopped.token = token(b->id);
	baton_bundle_put_bytes(stopped.state, "big", bytes, 256 << 10);
	assert_int_equal(call(w, caller_of(b->process), CALL_STOPPED, &stopped),
			 -ENOSPC);
	assert_false(b->have_state);
	baton_bundle_remove(stopped.state, "big");
	assert_int_equal(call(w, caller_of(b->process), CALL_STOPPED, &stopped),
			 0);
	assert_true(b->have_state);
	baton_bundle_free(stopped.state);
	free(bytes);
}

static void empty_tasks_do_not_pile_up_in_recents(void **state)
{
	const struct baton_intent intent = {
		.component = { "one.app", "one.app.B" },
		.flags = BATON_FLAG_NEW_TASK | BATON_FLAG_MULTIPLE_TASK,
	};
	struct world *w = *state;
	struct activity *a = w->ams->resumed;
	struct ams_start_outcome outcome;

	for (int i = 0; i < 200; i++) {
		struct activity *b;

		assert_int_equal(ams_start_from(w->ams, a, &intent, &outcome,
						&w->err),
				 0);
		assert_int_equal(report(w, a, CALL_PAUSED), 0);
		b = w->ams->resumed;
		assert_int_equal(call(w, caller_of(b->process), CALL_FINISH,
				      &(struct finish_call){
					      .token = token(b->id) }),
				 0);
		assert_int_equal(report(w, b, CALL_PAUSED), 0);
		assert_int_equal(report(w, a, CALL_RESUMED), 0);
		assert_int_equal(report(w, a, CALL_DRAWN), 0);
		pass_ms(w, 500);
		assert_int_equal(report(w, b, CALL_DESTROYED), 0);
	}
	assert_in_range(w->ams->nr_recents, 48, 100);
}

/* Processor time, held against what it took to build the stack. */
static void clearing_a_deep_task_takes_linear_time(void **state)
{
	struct baton_intent intent = { .component = { "one.app", "one.app.B" } };
	struct world *w = *state;
	struct activity *a = w->ams->resumed;
	struct ams_start_outcome outcome;
	clock_t begin = clock(), built;

	for (int i = 0; i < 10000; i++) {
		const struct activity *top = w->ams->resumed;

		assert_int_equal(ams_start_from(w->ams, a, &intent, &outcome,
						&w->err),
				 0);
		assert_int_equal(report(w, top, CALL_PAUSED), 0);
	}
	pass_ms(w, 30000);
	built = clock();

	intent.component.class_name = "one.app.A";
	intent.flags = BATON_FLAG_CLEAR_TOP | BATON_FLAG_SINGLE_TOP;
	assert_int_equal(ams_start_from(w->ams, a, &intent, &outcome, &w->err),
			 0);
	pass_ms(w, 30000);
	assert_int_equal(a->task->nr_activities, 1);
	assert_in_range(clock() - built, 0, 5 * (built - begin));
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(each_time_out_comes_on_its_tick),
		TEST(a_process_that_never_attaches_gets_two_tries),
		TEST(an_undeliverable_launch_is_tried_in_a_new_process),
		TEST(only_the_spawned_process_may_attach),
		TEST(a_token_must_be_the_senders),
		TEST(reports_out_of_turn_change_nothing),
		TEST(a_late_pause_does_not_answer_the_next),
		TEST(bad_parcels_are_refused),
		TEST(what_waits_for_an_activity_is_bounded),
		TEST(the_invariants_notice_a_second_resumed_activity),
		TEST(each_app_has_its_own_budget),
		TEST(saved_state_counts_against_the_budget),
		TEST(empty_tasks_do_not_pile_up_in_recents),
		TEST(clearing_a_deep_task_takes_linear_time),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
