// SPDX-License-Identifier: MIT
#include "package/filter.h"
#include "package/resolve.h"
#include "readers/fixtures.h"

#define DEFAULT "<category a:name='" BATON_CATEGORY_DEFAULT "'/>"
#define HANDLER(name, filter_attrs, body)                  \
	"<activity a:name='" name                          \
	"' a:exported='true'><intent-filter " filter_attrs \
	"><action a:name='v'/>" body "</intent-filter></activity>"

static struct package *install(struct registry *registry, const char *manifest)
{
	struct package *package = must_load(manifest);
	struct error err;

	assert_int_equal(registry_add(registry, package, &err), 0);
	package_put(package);
	return registry_at(registry, 0);
}

static int set_up(void **state)
{
	*state = registry_new();
	return 0;
}

static int tear_down(void **state)
{
	registry_free(*state);
	return 0;
}

static void patterns_never_go_back(void **state)
{
	static const struct {
		enum pattern_kind kind;
		bool matches;
		char *pattern;
		const char *string;
	} cases[] = {
		{ PATTERN_LITERAL, false, "/a", "/ab" },
		{ PATTERN_PREFIX, true, "/a", "/ab" },
		{ PATTERN_SUFFIX, true, ".pdf", "/a.b.pdf" },
		{ PATTERN_GLOB, true, ".*\\.pdf", "/a.pdf" },
		{ PATTERN_GLOB, false, ".*\\.pdf", "/a.b.pdf" },
		{ PATTERN_GLOB, true, ".*\\..*\\.pdf", "/a.b.pdf" },
		{ PATTERN_GLOB, true, "/a.*", "/a" },
		{ PATTERN_GLOB, true, "/a*b", "/b" },
		{ PATTERN_GLOB, false, "/a*a", "/aa" },
		{ PATTERN_GLOB, false, "/ab*", "/a" },
		{ PATTERN_GLOB, true, "/.", "/\xc3\xa9" },
		{ PATTERN_ADVANCED_GLOB, true, "/[0-9]{2,3}/[^/]+", "/123/ab" },
		{ PATTERN_ADVANCED_GLOB, false, "/[0-9]{2,3}", "/1234" },
		{ PATTERN_ADVANCED_GLOB, false, "/[0-9]{2,}", "/1" },
		{ PATTERN_ADVANCED_GLOB, false, "/.*x", "/ax" },
		{ PATTERN_ADVANCED_GLOB, false, "a\\.b", "axb" },
	};
	static const char *const malformed[] = { "*",  "a**",	 "[]", "[a",
						 "a{", "a{3,1}", "a\\" };

	for (u32 i = 0; i < ARRAY_SIZE(cases); i++) {
		struct pattern pattern = { cases[i].kind, cases[i].pattern };
		struct pattern_list list = { &pattern, 1 };
		struct strbuf example = {};

		if (pattern_list_match(&list, cases[i].string) !=
		    cases[i].matches)
			fail_msg("%s against %s", cases[i].pattern,
				 cases[i].string);
		pattern_example(&example, &pattern);
		if (cases[i].matches && !pattern_list_match(&list, example.data))
			fail_msg("%s does not match its example %s",
				 cases[i].pattern, example.data);
		strbuf_release(&example);
	}
	for (u32 i = 0; i < ARRAY_SIZE(malformed); i++)
		assert_non_null(pattern_fault(malformed[i]));
}

