// SPDX-License-Identifier: MIT
#include <errno.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "protocol/observe.h"

static void assert_text(struct strbuf *out, const char *expected)
{
	assert_string_equal(strbuf_str(out), expected);
	strbuf_release(out);
}

static struct baton_bundle *bundle_of_each_type(void)
{
	struct baton_bundle *bundle = baton_bundle_new(),
			    *inner = baton_bundle_new();

	baton_bundle_put_int(inner, "deep", 9);
	baton_bundle_put_string(bundle, "null", NULL);
	baton_bundle_put_bool(bundle, "z", true);
	baton_bundle_put_int(bundle, "i", -7);
	baton_bundle_put_long(bundle, "l", INT64_MIN);
	baton_bundle_put_float(bundle, "f", 0.1F);
	baton_bundle_put_double(bundle, "d", 100);
	baton_bundle_put_string(bundle, "s", "tea");
	baton_bundle_put_uri(bundle, "u", "a://b");
	baton_bundle_put_component(bundle, "c", "p/.C");
	baton_bundle_put_bytes(bundle, "b", "xyz", 3);
	baton_bundle_put_ints(bundle, "ia", (const s32[]){ 1, 2, 3 }, 3);
	baton_bundle_put_longs(bundle, "la", NULL, 0);
	baton_bundle_put_floats(bundle, "fa", (const float[]){ 1.5F, -2 }, 2);
	baton_bundle_put_doubles(bundle, "da", (const double[]){ 0.1 + 0.2 }, 1);
	baton_bundle_put_strings(bundle, "sa",
				 (const char *const[]){ "", "two" }, 2);
	baton_bundle_put_bundle(bundle, "in", inner);
	baton_bundle_free(inner);
	return bundle;
}

static void bundle_keeps_each_type_through_a_parcel(void **state)
{
	struct baton_bundle *sent = bundle_of_each_type(), *got, *inner;
	struct baton_parcel parcel = {};
	struct strbuf out = {};
	size_t count;

	bundle_write(&parcel, sent);
	assert_int_equal(parcel.size, bundle_parcel_size(sent));
	got = bundle_read(&parcel);
	bundle_print(&out, got);
	assert_text(&out,
		    "null=null z=true i=-7 l=-9223372036854775808 f=0.1 d=100.0 s=tea u=a://b c=p/.C b=byte[3] ia=[1, 2, 3] la=[] fa=[1.5, -2.0] da=[0.30000000000000004] sa=[, two] in=Bundle[32 bytes]");

	assert_true(baton_bundle_get_bool(got, "z", false));
	assert_int_equal(baton_bundle_get_int(got, "i", 0), -7);
	assert_true(baton_bundle_get_long(got, "l", 0) == INT64_MIN);
	assert_true(baton_bundle_get_float(got, "f", 0) == 0.1F);
	assert_true(baton_bundle_get_double(got, "d", 0) == 100);
	assert_string_equal(baton_bundle_get_string(got, "u", ""), "a://b");
	assert_memory_equal(baton_bundle_get_bytes(got, "b", &count), "xyz", 3);
	assert_int_equal(baton_bundle_get_ints(got, "ia", &count)[2], 3);
	assert_int_equal(count, 3);
	assert_non_null(baton_bundle_get_longs(got, "la", &count));
	assert_int_equal(count, 0);
	assert_true(baton_bundle_get_floats(got, "fa", &count)[1] == -2);
	assert_true(baton_bundle_get_doubles(got, "da", &count)[0] == 0.1 + 0.2);
	assert_string_equal(baton_bundle_get_string_at(got, "sa", 1), "two");
	assert_null(baton_bundle_get_string_at(got, "sa", 2));
	inner = baton_bundle_dup_bundle(got, "in");
	assert_int_equal(baton_bundle_get_int(inner, "deep", 0), 9);

	baton_bundle_free(inner);
	baton_bundle_free(got);
	baton_bundle_free(sent);
	parcel_release(&parcel);
}

static void bundle_gives_the_fallback_for_another_type(void **state)
{
	struct baton_bundle *bundle = bundle_of_each_type();
	size_t count = 1;

	assert_int_equal(baton_bundle_get_int(bundle, "l", 5), 5);
	assert_int_equal(baton_bundle_get_int(NULL, "i", 5), 5);
	assert_string_equal(baton_bundle_get_string(bundle, "null", "none"),
			    "none");
	assert_null(baton_bundle_get_ints(bundle, "b", &count));
	assert_int_equal(count, 0);
	assert_int_equal(baton_bundle_type(bundle, "null"), BATON_TYPE_NULL);
	baton_bundle_remove(bundle, "null");
	assert_int_equal(baton_bundle_type(bundle, "null"), BATON_TYPE_ABSENT);
	assert_string_equal(baton_bundle_next_key(bundle, NULL), "z");
	baton_bundle_free(bundle);
}

