// SPDX-License-Identifier: MIT
#include "protocol/bundle.h"

#include <errno.h>
#include <inttypes.h>

#define NR_LARGEST 3
#define MAX_PRINTED_KEY 100

/* The key follows, and then the value.  Each is padded with zeroes to 8 bytes. */
struct entry {
	u64 value_size;
	u32 key_size;
	u32 type;
	char key[];
};

struct baton_bundle {
	u8 *data;
	size_t size;
	size_t capacity;
};

#define for_each_entry(entry, bundle) \
	for (entry = entry_next(bundle, NULL); entry; entry = entry_next(bundle, entry))

static size_t padded(size_t size)
{
	return (size + 7) & ~(size_t)7;
}

static void *entry_value(const struct entry *entry)
{
	return (char *)entry->key + padded(entry->key_size);
}

static size_t entry_size(const struct entry *entry)
{
	return sizeof(*entry) + padded(entry->key_size) + padded(entry->value_size);
}

static struct entry *entry_next(const struct baton_bundle *bundle, const struct entry *entry)
{
	size_t offset = entry ? (const u8 *)entry - bundle->data + entry_size(entry) : 0;

	return bundle && offset < bundle->size ? (struct entry *)(bundle->data + offset) : NULL;
}

static struct entry *entry_find(const struct baton_bundle *bundle, const char *key)
{
	struct entry *entry;

	for_each_entry(entry, bundle)
		if (!strcmp(entry->key, key))
			break;
	return entry;
}

static void entry_remove(struct baton_bundle *bundle, struct entry *entry)
{
	size_t size = entry_size(entry);

	bundle->size -= size;
	memmove(entry, (u8 *)entry + size, bundle->data + bundle->size - (u8 *)entry);
}

static bool type_is_text(u32 type)
{
	return type == BATON_TYPE_STRING || type == BATON_TYPE_URI || type == BATON_TYPE_COMPONENT;
}

static bool value_valid(u32 type, const char *value, size_t size)
{
	if (type_is_text(type))
		return size && strnlen(value, size) == size - 1;

	switch (type) {
	case BATON_TYPE_ABSENT:
		return false;
	case BATON_TYPE_BOOL:
		return size == 1 && (u8)*value <= 1;
	case BATON_TYPE_INT:
	case BATON_TYPE_FLOAT:
		return size == 4;
	case BATON_TYPE_LONG:
	case BATON_TYPE_DOUBLE:
		return size == 8;
	case BATON_TYPE_INT_ARRAY:
	case BATON_TYPE_FLOAT_ARRAY:
		return size % 4 == 0;
	case BATON_TYPE_LONG_ARRAY:
	case BATON_TYPE_DOUBLE_ARRAY:
		return size % 8 == 0;
	case BATON_TYPE_STRING_ARRAY:
		return !size || !value[size - 1];
	default:
		/* A nested bundle is checked when it is taken out; a newer type passes through. */
		return true;
	}
}

static bool entry_valid(const struct entry *entry, size_t room)
{
	return room >= sizeof(*entry) && entry->key_size <= room && entry->value_size <= room &&
	       entry_size(entry) <= room &&
	       value_valid(BATON_TYPE_STRING, entry->key, entry->key_size) &&
	       value_valid(entry->type, entry_value(entry), entry->value_size);
}

static struct baton_bundle *bundle_from(const void *data, size_t size)
{
	struct baton_bundle *bundle = xmalloc(sizeof(*bundle));

	*bundle = (struct baton_bundle){ size ? xmemdup(data, size) : NULL, size, size };
	return bundle;
}

/* The copy comes first, as it is aligned. */
static struct baton_bundle *bundle_from_untrusted(const void *data, size_t size)
{
	struct baton_bundle *bundle = bundle_from(data, size);
	const struct entry *entry;

	for_each_entry(entry, bundle) {
		if (!entry_valid(entry, bundle->data + size - (const u8 *)entry)) {
			baton_bundle_free(bundle);
			return NULL;
		}
	}
	return bundle;
}

struct baton_bundle *baton_bundle_new(void)
{
	return bundle_from(NULL, 0);
}

struct baton_bundle *baton_bundle_copy(const struct baton_bundle *bundle)
{
	return bundle ? bundle_from(bundle->data, bundle->size) : NULL;
}

void baton_bundle_free(struct baton_bundle *bundle)
{
	if (!bundle)
		return;
	free(bundle->data);
	free(bundle);
}

const char *baton_bundle_next_key(const struct baton_bundle *bundle, const char *key)
{
	const struct entry *entry = key ? container_of(key, struct entry, key) : NULL;

	entry = entry_next(bundle, entry);
	return entry ? entry->key : NULL;
}

