// SPDX-License-Identifier: MIT
/* The options of an INTENT that add extras: "--es KEY TEXT" and its kin. */
#include <strings.h>

#include "args/intent.h"

/* Each array has a second option for Java's ArrayList, which is the same here. */
static const struct extra {
	const char *option;
	enum baton_type type;
} extras[] = {
	{ "--es", BATON_TYPE_STRING },	      { "-e", BATON_TYPE_STRING },
	{ "--esn", BATON_TYPE_NULL },	      { "--ez", BATON_TYPE_BOOL },
	{ "--ei", BATON_TYPE_INT },	      { "--el", BATON_TYPE_LONG },
	{ "--ef", BATON_TYPE_FLOAT },	      { "--ed", BATON_TYPE_DOUBLE },
	{ "--eu", BATON_TYPE_URI },	      { "--ecn", BATON_TYPE_COMPONENT },
	{ "--eia", BATON_TYPE_INT_ARRAY },    { "--eial", BATON_TYPE_INT_ARRAY },
	{ "--ela", BATON_TYPE_LONG_ARRAY },   { "--elal", BATON_TYPE_LONG_ARRAY },
	{ "--efa", BATON_TYPE_FLOAT_ARRAY },  { "--efal", BATON_TYPE_FLOAT_ARRAY },
	{ "--eda", BATON_TYPE_DOUBLE_ARRAY }, { "--edal", BATON_TYPE_DOUBLE_ARRAY },
	{ "--esa", BATON_TYPE_STRING_ARRAY }, { "--esal", BATON_TYPE_STRING_ARRAY },
};

static bool parse_bool(const char *text, bool *value)
{
	s64 number;

	*value = !strcasecmp(text, "true") || !strcasecmp(text, "t");
	if (*value || !strcasecmp(text, "false") || !strcasecmp(text, "f"))
		return true;
	if (!parse_integer(text, INT32_MIN, INT32_MAX, &number))
		return false;
	*value = number;
	return true;
}

static bool parse_int(const char *text, s32 *value)
{
	s64 number;

	if (!parse_integer(text, INT32_MIN, INT32_MAX, &number))
		return false;
	*value = (s32)number;
	return true;
}

/* Unlike an int, a long is always decimal. */
static bool parse_long(const char *text, s64 *value)
{
	char *end;

	errno = 0;
	*value = strtoll(text, &end, 10);
	return !errno && end != text && !*end;
}

static bool parse_double(const char *text, double *value)
{
	char *end;

	*value = strtod(text, &end);
	return end != text && (!*end || (strchr("fFdD", *end) && !end[1]));
}

static bool parse_float(const char *text, float *value)
{
	double wide;
	bool valid = parse_double(text, &wide);

	*value = (float)wide;
	return valid;
}

static bool put_component(struct baton_bundle *bundle, const char *key, const char *text)
{
	struct component component = {};
	char *complete;

	if (!component_parse(&component, text))
		return false;
	complete = xasprintf("%s/%s", component.package, component.class_name);
	baton_bundle_put_component(bundle, key, complete);
	free(complete);
	component_release(&component);
	return true;
}

/* Cuts @text at each comma that has no backslash before it. */
static size_t split_array(char *text, const char ***items)
{
	size_t count = 0;

	*array_push(*items, count) = text;
	for (char *c = text; *c; c++) {
		if (*c == ',' && (c == text || c[-1] != '\\')) {
			*c = '\0';
			*array_push(*items, count) = c + 1;
		}
	}
	/* As Java's split(). */
	while (count > 1 && !*(*items)[count - 1])
		count--;
	return count;
}

