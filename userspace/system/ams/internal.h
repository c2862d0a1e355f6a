/* SPDX-License-Identifier: MIT */
/*
 * How the parts of the model fit together.
 *
 * Every way in is bracketed by ams_enter() and ams_leave().  In between, the
 * code only says what should be: it adds, moves and finishes records.  On the
 * way out display_update() compares that with what the apps were last told,
 * and takes the next step: pause, start a process, launch, resume, stop.  A
 * step that needs an app's answer ends there, and the answer is the next way
 * in.  So nothing here calls itself, and there is one place that resumes.
 */
#ifndef AMS_INTERNAL_H
#define AMS_INTERNAL_H

#include "ams/ams.h"

/* ams.c */
void ams_enter(struct ams *ams);
void ams_leave(struct ams *ams);

/* log.c */
void log_values(struct ams *ams, u32 tag, const struct event_value *values, u32 count);
void log_activity(struct ams *ams, u32 tag, const struct activity *activity, const char *reason);
void log_intent(struct ams *ams, u32 tag, const struct activity *activity);
void log_why(struct ams *ams, const struct why *why);
void log_task_change(struct ams *ams, const struct task *task, enum task_change change);

#define LOG_USER event_number(0)
#define log_event(ams, tag, ...)                                     \
	do {                                                         \
		const struct event_value values[] = { __VA_ARGS__ }; \
		log_values(ams, tag, values, ARRAY_SIZE(values));    \
	} while (0)

/* activity.c */
struct activity *activity_new(struct ams *ams, const struct activity_info *info,
			      struct baton_intent *intent);
void activity_free(struct activity *activity);
void activity_set_state(struct ams *ams, struct activity *activity, enum activity_state state);
void activity_set_process(struct ams *ams, struct activity *activity, struct process *process);
bool activity_take_states(struct activity *activity, struct stopped_call *call);
void activity_drop_saved_state(struct activity *activity);
void activity_mark_finishing(struct ams *ams, struct activity *activity);
void activity_forget_instance(struct ams *ams, struct activity *activity);
void activity_remove(struct ams *ams, struct activity *activity);

static inline bool activity_no_history(const struct activity *activity)
{
	return activity->info->no_history || (activity->intent->flags & BATON_FLAG_NO_HISTORY);
}

static inline size_t state_size(const struct baton_bundle *state)
{
	return state ? bundle_parcel_size(state) : 0;
}

/* budget.c */
bool budget_allows_start(const struct ams *ams, const struct package *starter, size_t intent_bytes);
void budget_open(struct ams *ams, struct activity *activity);
bool budget_resize(struct activity *activity, size_t from, size_t to);
void budget_close(struct ams *ams, struct activity *activity);

/* task.c */
struct task *task_new(struct ams *ams, u32 id);
void task_free(struct task *task);
void task_show(struct ams *ams, struct task *task, bool front);
void task_drop_if_unused(struct ams *ams, struct task *task);
void task_emptied(struct ams *ams, struct task *task);
void task_add(struct ams *ams, struct task *task, struct activity *activity, struct list *after);
void task_take(struct ams *ams, struct activity *activity);
void task_move_activity(struct ams *ams, struct activity *activity, struct task *to,
			struct list *after);
void task_pass_top_down(const struct activity *activity);
void task_note_reset_candidate(struct activity *activity);
void task_move_to_front(struct ams *ams, struct task *task, const char *reason);
void task_move_to_back(struct ams *ams, struct task *task);
struct activity *task_running_below(const struct task *task, const struct activity *above);
struct activity *task_find(const struct ams *ams, const struct task *task,
			   const struct activity_info *info);
struct task *task_home(const struct ams *ams);

/* identity.c */
bool affinity_equal(const struct activity_info *a, const struct activity_info *b);
void identity_offer(struct ams *ams, struct task *task, const struct activity_info *info,
		    const struct baton_intent *intent);
void identity_replace(struct ams *ams, struct task *task, const struct activity *root);
void identity_update(struct ams *ams, struct task *task);
struct activity *identity_root(const struct task *task);
bool identity_same_intent(const struct task *task, const struct activity_info *info,
			  const struct baton_intent *intent);

static inline bool intent_is_document(const struct baton_intent *intent)
{
	return intent->flags & BATON_FLAG_NEW_DOCUMENT;
}

/* recents.c */
void recents_add(struct ams *ams, struct task *task);
void recents_remove(struct ams *ams, struct task *task);
void recents_identity_changed(struct ams *ams, struct task *task);
void recents_on_idle(struct ams *ams, const struct activity *idle);

/* request.c */
struct start_request {
	const struct baton_intent *intent;
	const struct process *caller; /* NULL for the shell and the system */
	const struct package *package; /* the caller's */
	struct activity *source;
	s32 request_code;
	bool system; /* needs no permission */
};

int request_start(struct ams *ams, const struct start_request *request,
		  struct ams_start_outcome *outcome, struct error *err);
