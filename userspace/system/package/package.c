// SPDX-License-Identifier: MIT
#include "package/package.h"

#include <ctype.h>

#include "base/text.h"
#include "package/filter.h"

struct package *package_new(void)
{
	return package_get(xzalloc(sizeof(struct package)));
}

struct package *package_get(struct package *package)
{
	__atomic_add_fetch(&package->refs, 1, __ATOMIC_RELAXED);
	return package;
}

static void activity_info_release(struct activity_info *info)
{
	for (u32 i = 0; i < info->nr_filters; i++)
		filter_release(&info->filters[i]);
	for (u32 i = 0; i < info->nr_origins; i++)
		free(info->origins[i].value);
	free(info->filters);
	free(info->origins);
	free(info->name);
	free(info->short_component);
	free(info->process);
	free(info->affinity);
	free(info->permission);
	free(info->parent);
	free(info->label);
}

static void provider_release(struct provider *provider)
{
	string_list_release(&provider->authorities);
	pattern_list_release(&provider->grant_paths);
	free(provider->read_permission);
	free(provider->write_permission);
}

void package_put(struct package *package)
{
	if (!package || __atomic_sub_fetch(&package->refs, 1, __ATOMIC_ACQ_REL))
		return;
	hash_release(&package->activities_by_name);
	for (u32 i = 0; i < package->nr_activities; i++)
		activity_info_release(&package->activities[i]);
	for (u32 i = 0; i < package->nr_permissions; i++)
		free(package->permissions[i].name);
	for (u32 i = 0; i < package->nr_providers; i++)
		provider_release(&package->providers[i]);
	string_list_release(&package->uses_permissions);
	string_list_release(&package->files);
	free(package->activities);
	free(package->permissions);
	free(package->providers);
	free(package->process);
	free(package->name);
	free(package->exec);
	free(package->label);
	schema_clear(&launch_schema, &package->launch);
	free(package);
}

const struct activity_info *package_find_activity(const struct package *package,
						  const char *class_name)
{
	const struct activity_info *info;

	hash_for_each_match(info, &package->activities_by_name, hash_string(HASH_SEED, class_name),
			    by_name)
		if (str_eq(info->name, class_name))
			return info;
	return NULL;
}

const char *activity_label(const struct activity_info *info)
{
	const struct package *package = info->package;
	const char *dot = strrchr(package->name, '.');

	return info->label ?: package->label ?: dot ? dot + 1 : package->name;
}

const struct activity_info *activity_parent(const struct activity_info *info)
{
	return info->parent ? package_find_activity(info->package, info->parent) : NULL;
}

const struct origin *activity_origin(const struct activity_info *info, const char *attribute)
{
	for (u32 i = 0; i < info->nr_origins; i++)
		if (str_eq(info->origins[i].attribute, attribute))
			return &info->origins[i];
	return NULL;
}

bool dotted_name_valid(const char *name, bool dotted)
{
	bool word_start = true;

	for (const u8 *c = (const u8 *)name; *c; c++) {
		if (*c != '.' && *c < 0x80 && !isalpha(*c) &&
		    (word_start || !(isdigit(*c) || *c == '_')))
			return false;
		word_start = *c == '.';
	}
	return *name && (!dotted || strchr(name, '.'));
}

/* Names go into logs, JSON and terminals. */
static bool printable(const char *name)
{
	size_t len, left = name ? strlen(name) : 0;

	for (; left; name += len, left -= len) {
		len = utf8_char_length(name, left);
		if (!len || iscntrl((u8)*name))
			return false;
	}
	return true;
}

static void derive_names(struct activity_info *info)
{
	const char *package = info->package->name, *rest = info->name;
	size_t len = strlen(package);

	if (str_has_prefix(rest, package) && rest[len] == '.')
		rest += len;
	info->short_component = xasprintf("%s/%s", package, rest);
	info->simple_name = info->name;
	for (const char *c = info->name; *c; c++)
		if ((*c == '.' || *c == '$') && c[1])
			info->simple_name = c + 1;
}

static int seal_activity(struct package *package, u32 index, const u32 *targets, struct error *err)
{
	struct activity_info *info = &package->activities[index];
	u32 target = targets[index];

	if (!info->name || !*info->name || !info->process || !printable(info->name) ||
	    !printable(info->process) || !printable(info->affinity) ||
	    !printable(info->permission) || !printable(info->parent))
		return error_set(err, -EINVAL, "activity %u has a missing or unprintable name",
				 index + 1);
	if (package_find_activity(package, info->name))
		return error_set(err, -EINVAL, "%s is declared twice", info->name);
	if (target >= package->nr_activities || targets[target] != target)
		return error_set(err, -EINVAL, "the target of %s is not an activity", info->name);

	info->package = package;
	info->target = &package->activities[target];
	derive_names(info);
	for (u32 i = 0; i < info->nr_filters; i++)
		info->launcher |= filter_is_launcher(&info->filters[i]);
	hash_add(&package->activities_by_name, &info->by_name, hash_string(HASH_SEED, info->name));
	return 0;
}

int package_seal(struct package *package, const u32 *targets, struct error *err)
{
	const char *name = package->name;
	int ret = 0;

	if (!name || name[0] == '.' || !dotted_name_valid(name, false) || !printable(name) ||
	    strlen(name) > PACKAGE_MAX_NAME)
		return error_set(err, -EINVAL, "the package's name is not valid");
	if (package->exec && package->exec[0] != '/')
		return error_set(err, -EINVAL, "the path of the package's program is not absolute");
	if (launch_check(&package->launch, err))
		return -EINVAL;
	if (!package->process)
		package->process = xstrdup(name);
	if (!printable(package->process))
		return error_set(err, -EINVAL, "the name of the package's process is not valid");
	for (u32 i = 0; !ret && i < package->nr_activities; i++)
		ret = seal_activity(package, i, targets, err);
	return ret;
}
