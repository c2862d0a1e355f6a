// SPDX-License-Identifier: MIT
#include "readers/fixtures.h"
#include "readers/gradle.h"

#define DEFAULTS(body) "android {\n defaultConfig {\n" body "\n }\n}\n"

/* @expected is "NAMESPACE ID SDK" and then each placeholder; @note is part of the notes. */
static void reads(const char *script, const char *expected, const char *note)
{
	struct strbuf text = {}, notes = {};
	struct gradle gradle = {};

	gradle_parse(&gradle, "g", script, &notes);
	strbuf_printf(&text, "%s %s %u",
		      gradle.namespace ? gradle.namespace : "-",
		      gradle.application_id ? gradle.application_id : "-",
		      gradle.target_sdk);
	for (u32 i = 0; i < gradle.placeholders.count; i++)
		strbuf_printf(&text, " %s", gradle.placeholders.items[i]);
	assert_string_equal(text.data, expected);
	if (note)
		assert_has(strbuf_str(&notes), note);
	else
		assert_string_equal(strbuf_str(&notes), "");
	gradle_release(&gradle);
	strbuf_release(&text);
	strbuf_release(&notes);
}

static void both_languages_are_read(void **state)
{
	reads("android { namespace 'a.b'\n defaultConfig { applicationId \"c.d\"; targetSdkVersion 30 } }",
	      "a.b c.d 30", NULL);
	reads("android {\n namespace = \"a.b\"\n defaultConfig {\n applicationId = \"c.d\" // x\n targetSdk = 34\n}}",
	      "a.b c.d 34", NULL);
	reads("android.namespace = 'a.b'\nandroid.defaultConfig.targetSdkVersion(29)",
	      "a.b - 29", NULL);
	reads(DEFAULTS("targetSdk { version = release(36) }\napplicationId = \"c.d\""),
	      "- c.d 36", NULL);
}

static void placeholders_come_in_many_forms(void **state)
{
	static const char *const forms[] = {
		DEFAULTS("manifestPlaceholders = [a: \"1\",\n 'b': true]"),
		DEFAULTS("manifestPlaceholders += mapOf(\n\"a\" to \"1\",\n\"b\" to \"true\",\n)"),
		DEFAULTS("manifestPlaceholders[\"a\"] = \"1\"\nmanifestPlaceholders.b = 'true'"),
		DEFAULTS("manifestPlaceholders.put(\"a\", \"1\")\naddManifestPlaceholders(mapOf(\"b\" to true))"),
		DEFAULTS("manifestPlaceholders.putAll([a: 1, b: true])\nversionName = 'c'"),
	};

	for (u32 i = 0; i < ARRAY_SIZE(forms); i++)
		reads(forms[i], "- - 0 a=1 b=true", NULL);
}

static void comments_strings_and_uses_are_not_settings(void **state)
{
	reads(DEFAULTS("// applicationId 'x.y'\n/* targetSdk 1 */\n"
		       "buildConfigField 'String', 'U', \"http://h ${f(\"}\")} applicationId 'x.y'\"\n"
		       "println(applicationId)\ntargetSdk 31"),
	      "- - 31", NULL);
}

static void what_is_computed_gets_a_note(void **state)
{
	reads(DEFAULTS("targetSdk = libs.versions.sdk.get().toInt()"), "- - 0",
	      "g:3: targetSdk is not a literal");
	reads(DEFAULTS("applicationId 'a.b' + suffix"), "- - 0", "--package");
	reads(DEFAULTS("applicationId \"a.$b\""), "- - 0", "--package");
	reads(DEFAULTS("manifestPlaceholders = [a: key, b: 'c']"), "- - 0 b=c",
	      "a is not a literal");
	reads("android { defaultConfig { applicationId 'a.b' }\nproductFlavors { free { applicationId 'c.d' } } }",
	      "- a.b 0", "not flavours");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(both_languages_are_read),
		cmocka_unit_test(placeholders_come_in_many_forms),
		cmocka_unit_test(comments_strings_and_uses_are_not_settings),
		cmocka_unit_test(what_is_computed_gets_a_note),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