const char *bundle_string_of(const char *key)
{
	const struct entry *entry = container_of(key, struct entry, key);

	return entry->type == BATON_TYPE_STRING ? entry_value(entry) : NULL;
}

enum baton_type baton_bundle_type(const struct baton_bundle *bundle, const char *key)
{
	const struct entry *entry = entry_find(bundle, key);

	return entry ? entry->type : BATON_TYPE_ABSENT;
}

void baton_bundle_remove(struct baton_bundle *bundle, const char *key)
{
	struct entry *entry = entry_find(bundle, key);

	if (entry)
		entry_remove(bundle, entry);
}

/* @key and @value may point into @bundle, so nothing old goes until they are copied. */
static void put(struct baton_bundle *bundle, const char *key, u32 type, const void *value,
		size_t value_size)
{
	struct entry header = { value_size, strlen(key) + 1, type }, *entry;
	size_t size = entry_size(&header);
	struct entry *first;
	u8 *old = NULL;

	if (size > bundle->capacity - bundle->size) {
		old = bundle->data;
		bundle->capacity = 2 * bundle->size + size;
		bundle->data = xmalloc(bundle->capacity);
		if (old)
			memcpy(bundle->data, old, bundle->size);
	}
	entry = memset(bundle->data + bundle->size, 0, size);
	*entry = header;
	memcpy(entry->key, key, header.key_size);
	if (value)
		memcpy(entry_value(entry), value, value_size);
	bundle->size += size;
	free(old);

	first = entry_find(bundle, entry->key);
	if (first != entry)
		entry_remove(bundle, first);
}

static void put_text(struct baton_bundle *bundle, const char *key, u32 type, const char *value)
{
	put(bundle, key, value ? type : BATON_TYPE_NULL, value, value ? strlen(value) + 1 : 0);
}

void baton_bundle_put_all(struct baton_bundle *bundle, const struct baton_bundle *from)
{
	const struct entry *entry;

	if (bundle == from)
		return;
	for_each_entry(entry, from)
		put(bundle, entry->key, entry->type, entry_value(entry), entry->value_size);
}

void baton_bundle_put_bool(struct baton_bundle *bundle, const char *key, bool value)
{
	put(bundle, key, BATON_TYPE_BOOL, &value, sizeof(value));
}

void baton_bundle_put_int(struct baton_bundle *bundle, const char *key, int32_t value)
{
	put(bundle, key, BATON_TYPE_INT, &value, sizeof(value));
}

void baton_bundle_put_long(struct baton_bundle *bundle, const char *key, int64_t value)
{
	put(bundle, key, BATON_TYPE_LONG, &value, sizeof(value));
}

void baton_bundle_put_float(struct baton_bundle *bundle, const char *key, float value)
{
	put(bundle, key, BATON_TYPE_FLOAT, &value, sizeof(value));
}

void baton_bundle_put_double(struct baton_bundle *bundle, const char *key, double value)
{
	put(bundle, key, BATON_TYPE_DOUBLE, &value, sizeof(value));
}

void baton_bundle_put_string(struct baton_bundle *bundle, const char *key, const char *value)
{
	put_text(bundle, key, BATON_TYPE_STRING, value);
}

void baton_bundle_put_uri(struct baton_bundle *bundle, const char *key, const char *value)
{
	put_text(bundle, key, BATON_TYPE_URI, value);
}

void baton_bundle_put_component(struct baton_bundle *bundle, const char *key, const char *value)
{
	put_text(bundle, key, BATON_TYPE_COMPONENT, value);
}

void baton_bundle_put_bundle(struct baton_bundle *bundle, const char *key,
			     const struct baton_bundle *value)
{
	if (value)
		put(bundle, key, BATON_TYPE_BUNDLE, value->data, value->size);
	else
		put(bundle, key, BATON_TYPE_NULL, NULL, 0);
}

void baton_bundle_put_bytes(struct baton_bundle *bundle, const char *key, const void *data,
			    size_t size)
{
	put(bundle, key, BATON_TYPE_BYTES, data, size);
}

void baton_bundle_put_ints(struct baton_bundle *bundle, const char *key, const int32_t *values,
			   size_t count)
{
	put(bundle, key, BATON_TYPE_INT_ARRAY, values, count * sizeof(*values));
}

void baton_bundle_put_longs(struct baton_bundle *bundle, const char *key, const int64_t *values,
			    size_t count)
{
	put(bundle, key, BATON_TYPE_LONG_ARRAY, values, count * sizeof(*values));
}

void baton_bundle_put_floats(struct baton_bundle *bundle, const char *key, const float *values,
			     size_t count)
{
	put(bundle, key, BATON_TYPE_FLOAT_ARRAY, values, count * sizeof(*values));
}

