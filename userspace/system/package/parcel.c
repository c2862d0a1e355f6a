// SPDX-License-Identifier: MIT
/*
 * A package as it is sent and stored.  The package, each activity and each
 * filter is a record: its size, then its fields.  New fields and new switches
 * go at the end of a record, where an older reader skips them; the version
 * changes only for what such a reader must not skip.
 */
#include "package/filter.h"
#include "package/package.h"

#define FORMAT_VERSION 1
#define MAX_RECORD_SIZE (32U << 20)
#define MAX_ITEMS 500000 /* in all lists together, since each costs more than its bytes */

#define SWITCH(member) offsetof(struct activity_info, member)

/* In the order of their bits. */
static const size_t switches[] = {
	SWITCH(enabled),
	SWITCH(exported),
	SWITCH(allow_task_reparenting),
	SWITCH(always_retain_task_state),
	SWITCH(auto_remove_from_recents),
	SWITCH(clear_task_on_launch),
	SWITCH(exclude_from_recents),
	SWITCH(finish_on_task_launch),
	SWITCH(no_history),
	SWITCH(relinquish_task_identity),
	SWITCH(resume_while_pausing),
	SWITCH(state_not_needed),
	SWITCH(translucent),
	SWITCH(no_display),
	SWITCH(finish_on_close_system_dialogs),
	SWITCH(fixed_size),
	SWITCH(keeps_limits),
	SWITCH(supports_pip),
	SWITCH(show_when_locked),
	SWITCH(inherit_show_when_locked),
	SWITCH(turn_screen_on),
	SWITCH(floating),
};

static size_t record_begin(struct baton_parcel *parcel)
{
	baton_parcel_write_u32(parcel, 0);
	return parcel->size;
}

static void record_end(struct baton_parcel *parcel, size_t start)
{
	u32 size = parcel->size - start;

	if (!parcel->error)
		memcpy(parcel->data + start - sizeof(size), &size, sizeof(size));
}

static void write_strings(struct baton_parcel *parcel, const struct string_list *list)
{
	baton_parcel_write_u32(parcel, list->count);
	for (u32 i = 0; i < list->count; i++)
		baton_parcel_write_string(parcel, list->items[i]);
}

static void write_patterns(struct baton_parcel *parcel, const struct pattern_list *list)
{
	baton_parcel_write_u32(parcel, list->count);
	for (u32 i = 0; i < list->count; i++) {
		baton_parcel_write_u32(parcel, list->items[i].kind);
		baton_parcel_write_string(parcel, list->items[i].text);
	}
}

static void write_filter(struct baton_parcel *parcel, const struct intent_filter *filter)
{
	size_t start = record_begin(parcel);

	baton_parcel_write_u32(parcel, filter->priority);
	write_strings(parcel, &filter->actions);
	write_strings(parcel, &filter->categories);
	write_strings(parcel, &filter->schemes);
	write_strings(parcel, &filter->types);
	write_patterns(parcel, &filter->paths);
	write_patterns(parcel, &filter->ssps);
	baton_parcel_write_u32(parcel, filter->nr_authorities);
	for (u32 i = 0; i < filter->nr_authorities; i++) {
		baton_parcel_write_string(parcel, filter->authorities[i].host);
		baton_parcel_write_u32(parcel, filter->authorities[i].port);
	}
	baton_parcel_write_u32(parcel, filter->auto_verify);
	record_end(parcel, start);
}

static void write_activity(struct baton_parcel *parcel, const struct activity_info *info)
{
	size_t start = record_begin(parcel);
	u32 bits = 0;

	for (u32 i = 0; i < ARRAY_SIZE(switches); i++)
		if (*(const bool *)((const char *)info + switches[i]))
			bits |= BIT(i);
	baton_parcel_write_string(parcel, info->name);
	baton_parcel_write_u32(parcel, info->target - info->package->activities);
	baton_parcel_write_string(parcel, info->process);
	baton_parcel_write_string(parcel, info->affinity);
	baton_parcel_write_string(parcel, info->permission);
	baton_parcel_write_u32(parcel, info->launch_mode);
	baton_parcel_write_u32(parcel, info->document_mode);
	baton_parcel_write_u32(parcel, info->persistable_mode);
	baton_parcel_write_u32(parcel, info->orientation - ORIENTATION_UNSPECIFIED);
	baton_parcel_write_u32(parcel, info->lock_task_mode);
	baton_parcel_write_u32(parcel, info->config_changes);
	baton_parcel_write_u32(parcel, info->max_recents);
	baton_parcel_write_u32(parcel, bits);
	baton_parcel_write_u32(parcel, info->nr_filters);
	for (u32 i = 0; i < info->nr_filters; i++)
		write_filter(parcel, &info->filters[i]);
	baton_parcel_write_string(parcel, info->parent);
	baton_parcel_write_u32(parcel, info->back_callback);
	baton_parcel_write_u32(parcel, info->uri_requirement);
	baton_parcel_write_u32(parcel, info->matching_flags);
	baton_parcel_write_string(parcel, info->label);
	record_end(parcel, start);
}

