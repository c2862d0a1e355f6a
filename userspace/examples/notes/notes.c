// SPDX-License-Identifier: MIT
/*
 * A notes app with two activities.  List owns the notes, which are files in
 * the app's private folder.  Edit owns only a draft, which it gives back as its
 * result.  The draft is saved state, so it outlives the process.
 */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <baton/app.h>

#include "screen.h"

#define MAX_NOTES 999
#define MAX_TEXT 16384

struct list {
	char message[256]; /* shown once */
};

struct edit {
	int number;
	char draft[MAX_TEXT];
	bool full;
};

/* A note's file has its number for a name. */
static bool note_read(int number, char text[MAX_TEXT])
{
	char name[16];
	FILE *file;

	snprintf(name, sizeof(name), "%d", number);
	*text = '\0';
	file = fopen(name, "re");
	if (!file)
		return false;
	text[fread(text, 1, MAX_TEXT - 1, file)] = '\0';
	fclose(file);
	return true;
}

/* The old text stays until the new one is safe.  An empty note is deleted. */
static bool note_write(int number, const char *text)
{
	char name[16];
	bool written;
	FILE *file;

	snprintf(name, sizeof(name), "%d", number);
	if (!*text)
		return !unlink(name) || errno == ENOENT;
	file = fopen("new", "we");
	if (!file)
		return false;
	written = fputs(text, file) >= 0 && !fflush(file) && !fsync(fileno(file));
	return !fclose(file) && written && !rename("new", name);
}

static void list_draw(struct baton_activity *activity, FILE *out)
{
	struct list *list = baton_activity_data(activity);
	char text[MAX_TEXT];

	fputs("== Notes ==\n", out);
	for (int number = 1; number <= MAX_NOTES; number++)
		if (note_read(number, text))
			fprintf(out, "%3d  %.*s\n", number, (int)strcspn(text, "\n"), text);
	fprintf(out, "%s[a number opens that note; /new, /back, /home]\n", list->message);
	*list->message = '\0';
}

/* The note that @line names, or 0; @text gets what it says. */
static int choose_note(const char *line, char text[MAX_TEXT])
{
	char *end;
	long number = strtol(line, &end, 10);

	if (strcmp(line, "/new") != 0) {
		bool valid = !*end && number >= 1 && number <= MAX_NOTES;

		return valid && note_read((int)number, text) ? (int)number : 0;
	}
	for (int unused = 1; unused <= MAX_NOTES; unused++)
		if (!note_read(unused, text))
			return unused;
	return 0;
}

static void list_line(struct baton_activity *activity, const char *line)
{
	struct list *list = baton_activity_data(activity);
	struct baton_app *app = baton_activity_app(activity);
	struct baton_intent *intent;
	char text[MAX_TEXT];
	int number = choose_note(line, text);

	if (!number) {
		snprintf(list->message, sizeof(list->message), "Cannot open \"%.40s\".\n", line);
		return;
	}
	intent = baton_intent_new();
	baton_intent_set_component(intent, baton_app_package(app), ".Edit");
	baton_bundle_put_int(baton_intent_edit_extras(intent), "number", number);
	baton_bundle_put_string(baton_intent_edit_extras(intent), "text", text);
	if (baton_activity_start_for_result(activity, intent, number))
		snprintf(list->message, sizeof(list->message), "%.200s\n", baton_app_error(app));
	baton_intent_free(intent);
}

static void list_resume(struct baton_activity *activity)
{
	static const struct view view = { list_draw, list_line };

	screen_show(activity, &view);
}

static void list_result(struct baton_activity *activity, int number, int result_code,
			const struct baton_intent *data)
{
	const char *text = baton_bundle_get_string(baton_intent_extras(data), "text", "");
	struct list *list = baton_activity_data(activity);

	if (result_code == BATON_RESULT_OK && !note_write(number, text))
		snprintf(list->message, sizeof(list->message), "Note %d is not saved: %s.\n",
			 number, strerror(errno));
}

static void edit_create(struct baton_activity *activity, const struct baton_bundle *saved)
{
	const struct baton_bundle *from = saved;
	struct edit *edit = baton_activity_data(activity);

	if (!from)
		from = baton_intent_extras(baton_activity_intent(activity));
	edit->number = baton_bundle_get_int(from, "number", 0);
	snprintf(edit->draft, sizeof(edit->draft), "%s", baton_bundle_get_string(from, "text", ""));
}

static void edit_save(struct baton_activity *activity, struct baton_bundle *state)
{
	struct edit *edit = baton_activity_data(activity);

	baton_bundle_put_int(state, "number", edit->number);
	baton_bundle_put_string(state, "text", edit->draft);
}

static void edit_draw(struct baton_activity *activity, FILE *out)
{
	struct edit *edit = baton_activity_data(activity);

	fprintf(out, "== Note %d ==\n%s%s", edit->number, edit->draft,
		edit->full ? "That line did not fit.\n" : "");
	fputs("[type to add a line; /clear, /back saves, /cancel does not, /home]\n", out);
}

static void edit_line(struct baton_activity *activity, const char *line)
{
	struct edit *edit = baton_activity_data(activity);
	size_t len = strlen(edit->draft);

	edit->full = false;
	if (!strcmp(line, "/cancel"))
		baton_activity_finish(activity);
	else if (!strcmp(line, "/clear"))
		*edit->draft = '\0';
	else if (len + strlen(line) + 1 < sizeof(edit->draft))
		snprintf(edit->draft + len, sizeof(edit->draft) - len, "%s\n", line);
	else
		edit->full = true;
}

static void edit_resume(struct baton_activity *activity)
{
	static const struct view view = { edit_draw, edit_line };

	screen_show(activity, &view);
}

static bool edit_back(struct baton_activity *activity)
{
	struct baton_intent *result = baton_intent_new();

	edit_save(activity, baton_intent_edit_extras(result));
	baton_activity_set_result(activity, BATON_RESULT_OK, result);
	baton_intent_free(result);
	return false;
}

static const struct baton_activity_class activities[] = {
	{
		.name = ".List",
		.data_size = sizeof(struct list),
		.on_resume = list_resume,
		.on_pause = screen_hide,
		.on_activity_result = list_result,
	},
	{
		.name = ".Edit",
		.data_size = sizeof(struct edit),
		.on_create = edit_create,
		.on_resume = edit_resume,
		.on_pause = screen_hide,
		.on_save_instance_state = edit_save,
		.on_back_pressed = edit_back,
	},
	{ 0 },
};

static const struct baton_application application = { .on_create = screen_open };

int main(void)
{
	return baton_app_main(activities, &application);
}
