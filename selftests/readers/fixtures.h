/* SPDX-License-Identifier: MIT */
/* Manifests in a line or two, for unit tests.  The prefix "a:" is Android's namespace. */
#ifndef SELFTESTS_READERS_FIXTURES_H
#define SELFTESTS_READERS_FIXTURES_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "readers/install.h"
#include "readers/xml.h"

#define MANIFEST(package, body)                                       \
	"<manifest xmlns:a='" ANDROID_NAMESPACE "' package='" package \
	"'>" body "</manifest>"
#define APP(package, body) \
	MANIFEST(package, "<application>" body "</application>")

static inline struct package *must_load(const char *manifest)
{
	struct package *package;
	struct error err;

	if (package_load_text(manifest, &package, &err))
		fail_msg("%s", err.text);
	return package;
}

static inline void assert_has(const char *text, const char *part)
{
	if (!strstr(text, part))
		fail_msg("\"%s\" lacks \"%s\"", text, part);
}

#endif
