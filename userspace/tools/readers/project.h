/* SPDX-License-Identifier: MIT */
/*
 * A Gradle build, from any folder in it: which module is the app, which variant
 * is meant, and so which files make up its manifest and its resources.
 */
#ifndef READERS_PROJECT_H
#define READERS_PROJECT_H

#include "base/error.h"
#include "readers/variant.h"

/* Zeroed, it is empty. */
struct project {
	struct variant *modules; /* the one that was asked for, and then all that it depends on */
	u32 nr_modules;
	bool incomplete; /* a note says what could not be read */
};

/*
 * @path is the folder of a repository, a module or its main source set.  A NULL
 * @variant means the release build of the default flavours.
 */
int project_read(struct project *project, const char *path, const char *variant,
		 struct strbuf *notes, struct error *err);
void project_release(struct project *project);

#endif
