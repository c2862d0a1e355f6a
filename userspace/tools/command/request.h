/* SPDX-License-Identifier: MIT */
/* The client's part of a shell command.  It stands apart so that batond links no reader. */
#ifndef COMMAND_REQUEST_H
#define COMMAND_REQUEST_H

#include "client/step.h"
#include "readers/install.h"

/*
 * Checks a command line, with no running system, and reads what it names.  A
 * failure means that it is malformed, and @err has the cause and a suggestion.
 * A leading "adb" or "adb shell" is dropped.  Unless @package is NULL it gets a
 * reference to what "pm install" read, or NULL for any other command.
 *
 * @request borrows @argv and has no flags yet.
 */
int shell_request_make(struct request *request, int argc, char **argv,
		       const struct install_context *context, struct package **package,
		       struct error *err);
void shell_request_release(struct request *request);

/* The FILE of a "screencap" that has one; otherwise NULL. */
const char *request_picture_file(const struct request *request);
int step_save_picture(const struct step *step, const char *path, struct error *err);

#endif
