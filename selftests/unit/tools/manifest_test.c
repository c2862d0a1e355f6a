// SPDX-License-Identifier: MIT
#include "package/filter.h"
#include "protocol/configuration.h"
#include "readers/fixtures.h"

#define VIEW_FILTER "<intent-filter><action a:name='v'/></intent-filter>"

static void refused(const char *manifest, const char *message)
{
	struct package *package;
	struct error err;

	assert_true(package_load_text(manifest, &package, &err) < 0);
	assert_null(package);
	assert_has(err.text, message);
}

static void names_and_defaults(void **state)
{
	struct package *package = must_load(APP(
		"x.y",
		"<activity a:name='.A'/><activity a:name='B$C'/><activity a:name='x.yz.D'/>"));
	const struct activity_info *info = package->activities;

	assert_int_equal(package->target_sdk, 33);
	assert_string_equal(info[0].short_component, "x.y/.A");
	assert_string_equal(info[1].name, "x.y.B$C");
	assert_string_equal(info[1].simple_name, "C");
	assert_string_equal(info[2].short_component, "x.y/x.yz.D");
	assert_string_equal(info->affinity, "x.y");
	assert_string_equal(info->process, "x.y");
	assert_int_equal(info->orientation, ORIENTATION_UNSPECIFIED);
	assert_true(info->enabled && !info->exported && !info->translucent);
	assert_ptr_equal(package_find_activity(package, "x.yz.D"), &info[2]);
	package_put(package);
}

static void the_application_gives_defaults(void **state)
{
	struct package *package = must_load(MANIFEST(
		"x.y",
		"<application a:taskAffinity=':t' a:process=':p' a:permission='P'\n"
		" a:allowTaskReparenting='true' a:theme='@android:style/Theme.Dialog'>\n"
		"<activity a:name='.A'/>\n"
		"<activity a:name='.B' a:taskAffinity='' a:process='' a:permission=''\n"
		" a:allowTaskReparenting='false' a:theme='@android:style/Theme'/>\n"
		"</application>"));
	const struct activity_info *a = &package->activities[0], *b = a + 1;

	assert_string_equal(a->affinity, "x.y:t");
	assert_string_equal(a->process, "x.y:p");
	assert_string_equal(a->permission, "P");
	assert_true(a->allow_task_reparenting && a->translucent);
	assert_null(b->affinity);
	assert_string_equal(b->process, "x.y:p");
	assert_null(b->permission);
	assert_false(b->allow_task_reparenting || b->translucent);
	package_put(package);
}

static void an_alias_takes_behaviour_but_not_access(void **state)
{
	struct package *package = must_load(APP(
		"x.y",
		"<activity-alias a:name='.L' a:targetActivity='.A' a:launchMode='singleTop'/>\n"
		"<activity a:name='.A' a:launchMode='singleTask' a:noHistory='true' a:enabled='false'\n"
		" a:exported='true' a:permission='P'>" VIEW_FILTER
		"</activity>"));
	const struct activity_info *alias = &package->activities[0];

	assert_ptr_equal(alias->target, alias + 1);
	assert_int_equal(alias->launch_mode, LAUNCH_SINGLE_TASK);
	assert_true(alias->no_history && alias->enabled);
	assert_false(alias->exported || alias->permission || alias->nr_filters);
	package_put(package);
}

static void the_target_sdk_decides(void **state)
{
	struct package *package = must_load(MANIFEST(
		"x.y",
		"<uses-sdk a:targetSdkVersion='12'/><application>\n"
		"<activity a:name='.A' a:configChanges='orientation | uiMode'>" VIEW_FILTER
		"</activity></application>"));

	assert_true(package->activities->exported);
	assert_int_equal(package->activities->config_changes & ~3,
			 CONFIG_ORIENTATION | CONFIG_UI_MODE |
				 CONFIG_SCREEN_SIZE |
				 CONFIG_SMALLEST_SCREEN_SIZE);
	package_put(package);
	refused(MANIFEST("x.y",
			 "<uses-sdk a:targetSdkVersion='31'/><application><activity a:name='.A'>" VIEW_FILTER
			 "</activity></application>"),
		"must set android:exported");
}

static void each_attribute_knows_its_line(void **state)
{
	struct package *package = must_load("\n<?xml version='1.0'?>\n" APP(
		"x.y",
		"\n<activity xmlns:t='t'\na:name='.A' t:x='a=\"b\"\n'\r\n\ta:launchMode =\n'singleTop'/>"));

	assert_int_equal(activity_origin(package->activities, NULL)->line, 4);
	assert_int_equal(activity_origin(package->activities, "launchMode")->line,
			 7);
	assert_null(activity_origin(package->activities, "taskAffinity"));
	package_put(package);
}

