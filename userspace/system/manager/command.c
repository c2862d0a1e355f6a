// SPDX-License-Identifier: MIT
#include "manager/core.h"

#define LAUNCH_TIMEOUT (30 * NSEC_PER_SEC)
#define SCREEN_TIMEOUT (120 * NSEC_PER_SEC)
#define MAX_ERRORS_SIZE (64U << 10)

/* Activities may start each other for ever.  A wait for settling ends after this much. */
#define TRAFFIC_LIMIT 20000
#define TRAFFIC_PER_ACTIVITY 16

static struct job *job_of(struct command *command)
{
	return container_of(command, struct job, command);
}

int command_fail(struct command *command, const char *fmt, ...)
{
	struct strbuf *errors = &job_of(command)->errors;
	va_list args;

	va_start(args, fmt);
	strbuf_vprintf(errors, fmt, args);
	va_end(args);
	if (!errors->len || errors->data[errors->len - 1] != '\n')
		strbuf_putc(errors, '\n');
	return 1;
}

void system_report_error(struct system *system, const char *text)
{
	struct job *job;

	list_for_each(job, &core_of(system)->jobs, node) {
		if (job->command.ignore_app_errors || job->errors.len > MAX_ERRORS_SIZE)
			continue;
		command_fail(&job->command, "%s", text);
		job->app_failed = true;
	}
}

static int job_wait(struct job *job, enum job_wait wait, u64 delay, command_fn *next)
{
	u64 now = system_now(job->command.system);

	job->wait = wait;
	job->next = next;
	job->deadline = delay < AMS_NEVER - now ? now + delay : AMS_NEVER;
	return 0;
}

int command_after_settling(struct command *command, command_fn *next)
{
	struct job *job = job_of(command);

	job->max_traffic = core_of(command->system)->traffic + TRAFFIC_LIMIT +
			   TRAFFIC_PER_ACTIVITY * job->nr_activities;
	return job_wait(job, WAIT_SETTLING, AMS_NEVER, next);
}

/* Any launch ends the wait: the activity may have handed over to another. */
int command_after_launch(struct command *command, u64 activity, command_fn *next)
{
	command->drawn = false;
	return job_wait(job_of(command), WAIT_LAUNCH, LAUNCH_TIMEOUT, next);
}

int command_after_delay(struct command *command, u64 nanoseconds, command_fn *next)
{
	return job_wait(job_of(command), WAIT_TIME, min(nanoseconds, INT64_MAX), next);
}

static int job_ask_screen(struct job *job, struct screen_order *order, command_fn *next)
{
	int ret = screen_send_order(core_of(job->command.system), order);

	if (ret)
		return ret;
	job->screen_order = order->kind == ORDER_CRASH ? 0 : order->id;
	return job_wait(job, WAIT_SCREEN, SCREEN_TIMEOUT, next);
}

int command_after_screen(struct command *command, struct screen_order *order, command_fn *next)
{
	int ret = job_ask_screen(job_of(command), order, next);

	if (ret == -ENODEV)
		return command_fail(
			command, "Error: there is no screen; give --screen, or start baton-screen");
	return ret ? command_fail(command, "Error: cannot reach the screen: %s", strerror(-ret)) :
		     0;
}

/* With a @failure the command ends, unless it had already and the step was only looking. */
static void job_leave_screen(struct job *job, const char *failure)
{
	if (failure && job->next)
		job->status = command_fail(&job->command, "Error: %s", failure);
	if (failure || !job->next)
		command_after_settling(&job->command, NULL);
	else
		job_wait(job, WAIT_NOTHING, 0, job->next);
}

void jobs_order_done(struct core *core, const struct screen_report *report, const void *picture,
		     size_t size)
{
	struct step *step;
	struct job *job;

	list_for_each(job, &core->jobs, node) {
		if (job->wait == WAIT_SCREEN && job->screen_order == report->id)
			break;
	}
	if (!job)
		return;
	step = job->order->step;
	for (u32 i = 0; i < report->nr_pixels; i++)
		*arena_push(&step->arena, step->pixels, step->nr_pixels) = report->pixels[i];
	if (size) {
		step->picture = arena_memdup(&step->arena, picture, size);
		step->picture_size = size;
	}
	if (report->kind == REPORT_DONE)
		strbuf_puts(&job->command.out, report->text);
	job_leave_screen(job, report->kind == REPORT_FAILED ? report->text : NULL);
}

void jobs_screen_changed(struct core *core)
{
	struct job *job;

	list_for_each(job, &core->jobs, node) {
		if (job->wait == WAIT_SCREEN && (job->screen_order || core->system.screen))
			job_leave_screen(job, job->screen_order ? "the screen has gone" : NULL);
	}
}

/* Gives whether the answer has to wait for that. */
static bool job_look_at_screen(struct job *job)
{
	const struct request *request = job->order->request;
	bool picture = (job->parts & STEP_PICTURE) && !job->order->step->picture;

	if (job->looked || (!picture && !request->nr_pixels))
		return false;
	job->looked = true;
	return !job_ask_screen(job,
			       &(struct screen_order){ .kind = ORDER_LOOK,
						       .pixels = request->pixels,
						       .nr_pixels = request->nr_pixels,
						       .picture = picture },
			       NULL);
}

