// SPDX-License-Identifier: MIT
/* The forms of table that are newer than Debian's aapt2, which therefore cannot write them. */
#include "readers/arsc.h"
#include "readers/fixtures.h"

/* In units of 16 bits.  A chunk begins with its type, its header's size and its own. */
/* clang-format off */
static const u16 table[] = {
	0x0002, 12, 76, 0, 1, 0,
	0x0200, 12, 64, 0, 0x7f, 0,
	/* Type 1 has 16-bit offsets for three entries, and an empty configuration. */
	0x0201, 24, 52, 0, 0x0201, 0, 3, 0, 32, 0, 4, 0,
	0, 0xffff, 2, 0,
	/* Compact entries: a key, the type in the flags, and the data. */
	0, 0x1008, 42, 0,
	0, 0x0108, 0, 0x7f01,
	0, 0,
};
/* clang-format on */

static void short_offsets_and_compact_entries(void **state)
{
	const char *direct = "@0x7f010000", *hole = "@0x7f010001",
		   *alias = "@0x7f010002";
	struct resources resources = {};
	struct error err;

	assert_int_equal(arsc_open(xmemdup(table, sizeof(table)), sizeof(table),
				   &resources.compiled, &err),
			 0);
	assert_string_equal(resources_find(&resources, &direct)->text, "42");
	assert_null(resources_find(&resources, &hole));
	assert_string_equal(resources_find(&resources, &alias)->text, "42");
	resources_release(&resources);
}

static void a_table_that_is_cut_short_is_refused(void **state)
{
	struct error err;
	struct arsc *arsc;

	for (size_t size = 0; size < sizeof(table); size++)
		assert_int_equal(arsc_open(xmemdup(table, size), size, &arsc,
					   &err),
				 -EINVAL);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(short_offsets_and_compact_entries),
		cmocka_unit_test(a_table_that_is_cut_short_is_refused),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