static void mistakes_name_their_place_and_cause(void **state)
{
	static const char *const cases[][2] = {
		{ "", "manifest:1: malformed XML" },
		{ "<layout/>", "not <manifest>" },
		{ "<manifest android:x='1'/>", "xmlns:android" },
		{ "<manifest/>", "--package" },
		{ MANIFEST("../etc", ""), "application id cannot be" },
		{ APP("x.y", "\n<activity a:name='.A'>\n"),
		  "manifest:3: malformed XML: mismatched tag: <activity> from line 2" },
		{ APP("x.y", "<activity/>"), "has no android:name" },
		{ APP("x.y", "<activity a:name='.A B'/>"), "not a class name" },
		{ APP("x.y", "<activity a:name='.A'/>\n<activity a:name='A'/>"),
		  ":2: x.y.A is declared twice" },
		{ APP("x.y",
		      "<activity a:name='.A'\na:launchMode='singletask'/>"),
		  ":2: android:launchMode cannot be \"singletask\"; did you mean singleTask?" },
		{ APP("x.y",
		      "<activity a:name='.A' a:launchmode='singleTask'/>"),
		  "did you mean android:launchMode?" },
		{ APP("x.y", "<activity a:name='.A' a:noHistory='yes'/>"),
		  "true or false" },
		{ APP("x.y",
		      "<activity a:name='.A' a:configChanges='uiMode|rotation'/>"),
		  "\"rotation\"" },
		{ APP("x.y", "<activity a:name='.A' a:taskAffinity='word'/>"),
		  "at least one '.'" },
		{ APP("x.y", "<activity a:name='.A' a:taskAffinity='${k}.z'/>"),
		  "--placeholder k=VALUE" },
		{ APP("x.y",
		      "<activity a:name='.Main'/><activity-alias a:name='.L' a:targetActivity='.Mian'/>"),
		  "did you mean x.y.Main" },
		{ APP("x.y",
		      "<activity-alias a:name='.L' a:targetActivity='.L'/>"),
		  "not a declared <activity>" },
	};

	for (u32 i = 0; i < ARRAY_SIZE(cases); i++)
		refused(cases[i][0], cases[i][1]);
}

static void what_is_not_read_cannot_fail(void **state)
{
	struct package *package = must_load(MANIFEST(
		"x.y",
		"<permission a:name='${u}.P'/><queries><intent><action a:name='${u}'/></intent></queries>\n"
		"<application a:name='${u}'><service a:name='${u}'/>\n"
		"<activity a:name='.A' a:label='${u}' a:enabled='@bool/u' a:taskAffinity='${applicationId}.t'/>\n"
		"</application>"));

	assert_true(package->activities->enabled);
	assert_string_equal(package->activities->affinity, "x.y.t");
	package_put(package);
}

/* In @middle, '#' stands for the round and '+' for the next. */
static void refused_repeated(const char *head, const char *middle, u32 count,
			     const char *tail, const char *message)
{
	struct strbuf text = {};

	strbuf_puts(&text, head);
	for (u32 i = 0; i < count; i++) {
		for (const char *c = middle; *c; c++) {
			if (*c == '#' || *c == '+')
				strbuf_printf(&text, "%u", i + (*c == '+'));
			else
				strbuf_putc(&text, *c);
		}
	}
	strbuf_puts(&text, tail);
	refused(text.data, message);
	strbuf_release(&text);
}

static void limits_are_refused_by_name(void **state)
{
	const char *head = "<manifest xmlns:a='" ANDROID_NAMESPACE
			   "' package='x.y'><application>";
	const char *tail = "</application></manifest>";

	refused_repeated("", "<a>", 100000, "", "64 levels of nesting");
	refused_repeated("<a", " a#=''", 300, "/>", "256 attributes");
	refused_repeated("<a", " xmlns:p#='u'", 65, "/>", "64 namespaces");
	refused_repeated("<a>", "<b/>", 500000, "</a>", "32 MiB of memory");
	refused_repeated("<a>", "0123456789abcdef", 300000, "</a>",
			 "limit of 4 MiB");
	refused_repeated(head, "<activity a:name='A#'/>", 10001, tail,
			 "10000 activities");
	refused_repeated("<!DOCTYPE a [<!ENTITY e0 'x'>",
			 "<!ENTITY e+ '&e#;&e#;&e#;&e#;'>", 30,
			 "]><a b='&e30;'/>",
			 "entities expand beyond the limit");
	refused_repeated("<!DOCTYPE a [", "<!ENTITY e+ '&e#;'>", 300, "]><a/>",
			 "256 entities");
	refused("<!DOCTYPE a [<!ENTITY e SYSTEM 'other.xml'>]><a>&e;</a>",
		"is external");
}

