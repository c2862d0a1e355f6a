// SPDX-License-Identifier: MIT
/*
 * A tracker is our count of what one process was sent and what it has done
 * (protocol/observe.h).  It tells when the process has settled and, should it
 * stop answering, which message it is stuck in.  Nothing ever waits for a stuck
 * process: once reported, it counts as settled until it shows life again, or
 * is killed for it.  One in front that is sent nothing is pinged, so that a hang
 * in its own work is noticed too.
 *
 * It also paces what is sent.  Clearing a deep task makes a message for each
 * activity, far more than the driver lets one sender queue, so only a window
 * of them is in flight and the rest are held here.
 */
#include "manager/backlog.h"
#include "manager/core.h"

#define ANSWER_TIMEOUT_S 5
#define PING_INTERVAL (5 * NSEC_PER_SEC)
#define STRICT_PING_INTERVAL NSEC_PER_SEC /* where a hang is fatal */
#define MAX_TRACE_TEXT 1024
#define MAX_UNHANDLED_BYTES (4U << 20)

/* The answers to a whole window fit in the app's quota with us, too. */
#define WINDOW 256
#define MAX_HELD_BYTES (16U << 20)

/* So far behind, a process gets no more work from other apps. */
#define CONGESTED_MESSAGES 1024
#define CONGESTED_BYTES (2U << 20)

struct tracker {
	struct process *process;
	u64 sent;
	u64 handled;
	u32 state; /* enum thread_state */
	bool observed;
	bool dying;
	bool pinged; /* for not being idle; if it answers, it is one that never is */
	bool stuck; /* and reported */
	bool told_to_crash;
	bool settled;
	struct list awaited_node; /* or, while it is stuck, on that list */
	u64 awaited_since;
	u64 silent_since; /* 0 if it has answered since it was last awaited */

	struct backlog copies; /* of the first messages that are not handled */
	struct backlog held; /* not sent yet */
};

static void tracker_update(struct core *core, struct tracker *tracker)
{
	bool behind = tracker->handled < tracker->sent;
	bool working = behind || tracker->dying ||
		       (tracker->state == THREAD_RUNNING && !tracker->pinged);
	bool settled = !working || tracker->stuck ||
		       (tracker->state == THREAD_HELD && !tracker->dying);

	core->nr_unsettled += tracker->settled - settled;
	tracker->settled = settled;

	/* Until it has attached, the time-out is the model's. */
	if (!working || !tracker->process->peer) {
		list_del(&tracker->awaited_node);
	} else if (!list_linked(&tracker->awaited_node)) {
		tracker->awaited_since = core_now(core);
		tracker->silent_since = tracker->silent_since ?: tracker->awaited_since;
		list_add_tail(&tracker->awaited_node,
			      tracker->stuck ? &core->stuck : &core->awaited);
	}
}

static void tracker_wait_anew(struct tracker *tracker)
{
	list_del(&tracker->awaited_node);
	tracker->stuck = false;
	tracker->silent_since = 0;
}

void tracker_open(struct core *core, struct process *process)
{
	struct tracker *tracker = xzalloc(sizeof(*tracker));

	tracker->process = process;
	tracker->state = THREAD_RUNNING;
	list_init(&tracker->awaited_node);
	process->host_data = tracker;
	core->nr_unsettled++;
	core->traffic++;
}

void tracker_close(struct core *core, struct process *process)
{
	struct tracker *tracker = process->host_data;

	core->nr_unsettled -= !tracker->settled;
	list_del(&tracker->awaited_node);
	backlog_release(&tracker->copies);
	backlog_release(&tracker->held);
	free(tracker);
	process->host_data = NULL;
}

void tracker_expect_death(struct core *core, struct process *process)
{
	struct tracker *tracker = process->host_data;

	tracker->dying = true;
	tracker_wait_anew(tracker);
	tracker_update(core, tracker);
}

bool tracker_is_congested(const struct process *process)
{
	const struct tracker *tracker = process->host_data;

	return tracker->sent - tracker->handled + tracker->held.count >= CONGESTED_MESSAGES ||
	       tracker->copies.bytes.size + tracker->held.bytes.size >= CONGESTED_BYTES;
}

