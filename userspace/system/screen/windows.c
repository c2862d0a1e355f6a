// SPDX-License-Identifier: MIT
/*
 * A window is an activity's if that activity's process, or a child of it, made
 * it, and if it also bears the activity's name or comes from its wrapped program.
 */
#include <inttypes.h>
#include <unistd.h>

#include "protocol/calls.h"
#include "screen/screen.h"

#define MAX_WINDOWS 4 /* of one activity */
#define MAX_TITLE 80

static struct window *window_find(const struct screen *screen, s64 id)
{
	struct window *window;

	list_for_each(window, &screen->windows, node) {
		if (window->id == id)
			break;
	}
	return window;
}

static void read_name(struct window *window, const char *text)
{
	char *end;

	if (!text || !str_has_prefix(text, WINDOW_NAME_PREFIX))
		return;
	window->named = strtoull(text + strlen(WINDOW_NAME_PREFIX), &end, 10);
	window->claim = *end ? strtoul(end + 1, NULL, 10) : 0;
}

static void window_name(struct screen *screen, struct window *window, json_t *container)
{
	const char *title = json_string_value(json_object_get(container, "name")) ?: "";
	const char *app_id = json_string_value(json_object_get(container, "app_id"));

	free(window->title);
	window->title = xstrndup(title, strnlen(title, MAX_TITLE));
	if (window->owner || window->panel)
		return;
	screen->stale = true;
	if (window->client.nr_ancestors) {
		read_name(window, app_id);
		read_name(window, title);
		return;
	}
	window->panel = panel_find(screen, title);
	if (window->panel)
		window->panel->window = window;
}

static struct window *window_add(struct screen *screen, s64 id, json_t *container)
{
	int pid = 0, width = 0, height = 0;
	const struct gate *gate;
	struct window *window;

	json_unpack(container, "{s:i, s:{s:i, s:i}}", "pid", &pid, "geometry", "width", &width,
		    "height", &height);
	gate = gates_find(screen, pid);
	if (!gate && pid != getpid())
		return NULL;
	window = xmalloc(sizeof(*window));
	*window = (struct window){ .id = id, .width = width, .height = height };
	if (gate)
		window->client = *gate;
	list_add_tail(&window->node, &screen->windows);
	return window;
}

static void window_remove(struct screen *screen, struct window *window)
{
	if (window->panel)
		window->panel->window = NULL;
	if (window->shown) {
		str_set(&screen->told, NULL);
		screen->stale = true;
	}
	list_del(&window->node);
	free(window->title);
	free(window);
}

/* sway has given it the keyboard and raised it, and only the manager's word can make that last. */
static void window_touched(struct screen *screen, const struct window *window)
{
	const struct panel *panel = window->panel;
	u64 activity = window->owner;

	if (panel && (panel->kind == PANEL_STARTING || panel->kind == PANEL_SHADE))
		activity = panel->key;
	report(screen, REPORT_TOUCH, activity, NULL);
	screen->awaits_scene = true;
	str_set(&screen->told, NULL);
}

void windows_hear(struct screen *screen, const char *change, json_t *container)
{
	s64 id = json_integer_value(json_object_get(container, "id"));
	struct window *window = window_find(screen, id);

	if (!window && str_eq(change, "new"))
		window = window_add(screen, id, container);
	if (!window)
		return;
	if (str_eq(change, "new") || str_eq(change, "title"))
		window_name(screen, window, container);
	else if (str_eq(change, "close"))
		window_remove(screen, window);
	/* When a window closes, sway picks another by itself. */
	else if (str_eq(change, "focus") && !screen->refocusing && screen->told)
		window_touched(screen, window);
}

static bool belongs_to(const struct window *window, const struct pane *pane)
{
	if (!pane->claim || !gate_serves(&window->client, pane->process))
		return false;
	return pane->program ? gate_serves(&window->client, pane->program) :
			       window->named == pane->activity && window->claim == pane->claim;
}

