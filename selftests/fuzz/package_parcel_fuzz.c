// SPDX-License-Identifier: MIT
/* The form in which the manager receives and stores a package. */
#include "readers/fuzz.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct baton_parcel parcel = parcel_view(data, size);
	struct package *package;
	struct error err;

	if (!package_read(&parcel, &package, &err))
		check_round_trip(package);
	return 0;
}
