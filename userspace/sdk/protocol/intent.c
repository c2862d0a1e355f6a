// SPDX-License-Identifier: MIT
#include "protocol/intent.h"

#include <errno.h>

#include "protocol/schema_inline.h"

/* clang-format off */
static DEFINE_SCHEMA(pending_schema, struct pending_extra,
	FIELD(struct pending_extra, key),
	FIELD(struct pending_extra, ref));

static DEFINE_SCHEMA(fields_schema, struct baton_intent,
	FIELD(struct baton_intent, action),
	FIELD(struct baton_intent, data),
	FIELD(struct baton_intent, type),
	FIELD(struct baton_intent, identifier),
	FIELD(struct baton_intent, package),
	FIELD(struct baton_intent, component.package),
	FIELD(struct baton_intent, component.class_name),
	FIELD_ARRAY(struct baton_intent, categories, nr_categories, string_schema),
	FIELD(struct baton_intent, flags),
	FIELD(struct baton_intent, extras),
	FIELD(struct baton_intent, referrer),
	FIELD_ARRAY(struct baton_intent, clips, nr_clips, string_schema),
	FIELD_ARRAY(struct baton_intent, pending, nr_pending, pending_schema));
/* clang-format on */

void component_release(struct component *component)
{
	free(component->package);
	free(component->class_name);
	*component = (struct component){};
}

/* Takes @package. */
static void component_set(struct component *component, char *package, const char *class_name)
{
	char *complete = *class_name == '.' ? xasprintf("%s%s", package, class_name) :
					      xstrdup(class_name);

	component_release(component);
	*component = (struct component){ package, complete };
}

bool component_parse(struct component *component, const char *text)
{
	const char *slash = strchr(text, '/');

	if (!slash || slash == text || !slash[1])
		return false;
	component_set(component, xstrndup(text, slash - text), slash + 1);
	return true;
}

struct baton_intent *baton_intent_new(void)
{
	return xzalloc(sizeof(struct baton_intent));
}

struct baton_intent *baton_intent_copy(const struct baton_intent *intent)
{
	struct baton_intent *copy;

	if (!intent)
		return NULL;
	copy = xmalloc(sizeof(*copy));
	*copy = (struct baton_intent){
		.action = xstrdup(intent->action),
		.data = xstrdup(intent->data),
		.type = xstrdup(intent->type),
		.identifier = xstrdup(intent->identifier),
		.package = xstrdup(intent->package),
		.component.package = xstrdup(intent->component.package),
		.component.class_name = xstrdup(intent->component.class_name),
		.flags = intent->flags,
		.extras = baton_bundle_copy(intent->extras),
		.referrer = xstrdup(intent->referrer),
	};
	for (u32 i = 0; i < intent->nr_categories; i++)
		*array_push(copy->categories, copy->nr_categories) = xstrdup(intent->categories[i]);
	for (u32 i = 0; i < intent->nr_clips; i++)
		baton_intent_add_clip(copy, intent->clips[i]);
	for (u32 i = 0; i < intent->nr_pending; i++)
		intent_put_pending(copy, intent->pending[i].key, intent->pending[i].ref);
	return copy;
}

void baton_intent_free(struct baton_intent *intent)
{
	if (!intent)
		return;
	free_struct_unrolled(&fields_schema, intent);
	free(intent);
}

void baton_intent_set_component(struct baton_intent *intent, const char *package,
				const char *class_name)
{
	if (package && class_name)
		component_set(&intent->component, xstrdup(package), class_name);
	else
		component_release(&intent->component);
}

const char *baton_intent_component_package(const struct baton_intent *intent)
{
	return intent ? intent->component.package : NULL;
}

const char *baton_intent_component_class(const struct baton_intent *intent)
{
	return intent ? intent->component.class_name : NULL;
}

void baton_intent_set_action(struct baton_intent *intent, const char *action)
{
	str_set(&intent->action, action);
}

const char *baton_intent_action(const struct baton_intent *intent)
{
	return intent ? intent->action : NULL;
}

void baton_intent_set_data(struct baton_intent *intent, const char *uri)
{
	str_set(&intent->data, uri);
}

const char *baton_intent_data(const struct baton_intent *intent)
{
	return intent ? intent->data : NULL;
}

void baton_intent_set_type(struct baton_intent *intent, const char *type)
{
	str_set(&intent->type, type);
}

const char *baton_intent_type(const struct baton_intent *intent)
{
	return intent ? intent->type : NULL;
}

void baton_intent_set_identifier(struct baton_intent *intent, const char *identifier)
{
	str_set(&intent->identifier, identifier);
}

const char *baton_intent_identifier(const struct baton_intent *intent)
{
	return intent ? intent->identifier : NULL;
}

void baton_intent_set_package(struct baton_intent *intent, const char *package)
{
	str_set(&intent->package, package);
}

const char *baton_intent_package(const struct baton_intent *intent)
{
	return intent ? intent->package : NULL;
}

