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

static u32 nr_preludes(const struct play *play)
{
	return play->release ? 1 : 0;
}

u32 play_nr_requests(const struct play *play)
{
	return nr_preludes(play) + play->scenario->nr_commands;
}

/* NULL for the request that sets the release. */
static const struct scenario_command *command_at(const struct play *play, u32 index)
{
	if (index < nr_preludes(play))
		return NULL;
	return &play->scenario->commands[index - nr_preludes(play)];
}

bool play_may_fail(const struct play *play, u32 index)
{
	const struct scenario_command *command = command_at(play, index);

	return command && (play->unjudged || command_may_fail(command));
}

struct request player_request(const struct player *player, const struct play *play, u32 index)
{
	const struct scenario_command *command = command_at(play, index);
	const struct scenario *scenario = play->scenario;
	struct request request;

	if (!command)
		return release_request(play->release);
	request = command->names_releases && play->release ? release_request(play->release) :
							     command->request;
	request.flags = STEP_SETTLE | player->needs;
	/* The first step's tasks name the launcher. */
	if (command == scenario->commands)
		request.flags |= STEP_TASKS;
	if (scenario->looks_back)
		request.flags |= STEP_CALLS;
	for (u32 i = 0; i < command->nr_expectations; i++)
		request.flags |= command->expectations[i].kind->needs;
	return request;
}

static void report_begin(struct player *player, const char *name, u32 release)
{
	for (struct reporter *reporter = player->reporters; reporter; reporter = reporter->next)
		if (reporter->begin)
			reporter->begin(reporter, name, release);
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

bool player_wants_play(const struct player *player, const struct play *play)
{
	return !play->continues || player->verdict.outcome == OUTCOME_PASSED;
}

void player_begin(struct player *player, const struct play *play)
{
	struct releases *releases = &player->verdict.releases;

	player->play = play;
	if (!player_wants_play(player, play))
		return;
	if (!play->continues)
		player->verdict = (struct verdict){ .name = play->scenario->name };
	if (play->release)
		releases->numbers[releases->count++] = play->release;
	player->nr_steps = 0;
	player->failed = false;
	player->start_time = 0;
	player->end_time = 0;
	history_init(&player->history);
	report_begin(player, play->scenario->name, play->release);
}

bool player_wants_step(const struct player *player)
{
	return player_wants_play(player, player->play) && !player->failed &&
	       player->nr_steps < play_nr_requests(player->play);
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

	if (command == player->play->scenario->commands) {
		player->start_time = step->start_time;
		history_note_home(&player->history, step);
	}
	player->end_time = step->end_time;
	if (!step->status && command->package)
		history_install(&player->history, command->package);
	if (!step->status && is_uninstall(request))
		history_uninstall(&player->history, request->argv[request->argc - 1]);
	if (player->play->scenario->looks_back)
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

/* The file of "screencap" is ours to write, so a failure to is the command's. */
static void save_picture(struct step *step, const struct request *request, struct error *err)
{
	const char *path = request_picture_file(request);

	if (!path || step->status || !step_save_picture(step, path, err))
		return;
	step->status = STATUS_REFUSED;
	step->output = err->text;
	step->errors = err->text;
}

static void take_turn(struct player *player, const struct scenario_command *command,
		      const struct step *step)
{
	struct step amended = *step;
	struct turn turn = { player->play->scenario, command, &amended, &player->history };
	void *amendments = amend_step(&amended, command);
	struct error err;

	save_picture(&amended, &command->request, &err);
	remember(player, command, turn.step);
	player->failed = !player->play->unjudged && !judge(&turn, &player->failure);
	turn.failure = player->failed ? &player->failure : NULL;
	for (struct reporter *reporter = player->reporters; reporter; reporter = reporter->next)
		if (reporter->turn)
			reporter->turn(reporter, &turn);
	free(amendments);
}

void player_take_step(struct player *player, const struct step *step)
{
	const struct scenario_command *command = command_at(player->play, player->nr_steps++);

	if (command)
		take_turn(player, command, step);
}

static void print_part(struct strbuf *out, const char *label, const struct strbuf *part)
{
	if (!part->len)
		return;
	strbuf_printf(out, "  %-10s", label);
	escape_block(out, part->data, "            ");
}

static void print_failure(struct strbuf *out, const struct play *play,
			  const struct failure *failure)
{
	escape_line(out, play->scenario->name);
	strbuf_printf(out, ":%u: failed", failure->line);
	if (play->release)
		strbuf_printf(out, " on Android %u", play->release);
	strbuf_puts(out, ": ");
	escape_line(out, failure->text);
	strbuf_putc(out, '\n');
	print_part(out, "expected:", &failure->mismatch.expected);
	print_part(out, "actual:", &failure->mismatch.actual);
	print_part(out, "note:", &failure->mismatch.note);
}

static void print_trouble(struct strbuf *out, const struct player *player, const char *trouble)
{
	const struct play *play = player->play;

	escape_line(out, play->scenario->name);
	if (player->nr_steps && player_wants_step(player))
		strbuf_printf(out, ":%u", command_at(play, player->nr_steps)->line);
	if (play->release)
		strbuf_printf(out, ": on Android %u", play->release);
	strbuf_puts(out, ": ");
	escape_block(out, trouble, "  ");
}

static void conclude(struct player *player, const char *trouble)
{
	struct verdict *verdict = &player->verdict;
	struct strbuf message = {};

	if (!trouble && player_wants_step(player))
		trouble = "the system did not play this command";
	if (player->failed)
		print_failure(&message, player->play, &player->failure);
	if (trouble)
		print_trouble(&message, player, trouble);
	if (message.len)
		verdict->outcome = trouble ? OUTCOME_BROKEN : OUTCOME_FAILED;
	verdict->duration += player->end_time - player->start_time;
	verdict->message = message.data;
	if (verdict->message || !player->play->has_sequel)
		report_end(player, verdict);
	verdict->message = NULL;
	strbuf_release(&message);
	mismatch_release(&player->failure.mismatch);
	history_release(&player->history);
}

void player_end(struct player *player, const char *trouble)
{
	if (player_wants_play(player, player->play))
		conclude(player, trouble);
	player->play = NULL;
}

void player_play(struct player *player, const struct play *play, struct control *control)
{
	struct step step = {};
	struct error err;
	int ret = 0;

	player_begin(player, play);
	while (!ret && player_wants_step(player)) {
		struct request request = player_request(player, play, player->nr_steps);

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
	report_begin(player, name, 0);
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
	else if (scenario->releases.count > 1)
		player_refuse(&player, name, "only \"baton run\" plays several releases");
	else
		player_play(&player, &(struct play){ scenario, scenario->releases.numbers[0] },
			    control);
	scenario_free(scenario);
	return player.totals.worst;
}
