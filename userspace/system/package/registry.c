// SPDX-License-Identifier: MIT
#include "package/registry.h"

#include "base/suggest.h"

#define MAX_LISTED 8

struct entry {
	struct package *package;
	struct hash_node by_name;
	struct hash_node by_uid;
};

struct registry {
	struct entry **entries; /* in the order of installation */
	u32 count;
	u32 next_uid;
	struct hash_table by_name;
	struct hash_table by_uid;
	struct settings settings;
};

struct registry *registry_new(void)
{
	struct registry *registry = xzalloc(sizeof(*registry));

	registry->next_uid = FIRST_APP_UID;
	settings_init(&registry->settings);
	return registry;
}

void registry_free(struct registry *registry)
{
	if (!registry)
		return;
	hash_release(&registry->by_name);
	hash_release(&registry->by_uid);
	settings_release(&registry->settings);
	for (u32 i = 0; i < registry->count; i++) {
		package_put(registry->entries[i]->package);
		free(registry->entries[i]);
	}
	free(registry->entries);
	free(registry);
}

static bool uid_taken(const struct registry *registry, u32 uid)
{
	return hash_find(&registry->by_uid, uid, struct entry, by_uid);
}

/* A uid that was given up is the last to be used again: files may still carry it. */
static u32 pick_uid(const struct registry *registry)
{
	const u32 range = LAST_APP_UID - FIRST_APP_UID + 1;

	for (u32 i = 0; i < range; i++) {
		u32 uid = FIRST_APP_UID + (registry->next_uid - FIRST_APP_UID + i) % range;

		if (!uid_taken(registry, uid))
			return uid;
	}
	return 0;
}

int registry_add(struct registry *registry, struct package *package, struct error *err)
{
	u32 uid = package->uid ? package->uid : pick_uid(registry);
	struct entry *entry;

	if (registry_find(registry, package->name))
		return error_set(err, -EEXIST, "%s is already installed", package->name);
	if (!uid)
		return error_set(err, -ENOSPC, "no uid is left for %s: the limit is %u packages",
				 package->name, LAST_APP_UID - FIRST_APP_UID + 1);
	if (uid < FIRST_APP_UID || uid > LAST_APP_UID || uid_taken(registry, uid))
		return error_set(err, -EEXIST, "%s cannot have uid %u", package->name, uid);

	package->uid = uid;
	registry->next_uid = max(registry->next_uid, uid + 1);
	entry = xzalloc(sizeof(*entry));
	entry->package = package_get(package);
	hash_add(&registry->by_name, &entry->by_name, hash_string(HASH_SEED, package->name));
	hash_add(&registry->by_uid, &entry->by_uid, uid);
	*array_push(registry->entries, registry->count) = entry;
	return 0;
}

void registry_remove(struct registry *registry, struct package *package)
{
	for (u32 i = 0; i < registry->count; i++) {
		struct entry *entry = registry->entries[i];

		if (entry->package != package)
			continue;
		for (registry->count--; i < registry->count; i++)
			registry->entries[i] = registry->entries[i + 1];
		hash_del(&registry->by_name, &entry->by_name);
		hash_del(&registry->by_uid, &entry->by_uid);
		package_put(package);
		free(entry);
		return;
	}
}

struct package *registry_at(const struct registry *registry, u32 index)
{
	return index < registry->count ? registry->entries[index]->package : NULL;
}

struct package *registry_find(const struct registry *registry, const char *name)
{
	struct entry *entry;

	hash_for_each_match(entry, &registry->by_name, hash_string(HASH_SEED, name), by_name)
		if (str_eq(entry->package->name, name))
			return entry->package;
	return NULL;
}

const struct activity_info *registry_find_activity(const struct registry *registry,
						   const char *package, const char *class_name)
{
	const struct package *found = registry_find(registry, package);

	return found ? package_find_activity(found, class_name) : NULL;
}

