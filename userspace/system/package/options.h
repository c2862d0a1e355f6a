/* SPDX-License-Identifier: MIT */
/* The words after "pm install".  The client acts on them, and the manager checks them again. */
#ifndef PACKAGE_OPTIONS_H
#define PACKAGE_OPTIONS_H

#include "package/package.h"

/* Zeroed, it is empty.  It owns its strings. */
struct install_options {
	char *path; /* as typed; "-" stands for standard input; NULL only with @wrap */
	struct string_list splits; /* the APKs after @path */
	char *variant;
	char *package;
	char *namespace;
	char *exec;
	char *wrap;
	u32 target_sdk; /* 0 if not given */
	struct string_list placeholders; /* "KEY=VALUE" */
	struct string_list merges;
	struct string_list res_dirs;
	struct launch launch;
};

/* These two leave out the options of launch.h.  The lines for a --help text: */
extern const char install_options_help[];
/* and the names, up to a NULL. */
extern const char *const install_option_names[];

/*
 * Takes the PATH or the option at the head of @argv, for a command that has
 * other options too.  Gives the number of words used, or -EINVAL.
 */
int install_options_take(struct install_options *options, int argc, char *const *argv,
			 struct error *err);

/* Takes all of @argv: the words after "pm install".  Release @options even on failure. */
int install_options_parse(struct install_options *options, int argc, char *const *argv,
			  struct error *err);
void install_options_release(struct install_options *options);

#endif
