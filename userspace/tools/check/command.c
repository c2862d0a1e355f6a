// SPDX-License-Identifier: MIT
#include "check/command.h"

#include <stdio.h>

#include "base/suggest.h"
#include "report/json.h"
#include "scenario/escape.h"

#define EXIT_ERROR 2

struct arguments {
	const struct app_command *command;
	struct install_options app;
	const char *values[MAX_OPTIONS]; /* "" for a switch that is on */
	bool help, version;
};

static int take_other(struct arguments *arguments, int argc, char **argv, struct error *err)
{
	char *name = xstrndup(argv[0], strcspn(argv[0], "="));
	struct suggestion suggestion = { .typed = name };
	int ret = install_options_take(&arguments->app, argc, argv, err);
	struct string_list own = {};

	for (const char *const *option = arguments->command->options; *option; option++)
		*array_push(own.items, own.count) = xstrndup(*option, strcspn(*option, "="));
	string_list_add(&own, "--help");
	for (u32 i = 0; install_option_names[i]; i++)
		suggest_offer(&suggestion, install_option_names[i]);
	for (u32 i = 0; i < own.count; i++)
		suggest_offer(&suggestion, own.items[i]);
	if (ret < 0 && name[0] == '-' && suggestion.best && !str_eq(suggestion.best, name))
		error_set(err, ret, "unknown option %s; did you mean %s?", name, suggestion.best);
	string_list_release(&own);
	free(name);
	return ret;
}

/* Gives the number of words used. */
static int take_option(struct arguments *arguments, int argc, char **argv, struct error *err)
{
	const char *const *options = arguments->command->options, *word = argv[0];
	int len = (int)strcspn(word, "=");

	arguments->help |= str_eq(word, "--help") || str_eq(word, "-h");
	arguments->version |= str_eq(word, "--version");
	if (arguments->help || arguments->version)
		return 1;
	for (u32 i = 0; options[i]; i++) {
		const char *value = word[len] ? word + len + 1 : argc > 1 ? argv[1] : "";
		bool takes_value = strchr(options[i], '=');

		if ((int)strcspn(options[i], "=") != len || strncmp(word, options[i], len) != 0)
			continue;
		if (takes_value ? !*value : word[len])
			return error_set(err, -EINVAL, "%.*s %s value", len, word,
					 takes_value ? "needs a" : "takes no");
		arguments->values[i] = takes_value ? value : "";
		return takes_value && !word[len] ? 2 : 1;
	}
	return take_other(arguments, argc, argv, err);
}

static int run(struct arguments *arguments, int argc, char **argv, struct strbuf *out,
	       struct error *err)
{
	for (int used, i = 1; i < argc; i += used) {
		used = take_option(arguments, argc - i, argv + i, err);
		if (used < 0)
			return used;
	}
	if (arguments->help)
		strbuf_printf(out, "%s\nAs for \"pm install\":\n%s", arguments->command->usage,
			      install_options_help);
	else if (arguments->version)
		strbuf_puts(out, "baton " BATON_VERSION "\n");
	else if (arguments->app.path)
		return arguments->command->run(&arguments->app, arguments->values, out, err);
	else
		return error_set(err, -EINVAL, "a PATH is needed; try --help");
	return 0;
}

int app_command_main(const struct app_command *command, int argc, char **argv)
{
	struct arguments arguments = { command };
	struct strbuf out = {};
	struct error err;
	int ret = run(&arguments, argc, argv, &out, &err);

	if (ret < 0) {
		strbuf_truncate(&out, 0);
		escape_line(&out, err.text);
		fprintf(stderr, "baton %s: %s\n", command->name, strbuf_str(&out));
	} else {
		fputs(strbuf_str(&out), stdout);
	}
	strbuf_release(&out);
	install_options_release(&arguments.app);
	return ret < 0 ? EXIT_ERROR : ret;
}

void print_json(struct strbuf *out, json_t *object)
{
	char *text = json_dumps(object, 0);

	strbuf_printf(out, "%s\n", text);
	free(text);
	json_decref(object);
}

json_t *json_lines(const char *text)
{
	json_t *array = json_array();

	for (; *text; text += strcspn(text, "\n") + 1) {
		char *line = xstrndup(text, strcspn(text, "\n"));

		json_array_append_new(array, json_text(line));
		free(line);
	}
	return array;
}
