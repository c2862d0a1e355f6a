// SPDX-License-Identifier: MIT
/* All that joins GTK to baton: one main loop, and one window for each activity. */
#include <glib-unix.h>

#include "jotter.h"

static const char styles[] =
	".bar { background: #00695c; color: white; padding: 8px 8px 8px 16px; }\n"
	".bar > label { font-size: 20px; font-weight: bold; }\n"
	"button { min-height: 32px; min-width: 48px; }\n"
	"row { padding: 12px 16px; border-left: 8px solid transparent; }\n"
	"textview { font-size: 16px; }\n"
	".title { font-size: 17px; font-weight: bold; }\n"
	"row.yellow { border-color: #f9c846; } button.yellow { background: #f9c846; }\n"
	"row.green { border-color: #7cc47f; } button.green { background: #7cc47f; }\n"
	"row.blue { border-color: #6fa8f5; } button.blue { background: #6fa8f5; }\n"
	".swatches button { border: 3px solid transparent; border-radius: 20px; box-shadow: none; }\n"
	".swatches button:checked { border-color: #263238; }";

void add_style(GtkWidget *widget, const char *style)
{
	gtk_style_context_add_class(gtk_widget_get_style_context(widget), style);
}

/* Not in main(): the app may be started before there is a screen. */
static void start_gtk(void)
{
	GtkCssProvider *provider;

	if (gdk_display_get_default())
		return;
	gtk_init(NULL, NULL);
	provider = gtk_css_provider_new();
	gtk_css_provider_load_from_data(provider, styles, -1, NULL);
	gtk_style_context_add_provider_for_screen(gdk_screen_get_default(),
						  GTK_STYLE_PROVIDER(provider),
						  GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
	g_object_unref(provider);
}

bool page_open(struct baton_activity *activity, const char *title)
{
	const char *name = baton_activity_window_name(activity);
	struct page *page = baton_activity_data(activity);

	if (!name)
		return false;
	start_gtk();
	g_object_set(gtk_settings_get_default(), "gtk-application-prefer-dark-theme",
		     baton_activity_config(activity, BATON_CONFIG_NIGHT), NULL);
	page->window = gtk_window_new(GTK_WINDOW_TOPLEVEL);
	gtk_window_set_title(GTK_WINDOW(page->window), name);
	gtk_window_set_decorated(GTK_WINDOW(page->window), false);
	gtk_window_set_default_size(GTK_WINDOW(page->window),
				    (int)baton_activity_config(activity, BATON_CONFIG_WIDTH_DP),
				    (int)baton_activity_config(activity, BATON_CONFIG_HEIGHT_DP));
	g_signal_connect(page->window, "delete-event", G_CALLBACK(gtk_true), NULL);

	page->body = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
	page->bar = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
	add_style(page->bar, "bar");
	gtk_container_add(GTK_CONTAINER(page->window), page->body);
	gtk_container_add(GTK_CONTAINER(page->body), page->bar);
	gtk_container_add(GTK_CONTAINER(page->bar), gtk_label_new(title));
	return true;
}

void page_close(struct baton_activity *activity)
{
	struct page *page = baton_activity_data(activity);

	if (page->window)
		gtk_widget_destroy(page->window);
}

GtkWidget *page_button(struct baton_activity *activity, GtkWidget *box, const char *label,
		       void (*clicked)(GtkWidget *button, struct baton_activity *activity))
{
	GtkWidget *button = gtk_button_new_with_label(label);

	g_signal_connect(button, "clicked", G_CALLBACK(clicked), activity);
	gtk_box_pack_end(GTK_BOX(box), button, false, false, 0);
	return button;
}

struct baton_intent *intent_for(struct baton_activity *activity, const char *name)
{
	struct baton_intent *intent = baton_intent_new();

	baton_intent_set_component(intent, baton_app_package(baton_activity_app(activity)), name);
	return intent;
}

static gboolean dispatch(int fd, GIOCondition condition, void *app)
{
	if (baton_looper_dispatch(baton_app_looper(app)))
		g_main_loop_quit(baton_app_data(app));
	return G_SOURCE_CONTINUE;
}

int main(void)
{
	const struct baton_activity_class classes[] = { list_class, edit_class, confirm_class, {} };
	GMainLoop *loop = g_main_loop_new(NULL, false);
	struct baton_app *app;

	if (baton_app_new(&app, classes, NULL))
		return 1;
	baton_app_set_data(app, loop);
	g_unix_fd_add(baton_looper_fd(baton_app_looper(app)), G_IO_IN, dispatch, app);
	g_main_loop_run(loop);
	baton_app_free(app);
	g_main_loop_unref(loop);
	return 0;
}
