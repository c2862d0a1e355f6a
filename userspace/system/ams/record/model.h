/* SPDX-License-Identifier: MIT */
/*
 * The manager's records.  Anybody may read them between two calls into the
 * model; only the model writes them.
 *
 * A display is a stack of root tasks, a root task a stack of tasks, and a task
 * a stack of activities.  A root task is a place: the whole display, one half
 * of it, or the small window of picture-in-picture.  Only a half ever holds
 * more than one task.
 *
 * An activity record outlives the instance in the app, and even its process.  A
 * task outlives its activities for as long as it is in the recents list.
 */
#ifndef AMS_RECORD_MODEL_H
#define AMS_RECORD_MODEL_H

#include "ams/record/host.h"
#include "ams/record/memento.h"
#include "ams/record/timer.h"
#include "base/hash.h"
#include "package/registry.h"
#include "protocol/transaction.h"
#include "release/trait.h"

enum activity_state {
	STATE_INITIALIZING,
	STATE_STARTED,
	STATE_RESUMED,
	STATE_PAUSING,
	STATE_PAUSED,
	STATE_STOPPING,
	STATE_STOPPED,
	STATE_FINISHING,
	STATE_DESTROYING,
	STATE_DESTROYED,
};

/* The part of an app's budget that one record has taken. */
struct charge {
	struct budget *budget; /* NULL if nobody pays */
	size_t bytes;
};

/* What the built-in resolver asks about. */
struct choice_offer {
	struct baton_intent *intent;
	bool chooser;
};

struct activity {
	u64 id; /* never reused; the cookie of its token, and its number in logs */
	const struct activity_info *info;
	struct baton_intent *intent; /* with the component resolved */
	struct task *task;
	struct list task_node;
	struct process *process; /* NULL while it has no instance */
	struct list process_node;
	const struct package *launched_from; /* NULL for the shell or the system */
	u32 launched_from_uid;
	bool component_specified;
	bool launched_by_home;
	bool knows_launcher; /* getLaunchedFromPackage() may answer */
	bool auto_pip;
	s32 program; /* the child of its process that makes its windows; 0 if that does itself */
	struct choice_offer *offer; /* only the resolver has one */

	enum activity_state state;
	bool finishing;
	bool visible; /* it is meant to be seen */
	bool drawn;
	bool idle;
	bool stopped;
	bool have_state;
	bool launch_failed;
	u32 launch_count; /* since it last saved its state */
	u64 last_launch_time;
	struct baton_bundle *saved_state;
	struct baton_bundle *persistent_state;
	struct configuration config; /* as last told to the instance */

	u64 result_to; /* an activity's id, or 0 */
	const struct activity_info *result_to_info; /* to name it after it is gone */
	s32 request_code;
	struct result_list results; /* waiting to be delivered */
	struct intent_list new_intents; /* likewise */
	size_t queued_bytes; /* in those two */

	/* The rest is the model's own bookkeeping. */
	struct hash_node id_node;
	struct hash_node class_node; /* by task and class, until it finishes */
	struct list state_node; /* while it is resumed or pausing */
	struct list visible_node;
	struct list queue_node; /* waiting to be stopped or destroyed, or freed */
	struct list no_history_node;
	struct timer timer; /* for its report of a pause, a stop or a destroy */
	struct charge charge; /* to the app that started it */
	struct list grants; /* that end with it */
	u64 *held_pending; /* the ids of those that it was handed */
	u32 nr_held_pending;
	u64 visible_pass; /* the last visibility pass that reached it */
	u32 pauses_owed; /* reports that were asked for and have not come */
	u32 resumes_owed;
	u32 top_losses_owed;
	bool stop_requested;
	bool launched_before;
	bool resized; /* relaunched for a new size, and not idle since */
	bool reset_candidate; /* counted in task->nr_reset_candidates */
	bool died_in_view; /* and has not been hidden since */
	bool left_for_task; /* paused for another task, so it may still enter picture-in-picture */
	u8 window; /* numbers the claims of its instances; 0 if it has no window */
	bool frame_due; /* that window has not been seen there since it was made or hidden */
	bool said_drawn; /* these two reports wait for that */
	bool said_idle;
	bool may_wake; /* turnScreenOn has yet to act for its latest start */
};

