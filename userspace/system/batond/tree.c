// SPDX-License-Identifier: MIT
#include "batond/tree.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/util.h"

#define MAX_TREE_DEPTH 256

struct walk {
	int (*visit)(const struct walk *walk, int parent, const char *name);
	uid_t from;
	uid_t uid;
	gid_t gid;
};

/* A folder comes after what is in it, so a walk that was cut short is known by its top. */
static int walk_tree(const struct walk *walk, int parent, const char *name, unsigned int depth)
{
	int fd = depth > MAX_TREE_DEPTH ?
			 -1 :
			 openat(parent, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
	DIR *dir = fd < 0 ? NULL : fdopendir(fd);
	struct dirent *entry;

	while (dir && (entry = readdir(dir))) {
		if (!str_eq(entry->d_name, ".") && !str_eq(entry->d_name, ".."))
			walk_tree(walk, fd, entry->d_name, depth + 1);
	}
	if (dir)
		closedir(dir);
	return walk->visit(walk, parent, name) && errno != ENOENT ? -errno : 0;
}

static int remove_one(const struct walk *walk, int parent, const char *name)
{
	return unlinkat(parent, name, 0) ? unlinkat(parent, name, AT_REMOVEDIR) : 0;
}

int remove_tree(int parent, const char *name)
{
	return walk_tree(&(struct walk){ remove_one }, parent, name, 0);
}

/* By descriptor: the app may still be running, and could put another file in this one's place. */
static int hand_over_one(const struct walk *walk, int parent, const char *name)
{
	int fd = openat(parent, name, O_PATH | O_NOFOLLOW | O_CLOEXEC);
	struct stat st;
	int ret;

	if (fd < 0)
		return -1;
	ret = fstat(fd, &st);
	if (!ret && st.st_uid == walk->from)
		ret = fchownat(fd, "", walk->uid, walk->gid, AT_EMPTY_PATH);
	close(fd);
	return ret;
}

int hand_over_tree(const char *path, uid_t from, uid_t uid, gid_t gid)
{
	return walk_tree(&(struct walk){ hand_over_one, from, uid, gid }, AT_FDCWD, path, 0);
}
