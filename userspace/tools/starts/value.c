// SPDX-License-Identifier: MIT
#include "starts/value.h"

#define MAX_MEMBERS 64
#define MAX_NUMBERS 8

static u64 mix(u64 hash, u64 word)
{
	hash = (hash ^ word) * 0x9e3779b97f4a7c15ULL;
	return hash ^ hash >> 29;
}

static u32 nr_parts(const struct value *value)
{
	return value->kind == VALUE_SET ? value->count : value->parts ? NR_PARTS : 0;
}

static u64 hash_value(const struct value *value)
{
	u64 hash = mix(mix(mix(HASH_SEED, value->kind), (u32)value->number), value->guards);

	hash = value->kind == VALUE_TEXT ? hash_string(hash, value->text) :
					   mix(hash, (uintptr_t)value->any);
	hash = mix(mix(hash, (uintptr_t)value->method), (uintptr_t)value->context);
	hash = mix(hash, (uintptr_t)value->identity);
	for (u32 i = 0; i < nr_parts(value); i++)
		hash = mix(hash, (uintptr_t)value->parts[i]);
	return hash;
}

/* The hash has 64 bits and covers all of a value, so there is nothing left to compare. */
const struct value *value_make(struct values *values, const struct value *like)
{
	u64 hash = hash_value(like);
	struct value *value = hash_find(&values->table, hash, struct value, node);
	size_t size = nr_parts(like) * sizeof(*like->parts);

	if (value)
		return value;
	value = arena_memdup(&values->arena, like, sizeof(*like));
	value->parts = arena_memdup(&values->arena, like->parts, size);
	if (like->kind == VALUE_TEXT)
		value->text = arena_strdup(&values->arena, like->text);
	values->size += sizeof(*value) + size + (like->kind == VALUE_TEXT ? strlen(like->text) : 0);
	value->count = like->kind == VALUE_SET ? like->count : 1;
	value->self = value;
	value->serial = values->table.count;
	value->leads |= like->kind == VALUE_INTENT || like->kind == VALUE_PENDING;
	value->changes = like->identity;
	value->uses = 0;
	value->home = NULL;
	for (u32 i = 0; i < nr_parts(like); i++) {
		if (!like->parts[i])
			continue;
		value->leads |= like->parts[i]->leads;
		value->personal |= like->parts[i]->personal;
		value->changes |= like->parts[i]->changes;
		value->depth = max(value->depth, like->parts[i]->depth + (like->kind != VALUE_SET));
	}
	hash_add(&values->table, &value->node, hash);
	return value;
}

const struct value *value_number(struct values *values, s32 number, u32 guards)
{
	return value_make(values, &(struct value){ VALUE_NUMBER, number, guards });
}

const struct value *value_text(struct values *values, const char *text)
{
	return value_make(values, &(struct value){ VALUE_TEXT, .text = text });
}

const struct value *value_test(struct values *values, u32 if_true, u32 if_false)
{
	return value_union(values, value_number(values, 1, if_true),
			   value_number(values, 0, if_false));
}

void values_init(struct values *values)
{
	values->unknown = value_make(values, &(struct value){ VALUE_UNKNOWN });
	values->handed = value_make(values, &(struct value){ VALUE_HANDED });
	values->received = value_make(values, &(struct value){ VALUE_RECEIVED });
	values->zero = value_number(values, 0, 0);
}

void values_release(struct values *values)
{
	hash_release(&values->table);
	arena_release(&values->arena);
}

const struct value *value_part(const struct value *value, enum part part)
{
	return value->parts ? value->parts[part] : NULL;
}

const struct value *value_with(struct values *values, const struct value *like, enum part part,
			       const struct value *content)
{
	const struct value *parts[NR_PARTS];
	struct value copy = *like;

	for (u32 i = 0; i < NR_PARTS; i++)
		parts[i] = i == part ? content : value_part(like, i);
	copy.parts = parts;
	return value_make(values, &copy);
}

static bool differ_only_in_content(const struct value *a, const struct value *b)
{
	return a->identity && a->identity == b->identity && a->guards == b->guards && a->parts &&
	       b->parts && !memcmp(a->parts + 1, b->parts + 1, (NR_PARTS - 1) * sizeof(*a->parts));
}

/* One value that stands for both, or NULL.  It keeps ten optional extras from making 1,024 states. */
static const struct value *fuse(struct values *values, const struct value *a, const struct value *b)
{
	if (a == b)
		return a;
	if (a->kind != b->kind)
		return NULL;
	if (a->kind == VALUE_NUMBER && a->number == b->number)
		return value_number(values, a->number, a->guards & b->guards);
	if (!differ_only_in_content(a, b))
		return NULL;
	return value_with(values, a, PART_CONTENT,
			  value_union(values, a->parts[PART_CONTENT], b->parts[PART_CONTENT]));
}

/* They are nearly in order already. */
static void sort_by_serial(const struct value **members, u32 count)
{
	for (u32 j, i = 1; i < count; i++) {
		const struct value *member = members[i];

		for (j = i; j && members[j - 1]->serial > member->serial; j--)
			members[j] = members[j - 1];
		members[j] = member;
	}
}

/* Too many numbers, or numbers beside an unknown, are just unknown.  Gives the new count. */
static u32 drop_numbers(struct values *values, const struct value **members, u32 count)
{
	u32 numbers = 0, kept = 0;
	bool unknown = false;

	for (u32 i = 0; i < count; i++) {
		numbers += members[i]->kind == VALUE_NUMBER;
		unknown |= members[i] == values->unknown;
	}
	if (!unknown && numbers <= MAX_NUMBERS)
		return count;
	for (u32 i = 0; i < count; i++)
		if (members[i]->kind != VALUE_NUMBER)
			members[kept++] = members[i];
	if (!unknown)
		members[kept++] = values->unknown;
	return kept;
}

const struct value *value_union(struct values *values, const struct value *a, const struct value *b)
{
	const struct value *members[2 * MAX_MEMBERS];
	u32 own, count = 0;

	if (a == b || !a || !b)
		return a ?: b;
	if (a == values->unknown && b->kind == VALUE_NUMBER)
		return a;
	values->work += a->count * b->count / 16 + a->count / 8;
	value_for_each(member, a)
		members[count++] = member;
	own = count;
	value_for_each(member, b) {
		const struct value *fused = NULL;
		u32 i = 0;

		while (i < own && !(fused = fuse(values, members[i], member)))
			i++;
		members[fused ? i : count++] = fused ?: member;
	}
	count = drop_numbers(values, members, count);
	sort_by_serial(members, count);
	/* The oldest stay, so that a set which is full stops changing.  Unknown is older than all. */
	if (count > MAX_MEMBERS && members[0] != values->unknown) {
		memmove(members + 1, members, (MAX_MEMBERS - 1) * sizeof(*members));
		members[0] = values->unknown;
	}
	if (count == 1)
		return members[0];
	return value_make(values, &(struct value){ VALUE_SET, .count = min(count, MAX_MEMBERS),
						   .parts = members });
}

bool value_has(const struct value *set, enum value_kind kind)
{
	value_for_each(member, set)
		if (member->kind == kind)
			return true;
	return false;
}

bool value_is_all(const struct value *set, enum value_kind kind)
{
	value_for_each(member, set)
		if (member->kind != kind)
			return false;
	return set;
}
