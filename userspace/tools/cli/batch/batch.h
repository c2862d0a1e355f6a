/* SPDX-License-Identifier: MIT */
/*
 * How scenarios reach a guest, and how their steps come back.
 *
 * Without KVM the guest's clock leaps whenever it is idle, so if it waited for
 * the host, every time-out in it would expire.  It is therefore given all the
 * requests at once, on standard input, and is never asked anything.  The host
 * judges the steps as they come, and drops those after a failed expectation.
 *
 * Both ways there is a stream of frames: a size, and then a parcel that begins
 * with the frame's kind.  Each play's frames close with FRAME_END.
 */
#ifndef CLI_BATCH_BATCH_H
#define CLI_BATCH_BATCH_H

#include "base/strbuf.h"
#include "ipc/parcel.h"

#define BATCH_PLAYER "libexec/baton/batch-player"

enum frame_kind {
	FRAME_END, /* from the guest with a string: how the system was lost, or NULL */
	FRAME_REQUEST, /* a request, whose failure ends the file */
	FRAME_FALLIBLE_REQUEST,
	FRAME_STEP,
};

/* Empties @frame for a new one. */
void frame_begin(struct baton_parcel *frame, enum frame_kind kind);
void frame_append(struct strbuf *stream, const struct baton_parcel *frame);

/*
 * Makes @frame a view of the frame at @offset in @stream, and steps over it.
 * Gives false if that has not all come yet.
 */
bool frame_next(const struct strbuf *stream, size_t *offset, struct baton_parcel *frame);

#endif
