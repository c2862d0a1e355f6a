// SPDX-License-Identifier: MIT
#include "manager/core.h"

#define LAUNCH_TIMEOUT (30 * NSEC_PER_SEC)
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

void command_stop_recording(struct command *command)
{
	struct job *job = job_of(command);
	u64 start_time = job->order->step->start_time;

	job->parts &= STEP_SETTLE | STEP_TASKS | STEP_HELD;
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

static bool is_settled(const struct core *core, u64 now)
{
	return !core->nr_unsettled && ams_next_deadline(core->system.ams) > now;
}

static bool job_is_due(const struct core *core, const struct job *job, u64 now)
{
	if (job->wait == WAIT_SETTLING)
		return is_settled(core, now) || core->traffic > job->max_traffic;
	return job->deadline <= now;
}

static void job_run(struct core *core, struct job *job, u64 now)
{
	command_fn *fn = job->next;

	if (job->wait == WAIT_SETTLING && !is_settled(core, now)) {
		job->status = command_fail(
			&job->command,
			"Error: the system does not settle: after %d messages, apps still keep it busy. Do activities start or recreate each other in a loop?",
			TRAFFIC_LIMIT);
		fn = NULL;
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
