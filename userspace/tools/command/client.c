// SPDX-License-Identifier: MIT
#include "command/client.h"

#include <baton/manager.h>
#include <inttypes.h>
#include <poll.h>
#include <stdio.h>
#include <unistd.h>

#include "base/text.h"
#include "client/client.h"
#include "command/request.h"
#include "shell/shell.h"
#include "shell/table.h"

#define EXIT_USAGE 2

static int complain(const char *text, int status)
{
	fprintf(stderr, "%s\n", text);
	return status;
}

static int connect_to_manager(struct baton_manager **manager)
{
	int ret = baton_manager_open(manager);
	struct error err;

	if (ret == -ENOENT)
		return complain("The baton module is not loaded.", EXIT_USAGE);
	if (!ret)
		return 0;
	client_explain(ret, &err);
	return complain(err.text, EXIT_USAGE);
}

static void print_log_entry(const struct baton_log_entry *heard, void *filter)
{
	struct log_entry entry = { .time = heard->time_ns, .pid = heard->pid };
	struct event *event = &entry.event;
	struct strbuf out = {};

	if (heard->missed)
		printf("--------- %" PRIu64 " entries were lost\n", heard->missed);
	event->tag = event_tag_lookup(heard->tag);
	for (; event->nr_values < EVENT_MAX_VALUES && heard->values[event->nr_values];
	     event->nr_values++)
		event->values[event->nr_values].text = heard->values[event->nr_values];
	logcat_print(&out, filter, &entry);
	fputs(strbuf_str(&out), stdout);
	strbuf_release(&out);
}

static int follow_log(struct baton_manager *manager, struct shell_call *call)
{
	int ret = baton_manager_watch_log(manager, BATON_LOG_HISTORY, print_log_entry, &call->log);

	while ((!ret || ret == -EINTR) && !fflush(stdout))
		ret = baton_manager_dispatch(manager, -1);
	return ret;
}

static bool answer(const struct baton_question *question, void *data)
{
	const struct shell_call *call = data;
	bool start = question->type == BATON_QUESTION_START;
	u32 veto = start ? MONITOR_REFUSE_STARTS : MONITOR_REFUSE_RESUMES;

	if (!start && question->type != BATON_QUESTION_RESUME)
		return true;
	if (call->name && !str_eq(call->name, question->package))
		return true;
	printf("** Activity %s: %s%s\n", start ? "starting" : "resuming", question->package,
	       call->options & veto ? " (refused)" : "");
	fflush(stdout);
	return !(call->options & veto);
}

/* Gives whether to go on.  The end of the input is no order: it may be /dev/null. */
static bool read_order(struct pollfd *input)
{
	char line[64];
	ssize_t len = read(input->fd, line, sizeof(line) - 1);

	if (len <= 0) {
		input->fd = -1;
		return true;
	}
	line[len] = '\0';
	line[strcspn(line, "\r\n")] = '\0';
	if (str_eq(line, "q") || str_eq(line, "quit"))
		return false;
	if (line[0])
		printf("Invalid command: %s\n", line);
	return true;
}

static int monitor(struct baton_manager *manager, struct shell_call *call)
{
	struct pollfd fds[] = { { STDIN_FILENO, POLLIN }, { baton_manager_fd(manager), POLLIN } };
	int ret = baton_manager_set_controller(manager, answer, call);

	if (!ret)
		puts("Monitoring activity manager...  available commands:\n(q)uit: finish monitoring");
	while (!ret && !fflush(stdout)) {
		if (poll(fds, ARRAY_SIZE(fds), -1) < 0)
			continue;
		if (fds[0].revents && !read_order(&fds[0]))
			break;
		if (fds[1].revents)
			ret = baton_manager_dispatch(manager, 0);
	}
	return ret;
}

/* For the two commands that stay, and hear from the manager. */
static int watch(struct shell_call *call)
{
	struct baton_manager *manager;
	int status = connect_to_manager(&manager);

	if (status)
		return status;
	if (call->log.follow ? follow_log(manager, call) : monitor(manager, call))
		status = complain(baton_manager_error(manager), 1);
	baton_manager_close(manager);
	return status;
}

/* Without a file, as with adb, the picture goes to standard output. */
static int deliver_picture(const struct request *request, const struct step *step)
{
	const char *path = request_picture_file(request);
	struct error err;

	if (path)
		return step_save_picture(step, path, &err) ? complain(err.text, 1) : 0;
	if (isatty(STDOUT_FILENO))
		return complain("Error: a terminal is no place for a PNG file; give a FILE", 1);
	return fwrite(step->picture, step->picture_size, 1, stdout) != 1;
}

static int play(const struct request *request)
{
	struct control *control;
	struct step step = {};
	struct error err;
	int status;

	if (control_connect(&control, &err))
		return complain(err.text, EXIT_USAGE);
	if (control_play(control, request, &step, &err)) {
		status = complain(err.text, 1);
	} else if (step.picture_size) {
		status = deliver_picture(request, &step);
	} else {
		fwrite(step.output, 1, step.errors - step.output, stdout);
		status = fflush(stdout) ? 1 : step.status;
		fputs(step.errors, stderr);
	}
	step_release(&step);
	control_close(control);
	return status;
}

/* The others wait for the system to settle, as in a scenario, so that lines can be pasted. */
static bool only_looks(const struct shell_call *call)
{
	return call->entry == dumpsys_commands || call->entry == logcat_commands;
}

static int send_command(const struct shell_call *call, int argc, char **argv)
{
	struct install_context context = { .input_name = "standard input" };
	struct strbuf input = {};
	struct request request;
	struct error err;
	int status;

	if (is_pm_install(call) && str_eq(call->install.path, "-")) {
		if (file_read_fd(STDIN_FILENO, context.input_name, MANIFEST_MAX_SIZE, &input, &err))
			return complain(err.text, EXIT_USAGE);
		context.input = strbuf_str(&input);
		context.input_size = input.len;
	}
	if (shell_request_make(&request, argc, argv, &context, NULL, &err)) {
		status = complain(err.text, EXIT_USAGE);
	} else {
		request.flags = only_looks(call) ? 0 : STEP_SETTLE;
		status = play(&request);
	}
	shell_request_release(&request);
	strbuf_release(&input);
	return status;
}

static int print_help(const char *program)
{
	struct strbuf help = {};

	shell_print_help(&help, program);
	printf("Usage:\n%s", strbuf_str(&help));
	strbuf_release(&help);
	return 0;
}

static bool asks_for_help(int argc, char **argv)
{
	if (argc == 2 && (str_eq(argv[1], "help") || str_eq(argv[1], "-h")))
		return true;
	/* Further on, it could be the value of an extra. */
	return argc > 1 && argc <= SHELL_MAX_NAME && str_eq(argv[argc - 1], "--help");
}

int shell_main(int argc, char **argv)
{
	struct shell_call call;
	struct error err;
	int status;

	if (asks_for_help(argc, argv))
		return print_help(argv[0]);
	if (argc == 2 && str_eq(argv[1], "--version")) {
		printf("%s (baton) %s\n", argv[0], BATON_VERSION);
		return 0;
	}
	if (shell_parse(&call, argc, argv, &err))
		status = complain(err.text, EXIT_USAGE);
	else if (call.log.follow || is_am_monitor(&call))
		status = watch(&call);
	else
		status = send_command(&call, argc, argv);
	shell_call_release(&call);
	return status;
}
