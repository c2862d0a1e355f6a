// SPDX-License-Identifier: MIT
#include "package/launch.h"

#include <ctype.h>

#define MIN_MEMORY (1U << 20)
#define MAX_PIDS (4U << 20)
#define MAX_CPU_WEIGHT 10000

static DEFINE_SCHEMA(list_schema, struct string_list,
		     FIELD_ARRAY(struct string_list, items, count, string_schema));

/* clang-format off */
DEFINE_SCHEMA(launch_schema, struct launch,
	FIELD_AS(struct launch, arguments, list_schema),
	FIELD_AS(struct launch, environment, list_schema),
	FIELD_AS(struct launch, groups, list_schema),
	FIELD(struct launch, user),
	FIELD(struct launch, limits.memory_max),
	FIELD(struct launch, limits.pids_max),
	FIELD(struct launch, limits.cpu_weight),
	FIELD_AS(struct launch, flags, flags_schema));
/* clang-format on */

const char launch_options_help[] =
	"  --arg WORD          an argument for the program; may be repeated\n"
	"  --env K=V           a variable for it; may be repeated\n"
	"  --group NAME|GID    a group that it is in, as for a device; may be repeated\n"
	"  --user NAME         run as this user, and not under a uid of its own\n"
	"  --memory-max SIZE   such as 256M, or max (default: 3/4 of the machine's)\n"
	"  --pids-max N        processes and threads, or max (default: up to 4096)\n"
	"  --cpu-weight N      its share beside other apps, 1 to 10000 (default: 100)\n"
	"  --no-freeze         let it run on while it is cached\n"
	"  --no-network        give it only a loopback device of its own\n"
	"  --private-tmp       give it an empty /tmp and /var/tmp\n"
	"  --read-only         let it write no file but in its data folder\n"
	"  --seccomp           refuse it the system calls that no app needs\n"
	"  --no-lock-task      withhold the permission to lock a task\n";

static int add_argument(struct launch *launch, const char *value, struct error *err)
{
	string_list_add(&launch->arguments, value);
	return 0;
}

static int add_variable(struct launch *launch, const char *value, struct error *err)
{
	string_list_add(&launch->environment, value);
	return 0;
}

static int add_group(struct launch *launch, const char *value, struct error *err)
{
	string_list_add(&launch->groups, value);
	return 0;
}

/* adb's own --user names one of Android's users, and there is only one. */
static int set_user(struct launch *launch, const char *value, struct error *err)
{
	if (!str_eq(value, "0") && !str_eq(value, "current") && !str_eq(value, "all"))
		str_set(&launch->user, value);
	return 0;
}

/* Gives 0 for what is no number.  @units are those of 1024, 1024 squared and so on. */
static u64 parse_limit(const char *text, const char *units)
{
	const char *unit;
	u32 shift = 0;
	char *end;
	u64 number;

	if (str_eq(text, "max"))
		return LIMIT_NONE;
	errno = 0;
	number = strtoull(text, &end, 10);
	if (!isdigit((u8)*text) || errno)
		return 0;
	unit = *end ? strchr(units, toupper((u8)*end)) : NULL;
	if (unit) {
		shift = 10 * (unit - units + 1);
		end += 1 + (str_eq(end + 1, "iB") ? 2 : str_eq(end + 1, "B"));
	}
	return *end || number > (u64)INT64_MAX >> shift ? 0 : number << shift;
}

static int set_memory_max(struct launch *launch, const char *value, struct error *err)
{
	launch->limits.memory_max = parse_limit(value, "KMGT");
	if (launch->limits.memory_max >= MIN_MEMORY)
		return 0;
	return error_set(
		err, -EINVAL,
		"--memory-max takes a whole size from 1M, such as 256M or 2G, or max, not \"%s\"",
		value);
}