static bool window_is_full(const struct tracker *tracker)
{
	return tracker->sent - tracker->handled >= WINDOW;
}

static int send_now(struct core *core, struct tracker *tracker, u32 code,
		    const struct baton_parcel *parcel)
{
	int ret = core->host->send(core->ctx, tracker->process, code, parcel);

	if (ret)
		return ret;
	if (tracker->handled + tracker->copies.count == tracker->sent)
		backlog_add(&tracker->copies, code, parcel, MAX_UNHANDLED_BYTES);
	tracker->sent++;
	core_note_lent(core, parcel);
	tracker_update(core, tracker);
	if (code != CALL_PING)
		journal_message(core, tracker->process, code, parcel);
	return 0;
}

static int send_counted(struct core *core, struct tracker *tracker, u32 code,
			const struct baton_parcel *parcel)
{
	if (parcel->error)
		return parcel->error;
	if (tracker->held.count || window_is_full(tracker))
		return backlog_add(&tracker->held, code, parcel, MAX_HELD_BYTES);
	return send_now(core, tracker, code, parcel);
}

/* The model takes these as sent, so a process that cannot have one must go. */
static void send_held(struct core *core, struct tracker *tracker)
{
	struct backlog_entry entry;

	while (tracker->held.count && !window_is_full(tracker)) {
		backlog_peek(&tracker->held, &entry);
		if (send_now(core, tracker, entry.code, &entry.parcel)) {
			backlog_release(&tracker->held);
			system_kill(&core->system, tracker->process);
			return;
		}
		backlog_drop(&tracker->held, 1);
	}
}

/* Tracing callbacks has a cost, so an app is only asked to once a command wants them. */
static int start_observing(struct core *core, struct tracker *tracker)
{
	struct baton_parcel parcel = {};
	int ret;

	schema_write(&parcel, call_lookup(CALL_OBSERVE)->schema, &(struct observe_call){ true });
	ret = send_counted(core, tracker, CALL_OBSERVE, &parcel);
	tracker->observed = !ret;
	parcel_release(&parcel);
	return ret;
}

int tracker_send(struct core *core, struct process *process, u32 code,
		 const struct baton_parcel *parcel)
{
	struct tracker *tracker = process->host_data;
	int ret = 0;

	tracker->told_to_crash |= code == CALL_CRASH && tracker->state != THREAD_HELD;
	if (!tracker->observed && code != CALL_BIND && jobs_want_callbacks(core))
		ret = start_observing(core, tracker);
	return ret ?: send_counted(core, tracker, code, parcel);
}

static int take_progress(struct core *core, struct tracker *tracker,
			 const struct trace_progress *progress)
{
	if (progress->handled < tracker->handled || progress->handled > tracker->sent ||
	    progress->state > THREAD_HELD)
		return -EPROTO;
	if (progress->handled > tracker->handled || progress->state != tracker->state) {
		backlog_drop(&tracker->copies, progress->handled - tracker->handled);
		tracker_wait_anew(tracker);
	}
	tracker->handled = progress->handled;
	tracker->state = progress->state;
	if (progress->state != THREAD_RUNNING)
		tracker->pinged = false;
	send_held(core, tracker);
	tracker_update(core, tracker);
	return 0;
}

static bool is_short_text(const char *text)
{
	return text && strnlen(text, MAX_TRACE_TEXT) < MAX_TRACE_TEXT;
}

static void lengthen_event(struct event *event, const struct trace_event *traced)
{
	switch (event->tag) {
	case WM_ON_ACTIVITY_RESULT_CALLED:
	case WM_ON_TOP_RESUMED_GAINED_CALLED:
	case WM_ON_TOP_RESUMED_LOST_CALLED:
		return;
	case WM_ON_RESTART_CALLED:
		event->values[2] = event_text("performRestart");
		break;
	}
	event->values[event->nr_values++] = event_number(traced->duration_ms);
}

