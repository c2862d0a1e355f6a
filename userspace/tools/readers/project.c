// SPDX-License-Identifier: MIT
#include "readers/project.h"

#include <ctype.h>

#include "base/text.h"
#include "readers/folder.h"
#include "readers/notes.h"

#define MAX_MODULES 1000
#define MAX_APPLIED 16 /* scripts, for one build script */
#define MAX_LEVELS_UP 5
#define MAX_SOURCE_DEPTH 12

struct build {
	struct project *project;
	struct gradle_reader reader;
	struct variables variables;
	struct strbuf *notes;
	struct strbuf unsaid; /* the notes on scripts that are only looked into */
	char *root;
	struct gradle settings;
	struct gradle shared; /* the root's script, and the build's own plugins */
	const char *dir; /* of the script that is being read */
	u32 nr_applied;
	struct error *err;
	int ret; /* the first error sticks */
};

/* A byte of another encoding, in a comment or a label, does no harm to what is read here. */
static bool read_text(struct build *build, const char *path, struct strbuf *text)
{
	struct strbuf raw = {};

	if (!build->ret)
		build->ret = file_read(path, GRADLE_MAX_SIZE, &raw, build->err);
	if (!build->ret)
		build->ret = text_decode_as(TEXT_KEEP_BYTES, path, raw.data, raw.len, text,
					    build->err);
	strbuf_release(&raw);
	return !build->ret;
}

static bool parse_file(struct build *build, struct gradle *gradle, const char *dir,
		       const char *name)
{
	char *path = xasprintf("%s%s", dir, name);
	bool found = folder_has(dir, name) && !is_folder(path);
	struct strbuf text = {};

	if (found && read_text(build, path, &text))
		gradle_parse(&build->reader, gradle, path, strbuf_str(&text));
	strbuf_release(&text);
	free(path);
	return found;
}

static bool apply(struct gradle_reader *reader, struct gradle *gradle, const char *path)
{
	struct build *build = container_of(reader, struct build, reader);

	return build->nr_applied++ < MAX_APPLIED && (parse_file(build, gradle, build->dir, path) ||
						     parse_file(build, gradle, build->root, path));
}

/* @name is "build" or "settings".  What is not read gets notes only if @aloud. */
static bool read_script(struct build *build, struct gradle *gradle, const char *dir,
			const char *name, bool aloud)
{
	char *groovy = xasprintf("%s.gradle", name), *kotlin = xasprintf("%s.kts", groovy);
	bool found;

	build->dir = dir;
	build->nr_applied = 0;
	build->reader.notes = aloud ? build->notes : &build->unsaid;
	found = parse_file(build, gradle, dir, kotlin) || parse_file(build, gradle, dir, groovy);
	build->project->incomplete |= aloud && gradle->incomplete;
	free(groovy);
	free(kotlin);
	return found;
}

static bool has_settings(const char *dir)
{
	return folder_has(dir, "settings.gradle") || folder_has(dir, "settings.gradle.kts");
}

static bool has_script(const char *dir)
{
	return folder_has(dir, "build.gradle") || folder_has(dir, "build.gradle.kts");
}

/* The nearest folder with settings; failing that, the one above if it has a script. */
static char *find_root(const char *dir)
{
	char *above, *root = xstrdup(dir);

	for (u32 i = 0; i < MAX_LEVELS_UP && !has_settings(root) && !folder_has(root, ".git");
	     i++) {
		above = folder_above(root);
		free(root);
		root = above;
	}
	if (has_settings(root))
		return root;
	free(root);
	above = folder_above(dir);
	if (has_script(above))
		return above;
	free(above);
	return xstrdup(dir);
}

static void read_catalogs(struct build *build)
{
	char *dir = folder_join(build->root, "gradle");
	struct string_list files = {};
	struct strbuf text = {};

	folder_find(dir, ".versions.toml", 0, &files);
	for (u32 i = 0; i < files.count && read_text(build, files.items[i], &text); i++) {
		char *name = files.items[i] + strlen(dir);

		*strchr(name, '.') = '\0';
		variables_read_catalog(&build->variables, name, strbuf_str(&text));
		strbuf_truncate(&text, 0);
	}
	strbuf_release(&text);
	string_list_release(&files);
	free(dir);
}

