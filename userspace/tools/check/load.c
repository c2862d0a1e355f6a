// SPDX-License-Identifier: MIT
/* What a stage is set with, each both as the thing itself and as lines for a scenario. */
#include <unistd.h>

#include "base/text.h"
#include "check/app.h"
#include "readers/notes.h"
#include "scenario/escape.h"
#include "scenario/words.h"
#include "sim/sim.h"

#define CALLER_PACKAGE "com.example.otherapp"
#define REFUSED \
	"an app that targets SDK %u is not installed on Android %u or later (--target-sdk N)"

/* A written scenario may be anywhere, so its paths are absolute. */
static void add_path(struct strbuf *command, const char *folder, const char *path)
{
	const char *equals = strchr(path, '=');
	char *joined, *real, *word;
	int prefix = 0;

	for (;;) {
		joined = xasprintf("%s/%s", path[prefix] == '/' ? "" : folder, path + prefix);
		real = realpath(joined, NULL);
		free(joined);
		if (real || prefix || !equals)
			break;
		prefix = (int)(equals + 1 - path); /* --merge NS=PATH */
	}
	word = real ? xasprintf("%.*s%s", prefix, path, real) : xstrdup(path);
	add_word(command, word);
	free(word);
	free(real);
}

static void add_option(struct strbuf *command, const char *name, const char *value)
{
	if (!value)
		return;
	add_word(command, name);
	add_word(command, value);
}

static void add_input(struct strbuf *command, const char *input)
{
	struct strbuf end = {};

	strbuf_puts(&end, "EOF");
	for (u32 i = 1; strstr(input, end.data); i++) {
		strbuf_truncate(&end, 0);
		strbuf_printf(&end, "END%u", i);
	}
	strbuf_printf(command, " - <<%s\n%s%s%s", end.data, input,
		      str_has_suffix(input, "\n") ? "" : "\n", end.data);
	strbuf_release(&end);
}

/* Without --exec: the moves are the stand-in app's. */
static void print_install(struct strbuf *out, const struct install_options *options,
			  const char *folder, const char *input)
{
	strbuf_puts(out, "pm install");
	add_option(out, "--package", options->package);
	add_option(out, "--namespace", options->namespace);
	add_option(out, "--variant", options->variant);
	if (options->target_sdk)
		strbuf_printf(out, " --target-sdk %u", options->target_sdk);
	for (u32 i = 0; i < options->placeholders.count; i++)
		add_option(out, "--placeholder", options->placeholders.items[i]);
	for (u32 i = 0; i < options->merges.count; i++) {
		add_word(out, "--merge");
		add_path(out, folder, options->merges.items[i]);
	}
	for (u32 i = 0; i < options->res_dirs.count; i++) {
		add_word(out, "--res");
		add_path(out, folder, options->res_dirs.items[i]);
	}
	if (str_eq(options->path, "-"))
		add_input(out, input);
	else
		add_path(out, folder, options->path);
	for (u32 i = 0; i < options->splits.count; i++)
		add_path(out, folder, options->splits.items[i]);
	strbuf_putc(out, '\n');
}

static int load_package(struct app *app, const struct install_options *options, struct error *err)
{
	struct strbuf raw = {}, input = {};
	int ret = 0;

	if (str_eq(options->path, "-"))
		ret = file_read_fd(STDIN_FILENO, "standard input", MANIFEST_MAX_SIZE, &raw, err);
	if (!ret)
		ret = xml_decode("standard input", raw.data, raw.len, &input, err);
	if (!ret)
		ret = package_load_source(options,
					  &(struct install_context){ .input = strbuf_str(&input),
								     .input_size = input.len },
					  &app->source, &app->package, &app->assumed, err);
	if (!ret)
		ret = starts_find(&app->starts, app->package, &app->source, &app->assumed, err);
	if (!ret)
		print_install(&app->install_text, options, ".", strbuf_str(&input));
	strbuf_release(&raw);
	strbuf_release(&input);
	return ret ? ret : registry_add(app->registry, app->package, err);
}

/* It asks for each permission that guards an activity; whether it gets one is Android's call. */
static int load_caller(struct app *app, struct error *err)
{
	const struct package *package = app->package;
	struct string_list asked = {};
	struct strbuf xml = {};
	int ret;

	strbuf_printf(&xml,
		      "<manifest xmlns:android=\"" ANDROID_NAMESPACE "\" package=\"" CALLER_PACKAGE
		      "%s\">\n"
		      "  <uses-sdk android:targetSdkVersion=\"33\"/>\n",
		      str_eq(package->name, CALLER_PACKAGE) ? "2" : "");
	for (u32 i = 0; i < package->nr_activities; i++) {
		const char *permission = package->activities[i].permission;

		if (!permission || string_list_has(&asked, permission))
			continue;
		string_list_add(&asked, permission);
		strbuf_puts(&xml, "  <uses-permission android:name=\"");
		escape_xml(&xml, permission);
		strbuf_puts(&xml, "\"/>\n");
	}
	strbuf_puts(&xml, "  <application>\n"
			  "    <activity android:name=\".OtherApp\" android:exported=\"true\">\n"
			  "      <intent-filter>\n"
			  "        <action android:name=\"" BATON_ACTION_MAIN "\"/>\n"
			  "        <category android:name=\"" BATON_CATEGORY_LAUNCHER "\"/>\n"
			  "      </intent-filter>\n"
			  "    </activity>\n"
			  "  </application>\n"
			  "</manifest>\n");
	print_install(&app->caller_text, &(struct install_options){ .path = "-" }, ".", xml.data);
	ret = package_load_text(xml.data, &app->caller, err);
	string_list_release(&asked);
	strbuf_release(&xml);
	return ret ? ret : registry_add(app->registry, app->caller, err);
}

