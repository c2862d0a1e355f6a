// SPDX-License-Identifier: MIT
#include "readers/fixtures.h"
#include "readers/variant.h"

#define DEFAULTS(body) "android {\n defaultConfig {\n" body "\n }\n}\n"

/* @expected is "NAMESPACE ID SDK" and then each placeholder; @note is part of the notes. */
static void reads(const char *script, const char *expected, const char *note)
{
	struct strbuf text = {}, notes = {};
	struct variables variables = {};
	struct variant variant = { .dir = xstrdup("/nowhere/") };
	struct gradle gradle = {};
	struct error err;

	variables_read_catalog(
		&variables, "libs",
		"[versions]\nandroid-target = \"35\" # x\n[plugins]\nsdk = '1'");
	variables_read_properties(&variables, "#ID=no\nID = p.q\t\n");
	gradle_parse(&(struct gradle_reader){ &variables, &notes }, &gradle,
		     "g", script);
	assert_int_equal(variant_choose(&variant, &gradle, NULL, &err), 0);
	variant_resolve(&variant, &gradle);
	strbuf_printf(&text, "%s %s%s %u", variant.namespace ?: "-",
		      variant.application_id ?: "-",
		      variant.application_id_suffix, variant.target_sdk);
	for (u32 i = 0; i < variant.placeholders.count; i++)
		strbuf_printf(&text, " %s", variant.placeholders.items[i]);
	assert_string_equal(text.data, expected);
	if (note)
		assert_has(strbuf_str(&notes), note);
	else
		assert_string_equal(strbuf_str(&notes), "");
	gradle_release(&gradle);
	variant_release(&variant);
	variables_release(&variables);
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

static void simple_variables_are_followed(void **state)
{
	static const char *const forms[] = {
		"def id = 'p.q'\next { sdk = 35 }\n" DEFAULTS(
			"applicationId \"${id}\"\ntargetSdk rootProject.ext.sdk"),
		"val a: String = \"p\"\nval sdk by extra(35)\n" DEFAULTS(
			"applicationId = \"$a.q\"\ntargetSdk = rootProject.extra[\"sdk\"] as Int"),
		"ext.app = [id: 'p',\n sdk: 35]\n" DEFAULTS(
			"applicationId app.id + '.q'\ntargetSdkVersion app['sdk']"),
		"object Config { object Sdk { const val TARGET = 35 } }\n" DEFAULTS(
			"applicationId = property(\"ID\").toString()\ntargetSdk = Sdk.TARGET"),
		"extra.set(\"sdk\", \"35\")\n" DEFAULTS(
			"applicationId ID\ntargetSdk Integer.parseInt(project.sdk)"),
		DEFAULTS("applicationId = \"p.q\"\ntargetSdk = libs.versions.android.target.get().toInt()"),
	};

	for (u32 i = 0; i < ARRAY_SIZE(forms); i++)
		reads(forms[i], "- p.q 35", NULL);
}

static void flavours_and_build_types_win(void **state)
{
	reads("android { defaultConfig { applicationId 'a.b'; targetSdk 30 }\n"
	      "productFlavors { free { applicationId 'c.d' }\npaid { applicationId 'e.f' } }\n"
	      "buildTypes { debug { applicationIdSuffix 'no' }\nrelease { applicationIdSuffix 'r' } } }",
	      "- c.d.r 30", NULL);
	reads("android { flavorDimensions += listOf(\"x\", \"y\")\nproductFlavors {\n"
	      "create(\"y1\") { dimension = \"y\"; applicationIdSuffix = \".y\"; targetSdk = 1 }\n"
	      "create(\"x1\") { dimension = \"x\" }\n"
	      "register(\"x2\") { dimension = \"x\"; isDefault = true; applicationIdSuffix = \".x\"; targetSdk = 2 } } }",
	      "- -.x.y 2", NULL);
}

static void what_is_computed_gets_a_note(void **state)
{
	reads(DEFAULTS("targetSdk = libs.versions.sdk.get().toInt()"), "- - 0",
	      "g:3: targetSdk is computed");
	reads(DEFAULTS("targetSdk 30 + 1"), "- - 0", "--target-sdk");
	reads(DEFAULTS("applicationId 'a.b' + suffix()"), "- - 0", "--package");
	reads(DEFAULTS("applicationId \"a.$b\""), "- - 0", "--package");
	reads("def id = 'a.b'\nif (x) { id = 'c.d' }\n" DEFAULTS("applicationId id"),
	      "- - 0", "g:5:");
	reads(DEFAULTS("targetSdk 30\nif (x) {\ntargetSdk 31\n} else { targetSdk 32 }"),
	      "- - 30", "g:5:");
	reads(DEFAULTS("manifestPlaceholders = [a: key, b: 'c']"), "- - 0 b=c",
	      "a is computed");
	reads("dependencies {\nimplementation project(pick())\n}", "- - 0",
	      "g:2: a dependency on a module could not be read");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(both_languages_are_read),
		cmocka_unit_test(placeholders_come_in_many_forms),
		cmocka_unit_test(comments_strings_and_uses_are_not_settings),
		cmocka_unit_test(simple_variables_are_followed),
		cmocka_unit_test(flavours_and_build_types_win),
		cmocka_unit_test(what_is_computed_gets_a_note),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
