// SPDX-License-Identifier: MIT
#include "readers/module.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/text.h"
#include "readers/apk.h"
#include "readers/install.h"
#include "readers/notes.h"

#define MANIFEST "AndroidManifest.xml"
#define MAIN_SET "src/main/"

/* Under the folder that was given: a module, a project, or a Flutter or React Native project. */
static const char *const manifest_dirs[] = {
	MAIN_SET, "", "app/" MAIN_SET, "android/app/" MAIN_SET, "src/androidMain/",
};

static bool exists(const char *path)
{
	return !access(path, F_OK);
}

static int check_root(const struct module *module, struct error *err)
{
	const struct xml_node *root = module->root;

	if (str_eq(root->name, "manifest"))
		return 0;
	return xml_error(err, &root->place, "the root element is <%s>, not <manifest>", root->name);
}

int module_parse(struct module *module, struct xml_place start, const void *data, size_t size,
		 struct value_reader *reader)
{
	struct xml_store *store = reader->store;
	struct error *err = reader->err;
	int ret;

	if (is_zip(data, size))
		ret = apk_read(store, start.file, data, size, &module->root, reader->resources,
			       err);
	else if (size > MANIFEST_MAX_SIZE)
		ret = xml_error(err, &start, "the manifest is larger than the limit of %u MiB",
				MANIFEST_MAX_SIZE >> 20);
	else if (is_binary_xml(data, size))
		ret = binary_xml_parse(store, start.file, data, size, &module->root, err);
	else
		ret = xml_parse(store, start, data, size, &module->root, err);
	return ret ? ret : check_root(module, err);
}

/* An APK may be far larger than what is needed of it, so it is not read whole. */
static int open_file(struct module *module, const char *path, struct value_reader *reader)
{
	int ret, fd = open(path, O_RDONLY | O_CLOEXEC);
	struct strbuf raw = {};
	char magic[4];

	if (fd < 0)
		return error_set(reader->err, -errno, "%s: %m", path);
	if (pread(fd, magic, sizeof(magic), 0) == sizeof(magic) && is_zip(magic, sizeof(magic))) {
		ret = apk_read(reader->store, path, NULL, 0, &module->root, reader->resources,
			       reader->err);
		if (!ret)
			ret = check_root(module, reader->err);
	} else {
		ret = file_read_fd(fd, path, MANIFEST_MAX_SIZE, &raw, reader->err);
		if (!ret)
			ret = module_parse(module, (struct xml_place){ path, 1 }, raw.data, raw.len,
					   reader);
	}
	strbuf_release(&raw);
	close(fd);
	return ret;
}

/* @dir is "" or ends in '/', here and below. */
static char *find_script(const char *dir)
{
	const char *set = str_has_suffix(dir, MAIN_SET) ? MAIN_SET : "";
	char *real = realpath(*dir ? dir : ".", NULL), *path;
	const char *up = "";

	if (!*set && real &&
	    (str_has_suffix(real, "/src/main") || str_has_suffix(real, "/src/androidMain")))
		up = "../../";
	free(real);
	path = xasprintf("%.*s%sbuild.gradle.kts", (int)(strlen(dir) - strlen(set)), dir, up);
	if (!exists(path))
		*strrchr(path, '.') = '\0';
	if (exists(path))
		return path;
	free(path);
	return NULL;
}

static void add_script_resources(const struct gradle *gradle, struct resources *resources)
{
	for (u32 i = gradle->resources.count; i--;) {
		const char *setting = gradle->resources.items[i], *equals = strchr(setting, '=');
		char *key = xstrndup(setting, equals - setting);
		struct resource *resource = resources_add(resources, key);

		if (resource)
			resource->text = resource_unescape(equals + 1, true);
		free(key);
	}
}

static int read_script(struct module *module, const char *dir, struct value_reader *reader)
{
	char *path = find_script(dir);
	struct strbuf text = {};
	int ret;

	if (!path) {
		notes_add(reader->notes,
			  "no build.gradle or build.gradle.kts goes with %s" MANIFEST, dir);
		return 0;
	}
	ret = text_read(path, GRADLE_MAX_SIZE, &text, reader->err);
	if (!ret)
		gradle_parse(&module->gradle, path, strbuf_str(&text), reader->notes);
	add_script_resources(&module->gradle, reader->resources);
	strbuf_release(&text);
	free(path);
	return ret;
}

static int open_source_set(struct module *module, const char *dir, struct value_reader *reader)
{
	char *manifest = xasprintf("%s" MANIFEST, dir), *res = xasprintf("%sres", dir);
	int ret = open_file(module, manifest, reader);

	if (!ret)
		ret = read_script(module, dir, reader);
	if (!ret && exists(res))
		ret = resources_read_dir(reader->resources, res, reader->err);
	free(manifest);
	free(res);
	return ret;
}

static char *find_manifest(const char *folder)
{
	const char *slash = str_has_suffix(folder, "/") ? "" : "/";

	for (u32 i = 0; i < ARRAY_SIZE(manifest_dirs); i++) {
		char *path = xasprintf("%s%s%s" MANIFEST, folder, slash, manifest_dirs[i]);

		if (exists(path))
			return path;
		free(path);
	}
	return NULL;
}

int module_open(struct module *module, const char *path, struct value_reader *reader)
{
	struct stat st;
	char *dir;
	int ret;

	if (!stat(path, &st) && S_ISDIR(st.st_mode))
		dir = find_manifest(path);
	else if (str_has_suffix(path, MAIN_SET MANIFEST))
		dir = xstrdup(path);
	else
		return open_file(module, path, reader);
	if (!dir)
		return error_set(reader->err, -ENOENT,
				 "%s: no " MANIFEST " is in this folder, in " MAIN_SET
				 " or in app/" MAIN_SET,
				 path);
	dir[strlen(dir) - strlen(MANIFEST)] = '\0';
	ret = open_source_set(module, dir, reader);
	free(dir);
	return ret;
}
