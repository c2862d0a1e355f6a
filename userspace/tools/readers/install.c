// SPDX-License-Identifier: MIT
/* The steps of a build that matter here, in their order, and who has the last word in each. */
#include "readers/install.h"

#include <sys/stat.h>
#include <unistd.h>

#include "base/io.h"
#include "readers/manifest.h"
#include "readers/merge.h"
#include "readers/notes.h"
#include "readers/wrap.h"

#define ALL_CONFIG_CHANGES UINT32_MAX

struct install {
	const struct install_options *options;
	const struct install_context *context;
	struct value_reader reader;
	struct module *app;
	struct package *package;
	struct wrap wrap; /* without words, unless the program is a wrapped one */
	const char *namespace;
	struct string_list placeholders; /* the first for a key wins */
};

/* The result lasts as long as the installation. */
static const char *locate(struct install *install, const char *path)
{
	const char *dir = install->context->dir, *kept;
	char *joined;

	if (path[0] == '/' || !dir || !*dir || str_eq(dir, "."))
		return path;
	joined = xasprintf("%s%s%s", dir, str_has_suffix(dir, "/") ? "" : "/", path);
	kept = xml_intern(install->reader.store, joined);
	free(joined);
	return kept;
}

static int read_res_dirs(struct install *install)
{
	const struct string_list *dirs = &install->options->res_dirs;
	int ret = 0;

	for (u32 i = 0; !ret && i < dirs->count; i++)
		ret = resources_read_dir(install->reader.resources, locate(install, dirs->items[i]),
					 install->reader.err);
	return ret;
}

static int open_paths(struct install *install, struct module *module, const char *first,
		      const struct string_list *others, const char *variant)
{
	struct string_list paths = {};
	int ret;

	string_list_add(&paths, first);
	for (u32 i = 0; others && i < others->count; i++)
		string_list_add(&paths, locate(install, others->items[i]));
	ret = module_open(module, &paths, variant, &install->reader);
	string_list_release(&paths);
	return ret;
}

static bool is_desktop_file(const char *path)
{
	return path && str_has_suffix(path, ".desktop");
}

static int read_wrap(struct install *install)
{
	const struct install_options *options = install->options;
	struct error *err = install->reader.err;

	if (options->wrap && wrap_split(&install->wrap.words, options->wrap, err))
		return error_prefix(err, -EINVAL, "--wrap: ");
	if (!is_desktop_file(options->path))
		return 0;
	if (options->exec)
		return error_set(err, -EINVAL, "%s names its program; leave out --exec",
				 options->path);
	return wrap_read_desktop(&install->wrap, locate(install, options->path),
				 install->reader.notes, err);
}

static int open_app(struct install *install)
{
	const struct install_context *context = install->context;
	const char *path = install->options->path;
	struct xml_place start = { context->input_name ? context->input_name : "standard input",
				   max(context->input_line, 1) };

	if (!path || is_desktop_file(path))
		return wrap_make_manifest(&install->wrap, path ?: "--wrap", install->app,
					  &install->reader);
	if (!str_eq(path, "-"))
		return open_paths(install, install->app, locate(install, path),
				  &install->options->splits, install->options->variant);
	if (!context->input)
		return error_set(install->reader.err, -EINVAL,
				 "\"-\" needs a manifest on standard input (<<EOF in a scenario)");
	return module_parse(install->app, start, context->input, context->input_size,
			    &install->reader);
}

static const char *first_of(const char *a, const char *b, const char *c)
{
	return a ? a : b ? b : c;
}

/* "android" is the one package that Android lets go without a dot. */
static int check_name(struct install *install, const char *what, const char *name)
{
	if (name[0] != '.' && strlen(name) <= PACKAGE_MAX_NAME &&
	    (dotted_name_valid(name, true) || str_eq(name, "android")))
		return 0;
	return xml_error(
		install->reader.err, &install->app->root->place,
		"the %s cannot be \"%.300s\": it must be like com.example.app, in at most %u bytes",
		what, name, PACKAGE_MAX_NAME);
}

static int choose_names(struct install *install)
{
	const struct install_options *options = install->options;
	const struct variant *variant = install->app->variant;
	const char *declared = xml_value(install->app->root, NS_NONE, "package");
	const char *id = first_of(options->package, variant->application_id,
				  variant->namespace ? NULL : declared);
	const char *namespace = first_of(options->namespace, variant->namespace, declared);
	const char *suffix = options->package ? NULL : variant->application_id_suffix;
	int ret;

	if (options->variant && !variant->dir)
		return error_set(install->reader.err, -EINVAL,
				 "--variant needs a project's folder, and %s is none",
				 options->path ?: "--wrap");
	if (!id && !namespace)
		return xml_error(
			install->reader.err, &install->app->root->place,
			"the <manifest> has no package attribute; give the application id with --package ID (and --namespace NS if that differs)");
	if (!id && variant->namespace)
		notes_add(install->reader.notes,
			  "the application id is assumed to be the namespace, %s (--package ID)",
			  namespace);
	if (!namespace && !options->package)
		notes_add(install->reader.notes,
			  "the namespace is assumed to be the application id, %s (--namespace NS)",
			  id);

	install->namespace = namespace ? namespace : id;
	install->package->name = xasprintf("%s%s", id ? id : namespace, suffix ? suffix : "");
	ret = check_name(install, "application id", install->package->name);
	if (ret || (install->namespace[0] != '.' && dotted_name_valid(install->namespace, false) &&
		    strlen(install->namespace) <= PACKAGE_MAX_NAME))
		return ret;
	return check_name(install, "namespace", install->namespace);
}

