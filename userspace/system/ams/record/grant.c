// SPDX-License-Identifier: MIT
#include "ams/record/grant.h"

#include "ams/record/budget.h"

#define CONTENT "content://"

/* The length of the authority of a content URI, which follows CONTENT; 0 for any other URI. */
static size_t authority_length(const char *uri)
{
	return uri && str_has_prefix(uri, CONTENT) ? strcspn(uri + strlen(CONTENT), "/?#") : 0;
}

/* The provider of @uri, with its package in @owner; NULL if there is none. */
const struct provider *uri_provider(const struct ams *ams, const char *uri,
				    const struct package **owner)
{
	size_t len = authority_length(uri);
	const struct provider *provider;
	char *authority;

	if (!len)
		return NULL;
	authority = xstrndup(uri + strlen(CONTENT), len);
	provider = registry_find_provider(ams->registry, authority, owner);
	free(authority);
	return provider;
}

/* The length of @uri as a prefix: with no query and no '/' at its end. */
static size_t prefix_length(const char *uri)
{
	size_t len = strcspn(uri, "?#");

	while (len && uri[len - 1] == '/')
		len--;
	return len;
}

/* Whether @uri is @prefix or lies below it, by whole segments. */
static bool uri_is_under(const char *uri, const char *prefix)
{
	size_t len = prefix_length(prefix);

	return !strncmp(uri, prefix, len) && strchr("/?#", uri[len]);
}

static char *grant_uri(const char *uri, u32 flags)
{
	return xstrndup(uri, flags & BATON_FLAG_GRANT_PREFIX ? prefix_length(uri) : strlen(uri));
}

static u64 grant_key(const struct package *holder, const char *uri)
{
	return hash_string(holder->uid, uri);
}

#define for_each_grant_of(grant, ams, app, text) \
	hash_for_each_match(grant, &(ams)->grants_by_uri, grant_key(app, text), uri_node)

static bool grant_is(const struct grant *grant, const struct package *holder, const char *uri)
{
	return grant->holder == holder && str_eq(grant->uri, uri);
}

static void grant_free(struct ams *ams, struct grant *grant)
{
	list_del(&grant->node);
	list_del(&grant->owner_node);
	hash_del(&ams->grants_by_uri, &grant->uri_node);
	charge_close(ams, &grant->charge);
	free(grant->uri);
	free(grant);
}

/* @giver pays for it.  Gives whether it is new. */
bool grant_add(struct ams *ams, const struct package *giver, const struct package *holder,
	       struct activity *owner, const char *uri, u32 flags)
{
	char *text = grant_uri(uri, flags);
	struct grant *grant;

	for_each_grant_of(grant, ams, holder, text) {
		if (grant_is(grant, holder, text) && grant->owner == owner &&
		    grant->flags == (flags & GRANT_FLAGS)) {
			free(text);
			return false;
		}
	}
	grant = xzalloc(sizeof(*grant));
	grant->holder = holder;
	grant->owner = owner;
	grant->uri = text;
	grant->flags = flags & GRANT_FLAGS;
	uri_provider(ams, uri, &grant->provider);
	list_init(&grant->owner_node);
	if (owner)
		list_add_tail(&grant->owner_node, &owner->grants);
	list_add_tail(&grant->node, &ams->grants);
	hash_add(&ams->grants_by_uri, &grant->uri_node, grant_key(holder, text));
	charge_open(ams, &grant->charge, giver, RECORD_COST + strlen(text));
	return true;
}

static u32 taken_value(const struct ams *ams, const struct package *holder, const char *uri)
{
	return settings_get(registry_settings(ams->registry), holder->name, SETTING_TAKEN_URI, uri,
			    0);
}

/* The modes of the grants for just @uri whose PREFIX is that of @needs, and have its PERSISTABLE. */
static u32 modes_at(const struct ams *ams, const struct package *holder, const char *uri, u32 needs)
{
	u32 prefix = needs & BATON_FLAG_GRANT_PREFIX;
	u32 modes = taken_value(ams, holder, uri) >> (prefix ? TAKEN_PREFIX_SHIFT : 0);
	const struct grant *grant;

	for_each_grant_of(grant, ams, holder, uri) {
		if (grant_is(grant, holder, uri) && (grant->flags & needs) == needs &&
		    (grant->flags & BATON_FLAG_GRANT_PREFIX) == prefix)
			modes |= grant->flags;
	}
	return modes & GRANT_MODES;
}

/* What grants let @holder do with @uri.  @needs may ask for those that are PERSISTABLE or a PREFIX. */
u32 grant_modes(const struct ams *ams, const struct package *holder, const char *uri, u32 needs)
{
	char *prefix = grant_uri(uri, BATON_FLAG_GRANT_PREFIX), *end;
	u32 modes = 0;

	needs &= BATON_FLAG_GRANT_PERSISTABLE | BATON_FLAG_GRANT_PREFIX;
	if (!(needs & BATON_FLAG_GRANT_PREFIX))
		modes = modes_at(ams, holder, uri, needs);
	for (; (end = strrchr(prefix, '/')); *end = '\0')
		modes |= modes_at(ams, holder, prefix, needs | BATON_FLAG_GRANT_PREFIX);
	free(prefix);
	return modes;
}

