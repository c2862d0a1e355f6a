// SPDX-License-Identifier: MIT
#include "manager/core.h"

void core_warn(struct core *core, const char *fmt, ...)
{
	struct strbuf text = {};
	va_list args;

	if (!core->host->warn)
		return;
	va_start(args, fmt);
	strbuf_vprintf(&text, fmt, args);
	va_end(args);
	core->host->warn(core->ctx, strbuf_str(&text));
	strbuf_release(&text);
}

void core_note_lent(struct core *core, const struct baton_parcel *parcel)
{
	for (u32 i = 0; i < parcel->nr_refs; i++) {
		if (parcel->refs[i].kind == BATON_REF_OBJECT &&
		    parcel->refs[i].id > FIRST_PENDING_ID)
			ams_set_pending_lent(core->system.ams, parcel->refs[i].id, true);
	}
}

static u64 model_now(void *ctx)
{
	return core_now(ctx);
}

static int model_send(void *ctx, struct process *process, u32 code,
		      const struct baton_parcel *parcel)
{
	struct core *core = ctx;
	int ret = tracker_send(core, process, code, parcel);

	if (ret || code != CALL_BIND)
		return ret;
	return director_send_rules(&core->system.director, process);
}

static int director_send(struct director *director, struct process *process, u32 code,
			 const struct baton_parcel *parcel)
{
	return tracker_send(container_of(director, struct core, system.director), process, code,
			    parcel);
}

static bool model_congested(void *ctx, const struct process *process)
{
	return tracker_is_congested(process);
}

static void model_spawn(void *ctx, struct process *process)
{
	struct core *core = ctx;

	tracker_open(core, process);
	core->host->spawn(core->ctx, process);
}

static void model_kill(void *ctx, struct process *process)
{
	struct core *core = ctx;

	core->host->kill(core->ctx, process);
}

static void model_attached(void *ctx, struct process *process)
{
	struct core *core = ctx;

	journal_attach(core, process);
	if (core->host->attached)
		core->host->attached(core->ctx, process);
}

static void model_ended(void *ctx, const struct process *process, const struct ending *ending)
{
	struct core *core = ctx;
	const struct exit_info info = {
		.time = core->epoch + core_now(core),
		.pid = process->pid,
		.uid = process->uid,
		.package = xstrdup(process->package->name),
		.process = xstrdup(process->name),
		.reason = ending->reason,
		.status = ending->status,
		.description = xstrdup(ending->text),
	};

	exits_add(&core->system.exits, &info);
	if (core->host->exited)
		core->host->exited(core->ctx, &info);
}

static void model_release(void *ctx, struct process *process)
{
	struct core *core = ctx;

	tracker_close(core, process);
	if (core->host->release)
		core->host->release(core->ctx, process);
}

static void model_set_adj(void *ctx, struct process *process)
{
	struct core *core = ctx;

	if (core->host->set_adj)
		core->host->set_adj(core->ctx, process);
}

static void model_event(void *ctx, const struct event *event)
{
	struct core *core = ctx;

	log_append(core, core_now(core), core->system.pid, event);
}

static void model_why(void *ctx, const struct why *why)
{
	journal_why(ctx, why);
}

static void model_task_changed(void *ctx, const struct task *task, enum task_change change)
{
	struct core *core = ctx;

	if (core->host->task_changed)
		core->host->task_changed(core->ctx, task);
}

static void model_launch_done(void *ctx, const struct activity *activity, bool drawn)
{
	jobs_launch_done(ctx, drawn);
}

static bool model_allow_start(void *ctx, const struct baton_intent *intent,
			      const struct activity_info *info)
{
	struct core *core = ctx;

	return !core->host->allow || core->host->allow(core->ctx, intent, info);
}

static bool model_allow_resume(void *ctx, const struct activity_info *info)
{
	return model_allow_start(ctx, NULL, info);
}

static const struct ams_host model_host = {
	.now = model_now,
	.send = model_send,
	.congested = model_congested,
	.spawn = model_spawn,
	.kill = model_kill,
	.attached = model_attached,
	.ended = model_ended,
	.release = model_release,
	.set_adj = model_set_adj,
	.event = model_event,
	.why = model_why,
	.task_changed = model_task_changed,
	.launch_done = model_launch_done,
	.allow_start = model_allow_start,
	.allow_resume = model_allow_resume,
};

