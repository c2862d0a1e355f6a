// SPDX-License-Identifier: MIT
/*
 * Displays take the real outputs in order, and beyond those get virtual ones,
 * which have whatever size is asked for.  Output N shows the workspace "dN".
 */
#include <ctype.h>

#include "screen/screen.h"

/* So far apart that a pointer, or a window of the wrong size, stays on its own. */
#define OUTPUT_SPACING 20000
#define NAMED_OUTPUT_VERSION 4
#define FLIPPED 4

/* By enum wl_output_transform, which counts against the clock where sway counts with it. */
static const char *const transform_names[] = {
	"normal", "270", "180", "90", "flipped", "flipped-270", "flipped-180", "flipped-90",
};

static int hear_output(const void *implementation, void *proxy, u32 opcode,
		       const struct wl_message *message, union wl_argument *arguments)
{
	struct screen *screen = wl_proxy_get_user_data(proxy);

	for (u32 i = 0; i < screen->nr_outputs; i++) {
		if (screen->outputs[i].proxy == proxy && str_eq(message->name, "name"))
			str_set(&screen->outputs[i].name, arguments[0].s);
	}
	return 0;
}

void outputs_hear_global(struct screen *screen, u32 name, const char *interface, u32 version)
{
	struct wl_output *proxy;

	for (u32 i = 0; !interface && i < screen->nr_outputs; i++)
		screen->outputs_changed |= screen->outputs[i].global == name;
	if (!str_eq(interface, wl_output_interface.name))
		return;
	if (version < NAMED_OUTPUT_VERSION)
		session_fail(screen, "this sway is too old: it takes 1.7 or later");
	proxy = wl_registry_bind(screen->studio.registry, name, &wl_output_interface,
				 NAMED_OUTPUT_VERSION);
	wl_proxy_add_dispatcher((struct wl_proxy *)proxy, hear_output, NULL, screen);
	*array_push(screen->outputs, screen->nr_outputs) = (struct output){ .global = name,
									    .proxy = proxy };
	screen->outputs_changed = true;
}

/* The first round brings the new globals, and the second their names. */
static void learn_names(struct screen *screen)
{
	for (int round = 0; round < 2; round++) {
		if (wl_display_roundtrip(screen->studio.display) < 0)
			session_fail(screen, "the compositor has died");
	}
	for (u32 i = 0; i < screen->nr_outputs; i++) {
		const char *name = screen->outputs[i].name ?: "";

		while (isalnum((u8)*name) || *name == '-' || *name == '_')
			name++;
		if (*name || !screen->outputs[i].name)
			session_fail(screen, "output %u has a name that no command can take", i);
	}
	screen->outputs_changed = false;
}

static void measure(struct output *output, json_t *described)
{
	const char *name, *transform;
	int width, height;

	if (json_unpack(described, "{s:s, s:s, s:{s:i, s:i}}", "name", &name, "transform",
			&transform, "rect", "width", &width, "height", &height) ||
	    !str_eq(name, output->name))
		return;
	output->real = true;
	output->width = width;
	output->height = height;
	for (u32 i = 0; i < ARRAY_SIZE(transform_names); i++) {
		if (str_eq(transform, transform_names[i]))
			output->transform = i;
	}
}

static void measure_real_outputs(struct screen *screen)
{
	json_t *all = ipc_get_outputs(screen), *described;
	char *command;
	size_t index;

	json_array_foreach(all, index, described) {
		for (u32 i = 0; i < screen->nr_outputs; i++)
			measure(&screen->outputs[i], described);
	}
	json_decref(all);
	command = xasprintf("input type:touch map_to_output %1$s;"
			    "input type:pointer map_to_output %1$s",
			    screen->outputs->name);
	ipc_command(screen, command);
	free(command);
}

