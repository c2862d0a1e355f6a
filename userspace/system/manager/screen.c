// SPDX-License-Identifier: MIT
#include "client/wire.h"
#include "manager/core.h"

#define SCENE_PATIENCE (10 * NSEC_PER_SEC)
/* How long the apps stay stopped for a screen that may come back. */
#define RETURN_PATIENCE (30 * NSEC_PER_SEC)
#define RETURN_POLL (50 * NSEC_PER_MSEC)

static __printf(2, 3) void screen_note(struct core *core, const char *fmt, ...)
{
	struct strbuf text = {};
	va_list args;

	va_start(args, fmt);
	strbuf_vprintf(&text, fmt, args);
	va_end(args);
	log_append(core, core_now(core), core->system.pid,
		   &(struct event){ BATON_WINDOW, 1, { event_text(text.data) } });
	core_warn(core, "%s", text.data);
	strbuf_release(&text);
}

static bool is_renewing(const struct core *core)
{
	return core->screen.renewal.command;
}

u64 screen_update(struct core *core, u64 now)
{
	struct screen_link *link = &core->screen;
	const struct ams *ams = core->system.ams;

	/* During a pause, what goes is hidden already and what comes is not visible yet. */
	if (is_renewing(core) || !list_empty(&ams->pausing))
		return AMS_NEVER;
	menus_update(core);
	baton_parcel_reset(&core->outgoing);
	scene_write(ams, &core->outgoing);
	if (!parcel_equal(&core->outgoing, &link->told) &&
	    !core->host->to_screen(core->ctx, SCREEN_SCENE, &core->outgoing)) {
		struct baton_parcel spare = link->told;

		link->told = core->outgoing;
		core->outgoing = spare;
		if (link->nr_shown == link->nr_scenes++)
			link->patience_end = now + SCENE_PATIENCE;
	}
	return link->nr_shown < link->nr_scenes && link->patience_end > now ? link->patience_end :
									      AMS_NEVER;
}

bool screen_is_settled(const struct core *core, u64 now)
{
	const struct screen_link *link = &core->screen;
	const struct activity *activity;

	if (is_renewing(core) || (link->nr_shown < link->nr_scenes && link->patience_end > now))
		return false;
	/* The model's own time-out makes it idle at last. */
	list_for_each(activity, &core->system.ams->all_resumed, state_node) {
		if (activity->said_drawn && !activity->idle)
			break;
	}
	return !activity;
}

int screen_send_order(struct core *core, struct screen_order *order)
{
	if (!core->system.screen)
		return -ENODEV;
	order->id = ++core->screen.last_order;
	baton_parcel_reset(&core->outgoing);
	schema_write(&core->outgoing, &screen_order_schema, order);
	return core->host->to_screen(core->ctx, SCREEN_ORDER, &core->outgoing);
}

static struct process *find_outdated(const struct system *system, u64 last_id)
{
	struct process *process;

	list_for_each(process, &system->ams->processes, lru_node) {
		if (process->id <= last_id && (process->wants_screen || !process->peer ||
					       system_runs_standin(system, process->package)))
			break;
	}
	return process;
}

static int renew_processes(struct command *command)
{
	struct system *system = command->system;
	struct core *core = core_of(system);
	u64 last_id = system->ams->last_process_id;
	struct process *process;

	if (!system->screen && system_now(system) < core->screen.patience_end)
		return command_after_delay(command, RETURN_POLL, renew_processes);
	while ((process = find_outdated(system, last_id)))
		ams_kill_for_screen(system->ams, process);
	if (!core->screen.was_sleeping && !system->ams->shutting_down)
		ams_set_sleeping(system->ams, false);
	return 0;
}

/* Asleep, each activity stops and saves its state, and so outlives its process. */
static int begin_renewal(struct command *command)
{
	struct ams *ams = command->system->ams;

	core_of(command->system)->screen.was_sleeping = ams->sleeping;
	ams_set_sleeping(ams, true);
	return command_after_settling(command, renew_processes);
}

static void screen_changed(struct core *core, const char *socket)
{
	static const struct request nothing;
	struct screen_link *link = &core->screen;

	str_set(&core->system.screen, socket);
	core->system.ams->has_screen = socket;
	baton_parcel_reset(&link->told);
	link->nr_scenes = 0;
	link->nr_shown = 0;
	link->patience_end = core_now(core) + RETURN_PATIENCE;
	jobs_screen_changed(core);
	if (is_renewing(core))
		return;
	link->renewal = (struct order){ begin_renewal, NULL, &nothing, &link->renewal_step };
	system_submit(&core->system, &link->renewal);
}

