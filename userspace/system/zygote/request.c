// SPDX-License-Identifier: MIT
#include "zygote/zygote.h"

/* clang-format off */
DEFINE_SCHEMA(zygote_fork_schema, struct zygote_fork,
	FIELD(struct zygote_fork, process_id),
	FIELD(struct zygote_fork, cgroup),
	FIELD(struct zygote_fork, moves_in));

DEFINE_SCHEMA(account_schema, struct account,
	FIELD(struct account, uid),
	FIELD(struct account, gid),
	FIELD_ARRAY(struct account, groups, nr_groups, u32_schema),
	FIELD(struct account, name));

DEFINE_SCHEMA(zygote_request_schema, struct zygote_request,
	FIELD_AS(struct zygote_request, account, account_schema),
	FIELD(struct zygote_request, launcher),
	FIELD(struct zygote_request, wrapped),
	FIELD(struct zygote_request, name),
	FIELD(struct zygote_request, package),
	FIELD(struct zygote_request, exec),
	FIELD(struct zygote_request, data_dir),
	FIELD_AS(struct zygote_request, launch, launch_schema),
	FIELD(struct zygote_request, first_argument),
	FIELD(struct zygote_request, screen));
/* clang-format on */
