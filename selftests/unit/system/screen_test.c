// SPDX-License-Identifier: MIT
/* The parts of the screen that need no compositor: the gate's filter, arguments and keys. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "base/random.h"
#include "base/strbuf.h"
#include "gate/filter.h"
#include "scene/key.h"
#include "wrapper/arguments.h"

enum {
	DISPLAY = 1,
	REGISTRY,
	WM_BASE,
	XDG_SURFACE,
	TOPLEVEL,
	DEVICE
};

/* The message has just its own size, so that a read beyond it is caught. */
static int pass(struct filter *filter, filter_fn *fn, u32 *words, u32 count)
{
	struct error err;
	u32 *message;
	int verdict;

	words[1] = (words[1] & 0xffff) | count * sizeof(*words) << 16;
	message = xmemdup(words, count * sizeof(*words));
	verdict = fn(filter, message, &err);
	free(message);
	return verdict;
}

static int request(struct filter *filter, u32 object, u32 opcode, u32 argument)
{
	return pass(filter, filter_request, (u32[]){ object, opcode, argument },
		    3);
}

/* A global, or with filter_request() a bind that makes WM_BASE. */
static int name(struct filter *filter, filter_fn *fn, u32 global,
		const char *interface)
{
	u32 words[32] = { REGISTRY, 0, global, strlen(interface) + 1 };
	u32 count = 4 + (words[3] + 3) / 4;

	memcpy(words + 4, interface, words[3]);
	words[count++] = 1;
	if (fn == filter_request)
		words[count++] = WM_BASE;
	return pass(filter, fn, words, count);
}

static void open_window(struct filter *filter)
{
	assert_int_equal(request(filter, DISPLAY, 1, REGISTRY), 1);
	assert_int_equal(name(filter, filter_event, 7, "xdg_wm_base"), 1);
	assert_int_equal(name(filter, filter_request, 7, "xdg_wm_base"), 1);
	assert_int_equal(request(filter, WM_BASE, 2, XDG_SURFACE), 1);
	assert_int_equal(request(filter, XDG_SURFACE, 1, TOPLEVEL), 1);
}

static void only_harmless_interfaces_are_offered_or_bound(void **state)
{
	struct filter filter = {};

	open_window(&filter);
	assert_int_equal(name(&filter, filter_event, 8, "zwlr_layer_shell_v1"),
			 0);
	assert_int_equal(name(&filter, filter_event, 9, "one_of_the_future"), 0);
	assert_int_equal(name(&filter, filter_request, 8, "zwlr_layer_shell_v1"),
			 -EPERM);
	assert_int_equal(name(&filter, filter_request, 8, "wl_shm"), -EPERM);
	assert_int_equal(name(&filter, filter_request, 7, "zwlr_layer_shell_v1"),
			 -EPERM);
	/* The registry cannot be made to pass for something else. */
	assert_int_equal(request(&filter, WM_BASE, 2, REGISTRY), -EPROTO);
	assert_int_equal(request(&filter, DISPLAY, 1, UINT32_MAX), -EPROTO);
	filter_release(&filter);
}

static void a_window_cannot_place_itself(void **state)
{
	struct filter filter = {};

	open_window(&filter);
	for (u32 opcode = 1; opcode < 14; opcode++)
		assert_int_equal(request(&filter, TOPLEVEL, opcode, 0),
				 opcode != 5 && opcode != 6 && opcode != 11);
	/* Once it is destroyed, its id may be a surface's, whose request 6 is a commit. */
	assert_int_equal(request(&filter, TOPLEVEL, 0, 0), 1);
	assert_int_equal(request(&filter, TOPLEVEL, 6, 0), 1);
	filter_release(&filter);
}

/* Gives the news, with PINGED if a ping went out. */
#define PINGED BIT(8)
static u32 outcome(struct filter *filter)
{
	u32 ping[PING_WORDS], news = filter->news;

	filter->news = 0;
	if (!filter_take_ping(filter, ping))
		return news;
	assert_int_equal(ping[0], WM_BASE);
	assert_int_equal(ping[1], sizeof(ping) << 16);
	return news | PINGED;
}

static u32 ask(struct filter *filter)
{
	filter_want_ping(filter);
	return outcome(filter);
}