struct root_task {
	struct display *display;
	struct list display_node; /* unlinked while it is not in use */
	enum window_mode mode;
	struct list tasks; /* front first */
};

struct display {
	u32 id;
	struct list node;
	/* Front first.  The pinned one leads, and two halves are always next to each other. */
	struct list roots;
	u32 width; /* in pixels, at rotation 0 */
	u32 height;
	struct configuration config; /* of a full-screen task */

	/* The rest is the model's own bookkeeping. */
	struct root_task pinned;
	struct root_task halves[2];
	bool split_opening; /* one half has yet to get its task */
};

struct task {
	u32 id;
	bool home;
	struct list activities; /* root first */
	u32 nr_activities;
	struct root_task *root; /* NULL while it is only in recents */
	struct list root_node;
	struct list recents_node;

	/* Its identity, normally that of the activity that began it. */
	struct baton_intent *intent;
	const struct activity_info *info;
	const char *affinity; /* NULL if it has none; it matches only within one uid */
	const char *root_affinity;
	u32 caller_uid; /* of that start; 0 for the system, and once restored */
	u64 last_active_time;

	/* The rest is the model's own bookkeeping. */
	struct root_task full_screen; /* its root, whenever it has the whole display */
	struct activity *top; /* kept, since any number may be finishing above it */
	const struct activity_info *affinity_owner; /* who gave it @affinity */
	const struct activity_info *root_affinity_owner;
	struct list hidden_node; /* pushed out of recents; or about to be freed */
	u64 last_paused;
	u64 root_process; /* the id of the one that last ran its root activity */
	u32 pinned_from; /* the task that its activity left for picture-in-picture */
	u32 nr_reset_candidates; /* activities that a task reset might touch */
	u32 max_recents;
	bool relinquish_identity;
	bool root_was_reset;
	bool auto_remove; /* from recents, once it is empty */
	bool has_been_visible;
	bool spared; /* out of recents, and home has been shown since */
	bool in_lock; /* opened while another task is locked, and ends with that lock */
	bool reusing; /* being cleared, to be filled again at once */
};

struct process {
	u64 id; /* never reused */
	const struct package *package;
	const char *name;
	s32 pid; /* 0 until it is known */
	u32 uid; /* the package's, unless the host's spawn() changes it */
	u64 peer; /* 0 until it attaches */
	struct baton_ref thread;
	s32 adj;
	struct list activities;
	struct list lru_node;
	void *host_data; /* the host's to use */

	/* The rest is the model's own bookkeeping. */
	struct hash_node id_node;
	struct hash_node name_node;
	struct hash_node peer_node;
	struct list doomed_node; /* a send failed; or about to be freed */
	struct timer timer; /* for its attach */
	const struct activity_info *started_for; /* NULL if for no activity */
	const char *start_type;
	struct configuration config; /* as last told */
	u64 last_used_time;
	u64 failed_launch; /* the activity whose launch could not be sent */
	u64 grace_end; /* of its right to start, from its last launch or finish ... */
	u64 grace_homes; /* ... unless Home has been pressed more often than this */
	u64 lent_end; /* of the right that came with a broadcast */
	bool lent_by_notification;
	struct intent_list broadcasts; /* that wait for its attach */
	u32 nr_recent_tasks; /* whose root_process it is */
	u32 nr_leaving; /* activities that are pausing, paused or stopping */
	s32 next_adj;
	bool kill_when_empty;
	bool wants_screen; /* it has asked for a window, whether or not it got one */
};

struct ams_limits {
	u32 max_cached_processes; /* 32: half with activities, half empty */
	u32 max_recent_tasks; /* 48 */
	u32 attach_ms; /* counts if it is longer than Android's 10 s */
};

/* Whether apps may bring activities forward. */
enum app_switches {
	SWITCHES_ALLOWED,
	SWITCHES_STOPPED, /* for a moment after Home */
	SWITCHES_IF_VISIBLE, /* from then until something else is opened */
};

/*
 * A lock that the shell or the configuration made is a kiosk.  It is held by
 * name, so it outlasts the app's processes, and the package itself.
 */
