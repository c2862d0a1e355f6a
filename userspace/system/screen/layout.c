// SPDX-License-Identifier: MIT
/*
 * A layout is a list of layers, from the back.  The first on each output fills
 * it and is tiled, so that no touch can raise it; the others float.  sway gets
 * all of it as one list of commands, and shows the result in one step.
 */
#include <inttypes.h>

#include "screen/screen.h"

/* How long the last layout stays for a window, since a starting window that soon goes is a flicker. */
#define COLD_HOLD (100 * NSEC_PER_MSEC)
#define WARM_HOLD (1500 * NSEC_PER_MSEC)
#define DIALOG_MARGIN 24

struct layer {
	struct window *window; /* NULL for a panel that the compositor does not have yet */
	u32 output;
	struct rect frame;
	bool tiled;
	bool focused;
};

struct layout {
	struct screen *screen;
	struct layer *layers;
	u32 nr_layers;
	struct absence *absences;
	u32 nr_absences;
	bool incomplete; /* a panel is on its way */
	bool early; /* so is a window */
};

static void add_layer(struct layout *layout, u32 output, struct window *window, struct rect frame)
{
	*array_push(layout->layers, layout->nr_layers) = (struct layer){ window, output, frame };
	layout->incomplete |= !window;
}

static void add_panel(struct layout *layout, u32 output, enum panel_kind kind, struct rect frame,
		      const struct pane *pane)
{
	u64 key = pane ? pane->activity : output;

	add_layer(layout, output, panel_want(layout->screen, kind, key, frame, pane)->window,
		  frame);
}

/* At the size that it chose, as far as that fits. */
static struct rect centre(const struct window *window, struct rect place)
{
	s32 width = max(1, min(window->width, place.width - 2 * DIALOG_MARGIN));
	s32 height = max(1, min(window->height, place.height - 2 * DIALOG_MARGIN));

	return (struct rect){ place.x + (place.width - width) / 2,
			      place.y + (place.height - height) / 2, width, height };
}

static bool has_window(const struct screen *screen, const struct pane *pane)
{
	const struct window *window;

	list_for_each(window, &screen->windows, node) {
		if (window_shows(window, pane))
			break;
	}
	return window;
}

/* Carries on from the last layout's, if that was of the same process or came before any. */
static struct absence note_absence(struct layout *layout, const struct pane *pane)
{
	struct screen *screen = layout->screen;
	struct absence absence = { pane->activity, pane->process, session_now() };
	u32 patience_s = screen->settings->patience_s;
	u64 deadline;

	for (u32 i = 0; i < screen->nr_absences; i++) {
		if (screen->absences[i].activity == pane->activity &&
		    (!screen->absences[i].process || screen->absences[i].process == pane->process))
			absence = screen->absences[i];
	}
	absence.process = pane->process;
	absence.cold |= !!(pane->flags & PANE_COLD);
	deadline = absence.since + patience_s * NSEC_PER_SEC;
	if (pane->claim && !absence.reported) {
		absence.reported = deadline <= session_now();
		if (absence.reported) {
			report_note(screen, "%s has had no window for %u s; ending it",
				    pane->component, patience_s);
			report(screen, REPORT_NO_WINDOW, pane->activity, NULL);
		} else {
			screen->deadline = min(screen->deadline, deadline);
		}
	}
	*array_push(layout->absences, layout->nr_absences) = absence;
	return absence;
}

/* Gives whether what was seen should stay a moment, in place of a starting window. */
static bool is_worth_waiting_for(struct layout *layout, const struct pane *pane,
				 struct absence absence)
{
	u64 end = absence.since + (absence.cold ? COLD_HOLD : WARM_HOLD);

	if (!(pane->claim || (pane->flags & PANE_UNDRAWN)) || end <= session_now())
		return false;
	layout->screen->deadline = min(layout->screen->deadline, end);
	return true;
}

static void add_pane(struct layout *layout, u32 output, const struct pane *pane)
{
	struct screen *screen = layout->screen;
	bool dialog = pane->flags & PANE_DIALOG;
	u32 before = layout->nr_layers;
	struct window *window;

	if (!has_window(screen, pane)) {
		if (is_worth_waiting_for(layout, pane, note_absence(layout, pane)))
			layout->early = true;
		else if (!(pane->flags & PANE_TRANSLUCENT))
			add_panel(layout, output, PANEL_STARTING, pane->frame, pane);
	} else if (dialog) {
		add_panel(layout, output, PANEL_SHADE, pane->frame, pane);
	}
	list_for_each(window, &screen->windows, node) {
		if (!window_shows(window, pane))
			continue;
		add_layer(layout, output, window,
			  dialog ? centre(window, pane->frame) : pane->frame);
		dialog = true;
	}
	if (layout->nr_layers > before)
		layout->layers[layout->nr_layers - 1].focused = pane->flags & PANE_FOCUSED;
}

static bool fills(const struct pane *pane, struct rect area)
{
	return !(pane->flags & PANE_TRANSLUCENT) && !pane->frame.x && !pane->frame.y &&
	       pane->frame.width >= area.width && pane->frame.height >= area.height;
}

static void add_output(struct layout *layout, u32 output)
{
	const struct scene *scene = &layout->screen->scene;
	struct rect bar, area = output_area(layout->screen, output, &bar);
	const struct pane *lowest = NULL;
	u32 first = layout->nr_layers;

	for (u32 i = 0; i < scene->nr_panes; i++) {
		if (scene_find_display(scene, scene->panes[i].display) == (int)output)
			lowest = &scene->panes[i];
	}
	if (!lowest || !fills(lowest, area))
		add_panel(layout, output,
			  scene->lock_screen && !scene->asleep && !output ? PANEL_LOCK_SCREEN :
									    PANEL_BACKDROP,
			  area, NULL);
	for (u32 i = scene->nr_panes; i--;) {
		if (scene_find_display(scene, scene->panes[i].display) == (int)output)
			add_pane(layout, output, &scene->panes[i]);
	}
	if (layout->nr_layers > first)
		layout->layers[first].tiled = true;
	if (bar.height)
		add_panel(layout, output, PANEL_NAVIGATION, bar, NULL);
}