static void ask_to_close(struct screen *screen, s64 id)
{
	char *command = xasprintf("[con_id=%" PRId64 "] kill", id);

	ipc_command(screen, command);
	free(command);
}

static void window_adopt(struct screen *screen, struct window *window, const struct pane *pane)
{
	const struct window *other;
	u32 count = 1;

	list_for_each(other, &screen->windows, node)
		count += other->owner == pane->activity && !other->surplus &&
			 belongs_to(other, pane);
	window->owner = pane->activity;
	window->surplus = count > MAX_WINDOWS;
	if (window->surplus)
		report_note(screen, "%s has more than %d windows; \"%s\" is not shown",
			    pane->component, MAX_WINDOWS, window->title);
	else if (count > 1)
		report_note(screen, "%s has %u windows; \"%s\" is shown over the first",
			    pane->component, count, window->title);
}

/* It may yet be a wrapped program's that is out of sight, which only the manager knows. */
static void report_stray(struct screen *screen, struct window *window)
{
	const struct screen_report stray = { REPORT_STRAY, .text = window->title,
					     .pids = window->client.ancestors,
					     .nr_pids = window->client.nr_ancestors };

	report_send(screen, &stray, &(struct strbuf){});
}

void windows_assign(struct screen *screen)
{
	const struct scene *scene = &screen->scene;
	struct window *window;

	list_for_each(window, &screen->windows, node) {
		bool forged = false;

		if (window->owner || !window->client.nr_ancestors)
			continue;
		for (u32 i = 0; i < scene->nr_panes && !window->owner; i++) {
			const struct pane *pane = &scene->panes[i];

			if (belongs_to(window, pane))
				window_adopt(screen, window, pane);
			forged |= window->named == pane->activity && pane->process &&
				  !gate_serves(&window->client, pane->process);
		}
		if (window->owner || window->judged || (window->named && !forged))
			continue;
		window->judged = true;
		report_stray(screen, window);
	}
}

bool window_shows(const struct window *window, const struct pane *pane)
{
	return window->owner == pane->activity && !window->surplus && belongs_to(window, pane);
}

/* A command may take any window off the list. */
void windows_close(struct screen *screen, s32 process, s32 program)
{
	const struct window *window;
	s64 *ids = NULL;
	u32 count = 0;

	list_for_each(window, &screen->windows, node) {
		if (gate_serves(&window->client, process) && gate_serves(&window->client, program))
			*array_push(ids, count) = window->id;
	}
	while (count)
		ask_to_close(screen, ids[--count]);
	free(ids);
}

static const char *owner_name(const struct screen *screen, const struct window *window)
{
	for (u32 i = 0; i < screen->scene.nr_panes; i++) {
		if (screen->scene.panes[i].activity == window->owner)
			return screen->scene.panes[i].component;
	}
	return window->owner ? "a hidden activity" : "no activity";
}

void windows_dump(const struct screen *screen, struct strbuf *out)
{
	const struct window *window;

	list_for_each(window, &screen->windows, node) {
		const struct rect *frame = &window->frame;
		size_t start = out->len;

		if (window->panel)
			strbuf_printf(out, "%s%s", panel_name(window->panel->kind),
				      window->panel->component ?: "");
		else if (window->client.nr_ancestors)
			strbuf_printf(out, "window of %s", owner_name(screen, window));
		else
			continue;
		if (window->shown)
			strbuf_printf(out, ": shown at %d,%d %dx%d%s", frame->x, frame->y,
				      frame->width, frame->height,
				      window->id == screen->focus ? " with the keyboard" : "");
		else
			strbuf_puts(out, ": hidden");
		if (!window->panel)
			strbuf_printf(out, "; pid %d, title \"%s\"", window->client.ancestors[0],
				      window->title);
		strbuf_mask_controls(out, start, '?');
		strbuf_putc(out, '\n');
	}
}
