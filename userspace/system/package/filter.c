// SPDX-License-Identifier: MIT
#include "package/filter.h"

#include <strings.h>

void filter_add_authority(struct intent_filter *filter, const char *host, s32 port)
{
	*array_push(filter->authorities,
		    filter->nr_authorities) = (struct authority){ xstrdup(host), port };
}

void filter_release(struct intent_filter *filter)
{
	string_list_release(&filter->actions);
	string_list_release(&filter->categories);
	string_list_release(&filter->schemes);
	string_list_release(&filter->types);
	pattern_list_release(&filter->paths);
	pattern_list_release(&filter->ssps);
	for (u32 i = 0; i < filter->nr_authorities; i++)
		free(filter->authorities[i].host);
	free(filter->authorities);
}

bool filter_is_launcher(const struct intent_filter *filter)
{
	return string_list_has(&filter->actions, BATON_ACTION_MAIN) &&
	       string_list_has(&filter->categories, BATON_CATEGORY_LAUNCHER);
}

bool host_matches(const char *wanted, const char *host)
{
	size_t len = strlen(host);

	if (wanted[0] != '*')
		return !strcasecmp(wanted, host);
	wanted++;
	return len >= strlen(wanted) && !strcasecmp(wanted, host + len - strlen(wanted));
}

static enum filter_match match_authority(const struct intent_filter *filter, const struct uri *uri)
{
	for (u32 i = 0; uri->host && i < filter->nr_authorities; i++) {
		const struct authority *authority = &filter->authorities[i];

		if (!host_matches(authority->host, uri->host))
			continue;
		if (authority->port < 0)
			return MATCH_HOST;
		if (authority->port == uri->port)
			return MATCH_PORT;
	}
	return MATCH_NONE;
}

/* A host counts only beside a scheme, and a path only beside a host. */
static enum filter_match match_uri(const struct intent_filter *filter, const struct uri *uri)
{
	const char *scheme = uri->scheme ? uri->scheme : "";
	enum filter_match match;

	if (!filter->schemes.count && !filter->types.count)
		return uri->ssp ? MATCH_NONE : MATCH_EMPTY;
	if (!filter->schemes.count)
		return !*scheme || str_eq(scheme, "content") || str_eq(scheme, "file") ?
			       MATCH_EMPTY :
			       MATCH_NONE;
	if (!string_list_has(&filter->schemes, scheme))
		return MATCH_NONE;
	if (pattern_list_match(&filter->ssps, uri->ssp))
		return MATCH_SSP;
	if (!filter->nr_authorities)
		return filter->ssps.count && uri->ssp ? MATCH_NONE : MATCH_SCHEME;
	match = match_authority(filter, uri);
	if (!match || !filter->paths.count)
		return match;
	return pattern_list_match(&filter->paths, uri->path) ? MATCH_PATH : MATCH_NONE;
}

static bool type_covers(const char *wide, const char *type)
{
	const char *slash = strchr(wide, '/');

	if (!slash || strcmp(slash, "/*") != 0)
		return !strcmp(wide, type);
	return !strcmp(wide, "*/*") || !strncmp(wide, type, slash + 1 - wide);
}

static bool match_type(const struct intent_filter *filter, const char *type)
{
	for (u32 i = 0; type && i < filter->types.count; i++)
		if (type_covers(filter->types.items[i], type) ||
		    type_covers(type, filter->types.items[i]))
			return true;
	return false;
}

enum filter_match filter_match(const struct intent_filter *filter,
			       const struct baton_intent *intent, const struct uri *uri)
{
	enum filter_match match;

	if (intent->action && !string_list_has(&filter->actions, intent->action))
		return MATCH_NONE;
	for (u32 i = 0; i < intent->nr_categories; i++)
		if (!string_list_has(&filter->categories, intent->categories[i]))
			return MATCH_NONE;
	match = match_uri(filter, uri);
	if (!match || (!filter->types.count && !intent->type))
		return match;
	return match_type(filter, intent->type) ? MATCH_TYPE : MATCH_NONE;
}
