// SPDX-License-Identifier: MIT
/* A dialog, by its theme in the manifest.  Its window keeps the size that it chooses. */
#include "jotter.h"

static void cancel_clicked(GtkWidget *button, struct baton_activity *activity)
{
	baton_activity_finish(activity);
}

static void delete_clicked(GtkWidget *button, struct baton_activity *activity)
{
	baton_activity_set_result(activity, BATON_RESULT_OK, NULL);
	baton_activity_finish(activity);
}

static void confirm_create(struct baton_activity *activity, const struct baton_bundle *saved)
{
	struct page *page = baton_activity_data(activity);
	GtkWidget *buttons;

	if (!page_open(activity, "Delete this note?"))
		return;
	gtk_window_set_default_size(GTK_WINDOW(page->window), 320, 170);
	gtk_box_pack_start(GTK_BOX(page->body), gtk_label_new("It cannot be brought back."), true,
			   true, 0);
	buttons = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
	gtk_container_set_border_width(GTK_CONTAINER(buttons), 12);
	gtk_container_add(GTK_CONTAINER(page->body), buttons);
	add_style(page_button(activity, buttons, "Delete", delete_clicked), "destructive-action");
	gtk_widget_grab_focus(page_button(activity, buttons, "Cancel", cancel_clicked));
	gtk_widget_show_all(page->window);
}

const struct baton_activity_class confirm_class = {
	.name = ".Confirm",
	.data_size = sizeof(struct page),
	.on_create = confirm_create,
	.on_destroy = page_close,
};
