// SPDX-License-Identifier: MIT
/* The notes.  Each is a group of a key file, named by the number that Edit's result comes under. */
#include "jotter.h"

#define NOTES_FILE "notes.ini"

static const char *const fields[] = { "title", "text", "colour" };

struct list {
	struct page page;
	GtkWidget *rows;
	GKeyFile *notes;
};

static void edit(struct baton_activity *activity, const char *number)
{
	struct list *list = baton_activity_data(activity);
	struct baton_intent *intent = intent_for(activity, ".Edit");

	for (size_t i = 0; i < G_N_ELEMENTS(fields); i++) {
		g_autofree char *value = g_key_file_get_string(list->notes, number, fields[i],
							       NULL);

		if (value)
			baton_bundle_put_string(baton_intent_edit_extras(intent), fields[i], value);
	}
	baton_activity_start_for_result(activity, intent, (int)strtol(number, NULL, 10));
	baton_intent_free(intent);
}

static void new_clicked(GtkWidget *button, struct baton_activity *activity)
{
	struct list *list = baton_activity_data(activity);
	size_t count;

	g_auto(GStrv) numbers = g_key_file_get_groups(list->notes, &count);
	g_autofree char *next =
		g_strdup_printf("%ld", count ? strtol(numbers[count - 1], NULL, 10) + 1 : 1);

	edit(activity, next);
}

static void row_activated(GtkWidget *rows, GtkWidget *row, struct baton_activity *activity)
{
	edit(activity, gtk_widget_get_name(row));
}

static void add_line(GtkWidget *lines, char *text, const char *style)
{
	GtkWidget *label = gtk_label_new(text ? g_strdelimit(text, "\n", ' ') : "");

	gtk_label_set_xalign(GTK_LABEL(label), 0);
	gtk_label_set_ellipsize(GTK_LABEL(label), PANGO_ELLIPSIZE_END);
	add_style(label, style);
	gtk_container_add(GTK_CONTAINER(lines), label);
	g_free(text);
}

static void add_row(struct list *list, const char *number)
{
	GtkWidget *row = gtk_list_box_row_new(), *lines = gtk_box_new(GTK_ORIENTATION_VERTICAL, 4);
	char *colour = g_key_file_get_string(list->notes, number, "colour", NULL);

	gtk_widget_set_name(row, number);
	if (colour)
		add_style(row, colour);
	add_line(lines, g_key_file_get_string(list->notes, number, "title", NULL), "title");
	add_line(lines, g_key_file_get_string(list->notes, number, "text", NULL), "dim-label");
	gtk_container_add(GTK_CONTAINER(row), lines);
	gtk_list_box_prepend(GTK_LIST_BOX(list->rows), row);
	g_free(colour);
}

static void show_notes(struct list *list)
{
	char **numbers = g_key_file_get_groups(list->notes, NULL);
	GtkListBoxRow *row;

	while ((row = gtk_list_box_get_row_at_index(GTK_LIST_BOX(list->rows), 0)))
		gtk_widget_destroy(GTK_WIDGET(row));
	for (size_t i = 0; numbers[i]; i++)
		add_row(list, numbers[i]);
	gtk_widget_show_all(list->page.window);
	g_strfreev(numbers);
}

static void list_create(struct baton_activity *activity, const struct baton_bundle *saved)
{
	struct list *list = baton_activity_data(activity);
	GtkWidget *scroller, *hint;

	list->notes = g_key_file_new();
	g_key_file_load_from_file(list->notes, NOTES_FILE, G_KEY_FILE_NONE, NULL);
	if (!page_open(activity, "Jotter"))
		return;
	page_button(activity, list->page.bar, "New", new_clicked);
	hint = gtk_label_new("No notes yet");
	add_style(hint, "dim-label");
	gtk_widget_show(hint);
	list->rows = gtk_list_box_new();
	gtk_list_box_set_selection_mode(GTK_LIST_BOX(list->rows), GTK_SELECTION_NONE);
	gtk_list_box_set_placeholder(GTK_LIST_BOX(list->rows), hint);
	g_signal_connect(list->rows, "row-activated", G_CALLBACK(row_activated), activity);
	scroller = gtk_scrolled_window_new(NULL, NULL);
	gtk_container_add(GTK_CONTAINER(scroller), list->rows);
	gtk_box_pack_start(GTK_BOX(list->page.body), scroller, true, true, 0);
	show_notes(list);
}

static void list_result(struct baton_activity *activity, int request_code, int result_code,
			const struct baton_intent *data)
{
	struct list *list = baton_activity_data(activity);
	GError *error = NULL;
	char number[16];

	g_snprintf(number, sizeof(number), "%d", request_code);
	if (result_code == RESULT_DELETED)
		g_key_file_remove_group(list->notes, number, NULL);
	for (size_t i = 0; result_code == BATON_RESULT_OK && i < G_N_ELEMENTS(fields); i++)
		g_key_file_set_string(list->notes, number, fields[i],
				      baton_bundle_get_string(baton_intent_extras(data), fields[i],
							      ""));
	if (!g_key_file_save_to_file(list->notes, NOTES_FILE, &error))
		g_warning("%s", error->message);
	g_clear_error(&error);
	if (list->page.window)
		show_notes(list);
}

static void list_destroy(struct baton_activity *activity)
{
	page_close(activity);
	g_key_file_free(((struct list *)baton_activity_data(activity))->notes);
}

const struct baton_activity_class list_class = {
	.name = ".List",
	.data_size = sizeof(struct list),
	.on_create = list_create,
	.on_activity_result = list_result,
	.on_destroy = list_destroy,
};
