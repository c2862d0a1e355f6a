// SPDX-License-Identifier: MIT
/*
 * A step, a request and each entry of their lists are records: a size and then fields,
 * of which a newer writer may add more at the end.
 */
#include "client/step.h"

#include <errno.h>

/* Moves values between a step and a parcel, either way, so that each is described once. */
struct mover {
	struct baton_parcel *parcel;
	struct arena *arena; /* NULL when writing */
};

typedef void move_fn(struct mover *mover, void *object);

static void move_u32(struct mover *mover, u32 *value)
{
	if (mover->arena)
		*value = baton_parcel_read_u32(mover->parcel);
	else
		baton_parcel_write_u32(mover->parcel, *value);
}

static void move_s32(struct mover *mover, s32 *value)
{
	move_u32(mover, (u32 *)value);
}

static void move_u64(struct mover *mover, u64 *value)
{
	if (mover->arena)
		*value = baton_parcel_read_u64(mover->parcel);
	else
		baton_parcel_write_u64(mover->parcel, *value);
}

static void move_bool(struct mover *mover, bool *value)
{
	if (mover->arena)
		*value = baton_parcel_read_u32(mover->parcel);
	else
		baton_parcel_write_u32(mover->parcel, *value);
}

/* A string that is read stays in the parcel, whose bytes the arena holds. */
static void move_optional(struct mover *mover, const char **text)
{
	if (mover->arena)
		*text = baton_parcel_read_string(mover->parcel);
	else
		baton_parcel_write_string(mover->parcel, *text);
}

static void move_text(struct mover *mover, void *object)
{
	const char **text = object;

	move_optional(mover, text);
	if (!*text)
		parcel_fail(mover->parcel, -EBADMSG);
}

static void move_record(struct mover *mover, move_fn *move, void *object)
{
	struct baton_parcel *parcel = mover->parcel;
	size_t start = mover->arena ? parcel->position : parcel->size;
	u32 size = 0;

	move_u32(mover, &size);
	move(mover, object);
	if (parcel->error)
		return;
	if (mover->arena) {
		parcel_consume(parcel, start + size - parcel->position);
	} else {
		size = parcel->size - start;
		memcpy(parcel->data + start, &size, sizeof(size));
	}
}

static void *move_items(struct mover *mover, void *items, u32 *count, size_t size, move_fn *move)
{
	u32 total = *count;
	u32 i;

	move_u32(mover, &total);
	for (i = 0; i < total && !mover->parcel->error; i++) {
		if (mover->arena)
			items = arena_grow(mover->arena, items, (*count)++, size);
		move_record(mover, move, (char *)items + i * size);
	}
	return items;
}

#define move_list(mover, items, count, move)                                           \
	do {                                                                           \
		void *moved = move_items(mover, items, count, sizeof(*(items)), move); \
		if ((mover)->arena)                                                    \
			(items) = moved;                                               \
	} while (0)

static void move_pair(struct mover *mover, void *object)
{
	struct step_pair *pair = object;

	move_text(mover, &pair->key);
	move_text(mover, &pair->value);
}

static void move_call(struct mover *mover, void *object)
{
	struct step_call *call = object;

	move_u64(mover, &call->time);
	move_u64(mover, &call->instance);
	move_text(mover, &call->activity);
	move_text(mover, &call->callback);
	move_text(mover, &call->process);
	move_s32(mover, &call->pid);
	move_s32(mover, &call->request_code);
	move_s32(mover, &call->result_code);
	move_bool(mover, &call->has_saved);
	move_list(mover, call->saved, &call->nr_saved, move_pair);
	move_optional(mover, &call->intent);
	move_optional(mover, &call->fragment);
}

static void move_event(struct mover *mover, void *entry)
{
	if (mover->arena)
		log_entry_read(mover->parcel, entry);
	else
		log_entry_write(mover->parcel, entry);
}

static void move_message(struct mover *mover, void *object)
{
	struct step_message *message = object;

	move_u64(mover, &message->time);
	move_text(mover, &message->process);
	move_s32(mover, &message->pid);
	move_bool(mover, &message->to_manager);
	move_bool(mover, &message->one_way);
	move_text(mover, &message->name);
	move_optional(mover, &message->activity);
	move_u64(mover, &message->instance);
	move_list(mover, message->items, &message->nr_items, move_text);
	move_text(mover, &message->text);
	move_u32(mover, &message->size);
}

static void move_activity(struct mover *mover, void *object)
{
	struct step_activity *activity = object;

	move_text(mover, &activity->activity);
	move_u64(mover, &activity->instance);
	move_text(mover, &activity->state);
	move_s32(mover, &activity->pid);
	move_bool(mover, &activity->finishing);
	move_optional(mover, &activity->orientation);
	move_optional(mover, &activity->caller);
}

static void move_task(struct mover *mover, void *object)
{
	struct step_task *task = object;

	move_u32(mover, &task->id);
	move_bool(mover, &task->home);
	move_optional(mover, &task->affinity);
	move_list(mover, task->activities, &task->nr_activities, move_activity);
	move_u32(mover, &task->display);
	move_text(mover, &task->mode);
}

