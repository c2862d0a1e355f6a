// SPDX-License-Identifier: MIT
/* The manager's core and its step records, on the simulator. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "batond/rig.h"
#include "manager/host.h"
#include "sim/world.h"

#define assert_has(text, part) assert_non_null(strstr(text, part))

static struct sim *sim_of(struct rig *rig)
{
	return container_of(rig->control, struct sim, control);
}

static void boot(struct rig *rig)
{
	*rig = (struct rig){ .control = sim_control(sim_new()) };
	assert_int_equal(rig_install(rig, "a", "", NULL), 0);
	assert_int_equal(rig_install(rig, "b", "", NULL), 0);
	assert_int_equal(rig_run(rig, "launcher tap com.test.a"), 0);
}

static void shut_down(struct rig *rig)
{
	control_close(rig->control);
	step_release(&rig->step);
	strbuf_release(&rig->text);
}

static int setup(void **state)
{
	*state = xmalloc(sizeof(struct rig));
	boot(*state);
	return 0;
}

static int teardown(void **state)
{
	shut_down(*state);
	free(*state);
	return 0;
}

static void start_next(struct rig *rig, u32 flags)
{
	char *argv[] = { "app", "start", "-n", "com.test.a/.Next" };

	sim_play(sim_of(rig),
		 &(struct request){ flags, ARRAY_SIZE(argv), argv },
		 &rig->step);
	assert_int_equal(rig->step.status, 0);
}

static void a_step_has_only_the_parts_asked_for(void **state)
{
	struct rig *rig = *state;
	const struct step *step = &rig->step;

	for (u32 part = STEP_CALLS; part <= STEP_WHY_DATA; part <<= 1) {
		start_next(rig, STEP_SETTLE | part);
		assert_int_equal(step->nr_calls > 0, part == STEP_CALLS);
		assert_int_equal(step->nr_events > 0, part == STEP_EVENTS);
		assert_int_equal(step->nr_whys > 0, part == STEP_WHYS);
		assert_int_equal(step->nr_tasks > 0, part == STEP_TASKS);
		assert_int_equal(step->nr_messages > 0, part == STEP_MESSAGES);
		assert_int_equal(step->nr_why_data > 0, part == STEP_WHY_DATA);
	}
}

static void messages_name_their_items_and_activities(void **state)
{
	struct rig *rig = *state;
	struct strbuf seen = {};

	start_next(rig, STEP_SETTLE | STEP_MESSAGES);
	for (u32 i = 0; i < rig->step.nr_messages; i++) {
		const struct step_message *message = &rig->step.messages[i];

		assert_in_range(message->time, rig->step.start_time,
				rig->step.end_time);
		strbuf_printf(&seen, "%c%s ", message->to_manager ? '>' : '<',
			      message->activity);
		for (u32 j = 0; j < message->nr_items; j++)
			strbuf_printf(&seen, "%s ", message->items[j]);
	}
	assert_string_equal(rig->step.messages[0].name, "startActivity");
	assert_has(strbuf_str(&seen), "<com.test.a/.Main PauseActivityItem ");
	assert_has(strbuf_str(&seen),
		   "<com.test.a/.Next LaunchActivityItem ResumeActivityItem ");
	strbuf_release(&seen);
}

static void a_step_survives_a_parcel_and_no_part_of_one_passes(void **state)
{
	struct baton_parcel first = {}, second = {}, view;
	struct rig *rig = *state;
	struct step copy = {};
	u32 readable = 0;

	start_next(rig, STEP_SCENARIO | STEP_MESSAGES);
	step_write(&first, &rig->step);
	assert_int_equal(step_read(&first, &copy), 0);
	assert_string_equal(copy.resumed, "com.test.a/.Next");
	assert_int_equal(copy.nr_events, rig->step.nr_events);
	step_write(&second, &copy);
	assert_int_equal(first.size, second.size);
	assert_memory_equal(first.data, second.data, first.size);

	for (u32 size = sizeof(size); size < first.size; size++) {
		memcpy(first.data, &size, sizeof(size));
		view = parcel_view(first.data, size);
		readable += step_read(&view, &copy) != -EBADMSG;
	}
	/* That of a manager which knows no screen ends before the pixels. */
	assert_int_equal(readable, 1);
	step_release(&copy);
	parcel_release(&first);
	parcel_release(&second);
}

static void record_chaos(u64 seed, struct baton_parcel *record)
{
	static const char *const moves[] = { "launcher tap com.test.b",
					     "input keyevent BACK",
					     "am start -n com.test.a/.Next" };
	struct rig rig;

	boot(&rig);
	sim_set_chaos(sim_of(&rig),
		      &(struct sim_chaos){ seed, true, 50, 700, 10, 10, 100 });
	for (int i = 0; i < 200; i++) {
		rig_run(&rig, "%s", moves[i % ARRAY_SIZE(moves)]);
		step_write(record, &rig.step);
	}
	shut_down(&rig);
}