static void only_an_app_that_answers_pings_can_fall_silent(void **state)
{
	struct filter filter = {};

	assert_int_equal(ask(&filter), NEWS_ALIVE);
	open_window(&filter);
	assert_int_equal(outcome(&filter), PINGED);
	assert_int_equal(ask(&filter), NEWS_ALIVE);

	request(&filter, WM_BASE, 3, 0);
	assert_int_equal(outcome(&filter), 0);
	assert_int_equal(ask(&filter), PINGED);
	assert_int_equal(ask(&filter), 0);
	request(&filter, WM_BASE, 3, 0);
	assert_int_equal(outcome(&filter), NEWS_ALIVE);
	/* It cannot flood the screen with answers. */
	request(&filter, WM_BASE, 3, 0);
	assert_int_equal(outcome(&filter), 0);

	request(&filter, WM_BASE, 0, 0);
	assert_int_equal(ask(&filter), NEWS_ALIVE);
	filter_release(&filter);
}

static void a_button_or_a_finger_is_news(void **state)
{
	/* The opcodes that make the device, tell of a touch, and release it. */
	static const u32 devices[][3] = { { 0, 3, 1 }, { 2, 0, 0 } };
	struct filter filter = {};

	request(&filter, DISPLAY, 1, REGISTRY);
	name(&filter, filter_event, 7, "wl_seat");
	name(&filter, filter_request, 7, "wl_seat");
	for (size_t i = 0; i < ARRAY_SIZE(devices); i++) {
		request(&filter, WM_BASE, devices[i][0], DEVICE);
		for (u32 opcode = 0; opcode < 9; opcode++) {
			pass(&filter, filter_event, (u32[]){ DEVICE, opcode },
			     2);
			assert_int_equal(outcome(&filter),
					 opcode == devices[i][1] ? NEWS_TOUCH :
								   0);
		}
		request(&filter, DEVICE, devices[i][2], 0);
		pass(&filter, filter_event, (u32[]){ DEVICE, devices[i][1] }, 2);
		assert_int_equal(outcome(&filter), 0);
	}
	filter_release(&filter);
}

static void no_garbage_passes_for_a_bind(void **state)
{
	struct filter filter = {};
	u64 seed = 1;

	open_window(&filter);
	for (int round = 0; round < 100000; round++) {
		u32 words[8] = { REGISTRY };
		u32 count = 2 + random_next(&seed) % 7;

		for (u32 i = 1; i < count; i++)
			words[i] = random_next(&seed) >>
				   random_next(&seed) % 64;
		assert_int_equal(pass(&filter, filter_request, words, count),
				 -EPERM);
	}
	filter_release(&filter);
}

static void the_data_is_one_argument_and_never_an_option(void **state)
{
	static const char *const cases[][3] = {
		{ "%u", "a b;$(c)", "[a b;$(c)]" },
		{ "%U", NULL, "" },
		{ "--app=%u", "https://x/", "[--app=https://x/]" },
		{ "--app=%u", NULL, "" },
		{ "%u", "--exec=x", "[./--exec=x]" },
		{ "%f", "file:///a%20b%2", "[/a b%2]" },
		{ "%F", "file://localhost/%00", "[/%00]" },
		{ "%f", "content://x/%20", "[content://x/%20]" },
		{ "%u", "file:///a%20b", "[file:///a%20b]" },
		{ "echo %u", "x", "[echo %u]" },
		{ "a=%u", "x", "[a=%u]" },
		{ "%", "x", "[%]" },
		{ "", "x", "[]" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct string_list arguments = {};
		struct strbuf all = {};

		arguments_fill((char *[]){ (char *)cases[i][0], NULL },
			       cases[i][1], &arguments);
		for (char **word = arguments.items; *word; word++)
			strbuf_printf(&all, "[%s]", *word);
		assert_string_equal(strbuf_str(&all), cases[i][2]);
		strbuf_release(&all);
		string_list_release(&arguments);
	}
}

static void each_key_has_its_own_number_and_place(void **state)
{
	struct key key, other;

	for (u32 i = 0; key_at(i, &key); i++) {
		for (u32 j = i + 1; key_at(j, &other); j++)
			assert_true(key.number != other.number &&
				    key.code != other.code);
	}
	assert_true(key_find("4", &key) && key.system == SYSTEM_KEY_BACK);
	assert_true(key_find("KEYCODE_4", &key) && key.number == 11);
	assert_true(key_find("54", &key) && str_eq(key.symbol, "z"));
	assert_false(key_find("KEYCODE_", &key));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(only_harmless_interfaces_are_offered_or_bound),
		cmocka_unit_test(a_window_cannot_place_itself),
		cmocka_unit_test(only_an_app_that_answers_pings_can_fall_silent),
		cmocka_unit_test(a_button_or_a_finger_is_news),
		cmocka_unit_test(no_garbage_passes_for_a_bind),
		cmocka_unit_test(the_data_is_one_argument_and_never_an_option),
		cmocka_unit_test(each_key_has_its_own_number_and_place),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
