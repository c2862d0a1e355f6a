// SPDX-License-Identifier: MIT
#include "starts/heap.h"

#include "starts/survey.h"

struct cell {
	const struct value *content;
	const struct value *finished; /* what a read gives of that */
	struct cell *pool; /* that has what leads somewhere of this field, from all objects */
	struct readers readers;
	struct hash_node node;
};

/* The objects that cells have beside the real ones. */
static const struct value unknown_objects, all_objects;

static struct cell *find_cell(struct analysis *analysis, const struct value *object,
			      const struct dex_field *field)
{
	u64 key = (uintptr_t)object * 0xd6e8feb86659fd93ULL + (uintptr_t)field;
	struct cell *cell = hash_find(&analysis->cells, key, struct cell, node);

	if (cell)
		return cell;
	cell = analysis_alloc(analysis, sizeof(*cell));
	hash_add(&analysis->cells, &cell->node, key);
	/* A field that can hold anything belongs to a container, and would mix up all its users. */
	if (object && object != &all_objects && field && !str_eq(field->type, TYPE_OBJECT) &&
	    !str_eq(field->type, "[" TYPE_OBJECT))
		cell->pool = find_cell(analysis, &all_objects, field);
	return cell;
}

/* Whether @later is @earlier with more filled in.  An intent in a field is used when it is done. */
static bool completes(const struct value *later, const struct value *earlier)
{
	if (later == earlier || later->identity != earlier->identity || !later->identity)
		return false;
	for (enum part part = PART_CLASS; part < NR_PARTS; part++)
		if (value_part(earlier, part) &&
		    value_part(earlier, part) != value_part(later, part))
			return false;
	return later->guards == earlier->guards || later->serial > earlier->serial;
}

static const struct value *drop_unfinished(struct values *values, const struct value *set)
{
	const struct value *kept = NULL;

	if (!set || !set->changes || set->count == 1)
		return set;
	values->work += set->count * set->count / 8;
	value_for_each(earlier, set) {
		bool unfinished = false;

		value_for_each(later, set)
			unfinished |= completes(later, earlier);
		if (!unfinished)
			kept = value_union(values, kept, earlier);
	}
	return kept;
}

static void add(struct analysis *analysis, struct cell *cell, const struct value *value)
{
	const struct value *content = value_union(&analysis->values, cell->content, value);

	if (content == cell->content)
		return;
	cell->content = content;
	cell->finished = drop_unfinished(&analysis->values, content);
	readers_wake(analysis, &cell->readers);
	value_for_each(member, value) {
		if (member->identity && !member->identity->home && !analysis->coarse)
			((struct value *)member->identity)->home = cell;
		if (cell->pool && member->leads)
			add(analysis, cell->pool, member);
	}
}

static const struct value *look(struct analysis *analysis, struct node *reader,
				const struct value *object, const struct dex_field *field)
{
	struct cell *cell = find_cell(analysis, object, field);

	readers_add(analysis, &cell->readers, reader);
	return cell->finished;
}

static bool is_reference(const struct dex_field *field)
{
	return !field || *field->type == 'L' || *field->type == '[';
}

const struct value *heap_read(struct analysis *analysis, struct node *reader,
			      const struct value *objects, const struct dex_field *field)
{
	struct values *values = &analysis->values;
	bool varies = !field || !field->defined || analysis->fields[field->id].varies;
	bool exact = !varies;
	const struct value *found = NULL;

	if (is_reference(field) ? analysis->coarse && objects : varies)
		return values->unknown;
	if (!objects)
		found = look(analysis, reader, NULL, field);
	value_for_each(object, objects) {
		if (object->kind == VALUE_OBJECT) {
			found = value_union(values, found, look(analysis, reader, object, field));
			if (field && varies)
				found = value_union(values, found,
						    look(analysis, reader, &unknown_objects,
							 field));
		} else if (object->kind != VALUE_NUMBER) {
			exact = false;
			if (field && is_reference(field))
				found = value_union(values, found,
						    look(analysis, reader, &all_objects, field));
		}
	}
	/* Code that was not followed may have put anything there, but it cannot make what leads. */
	return found && (exact || found->leads) ? found :
						  value_union(values, found, values->unknown);
}

void heap_write(struct analysis *analysis, const struct value *objects,
		const struct dex_field *field, const struct value *value)
{
	struct values *values = &analysis->values;
	const struct value *kept = NULL;
	bool varies = !field || analysis->fields[field->id].varies;

	if (is_reference(field) ? analysis->coarse && objects : varies)
		return;
	value_for_each(member, value) {
		/* A guard says how the value arose, which is long ago when it is read. */
		if (member->kind == VALUE_NUMBER && !varies)
			kept = value_union(values, kept, value_number(values, member->number, 0));
		else if (!varies || (member->kind != VALUE_NUMBER && member->kind > VALUE_HANDED))
			kept = value_union(values, kept, member);
		if (member->kind == VALUE_PENDING && field)
			((struct value *)member)->uses |= analysis->fields[field->id].uses;
	}
	if (kept && !objects)
		add(analysis, find_cell(analysis, NULL, field), kept);
	value_for_each(object, kept ? objects : NULL) {
		if (object->kind == VALUE_OBJECT) {
			((struct value *)object)->leads |= kept->leads && !field;
			add(analysis, find_cell(analysis, object, field), kept);
		} else if (field && kept->leads) {
			add(analysis, find_cell(analysis, &unknown_objects, field), kept);
		}
	}
}

void heap_update(struct analysis *analysis, const struct value *states)
{
	value_for_each(state, states)
		if (state->identity && state->identity->home)
			add(analysis, state->identity->home, state);
}