static bool put_numbers(struct baton_bundle *bundle, enum baton_type type, const char *key,
			const char **items, size_t count)
{
	void *values = xreallocarray(NULL, count, sizeof(s64));
	size_t i = 0;

	if (type == BATON_TYPE_INT_ARRAY) {
		while (i < count && parse_int(items[i], (s32 *)values + i))
			i++;
		baton_bundle_put_ints(bundle, key, values, i);
	} else if (type == BATON_TYPE_LONG_ARRAY) {
		while (i < count && parse_long(items[i], (s64 *)values + i))
			i++;
		baton_bundle_put_longs(bundle, key, values, i);
	} else if (type == BATON_TYPE_FLOAT_ARRAY) {
		while (i < count && parse_float(items[i], (float *)values + i))
			i++;
		baton_bundle_put_floats(bundle, key, values, i);
	} else {
		while (i < count && parse_double(items[i], (double *)values + i))
			i++;
		baton_bundle_put_doubles(bundle, key, values, i);
	}
	free(values);
	return i == count;
}

static bool put_array(struct baton_bundle *bundle, enum baton_type type, const char *key,
		      const char *text)
{
	char *copy = xstrdup(text);
	const char **items = NULL;
	size_t count = split_array(copy, &items);
	bool valid = true;

	if (type == BATON_TYPE_STRING_ARRAY)
		baton_bundle_put_strings(bundle, key, items, count);
	else
		valid = put_numbers(bundle, type, key, items, count);
	free(items);
	free(copy);
	return valid;
}

/* A value that does not parse leaves something in @bundle, which is then of no use. */
static bool put_value(struct baton_bundle *bundle, enum baton_type type, const char *key,
		      const char *text)
{
	union {
		bool b;
		s32 i;
		s64 l;
		float f;
		double d;
	} value = { .l = 0 };
	bool valid = true;

	switch (type) {
	case BATON_TYPE_STRING:
		baton_bundle_put_string(bundle, key, text);
		break;
	case BATON_TYPE_URI:
		baton_bundle_put_uri(bundle, key, text);
		break;
	case BATON_TYPE_BOOL:
		valid = parse_bool(text, &value.b);
		baton_bundle_put_bool(bundle, key, value.b);
		break;
	case BATON_TYPE_INT:
		valid = parse_int(text, &value.i);
		baton_bundle_put_int(bundle, key, value.i);
		break;
	case BATON_TYPE_LONG:
		valid = parse_long(text, &value.l);
		baton_bundle_put_long(bundle, key, value.l);
		break;
	case BATON_TYPE_FLOAT:
		valid = parse_float(text, &value.f);
		baton_bundle_put_float(bundle, key, value.f);
		break;
	case BATON_TYPE_DOUBLE:
		valid = parse_double(text, &value.d);
		baton_bundle_put_double(bundle, key, value.d);
		break;
	case BATON_TYPE_COMPONENT:
		return put_component(bundle, key, text);
	default:
		return put_array(bundle, type, key, text);
	}
	return valid;
}

static const char *describe(enum baton_type type)
{
	switch (type) {
	case BATON_TYPE_BOOL:
		return "true or false";
	case BATON_TYPE_INT:
		return "a whole number of 32 bits";
	case BATON_TYPE_LONG:
		return "a whole number of 64 bits";
	case BATON_TYPE_FLOAT:
	case BATON_TYPE_DOUBLE:
		return "a number";
	case BATON_TYPE_COMPONENT:
		return "a component, such as com.example.notes/.Edit";
	default:
		return "numbers of its type, with commas between them";
	}
}

int extra_take(struct baton_intent *intent, struct cursor *words)
{
	const struct extra *extra = extras;
	const char *key, *text;

	while (!cursor_accept(words, extra->option)) {
		if (++extra == extras + ARRAY_SIZE(extras))
			return 0;
	}
	if (cursor_word(words, "KEY", &key))
		return -EINVAL;
	if (extra->type == BATON_TYPE_NULL) {
		baton_bundle_put_string(baton_intent_edit_extras(intent), key, NULL);
		return 1;
	}
	if (cursor_word(words, "VALUE", &text))
		return -EINVAL;
	if (put_value(baton_intent_edit_extras(intent), extra->type, key, text))
		return 1;
	return error_set(words->err, -EINVAL, "%s %s takes %s, not '%s'", extra->option, key,
			 describe(extra->type), text);
}

void extra_suggest(struct suggestion *suggestion)
{
	for (size_t i = 0; i < ARRAY_SIZE(extras); i++)
		suggest_offer(suggestion, extras[i].option);
}