static void the_seed_alone_decides_what_happens(void **state)
{
	struct baton_parcel records[3] = {};

	for (size_t i = 0; i < ARRAY_SIZE(records); i++)
		record_chaos(i / 2, &records[i]);
	assert_int_equal(records[0].size, records[1].size);
	assert_memory_equal(records[0].data, records[1].data, records[0].size);
	assert_int_not_equal(records[0].size, records[2].size);
	for (size_t i = 0; i < ARRAY_SIZE(records); i++)
		parcel_release(&records[i]);
}

/* Over the driver an app cannot even come by such a token. */
static void another_apps_token_is_refused(void **state)
{
	struct rig *rig = *state;
	struct system *system = sim_system(sim_of(rig));
	struct finish_call call = { { system->ams->resumed->id,
				      BATON_REF_OBJECT } };
	struct baton_parcel parcel = {}, answer = {};
	const struct process *thief;
	struct call_reply reply;

	assert_int_equal(rig_run(rig, "launcher tap com.test.b"), 0);
	thief = system->ams->resumed->process;
	schema_write(&parcel, call_lookup(CALL_FINISH)->schema, &call);
	system_handle_message(system,
			      &(struct ams_caller){ thief->peer, thief->pid,
						    thief->package->uid },
			      CALL_FINISH, &parcel, &answer);
	assert_int_equal(schema_read(&answer, &call_reply_schema, &reply), 0);
	assert_int_equal(reply.status, -EPERM);
	assert_string_equal(rig_tasks(rig), "[b/.Main] [a/.Main]");
	schema_clear(&call_reply_schema, &reply);
	parcel_release(&parcel);
	parcel_release(&answer);
}

static void a_stuck_app_is_reported_once_with_its_transaction(void **state)
{
	struct rig *rig = *state;

	assert_int_equal(rig_run(rig,
				 "app on com.test.a/.Main onPause block 20"),
			 0);
	assert_int_equal(rig_run(rig, "am start -n com.test.b/.Main"), 0);
	assert_int_equal(rig_run(rig, "sleep 4"), 0);
	assert_false(rig_has_event(rig, AM_ANR, "com.test.a"));
	assert_int_equal(rig_run(rig, "sleep 2"), 0);
	assert_true(rig_has_event(rig, AM_ANR,
				  "[PauseActivityItem] for com.test.a/.Main"));
	assert_int_equal(rig_run(rig, "sleep 30"), 0);
	assert_false(rig_has_event(rig, AM_ANR, "com.test.a"));

	assert_int_equal(rig_run(rig,
				 "app on com.test.a/.Main onRestart block 6"),
			 0);
	assert_int_equal(rig_run(rig, "launcher tap com.test.a"), 0);
	assert_int_equal(rig_run(rig, "sleep 10"), 0);
	assert_true(rig_has_event(rig, AM_ANR,
				  "ActivityItem] for com.test.a/.Main"));
}

static void a_busy_app_is_not_stuck(void **state)
{
	assert_int_equal(rig_run(*state, "app busy 60"), 0);
	assert_int_equal(rig_run(*state, "sleep 30"), 0);
	assert_false(rig_has_event(*state, AM_ANR, "com.test.a"));
}

static void an_endless_loop_fails_the_command_and_can_be_stopped(void **state)
{
	static const char *const loops[] = {
		"recreate", "start -n com.test.a/.Next then finish"
	};
	struct rig *rig = *state;

	for (size_t i = 0; i < ARRAY_SIZE(loops); i++) {
		assert_int_equal(rig_install(rig, "a", "", NULL), 0);
		assert_int_equal(rig_run(rig,
					 "app on com.test.a/.Next onResume %s",
					 loops[i]),
				 0);
		assert_int_equal(rig_run(rig, "am start -n com.test.a/.Next"),
				 1);
		assert_has(rig->step.errors, "does not settle");
		assert_int_equal(rig_run(rig, "pm uninstall com.test.a"), 0);
	}
}

static void an_action_that_fails_fails_the_command(void **state)
{
	struct rig *rig = *state;

	assert_int_equal(rig_run(rig, "app start -n com.test.b/.Secret"), 1);
	assert_has(rig->step.errors, "not exported");
	assert_int_equal(rig_run(rig, "sleep 1"), 0);
}

struct log_range {
	u64 first;
	u64 count;
};

static void count_entry(const struct log_entry *entry, void *data)
{
	struct log_range *range = data;

	if (!range->count)
		range->first = entry->seq;
	assert_int_equal(entry->seq, range->first + range->count++);
}

static void the_log_keeps_the_latest_entries(void **state)
{
	struct system *system = sim_system(sim_of(*state));
	struct log_range range = {};

	for (int i = 0; i < 400; i++)
		start_next(*state, STEP_SETTLE);
	system_read_log(system, count_entry, &range);
	assert_true(range.first > 1);
	assert_true(range.count > 1000);
	assert_int_equal(range.first + range.count, system_next_seq(system));
}

