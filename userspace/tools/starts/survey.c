// SPDX-License-Identifier: MIT
#include "starts/survey.h"

#include <ctype.h>

#include "readers/notes.h"
#include "starts/android.h"
#include "starts/layout.h"

/* R8 lets methods share their code, but not by much. */
#define MAX_CODE_PER_BYTE 4
#define MAX_OBFUSCATED_NAME 2
#define MAX_PROLOGUE 32 /* code units */

/* The one string by which ActivityResultRegistry.onLaunch() is known after R8 has renamed it. */
#define RESULT_API_MARK "androidx.activity.result.contract.extra.ACTIVITY_OPTIONS_BUNDLE"

/* "If this matters, so does that."  Methods are numbered by their ids, and classes after them. */
struct link {
	u32 to;
	u32 next; /* from the same one; counts from 1 */
};

struct surveyor {
	struct analysis *analysis;
	u32 *first; /* link, by vertex */
	struct link *links;
	u32 nr_links;
	u32 *found; /* the vertices that matter */
	u32 nr_found;
	u32 damaged; /* methods */
};

static u32 class_vertex(const struct surveyor *s, const struct dex_class *class)
{
	return s->analysis->program->method_ids + class->id;
}

static void add_link(struct surveyor *s, u32 from, u32 to)
{
	if (s->first[from] && s->links[s->first[from] - 1].to == to)
		return;
	*array_push(s->links, s->nr_links) = (struct link){ to, s->first[from] };
	s->first[from] = s->nr_links;
}

static void mark(struct surveyor *s, u32 vertex)
{
	struct analysis *analysis = s->analysis;
	u32 nr_methods = analysis->program->method_ids;
	bool *matters = vertex < nr_methods ? &analysis->methods[vertex].matters :
					      &analysis->classes[vertex - nr_methods].matters;

	if (!*matters)
		*array_push(s->found, s->nr_found) = vertex;
	*matters = true;
}

static bool has_any_prefix(const char *text, const char *const *prefixes)
{
	while (*prefixes && !str_has_prefix(text, *prefixes))
		prefixes++;
	return *prefixes;
}

bool has_callback_name(const struct dex_method *method)
{
	static const char *const prefixes[] = { "dispatch", "handleMessage", "shouldOverride",
						"afterTextChanged", NULL };

	return (str_has_prefix(method->name, "on") && isupper((u8)method->name[2])) ||
	       str_eq(method->name, "run") || has_any_prefix(method->name, prefixes);
}

/* The form that android:onClick asks for. */
static bool takes_one_view(const struct dex_method *method)
{
	return method->access & ACCESS_PUBLIC && !*dex_parameter(method, 1) &&
	       (str_eq(dex_parameter(method, 0), "Landroid/view/View;") ||
		str_eq(dex_parameter(method, 0), "Landroid/view/MenuItem;"));
}

static bool extends_android(const struct dex_class *class)
{
	for (u32 i = 0; i < class->nr_ancestors; i++)
		if (!class->ancestors[i]->file &&
		    !str_eq(class->ancestors[i]->descriptor, TYPE_OBJECT))
			return true;
	return false;
}

/* Android's classes are not at hand, so what overrides one of their methods is told by signs. */
bool is_callback(const struct analysis *analysis, const struct dex_class *class,
		 const struct dex_method *method)
{
	const struct method_facts *facts = &analysis->methods[method->id];

	if (!method->is_virtual || !method->code || str_eq(method->name, "toString") ||
	    str_eq(method->name, "equals") || str_eq(method->name, "hashCode"))
		return false;
	if (analysis->classes[class->id].nr_hosts)
		return has_callback_name(method) || facts->overrides ||
		       (!facts->called && takes_one_view(method));
	/* An injected service is made where all are, so it is put down to those who call it. */
	if (facts->overrides && strlen(method->name) > MAX_OBFUSCATED_NAME &&
	    !has_callback_name(method) && overriders_are_guessed(analysis, facts->overrides))
		return false;
	return facts->overrides ||
	       (extends_android(class) && (!facts->called || has_callback_name(method)));
}

