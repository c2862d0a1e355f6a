// SPDX-License-Identifier: MIT
/* One note.  The intent brings it, the saved state keeps the draft, and the result takes it back. */
#include "jotter.h"

#define ASK_TO_DELETE 1

static const char *const colours[] = { "yellow", "green", "blue" };

struct edit {
	struct page page;
	GtkWidget *title;
	GtkWidget *text;
	GtkWidget *swatches[G_N_ELEMENTS(colours)];
	struct baton_bundle *draft;
};

static void edit_save(struct baton_activity *activity, struct baton_bundle *note)
{
	struct edit *edit = baton_activity_data(activity);
	char *text;

	baton_bundle_put_all(note, edit->draft);
	if (!edit->page.window)
		return;
	g_object_get(gtk_text_view_get_buffer(GTK_TEXT_VIEW(edit->text)), "text", &text, NULL);
	baton_bundle_put_string(note, "title", gtk_entry_get_text(GTK_ENTRY(edit->title)));
	baton_bundle_put_string(note, "text", text);
	for (size_t i = 0; i < G_N_ELEMENTS(colours); i++) {
		if (gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(edit->swatches[i])))
			baton_bundle_put_string(note, "colour", colours[i]);
	}
	g_free(text);
}

static void save_clicked(GtkWidget *button, struct baton_activity *activity)
{
	struct baton_intent *result = baton_intent_new();

	edit_save(activity, baton_intent_edit_extras(result));
	baton_activity_set_result(activity, BATON_RESULT_OK, result);
	baton_activity_finish(activity);
	baton_intent_free(result);
}

static void delete_clicked(GtkWidget *button, struct baton_activity *activity)
{
	struct baton_intent *intent = intent_for(activity, ".Confirm");

	baton_activity_start_for_result(activity, intent, ASK_TO_DELETE);
	baton_intent_free(intent);
}

static void edit_result(struct baton_activity *activity, int request_code, int result_code,
			const struct baton_intent *data)
{
	if (request_code != ASK_TO_DELETE || result_code != BATON_RESULT_OK)
		return;
	baton_activity_set_result(activity, RESULT_DELETED, NULL);
	baton_activity_finish(activity);
}

static const char *drafted(const struct edit *edit, const char *field)
{
	return baton_bundle_get_string(edit->draft, field, "");
}

static GtkWidget *make_swatches(struct edit *edit)
{
	GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);

	for (size_t i = 0; i < G_N_ELEMENTS(colours); i++) {
		GtkWidget *swatch =
			gtk_radio_button_new_from_widget(GTK_RADIO_BUTTON(i ? edit->swatches[0] :
									      NULL));

		gtk_toggle_button_set_mode(GTK_TOGGLE_BUTTON(swatch), false);
		gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(swatch),
					     g_str_equal(drafted(edit, "colour"), colours[i]));
		atk_object_set_name(gtk_widget_get_accessible(swatch), colours[i]);
		add_style(swatch, colours[i]);
		gtk_container_add(GTK_CONTAINER(box), swatch);
		edit->swatches[i] = swatch;
	}
	add_style(box, "swatches");
	return box;
}

static GtkWidget *make_form(struct edit *edit)
{
	GtkWidget *form = gtk_box_new(GTK_ORIENTATION_VERTICAL, 12);
	GtkWidget *scroller = gtk_scrolled_window_new(NULL, NULL);

	edit->title = g_object_new(GTK_TYPE_ENTRY, "placeholder-text", "Title", "text",
				   drafted(edit, "title"), NULL);
	add_style(edit->title, "title");
	edit->text = g_object_new(GTK_TYPE_TEXT_VIEW, "wrap-mode", GTK_WRAP_WORD_CHAR,
				  "accepts-tab", false, "left-margin", 8, "right-margin", 8,
				  "top-margin", 8, NULL);
	gtk_text_buffer_set_text(gtk_text_view_get_buffer(GTK_TEXT_VIEW(edit->text)),
				 drafted(edit, "text"), -1);
	gtk_scrolled_window_set_shadow_type(GTK_SCROLLED_WINDOW(scroller), GTK_SHADOW_IN);
	gtk_container_add(GTK_CONTAINER(scroller), edit->text);

	gtk_container_set_border_width(GTK_CONTAINER(form), 12);
	gtk_container_add(GTK_CONTAINER(form), edit->title);
	gtk_container_add(GTK_CONTAINER(form), make_swatches(edit));
	gtk_box_pack_start(GTK_BOX(form), scroller, true, true, 0);
	return form;
}

/* After a rotation, or the death of the process, @saved has the draft. */
static void edit_create(struct baton_activity *activity, const struct baton_bundle *saved)
{
	const struct baton_bundle *given = baton_intent_extras(baton_activity_intent(activity));
	bool is_new = !baton_bundle_get_string(given, "title", NULL);
	struct edit *edit = baton_activity_data(activity);

	edit->draft = baton_bundle_new();
	baton_bundle_put_all(edit->draft, saved ?: given);
	if (!page_open(activity, is_new ? "New note" : "Note"))
		return;
	page_button(activity, edit->page.bar, "Save", save_clicked);
	if (!is_new)
		page_button(activity, edit->page.bar, "Delete", delete_clicked);
	gtk_box_pack_start(GTK_BOX(edit->page.body), make_form(edit), true, true, 0);
	gtk_widget_show_all(edit->page.window);
	gtk_widget_grab_focus(*drafted(edit, "title") ? edit->text : edit->title);
}

static void edit_destroy(struct baton_activity *activity)
{
	page_close(activity);
	baton_bundle_free(((struct edit *)baton_activity_data(activity))->draft);
}

const struct baton_activity_class edit_class = {
	.name = ".Edit",
	.data_size = sizeof(struct edit),
	.on_create = edit_create,
	.on_save_instance_state = edit_save,
	.on_activity_result = edit_result,
	.on_destroy = edit_destroy,
};
