// SPDX-License-Identifier: MIT
#include "standin/parse.h"

#include "args/intent.h"

const char action_help[] =
	"ACTION is one of these, or several joined by the word \"then\":\n"
	"  start INTENT [--request-code N]    set-result N [INTENT]\n"
	"  finish    finish-affinity    finish-and-remove-task    finish-activity REQUEST_CODE\n"
	"  move-task-to-back    recreate    start-lock-task    stop-lock-task\n"
	"  save KEY VALUE    save-bytes KEY SIZE    block SECONDS    busy SECONDS    crash\n";

static bool action_ends(const struct cursor *words)
{
	return !cursor_peek(words) || str_eq(cursor_peek(words), "then");
}

static int parse_code(struct action *action, const char *what, struct cursor *words)
{
	s64 code;

	if (cursor_number(words, what, INT32_MIN, INT32_MAX, &code))
		return -EINVAL;
	action->code = (s32)code;
	return 0;
}

static int parse_start(struct action *action, struct cursor *words)
{
	static const char *const options[] = { "--request-code", NULL };
	struct intent_parser parser = { .own_options = options };
	int ret = 0;

	action->code = -1;
	action->intent = baton_intent_new();
	parser.intent = action->intent;
	while (!ret && !action_ends(words)) {
		if (cursor_accept(words, "--request-code"))
			ret = parse_code(action, "the request code", words);
		else
			ret = intent_parser_take(&parser, words);
	}
	return ret ? ret : intent_parser_finish(&parser, words);
}

/* The intent of a result is only data, so it need not say what to start. */
static int parse_set_result(struct action *action, struct cursor *words)
{
	struct intent_parser parser = {};
	int ret = parse_code(action, "the result code", words);

	if (ret || action_ends(words))
		return ret;
	action->intent = baton_intent_new();
	parser.intent = action->intent;
	while (!ret && !action_ends(words))
		ret = intent_parser_take(&parser, words);
	return ret || !parser.target ? ret : intent_parser_finish(&parser, words);
}

static int parse_save(struct action *action, struct cursor *words)
{
	const char *key, *value;
	s64 size;

	if (cursor_word(words, "KEY", &key))
		return -EINVAL;
	action->key = xstrdup(key);
	if (action->kind == ACTION_SAVE_BYTES) {
		if (cursor_number(words, "SIZE", 0, ACTION_MAX_BYTES, &size))
			return -EINVAL;
		action->amount = size;
		return 0;
	}
	if (cursor_word(words, "VALUE", &value))
		return -EINVAL;
	action->value = xstrdup(value);
	return 0;
}

/* Takes one of the names that @name_of gives from @first on, and gives its number. */
static int parse_named(struct cursor *words, const char *what, const char *(*name_of)(u32 number),
		       u32 first)
{
	const char *names[NR_ACTION_KINDS + NR_CALLBACKS] = {};
	int index;

	for (u32 i = first; name_of(i); i++)
		names[i - first] = name_of(i);
	index = cursor_choice(words, what, names);
	return index < 0 ? index : index + (int)first;
}

static int parse_action(struct action *action, struct cursor *words)
{
	int kind = parse_named(words, "action", action_name, ACTION_START);

	if (kind < 0)
		return kind;
	action->kind = kind;
	switch (kind) {
	case ACTION_START:
		return parse_start(action, words);
	case ACTION_SET_RESULT:
		return parse_set_result(action, words);
	case ACTION_FINISH_ACTIVITY:
		return parse_code(action, "REQUEST_CODE", words);
	case ACTION_SAVE:
	case ACTION_SAVE_BYTES:
		return parse_save(action, words);
	case ACTION_BLOCK:
	case ACTION_BUSY:
		return cursor_duration(words, &action->amount);
	default:
		return 0;
	}
}

int actions_parse(struct action_list *actions, struct cursor *words)
{
	do {
		if (parse_action(array_push(actions->items, actions->count), words))
			return -EINVAL;
	} while (cursor_accept(words, "then"));
	return 0;
}

int callback_parse(struct cursor *words)
{
	return parse_named(words, "callback", callback_name, ON_CREATE);
}
