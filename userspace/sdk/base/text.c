// SPDX-License-Identifier: MIT
#include "base/text.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#define SNIFF_SIZE 512
#define ADVICE "save the file as UTF-8"

enum encoding {
	UTF8,
	UTF16_LE,
	UTF16_BE,
	UTF32
};

static int too_large(const char *name, size_t limit, struct error *err)
{
	bool mib = limit >= BIT(20);

	return error_set(err, -EFBIG, "%s: larger than the limit of %zu %s", name,
			 mib ? limit >> 20 : limit, mib ? "MiB" : "bytes");
}

/* A buffer that was empty is left with nothing to free. */
static void take_back(struct strbuf *out, size_t start)
{
	if (start)
		strbuf_truncate(out, start);
	else
		strbuf_release(out);
}

int file_read_fd(int fd, const char *name, size_t limit, struct strbuf *out, struct error *err)
{
	size_t start = out->len;
	char chunk[16384];
	struct stat st;
	int ret = 0;

	if (!fstat(fd, &st) && S_ISREG(st.st_mode) && (u64)st.st_size > limit)
		return too_large(name, limit, err);
	while (!ret) {
		ssize_t len = read(fd, chunk, sizeof(chunk));

		if (!len)
			return 0;
		if (len > 0 && out->len - start + len > limit)
			ret = too_large(name, limit, err);
		else if (len > 0)
			strbuf_add(out, chunk, len);
		else if (errno != EINTR)
			ret = error_set(err, -errno, "%s: %m", name);
	}
	take_back(out, start);
	return ret;
}

int file_read(const char *path, size_t limit, struct strbuf *out, struct error *err)
{
	int ret, fd = open(path, O_RDONLY | O_CLOEXEC);

	if (fd < 0)
		return error_set(err, -errno, "%s: %m", path);
	ret = file_read_fd(fd, path, limit, out, err);
	close(fd);
	return ret;
}

u32 utf8_get(const void *data, size_t len)
{
	const u8 *bytes = data;
	u32 value = len == 1 ? bytes[0] : bytes[0] & 0x7f >> len;

	for (size_t i = 1; i < len; i++)
		value = value << 6 | (bytes[i] & 0x3f);
	return value;
}

size_t utf8_char_length(const void *data, size_t size)
{
	static const u32 smallest[] = { 0, 0, 0x80, 0x800, 0x10000 };
	const u8 *bytes = data;
	size_t len;
	u32 value;

	if (bytes[0] < 0x80)
		return 1;
	len = bytes[0] >= 0xf0 ? 4 : bytes[0] >= 0xe0 ? 3 : 2;
	if (bytes[0] < 0xc0 || bytes[0] > 0xf4 || len > size)
		return 0;
	for (size_t i = 1; i < len; i++) {
		if ((bytes[i] & 0xc0) != 0x80)
			return 0;
	}
	value = utf8_get(bytes, len);
	if (value < smallest[len] || value > 0x10ffff || value >> 11 == 0xd800 >> 11)
		return 0;
	return len;
}

void utf8_put(struct strbuf *out, u32 code_point)
{
	static const u8 lead[] = { 0, 0xc0, 0xe0, 0xf0 };
	int more = (code_point >= 0x80) + (code_point >= 0x800) + (code_point >= 0x10000);

	strbuf_putc(out, (char)(lead[more] | code_point >> 6 * more));
	while (more--)
		strbuf_putc(out, (char)(0x80 | (code_point >> 6 * more & 0x3f)));
}

static u32 utf16_unit(const u8 *bytes, size_t index, bool big_endian)
{
	return bytes[2 * index + big_endian] | bytes[2 * index + !big_endian] << 8;
}

bool utf16_decode(struct strbuf *out, const void *data, size_t count, bool big_endian)
{
	for (size_t i = 0; i < count; i++) {
		u32 low, value = utf16_unit(data, i, big_endian);

		if (value >= 0xd800 && value < 0xe000) {
			low = ++i < count ? utf16_unit(data, i, big_endian) : 0;
			if (value >= 0xdc00 || low < 0xdc00 || low >= 0xe000)
				return false;
			value = 0x10000 + ((value & 0x3ff) << 10 | (low & 0x3ff));
		}
		utf8_put(out, value);
	}
	return true;
}

static bool begins(const u8 *bytes, size_t size, const char *mark, size_t len)
{
	return size >= len && !memcmp(bytes, mark, len);
}

/* Without a mark, UTF-16 shows by the zeros in one half of its ASCII characters. */
static enum encoding detect(const u8 *bytes, size_t size)
{
	size_t zeros[2] = {}, units = min(size, SNIFF_SIZE) / 2;