static void bundle_may_be_given_its_own_contents(void **state)
{
	struct baton_bundle *bundle = baton_bundle_new(), *inner;

	baton_bundle_put_string(bundle, "a", "first");
	for (int i = 0; i < 20; i++) {
		baton_bundle_put_string(bundle, "b",
					baton_bundle_get_string(bundle, "a",
								NULL));
		baton_bundle_put_string(bundle,
					baton_bundle_next_key(bundle, NULL),
					baton_bundle_get_string(bundle, "b",
								NULL));
	}
	baton_bundle_put_all(bundle, bundle);
	baton_bundle_put_bundle(bundle, "self", bundle);
	inner = baton_bundle_dup_bundle(bundle, "self");
	assert_string_equal(baton_bundle_get_string(inner, "a", ""), "first");
	assert_int_equal(bundle_parcel_size(inner), 4 + 2 * 32);
	baton_bundle_free(inner);
	baton_bundle_free(bundle);
}

static void bundle_names_its_largest_keys(void **state)
{
	struct baton_bundle *bundle = baton_bundle_new();
	struct strbuf out = {};

	baton_bundle_put_bytes(bundle, "c", NULL, 30);
	baton_bundle_put_bytes(bundle, "d", NULL, 4);
	baton_bundle_put_bytes(bundle, "a", NULL, 1000);
	baton_bundle_put_bytes(bundle, "b", NULL, 200);
	bundle_print_largest(&out, bundle);
	assert_text(&out, "a (1000 bytes), b (200 bytes), c (30 bytes)");
	baton_bundle_free(bundle);
}

static struct baton_intent *full_intent(void)
{
	struct baton_intent *intent = baton_intent_new();

	baton_intent_set_action(intent, "VIEW");
	baton_intent_add_category(intent, "A");
	baton_intent_add_category(intent, "B");
	baton_intent_add_category(intent, "A");
	baton_intent_set_data(intent, "https://me:secret@example.com:8/p?q");
	baton_intent_set_type(intent, "text/plain");
	baton_intent_set_identifier(intent, "one");
	baton_intent_set_flags(intent, BATON_FLAG_NEW_TASK);
	baton_intent_set_package(intent, "p.q");
	baton_intent_set_component(intent, "p.q", ".Edit");
	baton_bundle_put_int(baton_intent_edit_extras(intent), "n", 1);
	return intent;
}

static void intent_prints_as_android_does(void **state)
{
	struct baton_intent *intent = full_intent();
	struct strbuf out = {};

	intent_print_full(&out, intent);
	assert_text(&out,
		    "act=VIEW cat=[A,B] dat=https://me:secret@example.com:8/p?q typ=text/plain id=one flg=0x10000000 pkg=p.q cmp=p.q/.Edit n=1");
	intent_print_safe(&out, intent);
	assert_text(&out,
		    "act=VIEW cat=[A,B] dat=https://example.com:8/... typ=text/plain id=one flg=0x10000000 pkg=p.q cmp=p.q/.Edit (has extras)");
	uri_print_safe(&out, "MailTo:a.b@c");
	assert_text(&out, "MailTo:x.x@x");
	uri_print_safe(&out, "geo:1,2");
	assert_text(&out, "geo:");
	baton_intent_free(intent);
}

static void component_forms(void **state)
{
	struct component component = {};
	struct strbuf out = {};

	assert_false(component_parse(&component, "p.q"));
	assert_false(component_parse(&component, "p.q/"));
	assert_false(component_parse(&component, "/.A"));
	assert_true(component_parse(&component, "p.q/.A"));
	assert_string_equal(component.class_name, "p.q.A");
	assert_true(component_parse(&component, "p.q/p.qr.A"));
	component_print(&out, &component);
	assert_text(&out, "p.q/p.qr.A");
	component_release(&component);
}

static void filter_equality_ignores_flags_extras_and_order(void **state)
{
	struct baton_intent *a = full_intent(), *b = baton_intent_copy(a);

	b->flags = 0;
	baton_bundle_put_int(b->extras, "n", 2);
	baton_intent_set_package(b, NULL);
	str_set(&b->categories[0], "B");
	str_set(&b->categories[1], "A");
	assert_true(intent_filter_equals(a, b));
	baton_intent_set_package(b, "other");
	assert_false(intent_filter_equals(a, b));
	baton_intent_set_package(b, "p.q");
	baton_intent_set_identifier(b, "two");
	assert_false(intent_filter_equals(a, b));
	baton_intent_free(a);
	baton_intent_free(b);
}

