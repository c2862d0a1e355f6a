// SPDX-License-Identifier: MIT
#include "scene/scene.h"

/* clang-format off */
static DEFINE_SCHEMA(rect_schema, struct rect,
	FIELD(struct rect, x),
	FIELD(struct rect, y),
	FIELD(struct rect, width),
	FIELD(struct rect, height));

static DEFINE_SCHEMA(display_schema, struct scene_display,
	FIELD(struct scene_display, id),
	FIELD(struct scene_display, width),
	FIELD(struct scene_display, height),
	FIELD(struct scene_display, rotation));

static DEFINE_SCHEMA(pane_schema, struct pane,
	FIELD(struct pane, activity),
	FIELD(struct pane, display),
	FIELD(struct pane, flags),
	FIELD_AS(struct pane, frame, rect_schema),
	FIELD(struct pane, process),
	FIELD(struct pane, claim),
	FIELD(struct pane, program),
	FIELD(struct pane, component),
	FIELD(struct pane, label));

DEFINE_SCHEMA(scene_schema, struct scene,
	FIELD_ARRAY(struct scene, displays, nr_displays, display_schema),
	FIELD_ARRAY(struct scene, panes, nr_panes, pane_schema),
	FIELD(struct scene, asleep),
	FIELD(struct scene, lock_screen),
	FIELD(struct scene, night));

static DEFINE_SCHEMA(pixel_schema, struct step_pixel,
	FIELD(struct step_pixel, display),
	FIELD(struct step_pixel, x),
	FIELD(struct step_pixel, y),
	FIELD(struct step_pixel, wanted),
	FIELD(struct step_pixel, seen));

DEFINE_SCHEMA(screen_order_schema, struct screen_order,
	FIELD(struct screen_order, id),
	FIELD(struct screen_order, kind),
	FIELD(struct screen_order, display),
	FIELD(struct screen_order, x),
	FIELD(struct screen_order, y),
	FIELD(struct screen_order, process),
	FIELD(struct screen_order, program),
	FIELD(struct screen_order, text),
	FIELD_ARRAY(struct screen_order, pixels, nr_pixels, pixel_schema),
	FIELD(struct screen_order, picture),
	FIELD(struct screen_order, end_x),
	FIELD(struct screen_order, end_y),
	FIELD(struct screen_order, duration_ms));

DEFINE_SCHEMA(screen_report_schema, struct screen_report,
	FIELD(struct screen_report, kind),
	FIELD(struct screen_report, id),
	FIELD(struct screen_report, text),
	FIELD_ARRAY(struct screen_report, pixels, nr_pixels, pixel_schema),
	FIELD_ARRAY(struct screen_report, pids, nr_pids, s32_schema),
	FIELD(struct screen_report, seconds));

DEFINE_SCHEMA(screen_hello_schema, struct screen_hello,
	FIELD(struct screen_hello, socket),
	FIELD(struct screen_hello, width),
	FIELD(struct screen_hello, height));

static DEFINE_SCHEMA(entry_schema, struct menu_entry,
	FIELD(struct menu_entry, kind),
	FIELD(struct menu_entry, task),
	FIELD(struct menu_entry, component),
	FIELD(struct menu_entry, label));

DEFINE_SCHEMA(menu_schema, struct menu,
	FIELD_ARRAY(struct menu, entries, nr_entries, entry_schema),
	FIELD(struct menu, only_recents));

DEFINE_SCHEMA(menu_choice_schema, struct menu_choice,
	FIELD_AS(struct menu_choice, entry, entry_schema),
	FIELD(struct menu_choice, other));

DEFINE_SCHEMA(wrapper_call_schema, struct wrapper_call,
	FIELD(struct wrapper_call, close),
	FIELD(struct wrapper_call, note));
/* clang-format on */
