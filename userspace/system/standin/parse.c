// SPDX-License-Identifier: MIT
#include "standin/parse.h"

#include <baton/app.h>
#include <ctype.h>

#include "args/intent.h"

const char action_help[] =
	"ACTION is one of these, or several joined by the word \"then\":\n"
	"  start INTENT [--request-code N] [--display ID] [--share-identity] [--chooser] [--hand NAME]\n"
	"  start-activities INTENT [and INTENT]...    start-stack INTENT\n"
	"  navigate-up    navigate-up-to INTENT    set-result N [INTENT] [--hand NAME]\n"
	"  finish    finish-affinity    finish-and-remove-task    finish-activity REQUEST_CODE\n"
	"  move-task-to-back    recreate    start-lock-task    stop-lock-task\n"
	"  pending NAME [--request-code N] [--flags FLAGS] [--creator-bal MODE]\n"
	"          [--parent-stack | --trampoline] INTENT [and INTENT]...\n"
	"  send NAME [--bal MODE] [INTENT]    start-sender NAME [--request-code N] [--bal MODE] [INTENT]\n"
	"  cancel NAME    notify NAME [TITLE]    accept NAME\n"
	"  grant-uri PKG URI MODES [--persistable] [--prefix]\n"
	"  revoke-uri URI MODES    take-uri URI MODES    release-uri URI MODES\n"
	"  enter-pip    auto-pip on|off    back-callback on|off    add-fragment NAME [--platform]\n"
	"  save KEY VALUE    save-bytes KEY SIZE    retain VALUE\n"
	"  block SECONDS    busy SECONDS    crash\n"
	"Before any, \"if [not] CONDITION\" skips the rest of the line unless it holds:\n"
	"  task-root    restored    finishing    retained VALUE\n"
	"  action ACTION    category CATEGORY    flag FLAG    extra KEY    referrer PKG\n";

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

static int parse_text(struct cursor *words, const char *what, char **text)
{
	const char *word;

	if (cursor_word(words, what, &word))
		return -EINVAL;
	str_set(text, word);
	return 0;
}

static int parse_name(struct action *action, struct cursor *words)
{
	if (parse_text(words, "NAME", &action->key))
		return -EINVAL;
	for (const char *c = action->key; c == action->key || *c; c++) {
		if (!isalnum((u8)*c))
			return error_set(words->err, -EINVAL,
					 "'%s' is no NAME, which is a word of letters and digits",
					 action->key);
	}
	return 0;
}

static int parse_pending_flags(struct action *action, struct cursor *words)
{
	static const char *const names[] = { "ALLOW_UNSAFE_IMPLICIT_INTENT",
					     "MUTABLE",
					     "IMMUTABLE",
					     "UPDATE_CURRENT",
					     "CANCEL_CURRENT",
					     "NO_CREATE",
					     "ONE_SHOT",
					     NULL };
	char *text = NULL, *rest, *name;
	int index = parse_text(words, "FLAGS", &text);

	for (rest = text; index >= 0 && (name = strtok_r(rest, "| \t", &rest));) {
		struct cursor one = { &name, &name + 1, words->err };

		if (str_has_prefix(name, "PendingIntent."))
			name += strlen("PendingIntent.");
		if (str_has_prefix(name, "FLAG_"))
			name += strlen("FLAG_");
		index = cursor_choice(&one, "flag", names);
		/* The names are in the order of their bits. */
		if (index >= 0)
			action->flags |= BATON_PENDING_ALLOW_UNSAFE_IMPLICIT_INTENT << index;
	}
	free(text);
	return min(index, 0);
}

static int parse_lending(struct action *action, struct cursor *words)
{
	static const char *const modes[] = { "allowed", "denied", "if-visible", "always", NULL };
	int mode = cursor_choice(words, "mode", modes);

	action->lending = BATON_LEND_ALLOWED + mode;
	return min(mode, 0);
}

static int parse_request_code(struct action *action, struct cursor *words)
{
	return parse_code(action, "the request code", words);
}