struct system *system_new(const struct system_host *host, void *ctx)
{
	struct package *launcher = launcher_package_new();
	struct core *core = xzalloc(sizeof(*core));
	struct system *system = &core->system;
	struct error err;

	core->host = host;
	core->ctx = ctx;
	list_init(&core->awaited);
	list_init(&core->stuck);
	list_init(&core->jobs);
	system->registry = registry_new();
	if (registry_add(system->registry, launcher, &err))
		abort();
	system->launcher = launcher->activities;
	system->ams = ams_new(system->registry, &model_host, core);
	system->ams->resolver = &launcher->activities[1];
	system->director = (struct director){ system->ams, director_send };
	package_put(launcher);
	return system;
}

void system_start(struct system *system)
{
	ams_set_home(system->ams, system->launcher);
}

void system_free(struct system *system)
{
	struct core *core = core_of(system);

	screen_release(core);
	ams_free(system->ams);
	registry_free(system->registry);
	director_release(&system->director);
	schema_clear(&exit_list_schema, &system->exits);
	system_clear_log(system);
	parcel_release(&core->outgoing);
	free(core);
}

u64 system_now(const struct system *system)
{
	return core_now(core_of(system));
}

u64 system_epoch(const struct system *system)
{
	return core_of(system)->epoch;
}

void system_set_epoch(struct system *system, u64 epoch)
{
	core_of(system)->epoch = epoch;
}

void system_kill(struct system *system, struct process *process)
{
	tracker_expect_death(core_of(system), process);
	model_kill(core_of(system), process);
}

/* Gives an error only if it is worth a warning. */
static int take_call(struct core *core, const struct ams_caller *caller, u32 code,
		     struct baton_parcel *parcel, struct baton_parcel *reply, struct error *err)
{
	struct process *process = ams_find_peer(core->system.ams, caller->peer);
	int ret;

	if (code == CALL_TRACE && process && !reply) {
		ret = tracker_take_trace(core, process, parcel);
		return ret ? error_set(err, ret, "malformed trace") : 0;
	}
	/* A program of an app's own must not get at others' pending intents by their names. */
	if (code == CALL_NAME && process && reply &&
	    system_runs_standin(&core->system, process->package)) {
		director_handle_name(&core->system.director, parcel, reply);
		return 0;
	}
	if (code == CALL_CHOOSE && process && reply &&
	    process->package == core->system.launcher->package) {
		menu_serve_choice(core, parcel, reply);
		return 0;
	}
	if (code == CALL_WRAPPER && process && reply && package_is_wrapped(process->package)) {
		screen_serve_wrapper(core, process, parcel, reply);
		return 0;
	}
	if (process)
		journal_message(core, process, code, parcel);
	ret = ams_handle_call(core->system.ams, caller, code, parcel, reply, err);
	/* A process that we have killed, or whose activity went, may still have had its say. */
	return ret == -ESTALE || (!process && code != CALL_ATTACH) ? 0 : ret;
}

void system_handle_message(struct system *system, const struct ams_caller *caller, u32 code,
			   struct baton_parcel *parcel, struct baton_parcel *reply)
{
	struct core *core = core_of(system);
	struct error err;

	core->traffic += 1 + parcel->size / 4096;
	if (take_call(core, caller, code, parcel, reply, &err))
		core_warn(core, "refused a message of pid %d, uid %u: %s", caller->pid, caller->uid,
			  err.text);
	if (reply)
		core_note_lent(core, reply);
}

u64 system_run(struct system *system)
{
	struct core *core = core_of(system);
	u64 now = core_now(core);
	u64 model = ams_next_deadline(system->ams);
	u64 trackers, jobs, screen = AMS_NEVER;
	bool ran = model <= now;

	if (ran)
		ams_run_timers(system->ams);
	if (system->screen)
		screen = screen_update(core, now);
	trackers = trackers_run(core, now);
	if (jobs_run(core, now) || ran) {
		if (system->screen)
			screen = screen_update(core, now);
		model = ams_next_deadline(system->ams);
		trackers = trackers_run(core, now);
	}
	jobs = jobs_deadline(core, now);
	return min(min(model, trackers), min(jobs, screen));
}