bool is_beyond(const struct analysis *analysis, const struct dex_class *user,
	       const struct dex_class *used)
{
	const struct class_facts *facts = &analysis->classes[used->id];

	return facts->support || (facts->library && !analysis->classes[user->id].library);
}

bool overriders_are_guessed(const struct analysis *analysis, const struct dex_method *method)
{
	const struct method_facts *facts = &analysis->methods[method->id];

	if (method->code || analysis->classes[method->class->id].library ||
	    facts->nr_overriders > (method->class->access & ACCESS_INTERFACE ? 2 : 1))
		return false;
	/* Whoever makes a listener, a fragment or the like is known, and gets its callbacks. */
	for (u32 i = 0; i < facts->nr_overriders; i++) {
		const struct dex_class *class = facts->overriders[i]->class;

		if (class->access & ACCESS_SYNTHETIC || analysis->classes[class->id].merged ||
		    strchr(class->descriptor, '$') || extends_android(class))
			return false;
	}
	return true;
}

/* R8 tells them apart by a number, which each constructor sets before it calls Object's. */
static bool is_merged(const struct dex_class *class)
{
	struct dex_code code;
	struct dex_insn insn;

	if (class->interfaces.size < 2 * sizeof(u16))
		return false;
	if (class->access & ACCESS_SYNTHETIC)
		return true;
	for (u32 i = 0; i < class->nr_methods; i++) {
		if (!str_eq(class->methods[i].name, "<init>") ||
		    !dex_code_open(&class->methods[i], &code))
			continue;
		for (u32 pc = 0;
		     pc < MAX_PROLOGUE && dex_decode(&code, pc, &insn) && insn.op != OP_CALL;
		     pc += insn.size) {
			const struct dex_field *field =
				insn.op == OP_PUT ? dex_field_at(code.file, insn.index) : NULL;

			if (field && strchr("IB", *field->type ?: ' '))
				return true;
		}
	}
	return false;
}

static void survey_class(struct analysis *analysis, const struct dex_class *class)
{
	static const char *const libraries[] = { "Landroidx/",
						 "Landroid/support/",
						 "Lkotlin",
						 "Lcom/google/android/gms/",
						 "Lcom/google/android/material/",
						 "Lcom/google/firebase/",
						 NULL };
	struct class_facts *facts = &analysis->classes[class->id];

	facts->library = has_any_prefix(class->descriptor, libraries);
	/* AppCompat's menus start the intents of their items, by whatever name. */
	for (u32 i = 0; i < class->nr_ancestors; i++)
		facts->library |= str_eq(class->ancestors[i]->descriptor, "Landroid/view/Menu;") ||
				  str_eq(class->ancestors[i]->descriptor,
					 "Landroid/view/MenuItem;");
	facts->merged = !facts->nr_hosts && is_merged(class);
	/* Apps do not override these, and AndroidX's three activity classes each do. */
	facts->support = facts->nr_hosts && !facts->host &&
			 (facts->library || dex_named_method(class, "onStateNotSaved") ||
			  dex_named_method(class, "onRetainNonConfigurationInstance") ||
			  dex_named_method(class, "closeOptionsMenu"));

	for (const struct dex_method *method = class->methods;
	     method < class->methods + class->nr_methods; method++) {
		for (u32 i = 1; method->is_virtual && i < class->nr_ancestors; i++) {
			const struct dex_method *above = dex_own_method(class->ancestors[i],
									method->signature);
			struct method_facts *overridden = above ? &analysis->methods[above->id] :
								  NULL;

			if (!overridden)
				continue;
			analysis->methods[method->id].overrides = above;
			if (!method->code || overridden->nr_overriders++ >= MAX_OVERRIDERS)
				continue;
			if (!overridden->overriders)
				overridden->overriders =
					analysis_alloc(analysis, MAX_OVERRIDERS * sizeof(method));
			overridden->overriders[overridden->nr_overriders - 1] = method;
		}
	}
}

