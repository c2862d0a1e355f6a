// SPDX-License-Identifier: MIT
#include "batond/cgroup.h"

#include <inttypes.h>
#include <sys/stat.h>
#include <sys/sysinfo.h>
#include <unistd.h>

#include "base/io.h"

#define DEFAULT_PIDS_MAX 4096
#define DEFAULT_CPU_WEIGHT 100

/* The number after @label in a knob. */
static u64 read_number(const char *folder, const char *name, const char *label)
{
	char *text = cgroup_read(folder, name);
	const char *at = strstr(text, label);
	u64 number = at ? strtoull(at + strlen(label), NULL, 10) : 0;

	free(text);
	return number;
}

/* No one app can take all the memory or all the pids. */
static struct limits default_limits(void)
{
	u64 pids = read_number("/proc/sys/kernel", "pid_max", "");
	u64 threads = read_number("/proc/sys/kernel", "threads-max", "");
	struct sysinfo info = {};

	sysinfo(&info);
	return (struct limits){ (u64)info.totalram * info.mem_unit / 4 * 3,
				min(min(pids, threads) / 4, DEFAULT_PIDS_MAX) ?: DEFAULT_PIDS_MAX,
				DEFAULT_CPU_WEIGHT };
}

int cgroups_open(struct cgroups *cgroups, struct error *err)
{
	list_init(&cgroups->all);
	list_init(&cgroups->cooling);
	cgroups->defaults = default_limits();
	return cgroup_home_open(&cgroups->home, err);
}

static struct cgroup *cgroup_find(struct cgroups *cgroups, const struct package *package)
{
	return hash_find(&cgroups->by_uid, package->uid, struct cgroup, by_uid);
}

static void cgroup_free(struct cgroup *cgroup)
{
	list_del(&cgroup->node);
	list_del(&cgroup->cooling_node);
	hash_del(&cgroup->all->by_uid, &cgroup->by_uid);
	free(cgroup->path);
	free(cgroup);
}

void cgroups_close(struct cgroups *cgroups)
{
	struct cgroup *cgroup, *next;

	if (!cgroups->home)
		return;
	list_for_each_safe(cgroup, next, &cgroups->all, node)
		cgroup_free(cgroup);
	cgroup_destroy(cgroups->home);
	hash_release(&cgroups->by_uid);
	free(cgroups->home);
}

void cgroups_remove(struct cgroups *cgroups, const struct package *package)
{
	struct cgroup *cgroup = cgroup_find(cgroups, package);

	if (!cgroup || cgroup->nr_processes)
		return;
	cgroup_destroy(cgroup->path);
	cgroup_free(cgroup);
}

/* "cpu.weight" is a valid name for a package. */
static char *cgroup_path(const struct cgroups *cgroups, const struct package *package)
{
	char *path = xasprintf("%s/%s", cgroups->home, package->name);
	struct stat st;

	if (stat(path, &st) || S_ISDIR(st.st_mode))
		return path;
	free(path);
	return xasprintf("%s/_%s", cgroups->home, package->name);
}

static struct cgroup *cgroup_new(struct cgroups *cgroups, const struct package *package,
				 struct error *err)
{
	char *path = cgroup_path(cgroups, package);
	bool is_old = mkdir(path, 0755);
	struct cgroup *cgroup;

	if (is_old && errno != EEXIST) {
		error_set(err, 0, "cannot make %s: %m", path);
		free(path);
		return NULL;
	}
	cgroup = xzalloc(sizeof(*cgroup));
	cgroup->all = cgroups;
	cgroup->path = path;
	cgroup->was_killed = is_old;
	cgroup->frozen = is_old;
	list_init(&cgroup->cooling_node);
	list_add(&cgroup->node, &cgroups->all);
	hash_add(&cgroups->by_uid, &cgroup->by_uid, package->uid);
	return cgroup;
}

