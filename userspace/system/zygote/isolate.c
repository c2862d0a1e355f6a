// SPDX-License-Identifier: MIT
#include "zygote/isolate.h"

#include <baton/endpoint.h>
#include <fcntl.h>
#include <net/if.h>
#include <sched.h>
#include <sys/ioctl.h>
#include <sys/mount.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/io.h"
#include "package/launch.h"

static int raise_loopback(void)
{
	struct ifreq request = { .ifr_name = "lo", .ifr_flags = IFF_UP };
	int fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
	int ret = ioctl(fd, SIOCSIFFLAGS, &request) ? -errno : 0;

	close(fd);
	return ret;
}

static int move_to_new_network(struct baton_endpoint *home)
{
	int netns, ret;

	if (unshare(CLONE_NEWNET))
		return -errno;
	netns = open("/proc/self/ns/net", O_RDONLY | O_CLOEXEC);
	if (netns < 0)
		return -errno;
	ret = baton_endpoint_admit(home, netns, true);
	close(netns);
	return ret ?: raise_loopback();
}

/* Each network namespace has a domain of its own, unless it is let into another's. */
int isolate_network(struct error *err)
{
	struct baton_endpoint *home = NULL;
	int ret = baton_endpoint_open(&home) ?: move_to_new_network(home);

	baton_endpoint_close(home);
	return ret ? error_set(err, ret, "--no-network: %s", strerror(-ret)) : 0;
}

static int set_read_only(const char *path, bool read_only)
{
	struct mount_attr attr = { .attr_set = read_only ? MOUNT_ATTR_RDONLY : 0,
				   .attr_clr = read_only ? 0 : MOUNT_ATTR_RDONLY };

	return mount_setattr(AT_FDCWD, path, read_only ? AT_RECURSIVE : 0, &attr, sizeof(attr));
}

/* Device nodes need no help.  What holds no files, but memory and knobs, does. */
static int make_read_only(void)
{
	if (set_read_only("/", true))
		return -1;
	set_read_only("/proc", false);
	set_read_only("/sys", false);
	set_read_only("/dev/shm", false);
	return 0;
}

static int make_tmp_private(void)
{
	static const char *const paths[] = { "/tmp", "/var/tmp" };

	for (size_t i = 0; i < ARRAY_SIZE(paths); i++) {
		if (mount("tmpfs", paths[i], "tmpfs", MS_NOSUID | MS_NODEV, "mode=1777") &&
		    errno != ENOENT)
			return -1;
	}
	return 0;
}

/* The data folder is taken aside first, and put back last: it may lie in /tmp. */
int isolate_files(u32 flags, const char *data_dir, struct error *err)
{
	int data = -1;

	if (unshare(CLONE_NEWNS) || mount(NULL, "/", NULL, MS_REC | MS_SLAVE, NULL))
		return error_set(err, -errno, "cannot have mounts of its own: %m");
	if (data_dir)
		data = open_tree(AT_FDCWD, data_dir,
				 OPEN_TREE_CLONE | OPEN_TREE_CLOEXEC | AT_RECURSIVE);
	if ((flags & CONFINE_READ_ONLY) && make_read_only())
		return error_set(err, -errno, "--read-only: %m");
	if ((flags & CONFINE_PRIVATE_TMP) && make_tmp_private())
		return error_set(err, -errno, "--private-tmp: %m");
	if (data_dir && (make_folders(data_dir, 0755) ||
			 move_mount(data, "", AT_FDCWD, data_dir, MOVE_MOUNT_F_EMPTY_PATH)))
		return error_set(err, -errno, "cannot mount %s: %m", data_dir);
	if (data >= 0)
		close(data);
	return 0;
}
