// SPDX-License-Identifier: MIT
#include <ctype.h>

#include "base/suggest.h"
#include "package/options.h"

#define MAX_TARGET_SDK 10000
#define MAX_REPEATS 1000

enum option {
	OPTION_PACKAGE,
	OPTION_NAMESPACE,
	OPTION_TARGET_SDK,
	OPTION_PLACEHOLDER,
	OPTION_MERGE,
	OPTION_RES,
	OPTION_EXEC,
	OPTION_VARIANT,
	OPTION_WRAP,
	NR_OPTIONS
};

const char *const install_option_names[NR_OPTIONS + 1] = {
	"--package", "--namespace", "--target-sdk", "--placeholder", "--merge",
	"--res",     "--exec",	    "--variant",    "--wrap",
};

const char install_options_help[] =
	"  --package ID        the application id (default: the namespace)\n"
	"  --namespace NS      what completes \".Name\" (default: the application id)\n"
	"  --target-sdk N      the target SDK (33 if it is given nowhere)\n"
	"  --variant NAME      a project's flavours and build type, such as freeDebug\n"
	"  --placeholder K=V   the value of ${K}; may be repeated\n"
	"  --merge [NS=]PATH   a library's manifest, folder or .aar; may be repeated\n"
	"  --res DIR           a res/ folder, for @string, @bool and themes; may be repeated\n"
	"  --exec BINARY       the app's own program, in place of the stand-in\n"
	"  --wrap 'PROGRAM ARGUMENT...'\n"
	"                      run this Wayland program for each activity; the word %u is the\n"
	"                      intent's data.  PATH may be left out, or be a .desktop file\n";

static int add_repeated(struct string_list *list, enum option option, const char *value,
			struct error *err)
{
	if (list->count == MAX_REPEATS)
		return error_set(err, -EINVAL, "%s may be given %u times at most",
				 install_option_names[option], MAX_REPEATS);
	string_list_add(list, value);
	return 0;
}

static int set_target_sdk(struct install_options *options, const char *value, struct error *err)
{
	char *end;
	unsigned long sdk = strtoul(value, &end, 10);

	if (!isdigit((u8)*value) || *end || !sdk || sdk > MAX_TARGET_SDK)
		return error_set(err, -EINVAL,
				 "--target-sdk takes an API level such as 33, not \"%s\"", value);
	options->target_sdk = sdk;
	return 0;
}

static int set_option(struct install_options *options, enum option option, const char *value,
		      struct error *err)
{
	switch (option) {
	case OPTION_PACKAGE:
		str_set(&options->package, value);
		return 0;
	case OPTION_NAMESPACE:
		str_set(&options->namespace, value);
		return 0;
	case OPTION_TARGET_SDK:
		return set_target_sdk(options, value, err);
	case OPTION_PLACEHOLDER:
		if (value[0] == '=' || !strchr(value, '='))
			return error_set(err, -EINVAL, "--placeholder takes KEY=VALUE, not \"%s\"",
					 value);
		return add_repeated(&options->placeholders, option, value, err);
	case OPTION_MERGE:
		return add_repeated(&options->merges, option, value, err);
	case OPTION_RES:
		return add_repeated(&options->res_dirs, option, value, err);
	case OPTION_VARIANT:
		str_set(&options->variant, value);
		return 0;
	case OPTION_WRAP:
		str_set(&options->wrap, value);
		return 0;
	case OPTION_EXEC:
		str_set(&options->exec, value);
		return 0;
	default:
		return launch_option_set(&options->launch, option - NR_OPTIONS, value, err);
	}
}

/* Those of launch.h follow our own. */
static const char *option_name(int option)
{
	return option < NR_OPTIONS ? install_option_names[option] :
				     launch_option_name(option - NR_OPTIONS);
}

static int find_option(const char *word, struct error *err)
{
	char *name = xstrndup(word, strcspn(word, "="));
	struct suggestion suggestion = { .typed = name };
	int option = 0;

	for (; option_name(option) && !str_eq(name, option_name(option)); option++)
		suggest_offer(&suggestion, option_name(option));
	if (!option_name(option) && suggestion.best)
		option = error_set(err, -EINVAL, "unknown option %s; did you mean %s?", name,
				   suggestion.best);
	else if (!option_name(option))
		option = error_set(err, -EINVAL, "unknown option %s", name);
	free(name);
	return option;
}

/* Replace, allow a test, allow a downgrade, grant permissions: all of that is so anyway. */
static bool is_adb_flag(const char *word)
{
	return word[0] == '-' && word[1] && strchr("rtdg", word[1]) && !word[2];
}

int install_options_take(struct install_options *options, int argc, char *const *argv,
			 struct error *err)
{
	const char *word = argv[0], *equals = strchr(word, '=');
	int option;

	if (is_adb_flag(word))
		return 1;
	if (word[0] != '-' || !word[1]) {
		if (options->path && str_has_suffix(options->path, ".apk") &&
		    str_has_suffix(word, ".apk")) {
			string_list_add(&options->splits, word);
			return 1;
		}
		if (options->path)
			return error_set(err, -EINVAL,
					 "one PATH is expected, but there are \"%s\" and \"%s\"",
					 options->path, word);
		options->path = xstrdup(word);
		return 1;
	}
	option = find_option(word, err);
	if (option < 0)
		return option;
	if (option >= NR_OPTIONS && !launch_option_takes_value(option - NR_OPTIONS)) {
		if (equals)
			return error_set(err, -EINVAL, "%s takes no value", option_name(option));
		return set_option(options, option, NULL, err) ?: 1;
	}
	if (!equals && argc < 2)
		return error_set(err, -EINVAL, "%s needs a value", word);
	if (set_option(options, option, equals ? equals + 1 : argv[1], err))
		return -EINVAL;
	return equals ? 1 : 2;
}

int install_options_parse(struct install_options *options, int argc, char *const *argv,
			  struct error *err)
{
	for (int used, i = 0; i < argc; i += used) {
		used = install_options_take(options, argc - i, argv + i, err);
		if (used < 0)
			return used;
	}
	if (options->wrap && options->exec)
		return error_set(err, -EINVAL, "--wrap and --exec each name the program; give one");
	if (options->wrap && !options->path && !options->package)
		return error_set(err, -EINVAL,
				 "--wrap needs a manifest's PATH, or a name: --package ID");
	if (!options->path && !options->wrap)
		return error_set(
			err, -EINVAL,
			"a PATH is needed: a manifest, an app module's folder, an APK, or - for standard input");
	return 0;
}

void install_options_release(struct install_options *options)
{
	free(options->path);
	string_list_release(&options->splits);
	free(options->variant);
	free(options->package);
	free(options->namespace);
	free(options->exec);
	free(options->wrap);
	schema_clear(&launch_schema, &options->launch);
	string_list_release(&options->placeholders);
	string_list_release(&options->merges);
	string_list_release(&options->res_dirs);
	*options = (struct install_options){};
}
