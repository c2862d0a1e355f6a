// SPDX-License-Identifier: MIT
#include "scenario/words.h"

#include <ctype.h>

#include "scenario/device_shell.h"

#define BLANKS " \t\f\v"

struct heredoc {
	char *end; /* the word that ends it; NULL if the line has none */
	bool strip_tabs;
};

static bool is_blank(char c)
{
	return c && strchr(BLANKS, c);
}

static bool skip_continuation(struct words_reader *reader)
{
	size_t len;

	if (*reader->at != '\\')
		return false;
	len = 1 + strspn(reader->at + 1, BLANKS);
	if (reader->at[len] != '\n')
		return false;
	reader->at += len + 1;
	reader->line++;
	return true;
}

static void skip_blanks(struct words_reader *reader)
{
	do
		reader->at += strspn(reader->at, BLANKS);
	while (skip_continuation(reader));
}

static void skip_line(struct words_reader *reader)
{
	reader->at = strchrnul(reader->at, '\n');
	if (*reader->at) {
		reader->at++;
		reader->line++;
	}
}

static bool at_word_end(const char *at)
{
	return !*at || *at == '\n' || is_blank(*at) || str_has_prefix(at, "<<");
}

/* Steps over one character, which stays in the line as typed. */
static char take(struct words_reader *reader, struct words *words)
{
	strbuf_putc(&words->text, *reader->at);
	return *reader->at++;
}

static int read_quoted(struct words_reader *reader, struct words *words, struct strbuf *word,
		       struct error *err)
{
	char quote = take(reader, words);

	while (*reader->at != quote) {
		const char *at = reader->at;

		if (!*at || *at == '\n')
			return error_set(err, -EINVAL, "a quote (%c) is not closed on this line",
					 quote);
		if (quote == '"' && skip_continuation(reader))
			continue;
		if (quote == '"' && *at == '\\' && at[1] && strchr("\"\\$`", at[1]))
			take(reader, words);
		strbuf_putc(word, take(reader, words));
	}
	take(reader, words);
	return 0;
}

static int read_word(struct words_reader *reader, struct words *words, char **out,
		     struct error *err)
{
	struct strbuf word = {};

	while (!at_word_end(reader->at)) {
		if (skip_continuation(reader))
			continue;
		if (*reader->at != '\'' && *reader->at != '"') {
			if (*reader->at == '\\' && reader->at[1])
				take(reader, words);
			strbuf_putc(&word, take(reader, words));
		} else if (read_quoted(reader, words, &word, err)) {
			strbuf_release(&word);
			return -EINVAL;
		}
	}
	*out = strbuf_detach(&word);
	return 0;
}

static int read_heredoc_operator(struct words_reader *reader, struct words *words,
				 struct heredoc *heredoc, struct error *err)
{
	if (heredoc->end)
		return error_set(err, -EINVAL, "a command can have only one here-document");
	take(reader, words);
	take(reader, words);
	if (*reader->at == '-')
		heredoc->strip_tabs = take(reader, words);
	skip_blanks(reader);
	if (at_word_end(reader->at) || *reader->at == '<')
		return error_set(err, -EINVAL, "'<<' needs a word to end the text, as in <<EOF");
	return read_word(reader, words, &heredoc->end, err);
}

/* Editors add blanks where nobody sees them, so those around the last word do not count. */
static bool ends_heredoc(const char *line, const char *end)
{
	line += strspn(line, BLANKS);
	if (!str_has_prefix(line, end))
		return false;
	line += strlen(end);
	line += strspn(line, BLANKS);
	return !*line || *line == '\n';
}

static int read_heredoc(struct words_reader *reader, struct words *words,
			const struct heredoc *heredoc, struct error *err)
{
	words->has_input = true;
	words->input_line = reader->line;
	while (*reader->at) {
		const char *line = reader->at;

		skip_line(reader);
		if (ends_heredoc(line, heredoc->end))
			return 0;
		if (heredoc->strip_tabs)
			line += strspn(line, "\t");
		strbuf_add(&words->input, line, reader->at - line);
	}
	return error_set(err, -EINVAL, "the here-document never ends: no line below is just '%s'",
			 heredoc->end);
}

