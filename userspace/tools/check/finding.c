// SPDX-License-Identifier: MIT
#include "check/finding.h"

#include "check/accept.h"

#define MAX_CULPRITS 1000

/* Mostly the number of commands; between equals, the more lifelike path is the shorter. */
static u32 path_length(const struct path *path)
{
	static const u8 commands[MOVE_SETUP] = {
		[MOVE_TAP] = 2,	 [MOVE_OPEN] = 3,    [MOVE_START] = 1,	[MOVE_SEND] = 2,
		[MOVE_BACK] = 1, [MOVE_HOME] = 1,    [MOVE_RECENT] = 2, [MOVE_ROTATE] = 1,
		[MOVE_KILL] = 2, [MOVE_RESTORE] = 3,
	};
	u32 length = 0;

	for (u32 i = 0; i < path->count; i++) {
		const struct move *move = path->moves[i];

		length += commands[move->kind] * PATH_MAX_MOVES;
		if (move->kind == MOVE_START)
			length += move->screen->has_icon + !move->screen->ordinary;
		else if (move->kind == MOVE_OPEN)
			length += move->screen->door != DOOR_LINK;
	}
	return length;
}

static struct finding *finding_for(struct findings *findings, const struct app *app,
				   enum rule_id rule, bool harmful, const struct culprit *culprit)
{
	if (!harmful || check_rules[rule].severity == SEVERITY_NOTE)
		return &findings->of[rule][WEIGHT_NOTE];
	return &findings->of[rule]
			    [accept_has(app, rule, culprit) ? WEIGHT_ACCEPTED : WEIGHT_FINDING];
}

/* A script's culprit is a place in the code, and a path's is an activity. */
static struct culprit *add_culprit(struct finding *finding, const struct culprit *culprit)
{
	struct culprit *known = finding->culprits;

	for (; known < finding->culprits + finding->nr_culprits; known++)
		if (known->screen == culprit->screen && known->from == culprit->from &&
		    (!culprit->from || site_equal(&known->site, &culprit->site)))
			return known;
	if (finding->nr_culprits == MAX_CULPRITS)
		return known - 1;
	known = array_push(finding->culprits, finding->nr_culprits);
	*known = *culprit;
	return known;
}

struct finding *findings_add_path(struct findings *findings, const struct stage *stage,
				  enum rule_id rule, bool harmful, struct culprit culprit,
				  const struct path *path)
{
	struct finding *finding = finding_for(findings, stage->app, rule, harmful, &culprit);
	struct culprit *added = add_culprit(finding, &culprit);

	finding->releases |= BIT(stage->release);
	if (!finding->path.count || path_length(path) < path_length(&finding->path)) {
		*added = finding->culprits[0];
		finding->culprits[0] = culprit;
		finding->path = *path;
		finding->release = stage->release;
	}
	return finding;
}

struct finding *findings_add_script(struct findings *findings, const struct app *app,
				    enum rule_id rule, bool harmful, struct culprit culprit,
				    struct script *script, u32 releases)
{
	struct finding *finding = finding_for(findings, app, rule, harmful, &culprit);

	add_culprit(finding, &culprit);
	finding->releases |= releases;
	if (!finding->script.text.len) {
		finding->script = *script;
		finding->script.releases = releases;
		*script = (struct script){};
	}
	return finding;
}

void script_release(struct script *script)
{
	strbuf_release(&script->text);
	string_list_release(&script->steps);
}

void findings_release(struct findings *findings)
{
	for (u32 rule = 0; rule < NR_RULES; rule++) {
		for (u32 weight = 0; weight < NR_WEIGHTS; weight++) {
			struct finding *finding = &findings->of[rule][weight];

			free(finding->culprits);
			script_release(&finding->script);
			string_list_release(&finding->cycles);
		}
	}
}
