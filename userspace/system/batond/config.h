/* SPDX-License-Identifier: MIT */
/* batond's settings: from its file, and then from its command line. */
#ifndef BATOND_CONFIG_H
#define BATOND_CONFIG_H

#include "base/error.h"

#define EXIT_USAGE 2

struct config {
	/* Only the command line has these. */
	const char *state_dir; /* NULL for none */
	bool background;
	bool only_check;
	int lifeline; /* -1 for none */

	bool file_is_empty;
	char *kiosk; /* a package, or NULL */
	char *kiosk_class; /* complete; NULL for its launcher activity */
	int release;
	int max_cached;
	int hang_timeout; /* in seconds; 0 for never, -1 for the default */
	int freeze_after; /* likewise */
};

/* May be repeated, for a file that has changed.  Exits for bad usage, --help and --version. */
int config_read(struct config *config, int argc, char **argv, struct error *err);
/* On standard output, as a file that says the same. */
void config_print(const struct config *config);
/* Also after a failure. */
void config_release(struct config *config);

#endif