static bool is_operator(const char *typed)
{
	static const char *const operators[] = { "|", "||", "&", "&&", ";", ">", ">>", "<" };

	for (size_t i = 0; i < ARRAY_SIZE(operators); i++)
		if (str_eq(typed, operators[i]))
			return true;
	return false;
}

static int read_argument(struct words_reader *reader, struct words *words, struct error *err)
{
	size_t start = words->text.len;
	char *word;

	if (words->argc == WORDS_MAX)
		return error_set(err, -EINVAL, "a line may have at most %d words", WORDS_MAX);
	if (read_word(reader, words, &word, err))
		return -EINVAL;
	if (reader->keep_quotes)
		str_set(&word, words->text.data + start);
	*array_push(words->argv, words->argc) = word;
	if (is_operator(words->text.data + start))
		return error_set(
			err, -EINVAL,
			"a scenario has one command a line, with no pipes or redirections; quote '%s' if it is an argument",
			word);
	return 0;
}

static bool skip_keyword(struct words_reader *reader, const char *keyword)
{
	if (!str_has_prefix(reader->at, keyword) || !at_word_end(reader->at + strlen(keyword)))
		return false;
	reader->at += strlen(keyword);
	skip_blanks(reader);
	return true;
}

static bool at_line_end(const char *at)
{
	return !*at || *at == '\n' || *at == '#';
}

static bool skip_redirection(struct words_reader *reader)
{
	struct words_reader ahead = *reader;

	if (*ahead.at && strchr("12&", *ahead.at))
		ahead.at++;
	if (*ahead.at++ != '>')
		return false;
	skip_blanks(&ahead);
	if (!skip_keyword(&ahead, "/dev/null") && !skip_keyword(&ahead, "&1"))
		return false;
	*reader = ahead;
	return true;
}

/* Those that only hide output mean nothing at the end of a line: ">/dev/null 2>&1". */
static void skip_last_redirections(struct words_reader *reader)
{
	struct words_reader ahead = *reader;

	for (int stream = 0; stream < 2; stream++)
		skip_redirection(&ahead);
	if (at_line_end(ahead.at) || str_has_prefix(ahead.at, "<<"))
		*reader = ahead;
}

static int read_arguments(struct words_reader *reader, struct words *words, struct heredoc *heredoc,
			  struct error *err)
{
	int ret = 0;

	while (!ret && !at_line_end(reader->at)) {
		if (words->text.len)
			strbuf_putc(&words->text, ' ');
		if (str_has_prefix(reader->at, "<<"))
			ret = read_heredoc_operator(reader, words, heredoc, err);
		else
			ret = read_argument(reader, words, err);
		skip_blanks(reader);
		skip_last_redirections(reader);
	}
	skip_line(reader);
	return ret;
}

static void clear_arguments(struct words *words)
{
	while (words->argc)
		free(words->argv[--words->argc]);
	free(words->argv);
	words->argv = NULL;
	strbuf_truncate(&words->text, 0);
}

/* In adb shell "am start ...", it is the device's shell that finds the words. */
static int split_again(struct words *words, struct heredoc *heredoc, struct error *err)
{
	char *command = words_join(words->argc, words->argv);
	struct words_reader reader = { .at = command, .keep_quotes = true };
	int ret;

	clear_arguments(words);
	skip_blanks(&reader);
	ret = read_arguments(&reader, words, heredoc, err);
	free(command);
	return ret;
}

static int read_again(struct words *words, struct heredoc *heredoc, struct error *err)
{
	if (strpbrk(words->argv[0], BLANKS)) {
		if (split_again(words, heredoc, err))
			return -EINVAL;
		device_shell_read(words);
	} else if (device_shell_read(words)) {
		strbuf_truncate(&words->text, 0);
		for (u32 i = 0; i < words->argc; i++) {
			strbuf_puts(&words->text, i ? " " : "");
			words_quote(&words->text, words->argv[i]);
		}
	}
	return 0;
}

/* Only for a word without quotes. */
static bool word_ends_with(const char *at, const char *end)
{
	size_t len = strcspn(at, BLANKS "\n'\"");

	return at_word_end(at + len) && len >= strlen(end) &&
	       str_has_prefix(at + len - strlen(end), end);
}

static void skip_word(struct words_reader *reader)
{
	reader->at += strcspn(reader->at, BLANKS "\n");
	skip_blanks(reader);
}