/* One method, as it is scanned. */
struct scan {
	const struct dex_method *method;
	const struct dex_class *made[16]; /* by register: the class of an object that it made */
	struct field_facts *pending; /* the field with a pending intent that it read last */
};

static void survey_call(struct surveyor *s, struct scan *scan, const struct dex_insn *insn)
{
	const struct dex_method *callee = dex_method_at(scan->method->file, insn->index);
	struct analysis *analysis = s->analysis;
	const struct api *api = callee ? android_api(analysis, callee) : NULL;

	if (!callee)
		return;
	analysis->methods[callee->id].called |= insn->variant != CALL_SUPER;
	if (api && api->flags & API_MATTERS)
		mark(s, scan->method->id);
	else if (callee->defined && !is_beyond(analysis, scan->method->class, callee->class))
		add_link(s, callee->id, scan->method->id);
	if (api && api->flags & API_TAKES_PENDING && scan->pending)
		scan->pending->uses |= api->argument;
}

static void survey_number(struct surveyor *s, const struct scan *scan, s32 number)
{
	const struct layout *layout = layout_find(s->analysis, number);

	if (layout && layout->nr_intents)
		mark(s, scan->method->id);
	for (u32 i = 0; layout && i < layout->nr_classes; i++)
		if (!is_beyond(s->analysis, scan->method->class, layout->classes[i]))
			add_link(s, class_vertex(s, layout->classes[i]), scan->method->id);
}

static void survey_field(struct surveyor *s, struct scan *scan, const struct dex_insn *insn)
{
	const struct dex_field *field = dex_field_at(scan->method->file, insn->index);
	const struct dex_method *method = scan->method;
	struct field_facts *facts;

	if (!field)
		return;
	facts = &s->analysis->fields[field->id];
	if (insn->op == OP_PUT || insn->op == OP_PUT_STATIC) {
		/* R8 moves a constructor's body to where the object is made. */
		bool setting_up = field->access & ACCESS_FINAL ||
				  (*method->name == '<' && method->class == field->class) ||
				  (insn->op == OP_PUT && scan->made[insn->b] == field->class);

		facts->written = true;
		facts->varies |= !setting_up;
	} else if (str_eq(field->type, TYPE_PENDING)) {
		scan->pending = facts;
	} else if (insn->op == OP_GET_STATIC && field->type_class == field->class) {
		add_link(s, class_vertex(s, field->class), method->id);
	} else if (insn->op == OP_GET_STATIC) {
		survey_number(s, scan, field->number);
	}
}

static void survey_type(struct surveyor *s, struct scan *scan, const struct dex_insn *insn)
{
	const struct dex_class *class = dex_class_at(scan->method->file, insn->index);
	const struct host *host = class ? s->analysis->classes[class->id].host : NULL;

	if (insn->op == OP_NEW && insn->a < ARRAY_SIZE(scan->made))
		scan->made[insn->a] = class;
	if (host && host->info) {
		s->analysis->methods[scan->method->id].names_activity = true;
		mark(s, scan->method->id);
	} else if (class && class->file && !host &&
		   !is_beyond(s->analysis, scan->method->class, class)) {
		add_link(s, class_vertex(s, class), scan->method->id);
	}
}

