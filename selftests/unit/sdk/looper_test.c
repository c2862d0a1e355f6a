// SPDX-License-Identifier: MIT
#include <errno.h>
#include <poll.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <unistd.h>

#include <cmocka.h>

#include "base/strbuf.h"
#include "ipc/looper.h"

#define NR_THREADS 4
#define NR_POSTS 2000
#define PATIENCE_MS 60000

static struct baton_looper virtual, *looper;
static struct strbuf story;
static u64 clock_ns;
static s64 own_id;
static int count;

static u64 virtual_now(struct baton_looper *self)
{
	return clock_ns;
}

static void virtual_poll(struct baton_looper *self, u64 deadline)
{
	if (deadline == LOOPER_NEVER)
		baton_looper_quit(self, 0);
	else
		clock_ns = max(clock_ns, deadline);
}

static int on_virtual_clock(void **state)
{
	static const struct looper_backend backend = { virtual_now,
						       virtual_poll };

	looper = &virtual;
	looper_init(looper, &backend);
	return 0;
}

static int on_real_clock(void **state)
{
	return baton_looper_new(&looper);
}

static int clean_up(void **state)
{
	if (looper == &virtual)
		looper_release(looper);
	else
		baton_looper_free(looper);
	strbuf_release(&story);
	clock_ns = 0;
	count = 0;
	return 0;
}

static void note(void *name)
{
	strbuf_printf(&story, "%s@%d ", (char *)name,
		      (int)(clock_ns / NSEC_PER_MSEC));
}

static void assert_story(const char *expected)
{
	assert_int_equal(baton_looper_run(looper), 0);
	assert_string_equal(strbuf_str(&story), expected);
}

static void slow_then_post(void *data)
{
	clock_ns += 15 * NSEC_PER_MSEC;
	baton_looper_post(looper, note, "posted");
}

static void virtual_messages_run_in_the_order_in_which_they_became_due(void **state)
{
	baton_looper_add_timer(looper, 20, 0, note, "c");
	baton_looper_add_timer(looper, 10, 0, note, "a");
	baton_looper_add_timer(looper, 10, 0, note, "b");
	baton_looper_post(looper, note, "now");
	baton_looper_post(looper, slow_then_post, NULL);
	assert_story("now@0 a@15 b@15 posted@15 c@20 ");
}

static bool idle_once(void *name)
{
	note(name);
	return false;
}

static bool idle_always(void *name)
{
	note(name);
	return true;
}

static void virtual_idlers_run_once_each_time_that_nothing_is_due(void **state)
{
	baton_looper_add_idle(looper, idle_always, "always");
	baton_looper_add_idle(looper, idle_once, "once");
	baton_looper_post(looper, note, "a");
	baton_looper_post(looper, note, "b");
	baton_looper_add_timer(looper, 5, 0, note, "c");
	assert_story("a@0 b@0 always@0 once@0 c@5 always@5 ");
}

static void tick(void *data)
{
	note("tick");
	if (++count == 2)
		clock_ns += 35 * NSEC_PER_MSEC;
	if (count == 4)
		assert_true(looper_cancel_task(looper, own_id));
}

static void virtual_timer_keeps_its_beat_and_skips_what_it_missed(void **state)
{
	own_id = baton_looper_add_timer(looper, 1, 10, tick, NULL);
	assert_story("tick@1 tick@11 tick@46 tick@51 ");
}

static void handle(u32 what, void *object, void *data)
{
	strbuf_printf(&story, "%s%u", (char *)data, what);
	note(object);
}

static void virtual_handler_messages_can_be_withdrawn(void **state)
{
	struct baton_handler *a = baton_handler_new(looper, handle, "a");
	struct baton_handler *b = baton_handler_new(looper, handle, "b");
	struct baton_handler *gone = baton_handler_new(looper, handle, "gone");

	baton_handler_send(a, 1, "x", 0);
	baton_handler_send(a, 1, "y", 9);
	baton_handler_send(a, 2, "z", 3);
	baton_handler_send(b, 1, "w", 0);
	baton_handler_send(gone, 1, "v", 0);
	assert_int_equal(baton_handler_remove(a, 1), 2);
	baton_handler_free(gone);
	assert_story("b1w@0 a2z@3 ");
	baton_handler_free(a);
	baton_handler_free(b);
}

static void quit(void *data)
{
	baton_looper_quit(looper, 7);
	baton_looper_quit(looper, 8);
}

