// SPDX-License-Identifier: MIT
#include "scenario/player.h"

#include "scenario/escape.h"

#define STATUS_REFUSED 1

void player_add_reporter(struct player *player, struct reporter *reporter)
{
	reporter->next = player->reporters;
	player->reporters = reporter;
	player->needs |= reporter->needs;
}

struct request player_request(const struct player *player, const struct scenario *scenario,
			      u32 index)
{
	const struct scenario_command *command = &scenario->commands[index];
	struct request request = command->request;

	request.flags = STEP_SETTLE | player->needs;
	/* The first step's tasks name the launcher. */
	if (!index)
		request.flags |= STEP_TASKS;
	if (scenario->looks_back)
		request.flags |= STEP_CALLS;
	for (u32 i = 0; i < command->nr_expectations; i++)
		request.flags |= command->expectations[i].kind->needs;
	return request;
}

static void report_begin(struct player *player, const char *name)
{
	for (struct reporter *reporter = player->reporters; reporter; reporter = reporter->next)
		if (reporter->begin)
			reporter->begin(reporter, name);
}

static void report_end(struct player *player, const struct verdict *verdict)
{
	struct totals *totals = &player->totals;

	if (verdict->outcome == OUTCOME_PASSED)
		totals->passed++;
	else
		totals->failed++;
	totals->worst = max(totals->worst, verdict->outcome);
	for (struct reporter *reporter = player->reporters; reporter; reporter = reporter->next)
		if (reporter->end)
			reporter->end(reporter, verdict);
}

void player_begin(struct player *player, const struct scenario *scenario)
{
	player->scenario = scenario;
	player->nr_played = 0;
	player->failed = false;
	player->start_time = 0;
	player->end_time = 0;
	history_init(&player->history);
	report_begin(player, scenario->name);
}

bool player_wants_step(const struct player *player)
{
	return !player->failed && player->nr_played < player->scenario->nr_commands;
}

/* "pm uninstall" or "cmd package uninstall", which ends with the package. */
static bool is_uninstall(const struct request *request)
{
	u32 verb = str_eq(request->argv[0], "cmd") ? 2 : 1;

	return request->argc > verb && str_eq(request->argv[verb], "uninstall");
}

static void remember(struct player *player, const struct scenario_command *command,
		     const struct step *step)
{
	const struct request *request = &command->request;

	if (!player->nr_played) {
		player->start_time = step->start_time;
		history_note_home(&player->history, step);
	}
	player->end_time = step->end_time;
	if (!step->status && command->package)
		history_install(&player->history, command->package);
	if (!step->status && is_uninstall(request))
		history_uninstall(&player->history, request->argv[request->argc - 1]);
	if (player->scenario->looks_back)
		history_note_calls(&player->history, step);
}

static void fail_command(struct failure *failure, const struct turn *turn)
{
	struct mismatch *mismatch = &failure->mismatch;

	failure->line = turn->command->line;
	failure->text = turn->command->text ?: "(the start)";
	mismatch_release(mismatch);
	strbuf_puts(&mismatch->expected, "the command to succeed");
	if (*turn->step->errors)
		strbuf_puts(&mismatch->actual, turn->step->errors);
	else
		strbuf_printf(&mismatch->actual, "exit status %d", turn->step->status);
	for (u32 i = 0; i < turn->command->nr_expectations; i++)
		if (turn->command->expectations[i].kind == &expect_error && !mismatch->note.len)
			strbuf_puts(&mismatch->note, "'expect error' must be the very next line");
}

/* Gives whether all is well. */
static bool judge(struct turn *turn, struct failure *failure)
{
	const struct scenario_command *command = turn->command;

	if (turn->step->status && !command_may_fail(command)) {
		fail_command(failure, turn);
		return false;
	}
	for (; turn->nr_held < command->nr_expectations; turn->nr_held++) {
		const struct expectation *expectation = &command->expectations[turn->nr_held];

		failure->line = expectation->line;
		failure->text = expectation->text;
		if (!expectation_judge(expectation, turn->step, turn->history, &failure->mismatch))
			return false;
	}
	return true;
}

/* Adds to @step what the parser found.  Gives the memory for the caller to free. */
static void *amend_step(struct step *step, const struct scenario_command *command)
{
	const char **whys;

	if (command->refusal) {
		step->status = STATUS_REFUSED;
		step->output = command->refusal;
		step->errors = command->refusal;
	}
	if (!command->warning)
		return NULL;
	whys = xreallocarray(NULL, step->nr_whys + 1, sizeof(*whys));
	whys[0] = command->warning;
	for (u32 i = 0; i < step->nr_whys; i++)
		whys[i + 1] = step->whys[i];
	step->whys = whys;
	step->nr_whys++;
	return whys;
}

