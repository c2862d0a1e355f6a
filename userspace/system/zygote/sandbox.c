// SPDX-License-Identifier: MIT
#include "zygote/sandbox.h"

#include <fcntl.h>
#include <grp.h>
#include <linux/capability.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "zygote/isolate.h"

static void keep_only_harmless_variables(void)
{
	static const char *const names[] = { "LANG", "LC_ALL", "LD_LIBRARY_PATH",
					     "PATH", "TERM",   "TZ" };
	const char *values[ARRAY_SIZE(names)];

	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		values[i] = getenv(names[i]);
	clearenv();
	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		if (values[i])
			setenv(names[i], values[i], 1);
	}
}

static void reset_signals(void)
{
	sigset_t none;

	for (int sig = 1; sig < NSIG; sig++)
		signal(sig, SIG_DFL);
	sigemptyset(&none);
	sigprocmask(SIG_SETMASK, &none, NULL);
}

static int close_stray_fds(void)
{
	int null = open("/dev/null", O_RDONLY);

	if (null < 0 || dup2(null, STDIN_FILENO) < 0)
		return -1;
	closefrom(ZYGOTE_FD + 1);
	return fcntl(ZYGOTE_FD, F_SETFD, FD_CLOEXEC);
}

/* The bounding set limits only what exec can give, so the zygote itself loses nothing. */
static int empty_bounding_set(void)
{
	int cap = 0;

	while (!prctl(PR_CAPBSET_DROP, cap, 0, 0, 0))
		cap++;
	return errno == EINVAL ? 0 : -1;
}

int sandbox_prepare(struct error *err)
{
	keep_only_harmless_variables();
	reset_signals();
	umask(077);
	if (close_stray_fds() || chdir("/"))
		return error_set(err, -errno, "cannot let go of inherited files: %m");
	if (setgroups(0, NULL) || empty_bounding_set() || prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0))
		return error_set(err, -errno,
				 "cannot drop privileges, for which it takes root: %m");
	return 0;
}

static int become_user(const struct account *account, struct error *err)
{
	struct __user_cap_header_struct header = { _LINUX_CAPABILITY_VERSION_3 };
	struct __user_cap_data_struct none[_LINUX_CAPABILITY_U32S_3] = {};
	u32 uid = account->uid, gid = account->gid;

	if ((account->nr_groups && setgroups(account->nr_groups, account->groups)) ||
	    setresgid(gid, gid, gid) || setresuid(uid, uid, uid))
		return error_set(err, -errno, "cannot become uid %u: %m", uid);
	/* A change of uid keeps inheritable capabilities, and with some securebits all. */
	if (syscall(SYS_capset, &header, none))
		return error_set(err, -errno, "cannot drop capabilities: %m");
	return 0;
}

int sandbox_enter(const struct zygote_request *request, struct error *err)
{
	u32 flags = request->launch.flags;
	pid_t manager = getppid();
	int ret = 0;

	/* Away from the terminal, and in a group that the manager can kill as one. */
	setsid();
	if (flags & CONFINE_NO_NETWORK)
		ret = isolate_network(err);
	if (!ret && (flags & (CONFINE_READ_ONLY | CONFINE_PRIVATE_TMP)))
		ret = isolate_files(flags, request->data_dir, err);
	ret = ret ?: become_user(&request->account, err);
	if (!ret && (flags & CONFINE_SECCOMP))
		ret = isolate_system_calls(err);
	if (ret)
		return ret;
	/* Last, since a change of uid clears it. */
	prctl(PR_SET_PDEATHSIG, SIGKILL, 0, 0, 0);
	if (getppid() != manager)
		return error_set(err, -ESRCH, "the manager has ended");
	return 0;
}