static void add_suggestion(struct error *err, const struct suggestion *suggestion)
{
	if (suggestion->best)
		error_set(err, 0, "%s; did you mean %s?", err->text, suggestion->best);
}

struct package *registry_find_uid(const struct registry *registry, u32 uid)
{
	struct package *package;

	for (u32 i = 0; (package = registry_at(registry, i)); i++) {
		if (package->uid == uid)
			break;
	}
	return package;
}

struct package *registry_lookup(const struct registry *registry, const char *name,
				struct error *err)
{
	struct package *package = registry_find(registry, name);
	struct suggestion suggestion = { .typed = name };

	if (package)
		return package;
	for (u32 i = 0; i < registry->count; i++)
		suggest_offer(&suggestion, registry_at(registry, i)->name);
	error_set(err, 0, "Unknown package: %s", name);
	add_suggestion(err, &suggestion);
	return NULL;
}

const struct activity_info *registry_nearest_activity(const struct registry *registry,
						      const char *package_name,
						      const char *class_name)
{
	const struct package *package = registry_find(registry, package_name);
	const char *dot = strrchr(class_name, '.');
	struct suggestion suggestion = { .typed = package_name };
	const struct activity_info *nearest = NULL;

	for (u32 i = 0; !package && i < registry->count; i++)
		suggest_offer(&suggestion, registry_at(registry, i)->name);
	if (suggestion.best)
		package = registry_find(registry, suggestion.best);

	suggestion = (struct suggestion){ .typed = dot ? dot + 1 : class_name };
	for (u32 i = 0; package && i < package->nr_activities; i++) {
		const struct activity_info *info = &package->activities[i];
		const char *best = suggestion.best;

		dot = strrchr(info->name, '.');
		suggest_offer(&suggestion, dot ? dot + 1 : info->name);
		suggest_offer(&suggestion, info->simple_name);
		if (suggestion.best != best)
			nearest = info;
	}
	return nearest;
}

static const struct activity_info *lookup_component(const struct registry *registry,
						    const char *name, const char *slash,
						    struct error *err)
{
	char *package = xstrndup(name, slash - name);
	char *class_name = xasprintf("%s%s", slash[1] == '.' ? package : "", slash + 1);
	const struct activity_info *nearest, *info;

	info = registry_find_activity(registry, package, class_name);
	if (!info) {
		nearest = registry_nearest_activity(registry, package, class_name);
		error_set(err, 0, "no activity %s is installed", name);
		add_suggestion(err, &(struct suggestion){
					    .best = nearest ? nearest->short_component : NULL });
	}
	free(class_name);
	free(package);
	return info;
}

static void explain_lookup(const struct registry *registry, const char *name, u32 count,
			   struct error *err)
{
	struct suggestion suggestion = { .typed = name };
	struct strbuf choices = {};
	u32 listed = 0;

	for (u32 i = 0; i < registry->count; i++) {
		const struct package *package = registry_at(registry, i);

		for (u32 j = 0; j < package->nr_activities; j++) {
			const struct activity_info *info = &package->activities[j];

			suggest_offer(&suggestion, info->simple_name);
			if (str_eq(info->simple_name, name) && listed++ < MAX_LISTED)
				strbuf_printf(&choices, " %s", info->short_component);
		}
	}
	if (count) {
		error_set(err, 0, "%s is ambiguous; write one of:%s%s", name, strbuf_str(&choices),
			  count > MAX_LISTED ? " ..." : "");
	} else {
		error_set(err, 0, "no activity %s is installed", name);
		add_suggestion(err, &suggestion);
	}
	strbuf_release(&choices);
}

