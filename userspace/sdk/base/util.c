// SPDX-License-Identifier: MIT
#include "base/util.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/strbuf.h"

static void *must_have(void *memory)
{
	if (!memory) {
		fputs("baton: out of memory\n", stderr);
		abort();
	}
	return memory;
}

void *xmalloc(size_t size)
{
	return must_have(malloc(size ? size : 1));
}

void *xzalloc(size_t size)
{
	return must_have(calloc(1, size ? size : 1));
}

void *xreallocarray(void *ptr, size_t count, size_t size)
{
	size_t total;

	if (__builtin_mul_overflow(count, size, &total))
		return must_have(NULL);
	return must_have(realloc(ptr, total ? total : 1));
}

void *xmemdup(const void *data, size_t size)
{
	void *copy = xmalloc(size);

	return size ? memcpy(copy, data, size) : copy;
}

char *xstrdup(const char *str)
{
	return str ? xmemdup(str, strlen(str) + 1) : NULL;
}

char *xstrndup(const char *str, size_t len)
{
	return must_have(strndup(str, len));
}

char *xasprintf(const char *fmt, ...)
{
	struct strbuf buf = {};
	va_list args;

	va_start(args, fmt);
	strbuf_vprintf(&buf, fmt, args);
	va_end(args);
	return strbuf_detach(&buf);
}

/* The capacity is not stored: it is the count, rounded up to a power of two. */
void *array_grow(void *array, size_t count, size_t size)
{
	if (!(count & (count - 1)))
		array = xreallocarray(array, count ? 2 * count : 1, size);
	memset((char *)array + count * size, 0, size);
	return array;
}

void str_set(char **slot, const char *str)
{
	char *copy = xstrdup(str);

	free(*slot);
	*slot = copy;
}

bool str_has_suffix(const char *str, const char *suffix)
{
	size_t len = strlen(str), suffix_len = strlen(suffix);

	return len >= suffix_len && !strcmp(str + len - suffix_len, suffix);
}
