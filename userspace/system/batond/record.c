// SPDX-License-Identifier: MIT
#include "batond/record.h"

#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/io.h"
#include "base/text.h"

#define RECORD_MAGIC "baton\r\n"

struct record_header {
	char magic[8];
	u32 checksum; /* of all that follows it */
	u32 version;
	u32 kind;
	u32 size; /* of the body */
};

/* CRC-32, as in zlib and PNG. */
static u32 crc32_add(u32 crc, const void *data, size_t size)
{
	const u8 *bytes = data;

	crc = ~crc;
	while (size--) {
		crc ^= *bytes++;
		for (int bit = 0; bit < 8; bit++)
			crc = crc >> 1 ^ (0xedb88320 & -(crc & 1));
	}
	return ~crc;
}

static u32 record_checksum(const struct record_header *header, const void *body)
{
	size_t skipped = offsetof(struct record_header, version);
	u32 crc = crc32_add(0, (const char *)header + skipped, sizeof(*header) - skipped);

	return crc32_add(crc, body, header->size);
}

int sync_folder_of(const char *path)
{
	char *folder = xstrndup(path, strrchr(path, '/') + 1 - path);
	int fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	/* Some file systems cannot sync a folder, and need not. */
	int ret = fd < 0 || (fsync(fd) && errno != EINVAL) ? -errno : 0;

	if (fd >= 0)
		close(fd);
	free(folder);
	return ret;
}

static int write_file(const char *path, mode_t mode, const struct iovec *parts, size_t count)
{
	int fd = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0600);
	int ret = 0;

	if (fd < 0)
		return -errno;
	for (size_t i = 0; i < count && !ret; i++)
		ret = write_all(fd, parts[i].iov_base, parts[i].iov_len);
	if (!ret && ((mode != 0600 && fchmod(fd, mode)) || fsync(fd)))
		ret = -errno;
	close(fd);
	return ret;
}

int file_replace(const char *path, mode_t mode, const struct iovec *parts, size_t count)
{
	char *temporary = xasprintf("%s.new", path);
	int ret = write_file(temporary, mode, parts, count);

	if (!ret && rename(temporary, path))
		ret = -errno;
	if (ret)
		unlink(temporary);
	free(temporary);
	return ret ?: sync_folder_of(path);
}

int record_write(const char *path, enum record_kind kind, const struct baton_parcel *body,
		 struct error *err)
{
	struct record_header header = { RECORD_MAGIC, 0, RECORD_VERSION, kind, body->size };
	const struct iovec parts[] = { { &header, sizeof(header) }, { body->data, body->size } };
	int ret;

	header.checksum = record_checksum(&header, body->data);
	ret = body->error ?: file_replace(path, 0600, parts, ARRAY_SIZE(parts));
	return ret ? error_set(err, ret, "cannot write %s: %s", path, strerror(-ret)) : 0;
}

/* Gives what is wrong with the file, or NULL. */
static const char *find_damage(const struct strbuf *file, struct record_header *header)
{
	if (file->len < sizeof(*header))
		return "it is cut short";
	memcpy(header, file->data, sizeof(*header));
	if (memcmp(header->magic, RECORD_MAGIC, sizeof(header->magic)) != 0)
		return "it does not begin as baton's files do";
	if (header->size != file->len - sizeof(*header))
		return "its size is wrong";
	if (header->checksum != record_checksum(header, file->data + sizeof(*header)))
		return "its checksum is wrong";
	return NULL;
}

static int take_body(const char *path, const struct strbuf *file, enum record_kind kind,
		     struct baton_parcel *body, struct error *err)
{
	struct record_header header;
	const char *damage = find_damage(file, &header);

	if (damage)
		return error_set(err, -EBADMSG, "%s is damaged: %s", path, damage);
	if (header.version > RECORD_VERSION)
		return error_set(
			err, -EPROTO,
			"%s has format version %u, and this batond reads up to %u: use a newer one, or another --state",
			path, header.version, RECORD_VERSION);
	if (header.kind != kind || !header.size)
		return error_set(err, -EBADMSG, "%s is damaged: it holds something else", path);
	body->data = xmemdup(file->data + sizeof(header), header.size);
	body->size = header.size;
	body->capacity = header.size;
	return 0;
}

int record_read(const char *path, enum record_kind kind, struct baton_parcel *body,
		struct error *err)
{
	size_t limit = sizeof(struct record_header) + PARCEL_MAX_SIZE;
	struct strbuf file = {};
	int ret;

	ret = file_read(path, limit, &file, err) ?: take_body(path, &file, kind, body, err);
	strbuf_release(&file);
	return ret;
}

int record_remove(const char *path, struct error *err)
{
	int ret = unlink(path) ? -errno : sync_folder_of(path);

	if (!ret || ret == -ENOENT)
		return 0;
	return error_set(err, ret, "cannot remove %s: %s", path, strerror(-ret));
}