/* A controller that is missing has been warned of. */
static void set_limit(const struct cgroup *cgroup, const char *name, u64 *written, u64 value)
{
	if (*written == value)
		return;
	*written = value;
	if (value == LIMIT_NONE)
		write_knob(cgroup->path, name, "max");
	else
		write_knob(cgroup->path, name, "%" PRIu64, value);
}

static void set_limits(struct cgroup *cgroup, const struct limits *limits)
{
	const struct limits *defaults = &cgroup->all->defaults;

	set_limit(cgroup, "memory.max", &cgroup->limits.memory_max,
		  limits->memory_max ?: defaults->memory_max);
	set_limit(cgroup, "pids.max", &cgroup->limits.pids_max,
		  limits->pids_max ?: defaults->pids_max);
	set_limit(cgroup, "cpu.weight", &cgroup->limits.cpu_weight,
		  limits->cpu_weight ?: defaults->cpu_weight);
}

void cgroup_thaw(struct cgroup *cgroup, u64 now)
{
	if (!cgroup)
		return;
	if (cgroup->frozen)
		write_knob(cgroup->path, "cgroup.freeze", "0");
	cgroup->frozen = false;
	cgroup->quiet_since = now;
	list_del(&cgroup->cooling_node);
	if (cgroup->may_freeze && cgroup->nr_cached && cgroup->nr_cached == cgroup->nr_processes)
		list_add_tail(&cgroup->cooling_node, &cgroup->all->cooling);
}

u64 cgroups_freeze(struct cgroups *cgroups, u64 now, u64 delay)
{
	struct cgroup *cgroup;

	while (delay && (cgroup = list_first(&cgroups->cooling, struct cgroup, cooling_node))) {
		if (now < cgroup->quiet_since + delay)
			return cgroup->quiet_since + delay;
		list_del(&cgroup->cooling_node);
		cgroup->frozen = !write_knob(cgroup->path, "cgroup.freeze", "1");
	}
	return UINT64_MAX;
}

int cgroup_enter(struct cgroups *cgroups, const struct package *package, struct cgroup **result,
		 struct error *err)
{
	struct cgroup *cgroup;

	*result = NULL;
	if (!cgroups->home)
		return 0;
	cgroup = cgroup_find(cgroups, package) ?: cgroup_new(cgroups, package, err);
	if (!cgroup)
		return -EIO;
	set_limits(cgroup, &package->launch.limits);
	cgroup->may_freeze = !(package->launch.flags & CONFINE_NO_FREEZE);
	cgroup->nr_processes++;
	cgroup_thaw(cgroup, 0);
	*result = cgroup;
	return 0;
}

static bool holds_others(const struct cgroup *cgroup, pid_t pid)
{
	char *text = cgroup_read(cgroup->path, "cgroup.procs"), *end;
	bool others = *text && (strtol(text, &end, 10) != pid || !str_eq(end, "\n"));

	free(text);
	return others;
}

void cgroup_leave(struct cgroup *cgroup, pid_t pid, bool cached, u64 now)
{
	if (!cgroup)
		return;
	cgroup->nr_cached -= cached;
	if (!--cgroup->nr_processes && holds_others(cgroup, pid)) {
		write_knob(cgroup->path, "cgroup.kill", "1");
		cgroup->was_killed = true;
		cgroup_take_oom_kill(cgroup);
	}
	cgroup_thaw(cgroup, now);
}

void cgroup_count_cached(struct cgroup *cgroup, bool cached, u64 now)
{
	if (!cgroup)
		return;
	cgroup->nr_cached += cached ? 1 : -1;
	cgroup_thaw(cgroup, now);
}

bool cgroup_take_oom_kill(struct cgroup *cgroup)
{
	u64 before;

	if (!cgroup)
		return false;
	before = cgroup->oom_kills;
	cgroup->oom_kills = read_number(cgroup->path, "memory.events", "oom_kill ");
	return cgroup->oom_kills > before;
}