static int parse_display(struct action *action, struct cursor *words)
{
	s64 id;

	if (cursor_number(words, "ID", 0, INT32_MAX, &id))
		return -EINVAL;
	action->display = (s32)id;
	return 0;
}

#define KIND(name) (1ULL << ACTION_##name)

/* An action's own options, which may stand among those of its INTENT. */
static const struct option {
	const char *name;
	u64 kinds;
	int (*parse)(struct action *action, struct cursor *words);
	u32 flag; /* for one that takes no value */
} options[] = {
	{ "--request-code", KIND(START) | KIND(PENDING) | KIND(START_SENDER), parse_request_code },
	{ "--display", KIND(START), parse_display },
	{ "--share-identity", KIND(START), NULL, BATON_START_SHARE_IDENTITY },
	{ "--chooser", KIND(START), NULL, BATON_START_CHOOSER },
	{ "--hand", KIND(START) | KIND(SET_RESULT), parse_name },
	{ "--flags", KIND(PENDING), parse_pending_flags },
	{ "--creator-bal", KIND(PENDING), parse_lending },
	{ "--parent-stack", KIND(PENDING), NULL, BATON_PENDING_PARENT_STACK },
	{ "--trampoline", KIND(PENDING), NULL, BATON_PENDING_BROADCAST },
	{ "--bal", KIND(SEND) | KIND(START_SENDER), parse_lending },
	{ "--persistable", KIND(GRANT_URI), NULL, BATON_FLAG_GRANT_PERSISTABLE },
	{ "--prefix", KIND(GRANT_URI), NULL, BATON_FLAG_GRANT_PREFIX },
};

static bool takes_option(const struct action *action, const struct option *option)
{
	return option->kinds & (1ULL << action->kind);
}

/* Gives 1 if the next word was one of them. */
static int parse_option(struct action *action, struct cursor *words)
{
	for (const struct option *option = options; option < options + ARRAY_SIZE(options);
	     option++) {
		if (!takes_option(action, option) || !cursor_accept(words, option->name))
			continue;
		action->flags |= option->flag;
		return option->parse ? option->parse(action, words) ?: 1 : 1;
	}
	return 0;
}

static bool intent_ends(const struct action *action, const struct cursor *words)
{
	return action_ends(words) ||
	       (str_eq(cursor_peek(words), "and") &&
		(action->kind == ACTION_START_ACTIVITIES || action->kind == ACTION_PENDING));
}

/* One that is @optional is only data, so it need not say what to start. */
static int parse_intent(struct action *action, struct cursor *words, bool optional)
{
	const char *own[ARRAY_SIZE(options) + 1] = {};
	struct intent_parser parser = { baton_intent_new(), own };
	bool any = false;
	int ret = 0;

	for (size_t i = 0, count = 0; i < ARRAY_SIZE(options); i++) {
		if (takes_option(action, &options[i]))
			own[count++] = options[i].name;
	}
	while (ret >= 0 && !intent_ends(action, words)) {
		ret = parse_option(action, words);
		any |= !ret;
		ret = ret ?: intent_parser_take(&parser, words);
	}
	if (ret >= 0 && (!optional || parser.target))
		ret = intent_parser_finish(&parser, words);
	if (any || (action->kind == ACTION_SET_RESULT && action->key))
		*array_push(action->intents.items, action->intents.count) = parser.intent;
	else
		baton_intent_free(parser.intent);
	return min(ret, 0);
}

static int parse_intents(struct action *action, struct cursor *words)
{
	const u32 single = BATON_PENDING_PARENT_STACK | BATON_PENDING_BROADCAST;

	do {
		if (action->intents.count == START_MAX_INTENTS)
			return error_set(words->err, -EINVAL, "there are over %u intents",
					 START_MAX_INTENTS);
		if (parse_intent(action, words, false))
			return -EINVAL;
	} while (cursor_accept(words, "and"));
	if ((action->flags & single) == single ||
	    ((action->flags & single) && action->intents.count > 1))
		return error_set(words->err, -EINVAL,
				 "--parent-stack, or else --trampoline, takes one INTENT");
	return 0;
}

