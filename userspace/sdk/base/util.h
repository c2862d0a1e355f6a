/* SPDX-License-Identifier: MIT */
/*
 * The small vocabulary that all of userspace shares.
 *
 * The allocators abort when memory runs out: a manager or an app that cannot
 * allocate a few bytes has no useful way on.  Sizes that come from outside
 * must therefore be checked against a limit before they reach one.
 */
#ifndef BASE_UTIL_H
#define BASE_UTIL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef uint8_t u8;
typedef uint16_t u16;
typedef uint32_t u32;
typedef uint64_t u64;
typedef int32_t s32;
typedef int64_t s64;

#define __printf(a, b) __attribute__((__format__(__printf__, a, b)))
#define __noreturn __attribute__((__noreturn__))
#define noinline __attribute__((__noinline__))
#define fallthrough __attribute__((__fallthrough__))

#ifndef ARRAY_SIZE
#define ARRAY_SIZE(array) (sizeof(array) / sizeof(*(array)))
#endif
#define BIT(n) (1U << (n))
#define container_of(ptr, type, member) ((type *)((char *)(ptr)-offsetof(type, member)))
#define min(a, b) ((a) < (b) ? (a) : (b))
#define max(a, b) ((a) > (b) ? (a) : (b))

#define NSEC_PER_MSEC 1000000ULL
#define NSEC_PER_SEC 1000000000ULL

void *xmalloc(size_t size);
void *xzalloc(size_t size);
void *xreallocarray(void *ptr, size_t count, size_t size);
void *xmemdup(const void *data, size_t size);
char *xstrdup(const char *str); /* NULL gives NULL */
char *xstrndup(const char *str, size_t len);
__printf(1, 2) char *xasprintf(const char *fmt, ...);

/* Adds a zeroed element to a heap array that only this macro grows; gives its address. */
#define array_push(array, count) \
	((array) = array_grow(array, count, sizeof(*(array))), &(array)[(count)++])
void *array_grow(void *array, size_t count, size_t size);

/* Replaces an owned string with a copy of @str, which may be the old one or NULL. */
void str_set(char **slot, const char *str);

/* Two NULLs are equal. */
static inline bool str_eq(const char *a, const char *b)
{
	return a == b || (a && b && !strcmp(a, b));
}

static inline bool str_has_prefix(const char *str, const char *prefix)
{
	return !strncmp(str, prefix, strlen(prefix));
}

bool str_has_suffix(const char *str, const char *suffix);

#endif
