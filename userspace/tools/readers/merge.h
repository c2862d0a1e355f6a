/* SPDX-License-Identifier: MIT */
/*
 * What the build tools do to source manifests before Android sees one: fill in
 * placeholders, complete class names, and merge the libraries' manifests into
 * the app's as its tools: attributes direct.
 */
#ifndef READERS_MERGE_H
#define READERS_MERGE_H

#include "package/package.h"
#include "readers/xml.h"

/* @placeholders are "KEY=VALUE", and the first for a key wins.  Unknown ones are left. */
int merge_fill_placeholders(struct xml_store *store, struct xml_node *root,
			    const struct string_list *placeholders, struct error *err);

/* Turns ".Edit" and "Edit" into "@namespace.Edit".  Gives whether there was any. */
bool merge_complete_names(struct xml_store *store, struct xml_node *root, const char *namespace);

/* The namespace by which @app speaks of one of @library's ".Name" classes, or NULL.  Free it. */
char *merge_infer_namespace(const struct xml_node *app, const struct xml_node *library);

/*
 * Moves what is wanted of @library, whose namespace is @namespace, into @app.
 * Two values for one attribute are an error, or if @err is NULL, @app's wins.
 */
int merge_library(struct xml_node *app, struct xml_node *library, const char *namespace,
		  struct error *err);

/* Merges @app into @overlay, a flavour's manifest, and leaves the result in @app. */
void merge_overlay(struct xml_node *app, struct xml_node *overlay, const char *namespace);

/* Drops the elements that only served to remove others, once all libraries are in. */
int merge_finish(struct xml_node *root, struct error *err);

#endif
