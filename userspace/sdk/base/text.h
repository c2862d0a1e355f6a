/* SPDX-License-Identifier: MIT */
/*
 * The one place where a file that a person saved becomes text.  Whatever the
 * editor wrote, the result is valid UTF-8 with no byte-order mark, no NUL and
 * "\n" at the end of each line.  UTF-8 and UTF-16 are understood, with or
 * without a mark.  Any other encoding is refused with the line at fault, since
 * a code page can only be guessed.
 *
 * Each function appends to @out, and on failure leaves it as it was and gives
 * an error that begins with the file's name.  Sizes over @limit give -EFBIG.
 */
#ifndef BASE_TEXT_H
#define BASE_TEXT_H

#include "base/error.h"
#include "base/strbuf.h"

/* The bytes as they are.  Pipes work too. */
int file_read(const char *path, size_t limit, struct strbuf *out, struct error *err);
int file_read_fd(int fd, const char *name, size_t limit, struct strbuf *out, struct error *err);

int text_decode(const char *name, const void *data, size_t size, struct strbuf *out,
		struct error *err);

#define TEXT_REPLACEMENT "\ufffd"

/* What becomes of bytes that are not text, in a file of which only some lines matter. */
enum text_damage {
	TEXT_REFUSE,
	TEXT_KEEP_BYTES, /* those of another encoding, for text_check() to find; not a NUL */
	TEXT_REPLACE, /* each with TEXT_REPLACEMENT */
};

int text_decode_as(enum text_damage damage, const char *name, const void *data, size_t size,
		   struct strbuf *out, struct error *err);
/* Fails as text_decode() would, for @text that begins at @line of the file @name. */
int text_check(const char *name, u32 line, const char *text, struct error *err);

/* file_read(), then text_decode(). */
int text_read(const char *path, size_t limit, struct strbuf *out, struct error *err);

/* The length of the character that begins @data, which has @size bytes; 0 if it is malformed. */
size_t utf8_char_length(const void *data, size_t size);
/* The code point of a character that has that length. */
u32 utf8_get(const void *data, size_t len);
void utf8_put(struct strbuf *out, u32 code_point);

/* Converts @count 16-bit units.  At half a surrogate pair it stops, and gives false. */
bool utf16_decode(struct strbuf *out, const void *data, size_t count, bool big_endian);

#endif
