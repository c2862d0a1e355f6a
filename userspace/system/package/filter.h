/* SPDX-License-Identifier: MIT */
/*
 * An <intent-filter>.  Its <data> elements are not alternatives: Android pools
 * their schemes, hosts, paths and types, and any mixture of them matches.
 */
#ifndef PACKAGE_FILTER_H
#define PACKAGE_FILTER_H

#include "package/package.h"
#include "package/pattern.h"
#include "package/uri.h"
#include "protocol/intent.h"

/* How much of an intent's data a filter had to look at; the values are Android's. */
enum filter_match {
	MATCH_NONE,
	MATCH_EMPTY = 0x108000,
	MATCH_SCHEME = 0x208000,
	MATCH_HOST = 0x308000,
	MATCH_PORT = 0x408000,
	MATCH_PATH = 0x508000,
	MATCH_SSP = 0x588000,
	MATCH_TYPE = 0x608000,
};

struct authority {
	char *host; /* may begin with '*' */
	s32 port; /* negative for any */
};

struct intent_filter {
	struct string_list actions;
	struct string_list categories;
	struct string_list schemes;
	struct string_list types;
	struct pattern_list paths;
	struct pattern_list ssps;
	struct authority *authorities;
	u32 nr_authorities;
	s32 priority; /* as declared */
	bool auto_verify;
	struct origin origin;
};

void filter_add_authority(struct intent_filter *filter, const char *host, s32 port);
void filter_release(struct intent_filter *filter);

bool filter_is_launcher(const struct intent_filter *filter);

/* @wanted may begin with '*'. */
bool host_matches(const char *wanted, const char *host);

/* @uri is @intent's data, parsed. */
enum filter_match filter_match(const struct intent_filter *filter,
			       const struct baton_intent *intent, const struct uri *uri);

#endif