/* "$", "%", "me@host:~$", or a device's "emu64a:/ $". */
static void skip_prompt(struct words_reader *reader)
{
	if (word_ends_with(reader->at, ":/"))
		skip_word(reader);
	if (word_ends_with(reader->at, "$") || word_ends_with(reader->at, "%"))
		skip_word(reader);
}

/* There is one device, so the options that choose it are skipped too. */
static bool skip_adb(struct words_reader *reader)
{
	if (word_ends_with(reader->at, "/adb") || word_ends_with(reader->at, "adb.exe"))
		skip_word(reader);
	else if (!skip_keyword(reader, "adb"))
		return false;
	for (;;) {
		if (skip_keyword(reader, "-s") || skip_keyword(reader, "-t"))
			skip_word(reader);
		else if (!skip_keyword(reader, "-d") && !skip_keyword(reader, "-e") &&
			 !skip_keyword(reader, "wait-for-device"))
			return true;
	}
}

/* "adb install" and "adb uninstall" are pm's. */
static void supply_pm(struct words_reader ahead, struct words *words)
{
	if (!skip_keyword(&ahead, "install") && !skip_keyword(&ahead, "uninstall"))
		return;
	strbuf_puts(&words->text, "pm");
	*array_push(words->argv, words->argc) = xstrdup("pm");
}

static void keep_comment(struct words *words, const char *at)
{
	size_t len;

	at += strspn(at, "#");
	at += strspn(at, BLANKS);
	len = strcspn(at, "\n");
	while (len && is_blank(at[len - 1]))
		len--;
	if (!len || str_has_prefix(at, "SPDX-"))
		return;
	strbuf_add(&words->comment, at, len);
	strbuf_putc(&words->comment, '\n');
}

static int read_line(struct words_reader *reader, struct words *words, struct error *err)
{
	struct heredoc heredoc = {};
	bool adb, adb_shell;
	int ret;

	words->line = reader->line;
	skip_blanks(reader);
	if (*reader->at == '#')
		keep_comment(words, reader->at);
	else if (*reader->at == '\n')
		strbuf_truncate(&words->comment, 0);
	if (!at_line_end(reader->at))
		skip_prompt(reader);
	adb = !at_line_end(reader->at) && skip_adb(reader);
	adb_shell = adb && skip_keyword(reader, "shell");
	if (adb && !adb_shell)
		supply_pm(*reader, words);
	ret = read_arguments(reader, words, &heredoc, err);
	if (!ret && adb_shell && words->argc)
		ret = read_again(words, &heredoc, err);
	if (!ret && !words->argc && (adb || heredoc.end))
		ret = error_set(err, -EINVAL, "the command is missing");
	if (!ret && heredoc.end)
		ret = read_heredoc(reader, words, &heredoc, err);
	free(heredoc.end);
	return ret;
}

int words_read(struct words_reader *reader, struct words *words, struct error *err)
{
	clear_arguments(words);
	strbuf_truncate(&words->input, 0);
	strbuf_truncate(&words->comment, 0);
	strbuf_truncate(&words->warning, 0);
	words->has_input = false;
	while (*reader->at && !words->argc)
		if (read_line(reader, words, err))
			return -EINVAL;
	return words->argc > 0;
}

void words_release(struct words *words)
{
	clear_arguments(words);
	strbuf_release(&words->text);
	strbuf_release(&words->comment);
	strbuf_release(&words->warning);
	strbuf_release(&words->input);
}

static bool is_plain(const char *word)
{
	for (const char *c = word; *c; c++)
		if (!isalnum((u8)*c) && !strchr("_-+=.,:/@%", *c))
			return false;
	return *word;
}

void words_quote(struct strbuf *out, const char *word)
{
	if (is_plain(word)) {
		strbuf_puts(out, word);
		return;
	}
	strbuf_putc(out, '\'');
	for (; *word; word++) {
		if (*word == '\'')
			strbuf_puts(out, "'\\''");
		else
			strbuf_putc(out, *word);
	}
	strbuf_putc(out, '\'');
}

char *words_join(u32 argc, char *const *argv)
{
	struct strbuf text = {};

	for (u32 i = 0; i < argc; i++)
		strbuf_printf(&text, "%s%s", i ? " " : "", argv[i]);
	return strbuf_detach(&text);
}
