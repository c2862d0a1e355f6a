// SPDX-License-Identifier: MIT
/* A .desktop file, by freedesktop.org's Desktop Entry Specification. */
#include <ctype.h>
#include <strings.h>

#include "base/text.h"
#include "readers/notes.h"
#include "readers/wrap.h"

#define MAX_SIZE (1U << 20)
#define MAIN_GROUP "[Desktop Entry]"
#define SUFFIX ".desktop"

enum entry_key {
	ENTRY_TYPE,
	ENTRY_NAME,
	ENTRY_EXEC,
	ENTRY_TERMINAL,
	ENTRY_MIME_TYPE,
	ENTRY_PATH,
	NR_KEYS
};

static const char *const keys[NR_KEYS] = { "Type", "Name", "Exec", "Terminal", "MimeType", "Path" };

struct entry {
	const char *path;
	char *values[NR_KEYS];
	u32 lines[NR_KEYS];
	bool in_group;
	bool has_group;
};

static char *unescape(const char *value)
{
	static const char escapes[] = "ntrs\\", meanings[] = "\n\t\r \\";
	struct strbuf text = {};

	for (; *value; value++) {
		const char *escape = *value == '\\' && value[1] ? strchr(escapes, value[1]) : NULL;

		strbuf_add(&text, escape ? &meanings[escape - escapes] : value, 1);
		value += !!escape;
	}
	return strbuf_detach(&text);
}

static int take_pair(struct entry *entry, const char *key, const char *value, u32 number,
		     struct error *err)
{
	for (enum entry_key which = 0; which < NR_KEYS; which++) {
		if (strcasecmp(key, keys[which]) != 0)
			continue;
		if (text_check(entry->path, number, value, err))
			return -EILSEQ;
		if (entry->values[which])
			return error_set(err, -EINVAL, "%s:%u: %s was given on line %u already",
					 entry->path, number, keys[which], entry->lines[which]);
		entry->values[which] = unescape(value);
		entry->lines[which] = number;
	}
	return 0;
}

static int take_line(struct entry *entry, char *line, u32 number, struct error *err)
{
	char *equals = strchr(line, '='), *key, *value;
	int ret;

	if (*line == '[') {
		entry->in_group = !strcasecmp(line, MAIN_GROUP);
		entry->has_group |= entry->in_group;
	}
	if (!*line || *line == '#' || *line == '[' || !entry->in_group)
		return 0;
	if (!equals)
		return error_set(err, -EINVAL, "%s:%u: this line is not KEY=VALUE", entry->path,
				 number);
	*equals = '\0';
	key = trimmed(line);
	value = trimmed(equals + 1);
	ret = take_pair(entry, key, value, number, err);
	free(key);
	free(value);
	return ret;
}

/* Translations and comments may be in any encoding, as they are not used. */
static int read_entry(struct entry *entry, struct error *err)
{
	struct strbuf bytes = {}, text = {};
	int ret = file_read(entry->path, MAX_SIZE, &bytes, err) ?:
			  text_decode_as(TEXT_KEEP_BYTES, entry->path, strbuf_str(&bytes),
					 bytes.len, &text, err);
	char *rest = text.data;

	for (u32 number = 1; !ret && rest; number++) {
		char *line = trimmed(strsep(&rest, "\n"));

		ret = take_line(entry, line, number, err);
		free(line);
	}
	strbuf_release(&bytes);
	strbuf_release(&text);
	return ret;
}

static int refuse(const struct entry *entry, enum entry_key which, const char *why,
		  struct error *err)
{
	return error_set(err, -EINVAL, "%s:%u: %s=%.200s: %s", entry->path, entry->lines[which],
			 keys[which], entry->values[which], why);
}