void baton_intent_set_flags(struct baton_intent *intent, uint32_t flags)
{
	intent->flags = flags;
}

uint32_t baton_intent_flags(const struct baton_intent *intent)
{
	return intent ? intent->flags : 0;
}

static bool has_category_among(const struct baton_intent *intent, u32 count, const char *category)
{
	for (u32 i = 0; i < count; i++)
		if (!strcmp(intent->categories[i], category))
			return true;
	return false;
}

bool baton_intent_has_category(const struct baton_intent *intent, const char *category)
{
	return intent && has_category_among(intent, intent->nr_categories, category);
}

void baton_intent_add_category(struct baton_intent *intent, const char *category)
{
	if (!baton_intent_has_category(intent, category))
		*array_push(intent->categories, intent->nr_categories) = xstrdup(category);
}

const char *baton_intent_category(const struct baton_intent *intent, size_t index)
{
	return intent && index < intent->nr_categories ? intent->categories[index] : NULL;
}

const struct baton_bundle *baton_intent_extras(const struct baton_intent *intent)
{
	return intent ? intent->extras : NULL;
}

struct baton_bundle *baton_intent_edit_extras(struct baton_intent *intent)
{
	if (!intent->extras)
		intent->extras = baton_bundle_new();
	return intent->extras;
}

static bool package_adds_nothing(const struct baton_intent *intent)
{
	return intent->component.package &&
	       (!intent->package || !strcmp(intent->package, intent->component.package));
}

bool intent_filter_equals(const struct baton_intent *a, const struct baton_intent *b)
{
	if (!str_eq(a->component.class_name, b->component.class_name) ||
	    !str_eq(a->component.package, b->component.package) || !str_eq(a->action, b->action) ||
	    !str_eq(a->data, b->data) || !str_eq(a->type, b->type) ||
	    !str_eq(a->identifier, b->identifier) || a->nr_categories != b->nr_categories)
		return false;
	if (!str_eq(a->package, b->package) &&
	    !(package_adds_nothing(a) && package_adds_nothing(b)))
		return false;
	for (u32 i = 0; i < a->nr_categories; i++)
		if (!baton_intent_has_category(b, a->categories[i]))
			return false;
	return true;
}

void baton_intent_add_clip(struct baton_intent *intent, const char *uri)
{
	if (uri)
		*array_push(intent->clips, intent->nr_clips) = xstrdup(uri);
}

const char *baton_intent_clip(const struct baton_intent *intent, size_t index)
{
	return intent && index < intent->nr_clips ? intent->clips[index] : NULL;
}

const char *baton_intent_referrer(const struct baton_intent *intent)
{
	return intent ? intent->referrer : NULL;
}

struct pending_extra *intent_find_pending(const struct baton_intent *intent, const char *key)
{
	for (u32 i = 0; i < intent->nr_pending; i++) {
		if (str_eq(intent->pending[i].key, key))
			return &intent->pending[i];
	}
	return NULL;
}

void intent_put_pending(struct baton_intent *intent, const char *key, struct baton_ref ref)
{
	struct pending_extra *extra = intent_find_pending(intent, key);

	if (!extra) {
		extra = array_push(intent->pending, intent->nr_pending);
		extra->key = xstrdup(key);
	}
	extra->ref = ref;
}

void intent_drop_pending(struct baton_intent *intent)
{
	while (intent->nr_pending)
		free(intent->pending[--intent->nr_pending].key);
}

static bool intent_fits(const struct baton_intent *intent)
{
	return intent->nr_categories <= INTENT_MAX_CATEGORIES &&
	       intent->nr_clips <= INTENT_MAX_CLIPS && intent->nr_pending <= INTENT_MAX_PENDING;
}

static bool intent_valid(const struct baton_intent *intent)
{
	if (!intent->component.package != !intent->component.class_name || !intent_fits(intent))
		return false;
	for (u32 i = 0; i < intent->nr_clips; i++)
		if (!intent->clips[i])
			return false;
	for (u32 i = 0; i < intent->nr_categories; i++)
		if (!intent->categories[i] || has_category_among(intent, i, intent->categories[i]))
			return false;
	return true;
}

void intent_write(struct baton_parcel *parcel, const struct baton_intent *intent)
{
	baton_parcel_write_u32(parcel, !!intent);
	if (!intent)
		return;
	if (!intent_fits(intent))
		parcel_fail(parcel, -EMSGSIZE);
	write_struct_unrolled(parcel, &fields_schema, intent);
}

struct baton_intent *intent_read(struct baton_parcel *parcel)
{
	struct baton_intent *intent;

	if (!baton_parcel_read_u32(parcel))
		return NULL;
	intent = xmalloc(sizeof(*intent));
	*intent = (struct baton_intent){};
	read_struct_unrolled(parcel, &fields_schema, intent);
	if (!parcel->error && intent_valid(intent))
		return intent;
	parcel_fail(parcel, -EBADMSG);
	baton_intent_free(intent);
	return NULL;
}
