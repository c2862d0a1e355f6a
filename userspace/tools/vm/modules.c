// SPDX-License-Identifier: MIT
#include "vm/modules.h"

#include <sys/stat.h>

#include "base/text.h"
#include "vm/channel.h"

/* An entry of a module's .modinfo section, with the end of the one before it. */
#define DEPENDS "\0depends="

static bool is_first_sight(struct modules *modules, const char *name)
{
	for (u32 i = 0; i < modules->nr_seen; i++) {
		if (str_eq(modules->seen[i], name))
			return false;
	}
	*array_push(modules->seen, modules->nr_seen) = xstrdup(name);
	return true;
}

static int add_needed(struct modules *modules, struct initramfs *root, const char *folder,
		      const struct strbuf *module, struct error *err)
{
	const char *entry = memmem(module->data, module->len, DEPENDS, sizeof(DEPENDS) - 1);
	char *names = xstrdup(entry ? entry + sizeof(DEPENDS) - 1 : ""), *rest = names, *name;
	int ret = 0;

	for (char *dash = names; (dash = strchr(dash, '-'));)
		*dash = '_';
	while (!ret && (name = strsep(&rest, ",")) && *name)
		ret = modules_add(modules, root, folder, name, err);
	free(names);
	return ret;
}

int modules_add(struct modules *modules, struct initramfs *root, const char *folder,
		const char *name, struct error *err)
{
	struct strbuf module = {};
	char *path;
	int ret;

	if (!is_first_sight(modules, name))
		return 0;
	path = xasprintf("%s/%s.ko", folder, name);
	ret = file_read(path, INITRAMFS_MAX, &module, err);
	free(path);
	if (ret)
		return ret == -ENOENT ? 0 : ret;
	ret = add_needed(modules, root, folder, &module, err);
	path = xasprintf(GUEST_MODULES "/%u", modules->nr_added++);
	initramfs_add(root, path, S_IFREG | 0644, module.data, module.len);
	strbuf_release(&module);
	free(path);
	return ret;
}

void modules_release(struct modules *modules)
{
	while (modules->nr_seen)
		free(modules->seen[--modules->nr_seen]);
	free(modules->seen);
}
