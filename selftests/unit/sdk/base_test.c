// SPDX-License-Identifier: MIT
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "base/error.h"
#include "base/hash.h"
#include "base/strbuf.h"
#include "base/suggest.h"

static void hash_keeps_equal_keys_through_growth(void **state)
{
	struct entry {
		int value;
		struct hash_node node;
	} entries[1000] = {}, *entry;
	struct hash_table table = {};
	int sum = 0;

	(void)state;
	assert_null(hash_find(&table, 7, struct entry, node));
	for (int i = 0; i < 1000; i++) {
		entries[i].value = i;
		hash_add(&table, &entries[i].node, i % 250);
	}
	hash_del(&table, &entries[257].node);
	hash_del(&table, &entries[257].node);
	hash_for_each_match(entry, &table, 7, node)
		sum += entry->value;
	assert_int_equal(sum, 7 + 507 + 757);
	assert_int_equal(table.count, 999);
	hash_release(&table);
}

static void strbuf_grows_at_every_length(void **state)
{
	(void)state;
	for (int width = 1; width < 400; width++) {
		struct strbuf buf = {};

		strbuf_putc(&buf, '<');
		strbuf_printf(&buf, "%*s", width, ">");
		assert_int_equal(strlen(buf.data), width + 1);
		assert_int_equal(buf.data[width], '>');
		strbuf_release(&buf);
	}
}

static void a_long_error_is_cut_between_characters(void **state)
{
	struct error err;

	(void)state;
	assert_int_equal(error_set(&err, -EINVAL, "%*s\xc3\xa9", 1021, ""),
			 -EINVAL);
	assert_int_equal(strlen(err.text), 1023);
	error_prefix(&err, 0, "x");
	assert_int_equal(strlen(err.text), 1022);
	assert_int_equal(err.text[0], 'x');
}

static const char *suggest(const char *typed)
{
	static const char *const words[] = { "stop", "start", "CLEAR_TOP",
					     "CLEAR_TASK" };
	struct suggestion suggestion = { .typed = typed };

	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		suggest_offer(&suggestion, words[i]);
	return suggestion.best;
}

static void the_nearest_word_is_suggested(void **state)
{
	(void)state;
	assert_string_equal(suggest("strat"), "start");
	assert_string_equal(suggest("clear-tasks"), "CLEAR_TASK");
	assert_null(suggest("monkey"));
	assert_null(suggest(""));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(hash_keeps_equal_keys_through_growth),
		cmocka_unit_test(strbuf_grows_at_every_length),
		cmocka_unit_test(a_long_error_is_cut_between_characters),
		cmocka_unit_test(the_nearest_word_is_suggested),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
