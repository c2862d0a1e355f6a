// SPDX-License-Identifier: MIT
/* A bundle's protocol buffers, as XML and as a resource table. */
#include "readers/fuzz.h"
#include "readers/proto.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct resources resources = {};
	struct xml_store store = {};
	struct xml_node *root;
	struct error err;

	proto_xml_parse(&store, "fuzz", data, size, &root, &err);
	proto_table_read(data, size, &resources, &err);
	resources_release(&resources);
	xml_store_release(&store);
	return 0;
}
