// SPDX-License-Identifier: MIT
#include <errno.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/io.h"
#include "client/wire.h"

#define BULK_MAX_INLINE (64U << 10)

int bulk_pack(struct baton_parcel *message, const struct baton_parcel *payload)
{
	bool in_file = payload->size > BULK_MAX_INLINE;
	int fd, ret;

	if (payload->error)
		return payload->error;
	baton_parcel_write_u32(message, in_file);
	if (!in_file) {
		baton_parcel_write_bytes(message, payload->data, payload->size);
		return message->error;
	}

	fd = memfd_create("baton-bulk", MFD_CLOEXEC);
	if (fd < 0)
		return -errno;
	baton_parcel_write_u32(message, payload->size);
	baton_parcel_write_fd(message, fd);
	ret = message->error;
	if (ret)
		close(fd);
	return ret ?: write_all(fd, payload->data, payload->size);
}

void bulk_release(struct baton_parcel *message)
{
	if (message->nr_fds)
		close(message->fds[0]);
	parcel_release(message);
}

static int unpack_file(struct baton_parcel *message, struct baton_parcel *payload)
{
	u32 size = baton_parcel_read_u32(message);
	int fd = baton_parcel_read_fd(message);
	void *data;

	/* Only memory files have seals, and no read from one can wait. */
	if (message->error || fcntl(fd, F_GET_SEALS) < 0)
		return -EBADMSG;
	data = parcel_append(payload, size);
	if (!data)
		return payload->error;
	return pread(fd, data, size, 0) == (ssize_t)size ? 0 : -EBADMSG;
}

int bulk_unpack(struct baton_parcel *message, struct baton_parcel *payload)
{
	const void *data;
	size_t size;

	if (baton_parcel_read_u32(message))
		return unpack_file(message, payload);
	data = baton_parcel_read_bytes(message, &size);
	*payload = parcel_view(data, size);
	return message->error;
}
