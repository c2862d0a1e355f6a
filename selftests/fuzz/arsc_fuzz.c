// SPDX-License-Identifier: MIT
/* A resource table, with its first ids each taken as a value and as a theme. */
#include <stdio.h>

#include "readers/arsc.h"
#include "readers/fuzz.h"
#include "readers/theme.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct resources resources = {};
	struct theme theme;
	struct error err;
	char key[16];

	if (arsc_open(xmemdup(data, size), size, &resources.compiled, &err))
		return 0;
	for (u32 i = 0; i < 64; i++) {
		snprintf(key, sizeof(key), "@0x7f%02x%04x", i / 8, i % 8);
		theme_resolve(&resources, key, &theme);
	}
	resources_release(&resources);
	return 0;
}
