// SPDX-License-Identifier: MIT
/* The guest's side of "baton run": plays a batch, each file on a fresh system. */
#include <fcntl.h>
#include <sched.h>
#include <stdio.h>
#include <unistd.h>

#include "base/io.h"
#include "base/text.h"
#include "cli/batch/batch.h"
#include "client/control.h"
#include "scene/scene.h"

#define RESULT_FD 3

struct batch_player {
	struct control *control; /* NULL between files */
	const char *screen; /* its program, or NULL */
	bool skipping; /* the rest of this file */
	bool lost;
	struct error err;
	struct step step;
	struct arena arena;
	struct baton_parcel frame;
	struct strbuf stream;
};

static int send_frame(struct batch_player *player)
{
	strbuf_truncate(&player->stream, 0);
	frame_append(&player->stream, &player->frame);
	return player->frame.error ?: write_all(RESULT_FD, player->stream.data, player->stream.len);
}

static int play_request(struct batch_player *player, struct baton_parcel *frame, bool may_fail)
{
	struct request request;

	arena_reset(&player->arena);
	if (request_read(frame, &request, &player->arena))
		return -EBADMSG;
	player->lost = (!player->control &&
			control_boot_with(&player->control, player->screen, &player->err)) ||
		       control_play(player->control, &request, &player->step, &player->err);
	player->skipping = player->lost || (player->step.status && !may_fail);
	if (player->lost)
		return 0;
	frame_begin(&player->frame, FRAME_STEP);
	step_write(&player->frame, &player->step);
	return send_frame(player);
}

static int end_file(struct batch_player *player)
{
	control_close(player->control);
	frame_begin(&player->frame, FRAME_END);
	baton_parcel_write_string(&player->frame, player->lost ? player->err.text : NULL);
	player->control = NULL;
	player->skipping = false;
	player->lost = false;
	return send_frame(player);
}

static int play_batch(const struct strbuf *batch, bool screen)
{
	struct batch_player player = { .screen = screen ? SCREEN_PROGRAM : NULL };
	struct baton_parcel frame;
	size_t offset = 0;
	int ret = 0;

	while (!ret && frame_next(batch, &offset, &frame)) {
		u32 kind = baton_parcel_read_u32(&frame);

		if (kind == FRAME_END)
			ret = end_file(&player);
		else if (!player.skipping)
			ret = play_request(&player, &frame, kind == FRAME_FALLIBLE_REQUEST);
	}
	control_close(player.control);
	step_release(&player.step);
	arena_release(&player.arena);
	parcel_release(&player.frame);
	strbuf_release(&player.stream);
	return ret;
}

int main(int argc, char **argv)
{
	bool screen = argc == 2 && str_eq(argv[1], "--screen");
	struct strbuf batch = {};
	struct error err;
	int ret;

	if (argc == 2 && str_eq(argv[1], "--version"))
		return puts("baton " BATON_VERSION) < 0;
	if (argc > 1 + screen || fcntl(RESULT_FD, F_SETFD, FD_CLOEXEC)) {
		puts("usage: batch-player [--screen] <BATCH 3>STEPS\n\"baton run\" starts this in its VM.");
		return str_eq(argv[1], "--help") ? 0 : 2;
	}
	/*
	 * The system inherits this.  A process that is woken then lets its waker
	 * finish, as in the simulator, so fewer outcomes hang on a race.
	 */
	sched_setscheduler(0, SCHED_BATCH, &(struct sched_param){});
	if (screen)
		setenv("LANG", "C.UTF-8", 1);
	ret = file_read_fd(STDIN_FILENO, "the batch", INT32_MAX, &batch, &err) ?:
		      play_batch(&batch, screen);
	if (ret)
		fprintf(stderr, "batch-player: %s\n", strerror(-ret));
	strbuf_release(&batch);
	return ret ? 2 : 0;
}
