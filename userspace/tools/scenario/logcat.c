// SPDX-License-Identifier: MIT
#include "scenario/logcat.h"

#include <ctype.h>
#include <jansson.h>

#define BLANKS " \t"
#define DIGITS "0123456789"
#define FENCE "```" /* around a log in a bug report */
#define JSON_MAX_VALUES 500000

struct entry {
	char *tag;
	char *message; /* NULL in the long format, where it is on the next line */
};

struct reader {
	struct entry last;
	size_t tag_column; /* in Android Studio's window; 0 in the other formats */
};

static char *skip_blanks(char *at)
{
	return at + strspn(at, BLANKS);
}

static char *next_word(char *at)
{
	return skip_blanks(at + strcspn(at, BLANKS));
}

static bool is_priority(char c)
{
	return c && strchr("VDIWEFA", c);
}

/* Removes the colours of "logcat -v color", and the blanks at the end. */
static void tidy(char *line)
{
	char *to = line;

	for (const char *from = line; *from; from++) {
		size_t len = str_has_prefix(from, "\033[") ? 2 + strspn(from + 2, DIGITS ";") : 0;

		if (len && from[len] == 'm')
			from += len;
		else
			*to++ = *from;
	}
	while (to > line && isspace((u8)to[-1]))
		to--;
	*to = '\0';
}

/* "TAG: MESSAGE", "TAG( 123): MESSAGE", or the long format's "TAG ]". */
static bool split_tag(char *at, struct entry *entry)
{
	char *end = at + strcspn(at, "(:");
	char *colon = strchr(*end == '(' ? strchrnul(end, ')') : end, ':');

	if (!colon && !str_has_suffix(at, "]"))
		return false;
	entry->tag = at;
	entry->message = colon ? skip_blanks(colon + 1) : NULL;
	at[strcspn(at, BLANKS "(:]")] = '\0';
	return true;
}

/* "I( 123) MESSAGE  (TAG)" */
static bool split_process(char *at, struct entry *entry)
{
	char *message = strchr(at, ')');
	char *tag = message ? strrchr(message, '(') : NULL;

	if (!tag || !str_has_suffix(tag, ")"))
		return false;
	*tag++ = '\0';
	tag[strlen(tag) - 1] = '\0';
	tidy(++message);
	*entry = (struct entry){ tag, skip_blanks(message) };
	return true;
}

/* The column "PID-TID" or "PID" of Android Studio's window; a date has another dash. */
static bool is_process_column(const char *word)
{
	word += strspn(word, DIGITS);
	if (*word == '-')
		word += 1 + strspn(word + 1, DIGITS);
	return isblank((u8)*word);
}

/* "... PID-TID TAG PACKAGE I MESSAGE", where a repeated tag may be left blank. */
static bool split_studio(struct reader *reader, char *line, char *tag, char *priority,
			 struct entry *entry)
{
	size_t column = tag - line;

	entry->message = next_word(priority);
	if (reader->tag_column && column > reader->tag_column + strlen(reader->last.tag) &&
	    !strchr(line, '\t') && !str_has_prefix(tag, "wm_")) {
		entry->tag = reader->last.tag;
		return true;
	}
	tag[strcspn(tag, BLANKS)] = '\0';
	entry->tag = tag;
	reader->tag_column = column;
	return true;
}

static bool split_line(struct reader *reader, char *line, struct entry *entry)
{
	char *name = NULL; /* the first word since the last that could be a process's number */

	for (char *word = skip_blanks(line); *word; word = next_word(word)) {
		size_t len = strcspn(word, BLANKS);

		if (is_priority(*word) && word[1] == '/')
			return split_tag(word + 2, entry);
		if (is_priority(*word) && word[1] == '(')
			return split_process(word, entry);
		if (is_priority(*word) && len == 1)
			return name ? split_studio(reader, line, name, word, entry) :
				      split_tag(next_word(word), entry);
		if (isdigit((u8)*word)) {
			if (is_process_column(word))
				name = NULL;
		} else if (!name && word[len - 1] == ':' && str_has_prefix(word, "wm_")) {
			return split_tag(word, entry);
		} else if (!name) {
			name = word;
		}
	}
	return false;
}

static bool is_remark(const char *line)
{
	line += strspn(line, BLANKS);
	return !*line || strchr("#\n", *line) || str_has_prefix(line, "//") ||
	       str_has_prefix(line, "-----") || str_has_prefix(line, FENCE);
}