static const char everything[] = MANIFEST(
	"x.y",
	"<permission a:name='P' a:protectionLevel='signature|privileged'/><uses-permission a:name='Q'/>\n"
	"<application><activity a:name='.A' a:exported='true' a:launchMode='singleInstance'\n"
	" a:screenOrientation='locked' a:taskAffinity='' a:stateNotNeeded='true'\n"
	" a:parentActivityName='.P' a:turnScreenOn='true' a:enableOnBackInvokedCallback='false'>\n"
	"<intent-filter a:priority='-3' a:autoVerify='true'><action a:name='v'/><category a:name='c'/>\n"
	"<data a:scheme='s' a:host='h' a:port='8' a:pathPrefix='/p' a:sspSuffix='z' a:mimeType='a/b'/>\n"
	"</intent-filter></activity><activity-alias a:name='.L' a:targetActivity='.A'/>\n"
	"<provider a:name='.F' a:authorities='f;g' a:permission='R' a:writePermission='W'>\n"
	"<grant-uri-permission a:pathPrefix='/s'/></provider>\n"
	"<provider a:name='.U' a:authorities='${unknown}.u'/></application>");

static void write_everything(struct baton_parcel *parcel)
{
	struct package *package = must_load(everything);

	package_write(parcel, package);
	package_put(package);
}

static void a_parcel_keeps_everything(void **state)
{
	struct baton_parcel first = {}, second = {};
	const struct activity_info *info;
	struct package *package;
	struct error err;

	write_everything(&first);
	assert_int_equal(package_read(&first, &package, &err), 0);
	info = package->activities;
	assert_int_equal(package->permissions->level, PROTECTION_SIGNATURE);
	assert_ptr_equal(info[1].target, info);
	assert_true(info->state_not_needed && info->exported && !info->affinity);
	assert_int_equal(info->orientation, ORIENTATION_LOCKED);
	assert_int_equal(info->filters->priority, -3);
	assert_int_equal(info->filters->authorities->port, 8);
	assert_int_equal(info->filters->ssps.items->kind, PATTERN_SUFFIX);
	assert_true(info->filters->auto_verify && info[1].turn_screen_on);
	assert_string_equal(info[1].parent, "x.y.P");
	assert_int_equal(info->back_callback, CHOICE_NO);
	assert_int_equal(package->nr_providers, 1);
	assert_string_equal(package->providers->authorities.items[1], "g");
	assert_string_equal(package->providers->read_permission, "R");
	assert_string_equal(package->providers->write_permission, "W");
	assert_string_equal(package->providers->grant_paths.items->text, "/s");
	package_write(&second, package);
	assert_int_equal(first.size, second.size);
	assert_memory_equal(first.data, second.data, first.size);
	package_put(package);
	parcel_release(&first);
	parcel_release(&second);
}

/* Reads the package's record as if it were @size bytes long. */
static int read_resized(struct baton_parcel *parcel, u32 size, struct error *err)
{
	struct baton_parcel view = parcel_view(parcel->data,
					       sizeof(size) + size);
	struct package *package;
	int ret;

	memcpy(parcel->data, &size, sizeof(size));
	ret = package_read(&view, &package, err);
	package_put(package);
	return ret;
}

static void a_parcel_may_grow_but_not_shrink(void **state)
{
	struct baton_parcel parcel = {};
	struct error err;
	u32 size, readable = 0;

	write_everything(&parcel);
	size = parcel.size - sizeof(size);
	for (u32 shorter = 0; shorter < size; shorter++)
		readable += !read_resized(&parcel, shorter, &err);
	/* Stored version 1 ends after the activities, or after the providers; 2 may lack the label. */
	assert_int_equal(readable, 3);
	baton_parcel_write_u32(&parcel, 7);
	assert_int_equal(read_resized(&parcel, size + sizeof(u32), &err), 0);
	parcel.data[sizeof(size)]++;
	assert_int_equal(read_resized(&parcel, size, &err), -EBADMSG);
	assert_has(err.text, "version");
	parcel_release(&parcel);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(names_and_defaults),
		cmocka_unit_test(the_application_gives_defaults),
		cmocka_unit_test(an_alias_takes_behaviour_but_not_access),
		cmocka_unit_test(the_target_sdk_decides),
		cmocka_unit_test(each_attribute_knows_its_line),
		cmocka_unit_test(mistakes_name_their_place_and_cause),
		cmocka_unit_test(what_is_not_read_cannot_fail),
		cmocka_unit_test(limits_are_refused_by_name),
		cmocka_unit_test(a_parcel_keeps_everything),
		cmocka_unit_test(a_parcel_may_grow_but_not_shrink),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
