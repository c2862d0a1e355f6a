// SPDX-License-Identifier: MIT
#include "readers/archive.h"

#include "readers/chunk.h"

#define DIRECTORY_MAX_SIZE (12U << 20)
#define TAIL_SIZE (65536 + 64) /* the longest comment, and the records before it */

bool is_zip(const void *data, size_t size)
{
	return size >= 4 && (!memcmp(data, "PK\3\4", 4) || !memcmp(data, "PK\5\6", 4));
}

/* Unpacks no more than the directory announced, whatever the stream holds. */
int archive_unpack(zip_t *zip, const char *name, size_t limit, struct blob *blob, struct error *err)
{
	zip_file_t *file;
	zip_stat_t st;
	int ret = 0;
	char extra;

	if (zip_stat(zip, name, 0, &st))
		return error_set(err, -ENOENT, "it has no %s", name);
	if (st.size > limit)
		return error_set(err, -EFBIG, "%s unpacks to more than the limit of %zu MiB", name,
				 limit >> 20);
	file = zip_fopen_index(zip, st.index, 0);
	if (!file)
		return error_set(err, -EINVAL, "%s: %s", name, zip_strerror(zip));

	*blob = (struct blob){ xmalloc(st.size), st.size };
	if (zip_fread(file, blob->data, st.size) != (zip_int64_t)st.size ||
	    zip_fread(file, &extra, 1)) {
		bool failed = zip_error_code_zip(zip_file_get_error(file));

		ret = error_set(err, -EINVAL, "%s is damaged: %s", name,
				failed ? zip_file_strerror(file) :
					 "its size is not the one announced");
		free(blob->data);
	}
	zip_fclose(file);
	return ret;
}

static struct span read_at(zip_source_t *source, s64 offset, int whence, u8 *buffer, size_t size)
{
	zip_int64_t len;

	if (zip_source_seek(source, offset, whence) && zip_source_seek(source, 0, SEEK_SET))
		return (struct span){};
	len = zip_source_read(source, buffer, size);
	return (struct span){ buffer, max(len, 0) };
}

static u64 span_u64(struct span span, size_t offset)
{
	return span_u32(span, offset) | (u64)span_u32(span, offset + 4) << 32;
}

/* The size that the record at the head of @tail claims for the directory; 0 if it is none. */
static u64 claimed_size(zip_source_t *source, struct span tail)
{
	u8 record[56];
	struct span wide;

	/* The same four bytes may occur in packed data, but hardly with disk numbers of zero. */
	if (span_u32(tail, 4))
		return 0;
	if (!memcmp(tail.data, "PK\5\6", 4))
		return span_u32(tail, 12) == UINT32_MAX ? 0 : span_u32(tail, 12);
	if (memcmp(tail.data, "PK\6\7", 4) != 0)
		return 0;
	wide = read_at(source, (s64)span_u64(tail, 8), SEEK_SET, record, sizeof(record));
	return wide.size >= 4 && !memcmp(record, "PK\6\6", 4) ? span_u64(wide, 40) : 0;
}

/* libzip keeps the whole directory in memory, at several times its size, and has no limit. */
static bool directory_too_large(zip_source_t *source)
{
	u8 *buffer = xmalloc(TAIL_SIZE);
	struct span tail = {};
	bool too_large = false;

	if (!zip_source_open(source))
		tail = read_at(source, -TAIL_SIZE, SEEK_END, buffer, TAIL_SIZE);
	for (; tail.size >= 4 && !too_large; tail = span_from(tail, 1))
		too_large = claimed_size(source, tail) > DIRECTORY_MAX_SIZE;
	zip_source_close(source);
	free(buffer);
	return too_large;
}

zip_t *archive_open(const char *path, const void *data, size_t size, struct error *err)
{
	zip_source_t *source;
	zip_error_t error;
	zip_t *zip = NULL;
	bool too_large;

	zip_error_init(&error);
	source = data ? zip_source_buffer_create(data, size, 0, &error) :
			zip_source_file_create(path, 0, -1, &error);
	too_large = source && directory_too_large(source);
	if (source && !too_large)
		zip = zip_open_from_source(source, ZIP_RDONLY, &error);
	if (too_large)
		error_set(err, 0, "%s: its list of files is larger than the limit of %u MiB", path,
			  DIRECTORY_MAX_SIZE >> 20);
	else if (!zip)
		error_set(err, 0, "%s: the APK is damaged or cut short: %s", path,
			  zip_error_strerror(&error));
	if (!zip)
		zip_source_free(source);
	zip_error_fini(&error);
	return zip;
}
