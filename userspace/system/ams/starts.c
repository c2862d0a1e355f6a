// SPDX-License-Identifier: MIT
/* Starts that no app asks for. */
#include "ams/ams.h"

#include "ams/step/entry.h"
#include "ams/step/request.h"

static int request_from_outside(struct ams *ams, const struct start_request *request,
				struct ams_start_outcome *outcome, struct error *err)
{
	int ret;

	ams_enter(ams);
	ret = request_start(ams, request, outcome, err);
	ams_leave(ams);
	outcome->pending = outcome->pending && ams->launching;
	return ret;
}

int ams_start(struct ams *ams, const struct baton_intent *intent, struct ams_start_outcome *outcome,
	      struct error *err)
{
	const struct start_request request = { .intent = intent, .request_code = -1 };

	return request_from_outside(ams, &request, outcome, err);
}

int ams_start_from(struct ams *ams, struct activity *source, const struct baton_intent *intent,
		   struct ams_start_outcome *outcome, struct error *err)
{
	const struct start_request request = {
		.intent = intent,
		.caller = source->process,
		.package = source->info->package,
		.source = source,
		.request_code = -1,
	};

	return request_from_outside(ams, &request, outcome, err);
}