static void write_provider(struct baton_parcel *parcel, const struct provider *provider)
{
	size_t start = record_begin(parcel);

	write_strings(parcel, &provider->authorities);
	baton_parcel_write_string(parcel, provider->read_permission);
	baton_parcel_write_string(parcel, provider->write_permission);
	baton_parcel_write_u32(parcel, provider->exported);
	baton_parcel_write_u32(parcel, provider->grants_all);
	write_patterns(parcel, &provider->grant_paths);
	record_end(parcel, start);
}

void package_write(struct baton_parcel *parcel, const struct package *package)
{
	size_t start = record_begin(parcel);

	baton_parcel_write_u32(parcel, FORMAT_VERSION);
	baton_parcel_write_string(parcel, package->name);
	baton_parcel_write_u32(parcel, package->target_sdk);
	baton_parcel_write_string(parcel, package->exec);
	write_strings(parcel, &package->uses_permissions);
	baton_parcel_write_u32(parcel, package->nr_permissions);
	for (u32 i = 0; i < package->nr_permissions; i++) {
		baton_parcel_write_string(parcel, package->permissions[i].name);
		baton_parcel_write_u32(parcel, package->permissions[i].level);
	}
	baton_parcel_write_u32(parcel, package->nr_activities);
	for (u32 i = 0; i < package->nr_activities; i++)
		write_activity(parcel, &package->activities[i]);
	baton_parcel_write_string(parcel, package->process);
	baton_parcel_write_u32(parcel, package->back_callback);
	baton_parcel_write_u32(parcel, package->nr_providers);
	for (u32 i = 0; i < package->nr_providers; i++)
		write_provider(parcel, &package->providers[i]);
	schema_write(parcel, &launch_schema, &package->launch);
	baton_parcel_write_string(parcel, package->label);
	record_end(parcel, start);
}

struct record {
	struct baton_parcel parcel;
	u32 *items_left;
};

static struct record record_open(struct baton_parcel *outer, u32 *items_left)
{
	u32 size = baton_parcel_read_u32(outer);
	const void *data = size <= MAX_RECORD_SIZE ? parcel_consume(outer, size) : NULL;
	struct record record = { parcel_view(data, data ? size : 0), items_left };

	if (!data)
		parcel_fail(&record.parcel, -EBADMSG);
	return record;
}

/* A record that an older release wrote ends early. */
static bool record_goes_on(const struct record *record)
{
	return !record->parcel.error && parcel_remaining(&record->parcel);
}

static u32 read_up_to(struct record *record, u32 highest)
{
	u32 value = baton_parcel_read_u32(&record->parcel);

	if (value <= highest)
		return value;
	parcel_fail(&record->parcel, -EBADMSG);
	return 0;
}

static u32 read_count(struct record *record)
{
	u32 count = read_up_to(record, min(*record->items_left,
					   parcel_remaining(&record->parcel) / sizeof(u32)));

	*record->items_left -= count;
	return count;
}

static const char *read_text(struct record *record)
{
	const char *text = baton_parcel_read_string(&record->parcel);

	if (!text)
		parcel_fail(&record->parcel, -EBADMSG);
	return text ? text : "";
}

static char *read_label(struct record *record)
{
	const char *label = record_goes_on(record) ? baton_parcel_read_string(&record->parcel) :
						     NULL;

	return label ? xstrndup(label, strnlen(label, PACKAGE_MAX_NAME)) : NULL;
}

static void read_strings(struct record *record, struct string_list *list)
{
	for (u32 left = read_count(record); left; left--)
		string_list_add(list, read_text(record));
}

static void read_patterns(struct record *record, struct pattern_list *list)
{
	for (u32 left = read_count(record); left; left--) {
		enum pattern_kind kind = read_up_to(record, PATTERN_SUFFIX);

		pattern_list_add(list, kind, read_text(record));
	}
}

static void read_filter(struct record *outer, struct intent_filter *filter)
{
	struct record record = record_open(&outer->parcel, outer->items_left);

	filter->priority = (s32)baton_parcel_read_u32(&record.parcel);
	read_strings(&record, &filter->actions);
	read_strings(&record, &filter->categories);
	read_strings(&record, &filter->schemes);
	read_strings(&record, &filter->types);
	read_patterns(&record, &filter->paths);
	read_patterns(&record, &filter->ssps);
	for (u32 left = read_count(&record); left; left--) {
		const char *host = read_text(&record);

		filter_add_authority(filter, host, (s32)baton_parcel_read_u32(&record.parcel));
	}
	if (record_goes_on(&record))
		filter->auto_verify = read_up_to(&record, 1);
	parcel_fail(&outer->parcel, record.parcel.error);
}

