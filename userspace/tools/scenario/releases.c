// SPDX-License-Identifier: MIT
#include "scenario/releases.h"

#define FIRST_API_LEVEL 33

static char *commands[][3] = {
	{ "device", "android", "13" },
	{ "device", "android", "14" },
	{ "device", "android", "15" },
	{ "device", "android", "16" },
};

_Static_assert(ARRAY_SIZE(commands) == MAX_RELEASES, "a release has no command");

struct request release_request(u32 release)
{
	return (struct request){ .argc = ARRAY_SIZE(*commands),
				 .argv = commands[release - FIRST_RELEASE] };
}

int release_parse(const char *word, u32 *release, struct error *err)
{
	unsigned long index = strtoul(word, NULL, 10) - FIRST_API_LEVEL;

	for (u32 i = 0; i < MAX_RELEASES; i++) {
		if (str_eq(word, commands[i][2])) {
			*release = FIRST_RELEASE + i;
			return 0;
		}
	}
	error_set(err, 0, "'%s' is not a release of Android from %d to %d", word, FIRST_RELEASE,
		  LAST_RELEASE);
	if (index < MAX_RELEASES)
		error_set(err, 0, "'%s' is an API level; write %s", word, commands[index][2]);
	return -EINVAL;
}

static int add_release(struct releases *releases, const char *word, struct error *err)
{
	u32 release;

	if (release_parse(word, &release, err))
		return -EINVAL;
	for (u32 i = 0; i < releases->count; i++)
		if (releases->numbers[i] == release)
			return error_set(err, -EINVAL, "Android %u is named twice", release);
	releases->numbers[releases->count++] = release;
	return 0;
}

int releases_add(struct releases *releases, const char *list, struct error *err)
{
	char *copy = xstrdup(list), *rest = copy;
	int ret;

	do
		ret = add_release(releases, strsep(&rest, ","), err);
	while (!ret && rest && *rest);
	free(copy);
	return ret;
}

void releases_print(struct strbuf *out, const struct releases *releases)
{
	for (u32 i = 0; i < releases->count; i++) {
		if (i)
			strbuf_puts(out, i + 1 < releases->count ? ", " : " and ");
		strbuf_printf(out, "%u", releases->numbers[i]);
	}
}
