// SPDX-License-Identifier: MIT
/* "baton starts" */
#include "check/check.h"
#include "check/command.h"
#include "scenario/escape.h"
#include "starts/print.h"

enum option {
	OPTION_DOT,
	OPTION_JSON,
};

static void print_notes(struct strbuf *out, const char *notes, const char *mark)
{
	for (; *notes; notes += strcspn(notes, "\n") + 1) {
		char *line = xstrndup(notes, strcspn(notes, "\n"));

		strbuf_printf(out, "%s input: ", mark);
		escape_line(out, line);
		strbuf_putc(out, '\n');
		free(line);
	}
}

static void print(struct strbuf *out, const char *const *values, const struct package *package,
		  const struct starts *starts, const char *notes)
{
	if (values[OPTION_JSON]) {
		print_json(out, json_pack("{s:o,s:o,s:o,s:b,s:o}", "package",
					  json_text(package->name), "starts", json_starts(starts),
					  "unresolved", json_unresolved(starts), "partly_read",
					  starts->incomplete, "assumed", json_lines(notes)));
		return;
	}
	if (values[OPTION_DOT])
		starts_print_dot(out, starts, package->name);
	else
		starts_print_text(out, starts);
	print_notes(out, notes, values[OPTION_DOT] ? "//" : "#");
}

static int no_code(const char *path, const char *notes, struct error *err)
{
	const char *hint = strstr(notes, " would tell more: it has the code"), *line = hint;

	while (line && line > notes && line[-1] != '\n')
		line--;
	return error_set(err, -EINVAL, "%s has no DEX code; give an APK or a bundle%s%.*s", path,
			 hint ? ", such as " : "", (int)(hint - line), hint ? line : "");
}

static int list(const struct install_options *app, const char *const *values, struct strbuf *out,
		struct error *err)
{
	struct package_source source = {};
	struct package *package = NULL;
	struct starts starts = {};
	struct strbuf notes = {};
	int ret;

	if (values[OPTION_DOT] && values[OPTION_JSON])
		return error_set(err, -EINVAL, "give --dot or --json, not both");
	ret = package_load_source(app, &(struct install_context){}, &source, &package, &notes, err);
	if (!ret)
		ret = starts_find(&starts, package, &source, &notes, err);
	if (!ret && !starts.has_code)
		ret = no_code(app->path, strbuf_str(&notes), err);
	if (!ret)
		print(out, values, package, &starts, strbuf_str(&notes));
	starts_release(&starts);
	package_put(package);
	package_source_release(&source);
	strbuf_release(&notes);
	return ret;
}

int cmd_starts(int argc, char **argv)
{
	static const char *const options[] = {
		[OPTION_DOT] = "--dot", [OPTION_JSON] = "--json", NULL
	};
	static const struct app_command command = {
		"starts",
		"usage: baton starts PATH [OPTION]...\n"
		"Lists the starts of its own activities that an app's code makes, as the file that\n"
		"\"baton check --transitions\" takes.  PATH is an APK, a bundle, or a set of splits.\n"
		"Nothing is executed.\n\n"
		"  --dot               print a graph for Graphviz\n"
		"  --json              print one JSON object\n",
		options,
		list,
	};

	return app_command_main(&command, argc, argv);
}
