// SPDX-License-Identifier: MIT
#include "readers/value.h"

#include <strings.h>

#include "base/suggest.h"
#include "readers/notes.h"

void value_fail(struct value_reader *reader, const struct xml_place *place, const char *fmt, ...)
{
	struct strbuf text = {};
	va_list args;

	if (reader->ret)
		return;
	va_start(args, fmt);
	strbuf_vprintf(&text, fmt, args);
	va_end(args);
	reader->ret = xml_error(reader->err, place, "%s", strbuf_str(&text));
	strbuf_release(&text);
}

/* Takes @text. */
static const char *keep(struct value_reader *reader, const struct xml_attr *attr, char *text)
{
	const char *kept = xml_intern(reader->store, text);

	if (strlen(text) > VALUE_MAX_SIZE)
		value_fail(reader, &attr->place, "android:%s is longer than the limit of %u bytes",
			   attr->name, VALUE_MAX_SIZE);
	if (!reader->ret)
		reader->ret = xml_store_check(reader->store, &attr->place, reader->err);
	free(text);
	return reader->ret ? NULL : kept;
}

const char *value_raw(struct value_reader *reader, const struct xml_attr *attr)
{
	const char *open, *close;
	int len;

	if (!attr || reader->ret)
		return NULL;
	if (attr->literal)
		return keep(reader, attr, xstrdup(attr->value));
	open = strstr(attr->value, "${");
	close = open ? strchr(open, '}') : NULL;
	if (!close)
		return keep(reader, attr, trimmed(attr->value));
	len = (int)min(close - open - 2, PACKAGE_MAX_NAME);
	value_fail(
		reader, &attr->place,
		"android:%s needs the placeholder ${%.*s}; give it with --placeholder %.*s=VALUE",
		attr->name, len, open + 2, len, open + 2);
	return NULL;
}

/* NULL if there is no value.  If that is for want of a resource, @missing names it. */
static const char *resolve(struct value_reader *reader, const struct xml_attr *attr,
			   const char **missing)
{
	const char *text = value_raw(reader, attr);
	const struct resource *resource;

	*missing = NULL;
	if (!text || attr->literal)
		return text;
	if (text[0] != '@')
		return keep(reader, attr, resource_unescape(text, false));
	resource = resources_find(reader->resources, &text);
	if (resource && resource->text)
		return keep(reader, attr, xstrdup(resource->text));
	if (strcmp(text, "@null") != 0)
		*missing = keep(reader, attr, xstrdup(text));
	return NULL;
}

static void note_missing(struct value_reader *reader, const struct xml_attr *attr,
			 const char *missing, const char *outcome)
{
	notes_add(reader->notes, "%s is not found, so android:%s %s%s", missing, attr->name,
		  outcome, str_has_prefix(missing, "@0x") ? "" : " (--res DIR gives resources)");
}

const char *value_string(struct value_reader *reader, const struct xml_attr *attr)
{
	const char *missing, *text = resolve(reader, attr, &missing);

	if (!missing)
		return text;
	note_missing(reader, attr, missing, "is that very text");
	return missing;
}

char *value_label(const struct value_reader *reader, const struct xml_attr *attr)
{
	struct value_reader lenient = *reader;
	const char *missing, *text;
	struct error ignored;

	lenient.err = &ignored;
	text = resolve(&lenient, attr, &missing);
	return text && *text ? xstrndup(text, strnlen(text, PACKAGE_MAX_NAME)) : NULL;
}

static const char *value_word(struct value_reader *reader, const struct xml_attr *attr)
{
	const char *missing, *text = resolve(reader, attr, &missing);

	if (missing)
		note_missing(reader, attr, missing, "keeps its default");
	return text;
}

static bool parse_int(const char *text, s32 *value)
{
	bool hex = !strncasecmp(text, "0x", 2);
	char *end;
	long long number = strtoll(text, &end, hex ? 16 : 10);

	*value = (s32)number;
	return end != text && !*end && number >= INT32_MIN &&
	       number <= (hex ? (s64)UINT32_MAX : INT32_MAX);
}

bool value_bool(struct value_reader *reader, const struct xml_attr *attr, bool fallback)
{
	const char *text = value_word(reader, attr);
	s32 number;

	if (!text)
		return fallback;
	if (attr->literal && parse_int(text, &number))
		return number;
	if (strcasecmp(text, "true") != 0 && strcasecmp(text, "false") != 0)
		value_fail(reader, &attr->place, "android:%s is \"%s\", and must be true or false",
			   attr->name, text);
	return !strcasecmp(text, "true");
}

s32 value_int(struct value_reader *reader, const struct xml_attr *attr, s32 fallback)
{
	const char *text = value_word(reader, attr);
	s32 number = fallback;

	if (text && !parse_int(text, &number))
		value_fail(reader, &attr->place, "android:%s is \"%s\", and must be a whole number",
			   attr->name, text);
	return number;
}

static s32 value_of_name(struct value_reader *reader, const struct xml_attr *attr,
			 const struct value_name *names, const char *word)
{
	struct suggestion suggestion = { .typed = word };
	struct strbuf choices = {};

	for (const struct value_name *name = names; name->name; name++)
		if (!strcmp(name->name, word))
			return name->value;
	for (; names->name; names++) {
		suggest_offer(&suggestion, names->name);
		strbuf_printf(&choices, "%s%s", choices.len ? ", " : "", names->name);
	}
	if (suggestion.best)
		value_fail(reader, &attr->place, "android:%s cannot be \"%s\"; did you mean %s?",
			   attr->name, word, suggestion.best);
	else
		value_fail(reader, &attr->place, "android:%s cannot be \"%s\"; it takes %s",
			   attr->name, word, strbuf_str(&choices));
	strbuf_release(&choices);
	return 0;
}

s32 value_enum(struct value_reader *reader, const struct xml_attr *attr,
	       const struct value_name *names, s32 fallback)
{
	const char *text = value_word(reader, attr);
	s32 number;

	if (!text)
		return fallback;
	if (!parse_int(text, &number))
		return value_of_name(reader, attr, names, text);
	for (; names->name; names++)
		if (names->value == number)
			return number;
	notes_add(reader->notes, "Android 13 has no android:%s %d, so the default is used",
		  attr->name, number);
	return fallback;
}

u32 value_flags(struct value_reader *reader, const struct xml_attr *attr,
		const struct value_name *names)
{
	char *word, *state, *text = xstrdup(value_word(reader, attr));
	u32 flags = 0;
	s32 number;

	if (!text)
		return 0;
	for (word = strtok_r(text, "| \t\n", &state); word; word = strtok_r(NULL, "| \t\n", &state))
		flags |= parse_int(word, &number) ? number :
						    value_of_name(reader, attr, names, word);
	free(text);
	return flags;
}