static void real_quit_drops_the_rest(void **state)
{
	s64 cancelled = baton_looper_post(looper, note, "cancelled");

	baton_looper_post(looper, quit, NULL);
	baton_looper_post(looper, note, "late");
	assert_int_equal(baton_looper_cancel(looper, cancelled), 0);
	assert_int_equal(baton_looper_cancel(looper, cancelled), -ENOENT);
	assert_int_equal(baton_looper_run(looper), 7);
	assert_int_equal(baton_looper_dispatch(looper), -ESHUTDOWN);
	assert_int_equal(story.len, 0);
}

static bool has_work(int timeout_ms)
{
	return poll(&(struct pollfd){ baton_looper_fd(looper), POLLIN }, 1,
		    timeout_ms) == 1;
}

static void read_one(int fd, u32 events, void *data)
{
	char byte;

	if (read(fd, &byte, 1) == 1) {
		strbuf_putc(&story, byte);
		return;
	}
	assert_true(events & POLLHUP);
	assert_int_equal(baton_looper_cancel(looper, own_id), 0);
	close(fd);
}

static void real_descriptor_tells_an_outer_loop_of_all_work(void **state)
{
	int ends[2];

	assert_int_equal(pipe(ends), 0);
	own_id = baton_looper_add_fd(looper, ends[0], POLLIN, read_one, NULL);
	assert_int_equal(baton_looper_add_fd(looper, ends[0], POLLIN, read_one,
					     NULL),
			 -EEXIST);
	assert_int_equal(baton_looper_add_fd(looper, ends[1], POLLPRI, read_one,
					     NULL),
			 -EINVAL);
	assert_false(has_work(0));

	assert_int_equal(write(ends[1], "ab", 2), 2);
	close(ends[1]);
	assert_true(has_work(0));
	assert_int_equal(baton_looper_dispatch(looper), 0);
	assert_false(has_work(0));

	baton_looper_add_idle(looper, idle_once, "idle");
	assert_true(has_work(0));
	assert_int_equal(baton_looper_dispatch(looper), 0);
	assert_string_equal(story.data, "abidle@0 ");

	baton_looper_add_timer(looper, 20, 0, quit, NULL);
	do {
		assert_true(has_work(PATIENCE_MS));
		assert_in_range(++count, 1, 2);
	} while (!baton_looper_dispatch(looper));
}

static void post_again(void *data)
{
	count++;
	baton_looper_post(looper, post_again, NULL);
}

static void real_dispatch_returns_from_endless_work(void **state)
{
	baton_looper_post(looper, post_again, NULL);
	assert_int_equal(baton_looper_dispatch(looper), 0);
	assert_in_range(count, 1, 100);
	assert_true(has_work(0));
}

static void take_in_order(u32 what, void *next, void *data)
{
	assert_int_equal(what, (*(u32 *)next)++);
	if (++count == NR_THREADS * NR_POSTS)
		baton_looper_quit(looper, 0);
}

static struct baton_handler *collector;

static void *send_many(void *next)
{
	for (u32 i = 0; i < NR_POSTS; i++) {
		baton_handler_send(collector, i, next, 0);
		if (i % 100 == 0)
			usleep(200);
	}
	return NULL;
}

static void real_messages_of_other_threads_all_come_in_order(void **state)
{
	pthread_t threads[NR_THREADS];
	u32 next[NR_THREADS] = {};

	collector = baton_handler_new(looper, take_in_order, NULL);
	baton_looper_add_timer(looper, PATIENCE_MS, 0, quit, NULL);
	for (int i = 0; i < NR_THREADS; i++)
		assert_int_equal(pthread_create(&threads[i], NULL, send_many,
						&next[i]),
				 0);
	assert_int_equal(baton_looper_run(looper), 0);
	for (int i = 0; i < NR_THREADS; i++)
		pthread_join(threads[i], NULL);
	baton_handler_free(collector);
}

#define VIRTUAL(test) \
	cmocka_unit_test_setup_teardown(test, on_virtual_clock, clean_up)
#define REAL(test) \
	cmocka_unit_test_setup_teardown(test, on_real_clock, clean_up)

int main(void)
{
	const struct CMUnitTest tests[] = {
		VIRTUAL(virtual_messages_run_in_the_order_in_which_they_became_due),
		VIRTUAL(virtual_idlers_run_once_each_time_that_nothing_is_due),
		VIRTUAL(virtual_timer_keeps_its_beat_and_skips_what_it_missed),
		VIRTUAL(virtual_handler_messages_can_be_withdrawn),
		REAL(real_quit_drops_the_rest),
		REAL(real_descriptor_tells_an_outer_loop_of_all_work),
		REAL(real_dispatch_returns_from_endless_work),
		REAL(real_messages_of_other_threads_all_come_in_order),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
