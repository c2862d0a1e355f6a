// SPDX-License-Identifier: MIT
/*
 * Prints the scenario of a seed: random apps, and random commands that make
 * sense where they stand, which is found by playing them on the simulator.
 */
#include <stdio.h>

#include "base/random.h"
#include "command/request.h"
#include "lib/random_app.h"
#include "shell/random.h"
#include "shell/shell.h"
#include "sim/sim.h"

#define NR_APPS 3

static void add_command(struct sim *sim, struct strbuf *line, const char *input)
{
	const struct install_context context = {
		.input = input, .input_size = input ? strlen(input) : 0
	};
	char *argv[RANDOM_MAX_WORDS];
	struct request request;
	struct step step = {};
	struct error err;

	if (input)
		printf("%s <<EOF\n%sEOF\n", line->data, input);
	else
		puts(line->data);
	if (shell_request_make(&request, random_split(line, argv), argv,
			       &context, NULL, &err)) {
		fprintf(stderr, "random-scenario: %s\n", err.text);
		exit(1);
	}
	request.flags = STEP_SETTLE;
	sim_play(sim, &request, &step);
	if (step.status)
		puts("expect error");
	shell_request_release(&request);
	step_release(&step);
	strbuf_truncate(line, 0);
}

/*
 * Between two calls of an app in the background, the app in front may or may
 * not have answered the manager.  Either order is right, on Android too.
 */
static void avoid_race(struct strbuf *line)
{
	const char *second = strstr(line->data, " then ");

	if (second && str_has_prefix(line->data, "app --from "))
		strbuf_truncate(line, second - line->data);
}

int main(int argc, char **argv)
{
	struct strbuf line = {};
	struct sim *sim;
	u64 seed;

	if (argc != 3) {
		fputs("usage: random-scenario SEED COMMANDS\n", stderr);
		return 2;
	}
	seed = strtoull(argv[1], NULL, 10);
	sim = sim_new();
	for (u32 app = 0; app < NR_APPS; app++) {
		char *manifest = random_manifest(app, &seed);

		strbuf_puts(&line, "pm install -");
		add_command(sim, &line, manifest);
		free(manifest);
	}
	for (long left = strtol(argv[2], NULL, 10); left > 0; left--) {
		random_command(&line, sim_system(sim), &seed);
		avoid_race(&line);
		add_command(sim, &line, NULL);
	}
	sim_free(sim);
	strbuf_release(&line);
	return 0;
}
