// SPDX-License-Identifier: MIT
/* The list of an app's real transitions: "List -> Edit", then the rest of an "app start". */
#include "base/text.h"
#include "check/app.h"
#include "scenario/words.h"

#define MAX_FILE_SIZE (1U << 20)
#define MAX_TRANSITIONS 2000
#define ARROW "->"

/* Splits the words that hold the two names, with or without an arrow.  Gives how many those are. */
static u32 take_names(const struct words *words, struct string_list *names)
{
	u32 used = 0;

	while (used < words->argc && names->count < 2) {
		const char *word = words->argv[used++], *arrow = strstr(word, ARROW);

		if (arrow && arrow > word)
			*array_push(names->items, names->count) = xstrndup(word, arrow - word);
		if (arrow)
			word = arrow + strlen(ARROW);
		if (*word)
			string_list_add(names, word);
	}
	return used;
}

static struct screen *find_screen(const struct app *app, const char *name, struct error *err)
{
	const struct activity_info *info;
	struct screen *screen;
	char *relative = xasprintf("%s/%s", app->package->name, name);

	info = registry_lookup_activity(app->registry,
					strchr(name, '.') && !strchr(name, '/') ? relative : name,
					err);
	screen = app_screen(app, info);
	free(relative);
	if (screen && info->enabled)
		return screen;
	if (info)
		error_set(err, 0, "%s is not an enabled activity of %s", name, app->package->name);
	return NULL;
}

static int add_transition(struct app *app, const struct words *words, u32 used, struct screen *from,
			  struct screen *to, struct error *err)
{
	struct transition transition = { .from = app_screen(app, from->info->target),
					 .line = words->line };
	struct transition **last = &transition.from->transitions;
	struct strbuf rest = {};
	struct request request;
	int ret;

	for (u32 i = used; i < words->argc; i++) {
		add_word(&rest, words->argv[i]);
		transition.finishes |= str_eq(words->argv[i - 1], "then") &&
				       str_has_prefix(words->argv[i], "finish");
	}
	transition.move = app_add_move(app, MOVE_START, to,
				       xasprintf("app start -n %s%s", to->info->short_component,
						 strbuf_str(&rest)),
				       "start %s%s", to->info->simple_name, strbuf_str(&rest));
	strbuf_release(&rest);
	ret = shell_request_make(&request, (int)transition.move->request.argc,
				 transition.move->request.argv, &(struct install_context){}, NULL,
				 err);
	if (ret)
		return ret;
	shell_request_release(&request);

	if (transition.finishes && from->has_icon)
		app->splash = from;
	while (*last)
		last = &(*last)->next;
	*last = arena_memdup(&app->arena, &transition, sizeof(transition));
	return 0;
}

static int read_line(struct app *app, const struct words *words, struct error *err)
{
	struct string_list names = {};
	u32 used = take_names(words, &names);
	struct screen *from = NULL, *to = NULL;

	if (names.count == 2)
		from = find_screen(app, names.items[0], err);
	else
		error_set(
			err, 0,
			"a transition is written FROM -> TO, and then any options of \"app start\"");
	if (from)
		to = find_screen(app, names.items[1], err);
	string_list_release(&names);
	return to ? add_transition(app, words, used, from, to, err) : -EINVAL;
}

int app_read_transitions(struct app *app, const char *path, struct error *err)
{
	struct words_reader reader = { .line = 1 };
	struct strbuf text = {};
	struct words words = {};
	int ret = text_read(path, MAX_FILE_SIZE, &text, err);

	if (ret)
		return ret;
	reader.at = strbuf_str(&text);
	for (u32 count = 0; !ret && (ret = words_read(&reader, &words, err)) > 0; count++) {
		if (count == MAX_TRANSITIONS)
			ret = error_set(err, -EFBIG, "over the limit of %u transitions",
					MAX_TRANSITIONS);
		else
			ret = read_line(app, &words, err);
	}
	if (ret)
		error_prefix(err, ret, "%s:%u: ", path, words.line);
	words_release(&words);
	strbuf_release(&text);
	return ret;
}