static void data_matches_as_on_android(void **state)
{
	static const struct {
		const char *attrs;
		char *data, *type;
		enum filter_match match;
	} cases[] = {
		{ "", NULL, NULL, MATCH_EMPTY },
		{ "", "s:x", NULL, MATCH_NONE },
		{ "", NULL, "a/b", MATCH_NONE },
		{ "a:scheme='s'", "s:x", NULL, MATCH_SCHEME },
		{ "a:scheme='s'", "S:x", NULL, MATCH_NONE },
		{ "a:scheme='s'", "s:x", "a/b", MATCH_NONE },
		{ "a:scheme='s' a:path='/ignored'", "s://h/p", NULL,
		  MATCH_SCHEME },
		{ "a:scheme='s' a:host='*.b'", "s://u@A.B:1/", NULL,
		  MATCH_HOST },
		{ "a:scheme='s' a:host='*.b'", "s://b", NULL, MATCH_NONE },
		{ "a:scheme='s' a:host='h'", "s://h@other/", NULL, MATCH_NONE },
		{ "a:scheme='s' a:host='h' a:port='80'", "s://h:80", NULL,
		  MATCH_PORT },
		{ "a:scheme='s' a:host='h' a:port='80'", "s://h", NULL,
		  MATCH_NONE },
		{ "a:scheme='s' a:host='h' a:path='/a b'", "s://h/a%20b?q#f",
		  NULL, MATCH_PATH },
		{ "a:scheme='s' a:host='h' a:path='/a'", "s://h/a%00b", NULL,
		  MATCH_NONE },
		{ "a:scheme='s' a:host='*' a:pathPattern='.*\\\\.x'",
		  "s:///a.x", NULL, MATCH_PATH },
		{ "a:scheme='s' a:sspPrefix='//h/?q'", "s://h/?q=1", NULL,
		  MATCH_SSP },
		{ "a:scheme='s' a:ssp='x'", "s:y", NULL, MATCH_NONE },
		{ "a:scheme='s' a:ssp='x' a:host='h'", "s://h", NULL,
		  MATCH_HOST },
		{ "a:mimeType='a/*'", "content://c/1", "a/b", MATCH_TYPE },
		{ "a:mimeType='a/*'", "http://c/1", "a/b", MATCH_NONE },
		{ "a:mimeType='a/*'", NULL, "ab/c", MATCH_NONE },
		{ "a:mimeType='a/b'", NULL, "a/*", MATCH_TYPE },
		{ "a:mimeType='a/b'", NULL, "*/*", MATCH_TYPE },
		{ "a:mimeType='*/*'", NULL, NULL, MATCH_NONE },
		{ "a:mimeType='*/*' a:scheme=''", "/path", "a/b", MATCH_TYPE },
	};

	for (u32 i = 0; i < ARRAY_SIZE(cases); i++) {
		struct baton_intent intent = { .action = "v",
					       .data = cases[i].data,
					       .type = cases[i].type };
		char *manifest =
			xasprintf(APP("x.y", HANDLER("A", "", "<data %s/>")),
				  cases[i].attrs);
		struct registry *registry = registry_new();
		struct resolve_info *matches;

		install(registry, manifest);
		if ((registry_query(registry, &intent, false, &matches) ?
			     matches->match :
			     MATCH_NONE) != cases[i].match)
			fail_msg("case %u: <data %s/>", i, cases[i].attrs);
		free(matches);
		free(manifest);
		registry_free(registry);
	}
}

/* @expected is the activity's simple name, or with a @code, part of the error. */
static void resolves(struct registry *registry, const struct package *caller,
		     struct baton_intent intent, int code, const char *expected)
{
	struct resolution resolution = { &intent, caller };
	struct error err;

	assert_int_equal(registry_resolve(registry, &resolution, &err), code);
	assert_has(code ? err.text : resolution.info->simple_name, expected);
}

static void a_start_needs_one_best_default_filter(void **state)
{
	struct baton_intent intent = { .action = "v" };
	char *category = "c";

	install(*state, APP("x.a", HANDLER("Bare", "", "")));
	resolves(*state, NULL, intent, -ESRCH,
		 "x.a/.Bare matches, but lacks the category");
	install(*state, APP("x.b", HANDLER("Low", "a:priority='-1'",
					   DEFAULT "<category a:name='c'/>")
					   HANDLER("One", "", DEFAULT)));
	resolves(*state, NULL, intent, 0, "One");
	resolves(*state, NULL, (struct baton_intent){}, -ESRCH,
		 "unable to resolve");
	resolves(*state, NULL,
		 (struct baton_intent){ .action = "v",
					.categories = &category,
					.nr_categories = 1 },
		 0, "Low");
	install(*state, APP("x.c", HANDLER("Two", "a:priority='9'", DEFAULT)));
	resolves(*state, NULL, intent, -ENOTUNIQ,
		 "x.b/.One, x.c/.Two (a priority above 0");
	intent.package = "x.c";
	resolves(*state, NULL, intent, 0, "Two");
}

