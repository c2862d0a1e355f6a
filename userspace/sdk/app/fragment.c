// SPDX-License-Identifier: MIT
/*
 * Fragments follow their activity up and down through four levels.  Those of
 * androidx move inside the activity's call of super, and so always after it has
 * been entered.  The platform's move after it on the way up, and before it on
 * the way down.
 */
#include "app/thread.h"

#define MAX_FRAGMENTS 64
#define MAX_NAME 255

/* In the saved state, each is its name after one of two letters. */
#define STATE_KEY "baton:fragments"
#define PLATFORM_MARK 'p'
#define ANDROIDX_MARK 'x'

#define NO_CALLBACK NR_CALLBACKS

/* What a fragment hears on its way into a level from below, and on its way out of it downwards. */
static const struct {
	enum callback up[2];
	enum callback down[2];
} levels[] = {
	[FRAGMENT_CREATED] = { { ON_ATTACH, ON_CREATE }, { ON_DESTROY, ON_DETACH } },
	[FRAGMENT_HAS_VIEW] = { { ON_CREATE_VIEW, ON_ACTIVITY_CREATED },
				{ ON_DESTROY_VIEW, NO_CALLBACK } },
	[FRAGMENT_STARTED] = { { ON_START, NO_CALLBACK }, { ON_STOP, NO_CALLBACK } },
	[FRAGMENT_RESUMED] = { { ON_RESUME, NO_CALLBACK }, { ON_PAUSE, NO_CALLBACK } },
};

/* When, in a callback of the activity's, androidx's and the platform's go to which level. */
static const struct move {
	bool any;
	enum moment moments[2];
	enum fragment_level levels[2];
} moves[ON_DESTROY + 1] = {
	[ON_CREATE] = { true,
			{ MOMENT_IN_SUPER, MOMENT_AFTER },
			{ FRAGMENT_CREATED, FRAGMENT_HAS_VIEW } },
	[ON_START] = { true,
		       { MOMENT_IN_SUPER, MOMENT_AFTER },
		       { FRAGMENT_STARTED, FRAGMENT_STARTED } },
	[ON_RESUME] = { true,
			{ MOMENT_AFTER, MOMENT_AFTER },
			{ FRAGMENT_RESUMED, FRAGMENT_RESUMED } },
	[ON_PAUSE] = { true,
		       { MOMENT_IN_SUPER, MOMENT_BEFORE },
		       { FRAGMENT_STARTED, FRAGMENT_STARTED } },
	[ON_STOP] = { true,
		      { MOMENT_IN_SUPER, MOMENT_BEFORE },
		      { FRAGMENT_HAS_VIEW, FRAGMENT_HAS_VIEW } },
	[ON_DESTROY] = { true,
			 { MOMENT_IN_SUPER, MOMENT_BEFORE },
			 { FRAGMENT_DETACHED, FRAGMENT_DETACHED } },
};

/* A callback may add fragments, and so move the array. */
static void fragment_step(struct baton_activity *activity, u32 index, bool up)
{
	struct fragment *fragment = &activity->instance.fragments[index];
	const enum callback *callbacks = up ? levels[++fragment->level].up :
					      levels[fragment->level--].down;
	const char *name = fragment->name;

	for (int i = 0; i < 2 && callbacks[i] != NO_CALLBACK; i++)
		instrumentation_fragment(activity, name, callbacks[i]);
}

static void fragments_move(struct baton_activity *activity, bool platform,
			   enum fragment_level level)
{
	struct instance *instance = &activity->instance;

	instance->fragment_level[platform] = level;
	for (u32 i = 0; i < instance->nr_fragments; i++) {
		while (instance->fragments[i].platform == platform &&
		       instance->fragments[i].level != level)
			fragment_step(activity, i, instance->fragments[i].level < level);
	}
}

void fragments_follow(struct baton_activity *activity, enum callback callback, enum moment moment)
{
	const struct move *move;

	if (callback > ON_DESTROY || !moves[callback].any)
		return;
	move = &moves[callback];
	/* Restored ones of both kinds are created inside super.onCreate(). */
	if (callback == ON_CREATE && moment == MOMENT_IN_SUPER)
		fragments_move(activity, true, FRAGMENT_CREATED);
	for (int platform = 1; platform >= 0; platform--) {
		if (move->moments[platform] == moment)
			fragments_move(activity, platform, move->levels[platform]);
	}
}

void fragments_commit(struct looper_message *message)
{
	struct baton_activity *activity = container_of(message, struct baton_activity, commit);

	for (int platform = 1; platform >= 0; platform--)
		fragments_move(activity, platform, activity->instance.fragment_level[platform]);
}

static void fragment_add(struct instance *instance, const char *name, bool platform)
{
	*array_push(instance->fragments, instance->nr_fragments) = (struct fragment){ xstrdup(name),
										      platform };
}

int baton_activity_add_fragment(struct baton_activity *activity, const char *name, bool platform)
{
	struct error *err = &activity->thread->app.error;

	if (!name || !*name || strlen(name) > MAX_NAME)
		return error_set(err, -EINVAL, "a fragment's name has from 1 to %u bytes",
				 MAX_NAME);
	if (activity->instance.stopped)
		return error_set(err, -EINVAL,
				 "a fragment cannot be added after the state has been saved");
	if (activity->instance.nr_fragments == MAX_FRAGMENTS)
		return error_set(err, -ENOSPC, "it has the limit of %u fragments", MAX_FRAGMENTS);
	fragment_add(&activity->instance, name, platform);
	looper_post(activity->thread->looper, &activity->commit);
	return 0;
}

void fragments_save(const struct baton_activity *activity, struct baton_bundle *state)
{
	const struct instance *instance = &activity->instance;
	char *entries[MAX_FRAGMENTS];

	if (!instance->nr_fragments)
		return;
	for (u32 i = 0; i < instance->nr_fragments; i++)
		entries[i] = xasprintf("%c%s",
				       instance->fragments[i].platform ? PLATFORM_MARK :
									 ANDROIDX_MARK,
				       instance->fragments[i].name);
	baton_bundle_put_strings(state, STATE_KEY, (const char *const *)entries,
				 instance->nr_fragments);
	for (u32 i = 0; i < instance->nr_fragments; i++)
		free(entries[i]);
}

void fragments_restore(struct baton_activity *activity, const struct baton_bundle *state)
{
	const char *entry;

	for (u32 i = 0; state && i < MAX_FRAGMENTS; i++) {
		entry = baton_bundle_get_string_at(state, STATE_KEY, i);
		if (!entry || !*entry)
			break;
		fragment_add(&activity->instance, entry + 1, *entry == PLATFORM_MARK);
	}
}

void fragments_release(struct baton_activity *activity)
{
	struct instance *instance = &activity->instance;

	for (u32 i = 0; i < instance->nr_fragments; i++)
		free(instance->fragments[i].name);
	free(instance->fragments);
	looper_remove(activity->thread->looper, &activity->commit);
}
