/* SPDX-License-Identifier: MIT */
/*
 * From a manifest's tree to a package, by Android 13's defaults, inheritance
 * and refusals.  The tree is final: placeholders are filled in, class names are
 * complete, and libraries are merged.  Services, receivers and providers are
 * passed over.
 */
#ifndef READERS_MANIFEST_H
#define READERS_MANIFEST_H

#include "readers/value.h"

/*
 * @package comes with its name, and with its target SDK if the user gave one.
 * @script_sdk is the one that the build gives, or 0.
 */
int manifest_read(struct value_reader *reader, const struct xml_node *root, u32 script_sdk,
		  struct package *package);

/* Reads an <intent-filter> into a zeroed @filter. */
void manifest_read_filter(struct value_reader *reader, const struct xml_node *node,
			  struct intent_filter *filter);

/* Adds a <provider> to @package, if it is enabled and its authorities can be told. */
void manifest_read_provider(struct value_reader *reader, const struct xml_node *node,
			    struct package *package);

/* As value_string(), but a placeholder that nobody filled gives NULL, and is no error. */
const char *manifest_plain_text(struct value_reader *reader, const struct xml_attr *attr);

#endif