static void read_properties(struct build *build, const char *dir)
{
	char *path = xasprintf("%sgradle.properties", dir);
	struct strbuf text = {};

	if (folder_has(path, "") && read_text(build, path, &text))
		variables_read_properties(&build->variables, strbuf_str(&text));
	strbuf_release(&text);
	free(path);
}

/* The build's own code has constants, and its plugins often set the target SDK. */
static void read_build_logic(struct build *build, const char *name)
{
	static const char *const suffixes[] = { ".java", ".groovy", ".kt", ".kts", ".gradle" };
	char *dir = folder_join(build->root, name);
	struct string_list files = {};

	for (u32 i = 0; i < ARRAY_SIZE(suffixes); i++)
		folder_find(dir, suffixes[i], MAX_SOURCE_DEPTH, &files);
	build->dir = dir;
	build->reader.notes = &build->unsaid;
	/* Twice, since a file may use a constant of a later one. */
	for (u32 i = 0; i < 2 * files.count; i++) {
		const char *file = files.items[i % files.count];
		struct gradle other = {};
		bool for_apps = !strcasestr(basename(file), "test") &&
				!strcasestr(basename(file), "library");

		if (strstr(file + strlen(dir), "src/main/"))
			parse_file(build, for_apps ? &build->shared : &other, "", file);
		gradle_release(&other);
	}
	string_list_release(&files);
	free(dir);
}

static void read_root(struct build *build)
{
	variables_set(&build->variables, "rootDir", ".");
	variables_set(&build->variables, "projectDir", ".");
	read_properties(build, build->root);
	read_catalogs(build);
	read_script(build, &build->settings, build->root, "settings", false);
	read_build_logic(build, "buildSrc");
	for (u32 i = 0; i < build->settings.builds.count; i++)
		read_build_logic(build, build->settings.builds.items[i]);
	read_script(build, &build->shared, build->root, "build", false);
}

/* projects.appCommon is the module :app-common, so only letters and digits are compared. */
static bool same_letters(const char *a, const char *b)
{
	for (;; a++, b++) {
		a += strspn(a, "-_:/");
		b += strspn(b, "-_:/");
		if (!*a || tolower((u8)*a) != tolower((u8)*b))
			return !*a && !*b;
	}
}

/* The folder of the module @path, to be freed. */
static char *module_folder(const struct build *build, const char *path)
{
	char *relative, *dir;

	for (u32 i = build->settings.nr_links; i--;) {
		const struct gradle_link *link = &build->settings.links[i];

		if (!same_letters(link->path, path))
			continue;
		if (link->folder)
			return folder_join(build->root, link->folder);
		path = link->path;
	}
	relative = xstrdup(path + (*path == ':'));
	for (char *colon = relative; (colon = strchr(colon, ':'));)
		*colon = '/';
	dir = folder_join(build->root, relative);
	free(relative);
	return dir;
}

static bool has_manifest(const char *dir)
{
	char *set = variant_main_set(dir);

	free(set);
	return set;
}

static void find_applications(struct build *build, struct string_list *apps)
{
	struct string_list dirs = {};

	for (u32 i = 0; i < build->settings.nr_links; i++)
		*array_push(dirs.items, dirs.count) = module_folder(build,
								    build->settings.links[i].path);
	if (!dirs.count || build->settings.incomplete)
		folder_find(build->root, "/", 1, &dirs);
	for (u32 i = 0; i < dirs.count; i++) {
		struct gradle gradle = {};

		read_script(build, &gradle, dirs.items[i], "build", false);
		if (gradle.application && !string_list_has(apps, dirs.items[i]))
			string_list_add(apps, dirs.items[i]);
		gradle_release(&gradle);
	}
	string_list_release(&dirs);
}