static void read_activity(struct record *outer, struct activity_info *info, u32 *target)
{
	struct record record = record_open(&outer->parcel, outer->items_left);
	struct baton_parcel *parcel = &record.parcel;
	u32 bits;

	info->name = xstrdup(read_text(&record));
	*target = baton_parcel_read_u32(parcel);
	info->process = xstrdup(read_text(&record));
	info->affinity = xstrdup(baton_parcel_read_string(parcel));
	info->permission = xstrdup(baton_parcel_read_string(parcel));
	info->launch_mode = read_up_to(&record, LAUNCH_SINGLE_INSTANCE_PER_TASK);
	info->document_mode = read_up_to(&record, DOCUMENT_NEVER);
	info->persistable_mode = read_up_to(&record, PERSIST_ACROSS_REBOOTS);
	info->orientation = (int)read_up_to(&record, ORIENTATION_LOCKED - ORIENTATION_UNSPECIFIED) +
			    ORIENTATION_UNSPECIFIED;
	info->lock_task_mode = read_up_to(&record, LOCK_TASK_IF_ALLOWED);
	info->config_changes = baton_parcel_read_u32(parcel);
	info->max_recents = baton_parcel_read_u32(parcel);
	bits = baton_parcel_read_u32(parcel);
	for (u32 i = 0; i < ARRAY_SIZE(switches); i++)
		*(bool *)((char *)info + switches[i]) = bits & BIT(i);
	for (u32 left = read_count(&record); left && !parcel->error; left--)
		read_filter(&record, array_push(info->filters, info->nr_filters));
	if (record_goes_on(&record)) {
		info->parent = xstrdup(baton_parcel_read_string(parcel));
		info->back_callback = read_up_to(&record, CHOICE_YES);
		info->uri_requirement = read_up_to(&record, REQUIRE_READ_AND_WRITE);
		info->matching_flags = baton_parcel_read_u32(parcel);
	}
	info->label = read_label(&record);
	parcel_fail(&outer->parcel, parcel->error);
}

static void read_provider(struct record *outer, struct provider *provider)
{
	struct record record = record_open(&outer->parcel, outer->items_left);

	read_strings(&record, &provider->authorities);
	provider->read_permission = xstrdup(baton_parcel_read_string(&record.parcel));
	provider->write_permission = xstrdup(baton_parcel_read_string(&record.parcel));
	provider->exported = read_up_to(&record, 1);
	provider->grants_all = read_up_to(&record, 1);
	read_patterns(&record, &provider->grant_paths);
	parcel_fail(&outer->parcel, record.parcel.error);
}

static int read_package(struct record *record, struct package *package, struct error *err)
{
	struct baton_parcel *parcel = &record->parcel;
	u32 *targets;
	int ret;

	package->name = xstrdup(read_text(record));
	package->target_sdk = baton_parcel_read_u32(parcel);
	package->exec = xstrdup(baton_parcel_read_string(parcel));
	read_strings(record, &package->uses_permissions);
	for (u32 left = read_count(record); left; left--) {
		struct permission *permission = array_push(package->permissions,
							   package->nr_permissions);

		permission->name = xstrdup(read_text(record));
		permission->level = read_up_to(record, PROTECTION_SIGNATURE);
	}
	package->nr_activities = read_up_to(record, PACKAGE_MAX_ACTIVITIES);
	package->activities = xzalloc(package->nr_activities * sizeof(*package->activities));
	targets = xzalloc(package->nr_activities * sizeof(*targets));
	for (u32 i = 0; i < package->nr_activities && !parcel->error; i++)
		read_activity(record, &package->activities[i], &targets[i]);
	if (record_goes_on(record)) {
		package->process = xstrdup(read_text(record));
		package->back_callback = read_up_to(record, CHOICE_YES);
		for (u32 left = read_count(record); left && !parcel->error; left--)
			read_provider(record,
				      array_push(package->providers, package->nr_providers));
	}
	/* One from before there were limits runs on as it did. */
	if (record_goes_on(record))
		parcel_fail(parcel, schema_read(parcel, &launch_schema, &package->launch));
	else
		package->launch = (struct launch){ .limits.memory_max = LIMIT_NONE,
						   .flags = CONFINE_NO_FREEZE };
	package->label = read_label(record);

	if (parcel->error)
		ret = error_set(err, -EBADMSG, "it is cut short, or has a value out of range");
	else
		ret = package_seal(package, targets, err);
	free(targets);
	return ret;
}

int package_read(struct baton_parcel *parcel, struct package **package, struct error *err)
{
	u32 items_left = MAX_ITEMS;
	struct record record = record_open(parcel, &items_left);
	u32 version = baton_parcel_read_u32(&record.parcel);
	int ret;

	*package = package_new();
	if (!record.parcel.error && version != FORMAT_VERSION)
		ret = error_set(err, -EBADMSG,
				"its format is version %u, and this baton reads version %u",
				version, FORMAT_VERSION);
	else
		ret = read_package(&record, *package, err);
	if (!ret)
		return 0;
	package_put(*package);
	*package = NULL;
	parcel_fail(parcel, -EBADMSG);
	return error_prefix(err, -EBADMSG, "cannot read the package: ");
}
