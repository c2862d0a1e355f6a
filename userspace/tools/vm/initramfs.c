// SPDX-License-Identifier: MIT
#include <dirent.h>
#include <elf.h>
#include <search.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/io.h"
#include "base/text.h"
#include "vm/host.h"
#include "vm/initramfs.h"

#define MAX_DEPTH 32

static int compare_paths(const void *a, const void *b)
{
	return strcmp(a, b);
}

static bool has_path(struct initramfs *fs, const char *path)
{
	return tfind(path, &fs->paths, compare_paths);
}

static void pad(struct strbuf *archive)
{
	strbuf_add(archive, "\0\0\0", -archive->len % 4);
}

/* The "newc" format: see the kernel's early-userspace/buffer-format.rst. */
static void write_entry(struct strbuf *archive, const char *name, mode_t mode, const void *data,
			size_t len)
{
	strbuf_printf(archive, "070701%08x%08x%016x%08x%08x%08zx%032x%08zx%08x", 0, mode, 0, 1, 0,
		      len, 0, strlen(name) + 1, 0);
	strbuf_add(archive, name, strlen(name) + 1);
	pad(archive);
	strbuf_add(archive, data, len);
	pad(archive);
}

static void add_once(struct initramfs *fs, const char *path, mode_t mode, const void *data,
		     size_t len)
{
	if (has_path(fs, path))
		return;
	if (!tsearch(xstrdup(path), &fs->paths, compare_paths))
		abort();
	write_entry(&fs->archive, path + 1, mode, data, len);
}

void initramfs_add(struct initramfs *fs, const char *path, mode_t mode, const void *data,
		   size_t len)
{
	const char *slash = path;

	while ((slash = strchr(slash + 1, '/'))) {
		char *folder = xstrndup(path, slash - path);

		add_once(fs, folder, S_IFDIR | 0755, "", 0);
		free(folder);
	}
	add_once(fs, path, mode, data, len);
}

void initramfs_add_link(struct initramfs *fs, const char *path, const char *target)
{
	initramfs_add(fs, path, S_IFLNK | 0777, target, strlen(target));
}

/*
 * Returns how much of a file is needed to run it, which leaves out symbols and
 * debug information, and sets @dynamic if it needs this machine's loader.  What is
 * not a sound program or library of 64 bits is needed whole.
 */
static size_t loaded_size(const char *data, size_t len, bool *dynamic)
{
	const Elf64_Ehdr *header = (const void *)data;
	size_t end;

	if (len < sizeof(*header) || memcmp(data, ELFMAG, SELFMAG) != 0 ||
	    header->e_ident[EI_CLASS] != ELFCLASS64 || !header->e_phnum || header->e_phoff > len)
		return len;
	end = header->e_phoff + header->e_phnum * sizeof(Elf64_Phdr);
	if (end > len)
		return len;
	for (size_t i = 0; i < header->e_phnum; i++) {
		Elf64_Phdr segment;

		memcpy(&segment, data + header->e_phoff + i * sizeof(segment), sizeof(segment));
		*dynamic |= segment.p_type == PT_INTERP && header->e_machine == EM_X86_64;
		end = max(end, segment.p_offset + segment.p_filesz);
	}
	/* What follows the section table was appended for the program to read. */
	if (header->e_shoff + header->e_shnum * sizeof(Elf64_Shdr) != len)
		return len;
	return min(end, len);
}

static int copy_contents(struct initramfs *fs, const char *path, const char *host, bool *dynamic,
			 struct error *err)
{
	size_t room = INITRAMFS_MAX - min(fs->archive.len, INITRAMFS_MAX);
	mode_t mode = S_IFREG | (access(host, X_OK) ? 0644 : 0755);
	struct strbuf contents = {};
	int ret = file_read(host, room, &contents, err);

	if (ret == -EFBIG)
		error_set(err, ret, "%s: the guest's files may not exceed %u MiB in all", host,
			  INITRAMFS_MAX >> 20);
	if (!ret)
		initramfs_add(fs, path, mode, strbuf_str(&contents),
			      loaded_size(contents.data, contents.len, dynamic));
	strbuf_release(&contents);
	return ret;
}

