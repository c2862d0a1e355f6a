// SPDX-License-Identifier: MIT
/* The visible activities, and where each is.  It looks at no others. */
#include "manager/core.h"

#define PINNED_MARGIN 16

/* Where the display will not turn for an activity, that is smaller than its place. */
static struct rect frame_of(const struct ams *ams, const struct activity *activity)
{
	const struct configuration *display = &activity_display(activity)->config;
	struct rect place = { 0, 0, (s32)display->width_dp, (s32)display->height_dp };
	bool wide = place.width > place.height;
	s32 *start = wide ? &place.x : &place.y, *length = wide ? &place.width : &place.height;
	struct configuration config;
	s32 width, height;

	geometry_configure(ams, activity, &config);
	width = (s32)config.width_dp;
	height = (s32)config.height_dp;
	if (config.mode == WINDOW_PINNED)
		return (struct rect){ max(0, place.width - width - PINNED_MARGIN),
				      max(0, place.height - height - PINNED_MARGIN), width,
				      height };
	if (config.mode == WINDOW_BOTTOM)
		*start = *length - *length / 2;
	if (window_is_half(config.mode))
		*length /= 2;
	return (struct rect){ place.x + (place.width - width) / 2,
			      place.y + (place.height - height) / 2, width, height };
}

static bool is_cold(const struct ams *ams, const struct activity *activity)
{
	return !activity->process || (activity->program && activity->frame_due) ||
	       (ams->launching == activity->id && ams->launch_state == LAUNCH_STATE_COLD);
}

static u32 flags_of(const struct ams *ams, const struct activity *activity)
{
	return (activity->frame_due ? PANE_DUE : 0) | (activity->drawn ? 0 : PANE_UNDRAWN) |
	       (is_cold(ams, activity) ? PANE_COLD : 0) |
	       (activity->info->translucent ? PANE_TRANSLUCENT : 0) |
	       (activity->info->floating ? PANE_DIALOG : 0) |
	       (activity == focus_top(ams) ? PANE_FOCUSED : 0);
}

void scene_write(const struct ams *ams, struct baton_parcel *parcel)
{
	struct scene scene = { .asleep = ams->sleeping,
			       .lock_screen = ams->lock_screen_up,
			       .night = ams->main_display.config.night };
	const struct activity *activity;
	const struct display *display;

	list_for_each(display, &ams->displays, node) {
		*array_push(scene.displays, scene.nr_displays) =
			(struct scene_display){ display->id, display->config.width_dp,
						display->config.height_dp,
						display->config.rotation };
	}
	list_for_each(activity, &ams->visible, visible_node) {
		/* An app can pile up translucent activities without end. */
		if (scene.nr_panes == SCENE_MAX_PANES || activity->info->no_display)
			continue;
		*array_push(scene.panes, scene.nr_panes) = (struct pane){
			.activity = activity->id,
			.display = activity_display(activity)->id,
			.flags = flags_of(ams, activity),
			.frame = frame_of(ams, activity),
			.process = activity->process ? activity->process->pid : 0,
			.claim = activity->window,
			.program = activity->program,
			.component = activity->info->short_component,
			.label = (char *)activity_label(activity->info),
		};
	}
	schema_write(parcel, &scene_schema, &scene);
	free(scene.displays);
	free(scene.panes);
}
