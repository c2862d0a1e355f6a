// SPDX-License-Identifier: MIT
/* --wrap, .desktop files and labels, as they reach the manager. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>
#include <stdio.h>
#include <unistd.h>

#include "command/request.h"

#define ENTRY "[Desktop Entry]\nType=Application\nName=Blue shell\n"

static char folder[] = "/tmp/wrap-XXXXXX";

/* Gives "PACKAGE LABEL FILTERS PROGRAM [ARGUMENT]...", or the error. */
static void describe(struct strbuf *out, char **argv, int argc)
{
	struct baton_parcel parcel;
	struct request request;
	struct package *package;
	struct error err;

	if (shell_request_make(&request, argc, argv,
			       &(struct install_context){ folder }, NULL,
			       &err)) {
		strbuf_puts(out, err.text);
		return;
	}
	parcel = parcel_view(request.payload, request.payload_size);
	baton_parcel_read_string(&parcel);
	assert_int_equal(package_read(&parcel, &package, &err), 0);
	assert_true(package_is_wrapped(package) &&
		    package->activities->launcher);
	strbuf_printf(out, "%s '%s' %u %s ", package->name,
		      activity_label(package->activities),
		      package->activities->nr_filters, basename(package->exec));
	for (u32 i = 0; i < package->launch.arguments.count; i++)
		strbuf_printf(out, "[%s]", package->launch.arguments.items[i]);
	package_put(package);
	shell_request_release(&request);
}

static void check(const char *expected, char **argv, int argc)
{
	struct strbuf text = {};

	describe(&text, argv, argc);
	if (!str_has_suffix(strbuf_str(&text), expected))
		fail_msg("\"%s\" does not end in \"%s\"", strbuf_str(&text),
			 expected);
	strbuf_release(&text);
}

#define CHECK(expected, ...)                                        \
	check(expected, (char *[]){ "pm", "install", __VA_ARGS__ }, \
	      2 + ARRAY_SIZE(((char *[]){ __VA_ARGS__ })))

static void a_command_is_split_as_by_sh(void **state)
{
	static const char *const cases[][2] = {
		{ "sh", "a.b 'sh' 1 sh " },
		{ " sh  -c 'a  \"b\"' \"c \\\" \\d\" e\\ f '' $x *",
		  "[-c][a  \"b\"][c \" \\d][e f][][$x][*]" },
		{ "sh http://x/?a&b", "[http://x/?a&b]" },
		{ "sh 'open", "--wrap: a quote (') is not closed" },
		{ "sh a|b",
		  "no shell to read '|': quote it, or write sh -c '...'" },
		{ "sh a && b",
		  "no shell to read '&': quote it, or write sh -c '...'" },
		{ " ", "--wrap: it names no program" },
		{ "no-such-program",
		  "--wrap: there is no no-such-program in PATH" },
		{ "/etc/passwd", "--wrap /etc/passwd: not an executable file" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		CHECK(cases[i][1], "--package", "a.b", "--wrap",
		      (char *)cases[i][0]);
	CHECK("[one][two]", "--package=a.b", "--arg=two", "--wrap=sh one");
	CHECK("or a name: --package ID", "--wrap=sh");
	CHECK("give one", "--wrap=sh", "--exec=/bin/sh", "--package=a.b");
}

static void check_file(const char *name, const char *text, const char *option,
		       const char *expected)
{
	char *path = xasprintf("%s/%s", folder, name);
	FILE *file = fopen(path, "w");

	assert_non_null(file);
	fputs(text, file);
	fclose(file);
	CHECK(expected, (char *)name, (char *)option ?: "-r");
	unlink(path);
	free(path);
}

static void a_desktop_file_gives_one_launcher_activity(void **state)
{
	static const char *const cases[][2] = {
		{ ENTRY "Exec=sh %U", "desktop.my_2d 'Blue shell' 1 sh [%U]" },
		{ "\xef\xbb\xbf# \xe9\r\n[Desktop Entry]\r\n Name = A\\sB \r\nName[fr]=\xe9\r\nExec=sh\r\n",
		  "'A B' 1 sh " },
		{ ENTRY "Exec=sh %i \"a \\\\$b\" %c 5%% %k",
		  "[a $b][Blue shell][5%]" },
		{ ENTRY
		  "Exec=sh\nMimeType=text/plain;x-scheme-handler/a;\n[Desktop Action b]\nExec=b",
		  "3 sh " },
		{ "Exec=sh", "my-2d.desktop: it has no line [Desktop Entry]" },
		{ ENTRY, "it has no Exec line; give --wrap 'PROGRAM' too" },
		{ ENTRY "Exec=sh\nExec=sh",
		  "my-2d.desktop:5: Exec was given on line 4 already" },
		{ ENTRY "Exec sh",
		  "my-2d.desktop:4: this line is not KEY=VALUE" },
		{ ENTRY "Exec=sh \"",
		  "my-2d.desktop:4: Exec: a quote (\") is not closed" },
		{ ENTRY "Exec=sh\nTerminal=true",
		  "give --wrap 'foot PROGRAM' too" },
		{ "[Desktop Entry]\nType=Link",
		  ":2: Type=Link: only an Application can be installed" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		check_file("my-2d.desktop", cases[i][0], NULL, cases[i][1]);
	check_file("org.x.3D.desktop", ENTRY "Exec=top\nTerminal=true",
		   "--wrap=sh top", "org.x.x3D 'Blue shell' 1 sh [top]");
	check_file("a.desktop", ENTRY "Exec=sh", "--package=c.d",
		   "c.d 'Blue shell' 1 sh ");
}

static void a_label_that_is_not_to_be_had_is_no_error(void **state)
{
	static const char *const cases[][3] = {
		{ "App", "Own", "Own" },
		{ "App", "@string/missing", "App" },
		{ "${name}", "", "notes" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		char *manifest = xasprintf(
			"<manifest xmlns:android='http://schemas.android.com/apk/res/android' package='a.notes'><application android:label='%s'><activity android:name='.A' android:label='%s'/></application></manifest>",
			cases[i][0], cases[i][1]);
		struct package *package;
		struct error err;

		assert_int_equal(package_load_text(manifest, &package, &err), 0);
		assert_string_equal(activity_label(package->activities),
				    cases[i][2]);
		package_put(package);
		free(manifest);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_command_is_split_as_by_sh),
		cmocka_unit_test(a_desktop_file_gives_one_launcher_activity),
		cmocka_unit_test(a_label_that_is_not_to_be_had_is_no_error),
	};
	int failures = mkdtemp(folder) ?
			       cmocka_run_group_tests(tests, NULL, NULL) :
			       1;

	rmdir(folder);
	return failures;
}