static void assert_intent_refused(const struct baton_intent *intent)
{
	struct baton_parcel parcel = {};

	intent_write(&parcel, intent);
	assert_int_equal(parcel.error, 0);
	assert_null(intent_read(&parcel));
	assert_int_equal(parcel.error, -EBADMSG);
	parcel_release(&parcel);
}

static void intent_that_breaks_its_rules_is_refused(void **state)
{
	assert_intent_refused(&(struct baton_intent){
		.component.package = "half" });
	assert_intent_refused(&(struct baton_intent){
		.categories = (char *[]){ NULL }, .nr_categories = 1 });
	assert_intent_refused(&(struct baton_intent){
		.categories = (char *[]){ "A", "A" }, .nr_categories = 2 });
}

static void names_go_both_ways(void **state)
{
	struct strbuf out = {};

	assert_int_equal(intent_flag_lookup("FLAG_ACTIVITY_CLEAR_TOP"),
			 BATON_FLAG_CLEAR_TOP);
	assert_int_equal(intent_flag_lookup("FLAG_GRANT_READ_URI_PERMISSION"),
			 1);
	assert_int_equal(intent_flag_lookup("CLEAR"), 0);
	intent_flags_print(&out, 0x90080000);
	assert_text(&out, "NEW_TASK|NEW_DOCUMENT|0x80000000");
	for (int i = 0; i < NR_CALLBACKS; i++)
		assert_int_equal(callback_lookup(callback_name(i)), i);
	assert_int_equal(event_tag_lookup("wm_on_paused_called"), 30021);
	assert_null(event_tag_name(1));
	assert_null(call_lookup(0));
	assert_null(call_lookup(UINT32_MAX));
}

static void write_transaction(struct baton_parcel *parcel)
{
	struct baton_intent *intent = full_intent();
	struct baton_bundle *bundle = bundle_of_each_type();
	struct transaction_item items[] = {
		{ ITEM_LAUNCH,
		  .launch = { 3,
			      intent,
			      "p.q.Edit",
			      { 411, 891 },
			      0x80,
			      .state = bundle,
			      .results = { &(struct result_info){ 7, -1 },
					   1 } } },
		{ ITEM_TOP_RESUMED, .top_resumed = { true } },
	};
	struct client_transaction transaction = { { 3, BATON_REF_OBJECT },
						  items,
						  ARRAY_SIZE(items),
						  { ITEM_RESUME } };

	schema_write(parcel, &client_transaction_schema, &transaction);
	baton_intent_free(intent);
	baton_bundle_free(bundle);
}

static void transaction_comes_back_as_it_was_written(void **state)
{
	struct baton_parcel parcel = {}, again = {};
	struct client_transaction got;
	struct strbuf out = {};

	write_transaction(&parcel);
	assert_int_equal(schema_read(&parcel, &client_transaction_schema, &got),
			 0);
	assert_int_equal(parcel_remaining(&parcel), 0);
	schema_write(&again, &client_transaction_schema, &got);
	assert_int_equal(again.size, parcel.size);
	assert_memory_equal(again.data, parcel.data, parcel.size);

	schema_print(&out, &client_transaction_schema, &got);
	assert_non_null(
		strstr(out.data,
		       "{token=#3 callbacks=[LaunchActivityItem{instance=3 "));
	assert_non_null(strstr(out.data,
			       " results=[{request_code=7 result_code=-1}]"));
	assert_true(str_has_suffix(out.data,
				   "{on_top=true}] final=ResumeActivityItem}"));
	strbuf_release(&out);
	schema_clear(&client_transaction_schema, &got);
	parcel_release(&parcel);
	parcel_release(&again);
}

/* A copy of just the right size lets the sanitizer see any read past the end. */
static int read_damaged(const struct baton_parcel *parcel, size_t size,
			size_t at, u8 flip)
{
	struct baton_parcel view = parcel_view(xmemdup(parcel->data, size),
					       size);
	static const struct client_transaction zero;
	struct client_transaction got;
	struct strbuf out = {};
	int ret;

	view.refs = parcel->refs;
	view.nr_refs = parcel->nr_refs;
	if (flip)
		view.data[at] ^= flip;
	ret = schema_read(&view, &client_transaction_schema, &got);
	if (ret)
		assert_memory_equal(&got, &zero, sizeof(got));
	schema_print(&out, &client_transaction_schema, &got);
	strbuf_release(&out);
	schema_clear(&client_transaction_schema, &got);
	free(view.data);
	return ret;
}