int system_attach_screen(struct system *system, struct baton_parcel *parcel, struct error *err)
{
	struct screen_hello hello;

	if (system->screen)
		return error_set(err, -EBUSY, "the manager has a screen already");
	if (schema_read(parcel, &screen_hello_schema, &hello) || !hello.socket)
		return error_set(err, -EBADMSG, "the request is malformed");
	screen_changed(core_of(system), hello.socket);
	if (hello.width && hello.height)
		ams_set_geometry(system->ams, hello.width, hello.height, DP_DENSITY);
	schema_clear(&screen_hello_schema, &hello);
	return 0;
}

void system_lose_screen(struct system *system)
{
	screen_note(core_of(system),
		    "the screen has gone; stopping the activities until it is back");
	screen_changed(core_of(system), NULL);
}

/* A touch on the small window makes it large again. */
static void take_touch(struct ams *ams, const struct activity *activity)
{
	const struct activity *top = focus_top(ams);
	struct error ignored;

	if (task_mode(activity->task) == WINDOW_PINNED)
		ams_leave_pip(ams, true, &ignored);
	else if (!top || top->task != activity->task)
		ams_focus_task(ams, activity->task->id, &ignored);
}

static void take_stray(struct core *core, const struct screen_report *report)
{
	const struct process *process = NULL;

	for (u32 i = 0; !process && i < report->nr_pids; i++) {
		list_for_each(process, &core->system.ams->processes, lru_node) {
			if (process->pid == report->pids[i])
				break;
		}
	}
	if (report->nr_pids && !(process && package_is_wrapped(process->package)))
		screen_note(core,
			    "the window \"%s\" of pid %d (%s) is no activity's, and is not shown",
			    report->text, report->pids[0], process ? process->name : "no app");
}

static void take_news(struct core *core, const struct screen_report *report)
{
	struct ams *ams = core->system.ams;
	struct activity *activity = ams_find_activity(ams, report->id);
	struct key key;

	if (activity && !activity->visible)
		activity = NULL;
	switch (report->kind) {
	case REPORT_SHOWN:
		core->screen.nr_shown = report->id;
		core->screen.patience_end = core_now(core) + SCENE_PATIENCE;
		break;
	case REPORT_FRAME:
		if (activity)
			ams_frame_shown(ams, activity);
		break;
	case REPORT_NO_WINDOW:
		if (activity && activity->window)
			ams_give_up_on_window(ams, activity);
		break;
	case REPORT_TOUCH:
		if (activity)
			take_touch(ams, activity);
		baton_parcel_reset(&core->screen.told);
		break;
	case REPORT_KEY:
		if (key_find(report->text, &key) && !is_renewing(core))
			system_press(&core->system, key.system);
		break;
	case REPORT_UNLOCK:
		ams_dismiss_lock_screen(ams);
		break;
	case REPORT_STRAY:
		take_stray(core, report);
		break;
	case REPORT_SILENCE:
		if (activity && activity->program)
			tracker_hear_silence(core, activity->process, report->seconds);
		break;
	case REPORT_NOTE:
		screen_note(core, "%s", report->text);
		break;
	}
}

void system_hear_screen(struct system *system, struct baton_parcel *parcel)
{
	struct screen_report report;
	const void *picture;
	size_t size;

	if (schema_read(parcel, &screen_report_schema, &report))
		return;
	picture = baton_parcel_read_bytes(parcel, &size);
	if (!report.text)
		report.text = xstrdup("");
	if (report.kind == REPORT_DONE || report.kind == REPORT_FAILED)
		jobs_order_done(core_of(system), &report, picture, size);
	else
		take_news(core_of(system), &report);
	schema_clear(&screen_report_schema, &report);
}

void screen_serve_wrapper(struct core *core, const struct process *process,
			  struct baton_parcel *parcel, struct baton_parcel *reply)
{
	struct wrapper_call call;

	if (!schema_read(parcel, &wrapper_call_schema, &call) && call.note)
		screen_note(core, "%s: %.500s", process->name, call.note);
	if (call.close)
		screen_send_order(core, &(struct screen_order){ .kind = ORDER_CLOSE,
								.process = process->pid,
								.program = call.close });
	schema_write(reply, &call_reply_schema, &(struct call_reply){});
	schema_clear(&wrapper_call_schema, &call);
}

void screen_release(struct core *core)
{
	struct screen_link *link = &core->screen;

	system_cancel(&link->renewal);
	step_release(&link->renewal_step);
	parcel_release(&link->told);
	for (size_t i = 0; i < ARRAY_SIZE(link->menus); i++)
		parcel_release(&link->menus[i].bytes);
	free(core->system.screen);
}