/* The later of two in one list wins, as on a command line. */
static void add_placeholders(struct install *install, const struct string_list *list)
{
	for (u32 i = list->count; i--;)
		string_list_add(&install->placeholders, list->items[i]);
}

static int fill_placeholders(struct install *install, struct xml_node *root)
{
	return merge_fill_placeholders(install->reader.store, root, &install->placeholders,
				       install->reader.err);
}

/* The package attribute may itself have a placeholder, and ${applicationId} depends on it. */
static int name_app(struct install *install)
{
	struct string_list *placeholders = &install->placeholders;
	int ret;

	add_placeholders(install, &install->options->placeholders);
	add_placeholders(install, &install->app->variant->placeholders);
	ret = fill_placeholders(install, install->app->root);
	if (!ret)
		ret = choose_names(install);
	if (ret)
		return ret;
	*array_push(placeholders->items, placeholders->count) = xasprintf("applicationId=%s",
									  install->package->name);
	*array_push(placeholders->items, placeholders->count) = xasprintf("packageName=%s",
									  install->package->name);
	return fill_placeholders(install, install->app->root);
}

/* Splits "NS=PATH", unless a file has that very name. */
static const char *library_path(struct install *install, const char *option, char **namespace)
{
	const char *equals = strchr(option, '='), *path = locate(install, option);

	*namespace = NULL;
	if (!equals || !access(path, F_OK))
		return path;
	*namespace = xstrndup(option, equals - option);
	if (dotted_name_valid(*namespace, true))
		return locate(install, equals + 1);
	str_set(namespace, NULL);
	return path;
}

/* What the build itself merges has no conflict, so there the first value wins without an error. */
static int merge_piece(struct install *install, const struct piece *library, const char *given,
		       bool strict)
{
	const char *known = first_of(given, library->variant->namespace,
				     xml_value(library->root, NS_NONE, "package"));
	char *inferred = known ? NULL : merge_infer_namespace(install->app->root, library->root);
	const char *namespace = first_of(known, inferred, install->namespace);
	int ret;

	add_placeholders(install, &library->variant->placeholders);
	if (strlen(namespace) > PACKAGE_MAX_NAME)
		ret = xml_error(install->reader.err, &library->root->place,
				"the namespace is longer than %u bytes", PACKAGE_MAX_NAME);
	else
		ret = fill_placeholders(install, library->root);
	if (!ret && merge_complete_names(install->reader.store, library->root, namespace) && !known)
		notes_add(
			install->reader.notes,
			"%s names no package, so its namespace is assumed to be %s (--merge NS=PATH)",
			library->root->place.file, namespace);
	if (!ret && library->overlay)
		merge_overlay(install->app->root, library->root, namespace);
	else if (!ret)
		ret = merge_library(install->app->root, library->root, namespace,
				    strict ? install->reader.err : NULL);
	free(inferred);
	return ret;
}

static int merge_own_pieces(struct install *install)
{
	const struct module *app = install->app;
	int ret = 0;

	merge_complete_names(install->reader.store, app->root, install->namespace);
	for (u32 i = app->nr_pieces; !ret && i--;)
		if (app->pieces[i].overlay)
			ret = merge_piece(install, &app->pieces[i], install->namespace, false);
	for (u32 i = 0; !ret && i < app->nr_pieces; i++)
		if (!app->pieces[i].overlay)
			ret = merge_piece(install, &app->pieces[i], NULL, false);
	return ret;
}

static int merge_given(struct install *install, const char *option)
{
	struct module library = {};
	char *namespace;
	int ret = open_paths(install, &library, library_path(install, option, &namespace), NULL,
			     NULL);

	if (!ret)
		ret = merge_piece(install, &(struct piece){ library.root, library.variant },
				  namespace, true);
	for (u32 i = 0; !ret && i < library.nr_pieces; i++) {
		library.pieces[i].overlay = false;
		ret = merge_piece(install, &library.pieces[i], NULL, false);
	}
	module_release(&library);
	free(namespace);
	return ret;
}

static int merge_libraries(struct install *install)
{
	const struct string_list *merges = &install->options->merges;
	int ret = merge_own_pieces(install);

	for (u32 i = 0; !ret && i < merges->count; i++)
		ret = merge_given(install, merges->items[i]);
	return ret ? ret : merge_finish(install->app->root, install->reader.err);
}

