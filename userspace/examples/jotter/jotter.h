/* SPDX-License-Identifier: MIT */
/*
 * Jotter keeps notes, with GTK.  List starts Edit for a result, and Edit asks
 * Confirm, a dialog, before it deletes.  Each activity has one window.
 */
#ifndef JOTTER_H
#define JOTTER_H

#include <gtk/gtk.h>

#include <baton/app.h>

/* Edit's result, besides BATON_RESULT_OK with the extras "title", "text" and "colour". */
#define RESULT_DELETED 1

/* The data of each activity begins with one. */
struct page {
	GtkWidget *window; /* NULL while there is no screen */
	GtkWidget *bar;
	GtkWidget *body;
};

/* Makes the window, with a bar that has @title.  Gives false if there is no screen. */
bool page_open(struct baton_activity *activity, const char *title);
/* An on_destroy. */
void page_close(struct baton_activity *activity);
/* A button at the end of @box, whose @clicked gets it and @activity. */
GtkWidget *page_button(struct baton_activity *activity, GtkWidget *box, const char *label,
		       void (*clicked)(GtkWidget *button, struct baton_activity *activity));

void add_style(GtkWidget *widget, const char *style);
/* An intent for another of our activities, such as ".Edit". */
struct baton_intent *intent_for(struct baton_activity *activity, const char *name);

extern const struct baton_activity_class list_class, edit_class, confirm_class;

#endif