static void move_pending(struct mover *mover, void *object)
{
	struct step_pending *pending = object;

	move_text(mover, &pending->name);
	move_u64(mover, &pending->id);
	move_optional(mover, &pending->creator);
	move_optional(mover, &pending->intent);
}

static void move_notification(struct mover *mover, void *object)
{
	struct step_notification *notification = object;

	move_text(mover, &notification->package);
	move_text(mover, &notification->name);
	move_text(mover, &notification->title);
}

static void move_access(struct mover *mover, void *object)
{
	struct step_access *access = object;

	move_text(mover, &access->package);
	move_text(mover, &access->uri);
	move_optional(mover, &access->modes);
}

static void move_pixel(struct mover *mover, void *object)
{
	struct step_pixel *pixel = object;

	move_u32(mover, &pixel->display);
	move_u32(mover, &pixel->x);
	move_u32(mover, &pixel->y);
	move_u32(mover, &pixel->wanted);
	move_u32(mover, &pixel->seen);
}

static void move_bytes(struct mover *mover, const void **bytes, size_t *size)
{
	if (mover->arena)
		*bytes = baton_parcel_read_bytes(mover->parcel, size);
	else
		baton_parcel_write_bytes(mover->parcel, *bytes, *size);
}

/* What an earlier release wrote ends sooner. */
static bool goes_on(const struct mover *mover)
{
	return !mover->arena || parcel_remaining(mover->parcel);
}

static void move_output(struct mover *mover, struct step *step)
{
	u32 printed = step->errors - step->output;

	move_text(mover, &step->output);
	move_u32(mover, &printed);
	if (!mover->arena || mover->parcel->error)
		return;
	if (printed > strlen(step->output))
		parcel_fail(mover->parcel, -EBADMSG);
	else
		step->errors = step->output + printed;
}

static void move_step(struct mover *mover, void *object)
{
	struct step *step = object;

	move_s32(mover, &step->status);
	move_output(mover, step);
	move_u64(mover, &step->start_time);
	move_u64(mover, &step->end_time);
	move_s32(mover, &step->manager_pid);
	move_list(mover, step->calls, &step->nr_calls, move_call);
	move_list(mover, step->events, &step->nr_events, move_event);
	move_list(mover, step->whys, &step->nr_whys, move_text);
	move_list(mover, step->messages, &step->nr_messages, move_message);
	move_list(mover, step->tasks, &step->nr_tasks, move_task);
	move_optional(mover, &step->resumed);
	move_u64(mover, &step->resumed_instance);
	move_u32(mover, &step->android);
	move_list(mover, step->recents, &step->nr_recents, move_text);
	move_list(mover, step->pending, &step->nr_pending, move_pending);
	move_list(mover, step->notifications, &step->nr_notifications, move_notification);
	move_list(mover, step->grants, &step->nr_grants, move_access);
	move_list(mover, step->probes, &step->nr_probes, move_access);
	if (!goes_on(mover))
		return;
	move_list(mover, step->pixels, &step->nr_pixels, move_pixel);
	move_bytes(mover, &step->picture, &step->picture_size);
}

static void move_request(struct mover *mover, void *object)
{
	struct request *request = object;

	move_u32(mover, &request->flags);
	move_list(mover, request->argv, &request->argc, move_text);
	move_bytes(mover, &request->payload, &request->payload_size);
	if (goes_on(mover))
		move_list(mover, request->probes, &request->nr_probes, move_access);
	if (goes_on(mover))
		move_list(mover, request->pixels, &request->nr_pixels, move_pixel);
}

/* Copies the next record into @arena, and reads it from there. */
static int read_record(struct baton_parcel *parcel, struct arena *arena, move_fn *move,
		       void *object)
{
	u32 size = baton_parcel_read_u32(parcel);
	const u8 *fields = parcel_consume(parcel, size - sizeof(size));
	struct baton_parcel copy;

	if (!fields)
		return -EBADMSG;
	size -= sizeof(size);
	copy = parcel_view(arena_memdup(arena, fields, size), size);
	move(&(struct mover){ &copy, arena }, object);
	parcel_fail(parcel, copy.error);
	return copy.error;
}

void step_reset(struct step *step)
{
	arena_reset(&step->arena);
	*step = (struct step){ .output = "", .arena = step->arena };
	step->errors = step->output;
}

void step_release(struct step *step)
{
	arena_release(&step->arena);
	*step = (struct step){};
}

void step_write(struct baton_parcel *parcel, const struct step *step)
{
	move_record(&(struct mover){ parcel }, move_step, (void *)step);
}

int step_read(struct baton_parcel *parcel, struct step *step)
{
	int ret;

	step_reset(step);
	ret = read_record(parcel, &step->arena, move_step, step);
	if (ret)
		step_reset(step);
	return ret;
}

void request_write(struct baton_parcel *parcel, const struct request *request)
{
	move_record(&(struct mover){ parcel }, move_request, (void *)request);
}

int request_read(struct baton_parcel *parcel, struct request *request, struct arena *arena)
{
	*request = (struct request){};
	return read_record(parcel, arena, move_request, request);
}