static void damaged_transaction_is_refused_or_harmless(void **state)
{
	struct baton_parcel parcel = {};
	size_t refused = 0;

	write_transaction(&parcel);
	for (size_t size = 0; size < parcel.size; size++)
		assert_int_equal(read_damaged(&parcel, size, 0, 0), -EBADMSG);
	for (size_t at = 0; at < parcel.size; at++)
		for (int bit = 0; bit < 8; bit++)
			refused += read_damaged(&parcel, parcel.size, at,
						BIT(bit)) != 0;
	assert_in_range(refused, parcel.size, 8 * parcel.size - 1);
	parcel_release(&parcel);
}

struct order {
	u32 id;
	char *note;
};

static DEFINE_SCHEMA(old_schema, struct order, FIELD(struct order, id));
static DEFINE_SCHEMA(new_schema, struct order, FIELD(struct order, id),
		     FIELD(struct order, note));

static void older_and_newer_sides_understand_each_other(void **state)
{
	struct order sent = { 4, "new" }, got;
	struct baton_parcel parcel = {};
	struct trace_entry entry;

	schema_write(&parcel, &old_schema, &sent);
	schema_write(&parcel, &new_schema, &sent);
	sent.id = 99;
	schema_write(&parcel, &new_schema, &sent);

	assert_int_equal(schema_read(&parcel, &new_schema, &got), 0);
	assert_int_equal(got.id, 4);
	assert_null(got.note);
	assert_int_equal(schema_read(&parcel, &old_schema, &got), 0);
	assert_int_equal(got.id, 4);
	/* To a variant, that is a kind of the future. */
	assert_int_equal(schema_read(&parcel, &trace_entry_schema, &entry), 0);
	assert_int_equal(entry.kind, TRACE_NONE);
	assert_int_equal(parcel_remaining(&parcel), 0);
	parcel_release(&parcel);
}

static void assert_same_bytes(const struct baton_parcel *a,
			      const struct baton_parcel *b)
{
	assert_int_equal(a->size, b->size);
	assert_memory_equal(a->data, b->data, a->size);
}

/* What each reader makes of @bytes is compared by writing it out again. */
static void assert_read_alike(const struct baton_parcel *bytes)
{
	struct baton_parcel plain_view = parcel_view(bytes->data, bytes->size),
			    view = plain_view;
	struct baton_parcel plain_copy = {}, copy = {};
	struct trace_entry plain, entry;

	assert_int_equal(trace_entry_read(&view, &entry),
			 schema_read(&plain_view, &trace_entry_schema, &plain));
	assert_int_equal(view.position, plain_view.position);
	schema_write(&plain_copy, &trace_entry_schema, &plain);
	trace_entry_write(&copy, &entry);
	assert_same_bytes(&copy, &plain_copy);
	schema_clear(&trace_entry_schema, &plain);
	trace_entry_release(&entry);
	parcel_release(&plain_copy);
	parcel_release(&copy);
}

static void unrolled_trace_entries_follow_their_schema(void **state)
{
	struct trace_pair pair = { "key", "value" };
	const struct trace_entry entries[] = {
		{ TRACE_NONE },
		{ TRACE_PROGRESS, .progress = { 7, THREAD_IDLE } },
		{ TRACE_EVENT, .event = { 1, 2, 3, "p.A", "why" } },
		{ TRACE_CALLBACK, .callback = { 1, 2, "p/.A", 3, NULL, 4, -1,
						true, &pair, 1 } },
		{ TRACE_ERROR, .error = { "text", true } },
		{ TRACE_RULE_SPENT, .rule = 9 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(entries); i++) {
		struct baton_parcel plain = {}, bytes = {};

		schema_write(&plain, &trace_entry_schema, &entries[i]);
		trace_entry_write(&bytes, &entries[i]);
		assert_same_bytes(&bytes, &plain);
		for (size_t at = 0; at < bytes.size; at++) {
			for (int value = 0; value < 256; value++) {
				bytes.data[at] = value;
				assert_read_alike(&bytes);
			}
			bytes.data[at] = plain.data[at];
		}
		parcel_release(&plain);
		parcel_release(&bytes);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(unrolled_trace_entries_follow_their_schema),
		cmocka_unit_test(bundle_keeps_each_type_through_a_parcel),
		cmocka_unit_test(bundle_gives_the_fallback_for_another_type),
		cmocka_unit_test(bundle_may_be_given_its_own_contents),
		cmocka_unit_test(bundle_names_its_largest_keys),
		cmocka_unit_test(intent_prints_as_android_does),
		cmocka_unit_test(component_forms),
		cmocka_unit_test(filter_equality_ignores_flags_extras_and_order),
		cmocka_unit_test(intent_that_breaks_its_rules_is_refused),
		cmocka_unit_test(names_go_both_ways),
		cmocka_unit_test(transaction_comes_back_as_it_was_written),
		cmocka_unit_test(damaged_transaction_is_refused_or_harmless),
		cmocka_unit_test(older_and_newer_sides_understand_each_other),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