/* Of several applications, the one called "app" is taken. */
static char *choose_application(struct build *build, const char *dir)
{
	char *usual = folder_join(dir, "app"), *chosen = NULL;
	struct string_list apps = {};
	struct strbuf others = {};

	find_applications(build, &apps);
	if (apps.count == 1)
		chosen = xstrdup(apps.items[0]);
	else if (has_manifest(usual))
		chosen = xstrdup(usual);
	for (u32 i = 0; i < apps.count; i++)
		if (!str_eq(apps.items[i], chosen))
			strbuf_printf(&others, "%s%s", others.len ? ", " : "", apps.items[i]);

	if (chosen && others.len)
		notes_add(build->notes, "the application is taken to be %s; there is also %s",
			  chosen, others.data);
	else if (others.len && !build->ret)
		build->ret = error_set(build->err, -EINVAL,
				       "there are %u applications; give the folder of one: %s",
				       apps.count, others.data);
	strbuf_release(&others);
	string_list_release(&apps);
	free(usual);
	return chosen;
}

/* Takes @dir. */
static struct variant *add_module(struct project *project, char *dir)
{
	struct variant *module = array_push(project->modules, project->nr_modules);

	module->dir = dir;
	return module;
}

static void add_dependency(struct build *build, const char *user, const struct gradle_link *link)
{
	struct project *project = build->project;
	char *dir = module_folder(build, link->path);
	bool known = false;

	for (u32 i = 0; i < project->nr_modules; i++)
		known |= str_eq(project->modules[i].dir, dir);
	if (!known && project->nr_modules < MAX_MODULES && (has_script(dir) || has_manifest(dir))) {
		add_module(project, dir);
		return;
	}
	if (!known)
		notes_add(build->notes, "%sbuild.gradle%s:%u: the module %s was not read: %s%s",
			  user, folder_has(user, "build.gradle.kts") ? ".kts" : "", link->line,
			  link->path,
			  project->nr_modules < MAX_MODULES ? "it is not in " :
							      "over the limit of 1,000 modules at ",
			  dir);
	project->incomplete |= !known;
	free(dir);
}

static void read_module(struct build *build, u32 index, const char *variant)
{
	struct project *project = build->project;
	struct variant *module = &project->modules[index];
	const char *dir = module->dir;
	struct gradle gradle = {};

	read_properties(build, dir);
	if (!read_script(build, &gradle, dir, "build", true))
		notes_add(build->notes, "no build.gradle or build.gradle.kts is in %s",
			  *dir ? dir : "this folder");
	if (index)
		variant_match(module, &gradle, project->modules);
	else if (!build->ret)
		build->ret = variant_choose(module, &gradle, variant, build->err);
	if (!build->ret)
		variant_resolve(module, &gradle);
	/* The list of modules may move as it grows. */
	for (u32 i = 0; !build->ret && i < gradle.nr_links; i++)
		if (variant_includes(&project->modules[index], gradle.links[i].variant))
			add_dependency(build, dir, &gradle.links[i]);
	gradle_release(&gradle);
}

static void take_shared_target(struct build *build, struct variant *app)
{
	const struct gradle_block *defaults = gradle_find(&build->shared, BLOCK_DEFAULTS, "");

	if (app->target_sdk || !defaults || !defaults->target_sdk)
		return;
	app->target_sdk = (u16)strtoul(defaults->target_sdk, NULL, 10);
	if (app->target_sdk)
		notes_add(
			build->notes,
			"the target SDK is taken to be %u, as the build sets it outside the module (--target-sdk N)",
			app->target_sdk);
}

/* @name ends in '/'. */
static bool may_be_flavor(const char *name)
{
	return !strcasestr(name, "main/") && !strcasestr(name, "test") &&
	       !strcasestr(name, "debug") && !str_eq(name, "release/");
}

