// SPDX-License-Identifier: MIT
/* A manifest in any form: text, binary XML or an APK. */
#include "readers/fuzz.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct install_context context = { .input = (const char *)data,
					   .input_size = size };
	struct install_options options = { .path = "-" };
	struct strbuf notes = {};
	struct package *package;
	struct error err;

	if (!package_load(&options, &context, &package, &notes, &err))
		check_round_trip(package);
	strbuf_release(&notes);
	return 0;
}
