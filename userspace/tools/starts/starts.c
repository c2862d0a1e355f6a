// SPDX-License-Identifier: MIT
/* The steps of the analysis, in their order. */
#include "readers/notes.h"
#include "starts/android.h"
#include "starts/survey.h"

#define KEYCODE_BACK 4
#define MAX_NAMED 3

static void add_host(struct starts *starts, const struct package *package,
		     const struct xml_node *node)
{
	static const char *const elements[] = {
		[HOST_ACTIVITY] = "activity",
		[HOST_SERVICE] = "service",
		[HOST_RECEIVER] = "receiver",
		[HOST_APPLICATION] = "application",
	};
	const char *name = xml_value(node, NS_ANDROID, "name");
	struct host host = { .name = name, .node = node };

	while (host.kind < ARRAY_SIZE(elements) && !str_eq(node->name, elements[host.kind]))
		host.kind++;
	if (!name || host.kind == ARRAY_SIZE(elements))
		return;
	host.info = host.kind == HOST_ACTIVITY ? package_find_activity(package, name) : NULL;
	if (host.info || host.kind != HOST_ACTIVITY)
		*arena_push(&starts->arena, starts->hosts, starts->nr_hosts) = host;
}

static void list_hosts(struct starts *starts, const struct package *package,
		       const struct xml_node *root)
{
	const struct xml_node *node, *application = xml_child(root, "application");

	if (!application)
		return;
	list_for_each(node, &application->children, link)
		add_host(starts, package, node);
	add_host(starts, package, application);
}

static int read_dex_files(struct dex_program *program, const struct apk *apk, struct error *err)
{
	char *entry;
	int ret = 0;

	for (u32 i = 0; !ret && (entry = apk_dex_name(apk, i)); i++) {
		char *name = xasprintf("%s!%s", apk->name, entry);
		struct blob blob;

		ret = archive_unpack(apk->zip, entry, DEX_MAX_SIZE - program->size, &blob, err);
		if (ret == -EFBIG)
			error_set(err, ret, "%s: the DEX files are over the limit of %u MiB", name,
				  DEX_MAX_SIZE >> 20);
		else if (ret)
			error_prefix(err, ret, "%s: ", apk->name);
		else
			ret = dex_add(program, name, blob.data, blob.size, err);
		free(name);
		free(entry);
	}
	return ret;
}

struct entering {
	struct analysis *analysis;
	struct entries *entries;
};

static void add_entry(const struct dex_method *method, void *data)
{
	const struct entering *entering = data;
	struct entries *entries = entering->entries;

	if (method && method->code)
		*arena_push(&entering->analysis->arena, entries->nodes, entries->count) =
			node_for_callback(entering->analysis, method, entries->object, NULL);
}

/* An activity's own method is no stray if nothing calls it: it is dead code. */
static void enter_strays(struct analysis *analysis, const struct dex_class *class)
{
	const struct class_facts *facts = &analysis->classes[class->id];
	struct entering entering = { analysis, &analysis->strays };

	analysis->strays.object = facts->host ? android_host(analysis, facts->host) :
						analysis->values.handed;
	for (u32 i = 0; i < class->nr_methods; i++)
		if (analysis->methods[class->methods[i].id].names_activity &&
		    (analysis->methods[class->methods[i].id].called ||
		     is_callback(analysis, class, &class->methods[i])))
			add_entry(&class->methods[i], &entering);
}

static void enter_hosts(struct analysis *analysis)
{
	const struct dex_program *program = analysis->program;
	const struct starts *starts = analysis->starts;

	analysis->strays = (struct entries){};
	analysis->entries = analysis_alloc(analysis, starts->nr_hosts * sizeof(*analysis->entries));
	for (u32 i = 0; i < starts->nr_hosts; i++)
		if (starts->hosts[i].has_code)
			analysis->entries[i].object =
				value_make(&analysis->values,
					   &(struct value){
						   VALUE_OBJECT, .personal = true,
						   .class =
							   dex_find_class(program,
									  starts->hosts[i].name) });
	for (u32 i = 0; i < starts->nr_hosts; i++) {
		struct entering entering = { analysis, &analysis->entries[i] };

		/* What a library's own service does, the app's developer cannot mend. */
		if (!entering.entries->object ||
		    (!starts->hosts[i].info &&
		     analysis->classes[entering.entries->object->class->id].library))
			continue;
		add_entry(dex_named_method(entering.entries->object->class, "<init>"), &entering);
		list_callbacks(analysis, entering.entries->object->class, add_entry, &entering);
	}
	for (u32 i = 0; i < program->nr_classes; i++)
		enter_strays(analysis, program->classes[i]);
}

