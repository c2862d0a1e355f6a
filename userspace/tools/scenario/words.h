/* SPDX-License-Identifier: MIT */
/*
 * Cuts a scenario into lines of words, as sh would: quotes, backslashes,
 * comments and here-documents.  Nothing is expanded.  There is one command a
 * line, so a quote ends on the line where it began, and the characters of sh's
 * other operators are ordinary inside a word: NEW_TASK|CLEAR_TOP is one word.
 */
#ifndef SCENARIO_WORDS_H
#define SCENARIO_WORDS_H

#include "base/error.h"
#include "base/strbuf.h"

#define WORDS_MAX 10000

/* A zeroed one is empty.  It may be read into again and again, and released once. */
struct words {
	char **argv;
	u32 argc;
	u32 line; /* on which the command begins */
	struct strbuf text; /* the words as typed, one space apart */
	struct strbuf comment; /* the lines right above, each without its "#" */
	struct strbuf warning; /* that a device would read the line otherwise; often empty */
	bool has_input;
	struct strbuf input; /* the here-document */
	u32 input_line;
};

struct words_reader {
	const char *at; /* in text from text_decode() */
	u32 line; /* of @at, from 1 */
	bool keep_quotes; /* give each word as it is typed */
};

/*
 * Reads the next line that has words, less what comes along when a line is
 * pasted: a prompt, "adb" or "adb shell" with its options, and "2>/dev/null".
 * Gives 1, 0 at the end, or -EINVAL for the line in @words->line.
 */
int words_read(struct words_reader *reader, struct words *words, struct error *err);
void words_release(struct words *words);

/* Appends @word so that words_read() gives it back.  It must have no line break. */
void words_quote(struct strbuf *out, const char *word);

/* Gives @argv one space apart, for the caller to free. */
char *words_join(u32 argc, char *const *argv);

#endif
