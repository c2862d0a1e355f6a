// SPDX-License-Identifier: MIT
#include "batond/rig.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>

#include "base/text.h"
#include "batond/storage.h"
#include "command/request.h"
#include "scenario/words.h"
#include "shell/shell.h"

#define PREFIX "com.test."

#define MANIFEST                                                                      \
	"<manifest xmlns:android='http://schemas.android.com/apk/res/android'\n"      \
	"package='" PREFIX "%s'>%s<application>\n"                                    \
	"<activity android:name='.Main' android:exported='true' %s><intent-filter>\n" \
	"<action android:name='android.intent.action.MAIN'/>\n"                       \
	"<category android:name='android.intent.category.LAUNCHER'/>\n"               \
	"</intent-filter></activity>\n"                                               \
	"<activity android:name='.Next' android:exported='true' %s/>\n"               \
	"<activity android:name='.Secret'/>\n"                                        \
	"</application></manifest>\n"

static void require(bool condition, const char *cause)
{
	if (condition)
		return;
	fprintf(stderr, "# rig: %s\n", cause);
	abort();
}

void rig_init(struct rig *rig)
{
	*rig = (struct rig){ .folder = "/tmp/rig-XXXXXX" };
	require(mkdtemp(rig->folder) && !chmod(rig->folder, 0755), "no folder");
}

void rig_release(struct rig *rig)
{
	if (rig->manager)
		rig_stop(rig, SIGTERM);
	remove_tree(AT_FDCWD, rig->folder);
	step_release(&rig->step);
	strbuf_release(&rig->text);
}

static void format_path(struct rig *rig, struct strbuf *path, const char *fmt,
			va_list args)
{
	strbuf_truncate(path, 0);
	if (fmt[0] != '/')
		strbuf_printf(path, "%s/", rig->folder);
	strbuf_vprintf(path, fmt, args);
}

const char *rig_path(struct rig *rig, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	format_path(rig, &rig->text, fmt, args);
	va_end(args);
	return rig->text.data;
}

const char *rig_read(struct rig *rig, const char *fmt, ...)
{
	struct strbuf path = {};
	struct error err;
	va_list args;

	va_start(args, fmt);
	format_path(rig, &path, fmt, args);
	va_end(args);
	strbuf_truncate(&rig->text, 0);
	file_read(path.data, 1U << 20, &rig->text, &err);
	strbuf_release(&path);
	return strbuf_str(&rig->text);
}

static __noreturn void become_manager(struct rig *rig, int lifeline)
{
	/* This descriptor stays open too: it is the stray one that no app may get. */
	int log = open(rig_path(rig, "log"), O_WRONLY | O_CREAT | O_APPEND,
		       0600);
	char *line = xasprintf("exec batond --state %s/state --lifeline=%d %s",
			       rig->folder, dup(lifeline), rig->options ?: "");

	dup2(log, STDERR_FILENO);
	setenv("RIG_SECRET", "not for apps", 1);
	execl("/bin/sh", "sh", "-c", line, NULL);
	_exit(127);
}

int rig_start(struct rig *rig)
{
	int fds[2];

	require(!socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, fds),
		"no socket");
	rig->manager = fork();
	require(rig->manager >= 0, "no fork");
	if (!rig->manager)
		become_manager(rig, fds[1]);
	close(fds[1]);
	rig->lifeline = fds[0];
	rig->err = (struct error){};
	if (read(fds[0], rig->err.text, sizeof(rig->err.text) - 1) <= 0 ||
	    rig->err.text[0])
		return WEXITSTATUS(rig_stop(rig, 0)) ?: -1;
	require(!control_connect(&rig->control, &rig->err), rig->err.text);
	return 0;
}

int rig_stop(struct rig *rig, int signal)
{
	int status;

	kill(rig->manager, signal);
	require(waitpid(rig->manager, &status, 0) == rig->manager,
		"batond is no child");
	rig->manager = 0;
	close(rig->lifeline);
	control_close(rig->control);
	rig->control = NULL;
	return status;
}

int rig_play(struct rig *rig, const char *line, const char *input)
{
	struct install_context context = { .input = input,
					   .input_size = strlen(input) };
	struct words_reader reader = { line, 1 };
	struct words words = {};
	struct request request;
	struct error err;

	require(words_read(&reader, &words, &err) > 0, line);
	require(!shell_request_make(&request, words.argc, words.argv, &context,
				    NULL, &err),
		err.text);
	request.flags = STEP_SCENARIO;
	require(!control_play(rig->control, &request, &rig->step, &err),
		err.text);
	shell_request_release(&request);
	words_release(&words);
	return rig->step.status;
}

int rig_run(struct rig *rig, const char *fmt, ...)
{
	struct strbuf line = {};
	va_list args;
	int status;

	va_start(args, fmt);
	strbuf_vprintf(&line, fmt, args);
	va_end(args);
	status = rig_play(rig, line.data, "");
	strbuf_release(&line);
	return status;
}

int rig_install(struct rig *rig, const char *name, const char *attributes,
		const char *exec)
{
	char *line = exec ? xasprintf("pm install --exec %s -", exec) :
			    xstrdup("pm install -");
	char *manifest = xasprintf(MANIFEST, name, rig->permissions ?: "",
				   attributes, attributes);
	int status = rig_play(rig, line, manifest);

	free(manifest);
	free(line);
	return status;
}

const char *rig_tasks(struct rig *rig)
{
	struct strbuf *out = &rig->text;

	rig_run(rig, "sleep 0");
	strbuf_truncate(out, 0);
	for (u32 i = 0; i < rig->step.nr_tasks; i++) {
		const struct step_task *task = &rig->step.tasks[i];

		if (task->home)
			continue;
		strbuf_puts(out, out->len ? " [" : "[");
		for (u32 j = 0; j < task->nr_activities; j++)
			strbuf_printf(out, "%s%s", j ? " " : "",
				      task->activities[j].activity +
					      strlen(PREFIX));
		strbuf_putc(out, ']');
	}
	return strbuf_str(out);
}

pid_t rig_pid(struct rig *rig, const char *name)
{
	char part[64];

	snprintf(part, sizeof(part), ".%s/", name);
	rig_run(rig, "sleep 0");
	for (u32 i = 0; i < rig->step.nr_tasks; i++) {
		const struct step_task *task = &rig->step.tasks[i];

		for (u32 j = task->nr_activities; j--;) {
			if (strstr(task->activities[j].activity, part))
				return task->activities[j].pid;
		}
	}
	return 0;
}

bool rig_has_event(const struct rig *rig, u32 tag, const char *text)
{
	for (u32 i = 0; i < rig->step.nr_events; i++) {
		const struct event *event = &rig->step.events[i].event;

		for (u32 j = 0; event->tag == tag && j < event->nr_values; j++) {
			if (event->values[j].text &&
			    strstr(event->values[j].text, text))
				return true;
		}
	}
	return false;
}

const char *part_or_whole(const char *part, const char *text)
{
	return strstr(text, part) ? part : text;
}

bool process_runs(pid_t pid)
{
	char path[32], line[256];
	const char *name_end = NULL;
	FILE *file;

	snprintf(path, sizeof(path), "/proc/%d/stat", pid);
	file = fopen(path, "re");
	if (!file)
		return false;
	if (fgets(line, sizeof(line), file))
		name_end = strrchr(line, ')');
	fclose(file);
	return name_end && name_end[2] != 'Z';
}