void command_stop_recording(struct command *command)
{
	struct job *job = job_of(command);
	u64 start_time = job->order->step->start_time;

	job->parts &= STEP_SETTLE | STEP_TASKS | STEP_HELD | STEP_PICTURE;
	step_reset(job->order->step);
	job->order->step->start_time = start_time;
}

void jobs_launch_done(struct core *core, bool drawn)
{
	struct job *job;

	list_for_each(job, &core->jobs, node) {
		if (job->wait == WAIT_LAUNCH) {
			job->command.drawn = drawn;
			job->deadline = 0;
			job->wait = WAIT_NOTHING;
		}
	}
}

bool jobs_want_callbacks(const struct core *core)
{
	const struct job *job;

	list_for_each(job, &core->jobs, node) {
		if ((job->parts & STEP_CALLS) || job->command.observe)
			break;
	}
	return job;
}

void system_submit(struct system *system, struct order *order)
{
	struct core *core = core_of(system);
	struct job *job = xmalloc(sizeof(*job));

	*job = (struct job){
		.command = { .system = system, .request = order->request, .data = order->data },
		.order = order,
		.parts = order->request->flags,
		.next = order->fn,
	};
	list_add_tail(&job->node, &core->jobs);
	order->command = &job->command;
	step_reset(order->step);
	order->step->start_time = core->epoch + core_now(core);
}

void system_cancel(struct order *order)
{
	struct job *job;

	if (!order->command)
		return;
	job = job_of(order->command);
	order->command = NULL;
	if (job->command.release)
		job->command.release(job->command.data);
	list_del(&job->node);
	strbuf_release(&job->command.out);
	strbuf_release(&job->errors);
	free(job);
}

static void job_answer(struct core *core, struct job *job)
{
	struct strbuf *out = &job->command.out;
	struct order *order = job->order;
	struct step *step = order->step;
	size_t printed = strlen(strbuf_str(out));

	strbuf_truncate(out, printed);
	if (job->errors.len)
		strbuf_puts(out, job->errors.data);
	step->output = arena_strdup(&step->arena, strbuf_str(out));
	step->errors = step->output + printed;
	step->status = job->status ?: job->app_failed;
	step->end_time = core->epoch + core_now(core);
	step->manager_pid = core->system.pid;
	step->android = core->system.ams->release;
	journal_sort(step);
	if (job->parts & STEP_TASKS)
		system_describe_tasks(&core->system, step);
	if (job->parts & STEP_HELD)
		describe_held(&core->system, step);
	for (u32 i = 0; i < order->request->nr_probes; i++)
		describe_probe(&core->system, &order->request->probes[i], step);
	system_cancel(order);
	if (order->done)
		order->done(order);
}

static bool is_settled(const struct core *core, const struct job *job, u64 now)
{
	if (core->system.screen && job->order != &core->screen.renewal &&
	    !screen_is_settled(core, now))
		return false;
	return !core->nr_unsettled && ams_next_deadline(core->system.ams) > now;
}

static bool job_is_due(const struct core *core, const struct job *job, u64 now)
{
	if (job->wait == WAIT_SETTLING)
		return is_settled(core, job, now) || core->traffic > job->max_traffic;
	return job->deadline <= now;
}

static void job_run(struct core *core, struct job *job, u64 now)
{
	command_fn *fn = job->next;

	if (job->wait == WAIT_SETTLING && !is_settled(core, job, now)) {
		job->status = command_fail(
			&job->command,
			"Error: the system does not settle: after %d messages, apps still keep it busy. Do activities start or recreate each other in a loop?",
			TRAFFIC_LIMIT);
		fn = NULL;
	}
	if (job->wait == WAIT_SCREEN) {
		job_leave_screen(job, "the screen does not answer");
		return;
	}
	if (fn) {
		job->next = NULL;
		job->nr_activities = core->system.ams->activities_by_id.count;
		job->status = fn(&job->command);
		if (job->next)
			return;
		if (job->parts & STEP_SETTLE) {
			command_after_settling(&job->command, NULL);
			return;
		}
	}
	if (!job_look_at_screen(job))
		job_answer(core, job);
}

/* One turn each, so that no command keeps the host from its other work. */
bool jobs_run(struct core *core, u64 now)
{
	struct job *job, *next;
	bool ran = false;

	list_for_each_safe(job, next, &core->jobs, node) {
		if (job_is_due(core, job, now)) {
			job_run(core, job, now);
			ran = true;
		}
	}
	return ran;
}

u64 jobs_deadline(const struct core *core, u64 now)
{
	u64 deadline = AMS_NEVER;
	const struct job *job;

	list_for_each(job, &core->jobs, node) {
		if (job_is_due(core, job, now))
			return now;
		deadline = min(deadline, job->deadline);
	}
	return deadline;
}