static void taken_set(struct ams *ams, const char *holder, const char *uri, u32 value)
{
	struct settings *settings = registry_settings(ams->registry);
	struct setting *setting, *oldest = NULL;
	u32 count = 0;

	if (!value) {
		settings_remove(settings, settings_find(settings, holder, SETTING_TAKEN_URI, uri));
		return;
	}
	settings_set(settings, holder, SETTING_TAKEN_URI, uri, value);
	list_for_each(setting, &settings->all, node) {
		if (setting->kind == SETTING_TAKEN_URI && str_eq(setting->package, holder) &&
		    !count++)
			oldest = setting;
	}
	if (count > TAKEN_LIMIT)
		settings_remove(settings, oldest);
}

/* Takes @modes of just @uri, or of it as a prefix; false if neither was offered. */
bool grant_take(struct ams *ams, const struct package *holder, const char *uri, u32 modes)
{
	static const u32 kinds[] = { 0, BATON_FLAG_GRANT_PREFIX };
	bool any = false;

	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		char *text = grant_uri(uri, kinds[i]);
		u32 offered = modes_at(ams, holder, text, BATON_FLAG_GRANT_PERSISTABLE | kinds[i]);

		if ((offered & modes) == modes) {
			taken_set(ams, holder->name, text,
				  taken_value(ams, holder, text) |
					  modes << (i * TAKEN_PREFIX_SHIFT));
			any = true;
		}
		free(text);
	}
	return any;
}

static u32 taken_without(u32 value, u32 modes)
{
	return value & ~(modes | modes << TAKEN_PREFIX_SHIFT);
}

/* False if @holder has no grant at all for @uri. */
bool grant_release(struct ams *ams, const struct package *holder, const char *uri, u32 modes)
{
	char *prefix = grant_uri(uri, BATON_FLAG_GRANT_PREFIX);
	bool any = modes_at(ams, holder, uri, 0) ||
		   modes_at(ams, holder, prefix, BATON_FLAG_GRANT_PREFIX);

	taken_set(ams, holder->name, uri, taken_without(taken_value(ams, holder, uri), modes));
	taken_set(ams, holder->name, prefix,
		  taken_value(ams, holder, prefix) & ~(modes << TAKEN_PREFIX_SHIFT));
	free(prefix);
	return any;
}

/* Ends @modes at @uri and below: for everybody, or only those of @holder that no activity owns. */
void grant_revoke(struct ams *ams, const struct package *holder, const char *uri, u32 modes)
{
	struct settings *settings = registry_settings(ams->registry);
	struct setting *setting, *next_setting;
	struct grant *grant, *next;

	list_for_each_safe(grant, next, &ams->grants, node) {
		if ((holder && (grant->holder != holder || grant->owner)) ||
		    !uri_is_under(grant->uri, uri))
			continue;
		grant->flags &= ~modes;
		if (!(grant->flags & GRANT_MODES))
			grant_free(ams, grant);
	}
	list_for_each_safe(setting, next_setting, &settings->all, node) {
		if (setting->kind != SETTING_TAKEN_URI || !uri_is_under(setting->key, uri) ||
		    (holder && !str_eq(setting->package, holder->name)))
			continue;
		setting->value = taken_without(setting->value, modes);
		settings->version++;
		if (!setting->value)
			settings_remove(settings, setting);
	}
}

void grants_end_with(struct ams *ams, struct activity *owner)
{
	struct grant *grant, *next;

	list_for_each_safe(grant, next, &owner->grants, owner_node)
		grant_free(ams, grant);
}

/* All from and to @package, or with NULL all; those that were taken stay. */
void grants_end_for(struct ams *ams, const struct package *package)
{
	struct grant *grant, *next;

	list_for_each_safe(grant, next, &ams->grants, node) {
		if (!package || grant->holder == package || grant->provider == package)
			grant_free(ams, grant);
	}
}

void grants_end_taken_for(struct ams *ams, const struct package *package)
{
	struct settings *settings = registry_settings(ams->registry);
	struct setting *setting, *next;
	const struct package *owner;

	list_for_each_safe(setting, next, &settings->all, node) {
		if (setting->kind == SETTING_TAKEN_URI &&
		    (str_eq(setting->package, package->name) ||
		     (uri_provider(ams, setting->key, &owner) && owner == package)))
			settings_remove(settings, setting);
	}
}

/* "r", "w", "rw" or "none", for the GRANT_MODES in @flags. */
const char *grant_modes_name(u32 flags)
{
	static const char *const names[GRANT_MODES + 1] = { "none", "r", "w", "rw" };

	return names[flags & GRANT_MODES];
}
