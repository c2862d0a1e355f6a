// SPDX-License-Identifier: MIT
#include "ipc/parcel.h"

struct baton_parcel *baton_parcel_new(void)
{
	return calloc(1, sizeof(struct baton_parcel));
}

void parcel_release(struct baton_parcel *parcel)
{
	if (!parcel->view) {
		free(parcel->data);
		free(parcel->refs);
		free(parcel->fds);
		free(parcel->parts);
	}
	*parcel = (struct baton_parcel){};
}

void baton_parcel_free(struct baton_parcel *parcel)
{
	if (!parcel)
		return;
	parcel_release(parcel);
	free(parcel);
}

void baton_parcel_reset(struct baton_parcel *parcel)
{
	if (parcel->view)
		parcel_release(parcel);
	free(parcel->parts);
	parcel->parts = NULL;
	parcel->size = 0;
	parcel->position = 0;
	parcel->nr_refs = 0;
	parcel->nr_fds = 0;
	parcel->error = 0;
}

size_t baton_parcel_size(const struct baton_parcel *parcel)
{
	return parcel->parts ? parcel->parts->size : parcel->size;
}

int baton_parcel_error(const struct baton_parcel *parcel)
{
	return parcel->error;
}

void parcel_grow(struct baton_parcel *parcel, size_t extra)
{
	size_t capacity;
	u8 *data;

	if (parcel->view || parcel->parts)
		parcel_fail(parcel, -EROFS);
	else if (extra > PARCEL_MAX_SIZE - parcel->size)
		parcel_fail(parcel, -EMSGSIZE);
	if (parcel->error || (parcel->data && extra <= parcel->capacity - parcel->size))
		return;
	capacity = max(parcel->size + extra, 2 * parcel->capacity + 256);
	capacity = min(capacity, PARCEL_MAX_SIZE);
	data = realloc(parcel->data, capacity);
	if (!data) {
		parcel_fail(parcel, -ENOMEM);
		return;
	}
	parcel->data = data;
	parcel->capacity = capacity;
}

void baton_parcel_write_u32(struct baton_parcel *parcel, uint32_t value)
{
	parcel_put(parcel, &value, sizeof(value));
}

void baton_parcel_write_u64(struct baton_parcel *parcel, uint64_t value)
{
	parcel_put(parcel, &value, sizeof(value));
}

void baton_parcel_write_bytes(struct baton_parcel *parcel, const void *data, size_t size)
{
	baton_parcel_write_u32(parcel, size);
	parcel_put(parcel, data, size);
}

void baton_parcel_end_with_buffers(struct baton_parcel *parcel, const struct iovec *buffers,
				   size_t count)
{
	struct parcel_parts *parts;
	size_t size = 0;

	for (size_t i = 0; i < count && size <= PARCEL_MAX_SIZE; i++)
		size += min(buffers[i].iov_len, PARCEL_MAX_SIZE + 1);
	if (count >= BATON_MAX_PARTS || size > PARCEL_MAX_SIZE)
		parcel_fail(parcel, -EMSGSIZE);
	baton_parcel_write_u32(parcel, size);
	if (parcel->error)
		return;
	parts = malloc(sizeof(*parts) + (1 + count) * sizeof(*parts->parts));
	if (!parts) {
		parcel_fail(parcel, -ENOMEM);
		return;
	}
	parts->size = parcel->size + size;
	parts->count = 1 + count;
	parts->parts[0] = (struct baton_ioc_part){ (uintptr_t)parcel->data, parcel->size };
	for (size_t i = 0; i < count; i++)
		parts->parts[1 + i] = (struct baton_ioc_part){ (uintptr_t)buffers[i].iov_base,
							       buffers[i].iov_len };
	parcel->parts = parts;
	parcel->capacity = 0; /* so that the next write comes to parcel_grow() */
}

void baton_parcel_write_string(struct baton_parcel *parcel, const char *string)
{
	parcel_put_string(parcel, string);
}

/* Makes room for one more entry in a side array; gives the array, moved or not. */
static void *parcel_grow_side(struct baton_parcel *parcel, void *array, u32 count, u32 *capacity,
			      size_t size)
{
	void *grown;

	if (parcel->error || count < *capacity)
		return array;
	grown = realloc(array, (2 * (size_t)count + 4) * size);
	if (!grown) {
		parcel_fail(parcel, -ENOMEM);
		return array;
	}
	*capacity = 2 * count + 4;
	return grown;
}

void baton_parcel_write_ref(struct baton_parcel *parcel, struct baton_ref ref)
{
	baton_parcel_write_u32(parcel, ref.kind == BATON_REF_NONE ? 0 : parcel->nr_refs + 1);
	if (ref.kind == BATON_REF_NONE)
		return;
	parcel->refs = parcel_grow_side(parcel, parcel->refs, parcel->nr_refs,
					&parcel->refs_capacity, sizeof(ref));
	if (!parcel->error)
		parcel->refs[parcel->nr_refs++] = ref;
}

void baton_parcel_write_fd(struct baton_parcel *parcel, int fd)
{
	baton_parcel_write_u32(parcel, parcel->nr_fds);
	parcel->fds = parcel_grow_side(parcel, parcel->fds, parcel->nr_fds, &parcel->fds_capacity,
				       sizeof(fd));
	if (!parcel->error)
		parcel->fds[parcel->nr_fds++] = fd;
}

uint32_t baton_parcel_read_u32(struct baton_parcel *parcel)
{
	u32 value = 0;

	parcel_get(parcel, &value, sizeof(value));
	return value;
}

uint64_t baton_parcel_read_u64(struct baton_parcel *parcel)
{
	u64 value = 0;

	parcel_get(parcel, &value, sizeof(value));
	return value;
}

const void *baton_parcel_read_bytes(struct baton_parcel *parcel, size_t *size)
{
	u32 claimed = baton_parcel_read_u32(parcel);
	const void *data = parcel_consume(parcel, claimed);

	*size = data ? claimed : 0;
	return data;
}

const char *baton_parcel_read_string(struct baton_parcel *parcel)
{
	u32 size;

	return parcel_get_string(parcel, &size);
}

struct baton_ref baton_parcel_read_ref(struct baton_parcel *parcel)
{
	u32 number = baton_parcel_read_u32(parcel);

	if (number > parcel->nr_refs)
		parcel_fail(parcel, -EBADMSG);
	if (parcel->error || !number)
		return (struct baton_ref){};
	return parcel->refs[number - 1];
}

int baton_parcel_read_fd(struct baton_parcel *parcel)
{
	u32 index = baton_parcel_read_u32(parcel);

	if (index >= parcel->nr_fds)
		parcel_fail(parcel, -EBADMSG);
	return parcel->error ? -1 : parcel->fds[index];
}
