// SPDX-License-Identifier: MIT
/* The host's side of a batch: see batch/batch.h. */
#include <stdio.h>

#include "cli/batch/batch.h"
#include "cli/place.h"
#include "vm/screen.h"

#define MAX_SLEEP_S 1000000
#define MAX_KEPT_CHATTER (1 << 20)

struct vm_batch {
	struct player *player;
	const struct playlist *list;
	const struct fittings *fittings;
	u32 nr_ended; /* and so the index of the play whose frames come next */
	bool heard; /* from this boot's player */
	struct strbuf stream; /* less than a frame, between calls */
	struct step step;
	bool quiet;
	struct strbuf chatter; /* kept in case something fails */
};

static void add_requests(struct strbuf *batch, const struct player *player, const struct play *play)
{
	struct baton_parcel frame = {};

	for (u32 i = 0; i < play_nr_requests(play); i++) {
		struct request request = player_request(player, play, i);

		frame_begin(&frame,
			    play_may_fail(play, i) ? FRAME_FALLIBLE_REQUEST : FRAME_REQUEST);
		request_write(&frame, &request);
		frame_append(batch, &frame);
	}
	frame_begin(&frame, FRAME_END);
	frame_append(batch, &frame);
	parcel_release(&frame);
}

/* A package's program has the same path in the guest as here. */
static int add_programs(struct vm *vm, const struct scenario *scenario, struct error *err)
{
	for (u32 i = 0; i < scenario->nr_commands; i++) {
		const struct scenario_command *command = &scenario->commands[i];
		const char *exec = command->package ? command->package->exec : NULL;
		int ret = exec ? vm_add_path(vm, exec, exec, err) : 0;

		if (ret)
			return error_prefix(err, ret, "%s:%u: ", scenario->name, command->line);
	}
	return 0;
}

static int fill_guest(struct vm *vm, const struct vm_batch *run, struct error *err)
{
	struct strbuf batch = {};
	int ret = vm_add_system(vm, err);

	if (!ret && run->fittings->screen)
		ret = vm_add_screen(vm, false, err);
	for (u32 i = 0; !ret && i < run->fittings->nr_additions; i++)
		ret = vm_add_named(vm, run->fittings->additions[i], err);
	for (u32 i = run->nr_ended; !ret && i < run->list->count; i++) {
		add_requests(&batch, run->player, &run->list->plays[i]);
		ret = add_programs(vm, run->list->plays[i].scenario, err);
	}
	vm_set_input(vm, strbuf_str(&batch), batch.len);
	strbuf_release(&batch);
	return ret;
}

/* A guest on the host's clock is silent for that long, and is not hung. */
static unsigned int longest_sleep(const struct playlist *list)
{
	double longest = 0;

	for (u32 i = 0; i < list->count; i++) {
		const struct scenario *scenario = list->plays[i].scenario;

		for (u32 j = 0; j < scenario->nr_commands; j++) {
			char *const *argv = scenario->commands[j].request.argv;

			if (str_eq(argv[0], "sleep"))
				longest = max(longest, strtod(argv[1], NULL));
		}
	}
	return min(longest, MAX_SLEEP_S);
}

static void ensure_begun(struct vm_batch *run)
{
	if (!run->player->play)
		player_begin(run->player, &run->list->plays[run->nr_ended]);
}

static void end_play(struct vm_batch *run, const char *trouble)
{
	ensure_begun(run);
	player_end(run->player, trouble);
	run->nr_ended++;
}

static int take_frame(struct vm_batch *run, struct baton_parcel *frame)
{
	u32 kind = baton_parcel_read_u32(frame);

	if (run->nr_ended == run->list->count)
		return -EBADMSG;
	run->heard = true;
	if (kind == FRAME_END) {
		end_play(run, baton_parcel_read_string(frame));
		return frame->error;
	}
	if (kind != FRAME_STEP || step_read(frame, &run->step))
		return -EBADMSG;
	ensure_begun(run);
	if (player_wants_step(run->player))
		player_take_step(run->player, &run->step);
	return 0;
}

/* What the guest's programs print is no part of the report. */
static void take_chatter(struct vm_batch *run, const void *data, size_t len)
{
	if (!run->quiet)
		fwrite(data, 1, len, stderr);
	else if (run->chatter.len < MAX_KEPT_CHATTER)
		strbuf_add(&run->chatter, data, len);
}

static int take_output(void *context, enum vm_stream stream, const void *data, size_t len)
{
	struct vm_batch *run = context;
	struct baton_parcel frame;
	size_t offset = 0;
	int ret = 0;

	if (stream != VM_RESULT) {
		take_chatter(run, data, len);
		return 0;
	}
	strbuf_add(&run->stream, data, len);
	while (!ret && frame_next(&run->stream, &offset, &frame))
		ret = take_frame(run, &frame);
	if (offset) {
		memmove(run->stream.data, run->stream.data + offset, run->stream.len - offset);
		strbuf_truncate(&run->stream, run->stream.len - offset);
	}
	return ret;
}

/* Plays all that is left.  A failure has been printed, with the guest's console. */
static int boot(struct vm_batch *run, const struct vm_config *config, struct error *err)
{
	const char *argv[] = { "/usr/" BATCH_PLAYER, run->fittings->screen ? "--screen" : NULL,
			       NULL };
	u32 failed_before = run->player->totals.failed;
	struct vm *vm = vm_new(config, err);
	int ret = vm ? fill_guest(vm, run, err) : -ENOENT;

	run->heard = false;
	strbuf_truncate(&run->stream, 0);
	strbuf_truncate(&run->chatter, 0);
	ret = ret ?: vm_run(vm, argv, err);
	if (ret > 0 || (!ret && run->nr_ended < run->list->count))
		ret = error_set(err, -EIO, "the guest's player stopped early, with status %d", ret);
	if (ret || run->player->totals.failed > failed_before)
		fputs(strbuf_str(&run->chatter), stderr);
	if (ret)
		vm_print_failure(vm, err);
	vm_free(vm);
	return ret;
}

bool play_in_vm(struct player *player, const struct playlist *list, const struct vm_config *base,
		const struct fittings *fittings, bool quiet)
{
	struct vm_batch run = { player, list, fittings, .quiet = quiet };
	struct vm_config config = *base;
	struct error err;
	int ret = 0;

	config.clock = VM_CLOCK_VIRTUAL;
	config.silence_s = (config.silence_s ?: VM_DEFAULT_SILENCE_S) + longest_sleep(list);
	config.output = take_output;
	config.context = &run;
	while (run.nr_ended < list->count) {
		ret = boot(&run, &config, &err);
		if (ret && run.heard && run.nr_ended < list->count)
			end_play(&run, "the guest was lost; the cause is above");
		/* If it came to no step, another boot would do no better. */
		while (ret && !run.heard && run.nr_ended < list->count)
			end_play(&run, "not played: the guest did not start");
	}
	strbuf_release(&run.stream);
	strbuf_release(&run.chatter);
	step_release(&run.step);
	return !ret;
}
