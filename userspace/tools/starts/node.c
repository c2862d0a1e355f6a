// SPDX-License-Identifier: MIT
#include "starts/node.h"

#include "starts/android.h"
#include "starts/flow.h"
#include "starts/survey.h"

#define MAX_EVALUATIONS 12 /* of one node */
#define MAX_SWEEPS 64
#define MAX_NESTING 48
#define MAX_ARGUMENTS 256

/* The limits on work and on memory grow with the code, so the same app always gives the same. */
#define BASE_STEPS 4000000
#define STEPS_PER_UNIT 3
#define BASE_MEMORY (96U << 20)
#define MEMORY_PER_UNIT 24

struct count {
	u32 count;
	struct hash_node node;
};

u32 analysis_count(struct analysis *analysis, const void *thing, uintptr_t other, bool add)
{
	u64 key = (uintptr_t)thing * 0xd6e8feb86659fd93ULL + other;
	struct count *count = hash_find(&analysis->marks, key, struct count, node);

	if (!count && add) {
		count = analysis_alloc(analysis, sizeof(*count));
		hash_add(&analysis->marks, &count->node, key);
	}
	return !count ? 0 : add ? count->count++ : count->count;
}

static void enqueue(struct analysis *analysis, struct node *node)
{
	if (!list_linked(&node->queued) && node->nr_evaluations < MAX_EVALUATIONS)
		list_add_tail(&node->queued, &analysis->queue);
}

void readers_add(struct analysis *analysis, struct readers *readers, struct node *node)
{
	if (readers->count && readers->nodes[readers->count - 1] == node)
		return;
	analysis->size += 2 * sizeof(node);
	*arena_push(&analysis->arena, readers->nodes, readers->count) = node;
}

/* They will add themselves again. */
void readers_wake(struct analysis *analysis, struct readers *readers)
{
	for (u32 i = 0; i < readers->count; i++)
		enqueue(analysis, readers->nodes[i]);
	readers->count = 0;
}

struct node *node_get(struct analysis *analysis, const struct dex_method *method,
		      const struct value *const *arguments, u32 count)
{
	u64 hash = method->id;
	struct node *node;

	for (u32 i = 0; i < count; i++) {
		hash = (hash ^ hash >> 31) * 0xd6e8feb86659fd93ULL;
		hash += arguments[i]->node.hash;
	}
	node = hash_find(&analysis->nodes, hash, struct node, by_arguments);
	if (node)
		return node;
	node = analysis_alloc(analysis, sizeof(*node));
	node->method = method;
	node->arguments = analysis_alloc(analysis, count * sizeof(*arguments));
	node->nr_arguments = count;
	for (u32 i = 0; i < count; i++) {
		node->arguments[i] = arguments[i];
		node->personal |= arguments[i]->personal || arguments[i]->leads;
		node->depth = max(node->depth, arguments[i]->depth);
	}
	list_init(&node->queued);
	hash_add(&analysis->nodes, &node->by_arguments, hash);
	*array_push(analysis->all_nodes, analysis->nr_nodes) = node;
	enqueue(analysis, node);
	return node;
}

struct node *node_for_callback(struct analysis *analysis, const struct dex_method *method,
			       const struct value *object, const struct value *intent)
{
	const struct value *arguments[MAX_ARGUMENTS];
	u32 count = 0;

	if (!method || !method->code)
		return NULL;
	if (!(method->access & ACCESS_STATIC))
		arguments[count++] = object;
	for (u32 i = 0; *dex_parameter(method, i) && count < MAX_ARGUMENTS - 1; i++) {
		const char *type = dex_parameter(method, i);

		arguments[count++] = intent && str_eq(type, TYPE_INTENT) ?
					     intent :
					     android_argument(analysis, method, object, type);
		if (*type == 'J' || *type == 'D')
			arguments[count++] = analysis->values.handed;
	}
	return node_get(analysis, method, arguments, count);
}

bool nodes_exhausted(const struct analysis *analysis)
{
	return analysis->steps + analysis->values.work >
		       max(BASE_STEPS, STEPS_PER_UNIT * analysis->code_size) ||
	       analysis->size + analysis->values.size >
		       BASE_MEMORY + MEMORY_PER_UNIT * analysis->code_size;
}

void node_update(struct analysis *analysis, struct node *node)
{
	if (!list_linked(&node->queued) || node->running || analysis->depth == MAX_NESTING ||
	    nodes_exhausted(analysis))
		return;
	list_del(&node->queued);
	node->nr_evaluations++;
	node->running = true;
	analysis->depth++;
	if (flow_evaluate(analysis, node))
		readers_wake(analysis, &node->readers);
	analysis->depth--;
	node->running = false;
}

bool nodes_settle(struct analysis *analysis)
{
	struct node *node;

	while (!nodes_exhausted(analysis) &&
	       (node = list_first(&analysis->queue, struct node, queued)))
		node_update(analysis, node);
	return !nodes_exhausted(analysis);
}

void nodes_mark_fruitful(struct analysis *analysis)
{
	bool changed = true;

	for (u32 sweep = 0; changed; sweep++) {
		changed = false;
		for (u32 i = analysis->nr_nodes; i--;) {
			struct node *node = analysis->all_nodes[i];

			for (u32 j = 0; !node->fruitful && j < node->nr_events; j++) {
				const struct node *callee = node->events[j].callee;

				node->fruitful = !callee || callee->fruitful || sweep == MAX_SWEEPS;
				changed |= node->fruitful;
			}
		}
	}
}

void nodes_release(struct analysis *analysis)
{
	hash_release(&analysis->cells);
	hash_release(&analysis->nodes);
	hash_release(&analysis->marks);
	free(analysis->all_nodes);
	analysis->all_nodes = NULL;
	analysis->nr_nodes = 0;
	list_init(&analysis->queue);
}

void list_callbacks(struct analysis *analysis, const struct dex_class *class,
		    void (*each)(const struct dex_method *method, void *data), void *data)
{
	for (const struct dex_class *above = class; above && above->file; above = above->super) {
		const struct class_facts *facts = &analysis->classes[above->id];

		/* What a library's base class does for all alike is not the app's doing. */
		if (above != class && is_beyond(analysis, class, above))
			continue;
		analysis->steps += above->nr_methods / 8;
		for (u32 i = 0; i < above->nr_methods; i++) {
			const struct dex_method *method = &above->methods[i];
			bool sets_up = facts->nr_hosts && (str_eq(method->name, "onNewIntent") ||
							   str_eq(method->name, "onCreate"));

			if ((analysis->methods[method->id].matters || sets_up) &&
			    is_callback(analysis, class, method) &&
			    dex_dispatch(class, method->signature) == method)
				each(method, data);
		}
	}
}