/* An app may log only what apps log, and always under its own pid. */
static int take_event(struct core *core, const struct process *process,
		      const struct trace_event *traced)
{
	const char *name = event_tag_name(traced->tag);
	struct event event = { traced->tag,
			       3,
			       { event_number((s64)traced->instance),
				 event_text(traced->class_name), event_text(traced->reason) } };
	u64 now = core_now(core);

	if (!name || !str_has_prefix(name, "wm_on_"))
		return -EPROTO;
	if (!is_short_text(traced->class_name) || !is_short_text(traced->reason))
		return -EPROTO;
	if (ams_has(core->system.ams, TRAIT_LONGER_EVENTS))
		lengthen_event(&event, traced);
	log_append(core, min(traced->time, now), process->pid, &event);
	return 0;
}

static int take_callback(struct core *core, const struct process *process,
			 const struct trace_callback *callback)
{
	if (!callback_name(callback->callback) || !callback->activity)
		return -EPROTO;
	for (u32 i = 0; i < callback->nr_saved; i++) {
		if (!callback->saved[i].key || !callback->saved[i].value)
			return -EPROTO;
	}
	journal_callback(core, process, callback);
	return 0;
}

static int take_error(struct core *core, struct process *process, const struct trace_error *error)
{
	struct error err;

	if (!error->text)
		return -EPROTO;
	error_set(&err, 0, "Error: %s", error->text);
	system_report_error(&core->system, err.text);
	if (error->fatal) {
		core_warn(core, "%s (pid %d) is crashing: %.1000s", process->name, process->pid,
			  error->text);
		tracker_expect_death(core, process);
	}
	return 0;
}

static int take_entry(struct core *core, struct process *process, const struct trace_entry *entry)
{
	switch (entry->kind) {
	case TRACE_PROGRESS:
		return take_progress(core, process->host_data, &entry->progress);
	case TRACE_EVENT:
		return take_event(core, process, &entry->event);
	case TRACE_CALLBACK:
		return take_callback(core, process, &entry->callback);
	case TRACE_ERROR:
		return take_error(core, process, &entry->error);
	case TRACE_RULE_SPENT:
		director_spend_rule(&core->system.director, process, entry->rule);
		return 0;
	default:
		return 0;
	}
}

int tracker_take_trace(struct core *core, struct process *process, struct baton_parcel *parcel)
{
	struct trace_entry entry;
	int ret = 0;

	while (parcel_remaining(parcel)) {
		if (trace_entry_read(parcel, &entry))
			return -EBADMSG;
		ret = take_entry(core, process, &entry) ?: ret;
		trace_entry_release(&entry);
	}
	return ret;
}

/* "scheduleTransaction [PauseActivityItem] for com.example/.Edit" */
static void print_stuck_message(struct core *core, const struct tracker *tracker,
				struct strbuf *out)
{
	struct backlog_entry entry;
	struct step_message message;
	struct arena arena = {};

	if (!tracker->copies.count) {
		strbuf_puts(out, "a message of a long backlog");
		return;
	}
	backlog_peek(&tracker->copies, &entry);
	if (entry.code == CALL_PING) {
		strbuf_puts(out, "work of its own, after the last transaction");
		return;
	}
	message_describe(core, entry.code, &entry.parcel, &message, &arena);
	strbuf_puts(out, message.name);
	for (u32 i = 0; i < message.nr_items; i++)
		strbuf_printf(out, "%s%s%s", i ? " " : " [", message.items[i],
			      i + 1 < message.nr_items ? "" : "]");
	if (message.activity)
		strbuf_printf(out, " for %s", message.activity);
	arena_release(&arena);
}

static void report_anr(struct core *core, const struct process *process, const char *where)
{
	char *reason = xasprintf("not answering for %d s: stuck in %s", ANSWER_TIMEOUT_S, where);
	const struct event event = { AM_ANR,
				     5,
				     { event_number(0), event_number(process->pid),
				       event_text(process->name), event_number(0),
				       event_text(reason) } };

	log_append(core, core_now(core), core->system.pid, &event);
	core_warn(core, "%s (pid %d) is %s", process->name, process->pid, reason);
	free(reason);
}