/*
 * R8 merges the app's lambdas with those of its libraries, and so by the survey much
 * of the libraries seems to matter.  A coarse pass, with one node for each method,
 * tells the lambdas apart.  What leads nowhere in that no longer matters.
 */
static void narrow_down(struct analysis *analysis)
{
	bool whole;

	analysis->coarse = true;
	enter_hosts(analysis);
	whole = nodes_settle(analysis);
	nodes_mark_fruitful(analysis);
	for (u32 i = 0; whole && i < analysis->nr_nodes; i++)
		analysis->methods[analysis->all_nodes[i]->method->id].matters = false;
	for (u32 i = 0; whole && i < analysis->nr_nodes; i++)
		analysis->methods[analysis->all_nodes[i]->method->id].matters |=
			analysis->all_nodes[i]->fruitful;
	for (u32 i = 0; i < analysis->program->class_ids; i++)
		analysis->classes[i].initialized = false;
	nodes_release(analysis);
	analysis->steps = 0;
	analysis->values.work = 0;
	analysis->coarse = false;
}

/* Whether it has more to it than a call of the method that it overrides. */
static bool does_more_than_super(const struct dex_method *method)
{
	struct dex_code code;
	struct dex_insn insn;
	bool more = false;

	if (!method || !dex_code_open(method, &code))
		return false;
	for (u32 pc = 0, supers = 0; dex_decode(&code, pc, &insn); pc += insn.size) {
		const struct dex_method *callee = insn.op == OP_CALL ?
							  dex_method_at(code.file, insn.index) :
							  NULL;

		if (callee && callee->signature == method->signature)
			supers++;
		else if (callee)
			more |= !str_eq(callee->class->descriptor, "Landroid/util/Log;");
		else if (insn.op == OP_RETURN_VOID)
			more |= !supers;
		else
			more |= insn.op >= OP_SWITCH;
	}
	return more;
}

/* Whether a key handler compares something with KEYCODE_BACK. */
static bool tests_for_back(const struct dex_method *method)
{
	u32 target, holder = UINT32_MAX; /* the register that has that number */
	struct dex_code code;
	struct dex_insn insn;
	s32 key;

	dex_code_open(method, &code);
	for (u32 pc = 0; dex_decode(&code, pc, &insn); pc += insn.size) {
		if (insn.op == OP_NUMBER && insn.literal == KEYCODE_BACK)
			holder = insn.a;
		else if (insn.op == OP_NUMBER && insn.a == holder)
			holder = UINT32_MAX;
		else if (insn.op == OP_IF && (insn.a == holder || insn.b == holder))
			return true;
		/* The cases are in order. */
		for (u32 i = 0; insn.op == OP_SWITCH && i <= KEYCODE_BACK &&
				dex_switch_case(&code, pc, &insn, i, &key, &target);
		     i++)
			if (key == KEYCODE_BACK)
				return true;
	}
	return false;
}

/* What an activity overrides in the app's own classes. */
static void find_overrides(struct analysis *analysis, struct host *host)
{
	static const char *const handlers[] = { "onBackPressed", "onKeyDown", "onKeyUp" };
	const struct dex_class *class = dex_find_class(analysis->program, host->name);

	for (; class && class->file && !analysis->classes[class->id].support;
	     class = class->super) {
		if (!host->on_create.class_name && dex_named_method(class, "onCreate"))
			host->on_create = site_at(analysis, dex_named_method(class, "onCreate"), 0);
		/* R8 may have merged one of AndroidX's classes into this one. */
		if (dex_named_method(class, "onRetainNonConfigurationInstance"))
			return;
		host->takes_new_intents |= dex_named_method(class, "onNewIntent") != NULL;
		for (u32 i = 0; !host->back_handler.class_name && i < ARRAY_SIZE(handlers); i++) {
			const struct dex_method *method = dex_named_method(class, handlers[i]);

			if (does_more_than_super(method) && (!i || tests_for_back(method)))
				host->back_handler = site_at(analysis, method, 0);
		}
	}
}

