// SPDX-License-Identifier: MIT
#include "scenario/device_shell.h"

#define TEARING "&;|<>() \t"

struct reading {
	char **argv; /* the words so far */
	u32 argc;
	struct strbuf word;
	char quote; /* that is open, or 0 */
	bool escaped; /* a backslash came last */
	char torn_at; /* in this word; or 0 */
};

static void read_char(struct reading *reading, char c)
{
	if (reading->escaped) {
		if (reading->quote && !strchr("\"\\$`", c))
			strbuf_putc(&reading->word, '\\');
		strbuf_putc(&reading->word, c);
		reading->escaped = false;
	} else if (c == '\\' && reading->quote != '\'') {
		reading->escaped = true;
	} else if (c == reading->quote) {
		reading->quote = 0;
	} else if (!reading->quote && (c == '\'' || c == '"')) {
		reading->quote = c;
	} else {
		if (!reading->quote && !reading->torn_at && strchr(TEARING, c))
			reading->torn_at = c;
		strbuf_putc(&reading->word, c);
	}
}

static void warn_of_tear(struct strbuf *warning, const char *word, char c)
{
	strbuf_printf(warning, "A device would cut %s \"%s\" at ",
		      strstr(word, "://") ? "the link" : "the word", word);
	if (c == ' ' || c == '\t')
		strbuf_puts(warning, "the blank");
	else
		strbuf_printf(warning, "'%c'", c);
	strbuf_puts(
		warning,
		", as its shell reads the words after \"adb shell\" again. Here it arrives whole; a second pair of quotes, \"'...'\", works in both places.");
}

static void end_word(struct reading *reading, struct strbuf *warning)
{
	if (reading->torn_at && !warning->len)
		warn_of_tear(warning, reading->word.data, reading->torn_at);
	reading->torn_at = 0;
	*array_push(reading->argv, reading->argc) = strbuf_detach(&reading->word);
}

static void free_arguments(char **argv, u32 argc)
{
	while (argc)
		free(argv[--argc]);
	free(argv);
}

bool device_shell_read(struct words *words)
{
	struct reading reading = {};
	bool changed = false;

	for (u32 i = 0; i < words->argc; i++) {
		for (const char *c = words->argv[i]; *c; c++)
			read_char(&reading, *c);
		changed |= !str_eq(strbuf_str(&reading.word), words->argv[i]);
		if (reading.quote || reading.escaped)
			read_char(&reading, ' ');
		else
			end_word(&reading, &words->warning);
	}
	/* The last word has not ended, as in: --es name "O'Hara". */
	if (reading.word.len) {
		strbuf_truncate(&words->warning, 0);
		strbuf_puts(
			&words->warning,
			"A device would not take this line: its shell reads the words after \"adb shell\" again, and finds a quote or a backslash left open. Here they arrive as they are.");
		strbuf_release(&reading.word);
		free_arguments(reading.argv, reading.argc);
		return false;
	}
	free_arguments(words->argv, words->argc);
	words->argv = reading.argv;
	words->argc = reading.argc;
	return changed;
}