	if (begins(bytes, size, "\xff\xfe\0\0", 4) || begins(bytes, size, "\0\0\xfe\xff", 4))
		return UTF32;
	if (begins(bytes, size, "\xff\xfe", 2))
		return UTF16_LE;
	if (begins(bytes, size, "\xfe\xff", 2))
		return UTF16_BE;
	for (size_t i = 0; i < 2 * units; i++)
		zeros[i % 2] += !bytes[i];
	if (zeros[1] > units / 8 && zeros[0] <= zeros[1] / 4)
		return UTF16_LE;
	if (zeros[0] > units / 8 && zeros[1] <= zeros[0] / 4)
		return UTF16_BE;
	return UTF8;
}

static int refuse_byte(const char *name, u32 line, u8 byte, struct error *err)
{
	if (!byte)
		return error_set(err, -EILSEQ,
				 "%s:%u: a NUL byte: this is not UTF-8 or UTF-16 text", name, line);
	return error_set(
		err, -EILSEQ,
		"%s:%u: byte 0x%02x is not UTF-8 (another encoding, such as Windows-1252?); " ADVICE,
		name, line, byte);
}

int text_check(const char *name, u32 line, const char *text, struct error *err)
{
	for (size_t len, size = strlen(text); size; text += len, size -= len) {
		len = utf8_char_length(text, size);
		if (!len)
			return refuse_byte(name, line, *text, err);
		line += *text == '\n';
	}
	return 0;
}

static int copy_lines(enum text_damage damage, const char *name, const u8 *bytes, size_t size,
		      u32 *line, struct strbuf *out, struct error *err)
{
	for (size_t len, i = 0; i < size; i += len) {
		bool line_start = !i || bytes[i - 1] == '\n';

		len = utf8_char_length(bytes + i, size - i) ?: damage == TEXT_KEEP_BYTES;
		if (!len || !bytes[i]) {
			if (damage != TEXT_REPLACE)
				return refuse_byte(name, *line, bytes[i], err);
			strbuf_puts(out, TEXT_REPLACEMENT);
			len = 1;
			continue;
		}
		/* Files that were joined have a mark at each seam. */
		if (line_start && begins(bytes + i, size - i, "\xef\xbb\xbf", 3))
			continue;
		if (bytes[i] != '\r' && bytes[i] != '\n') {
			strbuf_add(out, bytes + i, len);
			continue;
		}
		/* Older versions of adb end a line with "\r\r\n". */
		if (begins(bytes + i, size - i, "\r\n", 2) ||
		    begins(bytes + i, size - i, "\r\r\n", 3))
			continue;
		strbuf_putc(out, '\n');
		++*line;
	}
	return 0;
}

static void replace_in_utf16(struct strbuf *out, const u8 *bytes, size_t count, bool big_endian)
{
	for (size_t i = 0; i < count; i++) {
		if (utf16_decode(out, bytes + 2 * i, 1, big_endian))
			continue;
		if (i + 1 < count && utf16_decode(out, bytes + 2 * i, 2, big_endian))
			i++;
		else
			strbuf_puts(out, TEXT_REPLACEMENT);
	}
}

static int copy_utf16(enum text_damage damage, const char *name, const void *data, size_t size,
		      bool big_endian, struct strbuf *out, struct error *err)
{
	struct strbuf utf8 = {};
	bool whole = true;
	u32 line = 1;
	int ret;

	if (damage == TEXT_REPLACE)
		replace_in_utf16(&utf8, data, size / 2, big_endian);
	else
		whole = utf16_decode(&utf8, data, size / 2, big_endian) && size % 2 == 0;
	ret = copy_lines(damage, name, (const u8 *)utf8.data, utf8.len, &line, out, err);
	strbuf_release(&utf8);
	if (!ret && !whole)
		return error_set(err, -EILSEQ, "%s:%u: half a character in UTF-16 text; " ADVICE,
				 name, line);
	return ret;
}

int text_decode_as(enum text_damage damage, const char *name, const void *data, size_t size,
		   struct strbuf *out, struct error *err)
{
	enum encoding encoding = detect(data, size);
	size_t start = out->len;
	u32 line = 1;
	int ret;

	if (encoding == UTF32)
		return error_set(err, -EILSEQ, "%s:1: the encoding is UTF-32; " ADVICE, name);
	if (encoding == UTF8)
		ret = copy_lines(damage, name, data, size, &line, out, err);
	else
		ret = copy_utf16(damage, name, data, size, encoding == UTF16_BE, out, err);
	if (ret)
		take_back(out, start);
	return ret;
}

int text_decode(const char *name, const void *data, size_t size, struct strbuf *out,
		struct error *err)
{
	return text_decode_as(TEXT_REFUSE, name, data, size, out, err);
}

int text_read(const char *path, size_t limit, struct strbuf *out, struct error *err)
{
	struct strbuf raw = {};
	int ret = file_read(path, limit, &raw, err);

	if (!ret)
		ret = text_decode(path, raw.data, raw.len, out, err);
	strbuf_release(&raw);
	return ret;
}
