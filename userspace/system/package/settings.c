// SPDX-License-Identifier: MIT
#include "package/settings.h"

#include <errno.h>

#include "protocol/schema.h"

/* clang-format off */
static DEFINE_SCHEMA(setting_schema, struct setting,
	FIELD(struct setting, package),
	FIELD(struct setting, kind),
	FIELD(struct setting, key),
	FIELD(struct setting, value));
/* clang-format on */

static u64 key_hash(const char *package, u32 kind, const char *key)
{
	return hash_string(hash_string(HASH_SEED + kind, package), key);
}

void settings_init(struct settings *settings)
{
	*settings = (struct settings){};
	list_init(&settings->all);
}

void settings_release(struct settings *settings)
{
	settings_forget(settings, NULL, 0);
	hash_release(&settings->by_key);
}

struct setting *settings_find(const struct settings *settings, const char *package, u32 kind,
			      const char *key)
{
	struct setting *setting;

	if (list_empty(&settings->all))
		return NULL;
	hash_for_each_match(setting, &settings->by_key, key_hash(package, kind, key), by_key) {
		if (setting->kind == kind && str_eq(setting->key, key) &&
		    str_eq(setting->package, package))
			break;
	}
	return setting;
}

u32 settings_get(const struct settings *settings, const char *package, u32 kind, const char *key,
		 u32 fallback)
{
	const struct setting *setting = settings_find(settings, package, kind, key);

	return setting ? setting->value : fallback;
}

void settings_set(struct settings *settings, const char *package, u32 kind, const char *key,
		  u32 value)
{
	struct setting *setting = settings_find(settings, package, kind, key);

	if (!setting) {
		setting = xzalloc(sizeof(*setting));
		setting->package = xstrdup(package);
		setting->key = xstrdup(key);
		setting->kind = kind;
		list_init(&setting->node);
		hash_add(&settings->by_key, &setting->by_key, key_hash(package, kind, key));
	}
	setting->value = value;
	list_move_tail(&setting->node, &settings->all);
	settings->version++;
}

void settings_remove(struct settings *settings, struct setting *setting)
{
	if (!setting)
		return;
	list_del(&setting->node);
	hash_del(&settings->by_key, &setting->by_key);
	schema_clear(&setting_schema, setting);
	free(setting);
	settings->version++;
}

void settings_forget(struct settings *settings, const char *package, u32 kind)
{
	struct setting *setting, *next;

	list_for_each_safe(setting, next, &settings->all, node) {
		if ((!package || str_eq(setting->package, package)) &&
		    (!kind || setting->kind == kind))
			settings_remove(settings, setting);
	}
}

u32 settings_write(struct baton_parcel *parcel, const struct settings *settings,
		   const char *package)
{
	const struct setting *setting;
	u32 count = 0;

	list_for_each(setting, &settings->all, node) {
		if (!str_eq(setting->package, package))
			continue;
		schema_write(parcel, &setting_schema, setting);
		count++;
	}
	return count;
}

/* With no @settings it only checks. */
static int read_all(struct baton_parcel parcel, struct settings *settings, const char *package)
{
	struct setting row;
	bool whole = true;

	while (whole && parcel_remaining(&parcel)) {
		whole = !schema_read(&parcel, &setting_schema, &row) && row.key &&
			str_eq(row.package, package);
		if (whole && settings)
			settings_set(settings, package, row.kind, row.key, row.value);
		schema_clear(&setting_schema, &row);
	}
	return whole ? 0 : -EBADMSG;
}

int settings_read(struct baton_parcel *parcel, struct settings *settings, const char *package)
{
	return read_all(*parcel, NULL, package) ?: read_all(*parcel, settings, package);
}
