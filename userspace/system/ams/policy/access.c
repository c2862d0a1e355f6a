// SPDX-License-Identifier: MIT
#include "ams/policy/access.h"

#include "ams/record/budget.h"
#include "ams/record/grant.h"
#include "package/uri.h"

/* With no @app: the shell has the platform's permissions, and none that an app defines. */
static bool holds(const struct ams *ams, const struct package *app, const char *permission)
{
	if (!permission)
		return true;
	if (!app)
		return str_has_prefix(permission, "android.permission.");
	return registry_holds_permission(ams->registry, app, permission);
}

bool access_may_start(const struct ams *ams, const struct package *app,
		      const struct activity_info *info)
{
	return app == info->package || (info->exported && holds(ams, app, info->permission));
}

/* What @app may do with all the URIs of @provider, which is @owner's, with no grant. */
static u32 standing_modes(const struct ams *ams, const struct package *app,
			  const struct provider *provider, const struct package *owner)
{
	if (app == owner)
		return GRANT_MODES;
	if (!provider->exported)
		return 0;
	return (holds(ams, app, provider->read_permission) ? BATON_FLAG_GRANT_READ : 0) |
	       (holds(ams, app, provider->write_permission) ? BATON_FLAG_GRANT_WRITE : 0);
}

/* What @app may do with @uri: as its owner, by permission or by grant.  See grant_modes(). */
u32 access_modes(const struct ams *ams, const struct package *app, const char *uri, u32 needs)
{
	const struct package *owner;
	const struct provider *provider = uri_provider(ams, uri, &owner);

	if (!provider)
		return 0;
	return standing_modes(ams, app, provider, owner) |
	       (app ? grant_modes(ams, app, uri, needs) : 0);
}

/* Whether @flags give @to anything: not for an unknown URI, nor what it has anyway. */
bool access_needs_grant(const struct ams *ams, const struct package *to, const char *uri, u32 flags)
{
	const struct package *owner;
	const struct provider *provider;

	if (!(flags & GRANT_MODES))
		return false;
	provider = uri_provider(ams, uri, &owner);
	return provider && (flags & GRANT_FLAGS & ~standing_modes(ams, to, provider, owner));
}

static bool provider_allows_grant(const struct provider *provider, const char *text)
{
	struct uri uri;
	bool allows;

	if (!provider->grant_paths.count)
		return provider->grants_all;
	uri_parse(&uri, text);
	allows = pattern_list_match(&provider->grant_paths, uri.path);
	uri_release(&uri);
	return allows;
}

static const char *name_of(const struct package *app)
{
	return app ? app->name : "the shell";
}

/* Gives what the grant costs @from, which may be nothing; or -EACCES or -EMSGSIZE. */
int access_check_grant(const struct ams *ams, const struct package *from, const struct package *to,
		       const char *uri, u32 flags, struct error *err)
{
	const struct package *owner;

	if (!access_needs_grant(ams, to, uri, flags))
		return 0;
	if (strlen(uri) > AMS_URI_LIMIT)
		return error_set(err, -EMSGSIZE,
				 "a URI of %zu bytes cannot be granted; the limit is %u",
				 strlen(uri), AMS_URI_LIMIT);
	if (!provider_allows_grant(uri_provider(ams, uri, &owner), uri))
		return error_set(
			err, -EACCES,
			"the provider of %s allows no grant of it: see its grantUriPermissions",
			uri);
	if (flags & GRANT_MODES & ~access_modes(ams, from, uri, flags))
		return error_set(err, -EACCES, "%s cannot grant access to %s that it does not have",
				 name_of(from), uri);
	return RECORD_COST + (int)strlen(uri);
}

/* The URIs that an intent's grant flags cover: its data, which may be NULL, and then its clips. */
const char *intent_uri(const struct baton_intent *intent, u32 index)
{
	return index ? intent->clips[index - 1] : intent->data;
}

/* The same for all that @intent grants.  Also fails with -ENOSPC. */
int access_check_grants(const struct ams *ams, const struct package *from, const struct package *to,
			const struct baton_intent *intent, struct error *err)
{
	size_t cost = 0;

	if (!(intent->flags & GRANT_MODES))
		return 0;
	for (u32 i = 0; i <= intent->nr_clips; i++) {
		int ret = access_check_grant(ams, from, to, intent_uri(intent, i), intent->flags,
					     err);

		if (ret < 0)
			return ret;
		cost += ret;
	}
	return budget_check(ams, from, cost, err);
}

static bool meets(enum uri_requirement requirement, u32 modes)
{
	static const u32 wanted[] = {
		[REQUIRE_READ] = BATON_FLAG_GRANT_READ,
		[REQUIRE_WRITE] = BATON_FLAG_GRANT_WRITE,
		[REQUIRE_READ_AND_WRITE] = GRANT_MODES,
	};

	return requirement == REQUIRE_READ_OR_WRITE ? modes : !(wanted[requirement] & ~modes);
}

/* Those of intent_uri(), and then the streams. */
static const char *carried_uri(const struct baton_intent *intent, u32 index)
{
	if (index <= intent->nr_clips)
		return intent_uri(intent, index);
	return intent_stream(intent, index - intent->nr_clips - 1);
}

/* requireContentUriPermissionFromCaller; fails with -EACCES. */
int access_check_caller(const struct ams *ams, const struct package *caller,
			const struct activity_info *info, const struct baton_intent *intent,
			struct error *err)
{
	struct strbuf trait = {};

	if (!info->uri_requirement || !ams_has(ams, TRAIT_CALLER_NEEDS_URI_ACCESS))
		return 0;
	for (u32 i = 0; !i || carried_uri(intent, i); i++) {
		const char *uri = carried_uri(intent, i);

		if (!uri || !str_has_prefix(uri, "content:") ||
		    meets(info->uri_requirement, access_modes(ams, caller, uri, 0)))
			continue;
		trait_print(&trait, TRAIT_CALLER_NEEDS_URI_ACCESS);
		error_set(err, 0, "%s lacks the access to %.500s that %s asks of its callers. %s",
			  name_of(caller), uri, info->short_component, trait.data);
		strbuf_release(&trait);
		return -EACCES;
	}
	return 0;
}