void player_take_step(struct player *player, const struct step *step)
{
	const struct scenario_command *command = &player->scenario->commands[player->nr_played];
	struct step amended = *step;
	struct turn turn = { player->scenario, command, &amended, &player->history };
	void *amendments = amend_step(&amended, command);

	remember(player, command, turn.step);
	player->nr_played++;
	player->failed = !judge(&turn, &player->failure);
	turn.failure = player->failed ? &player->failure : NULL;
	for (struct reporter *reporter = player->reporters; reporter; reporter = reporter->next)
		if (reporter->turn)
			reporter->turn(reporter, &turn);
	free(amendments);
}

static void print_part(struct strbuf *out, const char *label, const struct strbuf *part)
{
	if (!part->len)
		return;
	strbuf_printf(out, "  %-10s", label);
	escape_block(out, part->data, "            ");
}

static void print_failure(struct strbuf *out, const char *name, const struct failure *failure)
{
	escape_line(out, name);
	strbuf_printf(out, ":%u: failed: ", failure->line);
	escape_line(out, failure->text);
	strbuf_putc(out, '\n');
	print_part(out, "expected:", &failure->mismatch.expected);
	print_part(out, "actual:", &failure->mismatch.actual);
	print_part(out, "note:", &failure->mismatch.note);
}

static void print_trouble(struct strbuf *out, const struct player *player, const char *trouble)
{
	escape_line(out, player->scenario->name);
	if (player->nr_played && player_wants_step(player))
		strbuf_printf(out, ":%u", player->scenario->commands[player->nr_played].line);
	strbuf_puts(out, ": ");
	escape_block(out, trouble, "  ");
}

void player_end(struct player *player, const char *trouble)
{
	struct verdict verdict = { .name = player->scenario->name };
	struct strbuf message = {};

	if (!trouble && player_wants_step(player))
		trouble = "the system did not play this command";
	if (player->failed) {
		verdict.outcome = OUTCOME_FAILED;
		print_failure(&message, verdict.name, &player->failure);
	}
	if (trouble) {
		verdict.outcome = OUTCOME_BROKEN;
		print_trouble(&message, player, trouble);
	}
	verdict.message = message.data;
	verdict.duration = player->end_time - player->start_time;
	report_end(player, &verdict);
	strbuf_release(&message);
	mismatch_release(&player->failure.mismatch);
	history_release(&player->history);
	player->scenario = NULL;
}

void player_play(struct player *player, const struct scenario *scenario, struct control *control)
{
	struct step step = {};
	struct error err;
	int ret = 0;

	player_begin(player, scenario);
	while (!ret && player_wants_step(player)) {
		struct request request = player_request(player, scenario, player->nr_played);

		ret = control_play(control, &request, &step, &err);
		if (!ret)
			player_take_step(player, &step);
	}
	player_end(player, ret ? err.text : NULL);
	step_release(&step);
}

void player_refuse(struct player *player, const char *name, const char *message)
{
	struct strbuf text = {};

	escape_block(&text, message, "  ");
	report_begin(player, name);
	report_end(player, &(struct verdict){ name, OUTCOME_BROKEN, text.data });
	strbuf_release(&text);
}

enum outcome player_finish(struct player *player)
{
	while (player->reporters) {
		struct reporter *reporter = player->reporters;

		player->reporters = reporter->next;
		reporter->finish(reporter, &player->totals);
	}
	return player->totals.worst;
}

struct message_keeper {
	struct reporter reporter;
	struct strbuf *message;
};

static void keep_message(struct reporter *reporter, const struct verdict *verdict)
{
	if (verdict->message)
		strbuf_puts(container_of(reporter, struct message_keeper, reporter)->message,
			    verdict->message);
}

enum outcome play_text(const char *name, const char *text, struct control *control,
		       struct strbuf *message)
{
	struct message_keeper keeper = { { .end = keep_message }, message };
	struct scenario *scenario = NULL;
	struct player player = {};
	struct error err;

	player_add_reporter(&player, &keeper.reporter);
	if (scenario_parse(name, NULL, text, strlen(text), &scenario, &err))
		player_refuse(&player, name, err.text);
	else
		player_play(&player, scenario, control);
	scenario_free(scenario);
	return player.totals.worst;
}
