/* SPDX-License-Identifier: MIT */
/* Which way up each display is, and the configuration that an activity has in its place there. */
#ifndef AMS_POLICY_GEOMETRY_H
#define AMS_POLICY_GEOMETRY_H

#include "ams/record/model.h"

#define PHYSICAL_WIDTH 1080
#define PHYSICAL_HEIGHT 2340
#define PHYSICAL_DENSITY 420
#define DP_DENSITY 160 /* at which a dp is a pixel */

bool display_is_large(const struct display *display);
bool limits_are_ignored(const struct ams *ams, const struct display *display,
			const struct activity_info *info);
bool may_be_in_half(const struct display *display, const struct activity_info *info, bool home);
void geometry_measure(struct display *display);
void geometry_turn(struct ams *ams);
bool orientation_conflicts(const struct activity_info *info, const struct configuration *config);
void geometry_configure(const struct ams *ams, const struct activity *activity,
			struct configuration *config);
u32 geometry_other_changes(const struct ams *ams, const struct configuration *config);
u32 geometry_unhandled(const struct ams *ams, const struct activity *activity,
		       const struct configuration *config);

#endif