static int set_pids_max(struct launch *launch, const char *value, struct error *err)
{
	u64 number = parse_limit(value, "");

	launch->limits.pids_max = number;
	if (number && (number <= MAX_PIDS || number == LIMIT_NONE))
		return 0;
	return error_set(err, -EINVAL, "--pids-max takes a number from 1 to %u, or max, not \"%s\"",
			 MAX_PIDS, value);
}

static int set_cpu_weight(struct launch *launch, const char *value, struct error *err)
{
	launch->limits.cpu_weight = parse_limit(value, "");
	if (launch->limits.cpu_weight && launch->limits.cpu_weight <= MAX_CPU_WEIGHT)
		return 0;
	return error_set(err, -EINVAL, "--cpu-weight takes a number from 1 to %u, not \"%s\"",
			 MAX_CPU_WEIGHT, value);
}

static const struct {
	const char *name;
	int (*set)(struct launch *launch, const char *value, struct error *err);
	u32 flag;
} options[] = {
	{ "--arg", add_argument },
	{ "--env", add_variable },
	{ "--group", add_group },
	{ "--user", set_user },
	{ "--memory-max", set_memory_max },
	{ "--pids-max", set_pids_max },
	{ "--cpu-weight", set_cpu_weight },
	{ "--no-freeze", .flag = CONFINE_NO_FREEZE },
	{ "--no-network", .flag = CONFINE_NO_NETWORK },
	{ "--private-tmp", .flag = CONFINE_PRIVATE_TMP },
	{ "--read-only", .flag = CONFINE_READ_ONLY },
	{ "--seccomp", .flag = CONFINE_SECCOMP },
	{ "--no-lock-task", .flag = CONFINE_NO_LOCK_TASK },
};

const char *launch_option_name(u32 index)
{
	return index < ARRAY_SIZE(options) ? options[index].name : NULL;
}

bool launch_option_takes_value(u32 index)
{
	return options[index].set;
}

int launch_option_set(struct launch *launch, u32 index, const char *value, struct error *err)
{
	launch->flags |= options[index].flag;
	if (options[index].set && options[index].set(launch, value, err))
		return -EINVAL;
	return launch_check(launch, err);
}

static int check_list(const char *option, const struct string_list *list, size_t *size,
		      struct error *err)
{
	if (list->count > LAUNCH_MAX_WORDS)
		return error_set(err, -EINVAL, "%s may be given %u times at most", option,
				 LAUNCH_MAX_WORDS);
	for (u32 i = 0; i < list->count; i++) {
		if (!list->items[i])
			return error_set(err, -EINVAL, "%s needs a value", option);
		*size += strlen(list->items[i]) + 1;
	}
	return 0;
}

static int check_variable(const char *variable, struct error *err)
{
	if (variable[0] == '=' || !strchr(variable, '='))
		return error_set(err, -EINVAL, "--env takes KEY=VALUE, not \"%s\"", variable);
	if (str_has_prefix(variable, "BATON_PROCESS_ID="))
		return error_set(err, -EINVAL, "--env cannot set BATON_PROCESS_ID");
	return 0;
}

int launch_check(const struct launch *launch, struct error *err)
{
	size_t size = launch->user ? strlen(launch->user) : 0;
	int ret = check_list("--arg", &launch->arguments, &size, err)		?:
			  check_list("--env", &launch->environment, &size, err) ?:
			  check_list("--group", &launch->groups, &size, err);

	for (u32 i = 0; i < launch->environment.count && !ret; i++)
		ret = check_variable(launch->environment.items[i], err);
	if (!ret && size > LAUNCH_MAX_TEXT)
		return error_set(err, -EINVAL,
				 "the arguments, variables and groups may have %u KiB in all",
				 LAUNCH_MAX_TEXT >> 10);
	return ret;
}

void launch_copy(struct launch *to, const struct launch *from)
{
	struct baton_parcel parcel = {};

	schema_write(&parcel, &launch_schema, from);
	schema_read(&parcel, &launch_schema, to);
	parcel_release(&parcel);
}
