/* SPDX-License-Identifier: MIT */
/* What "baton check" and "baton starts" share: each takes an app and a few options of its own. */
#ifndef CHECK_COMMAND_H
#define CHECK_COMMAND_H

#include <jansson.h>

#include "base/strbuf.h"
#include "package/options.h"

#define MAX_OPTIONS 16

struct app_command {
	const char *name;
	const char *usage;
	const char *const *options; /* and then NULL.  A name that ends in '=' takes a value. */
	/* @values has NULL for an option that is not given.  Gives the exit status, or an error. */
	int (*run)(const struct install_options *app, const char *const *values, struct strbuf *out,
		   struct error *err);
};

int app_command_main(const struct app_command *command, int argc, char **argv);

/* Takes @object, and prints it as one line. */
void print_json(struct strbuf *out, json_t *object);
/* An array of the lines of @text. */
json_t *json_lines(const char *text);

#endif