/* A plugin may declare flavours, and then only their source sets show. */
static void note_unknown_flavors(struct build *build, const struct variant *app)
{
	char *src = folder_join(app->dir, "src");
	struct string_list sets = {};

	if (app->words.count == 1)
		folder_find(src, "/", 0, &sets);
	for (u32 i = 0; i < sets.count; i++) {
		const char *set = sets.items[i];

		if (!folder_has(set, MANIFEST) || !may_be_flavor(set + strlen(src)))
			continue;
		notes_add(build->notes,
			  "%s" MANIFEST " is not part of %s as that was read (--merge)", set,
			  app->name);
		build->project->incomplete = true;
	}
	string_list_release(&sets);
	free(src);
}

static void note_built_files(struct build *build, const struct variant *app)
{
	static const char *const places[][2] = {
		{ "build/outputs/apk", ".apk" },
		{ "build/outputs/bundle", ".aab" },
		{ "release", ".apk" },
		{ "release", ".aab" },
		{ "build/intermediates/merged_manifests", MANIFEST },
		{ "build/intermediates/merged_manifest", MANIFEST },
	};
	struct string_list found = {};
	const char *best = NULL;

	for (u32 i = 0; i < ARRAY_SIZE(places); i++) {
		char *dir = folder_join(app->dir, places[i][0]);

		folder_find(dir, places[i][1], 3, &found);
		free(dir);
	}
	for (u32 i = found.count; i--;)
		if (!strstr(found.items[i], "ndroidTest"))
			best = found.items[i];
	if (best)
		notes_add(build->notes,
			  "%s would tell more: it has %sthe manifests of all libraries", best,
			  str_has_suffix(best, MANIFEST) ? "" : "the code, and ");
	string_list_release(&found);
}

/* A source set stands for its module, and a Flutter or React Native project for its android/. */
static char *starting_folder(const char *path)
{
	char *dir = folder_join("", path), *real = realpath(*dir ? dir : ".", NULL), *next;
	bool source_set = real && (str_has_suffix(real, "/src/main") ||
				   str_has_suffix(real, "/src/androidMain"));

	for (u32 i = 0; source_set && i < 2; i++) {
		next = folder_above(dir);
		free(dir);
		dir = next;
	}
	free(real);
	if (has_manifest(dir) || has_settings(dir) || !folder_has(dir, "android/app"))
		return dir;
	next = folder_join(dir, "android");
	free(dir);
	return next;
}

static void read_modules(struct build *build, const char *variant)
{
	struct project *project = build->project;

	for (u32 i = 0; !build->ret && i < project->nr_modules; i++)
		read_module(build, i, variant);
	if (build->ret)
		return;
	if (project->modules->one_of_several && !variant)
		notes_add(build->notes, "the variant is taken to be %s (--variant NAME)",
			  project->modules->name);
	take_shared_target(build, project->modules);
	note_unknown_flavors(build, project->modules);
	note_built_files(build, project->modules);
}

int project_read(struct project *project, const char *path, const char *variant,
		 struct strbuf *notes, struct error *err)
{
	struct build build = {
		project, { &build.variables, .apply = apply }, .notes = notes, .err = err
	};
	char *dir = starting_folder(path), *app;
	bool is_module = has_manifest(dir) || (has_script(dir) && folder_has(dir, "src"));

	build.root = is_module ? find_root(dir) : xstrdup(dir);
	read_root(&build);
	app = is_module ? xstrdup(dir) : choose_application(&build, dir);
	if (app) {
		add_module(project, app);
		read_modules(&build, variant);
	}
	if (!build.ret && (!app || !project->modules->manifest))
		build.ret =
			error_set(err, -ENOENT,
				  "%s: no " MANIFEST
				  " is in this folder, in src/main/ or in an application module",
				  path);
	gradle_release(&build.settings);
	gradle_release(&build.shared);
	variables_release(&build.variables);
	strbuf_release(&build.unsaid);
	free(build.root);
	free(dir);
	return build.ret;
}

void project_release(struct project *project)
{
	for (u32 i = 0; i < project->nr_modules; i++)
		variant_release(&project->modules[i]);
	free(project->modules);
}