void outputs_open(struct screen *screen)
{
	ipc_ping(screen);
	learn_names(screen);
	/* A device may well be switched on before its display. */
	while (!screen->nr_outputs) {
		if (wl_display_dispatch(screen->studio.display) < 0)
			session_fail(screen, "the compositor has died");
		learn_names(screen);
	}
	if (!screen->settings->virtual)
		measure_real_outputs(screen);
}

int scene_find_display(const struct scene *scene, u32 id)
{
	for (u32 i = 0; i < scene->nr_displays; i++) {
		if (scene->displays[i].id == id)
			return (int)i;
	}
	return -1;
}

static u32 rotation_of(const struct screen *screen, u32 index)
{
	return index < screen->scene.nr_displays ? screen->scene.displays[index].rotation : 0;
}

u32 output_transform(const struct screen *screen, u32 index)
{
	u32 own = screen->outputs[index].transform;

	return (own & FLIPPED) | (own + 3 * rotation_of(screen, index)) % 4;
}

/* The bar is at the bottom, and at the right while the display is turned: apps keep their room. */
static struct rect bar_thickness(const struct screen *screen, u32 index)
{
	s32 size = !index && screen->settings->navigation ? NAVIGATION_HEIGHT : 0;

	return rotation_of(screen, index) % 2 ? (struct rect){ .width = size } :
						(struct rect){ .height = size };
}

struct rect output_bounds(const struct screen *screen, u32 index)
{
	const struct output *output = &screen->outputs[index];
	struct rect bounds = { (s32)index * OUTPUT_SPACING, 0, 64, 64 };
	bool turned = rotation_of(screen, index) % 2;

	if (output->real) {
		bounds.width = (s32)(turned ? output->height : output->width);
		bounds.height = (s32)(turned ? output->width : output->height);
	} else if (index < screen->scene.nr_displays) {
		struct rect bar = bar_thickness(screen, index);

		bounds.width = (s32)screen->scene.displays[index].width + bar.width;
		bounds.height = (s32)screen->scene.displays[index].height + bar.height;
	}
	return bounds;
}

struct rect output_area(const struct screen *screen, u32 index, struct rect *bar)
{
	struct rect all = output_bounds(screen, index), thickness = bar_thickness(screen, index);
	struct rect area = { 0, 0, all.width - thickness.width, all.height - thickness.height };

	*bar = thickness.width ? (struct rect){ area.width, 0, thickness.width, area.height } :
				 (struct rect){ 0, area.height, area.width, thickness.height };
	return area;
}

static void arrange(struct screen *screen, u32 index, struct strbuf *commands)
{
	struct output *output = &screen->outputs[index];
	struct rect bounds = output_bounds(screen, index), bar = bar_thickness(screen, index);
	bool turned = rotation_of(screen, index) % 2;
	struct strbuf wanted = {};

	strbuf_printf(&wanted, "output %s position %d 0 transform %s", output->name, bounds.x,
		      transform_names[output_transform(screen, index)]);
	if (output->real)
		strbuf_printf(&wanted, " dpms %s;", screen->scene.asleep ? "off" : "on");
	else
		strbuf_printf(&wanted, " mode --custom %dx%d;",
			      turned ? bounds.height : bounds.width,
			      turned ? bounds.width : bounds.height);
	if (!output->told)
		strbuf_printf(commands, "workspace d%u output %s;", index, output->name);
	if (!str_eq(output->told, wanted.data))
		strbuf_printf(
			commands,
			"%s workspace d%u; gaps right current set %d; gaps bottom current set %d;",
			wanted.data, index, bar.width, bar.height);
	free(output->told);
	output->told = strbuf_detach(&wanted);
}

void outputs_arrange(struct screen *screen, struct strbuf *commands)
{
	while (screen->nr_outputs < screen->scene.nr_displays) {
		u32 before = screen->nr_outputs;

		ipc_command(screen, "create_output");
		learn_names(screen);
		if (screen->nr_outputs == before)
			session_fail(screen, "the compositor cannot add a display");
	}
	for (u32 i = 0; i < screen->nr_outputs; i++)
		arrange(screen, i, commands);
}