struct kiosk {
	char *package; /* NULL if there is no kiosk; "" if its name was lost */
	char *class_name; /* NULL for the package's launcher activity */
	bool configured; /* so no command can end it */
	/* While the app cannot run, the locked task is empty and has this identity. */
	struct activity_info vacancy;
	struct package nobody;
};

struct ams {
	struct ams_limits limits;
	u32 release; /* of Android: 13 to 16 */
	struct list displays; /* by id */
	struct display main_display;
	struct display *focused_display;
	struct list recents; /* latest first */
	struct list processes; /* most recently used first */
	struct list all_resumed;
	struct activity *resumed; /* the one that has the top position; may be NULL */
	struct task *locked_task;
	const struct package *locked_by; /* NULL for the shell */
	struct task_memento lock_memento; /* of the locked task, while a death has left it empty */
	struct kiosk kiosk;
	const struct activity_info *launcher; /* these two are built in, and may be NULL */
	const struct activity_info *resolver;
	const struct activity_info *home; /* the launcher, unless another was chosen */
	struct list pending_intents; /* oldest first, as are the next two */
	struct list notifications;
	struct list grants;
	u32 user_rotation;
	enum app_switches switches;
	bool sleeping;
	bool shutting_down;
	bool has_screen;
	bool has_lock_screen;
	bool lock_screen_up;
	bool asks_which; /* several matches start the resolver, and are no error */
	bool always_finish;

	/* The rest is the model's own bookkeeping. */
	struct registry *registry;
	const struct ams_host *host;
	void *ctx;
	u64 now; /* read once, on the way in */
	bool dirty; /* the display has to be looked at again on the way out */
	bool user_leaving; /* a pause in this call is the person's choice */
	bool switching; /* and it is for a task that was started or picked */

	u64 last_activity_id;
	u64 last_process_id;
	u64 last_pending_id;
	u32 last_task_id;
	u32 last_display_id;
	u32 nr_tasks; /* on the displays */
	u32 nr_system_dialogs; /* activities with finishOnCloseSystemDialogs */
	u32 nr_recents;
	struct hash_table activities_by_id;
	struct hash_table activities_by_class;
	struct hash_table processes_by_id;
	struct hash_table processes_by_name;
	struct hash_table processes_by_peer;
	struct hash_table budgets; /* by uid */
	struct hash_table pending_by_id;
	struct hash_table pending_by_key;
	struct hash_table grants_by_uri; /* and by who has them */

	struct task *home_task;
	u64 nr_homes; /* presses of the key */
	u32 changed_at[32]; /* for each CONFIG_* bit, the serial of its last change */
	struct list pausing;
	u64 top_loser; /* the activity that has yet to give up the top position */
	struct list visible; /* top first */
	u64 visible_pass;
	struct list stopping;
	struct list finishing;
	struct list no_history; /* paused noHistory activities */
	const char *transition_end; /* how the last one ended; NULL during one */
	bool sweep_stopped; /* always_finish is new: look at every activity */
	bool back_pending;
	u32 failed_restarts;
	u64 launching; /* the activity whose start is being timed */
	u64 launch_time;
	enum launch_state launch_state;

	struct list hidden_tasks;
	bool trim_recents;
	struct process *previous_process;
	u64 previous_pass; /* when its activity was last seen */
	struct list doomed_processes;
	bool adj_stale;

	struct list timers[NR_TIMER_KINDS];
	struct timer top_resumed_timer;
	struct timer transition_timer;
	struct timer idle_timer;
	struct timer restart_timer;
	struct timer switches_timer;
	struct timer previous_timer;

	/* Records are freed on the way out, so no pointer goes stale in a call. */
	struct list dead_activities;
	struct list dead_tasks;
	struct list dead_processes;
	struct baton_parcel outgoing;
};

static inline bool ams_has(const struct ams *ams, enum trait trait)
{
	return trait_holds(trait, ams->release, 0);
}

static inline bool kiosk_is_vacant(const struct ams *ams)
{
	return ams->locked_task && ams->locked_task->info == &ams->kiosk.vacancy;
}

static inline bool app_has(const struct ams *ams, const struct package *app, enum trait trait)
{
	return trait_holds(trait, ams->release, app->target_sdk);
}

#endif
