// SPDX-License-Identifier: MIT
#include "batond/accounts.h"

#include <fcntl.h>
#include <grp.h>
#include <pwd.h>
#include <shadow.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/io.h"
#include "base/text.h"
#include "batond/record.h"
#include "batond/systemd.h"

#define NAME_FORMAT "baton-%u"
#define NAME_SIZE sizeof("baton-4294967295")
#define USERDB "/run/userdb"
#define PASSWD "/etc/passwd"
#define MAX_PASSWD_SIZE (64U << 20)
#define MAX_USER_GROUPS 1024

static bool parse_id(const char *text, u32 *id)
{
	unsigned long long number = strtoull(text, NULL, 10);

	*id = number;
	return *text && !text[strspn(text, "0123456789")] && number < UINT32_MAX;
}

static int add_group(struct account *account, const char *name, struct error *err)
{
	const struct group *group;
	u32 gid;

	if (!parse_id(name, &gid)) {
		group = getgrnam(name);
		if (!group)
			return error_set(err, -ENOENT, "--group %s: there is no such group", name);
		gid = group->gr_gid;
	}
	*array_push(account->groups, account->nr_groups) = gid;
	return 0;
}

static int take_user(struct account *account, const char *name, struct error *err)
{
	gid_t groups[MAX_USER_GROUPS];
	int count = MAX_USER_GROUPS;
	const struct passwd *user;
	u32 uid;

	user = parse_id(name, &uid) ? getpwuid(uid) : getpwnam(name);
	if (!user)
		return error_set(err, -ENOENT, "--user %s: there is no such user", name);
	if (!user->pw_uid || user->pw_uid == geteuid())
		return error_set(err, -EPERM, "--user %s: that user controls the manager", name);
	account->uid = user->pw_uid;
	account->gid = user->pw_gid;
	account->name = xstrdup(user->pw_name);
	if (getgrouplist(account->name, account->gid, groups, &count) < 0)
		return error_set(err, -E2BIG, "--user %s: in over %u groups", name,
				 MAX_USER_GROUPS);
	for (int i = 0; i < count; i++)
		*array_push(account->groups, account->nr_groups) = groups[i];
	return 0;
}

static bool needs_name(const struct package *package)
{
	return package->exec && !package->launch.user;
}

int account_find(const struct package *package, struct account *account, struct error *err)
{
	const struct launch *launch = &package->launch;
	int ret = 0;

	*account = (struct account){ .uid = package->uid, .gid = package->uid };
	if (needs_name(package))
		account->name = xasprintf(NAME_FORMAT, package->uid);
	if (launch->user)
		ret = take_user(account, launch->user, err);
	for (u32 i = 0; i < launch->groups.count && !ret; i++)
		ret = add_group(account, launch->groups.items[i], err);
	return ret;
}

bool account_is_taken(u32 id)
{
	const struct passwd *user = getpwuid(id);
	const struct group *group = getgrgid(id);
	char ours[NAME_SIZE];

	snprintf(ours, sizeof(ours), NAME_FORMAT, id);
	return (user && !str_eq(user->pw_name, ours)) || (group && !str_eq(group->gr_name, ours));
}

/* nss-systemd(8) finds a record by name and by number.  A NULL @json removes it. */
static void put_in_userdb(const char *kind, u32 id, const char *json)
{
	char *by_name = xasprintf(USERDB "/" NAME_FORMAT ".%s", id, kind);
	char *by_id = xasprintf(USERDB "/%u.%s", id, kind);

	unlink(by_id);
	unlink(by_name);
	if (json && !make_folders(USERDB, 0755) &&
	    !file_replace(by_name, 0644, &(struct iovec){ (char *)json, strlen(json) }, 1))
		link(by_name, by_id);
	free(by_name);
	free(by_id);
}

/* A package's name has nothing that JSON or a line of passwd would take amiss. */
static void add_to_userdb(const struct package *package)
{
	u32 id = package->uid;
	char *user = xasprintf(
		"{\"userName\":\"" NAME_FORMAT
		"\",\"uid\":%u,\"gid\":%u,\"realName\":\"%s\",\"locked\":true,\"disposition\":\"system\"}\n",
		id, id, id, package->name);
	char *group = xasprintf("{\"groupName\":\"" NAME_FORMAT "\",\"gid\":%u}\n", id, id);

	put_in_userdb("user", id, user);
	put_in_userdb("group", id, group);
	free(user);
	free(group);
}

/* Takes out the line of @uid's name, and adds @line, which may be empty. */
static int edit_passwd(u32 uid, const char *line)
{
	struct strbuf old = {}, new = {};
	char head[NAME_SIZE + 1];
	struct error err;
	int ret = file_read(PASSWD, MAX_PASSWD_SIZE, &old, &err);

	snprintf(head, sizeof(head), NAME_FORMAT ":", uid);
	for (const char *at = strbuf_str(&old), *end; *at; at = end + !!*end) {
		end = strchrnul(at, '\n');
		if (!str_has_prefix(at, head))
			strbuf_printf(&new, "%.*s\n", (int)(end - at), at);
	}
	strbuf_puts(&new, line);
	if (!ret && new.len != old.len)
		ret = file_replace(PASSWD, 0644, &(struct iovec){ new.data, new.len }, 1);
	strbuf_release(&old);
	strbuf_release(&new);
	return ret;
}

static int edit_passwd_locked(u32 uid, const char *line)
{
	int ret = lckpwdf() ? -errno : 0;

	if (ret)
		return ret;
	ret = edit_passwd(uid, line);
	ulckpwdf();
	return ret;
}

/* systemd's way needs no writable /etc, but only works where its NSS module is installed. */
int account_add_name(const struct package *package, struct error *err)
{
	u32 uid = package->uid;
	char *line;
	int ret;

	if (!needs_name(package) || getpwuid(uid))
		return 0;
	if (systemd_is_running())
		add_to_userdb(package);
	if (getpwuid(uid))
		return 0;
	line = xasprintf(NAME_FORMAT ":*:%u:%u:%s:/:/usr/sbin/nologin\n", uid, uid, uid,
			 package->name);
	ret = edit_passwd_locked(uid, line);
	free(line);
	if (ret)
		error_set(
			err, ret,
			"the uid of %s has no name, which D-Bus needs: install libnss-systemd, or let batond write " PASSWD
			" (%s)",
			package->name, strerror(-ret));
	return ret;
}

void account_remove_name(const struct package *package)
{
	if (!needs_name(package) || account_is_taken(package->uid))
		return;
	put_in_userdb("user", package->uid, NULL);
	put_in_userdb("group", package->uid, NULL);
	if (getpwuid(package->uid))
		edit_passwd_locked(package->uid, "");
}