bool app_skips_command(const struct app *app, const struct scenario_command *command)
{
	return !command->text || command->refusal ||
	       (command->package && str_eq(command->package->name, app->package->name));
}

static void copy_command(struct app *app, const struct scenario_command *command,
			 const struct words *words, const char *folder)
{
	struct install_options options = {};
	struct error err;

	if (command->package &&
	    !install_options_parse(&options, (int)words->argc - 2, words->argv + 2, &err))
		print_install(&app->from_text, &options, folder, strbuf_str(&words->input));
	else
		strbuf_printf(&app->from_text, "%s\n", command->text);
	if (command_may_fail(command))
		strbuf_puts(&app->from_text, "expect error\n");
	if (command->package && !registry_find(app->registry, command->package->name))
		registry_add(app->registry, command->package, &err);
	install_options_release(&options);
}

/* A parsed scenario no longer has its here-documents, so the text is walked beside it. */
static void copy_from(struct app *app, const char *text, const char *folder)
{
	struct words_reader reader = { text, 1 };
	struct words words = {};
	struct error err;

	for (u32 i = 0; i < app->from->nr_commands; i++) {
		const struct scenario_command *command = &app->from->commands[i];

		/* The release is named at the head of a witness, as it must be. */
		if (app_skips_command(app, command) || command->names_releases)
			continue;
		while (words.line != command->line && words_read(&reader, &words, &err) > 0)
			;
		copy_command(app, command, &words, folder);
	}
	words_release(&words);
}

static int load_from(struct app *app, const char *path, struct error *err)
{
	const char *slash = strrchr(path, '/');
	char *folder = slash ? xstrndup(path, slash - path + 1) : xstrdup(".");
	struct strbuf raw = {}, text = {};
	int ret = file_read(path, SCENARIO_MAX_SIZE, &raw, err);

	if (!ret)
		ret = text_decode_as(TEXT_KEEP_BYTES, path, raw.data, raw.len, &text, err);
	strbuf_release(&raw);
	if (!ret)
		ret = scenario_parse(path, folder, strbuf_str(&text), text.len, &app->from, err);
	if (!ret)
		copy_from(app, strbuf_str(&text), folder);
	strbuf_release(&text);
	free(folder);
	return ret;
}

/* The launcher comes first, as on a stage, so that the uids agree. */
static int load_launcher(struct app *app, struct error *err)
{
	struct sim *sim = sim_new();
	int ret = registry_add(app->registry, sim_system(sim)->launcher->package, err);

	sim_free(sim);
	return ret;
}

static bool can_be_installed(u32 release, u32 target_sdk)
{
	return !(release >= traits[TRAIT_LOWEST_TARGET_23].release && target_sdk < 23) &&
	       !(release >= traits[TRAIT_LOWEST_TARGET_24].release && target_sdk < 24);
}

static int choose_releases(struct app *app, struct releases asked, struct error *err)
{
	u32 target = app->package->target_sdk, refused = 0;

	if (!asked.count && app->from)
		asked = app->from->releases;
	for (u32 release = LAST_RELEASE; release >= FIRST_RELEASE; release--)
		refused = can_be_installed(release, target) ? refused : release;
	for (u32 release = FIRST_RELEASE; release <= LAST_RELEASE; release++) {
		bool wanted = !asked.count;

		for (u32 i = 0; i < asked.count; i++)
			wanted |= asked.numbers[i] == release;
		if (wanted && can_be_installed(release, target))
			app->releases.numbers[app->releases.count++] = release;
	}
	if (!app->releases.count)
		return error_set(err, -EINVAL, REFUSED, target, refused);
	if (refused)
		notes_add(&app->assumed, REFUSED, target, refused);
	return 0;
}

int app_load(struct app *app, const struct app_options *options, struct error *err)
{
	int ret;

	app->registry = registry_new();
	ret = load_launcher(app, err);
	if (!ret)
		ret = load_package(app, &options->install, err);
	if (!ret)
		ret = load_caller(app, err);
	if (!ret && options->from)
		ret = load_from(app, options->from, err);
	return ret ? ret : choose_releases(app, options->releases, err);
}
