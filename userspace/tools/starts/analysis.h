/* SPDX-License-Identifier: MIT */
/* What the steps of the analysis share. */
#ifndef STARTS_ANALYSIS_H
#define STARTS_ANALYSIS_H

#include "dex/code.h"
#include "starts/starts.h"
#include "starts/value.h"

#define TYPE_INTENT "Landroid/content/Intent;"
#define TYPE_PENDING "Landroid/app/PendingIntent;"
#define TYPE_COMPONENT "Landroid/content/ComponentName;"
#define TYPE_CONTEXT "Landroid/content/Context;"
#define TYPE_BUNDLE "Landroid/os/Bundle;"
#define TYPE_URI "Landroid/net/Uri;"
#define TYPE_CLASS "Ljava/lang/Class;"
#define TYPE_STRING "Ljava/lang/String;"
#define TYPE_OBJECT "Ljava/lang/Object;"

/* The methods from which a walk begins. */
struct entries {
	const struct value *object; /* of the host; NULL if it has no code */
	struct node **nodes;
	u32 count;
};

struct analysis {
	struct starts *starts;
	const struct package *package;
	struct package_source *source;
	struct strbuf *notes;
	struct dex_program *program;

	/* By id; see survey.h. */
	struct class_facts *classes;
	struct method_facts *methods;
	struct field_facts *fields;
	u64 code_size; /* in units */

	struct hash_table layouts;
	struct values values;
	struct hash_table cells, nodes, marks;
	struct node **all_nodes;
	u32 nr_nodes;
	struct list queue; /* of nodes to evaluate */
	struct entries *entries; /* for each host */
	struct entries strays; /* each method that names an activity, whoever may call it */
	bool coarse; /* the pass that forgets all arguments; see starts.c */
	u32 depth; /* of evaluations within evaluations */
	bool cut_short; /* by a limit */
	u64 steps; /* instructions that were followed */
	size_t size; /* of what is in @arena */
	struct arena arena;
};

/* Zeroed memory that lasts as long as @analysis. */
static inline void *analysis_alloc(struct analysis *analysis, size_t size)
{
	analysis->size += size;
	return memset(arena_alloc(&analysis->arena, size), 0, size);
}

/* Fills in the starts and the hosts from the nodes. */
void gather(struct analysis *analysis);

/* Adds what @event starts, as @like has it so far. */
struct event;
void gather_intent(struct analysis *analysis, const struct start *like, const struct event *event,
		   const struct value *intent);
void gather_unresolved(struct analysis *analysis, struct host *from, struct site site,
		       const char *why);
struct site site_at(struct analysis *analysis, const struct dex_method *method, u32 pc);

#endif