static void an_explicit_intent_from_another_app_must_match(void **state)
{
	struct package *other = install(*state, APP("x.other", ""));
	struct baton_intent intent = { .action = "w",
				       .component = { "x.a", "x.a.Main" } };

	install(*state,
		APP("x.a",
		    HANDLER("Main", "",
			    "") "<activity a:name='Off' a:enabled='false'/>"));
	resolves(*state, other, intent, -ENOENT, "target SDK 33");
	resolves(*state, registry_at(*state, 1), intent, 0, "Main");
	intent.action = NULL;
	resolves(*state, other, intent, 0, "Main");
	intent.component.class_name = "x.a.Off";
	resolves(*state, NULL, intent, -ENOENT, "android:enabled is false");
	intent.component.class_name = "x.a.Mian";
	resolves(*state, NULL, intent, -ENOENT, "Did you mean x.a/.Main?");
}

static void people_name_activities_loosely(void **state)
{
	struct error err;

	install(*state,
		APP("x.a",
		    "<activity a:name='Edit'/><activity a:name='List'/>"));
	install(*state, APP("x.b", "<activity a:name='List'/>"));
	assert_string_equal(registry_lookup_activity(*state, "Edit", &err)->name,
			    "x.a.Edit");
	assert_string_equal(registry_lookup_activity(*state, "x.b/.List", &err)
				    ->name,
			    "x.b.List");
	assert_null(registry_lookup_activity(*state, "List", &err));
	assert_has(err.text, "x.a/.List x.b/.List");
	assert_null(registry_lookup_activity(*state, "Eddit", &err));
	assert_has(err.text, "did you mean Edit?");
	assert_null(registry_lookup(*state, "x.aa", &err));
	assert_has(err.text, "did you mean x.a?");
}

static void uids_are_not_reused_early(void **state)
{
	struct package *first = install(*state, APP("x.a", ""));
	struct package *twin = must_load(APP("x.b", ""));
	struct error err;

	assert_int_equal(first->uid, FIRST_APP_UID);
	registry_remove(*state, first);
	assert_null(registry_find(*state, "x.a"));
	assert_int_equal(install(*state, APP("x.b", ""))->uid,
			 FIRST_APP_UID + 1);
	assert_int_equal(registry_add(*state, twin, &err), -EEXIST);
	package_put(twin);
}

static void a_permission_must_be_asked_for_and_allowed(void **state)
{
	struct package *user = install(
		*state,
		MANIFEST("x.user",
			 "<uses-permission a:name='N'/><uses-permission a:name='S'/><uses-permission a:name='U'/>"));

	install(*state,
		MANIFEST("x.owner",
			 "<permission a:name='N'/><permission a:name='S' a:protectionLevel='signature'/>\n"
			 "<uses-permission a:name='S'/>"));
	assert_true(registry_holds_permission(*state, user, "N"));
	assert_false(registry_holds_permission(*state, user, "S"));
	assert_false(registry_holds_permission(*state, user, "U"));
	assert_true(registry_holds_permission(*state, registry_at(*state, 1),
					      "S"));
	assert_false(registry_holds_permission(*state, registry_at(*state, 1),
					       "N"));
}

#define WITH_REGISTRY(test) \
	cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(patterns_never_go_back),
		cmocka_unit_test(data_matches_as_on_android),
		WITH_REGISTRY(a_start_needs_one_best_default_filter),
		WITH_REGISTRY(an_explicit_intent_from_another_app_must_match),
		WITH_REGISTRY(people_name_activities_loosely),
		WITH_REGISTRY(uids_are_not_reused_early),
		WITH_REGISTRY(a_permission_must_be_asked_for_and_allowed),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
