// SPDX-License-Identifier: MIT
/* A DEX file, through the reader and the whole analysis.  The manifest fits selftests/code. */
#include "dex/program.h"
#include "readers/fuzz.h"
#include "starts/print.h"

static const char manifest[] =
	"<manifest xmlns:a='" ANDROID_NAMESPACE
	"' package='x.intents'><application>\n"
	"<activity a:name='.Main'/><activity a:name='.Kept'/><activity a:name='.Named'/>\n"
	"<activity a:name='.Filtered'><intent-filter><action a:name='x.SHOW'/>\n"
	"<category a:name='android.intent.category.DEFAULT'/></intent-filter></activity>\n"
	"<activity a:name='x.places.Main'/><activity a:name='x.places.Second'/>\n"
	"<activity a:name='x.shrunk.Main'/><activity a:name='x.shrunk.Other'/>\n"
	"<activity a:name='x.shrunk.A'/><service a:name='x.places.Sync'/>\n"
	"<activity a:name='x.guard_swallows_link_cure.Main'/>\n"
	"<service a:name='x.notification_trampoline_bug.Phone'/>\n"
	"<receiver a:name='x.notification_trampoline_bug.Tapped'/>\n"
	"</application></manifest>";

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct install_context context = { .input = manifest,
					   .input_size = sizeof(manifest) - 1 };
	struct install_options options = { .path = "-" };
	struct package_source source = {};
	struct dex_program program = {};
	struct starts starts = {};
	struct strbuf text = {};
	struct package *package;
	struct error err;

	if (package_load_source(&options, &context, &source, &package, &text,
				&err))
		abort();
	if (!dex_add(&program, "fuzz", xmemdup(data, size), size, &err) &&
	    !starts_find_in(&starts, package, &source, &program, &text, &err)) {
		starts_print_text(&text, &starts);
		starts_print_dot(&text, &starts, package->name);
		json_decref(json_starts(&starts));
	}
	dex_release(&program);
	starts_release(&starts);
	package_put(package);
	package_source_release(&source);
	strbuf_release(&text);
	return 0;
}
