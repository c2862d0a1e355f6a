// SPDX-License-Identifier: MIT
#include "ams/policy/background.h"

#include "ams/policy/front.h"

#define FIRST_SDK_WITHOUT_TRAMPOLINES 31

/* A window stays on the display until the transition that covers it is over. */
static bool is_visible(const struct ams *ams, const struct package *app)
{
	const struct activity *activity;

	list_for_each(activity, &ams->visible, visible_node) {
		if (activity->info->package == app)
			return true;
	}
	if (ams->sleeping)
		return false;
	list_for_each(activity, &ams->pausing, state_node) {
		if (activity->info->package == app && !lock_screen_hides(ams, activity))
			return true;
	}
	list_for_each(activity, &ams->stopping, queue_node) {
		if (activity->info->package == app && !lock_screen_hides(ams, activity))
			return true;
	}
	return false;
}

static bool has_instance_in(const struct task *task, const struct package *app)
{
	const struct activity *activity;

	list_for_each_reverse(activity, &task->activities, task_node) {
		if (activity->info->package == app && activity->process)
			break;
	}
	return activity;
}

bool background_in_visible_task(const struct ams *ams, const struct package *app)
{
	const struct activity *activity;
	const struct task *seen = NULL;

	list_for_each(activity, &ams->visible, visible_node) {
		if (activity->task != seen && has_instance_in(activity->task, app))
			return true;
		seen = activity->task;
	}
	return false;
}

static bool is_home(const struct ams *ams, const struct package *app)
{
	return ams->home && app == ams->home->package;
}

static bool draws_over_others(const struct ams *ams, const struct package *app)
{
	return registry_allows_op(ams->registry, app, APP_OP_OVERLAY);
}

/* The rights that an app has as a whole, and can therefore lend as a creator. */
static bool app_has_right(const struct ams *ams, const struct package *app)
{
	return is_home(ams, app) || (ams->switches != SWITCHES_STOPPED && is_visible(ams, app)) ||
	       draws_over_others(ams, app);
}

static bool is_refused_trampoline(const struct process *process)
{
	return process->lent_by_notification &&
	       process->package->target_sdk >= FIRST_SDK_WITHOUT_TRAMPOLINES;
}

/* The rights that its processes have.  Without one, @cause says which came nearest. */
static bool process_has_right(const struct ams *ams, const struct package *app,
			      enum why_cause *cause)
{
	const struct process *process;

	*cause = ams->switches == SWITCHES_STOPPED ? CAUSE_JUST_WENT_HOME : CAUSE_BACKGROUND;
	list_for_each(process, &ams->processes, lru_node) {
		bool lent = ams->now < process->lent_end, grace = ams->now < process->grace_end;

		if (process->package != app)
			continue;
		if (grace && ams->switches == SWITCHES_ALLOWED &&
		    process->grace_homes == ams->nr_homes)
			return true;
		if (lent && !is_refused_trampoline(process))
			return true;
		if (lent)
			*cause = CAUSE_TRAMPOLINE;
		else if (grace && *cause == CAUSE_BACKGROUND)
			*cause = CAUSE_HOME_ENDED_GRACE;
	}
	return ams->switches != SWITCHES_STOPPED && background_in_visible_task(ams, app);
}

/* For a start that @app makes itself; NULL is the shell or the system. */
struct verdict background_judge(const struct ams *ams, const struct package *app)
{
	struct verdict verdict = {};

	verdict.allowed = !app || app_has_right(ams, app) ||
			  process_has_right(ams, app, &verdict.cause);
	return verdict;
}

static bool sender_has_right(const struct ams *ams, const struct package *creator,
			     const struct sending *sending, enum trait *trait)
{
	const struct package *sender = sending->sender;
	bool waits = ams_has(ams, TRAIT_SENDER_WAITS_AFTER_HOME);
	enum why_cause cause;

	if (!sender)
		return true;
	/* Until Android 15, an app that sends its own is judged as the creator for this. */
	if ((sender != creator || waits) && is_visible(ams, sender)) {
		if (!waits || ams->switches != SWITCHES_STOPPED || is_home(ams, sender))
			return true;
		*trait = TRAIT_SENDER_WAITS_AFTER_HOME;
	}
	if (sending->by_sender == BATON_LEND_IF_VISIBLE)
		return false;
	/* On 14, a creator that refuses also keeps the sender's processes from being asked. */
	if (!waits && sending->by_creator == BATON_LEND_DENIED)
		return false;
	if (sending->by_sender == BATON_LEND_ALWAYS && draws_over_others(ams, sender))
		return true;
	if (sender == creator && waits && app_has_right(ams, sender))
		return true;
	return process_has_right(ams, sender, &cause);
}

/* Without its say, a sender's target SDK decides.  @trait gets what did, if anything. */
static bool sender_lends(const struct ams *ams, const struct package *creator,
			 const struct sending *sending, enum trait *trait)
{
	if (sending->by_sender != BATON_LEND_DEFAULT)
		return sending->by_sender != BATON_LEND_DENIED;
	if (!sending->sender || !app_has(ams, sending->sender, TRAIT_SENDER_OPTS_IN))
		return true;
	if (ams_has(ams, TRAIT_SENDER_OPTS_IN_BY_ASKING) &&
	    (sending->for_result || sending->sender == creator)) {
		*trait = TRAIT_SENDER_OPTS_IN_BY_ASKING;
		return true;
	}
	*trait = TRAIT_SENDER_OPTS_IN;
	return false;
}

static bool creator_lends(const struct ams *ams, const struct package *creator,
			  enum baton_lending lending, enum trait *trait)
{
	if (lending == BATON_LEND_IF_VISIBLE)
		return is_visible(ams, creator);
	if (lending != BATON_LEND_DEFAULT)
		return lending != BATON_LEND_DENIED;
	if (!app_has(ams, creator, TRAIT_CREATOR_OPTS_IN))
		return true;
	*trait = TRAIT_CREATOR_OPTS_IN;
	return false;
}

struct verdict background_judge_sending(const struct ams *ams, const struct package *creator,
					const struct sending *sending)
{
	struct verdict verdict = { .cause = CAUSE_NOBODY_HAS_RIGHT };
	bool sender_could = sender_has_right(ams, creator, sending, &verdict.trait);

	if (sender_could) {
		verdict.cause = CAUSE_SENDER_DOES_NOT_LEND;
		verdict.allowed = sender_lends(ams, creator, sending, &verdict.trait);
	}
	if (verdict.allowed || !app_has_right(ams, creator))
		return verdict;
	if (creator_lends(ams, creator, sending->by_creator, &verdict.trait))
		return (struct verdict){ true, !sender_could &&
						       ams_has(ams, TRAIT_CREATOR_CANNOT_RAISE) };
	if (!sender_could || verdict.trait == TRAIT_CREATOR_OPTS_IN)
		verdict.cause = CAUSE_CREATOR_DOES_NOT_LEND;
	return verdict;
}

/* Whether the receiver of a broadcast that is sent so may start activities for a while. */
bool background_lends_to_receiver(const struct ams *ams, const struct package *creator,
				  const struct sending *sending)
{
	enum trait trait;

	return !sending->sender ||
	       (sending->sender != creator && is_visible(ams, sending->sender) &&
		sender_lends(ams, creator, sending, &trait));
}