static int read_lines(char *text, const char *name, u32 number, logcat_entry_fn *fn, void *data,
		      struct error *err)
{
	struct reader reader = {};
	u32 first_stray = 0;
	char *line;

	for (; (line = strsep(&text, "\n")); number++) {
		struct entry entry = {};

		tidy(line);
		if (is_remark(line))
			continue;
		if (reader.last.tag && !reader.last.message) {
			entry = (struct entry){ reader.last.tag, skip_blanks(line) };
		} else if (!split_line(&reader, line, &entry)) {
			/* Long messages wrap, so strays are usual, but none may hide an event. */
			if (strstr(line, "wm_") && strchr(line, '['))
				return error_set(err, -EINVAL,
						 "%s:%u: this event is in none of logcat's formats",
						 name, number);
			first_stray = first_stray ?: number;
			continue;
		}
		reader.last = entry;
		if (entry.message && fn(data, entry.tag, entry.message, err))
			return error_prefix(err, -EINVAL, "%s:%u: ", name, number);
	}
	if (first_stray && !reader.last.tag)
		return error_set(
			err, -EINVAL,
			"%s:%u: not logcat text with tags; save it with 'adb logcat -b events -d'",
			name, first_stray);
	return 0;
}

static int read_messages(json_t *messages, const char *name, logcat_entry_fn *fn, void *data,
			 struct error *err)
{
	json_t *object;
	size_t i;

	if (!json_is_array(messages))
		return error_set(err, -EINVAL,
				 "%s: JSON, but without Android Studio's list \"logcatMessages\"",
				 name);
	json_array_foreach(messages, i, object) {
		const char *tag, *message;
		char *copy;
		int ret;

		if (json_unpack(object, "{s:{s:s},s:s}", "header", "tag", &tag, "message",
				&message))
			return error_set(err, -EINVAL, "%s: message %zu lacks its tag or its text",
					 name, i + 1);
		copy = xstrdup(message);
		ret = fn(data, tag, skip_blanks(copy), err);
		free(copy);
		if (ret)
			return error_prefix(err, ret, "%s: message %zu: ", name, i + 1);
	}
	return 0;
}

/*
 * Steps over the string that opens at @at, and gives its last character.  Apps
 * log NULs and halves of emoji, which jansson refuses; no event has either.
 */
static char *mend_string(char *at)
{
	for (at++; *at && *at != '"'; at++) {
		if (*at != '\\' || !at[1])
			continue;
		at++;
		if (*at == 'u' && strspn(at + 1, DIGITS "abcdefABCDEF") >= 4 &&
		    (str_has_prefix(at, "u0000") || (tolower((u8)at[1]) == 'd' && at[2] >= '8')))
			memcpy(at + 1, (char[]){ 'f', 'f', 'f', 'd' }, 4);
	}
	return *at ? at : at - 1;
}

/* Gives the number of values, as each makes jansson allocate, whatever the size of the text. */
static size_t mend_json(char *text)
{
	size_t count = 0;

	for (; (text = strpbrk(text, ",[{\"")); text++) {
		if (*text == '"')
			text = mend_string(text);
		else
			count++;
	}
	return count;
}

static int read_json(char *text, const char *name, u32 line, logcat_entry_fn *fn, void *data,
		     struct error *err)
{
	json_error_t error;
	json_t *root;
	int ret;

	if (mend_json(text) > JSON_MAX_VALUES)
		return error_set(err, -EFBIG, "%s: a log in JSON may have at most %d values", name,
				 JSON_MAX_VALUES);
	root = json_loads(text, 0, &error);
	if (!root)
		return error_set(err, -EINVAL, "%s:%u: %s", name, line + error.line - 1,
				 error.text);
	ret = read_messages(json_object_get(root, "logcatMessages"), name, fn, data, err);
	json_decref(root);
	return ret;
}

int logcat_read(char *text, const char *name, u32 line, logcat_entry_fn *fn, void *data,
		struct error *err)
{
	char *fence;

	for (; is_remark(text) && strchr(text, '\n'); line++)
		text = strchr(text, '\n') + 1;
	if (*skip_blanks(text) != '{')
		return read_lines(text, name, line, fn, data, err);
	fence = strstr(text, "\n" FENCE);
	if (fence)
		*fence = '\0';
	return read_json(text, name, line, fn, data, err);
}