static int survey_method(struct surveyor *s, const struct dex_method *method, struct error *err)
{
	struct analysis *analysis = s->analysis;
	struct scan scan = { method };
	struct dex_code code;
	struct dex_insn insn;
	bool whole = dex_code_open(method, &code);
	u32 pc = 0;

	analysis->code_size += whole ? code.size : 0;
	if (analysis->code_size > MAX_CODE_PER_BYTE * analysis->program->size)
		return error_set(err, -EINVAL, "%s: the DEX file is damaged: its methods overlap",
				 method->file->name);
	for (; whole && pc < code.size && dex_decode(&code, pc, &insn); pc += insn.size) {
		if (insn.op == OP_CALL)
			survey_call(s, &scan, &insn);
		else if (insn.op >= OP_GET && insn.op <= OP_PUT_STATIC)
			survey_field(s, &scan, &insn);
		else if (insn.op == OP_NEW || insn.op == OP_CLASS)
			survey_type(s, &scan, &insn);
		else if (insn.op == OP_NUMBER)
			survey_number(s, &scan, insn.literal);
		else if (insn.op == OP_STRING &&
			 str_eq(dex_string(code.file, insn.index), RESULT_API_MARK))
			analysis->methods[method->id].launches = true;
	}
	/* Android checks a method only when it runs, and packers leave rubbish in those that never do. */
	if ((!whole || pc < code.size) && !s->damaged++)
		notes_add(analysis->notes,
			  "%s: the code of %s %s is damaged at %u, and more may be",
			  method->file->name, method->class->descriptor, method->name, pc);
	analysis->starts->incomplete |= s->damaged;
	return 0;
}

static void link_class(struct surveyor *s, const struct dex_class *class)
{
	if (class->super)
		add_link(s, class_vertex(s, class->super), class_vertex(s, class));
	for (u32 i = 0; i < class->nr_methods; i++) {
		const struct dex_method *method = &class->methods[i];
		const struct method_facts *facts = &s->analysis->methods[method->id];

		if (is_callback(s->analysis, class, method))
			add_link(s, method->id, class_vertex(s, class));
		for (u32 j = 0;
		     j < facts->nr_overriders && overriders_are_guessed(s->analysis, method); j++)
			add_link(s, facts->overriders[j]->id, method->id);
	}
}

static void place_hosts(struct analysis *analysis)
{
	for (u32 i = 0; i < analysis->starts->nr_hosts; i++) {
		struct host *host = &analysis->starts->hosts[i];
		const struct dex_class *class = dex_find_class(analysis->program, host->name);

		if (!class || analysis->classes[class->id].host)
			continue;
		host->has_code = class->file;
		analysis->classes[class->id].host = host;
		for (; class && class->file; class = class->super) {
			struct class_facts *facts = &analysis->classes[class->id];

			facts->only_host = !facts->nr_hosts++ && host->kind != HOST_APPLICATION ?
						   host :
						   NULL;
		}
	}
}

int survey(struct analysis *analysis, struct error *err)
{
	const struct dex_program *program = analysis->program;
	struct surveyor s = { analysis };
	int ret = 0;

	analysis->classes = xzalloc(program->class_ids * sizeof(*analysis->classes));
	analysis->methods = xzalloc(program->method_ids * sizeof(*analysis->methods));
	analysis->fields = xzalloc(program->field_ids * sizeof(*analysis->fields));
	s.first = xzalloc(((size_t)program->method_ids + program->class_ids) * sizeof(*s.first));
	place_hosts(analysis);
	for (u32 i = 0; i < program->nr_classes; i++)
		survey_class(analysis, program->classes[i]);
	for (u32 i = 0; i < program->nr_classes; i++)
		for (u32 j = 0; !ret && j < program->classes[i]->nr_methods; j++)
			if (program->classes[i]->methods[j].code)
				ret = survey_method(&s, &program->classes[i]->methods[j], err);
	for (u32 i = 0; i < program->nr_classes; i++)
		link_class(&s, program->classes[i]);

	for (u32 i = 0; i < s.nr_found; i++)
		for (u32 link = s.first[s.found[i]]; link; link = s.links[link - 1].next)
			mark(&s, s.links[link - 1].to);
	free(s.first);
	free(s.links);
	free(s.found);
	return ret;
}
