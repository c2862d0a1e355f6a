// SPDX-License-Identifier: MIT
#include <poll.h>
#include <stdio.h>

#include "app/thread.h"
#include "card/card.h"
#include "package/registry.h"
#include "standin/program.h"

#define DIALOG_WIDTH 320
#define DIALOG_HEIGHT 240
#define RESOLVER_HEIGHT 360

/* The callbacks of struct app_builtin have no room for a context. */
static struct {
	struct studio studio;
	struct list views;
	struct menu menu;
} shown;

static struct view *view_find(const struct baton_activity *activity)
{
	struct view *view;

	list_for_each(view, &shown.views, node) {
		if (view->activity == activity)
			break;
	}
	return view;
}

static void check(struct baton_app *app, int ret)
{
	if (ret)
		baton_looper_quit(baton_app_looper(app), 0);
}

static void compositor_ready(int fd, u32 events, void *app)
{
	check(app, studio_dispatch(&shown.studio) ?: studio_flush(&shown.studio));
}

static bool connect_once(struct baton_app *app)
{
	struct error err;

	if (shown.studio.wm_base)
		return true;
	if (studio_open(&shown.studio, NULL, &err)) {
		fprintf(stderr, "%s: %s\n", baton_app_package(app), err.text);
		return false;
	}
	baton_looper_add_fd(baton_app_looper(app), wl_display_get_fd(shown.studio.display), POLLIN,
			    compositor_ready, app);
	return true;
}

static void view_open(struct baton_activity *activity)
{
	struct baton_app *app = baton_activity_app(activity);
	bool is_list = str_eq(baton_app_package(app), LAUNCHER_PACKAGE);
	u32 style = activity->launch.window_style;
	const char *name;
	struct view *view;

	if (activity->launch.no_display || baton_activity_is_finishing(activity))
		return;
	name = baton_activity_window_name(activity);
	if (!name || !connect_once(app))
		return;
	view = xmalloc(sizeof(*view));
	*view = (struct view){
		.canvas = { is_list ? &list_ops : &card_ops,
			    (int)baton_activity_config(activity, BATON_CONFIG_WIDTH_DP),
			    (int)baton_activity_config(activity, BATON_CONFIG_HEIGHT_DP),
			    style != STYLE_TRANSLUCENT },
		.activity = activity,
		.menu = &shown.menu,
		.selected = -1,
	};
	if (style == STYLE_DIALOG) {
		view->canvas.width = DIALOG_WIDTH;
		view->canvas.height = is_list ? RESOLVER_HEIGHT : DIALOG_HEIGHT;
	}
	list_add(&view->node, &shown.views);
	canvas_open(&view->canvas, &shown.studio, name);
}

static void view_close(struct view *view)
{
	canvas_close(&view->canvas);
	list_del(&view->node);
	free(view);
}

static void view_follow(struct view *view, enum baton_callback callback)
{
	bool is_card = view->canvas.ops == &card_ops;
	int task;

	if (callback == BATON_ON_CONFIGURATION_CHANGED)
		view->canvas.stale = true;
	if (!is_card && callback == BATON_ON_STOP && (view->selected >= 0 || view->scrolled)) {
		view->selected = -1;
		view->scrolled = 0;
		view->canvas.stale = true;
	}
	/* An activity may change tasks. */
	if (!is_card ||
	    (callback != BATON_ON_START && callback != BATON_ON_PICTURE_IN_PICTURE_MODE_CHANGED))
		return;
	task = report_call_about(view->activity, CALL_GET_TASK, 0);
	view->canvas.stale |= task != view->task;
	view->task = task;
}

static void observe(struct baton_activity *activity, enum baton_callback callback,
		    enum baton_phase phase, void *app)
{
	struct view *view = view_find(activity);

	if (phase != BATON_AFTER)
		return;
	if (callback == BATON_ON_CREATE)
		view_open(activity);
	else if (view && callback == BATON_ON_DESTROY)
		view_close(view);
	else if (view)
		view_follow(view, callback);
	if (shown.studio.wm_base)
		check(app, studio_flush(&shown.studio));
}

static const struct schema *schema_of(u32 code)
{
	return code == CALL_MENU ? &menu_schema : standin_program.builtin->schema_of(code);
}

static void handle(struct app_thread *thread, u32 code, void *payload)
{
	struct menu *menu = payload;
	struct view *view;

	if (code != CALL_MENU) {
		standin_program.builtin->handle(thread, code, payload);
		return;
	}
	schema_clear(&menu_schema, &shown.menu);
	shown.menu = *menu;
	*menu = (struct menu){};
	list_for_each(view, &shown.views, node)
		list_refresh(view);
	if (shown.studio.wm_base)
		check(&thread->app, studio_flush(&shown.studio));
}

int main(int argc, char **argv)
{
	struct app_program program = str_eq(argv[1], LAUNCHER_PACKAGE) ? launcher_program :
									 standin_program;
	struct app_builtin builtin = *program.builtin;
	struct baton_app *app;

	program_invocation_short_name = argv[1] ?: argv[0];
	builtin.schema_of = schema_of;
	builtin.handle = handle;
	program.builtin = &builtin;
	list_init(&shown.views);
	if (app_new_with(&app, &program))
		return EXIT_FAILURE;
	baton_app_add_observer(app, observe, app);
	baton_looper_run(baton_app_looper(app));
	return 0;
}