void request_start_home(struct ams *ams);
size_t intent_size(const struct baton_intent *intent);
bool intent_is_main(const struct baton_intent *intent, const char *category);

/* start.c */
void start_task_again(struct ams *ams, struct task *task);

/* reset.c */
void reset_task(struct ams *ams, struct task *task, const struct activity_info *started);

/* deliver.c */
void deliver_cancellation(struct ams *ams, struct activity *to, s32 request_code);
void deliver_finish_result(struct ams *ams, struct activity *from, s32 result_code,
			   struct baton_intent **data, enum why_cause cause);
void deliver_new_intent(struct ams *ams, struct activity *to, const struct baton_intent *intent);
void deliver_drop_queued(struct ams *ams, struct activity *activity);
void deliver_clear_queued(struct activity *activity);

/* finish.c */
void finish_activity(struct ams *ams, struct activity *activity, const char *reason);
void finish_explain(struct ams *ams, const struct activity *activity, struct why why);
void finish_no_history_activity(struct ams *ams, struct activity *activity, const char *reason);
void finish_because(struct ams *ams, struct activity *activity, const char *reason, struct why why);
void finish_complete(struct ams *ams, struct activity *activity, const char *reason);
void finish_destroy_now(struct ams *ams, struct activity *activity, const char *reason);
void finish_destroy(struct ams *ams, struct activity *activity, const char *prefix,
		    const char *reason);
void finish_all(struct ams *ams, struct task *task, const char *reason, const struct why *why);

/* display.c */
void display_update(struct ams *ams);
struct activity *display_top(const struct ams *ams);

/* visibility.c */
void visibility_mark(struct ams *ams);
void visibility_hide(struct ams *ams, struct activity *activity);
void visibility_activate(struct ams *ams);

/* config.c */
void config_update(struct ams *ams);
void config_sync_process(struct ams *ams, struct process *process);
bool config_sync_activity(struct ams *ams, struct activity *activity);

/* lifecycle.c */
void lifecycle_send_pause(struct ams *ams, const struct activity *next, const char *reason);
void lifecycle_complete_pause(struct ams *ams);
void lifecycle_send_resume(struct ams *ams, struct activity *activity);
void lifecycle_send_launch(struct ams *ams, struct activity *activity, bool resume);
void lifecycle_launch_failed(struct ams *ams, struct activity *activity);
void lifecycle_update_top(struct ams *ams);
void lifecycle_top_released(struct ams *ams);

/* stopping.c */
void stopping_add(struct ams *ams, struct activity *activity, const char *reason);
void stopping_add_finishing(struct ams *ams, struct activity *activity);
void stopping_run(struct ams *ams, const char *reason);
void stopping_complete(struct ams *ams, struct activity *activity);
void stopping_begin_transition(struct ams *ams);
void stopping_end_transition(struct ams *ams, const char *reason);
void stopping_drawn(struct ams *ams, struct activity *activity);
void stopping_idle(struct ams *ams, struct activity *activity);
void stopping_idle_timeout(struct ams *ams);

/* client.c */
int client_send(struct ams *ams, struct process *process, u32 code, const void *message);
int client_send_token(struct ams *ams, const struct activity *activity, u32 code);
int client_transact(struct ams *ams, const struct activity *activity,
		    struct transaction_item *callbacks, u32 nr_callbacks,
		    const struct transaction_item *final);

/* process.c */
bool process_hosts(const struct process *process, const struct activity_info *info);
struct process *process_find(const struct ams *ams, const struct activity_info *info);
struct process *process_ensure(struct ams *ams, const struct activity_info *info,
			       const char *start_type);
int process_attach(struct ams *ams, const struct ams_caller *caller, const struct attach_call *call,
		   struct error *err);
void process_touch(struct ams *ams, struct process *process);
void process_unlink(struct ams *ams, struct process *process);

/* death.c */
void death_kill(struct ams *ams, struct process *process, const char *reason);
void death_start_timeout(struct ams *ams, struct process *process);
void death_reap_doomed(struct ams *ams);
void death_forgive(struct ams *ams, const struct activity_info *info);
void death_forget_crashes(struct ams *ams, const struct package *package);
void death_stop_package(struct ams *ams, const struct package *package);

/* adj.c */
#define ADJ_UNKNOWN (-10000)
#define ADJ_KILLABLE 500

void adj_update(struct ams *ams);
s32 adj_process_state(const struct process *process);

/* control.c */
bool control_lock_lets_finish(struct ams *ams, const struct activity *activity);
bool control_may_end_task(struct ams *ams, const struct activity *activity);
bool control_may_finish(struct ams *ams, const struct activity *activity);
bool control_move_to_back(struct ams *ams, struct task *task);
void control_remove_task(struct ams *ams, struct task *task, bool from_recents, const char *reason,
			 const struct why *why);
void control_lock(struct ams *ams, struct task *task, const struct package *by);
void control_unlock(struct ams *ams);

#endif
