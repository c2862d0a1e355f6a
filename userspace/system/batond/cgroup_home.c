// SPDX-License-Identifier: MIT
/*
 * In a cgroup that systemd has delegated, the manager moves to manager/ and the
 * apps get apps/.  Otherwise they get a cgroup at the top, which is named after
 * the network namespace, since each of those can have a manager.
 */
#include <dirent.h>
#include <fcntl.h>
#include <linux/magic.h>
#include <poll.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "base/io.h"
#include "base/text.h"
#include "batond/cgroup.h"
#include "batond/systemd.h"

#define MAX_KNOB_SIZE (64U << 20)
#define EMPTYING_TIME (1000 * NSEC_PER_MSEC)

char *cgroup_read(const char *folder, const char *name)
{
	char *path = xasprintf("%s/%s", folder, name);
	struct strbuf text = {};
	struct error err;

	file_read(path, MAX_KNOB_SIZE, &text, &err);
	free(path);
	return strbuf_detach(&text);
}

/* Each read of the events arms the next poll. */
static void await_empty(int folder)
{
	struct pollfd events = { openat(folder, "cgroup.events", O_RDONLY | O_CLOEXEC), POLLPRI };
	u64 deadline = clock_read(CLOCK_MONOTONIC) + EMPTYING_TIME;
	char text[64] = "";

	while (pread(events.fd, text, sizeof(text) - 1, 0) > 0 && strstr(text, "populated 1") &&
	       clock_read(CLOCK_MONOTONIC) < deadline)
		poll(&events, 1, 20);
	close(events.fd);
}

void cgroup_destroy(const char *path)
{
	struct dirent *entry;
	DIR *dir = rmdir(path) ? opendir(path) : NULL;

	if (!dir)
		return;
	write_knob(path, "cgroup.kill", "1");
	await_empty(dirfd(dir));
	while ((entry = readdir(dir))) {
		if (entry->d_type == DT_DIR && entry->d_name[0] != '.')
			unlinkat(dirfd(dir), entry->d_name, AT_REMOVEDIR);
	}
	closedir(dir);
	rmdir(path);
}

static const char *find_mount(void)
{
	static const char *const places[] = { "/sys/fs/cgroup", "/sys/fs/cgroup/unified" };
	struct statfs fs;

	for (size_t i = 0; i < ARRAY_SIZE(places); i++) {
		if (!statfs(places[i], &fs) && fs.f_type == CGROUP2_SUPER_MAGIC)
			return places[i];
	}
	return NULL;
}

static char *find_own(const char *mount)
{
	char *text = cgroup_read("/proc/self", "cgroup");
	const char *line = strstr(text, "0::/");
	char *path = line ? xasprintf("%s%.*s", mount, (int)strcspn(line + 3, "\n"), line + 3) :
			    xstrdup(mount);

	free(text);
	return path;
}

static bool is_delegated(const char *path)
{
	return getxattr(path, "user.delegate", NULL, 0) > 0 ||
	       getxattr(path, "trusted.delegate", NULL, 0) > 0;
}

static void hand_on_controllers(const char *path)
{
	write_knob(path, "cgroup.subtree_control", "+memory");
	write_knob(path, "cgroup.subtree_control", "+pids");
	write_knob(path, "cgroup.subtree_control", "+cpu");
}

/* A cgroup that hands on controllers may have no process of its own. */
static int step_aside(const char *own, struct error *err)
{
	char *manager = xasprintf("%s/manager", own);
	int ret = 0;

	if ((mkdir(manager, 0755) && errno != EEXIST) || write_knob(manager, "cgroup.procs", "0"))
		ret = error_set(err, -errno, "cannot move to %s: %m", manager);
	free(manager);
	return ret;
}

static int choose_home(const char *mount, char **home, struct error *err)
{
	char *own = find_own(mount);
	struct stat netns = {};
	int ret = 0;

	if (is_delegated(own)) {
		ret = step_aside(own, err);
		hand_on_controllers(own);
		*home = xasprintf("%s/apps", own);
	} else if (systemd_is_running() && str_has_suffix(own, ".service") && getppid() == 1) {
		ret = error_set(err, -EPERM, "%s lacks Delegate=yes", strrchr(own, '/') + 1);
	} else {
		stat("/proc/self/ns/net", &netns);
		hand_on_controllers(mount);
		*home = xasprintf("%s/baton-%ju", mount, (uintmax_t)netns.st_ino);
	}
	free(own);
	return ret;
}

static int check_controllers(const char *home, struct error *err)
{
	char *text = cgroup_read(home, "cgroup.subtree_control");
	int ret = 0;

	if (!strstr(text, "memory") || !strstr(text, "pids") || !strstr(text, "cpu"))
		ret = error_set(
			err, -ENOTSUP,
			"of the controllers cpu, memory and pids, %s has \"%.*s\", so some limits on apps do not hold",
			home, (int)strcspn(text, "\n"), text);
	free(text);
	return ret;
}

int cgroup_home_open(char **home, struct error *err)
{
	const char *mount = find_mount();
	int ret = mount ? choose_home(mount, home, err) :
			  error_set(err, -ENOENT, "no cgroup2 is mounted at /sys/fs/cgroup");

	/* A manager that was killed has left its own. */
	if (!ret)
		cgroup_destroy(*home);
	if (!ret && mkdir(*home, 0755) && errno != EEXIST)
		ret = error_set(err, -errno, "cannot make %s: %m", *home);
	if (ret) {
		str_set(home, NULL);
		return error_prefix(err, ret, "apps run without limits, and are not frozen: ");
	}
	hand_on_controllers(*home);
	return check_controllers(*home, err);
}
