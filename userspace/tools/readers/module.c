// SPDX-License-Identifier: MIT
#include "readers/module.h"

#include <fcntl.h>
#include <unistd.h>

#include "base/text.h"
#include "readers/folder.h"
#include "readers/install.h"

static const struct variant no_variant;

static int check_root(const struct xml_node *root, struct error *err)
{
	if (str_eq(root->name, "manifest"))
		return 0;
	return xml_error(err, &root->place, "the root element is <%s>, not <manifest>", root->name);
}

static void add_piece(struct module *module, struct piece piece)
{
	*array_push(module->pieces, module->nr_pieces) = piece;
}

static int finish_apks(struct module *module, struct value_reader *reader)
{
	int ret = apk_set_finish(&module->apks, reader->resources, reader->err);

	module->root = module->apks.parts->manifest;
	for (u32 i = 1; i < module->apks.count; i++)
		add_piece(module, (struct piece){ module->apks.parts[i].manifest, &no_variant });
	return ret ? ret : check_root(module->root, reader->err);
}

int module_parse(struct module *module, struct xml_place start, const void *data, size_t size,
		 struct value_reader *reader)
{
	struct xml_store *store = reader->store;
	struct error *err = reader->err;
	int ret;

	module->variant = &no_variant;
	if (is_zip(data, size)) {
		ret = apk_set_add(&module->apks, store, start.file, data, size, err);
		return ret ? ret : finish_apks(module, reader);
	}
	if (size > MANIFEST_MAX_SIZE)
		ret = xml_error(err, &start, "the manifest is larger than the limit of %u MiB",
				MANIFEST_MAX_SIZE >> 20);
	else if (is_binary_xml(data, size))
		ret = binary_xml_parse(store, start.file, data, size, &module->root, err);
	else
		ret = xml_parse(store, start, data, size, &module->root, err);
	return ret ? ret : check_root(module->root, err);
}

static int open_apks(struct module *module, const struct string_list *paths,
		     struct value_reader *reader)
{
	int ret = 0;

	for (u32 i = 0; !ret && i < paths->count; i++)
		ret = apk_set_add(&module->apks, reader->store, paths->items[i], NULL, 0,
				  reader->err);
	return ret ? ret : finish_apks(module, reader);
}

/* An APK may be far larger than what is needed of it, so it is not read whole. */
static int open_file(struct module *module, const struct string_list *paths,
		     struct value_reader *reader)
{
	const char *path = paths->items[0];
	int ret, fd = open(path, O_RDONLY | O_CLOEXEC);
	char magic[4];

	if (fd < 0)
		return error_set(reader->err, -errno, "%s: %m", path);
	if (paths->count > 1 ||
	    (pread(fd, magic, sizeof(magic), 0) == sizeof(magic) && is_zip(magic, sizeof(magic)))) {
		ret = open_apks(module, paths, reader);
	} else {
		ret = file_read_fd(fd, path, MANIFEST_MAX_SIZE, &module->raw, reader->err);
		if (!ret)
			ret = module_parse(module, (struct xml_place){ path, 1 }, module->raw.data,
					   module->raw.len, reader);
	}
	close(fd);
	return ret;
}

static int read_resources(const struct variant *variant, struct value_reader *reader)
{
	int ret = 0;

	for (u32 i = variant->resources.count; i--;) {
		const char *setting = variant->resources.items[i], *equals = strchr(setting, '=');
		char *key = xstrndup(setting, equals - setting);
		struct resource *resource = resources_add(reader->resources, key);

		if (resource)
			resource->text = resource_unescape(equals + 1, true);
		free(key);
	}
	for (u32 i = 0; !ret && i < variant->res_dirs.count; i++)
		ret = resources_read_dir(reader->resources, variant->res_dirs.items[i],
					 reader->err);
	return ret;
}

static int read_manifest(const char *path, struct xml_node **root, struct value_reader *reader)
{
	struct module file = {};
	int ret = open_file(&file, &(struct string_list){ (char **)&path, 1 }, reader);

	*root = file.root;
	module_release(&file);
	return ret;
}

static int read_variant(struct module *module, const struct variant *variant,
			struct value_reader *reader)
{
	struct piece piece = { .variant = variant, .overlay = variant == module->variant };
	int ret = 0;

	for (u32 i = 0; !ret && i < variant->overlays.count; i++) {
		ret = read_manifest(variant->overlays.items[i], &piece.root, reader);
		add_piece(module, piece);
	}
	if (!ret && variant == module->variant) {
		ret = read_manifest(variant->manifest, &module->root, reader);
	} else if (!ret && variant->manifest) {
		ret = read_manifest(variant->manifest, &piece.root, reader);
		add_piece(module, piece);
	}
	return ret ? ret : read_resources(variant, reader);
}

static int open_project(struct module *module, const char *path, const char *variant,
			struct value_reader *reader)
{
	struct project *project = &module->project;
	int ret = project_read(project, path, variant, reader->notes, reader->err);

	if (!ret)
		module->variant = project->modules;
	for (u32 i = 0; !ret && i < project->nr_modules; i++)
		ret = read_variant(module, &project->modules[i], reader);
	return ret;
}

static int open_folder(struct module *module, const char *path, const char *variant,
		       struct value_reader *reader)
{
	char *dir = folder_join("", path);
	struct string_list apks = {};
	int ret = open_project(module, path, variant, reader);

	if (ret == -ENOENT && !module->root)
		folder_find(dir, ".apk", 0, &apks);
	if (apks.count)
		ret = open_apks(module, &apks, reader);
	string_list_release(&apks);
	free(dir);
	return ret;
}

int module_open(struct module *module, const struct string_list *paths, const char *variant,
		struct value_reader *reader)
{
	const char *path = paths->items[0];
	char *dir;
	int ret;

	module->variant = &no_variant;
	if (is_folder(path) && *path)
		return open_folder(module, path, variant, reader);
	if (!str_has_suffix(path, "src/main/" MANIFEST) || !folder_has(path, ""))
		return open_file(module, paths, reader);
	dir = xstrndup(path, strlen(path) - strlen(MANIFEST));
	ret = open_project(module, dir, variant, reader);
	free(dir);
	return ret;
}

void module_release(struct module *module)
{
	free(module->pieces);
	project_release(&module->project);
	apk_set_release(&module->apks);
	strbuf_release(&module->raw);
}