void baton_bundle_put_doubles(struct baton_bundle *bundle, const char *key, const double *values,
			      size_t count)
{
	put(bundle, key, BATON_TYPE_DOUBLE_ARRAY, values, count * sizeof(*values));
}

void baton_bundle_put_strings(struct baton_bundle *bundle, const char *key,
			      const char *const *values, size_t count)
{
	struct strbuf joined = {};

	for (size_t i = 0; i < count; i++)
		strbuf_add(&joined, values[i], strlen(values[i]) + 1);
	put(bundle, key, BATON_TYPE_STRING_ARRAY, joined.data, joined.len);
	strbuf_release(&joined);
}

static const void *get(const struct baton_bundle *bundle, const char *key, u32 type,
		       const void *fallback)
{
	const struct entry *entry = entry_find(bundle, key);

	return entry && entry->type == type ? entry_value(entry) : fallback;
}

static const void *get_array(const struct baton_bundle *bundle, const char *key, u32 type,
			     size_t element_size, size_t *count)
{
	const struct entry *entry = entry_find(bundle, key);
	bool found = entry && entry->type == type;

	*count = found ? entry->value_size / element_size : 0;
	return found ? entry_value(entry) : NULL;
}

bool baton_bundle_get_bool(const struct baton_bundle *bundle, const char *key, bool fallback)
{
	return *(const bool *)get(bundle, key, BATON_TYPE_BOOL, &fallback);
}

int32_t baton_bundle_get_int(const struct baton_bundle *bundle, const char *key, int32_t fallback)
{
	return *(const s32 *)get(bundle, key, BATON_TYPE_INT, &fallback);
}

int64_t baton_bundle_get_long(const struct baton_bundle *bundle, const char *key, int64_t fallback)
{
	return *(const s64 *)get(bundle, key, BATON_TYPE_LONG, &fallback);
}

float baton_bundle_get_float(const struct baton_bundle *bundle, const char *key, float fallback)
{
	return *(const float *)get(bundle, key, BATON_TYPE_FLOAT, &fallback);
}

double baton_bundle_get_double(const struct baton_bundle *bundle, const char *key, double fallback)
{
	return *(const double *)get(bundle, key, BATON_TYPE_DOUBLE, &fallback);
}

const char *baton_bundle_get_string(const struct baton_bundle *bundle, const char *key,
				    const char *fallback)
{
	const struct entry *entry = entry_find(bundle, key);

	return entry && type_is_text(entry->type) ? entry_value(entry) : fallback;
}

const void *baton_bundle_get_bytes(const struct baton_bundle *bundle, const char *key, size_t *size)
{
	return get_array(bundle, key, BATON_TYPE_BYTES, 1, size);
}

const int32_t *baton_bundle_get_ints(const struct baton_bundle *bundle, const char *key,
				     size_t *count)
{
	return get_array(bundle, key, BATON_TYPE_INT_ARRAY, sizeof(s32), count);
}

const int64_t *baton_bundle_get_longs(const struct baton_bundle *bundle, const char *key,
				      size_t *count)
{
	return get_array(bundle, key, BATON_TYPE_LONG_ARRAY, sizeof(s64), count);
}

const float *baton_bundle_get_floats(const struct baton_bundle *bundle, const char *key,
				     size_t *count)
{
	return get_array(bundle, key, BATON_TYPE_FLOAT_ARRAY, sizeof(float), count);
}

const double *baton_bundle_get_doubles(const struct baton_bundle *bundle, const char *key,
				       size_t *count)
{
	return get_array(bundle, key, BATON_TYPE_DOUBLE_ARRAY, sizeof(double), count);
}

const char *baton_bundle_get_string_at(const struct baton_bundle *bundle, const char *key,
				       size_t index)
{
	size_t size, at = 0;
	const char *joined = get_array(bundle, key, BATON_TYPE_STRING_ARRAY, 1, &size);

	for (; at < size && index; index--)
		at += strlen(joined + at) + 1;
	return at < size ? joined + at : NULL;
}

struct baton_bundle *baton_bundle_dup_bundle(const struct baton_bundle *bundle, const char *key)
{
	size_t size;
	const void *data = get_array(bundle, key, BATON_TYPE_BUNDLE, 1, &size);

	return data ? bundle_from_untrusted(data, size) : NULL;
}

bool bundle_is_empty(const struct baton_bundle *bundle)
{
	return !bundle || !bundle->size;
}

bool bundle_equal(const struct baton_bundle *a, const struct baton_bundle *b)
{
	if (bundle_is_empty(a) || bundle_is_empty(b))
		return bundle_is_empty(a) == bundle_is_empty(b);
	return a->size == b->size && !memcmp(a->data, b->data, a->size);
}

