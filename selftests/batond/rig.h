/* SPDX-License-Identifier: MIT */
/*
 * A real batond for one test, with a state folder and a log of its own.  What
 * goes wrong with the rig itself aborts the test, with the cause.
 */
#ifndef SELFTESTS_BATOND_RIG_H
#define SELFTESTS_BATOND_RIG_H

#include <sys/types.h>
#include <unistd.h>

#include "client/control.h"

struct rig {
	char folder[32];
	pid_t manager; /* 0 while none runs */
	int lifeline;
	struct control *control;
	const char *options; /* more for batond, with spaces between them */
	const char *permissions; /* elements for the manifests that are installed */
	struct step step; /* of the last command */
	struct strbuf text; /* what the last function gave */
	struct error err; /* why the last rig_start() failed */
};

/* Evaluates @condition until it holds, for up to 10 s. */
#define eventually(condition)                                      \
	({                                                         \
		int tries;                                         \
		for (tries = 1000; tries && !(condition); tries--) \
			usleep(10000);                             \
		tries > 0;                                         \
	})

/* Gives @text if it lacks @part, for the harness to print, and otherwise @part. */
const char *part_or_whole(const char *part, const char *text);
#define EXPECT_HAS(part, text) EXPECT_STREQ(part, part_or_whole(part, text))

void rig_init(struct rig *rig);
void rig_release(struct rig *rig);

/* Gives 0 once batond is ready, or else its exit status. */
int rig_start(struct rig *rig);
/* Sends @signal, and gives the wait status. */
int rig_stop(struct rig *rig, int signal);

/* Plays a command line as a step, and gives its status. */
__printf(2, 3) int rig_run(struct rig *rig, const char *fmt, ...);
/* The same with @input as its standard input. */
int rig_play(struct rig *rig, const char *line, const char *input);

/*
 * Installs com.test.NAME, with the exported activities Main (on the launcher)
 * and Next, which both get @attributes, and the private one Secret.  More options of
 * "pm install" may follow the path in @exec.
 */
int rig_install(struct rig *rig, const char *name, const char *attributes,
		const char *exec);

/* The tasks but home, front first: "[a/.Main a/.Next] [b/.Main]". */
const char *rig_tasks(struct rig *rig);
/* The process of the frontmost activity of com.test.NAME, or of "launcher"; or 0. */
pid_t rig_pid(struct rig *rig, const char *name);
/* Whether the last step has such an event, with @text in one of its values. */
bool rig_has_event(const struct rig *rig, u32 tag, const char *text);

/* These take an absolute path, or one within the rig's folder: "state/recents", "log". */
__printf(2, 3) const char *rig_path(struct rig *rig, const char *fmt, ...);
__printf(2, 3) const char *rig_read(struct rig *rig, const char *fmt,
				    ...); /* "" if missing */

bool process_runs(pid_t pid);

#endif