static int check_entry(const struct entry *entry, struct error *err)
{
	const char *type = entry->values[ENTRY_TYPE], *terminal = entry->values[ENTRY_TERMINAL];

	if (!entry->has_group)
		return error_set(err, -EINVAL, "%s: it has no line " MAIN_GROUP, entry->path);
	if (type && strcasecmp(type, "Application") != 0)
		return refuse(entry, ENTRY_TYPE, "only an Application can be installed", err);
	if (terminal && (!strcasecmp(terminal, "true") || str_eq(terminal, "1")))
		return refuse(entry, ENTRY_TERMINAL,
			      "it has no window of its own; give --wrap 'foot PROGRAM' too", err);
	if (!entry->values[ENTRY_EXEC])
		return error_set(err, -EINVAL, "%s: it has no Exec line; give --wrap 'PROGRAM' too",
				 entry->path);
	return 0;
}

/* The codes for the data stay for the wrapper.  Gives NULL for a word that stands for nothing. */
static char *fill_codes(const struct entry *entry, const char *word)
{
	struct strbuf text = {};
	bool dropped = false;

	for (; *word; word++) {
		if (*word != '%' || !word[1] || strchr("uUfF", word[1]))
			strbuf_putc(&text, *word);
		else if (*++word == '%')
			strbuf_putc(&text, '%');
		else if (*word == 'c')
			strbuf_puts(&text, entry->values[ENTRY_NAME] ?: "");
		else
			dropped = true;
	}
	return dropped && !text.len ? NULL : strbuf_detach(&text);
}

static int take_command(const struct entry *entry, struct wrap *wrap, struct error *err)
{
	struct string_list words = {};
	int ret = wrap_split(&words, entry->values[ENTRY_EXEC], err);

	for (u32 i = 0; !ret && i < words.count; i++) {
		char *word = i ? fill_codes(entry, words.items[i]) : xstrdup(words.items[i]);

		if (word)
			*array_push(wrap->words.items, wrap->words.count) = word;
	}
	string_list_release(&words);
	return ret ? error_prefix(err, ret, "%s:%u: Exec: ", entry->path,
				  entry->lines[ENTRY_EXEC]) :
		     0;
}

/* "org.gnome.Maps.desktop" is a package's name as it stands; "foot-server.desktop" is made one. */
static char *package_for(const char *path)
{
	const char *file = basename(path), *end = file + strlen(file) - strlen(SUFFIX);
	struct strbuf name = {};

	if (!memchr(file, '.', end - file))
		strbuf_puts(&name, "desktop.");
	for (const char *at = file; at < end; at++) {
		if ((at == file || at[-1] == '.') && !isalpha((u8)*at))
			strbuf_putc(&name, 'x');
		strbuf_putc(&name, (char)(isalnum((u8)*at) || *at == '.' ? *at : '_'));
	}
	return strbuf_detach(&name);
}

static void take_types(char *list, struct wrap *wrap)
{
	while (list) {
		char *type = trimmed(strsep(&list, ";,"));

		if (strchr(type, '/'))
			string_list_add(&wrap->types, type);
		free(type);
	}
}

int wrap_read_desktop(struct wrap *wrap, const char *path, struct strbuf *notes, struct error *err)
{
	struct entry entry = { path };
	int ret = read_entry(&entry, err);

	/* --wrap takes the place of the command, and of what that needs. */
	if (!ret && wrap->words.count) {
		str_set(&entry.values[ENTRY_TERMINAL], NULL);
		str_set(&entry.values[ENTRY_EXEC], "");
	}
	ret = ret ?: check_entry(&entry, err);
	if (!ret && !wrap->words.count)
		ret = take_command(&entry, wrap, err);
	if (!ret && entry.values[ENTRY_PATH] && *entry.values[ENTRY_PATH])
		notes_add(notes, "Path is ignored: the program starts in its data folder");
	if (entry.values[ENTRY_NAME] && *entry.values[ENTRY_NAME])
		wrap->label = xstrdup(entry.values[ENTRY_NAME]);
	wrap->package = package_for(path);
	take_types(entry.values[ENTRY_MIME_TYPE], wrap);
	for (enum entry_key which = 0; which < NR_KEYS; which++)
		free(entry.values[which]);
	return ret;
}
