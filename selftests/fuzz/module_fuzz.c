// SPDX-License-Identifier: MIT
/* A module's folder and a library to merge: four files, with a form feed between each two. */
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "readers/fuzz.h"

static const char *const folders[] = { "res", "res/values" };
static const char *const files[] = { "AndroidManifest.xml", "build.gradle",
				     "res/values/v.xml", "library.xml" };
static char root[] = "/tmp/baton-fuzz-XXXXXX";

static const char *in_root(const char *name)
{
	static char path[sizeof(root) + 32];

	snprintf(path, sizeof(path), "%s/%s", root, name);
	return path;
}

static void remove_root(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(files); i++)
		unlink(in_root(files[i]));
	for (size_t i = ARRAY_SIZE(folders); i--;)
		rmdir(in_root(folders[i]));
	rmdir(root);
}

static void make_root(void)
{
	if (!mkdtemp(root) || atexit(remove_root))
		abort();
	for (size_t i = 0; i < ARRAY_SIZE(folders); i++)
		mkdir(in_root(folders[i]), 0700);
}

static void write_files(const u8 *data, size_t size)
{
	for (size_t i = 0; i < ARRAY_SIZE(files); i++) {
		const u8 *end = memchr(data, '\f', size);
		size_t len = end ? (size_t)(end - data) : size;
		FILE *file = fopen(in_root(files[i]), "we");

		if (!file || fwrite(data, 1, len, file) != len || fclose(file))
			abort();
		data += len + (end != NULL);
		size -= len + (end != NULL);
	}
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct install_options options = {
		.path = ".", .merges = { (char *[]){ "library.xml" }, 1 }
	};
	struct strbuf notes = {};
	struct package *package;
	struct error err;

	if (str_has_suffix(root, "XXXXXX"))
		make_root();
	write_files(data, size);
	if (!package_load(&options, &(struct install_context){ root }, &package,
			  &notes, &err))
		check_round_trip(package);
	strbuf_release(&notes);
	return 0;
}
