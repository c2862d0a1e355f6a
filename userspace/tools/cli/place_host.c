// SPDX-License-Identifier: MIT
/* The two places where the player can ask for each step in turn. */
#include <stdio.h>

#include "cli/place.h"
#include "scenario/escape.h"
#include "scene/scene.h"
#include "sim/sim.h"

static void warn_of_programs(const struct scenario *scenario)
{
	struct strbuf place = {};

	escape_line(&place, scenario->name);
	for (u32 i = 0; i < scenario->nr_commands; i++) {
		const struct scenario_command *command = &scenario->commands[i];

		if (command->package && command->package->exec)
			fprintf(stderr,
				"%s:%u: note: --sim runs the stand-in app in place of --exec's program\n",
				strbuf_str(&place), command->line);
	}
	strbuf_release(&place);
}

void play_in_simulator(struct player *player, const struct playlist *list)
{
	for (const struct play *play = list->plays; play < list->plays + list->count; play++) {
		struct control *control = sim_control(sim_new());

		if (!play->continues)
			warn_of_programs(play->scenario);
		player_play(player, play, control);
		control_close(control);
	}
}

void play_natively(struct player *player, const struct playlist *list, bool screen)
{
	for (const struct play *play = list->plays; play < list->plays + list->count; play++) {
		struct control *control = NULL;
		struct error err;

		if (!player_wants_play(player, play))
			continue;
		if (control_boot_with(&control, screen ? SCREEN_PROGRAM : NULL, &err)) {
			player_begin(player, play);
			player_end(player, err.text);
		} else {
			player_play(player, play, control);
		}
		control_close(control);
	}
}
