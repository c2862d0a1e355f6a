/* SPDX-License-Identifier: MIT */
#ifndef SELFTESTS_READERS_FUZZ_H
#define SELFTESTS_READERS_FUZZ_H

#include "readers/install.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size);

/* Whatever a reader accepts, the manager must accept too, and unchanged.  Takes @package. */
static inline void check_round_trip(struct package *package)
{
	struct baton_parcel first = {}, second = {};
	struct package *copy;
	struct error err;

	package_write(&first, package);
	if (package_read(&first, &copy, &err))
		abort();
	package_write(&second, copy);
	if (first.size != second.size ||
	    memcmp(first.data, second.data, first.size) != 0)
		abort();
	parcel_release(&first);
	parcel_release(&second);
	package_put(copy);
	package_put(package);
}

#endif