static void print_hiding(struct strbuf *out, const struct window *window)
{
	strbuf_printf(out,
		      "[con_id=%" PRId64
		      "] floating enable, resize set %d px %d px, move to workspace hidden;",
		      window->id, window->frame.width, window->frame.height);
}

/* A floating window goes on top of the workspace that it enters. */
static void print_layer(struct strbuf *out, const struct screen *screen, const struct layer *layer)
{
	const struct rect *frame = &layer->frame;

	strbuf_printf(out, "[con_id=%" PRId64 "] ", layer->window->id);
	if (layer->tiled)
		strbuf_printf(out, "move to workspace d%u, floating disable;", layer->output);
	else
		strbuf_printf(
			out,
			"floating enable, move to workspace hidden, move to workspace d%u, resize set %d px %d px, move absolute position %d px %d px;",
			layer->output, frame->width, frame->height,
			output_bounds(screen, layer->output).x + frame->x, frame->y);
}

/*
 * Without a focused activity that has a window, the keyboard goes to a panel, or
 * failing that to what is in front: it is never left with a hidden window.
 */
static const struct layer *find_focus(const struct layout *layout)
{
	const struct layer *focus = layout->layers;

	for (u32 i = 0; i < layout->nr_layers; i++) {
		if (layout->layers[i].focused)
			focus = &layout->layers[i];
	}
	return focus;
}

static bool covers(const struct layer *upper, const struct layer *lower)
{
	const struct rect *a = &upper->frame, *b = &lower->frame;

	return upper > lower && upper->output == lower->output && a->x < b->x + b->width &&
	       b->x < a->x + a->width && a->y < b->y + b->height && b->y < a->y + a->height;
}

static void print_layers(struct strbuf *out, const struct layout *layout)
{
	const struct layer *focus = find_focus(layout), *end = layout->layers + layout->nr_layers;
	struct screen *screen = layout->screen;

	strbuf_truncate(&screen->overlay, 0);
	for (const struct layer *layer = layout->layers; layer < end; layer++) {
		print_layer(out, screen, layer);
		if (layer == focus)
			strbuf_printf(out, "[con_id=%" PRId64 "] focus;", layer->window->id);
		else if (!focus->tiled && covers(layer, focus))
			print_layer(&screen->overlay, screen, layer);
	}
}

void layout_restack(struct screen *screen)
{
	if (!screen->overlay.len)
		return;
	/* If the touch did move the focus, that news comes before the answer. */
	ipc_ping(screen);
	if (screen->told)
		ipc_command(screen, screen->overlay.data);
}

static bool has_layer(const struct layout *layout, const struct window *window)
{
	for (u32 i = 0; i < layout->nr_layers; i++) {
		if (layout->layers[i].window == window)
			return true;
	}
	return false;
}

static void apply(const struct layout *layout)
{
	struct strbuf commands = {}, layers = {};
	struct screen *screen = layout->screen;
	struct window *window;

	strbuf_puts(&commands, strbuf_str(&screen->output_commands));
	strbuf_truncate(&screen->output_commands, 0);
	list_for_each(window, &screen->windows, node) {
		if (window->shown && !has_layer(layout, window))
			print_hiding(&commands, window);
		window->shown = false;
	}
	for (u32 i = 0; i < layout->nr_layers; i++) {
		layout->layers[i].window->shown = true;
		layout->layers[i].window->frame = layout->layers[i].frame;
	}
	screen->focus = find_focus(layout)->window->id;
	print_layers(&layers, layout);
	if (commands.len || !str_eq(screen->told, layers.data)) {
		strbuf_puts(&commands, layers.data);
		str_set(&screen->told, layers.data);
		ipc_command(screen, commands.data);
	}
	strbuf_release(&layers);
	strbuf_release(&commands);
}

static void report_shown(struct screen *screen)
{
	for (u32 i = 0; i < screen->scene.nr_panes; i++) {
		struct pane *pane = &screen->scene.panes[i];

		if ((pane->flags & PANE_DUE) && has_window(screen, pane)) {
			report(screen, REPORT_FRAME, pane->activity, NULL);
			pane->flags &= ~PANE_DUE;
		}
	}
	if (screen->nr_shown != screen->nr_scenes)
		report(screen, REPORT_SHOWN, screen->nr_scenes, NULL);
	screen->nr_shown = screen->nr_scenes;
}

void layout_update(struct screen *screen)
{
	struct layout layout = { screen };
	struct panel *panel;

	screen->stale = false;
	screen->deadline = NEVER;
	if (!screen->scene.nr_displays || screen->awaits_scene)
		return;
	outputs_arrange(screen, &screen->output_commands);
	windows_assign(screen);
	list_for_each(panel, &screen->panels, node)
		panel->wanted = false;
	for (u32 i = 0; i < screen->nr_outputs; i++)
		add_output(&layout, i);
	free(screen->absences);
	screen->absences = layout.absences;
	screen->nr_absences = layout.nr_absences;
	if (!layout.incomplete && !layout.early && layout.nr_layers) {
		apply(&layout);
		panels_sweep(screen);
		report_shown(screen);
	}
	free(layout.layers);
}