static void report_stuck(struct core *core, const struct tracker *tracker)
{
	struct strbuf where = {};

	print_stuck_message(core, tracker, &where);
	report_anr(core, tracker->process, where.data);
	strbuf_release(&where);
}

static void ping(struct core *core, struct tracker *tracker)
{
	send_counted(core, tracker, CALL_PING, &(struct baton_parcel){});
}

static void tracker_timed_out(struct core *core, struct tracker *tracker)
{
	list_del(&tracker->awaited_node);
	tracker->dying = false;
	if (tracker->handled < tracker->sent) {
		report_stuck(core, tracker);
		tracker->stuck = true;
	} else {
		tracker->pinged = true;
		ping(core, tracker);
	}
	tracker_update(core, tracker);
}

static u64 hang_timeout(const struct system *system)
{
	return system->hang_timeout ?: system->ams->kiosk.package ? KIOSK_HANG_TIMEOUT : AMS_NEVER;
}

/* Unless hangs are fatal, it is no news that "block" holds a stand-in; nothing else can. */
static u64 ping_front(struct core *core, u64 now)
{
	const struct system *system = &core->system;
	bool strict = hang_timeout(system) != AMS_NEVER;
	u64 interval = strict ? STRICT_PING_INTERVAL : PING_INTERVAL;
	const struct activity *activity;

	if (list_empty(&system->ams->all_resumed) || (system->simulated && !strict))
		return AMS_NEVER;
	if (now < core->last_ping + interval)
		return core->last_ping + interval;
	list_for_each(activity, &system->ams->all_resumed, state_node) {
		struct tracker *tracker = activity->process->host_data;

		if (!list_linked(&tracker->awaited_node) &&
		    (strict || tracker->state != THREAD_HELD))
			ping(core, tracker);
	}
	core->last_ping = now;
	return now + interval;
}

static u64 report_the_stuck(struct core *core, u64 now)
{
	struct tracker *tracker;

	while ((tracker = list_first(&core->awaited, struct tracker, awaited_node))) {
		u64 deadline = tracker->awaited_since + ANSWER_TIMEOUT_S * NSEC_PER_SEC;

		if (deadline > now)
			return deadline;
		tracker_timed_out(core, tracker);
	}
	return AMS_NEVER;
}

static void kill_hung(struct core *core, struct process *process, u64 silence, const char *where)
{
	char *text = xasprintf("no answer for %llu s, stuck in %s", silence / NSEC_PER_SEC, where);

	ams_kill_hung(core->system.ams, process, text);
	free(text);
}

void tracker_hear_silence(struct core *core, struct process *process, u32 seconds)
{
	static const char where[] = "the event loop of its wrapped program";

	if (seconds == ANSWER_TIMEOUT_S)
		report_anr(core, process, where);
	if (seconds * NSEC_PER_SEC >= hang_timeout(&core->system))
		kill_hung(core, process, seconds * NSEC_PER_SEC, where);
}

/* A kill changes everything, so there is one at most, and the host is to come back at once. */
static u64 kill_the_hung(struct core *core, u64 now)
{
	u64 timeout = hang_timeout(&core->system), deadline = AMS_NEVER;
	const struct tracker *tracker;

	list_for_each(tracker, &core->stuck, awaited_node) {
		if (tracker->told_to_crash || now - tracker->silent_since >= timeout) {
			struct strbuf where = {};

			print_stuck_message(core, tracker, &where);
			kill_hung(core, tracker->process, now - tracker->silent_since, where.data);
			strbuf_release(&where);
			return now;
		}
		if (timeout != AMS_NEVER)
			deadline = min(deadline, tracker->silent_since + timeout);
	}
	return deadline;
}

u64 trackers_run(struct core *core, u64 now)
{
	u64 pings = ping_front(core, now);
	u64 reports = report_the_stuck(core, now);
	u64 kills = kill_the_hung(core, now);

	return min(min(pings, reports), kills);
}
