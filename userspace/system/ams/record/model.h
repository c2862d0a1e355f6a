/* SPDX-License-Identifier: MIT */
/*
 * The manager's records.  Anybody may read them between two calls into the
 * model; only the model writes them.
 *
 * A task is a stack of activities, and the display is a stack of tasks.  An
 * activity record outlives the instance in the app, and even its process.  A
 * task outlives its activities for as long as it is in the recents list.
 */
#ifndef AMS_RECORD_MODEL_H
#define AMS_RECORD_MODEL_H

#include "ams/record/host.h"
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

struct budget;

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
	struct list visible_node;
	struct list queue_node; /* waiting to be stopped or destroyed, or freed */
	struct list no_history_node;
	struct timer timer; /* for its report of a stop or a destroy */
	struct budget *budget; /* of the app that started it, or NULL */
	size_t charged; /* its part of that */
	u64 visible_pass; /* the last visibility pass that reached it */
	u32 pauses_owed; /* reports that were asked for and have not come */
	u32 resumes_owed;
	u32 top_losses_owed;
	bool stop_requested;
	bool launched_before;
	bool resized; /* relaunched for a new size, and not idle since */
	bool reset_candidate; /* counted in task->nr_reset_candidates */
};

struct task {
	u32 id;
	bool home;
	struct list activities; /* root first */
	u32 nr_activities;
	struct list display_node; /* unlinked while it is only in recents */
	struct list recents_node;

	/* Its identity, normally that of the activity that began it. */
	struct baton_intent *intent;
	const struct activity_info *info;
	const char *affinity; /* NULL if it has none; it matches only within one uid */
	const char *root_affinity;
	u64 last_active_time;

	/* The rest is the model's own bookkeeping. */
	struct activity *top; /* kept, since any number may be finishing above it */
	const struct activity_info *affinity_owner; /* who gave it @affinity */
	const struct activity_info *root_affinity_owner;
	struct list hidden_node; /* pushed out of recents; or about to be freed */
	u64 last_paused;
	u32 nr_reset_candidates; /* activities that a task reset might touch */
	u32 max_recents;
	bool relinquish_identity;
	bool root_was_reset;
	bool auto_remove; /* from recents, once it is empty */
	bool has_been_visible;
	bool reusing; /* being cleared, to be filled again at once */
};

struct process {
	u64 id; /* never reused */
	const struct package *package;
	const char *name;
	s32 pid; /* 0 until it is known */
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
	const struct activity_info *started_for;
	const char *start_type;
	struct configuration config; /* as last told */
	u64 last_used_time;
	u64 failed_launch; /* the activity whose launch could not be sent */
	u32 nr_leaving; /* activities that are pausing, paused or stopping */
	s32 next_adj;
	bool kill_when_empty;
};

struct ams_limits {
	u32 max_cached_processes; /* 32: half with activities, half empty */
	u32 max_recent_tasks; /* 48 */
};

struct ams {
	struct ams_limits limits;
	u32 release; /* of Android: 13 to 16 */
	struct list tasks; /* front first */
	struct list recents; /* latest first */
	struct list processes; /* most recently used first */
	struct activity *resumed; /* NULL between two, and while asleep */
	struct activity *top_resumed;
	struct task *locked_task;
	const struct activity_info *home;
	struct configuration config;
	u32 user_rotation;
	bool sleeping;
	bool always_finish;

	/* The rest is the model's own bookkeeping. */
	const struct registry *registry;
	const struct ams_host *host;
	void *ctx;
	u64 now; /* read once, on the way in */
	bool dirty; /* the display has to be looked at again on the way out */
	bool user_leaving; /* a pause in this call is the person's choice */

	u64 last_activity_id;
	u64 last_process_id;
	u32 last_task_id;
	u32 nr_tasks; /* on the display */
	u32 nr_recents;
	struct hash_table activities_by_id;
	struct hash_table activities_by_class;
	struct hash_table processes_by_id;
	struct hash_table processes_by_name;
	struct hash_table processes_by_peer;
	struct hash_table budgets; /* by uid */

	struct activity *pausing;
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
	const struct package *locked_by; /* NULL for the shell */
	u64 launching; /* the activity whose start is being timed */
	u64 launch_time;

	struct list hidden_tasks;
	bool trim_recents;
	struct process *previous_process;
	u64 previous_pass; /* when its activity was last seen */
	struct list doomed_processes;
	struct list crashes;
	bool adj_stale;

	struct list timers[NR_TIMER_KINDS];
	struct timer top_resumed_timer;
	struct timer pause_timer;
	struct timer transition_timer;
	struct timer idle_timer;
	struct timer restart_timer;

	/* Records are freed on the way out, so no pointer goes stale in a call. */
	struct list dead_activities;
	struct list dead_tasks;
	struct list dead_processes;
	struct baton_parcel outgoing;
};

#endif