size_t bundle_parcel_size(const struct baton_bundle *bundle)
{
	return sizeof(u32) + (bundle ? bundle->size : 0);
}

/* The size plus one, so that 0 can stand for NULL, and then the entries. */
void bundle_write(struct baton_parcel *parcel, const struct baton_bundle *bundle)
{
	void *to;

	baton_parcel_write_u32(parcel, bundle ? bundle->size + 1 : 0);
	if (bundle_is_empty(bundle))
		return;
	to = parcel_append(parcel, bundle->size);
	if (to)
		memcpy(to, bundle->data, bundle->size);
}

struct baton_bundle *bundle_read(struct baton_parcel *parcel)
{
	u32 marker = baton_parcel_read_u32(parcel);
	struct baton_bundle *bundle;
	const void *data;

	if (!marker)
		return NULL;
	data = parcel_consume(parcel, marker - 1);
	bundle = data ? bundle_from_untrusted(data, marker - 1) : NULL;
	if (!bundle)
		parcel_fail(parcel, -EBADMSG);
	return bundle;
}

/* As Java does: with no more digits than tell it apart, and "2.0" rather than "2". */
static void print_real(struct strbuf *out, double value, bool single)
{
	size_t start = out->len;

	for (int digits = single ? 6 : 15; digits <= 17; digits++) {
		strbuf_truncate(out, start);
		strbuf_printf(out, "%.*g", digits, value);
		if ((single ? strtof(out->data + start, NULL) : strtod(out->data + start, NULL)) ==
		    value)
			break;
	}
	if (start + strspn(out->data + start, "-0123456789") == out->len)
		strbuf_puts(out, ".0");
}

/* Prints one value, or one element of an array, and gives its size. */
static size_t print_element(struct strbuf *out, u32 type, const void *value)
{
	switch (type) {
	case BATON_TYPE_INT:
	case BATON_TYPE_INT_ARRAY:
		strbuf_printf(out, "%d", *(const s32 *)value);
		return sizeof(s32);
	case BATON_TYPE_LONG:
	case BATON_TYPE_LONG_ARRAY:
		strbuf_printf(out, "%" PRId64, *(const s64 *)value);
		return sizeof(s64);
	case BATON_TYPE_FLOAT:
	case BATON_TYPE_FLOAT_ARRAY:
		print_real(out, *(const float *)value, true);
		return sizeof(float);
	case BATON_TYPE_DOUBLE:
	case BATON_TYPE_DOUBLE_ARRAY:
		print_real(out, *(const double *)value, false);
		return sizeof(double);
	default:
		strbuf_puts(out, value);
		return strlen(value) + 1;
	}
}

static void print_value(struct strbuf *out, const struct entry *entry)
{
	const u8 *value = entry_value(entry);

	switch (entry->type) {
	case BATON_TYPE_NULL:
		strbuf_puts(out, "null");
		break;
	case BATON_TYPE_BOOL:
		strbuf_puts(out, *value ? "true" : "false");
		break;
	case BATON_TYPE_INT ... BATON_TYPE_COMPONENT:
		print_element(out, entry->type, value);
		break;
	case BATON_TYPE_INT_ARRAY ... BATON_TYPE_STRING_ARRAY:
		strbuf_putc(out, '[');
		for (size_t at = 0; at < entry->value_size;) {
			strbuf_puts(out, at ? ", " : "");
			at += print_element(out, entry->type, value + at);
		}
		strbuf_putc(out, ']');
		break;
	case BATON_TYPE_BUNDLE:
		strbuf_printf(out, "Bundle[%" PRIu64 " bytes]", entry->value_size);
		break;
	default:
		strbuf_printf(out, "byte[%" PRIu64 "]", entry->value_size);
	}
}

void bundle_print(struct strbuf *out, const struct baton_bundle *bundle)
{
	const char *separator = "";
	const struct entry *entry;

	for_each_entry(entry, bundle) {
		strbuf_puts(out, separator);
		strbuf_puts(out, entry->key);
		strbuf_putc(out, '=');
		print_value(out, entry);
		separator = " ";
	}
}

void bundle_print_largest(struct strbuf *out, const struct baton_bundle *bundle)
{
	const struct entry *largest[NR_LARGEST + 1] = {}, *entry;

	for_each_entry(entry, bundle) {
		size_t i = NR_LARGEST;

		for (; i && (!largest[i - 1] || largest[i - 1]->value_size < entry->value_size);
		     i--)
			largest[i] = largest[i - 1];
		largest[i] = entry;
	}
	for (size_t i = 0; i < NR_LARGEST && largest[i]; i++)
		strbuf_printf(out, "%s%.*s (%" PRIu64 " bytes)", i ? ", " : "", MAX_PRINTED_KEY,
			      largest[i]->key, largest[i]->value_size);
}