static void note_missing_classes(struct analysis *analysis)
{
	struct starts *starts = analysis->starts;
	struct strbuf names = {};
	u32 count = 0;

	for (u32 i = 0; i < starts->nr_hosts; i++)
		if (starts->hosts[i].info && !starts->hosts[i].has_code && count++ < MAX_NAMED)
			strbuf_printf(&names, "%s%s", names.len ? ", " : "", starts->hosts[i].name);
	if (count > MAX_NAMED)
		strbuf_printf(&names, " and %u more", count - MAX_NAMED);
	if (count)
		notes_add(analysis->notes,
			  "the code lacks %s: is a split missing, or is it packed?", names.data);
	starts->incomplete |= count;
	strbuf_release(&names);
}

static int analyse(struct analysis *analysis, struct error *err)
{
	struct starts *starts = analysis->starts;
	int ret = dex_link(analysis->program, err);

	values_init(&analysis->values);
	list_init(&analysis->queue);
	if (!ret)
		ret = survey(analysis, err);
	if (ret)
		return ret;
	narrow_down(analysis);
	enter_hosts(analysis);
	analysis->cut_short |= !nodes_settle(analysis);
	gather(analysis);
	for (u32 i = 0; i < starts->nr_hosts; i++)
		if (starts->hosts[i].info)
			find_overrides(analysis, &starts->hosts[i]);
	note_missing_classes(analysis);
	if (analysis->cut_short)
		notes_add(
			analysis->notes,
			"the code was followed only up to the limit on work, so starts may be missing");
	starts->incomplete |= analysis->cut_short;
	return 0;
}

static void release(struct analysis *analysis)
{
	values_release(&analysis->values);
	hash_release(&analysis->layouts);
	nodes_release(analysis);
	arena_release(&analysis->arena);
	free(analysis->classes);
	free(analysis->methods);
	free(analysis->fields);
}

int starts_find_in(struct starts *starts, const struct package *package,
		   struct package_source *source, struct dex_program *program, struct strbuf *notes,
		   struct error *err)
{
	struct analysis analysis = { starts, package, source, notes, program };
	int ret;

	list_hosts(starts, package, source->module.root);
	starts->has_code = program->nr_files;
	ret = starts->has_code ? analyse(&analysis, err) : 0;
	release(&analysis);
	return ret;
}

int starts_find(struct starts *starts, const struct package *package, struct package_source *source,
		struct strbuf *notes, struct error *err)
{
	const struct apk_set *apks = &source->module.apks;
	struct dex_program program = {};
	int ret = 0;

	for (u32 i = 0; !ret && i < apks->count; i++)
		ret = read_dex_files(&program, &apks->parts[i], err);
	if (!ret)
		ret = starts_find_in(starts, package, source, &program, notes, err);
	dex_release(&program);
	return ret;
}

void starts_release(struct starts *starts)
{
	arena_release(&starts->arena);
}

bool host_has_action(const struct host *host, const char *text)
{
	for (const struct xml_node *node = host->node; node; node = xml_next(host->node, node))
		if (str_eq(node->name, "action") &&
		    strstr(xml_value(node, NS_ANDROID, "name") ?: "", text))
			return true;
	return false;
}

bool host_reads(const struct host *host, const struct start *start)
{
	for (u32 i = 0; i < host->nr_keys; i++)
		for (u32 j = 0; j < start->nr_extras; j++)
			if (!host->keys[i] || !start->extras[j].key ||
			    str_eq(host->keys[i], start->extras[j].key))
				return true;
	return host->reads_data && start->has_data;
}

bool start_varies(const struct start *start)
{
	for (u32 i = 0; i < start->nr_extras; i++)
		if (!start->extras[i].value)
			return true;
	return start->has_data && !start->data;
}

void site_print(struct strbuf *out, const struct site *site)
{
	strbuf_printf(out, "%s.%s", site->class_name, site->method);
	if (site->line)
		strbuf_printf(out, " (%s%s%u)", site->file ?: "line ", site->file ? ":" : "",
			      site->line);
}

const char *simple_class_name(const char *name)
{
	const char *dot = strrchr(name, '.'), *dollar = strrchr(dot ?: name, '$');

	return dollar ? dollar + 1 : dot ? dot + 1 : name;
}

bool site_equal(const struct site *a, const struct site *b)
{
	return a->pc == b->pc && str_eq(a->class_name, b->class_name) &&
	       str_eq(a->method, b->method);
}