static int parse_uri(struct action *action, struct cursor *words)
{
	static const char *const modes[] = { "r", "w", "rw", NULL };
	int ret;

	if (parse_text(words, "URI", &action->value))
		return -EINVAL;
	ret = cursor_choice(words, "MODES", modes);
	if (ret < 0)
		return ret;
	action->flags = ret + 1;
	while ((ret = parse_option(action, words)) > 0)
		;
	return ret;
}

static int parse_switch(struct action *action, struct cursor *words)
{
	static const char *const states[] = { "off", "on", NULL };

	action->code = cursor_choice(words, "state", states);
	return min(action->code, 0);
}

static int parse_condition(struct action *action, struct cursor *words)
{
	static const char *const names[] = { "task-root", "restored", "finishing", "action",
					     "category",  "flag",     "extra",	   "referrer",
					     "retained",  NULL };

	action->negated = cursor_accept(words, "not");
	action->code = cursor_choice(words, "condition", names);
	if (action->code < IF_ACTION)
		return min(action->code, 0);
	if (parse_text(words, "a value", &action->key))
		return -EINVAL;
	return action->code == IF_FLAG ?
		       intent_parse_flag(action->key, &action->flags, words->err) :
		       0;
}

static int parse_arguments(struct action *action, struct cursor *words)
{
	switch (action->kind) {
	case ACTION_START:
	case ACTION_START_STACK:
	case ACTION_NAVIGATE_UP_TO:
		return parse_intent(action, words, false);
	case ACTION_START_ACTIVITIES:
		return parse_intents(action, words);
	case ACTION_SET_RESULT:
		return parse_code(action, "the result code", words) ?:
			       parse_intent(action, words, true);
	case ACTION_FINISH_ACTIVITY:
		return parse_code(action, "REQUEST_CODE", words);
	case ACTION_PENDING:
		action->code = 0;
		return parse_name(action, words) ?: parse_intents(action, words);
	case ACTION_SEND:
	case ACTION_START_SENDER:
		return parse_name(action, words) ?: parse_intent(action, words, true);
	case ACTION_CANCEL:
	case ACTION_ACCEPT:
		return parse_name(action, words);
	case ACTION_NOTIFY:
		if (parse_name(action, words))
			return -EINVAL;
		return action_ends(words) ? 0 : parse_text(words, "TITLE", &action->value);
	case ACTION_GRANT_URI:
		return parse_text(words, "PKG", &action->key) ?: parse_uri(action, words);
	case ACTION_REVOKE_URI ... ACTION_RELEASE_URI:
		return parse_uri(action, words);
	case ACTION_AUTO_PIP:
	case ACTION_BACK_CALLBACK:
		return parse_switch(action, words);
	case ACTION_ADD_FRAGMENT:
		action->code = cursor_accept(words, "--platform");
		if (parse_name(action, words))
			return -EINVAL;
		action->code |= cursor_accept(words, "--platform");
		return 0;
	case ACTION_SAVE:
	case ACTION_SAVE_BYTES:
		return parse_save(action, words);
	case ACTION_RETAIN:
		return parse_text(words, "VALUE", &action->value);
	case ACTION_BLOCK:
	case ACTION_BUSY:
		return cursor_duration(words, &action->amount);
	case ACTION_IF:
		return parse_condition(action, words);
	default:
		return 0;
	}
}

int actions_parse(struct action_list *actions, struct cursor *words)
{
	int kind;

	do {
		struct action *action;

		kind = parse_named(words, "action", action_name, ACTION_START);
		if (kind < 0)
			return kind;
		action = array_push(actions->items, actions->count);
		*action = (struct action){ kind, .code = -1, .display = BATON_ANY_DISPLAY };
		if (parse_arguments(action, words))
			return -EINVAL;
	} while (cursor_accept(words, "then") || kind == ACTION_IF);
	return 0;
}

int callback_parse(struct cursor *words)
{
	return parse_named(words, "callback", callback_name, ON_CREATE);
}