static void the_launcher_cannot_be_removed(void **state)
{
	struct rig *rig = *state;

	assert_int_equal(rig_run(rig, "pm uninstall " LAUNCHER_PACKAGE), 1);
	assert_has(rig->step.errors, "built in");
}

/* Gives how many intents of @size bytes b gets through to a's blocked main thread. */
static int flood(struct rig *rig, size_t size)
{
	char *text = memset(xzalloc(size + 1), 'x', size);
	int count = 0;

	assert_int_equal(rig_run(rig,
				 "appops set com.test.b SYSTEM_ALERT_WINDOW allow"),
			 0);
	assert_int_equal(rig_run(rig, "app block 4"), 0);
	while (count < 2048 &&
	       !rig_run(rig,
			"app --from com.test.b/.Main start -n com.test.a/.Main -f 0x30000000 --es k %s",
			text))
		count++;
	assert_has(rig->step.errors, "com.test.a is too far behind");
	assert_int_equal(rig_run(rig, "sleep 5"), 0);
	free(text);
	return count;
}

static void one_app_cannot_overflow_anothers_queue(void **state)
{
	struct rig *rig = *state;

	assert_int_equal(rig_run(rig, "launcher tap com.test.b"), 0);
	assert_int_equal(rig_run(rig, "launcher tap com.test.a"), 0);
	assert_in_range(flood(rig, 1), 1000, 1024);
	assert_int_equal(flood(rig, 128 << 10), 16);
}

/* Gives how often @action works before it meets @limit.  Its %d counts up, and %s has @size bytes. */
static int repeat(struct rig *rig, const char *app, const char *action,
		  size_t size, const char *limit)
{
	char *text = memset(xzalloc(size + 1), 'x', size);
	int count = 0;

	for (; count < 20000; count++) {
		char *words = xasprintf(action, count, text);
		int status = rig_run(rig, "app --in com.test.%s %s", app, words);

		free(words);
		if (status)
			break;
	}
	assert_has(rig->step.errors, limit);
	free(text);
	return count;
}

#define NEW_PENDING \
	"pending P%1$d --request-code %1$d --flags IMMUTABLE -n a/.B --es k %2$s"

static void pending_intents_and_grants_count_towards_the_budget(void **state)
{
	static const char manifest[] =
		"<manifest xmlns:a='http://schemas.android.com/apk/res/android' package='com.test.c'><application>\n"
		"<provider a:name='.P' a:authorities='c' a:grantUriPermissions='true'/></application></manifest>";
	struct rig *rig = *state;

	assert_int_equal(rig_play(rig, "pm install -", manifest), 0);
	assert_in_range(repeat(rig, "c", NEW_PENDING, 192 << 10, "64 MiB"), 330,
			341);
	assert_int_equal(rig_run(rig, "app start -n com.test.a/.Next"), 0);
	assert_in_range(repeat(rig, "c",
			       "grant-uri com.test.a content://c/%d/%s r", 4096,
			       "64 MiB"),
			0, 48);
	assert_int_equal(rig_run(rig, "app --in com.test.c cancel P0"), 0);
	assert_int_equal(
		rig_run(rig,
			"app --in com.test.c grant-uri com.test.a content://c/one r"),
		0);
}

static void an_app_has_fifty_notifications(void **state)
{
	assert_int_equal(repeat(*state, "b",
				"pending N%1$d --flags IMMUTABLE -n a/.B then notify N%1$d %2$s",
				1, "50"),
			 50);
}

static void a_pending_intent_ends_with_its_last_holder(void **state)
{
	struct rig *rig = *state;
	const struct ams *ams = sim_system(sim_of(rig))->ams;

	assert_int_equal(rig_run(rig, "app pending P --flags IMMUTABLE -n a/.B"),
			 0);
	assert_int_equal(rig_run(rig, "app start -n com.test.b/.Next --hand P"),
			 0);
	assert_int_equal(rig_run(rig,
				 "app pending P --flags IMMUTABLE|NO_CREATE -n a/.C"),
			 0);
	assert_int_equal(ams->pending_by_id.count, 1);
	assert_int_equal(rig_run(rig, "app finish"), 0);
	assert_int_equal(ams->pending_by_id.count, 0);
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, setup, teardown)

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(a_step_has_only_the_parts_asked_for),
		TEST(messages_name_their_items_and_activities),
		TEST(a_step_survives_a_parcel_and_no_part_of_one_passes),
		cmocka_unit_test(the_seed_alone_decides_what_happens),
		TEST(another_apps_token_is_refused),
		TEST(a_stuck_app_is_reported_once_with_its_transaction),
		TEST(a_busy_app_is_not_stuck),
		TEST(an_endless_loop_fails_the_command_and_can_be_stopped),
		TEST(an_action_that_fails_fails_the_command),
		TEST(the_log_keeps_the_latest_entries),
		TEST(the_launcher_cannot_be_removed),
		TEST(one_app_cannot_overflow_anothers_queue),
		TEST(pending_intents_and_grants_count_towards_the_budget),
		TEST(an_app_has_fifty_notifications),
		TEST(a_pending_intent_ends_with_its_last_holder),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