static int copy_library(struct initramfs *fs, const char *name, const char *host, struct error *err)
{
	char *path = xasprintf("/usr/lib/%s", basename(name));
	bool dynamic = false;
	int ret = has_path(fs, path) ? 0 : copy_contents(fs, path, host, &dynamic, err);

	free(path);
	return ret;
}

/* One of the loader's lines: "\tNAME => PATH (ADDRESS)", or "\tPATH (ADDRESS)". */
static int copy_listed_library(struct initramfs *fs, char *line, struct error *err)
{
	char *address = strrchr(line, '(');
	char *arrow = strstr(line, " => ");

	if (line[0] != '\t' || !address)
		return 0;
	address[-1] = '\0';
	if (!arrow)
		return line[1] == '/' ? copy_library(fs, line + 1, line + 1, err) : 0;
	*arrow = '\0';
	return copy_library(fs, line + 1, arrow + strlen(" => "), err);
}

/* The loader says where the libraries are, without running the program. */
static int copy_libraries(struct initramfs *fs, const char *program, struct error *err)
{
	char *absolute = realpath(program, NULL);
	const char *argv[] = { "/lib64/ld-linux-x86-64.so.2", "--list", absolute, NULL };
	struct strbuf list = {};
	char *rest, *line;
	int ret = 0;

	if (!absolute)
		return error_set(err, -errno, "%s: %m", program);
	if (capture_output(argv, &list))
		ret = error_set(err, -ENOENT, "cannot find the shared libraries of %s: %.*s",
				program, (int)strcspn(strbuf_str(&list), "\n"), strbuf_str(&list));
	for (rest = list.data; !ret && (line = strsep(&rest, "\n"));)
		ret = copy_listed_library(fs, line, err);
	strbuf_release(&list);
	free(absolute);
	return ret;
}

static int copy_any(struct initramfs *fs, const char *path, const char *host, int depth,
		    struct error *err);

static int copy_folder(struct initramfs *fs, const char *path, const char *host, int depth,
		       struct error *err)
{
	struct dirent *entry;
	int ret = 0;
	DIR *dir;

	if (depth > MAX_DEPTH)
		return error_set(err, -ELOOP, "%s: more than %d folders deep", host, MAX_DEPTH);
	dir = opendir(host);
	if (!dir)
		return error_set(err, -errno, "%s: %m", host);
	if (*path)
		initramfs_add(fs, path, S_IFDIR | 0755, "", 0);
	while (!ret && (entry = readdir(dir))) {
		char *to, *from;

		if (str_eq(entry->d_name, ".") || str_eq(entry->d_name, ".."))
			continue;
		to = xasprintf("%s/%s", path, entry->d_name);
		from = xasprintf("%s/%s", host, entry->d_name);
		ret = copy_any(fs, to, from, depth + 1, err);
		free(to);
		free(from);
	}
	closedir(dir);
	return ret;
}

static int copy_any(struct initramfs *fs, const char *path, const char *host, int depth,
		    struct error *err)
{
	bool dynamic = false;
	struct stat st;
	int ret;

	if (stat(host, &st))
		return error_set(err, -errno, "%s: %m", host);
	if (S_ISDIR(st.st_mode))
		return copy_folder(fs, path, host, depth, err);
	if (!S_ISREG(st.st_mode))
		return error_set(err, -EINVAL, "%s: neither a file nor a folder", host);
	if (has_path(fs, path))
		return 0;
	ret = copy_contents(fs, path, host, &dynamic, err);
	return ret || !dynamic ? ret : copy_libraries(fs, host, err);
}

int initramfs_copy(struct initramfs *fs, const char *path, const char *host, struct error *err)
{
	return copy_any(fs, path, host, 0, err);
}

int initramfs_finish(struct initramfs *fs, struct error *err)
{
	int fd = memfd_create("initramfs", MFD_CLOEXEC);
	int ret;

	if (fd < 0)
		return error_set(err, -errno, "cannot make the initramfs: %m");
	write_entry(&fs->archive, "TRAILER!!!", 0, "", 0);
	ret = write_all(fd, fs->archive.data, fs->archive.len);
	if (!ret)
		return fd;
	close(fd);
	return error_set(err, ret, "cannot write the initramfs: %s", strerror(-ret));
}

void initramfs_release(struct initramfs *fs)
{
	strbuf_release(&fs->archive);
	tdestroy(fs->paths, free);
	fs->paths = NULL;
}