/* Whoever can replace the program has the app's data and rights. */
static int check_exec_is_safe(const struct install *install, const char *option)
{
	const char *exec = install->package->exec;
	char *path = xstrdup(exec), *slash;
	struct stat st;
	int ret = 0;

	for (; !ret && (slash = strrchr(path, '/')); *slash = '\0') {
		if (!stat(path, &st) && (st.st_mode & 0002) &&
		    !(S_ISDIR(st.st_mode) && (st.st_mode & S_ISVTX)))
			ret = error_set(install->reader.err, -EPERM,
					"%s %s: any user could replace it; run chmod o-w on %s",
					option, exec, path);
		if (install->context->throwaway)
			break;
	}
	free(path);
	return ret;
}

/* Makes the package's program @path, without its links. */
static int take_exec(struct install *install, const char *option, const char *path)
{
	struct error *err = install->reader.err;
	struct stat st;

	install->package->exec = realpath(path, NULL);
	if (!install->package->exec || stat(path, &st))
		return error_set(err, -errno, "%s %s: %m", option, path);
	if (!S_ISREG(st.st_mode) || !(st.st_mode & 0111))
		return error_set(err, -EACCES, "%s %s: not an executable file", option, path);
	return check_exec_is_safe(install, option);
}

/* One that was found by its name keeps that, as many programs act on what they are called. */
static int take_wrapped(struct install *install)
{
	const char *option = install->options->wrap ? "--wrap" : "Exec";
	struct launch *launch = &install->package->launch;
	const struct string_list *words = &install->wrap.words;
	struct string_list added = launch->arguments;
	const char *name = words->items[0];
	char *path = strchr(name, '/') ? xstrdup(locate(install, name)) : find_program(name);
	int ret;

	if (!path)
		return error_set(install->reader.err, -ENOENT, "%s: there is no %s in PATH", option,
				 name);
	ret = take_exec(install, option, path);
	if (!ret && path[0] == '/' && !strstr(path, "/../")) {
		str_set(&install->package->exec, path);
		ret = check_exec_is_safe(install, option);
	}
	free(path);
	launch->flags |= LAUNCH_WRAPPED;
	launch->arguments = (struct string_list){};
	for (u32 i = 1; i < words->count; i++)
		string_list_add(&launch->arguments, words->items[i]);
	for (u32 i = 0; i < added.count; i++)
		string_list_add(&launch->arguments, added.items[i]);
	string_list_release(&added);
	return ret ?: launch_check(launch, install->reader.err);
}

static int find_exec(struct install *install)
{
	const struct install_options *options = install->options;

	launch_copy(&install->package->launch, &options->launch);
	if (install->wrap.words.count)
		return take_wrapped(install);
	if (options->exec)
		return take_exec(install, "--exec", locate(install, options->exec));
	if (options->launch.arguments.count)
		return error_set(install->reader.err, -EINVAL,
				 "--arg needs a program: give --exec");
	return 0;
}

static int read_manifest(struct install *install)
{
	install->package->target_sdk = install->options->target_sdk;
	return manifest_read(&install->reader, install->app->root,
			     install->app->variant->target_sdk, install->package);
}

/* A relaunch would end the program, which follows its window's size by itself. */
static int adapt_to_wrap(struct install *install)
{
	struct package *package = install->package;

	for (u32 i = 0; package_is_wrapped(package) && i < package->nr_activities; i++)
		package->activities[i].config_changes = ALL_CONFIG_CHANGES;
	return 0;
}

int package_load_source(const struct install_options *options,
			const struct install_context *context, struct package_source *source,
			struct package **package, struct strbuf *notes, struct error *err)
{
	static int (*const steps[])(struct install *) = {
		read_res_dirs,	 read_wrap, open_app,	   name_app,
		merge_libraries, find_exec, read_manifest, adapt_to_wrap,
	};
	struct install install = {
		.options = options,
		.context = context,
		.reader = { &source->store, &source->resources, notes, err },
		.app = &source->module,
		.package = package_new(),
	};
	int ret = 0;

	for (u32 i = 0; !ret && i < ARRAY_SIZE(steps); i++)
		ret = steps[i](&install);
	*package = ret ? NULL : package_get(install.package);
	package_put(install.package);
	string_list_release(&install.placeholders);
	wrap_release(&install.wrap);
	return ret;
}

void package_source_release(struct package_source *source)
{
	module_release(&source->module);
	resources_release(&source->resources);
	xml_store_release(&source->store);
}

int package_load(const struct install_options *options, const struct install_context *context,
		 struct package **package, struct strbuf *notes, struct error *err)
{
	struct package_source source = {};
	int ret = package_load_source(options, context, &source, package, notes, err);

	package_source_release(&source);
	return ret;
}

int package_load_text(const char *manifest, struct package **package, struct error *err)
{
	struct install_context context = { .input = manifest,
					   .input_size = strlen(manifest),
					   .input_name = "manifest" };
	struct install_options options = { .path = "-" };
	struct strbuf notes = {};
	int ret = package_load(&options, &context, package, &notes, err);

	strbuf_release(&notes);
	return ret;
}