const struct activity_info *registry_lookup_activity(const struct registry *registry,
						     const char *name, struct error *err)
{
	const struct activity_info *found = NULL;
	const char *slash = strchr(name, '/');
	u32 count = 0;

	if (slash)
		return lookup_component(registry, name, slash, err);
	for (u32 i = 0; i < registry->count; i++) {
		const struct package *package = registry_at(registry, i);

		for (u32 j = 0; j < package->nr_activities; j++) {
			if (strcmp(package->activities[j].simple_name, name) != 0)
				continue;
			/* The built-in resolver gives up its name to an app's activity. */
			if (!found || !found->resolver)
				count++;
			found = &package->activities[j];
		}
	}
	if (count == 1)
		return found;
	explain_lookup(registry, name, count, err);
	return NULL;
}

const struct activity_info *package_launcher(const struct package *package)
{
	for (u32 i = 0; i < package->nr_activities; i++)
		if (package->activities[i].launcher && package->activities[i].enabled)
			return &package->activities[i];
	return NULL;
}

const struct activity_info *registry_launcher(const struct registry *registry,
					      const struct package *package)
{
	for (u32 i = 0; i < package->nr_activities; i++) {
		const struct activity_info *info = &package->activities[i];

		if (info->launcher && registry_is_enabled(registry, info))
			return info;
	}
	return NULL;
}

struct settings *registry_settings(const struct registry *registry)
{
	return (struct settings *)&registry->settings;
}

bool registry_is_enabled(const struct registry *registry, const struct activity_info *info)
{
	const struct settings *settings = &registry->settings;
	const char *package = info->package->name;

	return settings_get(settings, package, SETTING_ENABLED, "", true) &&
	       settings_get(settings, package, SETTING_ENABLED, info->name, info->enabled);
}

bool registry_allows_op(const struct registry *registry, const struct package *package,
			const char *op)
{
	return settings_get(&registry->settings, package->name, SETTING_APP_OP, op,
			    str_eq(op, APP_OP_PIP));
}

const struct activity_info *registry_home(const struct registry *registry)
{
	const struct activity_info *info = NULL;
	const struct setting *setting;

	list_for_each(setting, &registry->settings.all, node) {
		if (setting->kind == SETTING_HOME)
			info = registry_find_activity(registry, setting->package, setting->key);
	}
	return info && registry_is_enabled(registry, info) ? info : NULL;
}

const struct provider *registry_find_provider(const struct registry *registry,
					      const char *authority, const struct package **owner)
{
	for (u32 i = 0; (*owner = registry_at(registry, i)); i++) {
		for (u32 j = 0; j < (*owner)->nr_providers; j++) {
			if (string_list_has(&(*owner)->providers[j].authorities, authority))
				return &(*owner)->providers[j];
		}
	}
	return NULL;
}

const struct permission *registry_find_permission(const struct registry *registry, const char *name,
						  const struct package **owner)
{
	for (u32 i = 0; (*owner = registry_at(registry, i)); i++) {
		for (u32 j = 0; j < (*owner)->nr_permissions; j++) {
			if (str_eq((*owner)->permissions[j].name, name))
				return &(*owner)->permissions[j];
		}
	}
	return NULL;
}

/*
 * There is no user to ask, so a dangerous permission begins granted; and there
 * are no signatures, so each package is taken to have its own.
 */
bool registry_holds_permission(const struct registry *registry, const struct package *package,
			       const char *permission)
{
	const struct permission *defined;
	const struct package *owner;

	if ((package->launch.flags & CONFINE_NO_LOCK_TASK) &&
	    str_eq(permission, LOCK_TASK_PERMISSION))
		return false;
	if (!string_list_has(&package->uses_permissions, permission) ||
	    !settings_get(&registry->settings, package->name, SETTING_PERMISSION, permission, true))
		return false;
	defined = registry_find_permission(registry, permission, &owner);
	if (defined)
		return owner == package || defined->level != PROTECTION_SIGNATURE;
	/* The platform defines its own, and keeps the BIND_ ones to itself. */
	if (str_has_prefix(permission, "android.permission."))
		return !str_has_prefix(permission, "android.permission.BIND_");
	return str_has_prefix(permission, "com.baton.permission.");
}
