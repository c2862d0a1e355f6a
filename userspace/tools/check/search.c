// SPDX-License-Identifier: MIT
#include "check/search.h"

#define DEFAULT_DEPTH 5
#define MAX_BACKS 16
#define MAX_TOUR_DEPTH 64
#define MAX_STATES 1000000
#define LATER_RELEASE_SHARE 8 /* of the effort: one part in this many */
#define CODE_SHARE 3 /* likewise where the code is read, as far fewer moves are then open */

/* In commands. */
static const u64 default_effort[NR_PASSES] = { 120000, 60000 };

struct state {
	const struct state *parent;
	const struct move *move; /* from the parent */
	u32 depth;
	struct list queued;
	struct hash_node by_hash;
};

struct walk {
	struct search *search;
	struct stage *stage;
	struct bound *bound;
	u32 *nr_states;
	enum pass pass;
	bool tour; /* of the transitions */
	u32 max_depth;
	u64 max_work;
	struct arena *arena;
	struct hash_table *seen; /* one for each pass */
	struct list queue;
	struct path path;
};

static bool is_seen(const struct walk *walk, u64 hash)
{
	return hash_find(&walk->seen[walk->pass], hash, struct state, by_hash);
}

static struct state *add_state(struct walk *walk, const struct state *parent,
			       const struct move *move, u64 hash)
{
	struct state *state = arena_alloc(walk->arena, sizeof(*state));

	*state = (struct state){ parent, move, parent ? parent->depth + 1 : 0 };
	list_init(&state->queued);
	if (!hash_find(&walk->seen[PASS_NARROW], hash, struct state, by_hash))
		++*walk->nr_states;
	hash_add(&walk->seen[walk->pass], &state->by_hash, hash);
	return state;
}

static bool play(struct walk *walk, const struct move *move)
{
	walk->path.moves[walk->path.count++] = move;
	if (!stage_play(walk->stage, move))
		return false;
	findings_judge(&walk->search->findings, walk->stage, &walk->path);
	return true;
}

/* Stops at a known state, from which this has been done. */
static void back_out(struct walk *walk)
{
	for (u32 i = 0; i < MAX_BACKS && stage_resumed(walk->stage); i++)
		if (stage_resumed(walk->stage)->passes_on || !play(walk, walk->search->app->back) ||
		    is_seen(walk, stage_hash(walk->stage)))
			return;
}

static void try_move(struct walk *walk, const struct state *from, const struct move *move)
{
	struct transition *transition;
	bool go_on = !walk->tour || !from->depth;
	struct path to_here;
	u64 hash;

	if (!play(walk, move))
		return;
	transition = walk->tour ? move->transition : NULL;
	if (transition) {
		bool *taken = &transition->taken[walk->path.moves[0]->kind != MOVE_TAP];

		go_on |= !*taken;
		*taken = true;
		to_here = walk->path;
	}
	hash = stage_hash(walk->stage);
	if (!is_seen(walk, hash)) {
		struct state *state = add_state(walk, from, move, hash);

		if (go_on || (stage_resumed(walk->stage) && stage_resumed(walk->stage)->passes_on))
			list_add_tail(&state->queued, &walk->queue);
		back_out(walk);
	}
	if (transition && transition->from && go_on)
		growth_try(walk->search, walk->stage, &to_here, transition);
}

static bool out_of_effort(const struct walk *walk)
{
	return walk->stage->work >= walk->max_work || *walk->nr_states >= MAX_STATES;
}

/* False if the effort ran out first. */
static bool expand(struct walk *walk, const struct state *state)
{
	const struct move **moves;
	u32 i, count;

	walk->path.count = state->depth;
	for (const struct state *on_way = state; on_way->parent; on_way = on_way->parent)
		walk->path.moves[on_way->depth - 1] = on_way->move;
	stage_replay(walk->stage, &walk->path);
	count = moves_list(walk->stage, walk->pass == PASS_NARROW && !walk->tour, &moves);
	for (i = 0; i < count && !out_of_effort(walk); i++) {
		walk->path.count = state->depth;
		/* Often Back has undone the last move already. */
		if (stage_hash(walk->stage) != state->by_hash.hash)
			stage_replay(walk->stage, &walk->path);
		try_move(walk, state, moves[i]);
	}
	free(moves);
	return i == count;
}

static void run_pass(struct walk *walk)
{
	struct search *search = walk->search;
	struct bound *bound = walk->bound;
	struct state *state;

	list_init(&walk->queue);
	stage_replay(walk->stage, &walk->path);
	state = add_state(walk, NULL, NULL, stage_hash(walk->stage));
	list_add_tail(&state->queued, &walk->queue);
	list_for_each(state, &walk->queue, queued) {
		bound->depth = state->depth;
		if (state->depth == walk->max_depth)
			break;
		bound->partly_deeper = !expand(walk, state);
		if (bound->partly_deeper)
			break;
		if (search->progress)
			search->progress(state->depth + 1, *walk->nr_states);
	}
	bound->exhausted = !state;
	bound->depth += bound->exhausted;
}

static bool has_unusual_mixtures(const struct app *app)
{
	u32 unusual = 0;

	for (u32 i = 0; i < app->nr_kinds; i++)
		unusual += !app->kinds[i]->ordinary;
	return unusual > 1;
}

static void forget_tour(struct transition *transition)
{
	for (; transition; transition = transition->next)
		memset(transition->taken, 0, sizeof(transition->taken));
}

/* A @share of 0 lifts the limit on effort. */
static int search_release(struct search *search, u32 release, u32 share, struct bound *bounds,
			  u32 *nr_states, struct error *err)
{
	const struct app *app = search->app;
	struct hash_table seen[NR_PASSES] = {};
	struct stage stage = { app, release };
	struct arena arena = {};
	int ret = stage_reset(&stage, err);
	u64 effort = 0;

	forget_tour(app->sends);
	for (u32 i = 0; i < app->package->nr_activities; i++)
		forget_tour(app->screens[i].transitions);
	for (enum pass pass = 0; !ret && pass < NR_PASSES; pass++) {
		struct walk walk = {
			search,	       &stage,
			&bounds[pass], nr_states,
			pass,	       .arena = &arena,
			.seen = seen,  .tour = pass == PASS_NARROW && app->knows_starts
		};

		/* What one pass leaves of its effort goes to the next. */
		effort += default_effort[pass];
		walk.max_work = share ? effort / share : UINT64_MAX;
		walk.max_depth = search->depth ? search->depth : DEFAULT_DEPTH;
		if (walk.tour)
			walk.max_depth = MAX_TOUR_DEPTH;
		if (pass == PASS_FULL || walk.tour || (share && has_unusual_mixtures(app)))
			run_pass(&walk);
	}
	for (enum pass pass = 0; pass < NR_PASSES; pass++)
		hash_release(&seen[pass]);
	arena_release(&arena);
	stage_release(&stage);
	return ret;
}

int search_run(struct search *search, struct error *err)
{
	const struct app *app = search->app;
	u32 share = search->depth ? 0 : app->from_code ? CODE_SHARE : 1;
	int ret = search_release(search, app->releases.numbers[0], share, search->bounds,
				 &search->nr_states, err);

	for (u32 i = 1; !ret && i < app->releases.count; i++)
		ret = search_release(search, app->releases.numbers[i], LATER_RELEASE_SHARE,
				     (struct bound[NR_PASSES]){}, &(u32){ 0 }, err);
	if (!ret)
		probes_run(&search->findings, app);
	return ret;
}
