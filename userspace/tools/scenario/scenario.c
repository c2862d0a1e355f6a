// SPDX-License-Identifier: MIT
#include "scenario/scenario.h"

#include <unistd.h>

#include "base/suggest.h"
#include "base/text.h"

struct parser {
	struct scenario *scenario;
	const char *folder;
	struct words_reader reader;
	struct words words;
	u32 nr_lines;
	size_t nr_words;
	size_t loaded;
};

/* Adds the place, unless the fault is in a here-document and @err has its line already. */
static int locate(const struct parser *parser, int code, struct error *err)
{
	const char *name = parser->scenario->name;

	if (str_has_prefix(err->text, name) && err->text[strlen(name)] == ':')
		return code;
	return error_prefix(err, code, "%s:%u: ", name, parser->words.line);
}

/* What a browser or a word processor does to a line is hard to see. */
static int point_out_lookalikes(const struct words *words, int code, struct error *err)
{
	static const char *const lookalikes[][2] = {
		{ "\u00a0", "a no-break space" },    { "\u3000", "a wide space" },
		{ "\u200b", "a zero-width space" },  { "\ufeff", "a byte-order mark" },
		{ "\u2018", "a typographic quote" }, { "\u201c", "a typographic quote" },
		{ "\u2013", "a long dash" },	     { "\u2014", "a long dash" },
		{ "\033", "a colour code" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(lookalikes); i++) {
		if (strstr(strbuf_str(&words->text), lookalikes[i][0])) {
			struct error cause = *err;

			return error_set(err, code, "%s (the line has %s: retype it)", cause.text,
					 lookalikes[i][1]);
		}
	}
	return code;
}

static bool next_line_expects_error(const struct parser *parser)
{
	struct words_reader ahead = parser->reader;
	struct words next = {};
	struct error ignored;
	bool expects;

	expects = words_read(&ahead, &next, &ignored) > 0 && next.argc > 1 &&
		  str_eq(next.argv[0], "expect") && str_eq(next.argv[1], expect_error.name);
	words_release(&next);
	return expects;
}

/* A step is needed even where nothing is to be done, for how things stand. */
static int make_idle_request(struct scenario_command *command, struct error *err)
{
	static char *argv[] = { "sleep", "0" };

	return shell_request_make(&command->request, ARRAY_SIZE(argv), argv,
				  &(struct install_context){}, NULL, err);
}

static struct scenario_command *add_command(struct parser *parser)
{
	struct scenario *scenario = parser->scenario;
	struct scenario_command *command = array_push(scenario->commands, scenario->nr_commands);

	command->line = parser->words.line;
	return command;
}

/* The shell suggests among its own commands, of which this is not one. */
static bool is_misspelt_expect(const char *word)
{
	struct suggestion suggestion = { .typed = word };

	suggest_offer(&suggestion, "expect");
	return suggestion.best;
}

static int parse_releases(struct scenario *scenario, struct scenario_command *command,
			  struct error *err)
{
	if (command > scenario->commands && command[-1].text)
		return error_set(
			err, -EINVAL,
			"'device android' must be the first command, as the whole file is played on each release");
	for (u32 i = 2; i < command->argc; i++)
		if (releases_add(&scenario->releases, command->argv[i], err))
			return error_prefix(err, -EINVAL, "device android: ");
	command->names_releases = true;
	command->request = release_request(scenario->releases.numbers[0]);
	return 0;
}

static int parse_command(struct parser *parser, struct error *err)
{
	struct scenario_command *command = add_command(parser);
	const struct words *words = &parser->words;
	const struct install_context context = {
		.throwaway = true,
		.dir = parser->folder,
		.input = words->has_input ? strbuf_str(&words->input) : NULL,
		.input_size = words->input.len,
		.input_name = parser->scenario->name,
		.input_line = words->input_line,
	};
	int ret;

	command->text = xstrdup(strbuf_str(&words->text));
	if (words->comment.len)
		command->comment = xstrdup(words->comment.data);
	if (words->warning.len)
		command->warning = xstrdup(words->warning.data);
	for (u32 i = 0; i < words->argc; i++)
		*array_push(command->argv, command->argc) = xstrdup(words->argv[i]);
	if (words->argc > 2 && str_eq(words->argv[0], "device") &&
	    str_eq(words->argv[1], "android"))
		return parse_releases(parser->scenario, command, err);
	ret = shell_request_make(&command->request, command->argc, command->argv, &context,
				 &command->package, err);
	parser->loaded += command->request.payload_size;
	if (ret && is_misspelt_expect(words->argv[0]))
		return error_set(err, ret, "unknown command '%s'; did you mean 'expect'?",
				 words->argv[0]);
	if (!ret || !next_line_expects_error(parser))
		return ret;
	command->refusal = xasprintf("%s\n", err->text);
	return make_idle_request(command, err);
}

static int parse_expectation(struct parser *parser, struct error *err)
{
	struct scenario *scenario = parser->scenario;
	struct expectation *expectation;
	struct scenario_command *command;
	int ret;

	if (!scenario->nr_commands && make_idle_request(add_command(parser), err))
		return -EINVAL;
	command = &scenario->commands[scenario->nr_commands - 1];
	expectation = array_push(command->expectations, command->nr_expectations);
	ret = expectation_parse(expectation, &parser->words, scenario->name, parser->folder, err);
	if (ret)
		return ret;
	if (expectation->kind == &expect_access)
		*array_push(command->request.probes, command->request.nr_probes) =
			(struct step_access){ expectation->key, expectation->value };
	if (expectation->kind == &expect_pixel)
		*array_push(command->request.pixels,
			    command->request.nr_pixels) = expectation->pixel;
	/* One word may name many activities: [A][B]. */
	if (expectation->nr_mentions > parser->words.argc)
		parser->nr_words += expectation->nr_mentions - parser->words.argc;
	parser->loaded += expectation->log_size;
	scenario->looks_back |= expectation->kind->looks_back;
	return 0;
}

static void blank_xml_comments(char *text)
{
	const char *end;

	while ((text = strstr(text, "<!--")) && (end = strstr(text, "-->")))
		for (; text < end; text++)
			if (*text & 0x80)
				*text = '?';
}

/* What means nothing may be in any encoding: a comment, and the other lines of a log. */
static int check_encoding(struct parser *parser, struct error *err)
{
	const char *name = parser->scenario->name;
	struct words *words = &parser->words;

	if (text_check(name, words->line, strbuf_str(&words->text), err))
		return -EILSEQ;
	if (!text_check(name, words->input_line, strbuf_str(&words->input), err) ||
	    (words->argc > 1 && str_eq(words->argv[1], expect_log.name)))
		return 0;
	blank_xml_comments(words->input.data);
	return text_check(name, words->input_line, words->input.data, err);
}

static int parse_line(struct parser *parser, struct error *err)
{
	int ret = check_encoding(parser, err);

	if (ret)
		return ret;
	parser->nr_words += parser->words.argc;
	if (++parser->nr_lines > SCENARIO_MAX_LINES || parser->nr_words > SCENARIO_MAX_WORDS)
		return error_set(
			err, -E2BIG,
			"a scenario may have at most %d commands and expectations, of %d words in all",
			SCENARIO_MAX_LINES, SCENARIO_MAX_WORDS);
	if (str_eq(parser->words.argv[0], "expect"))
		ret = parse_expectation(parser, err);
	else
		ret = parse_command(parser, err);
	if (ret)
		return point_out_lookalikes(&parser->words, ret, err);
	if (parser->loaded > SCENARIO_MAX_LOADED)
		return error_set(err, -EFBIG,
				 "a scenario's packages and logs may not exceed %u MiB together",
				 SCENARIO_MAX_LOADED >> 20);
	return 0;
}

static int parse_lines(struct parser *parser, struct error *err)
{
	for (;;) {
		int ret = words_read(&parser->reader, &parser->words, err);

		if (!ret)
			return 0;
		if (ret > 0)
			ret = parse_line(parser, err);
		else
			point_out_lookalikes(&parser->words, ret, err);
		if (ret)
			return locate(parser, ret, err);
	}
}

int scenario_parse(const char *name, const char *folder, const void *data, size_t size,
		   struct scenario **scenario, struct error *err)
{
	struct parser parser = { .folder = folder };
	struct strbuf text = {};
	int ret = text_decode_as(TEXT_KEEP_BYTES, name, data, size, &text, err);

	if (ret) {
		strbuf_release(&text);
		return ret;
	}
	parser.scenario = xzalloc(sizeof(*parser.scenario));
	parser.scenario->name = xstrdup(name);
	parser.reader = (struct words_reader){ strbuf_str(&text), 1 };
	ret = parse_lines(&parser, err);
	words_release(&parser.words);
	strbuf_release(&text);
	if (ret)
		scenario_free(parser.scenario);
	else
		*scenario = parser.scenario;
	return ret;
}

int scenario_read(const char *path, struct scenario **scenario, struct error *err)
{
	const char *slash = strrchr(path, '/');
	char *folder = slash ? xstrndup(path, max(slash - path, 1)) : NULL;
	struct strbuf bytes = {};
	int ret;

	if (str_eq(path, "-"))
		ret = file_read_fd(STDIN_FILENO, path, SCENARIO_MAX_SIZE, &bytes, err);
	else
		ret = file_read(path, SCENARIO_MAX_SIZE, &bytes, err);
	if (!ret)
		ret = scenario_parse(path, folder, strbuf_str(&bytes), bytes.len, scenario, err);
	strbuf_release(&bytes);
	free(folder);
	return ret;
}

static void release_command(struct scenario_command *command)
{
	for (u32 i = 0; i < command->nr_expectations; i++)
		expectation_release(&command->expectations[i]);
	free(command->expectations);
	free(command->request.probes);
	free(command->request.pixels);
	shell_request_release(&command->request);
	for (u32 i = 0; i < command->argc; i++)
		free(command->argv[i]);
	free(command->argv);
	package_put(command->package);
	free(command->refusal);
	free(command->warning);
	free(command->comment);
	free(command->text);
}

void scenario_free(struct scenario *scenario)
{
	if (!scenario)
		return;
	for (u32 i = 0; i < scenario->nr_commands; i++)
		release_command(&scenario->commands[i]);
	free(scenario->commands);
	free(scenario->name);
	free(scenario);
}
