// SPDX-License-Identifier: MIT
#include "command/request.h"

#include <stdio.h>

#include "shell/table.h"

/* The payload is what had to be assumed, as text, and then the package. */
static int load_package(const struct shell_call *call, const struct install_context *context,
			struct baton_parcel *payload, struct package **package, struct error *err)
{
	struct strbuf notes = {};
	int ret = package_load(&call->install, context, package, &notes, err);

	if (!ret) {
		baton_parcel_write_string(payload, strbuf_str(&notes));
		package_write(payload, *package);
	}
	strbuf_release(&notes);
	if (ret || !payload->error)
		return ret;
	package_put(*package);
	*package = NULL;
	return error_set(err, payload->error, "%s: the package is too large to send",
			 call->install.path ?: "--wrap");
}

int shell_request_make(struct request *request, int argc, char **argv,
		       const struct install_context *context, struct package **package,
		       struct error *err)
{
	struct cursor words = { argv, argv + argc, err };
	struct baton_parcel payload = {};
	struct package *loaded = NULL;
	struct shell_call call;
	int ret;

	if (cursor_accept(&words, "adb"))
		cursor_accept(&words, "shell");
	*request = (struct request){ .argv = words.next, .argc = words.end - words.next };
	ret = shell_parse(&call, (int)request->argc, request->argv, err);
	if (!ret && is_pm_install(&call))
		ret = load_package(&call, context, &payload, &loaded, err);
	if (loaded) {
		request->payload = xmemdup(payload.data, payload.size);
		request->payload_size = payload.size;
	}
	if (package)
		*package = loaded;
	else
		package_put(loaded);
	parcel_release(&payload);
	shell_call_release(&call);
	return ret;
}

const char *request_picture_file(const struct request *request)
{
	struct shell_call call;
	const char *path;
	struct error err;

	if (!str_eq(request->argv[0], "screencap"))
		return NULL;
	path = shell_parse(&call, (int)request->argc, request->argv, &err) ? NULL : call.name;
	shell_call_release(&call);
	return path;
}

int step_save_picture(const struct step *step, const char *path, struct error *err)
{
	FILE *file = fopen(path, "we");
	bool written = file && fwrite(step->picture, step->picture_size, 1, file) == 1;

	if ((file && fclose(file)) || !written)
		return error_set(err, -EIO, "Error: cannot write %s: %m", path);
	return 0;
}

void shell_request_release(struct request *request)
{
	free((void *)request->payload);
	*request = (struct request){};
}
