// SPDX-License-Identifier: MIT
#include "lib/random_app.h"

#include "base/random.h"
#include "protocol/intent.h"

#define NR_ACTIVITIES 5

#define FILTER(action, body)                                        \
	"<intent-filter><action android:name=\"" action "\"/>" body \
	"</intent-filter>"
#define CATEGORY(name) "<category android:name=\"" name "\"/>"

static const char *const filters[NR_ACTIVITIES] = {
	[0] = FILTER(BATON_ACTION_MAIN, CATEGORY(BATON_CATEGORY_LAUNCHER)),
	[3] = FILTER(BATON_ACTION_VIEW,
		     CATEGORY(BATON_CATEGORY_DEFAULT) "<data android:scheme=\"monkey\"/>")
		FILTER(BATON_ACTION_VIEW, ""),
	[4] = FILTER(BATON_ACTION_MAIN,
		     CATEGORY(BATON_CATEGORY_HOME)
			     CATEGORY(BATON_CATEGORY_DEFAULT)),
};

static void add_attributes(struct strbuf *xml, u64 *seed)
{
	static const char *const modes[] = { "singleTop", "singleTask",
					     "singleInstance",
					     "singleInstancePerTask" };
	static const char *const documents[] = { "intoExisting", "always",
						 "never" };
	static const char *const others[] = {
		"taskAffinity=\"p.elsewhere\"",
		"theme=\"@android:style/Theme.Translucent\"",
		"supportsPictureInPicture=\"true\"",
		"process=\":other\"",
		"screenOrientation=\"landscape\"",
		"configChanges=\"orientation|screenSize|screenLayout\"",
		"allowTaskReparenting=\"true\"",
		"clearTaskOnLaunch=\"true\"",
		"finishOnTaskLaunch=\"true\"",
		"relinquishTaskIdentity=\"true\"",
		"noHistory=\"true\"",
		"excludeFromRecents=\"true\"",
		"stateNotNeeded=\"true\"",
		"resumeWhilePausing=\"true\"",
		"resizeableActivity=\"false\"",
		"showWhenLocked=\"true\"",
		"turnScreenOn=\"true\"",
		"finishOnCloseSystemDialogs=\"true\"",
		"lockTaskMode=\"if_whitelisted\"",
	};

	if (!random_below(seed, 2))
		strbuf_printf(xml, " android:launchMode=\"%s\"",
			      modes[random_below(seed, ARRAY_SIZE(modes))]);
	else if (!random_below(seed, 6))
		strbuf_printf(xml, " android:documentLaunchMode=\"%s\"",
			      documents[random_below(seed,
						     ARRAY_SIZE(documents))]);
	if (random_below(seed, 2))
		strbuf_puts(xml,
			    " android:persistableMode=\"persistAcrossReboots\"");
	for (size_t i = 0; i < ARRAY_SIZE(others); i++) {
		if (!random_below(seed, i < 3 ? 4 : 9))
			strbuf_printf(xml, " android:%s", others[i]);
	}
}

char *random_manifest(u32 app, u64 *seed)
{
	static const u32 sdks[] = { 36, 35, 34, 33, 33, 31, 27, 10 };
	const char letter = (char)('A' + app);
	struct strbuf xml = {};

	strbuf_printf(&xml,
		      "<manifest xmlns:android=\"http://schemas.android.com/apk/res/android\" package=\"p.app%u\">\n"
		      "<uses-sdk android:targetSdkVersion=\"%u\"/>\n<application>\n",
		      app, sdks[random_below(seed, ARRAY_SIZE(sdks))]);
	for (u32 i = 0; i < NR_ACTIVITIES; i++) {
		strbuf_printf(&xml,
			      "<activity android:name=\".%c%u\" android:exported=\"true\"",
			      letter, i);
		add_attributes(&xml, seed);
		if (i)
			strbuf_printf(&xml,
				      " android:parentActivityName=\".%c%u\"",
				      letter, random_below(seed, i));
		strbuf_printf(&xml, ">%s</activity>\n", filters[i] ?: "");
	}
	strbuf_printf(&xml,
		      "<provider android:name=\".P\" android:authorities=\"p.app%u\" android:grantUriPermissions=\"true\"/>\n",
		      app);
	strbuf_printf(&xml,
		      "<activity-alias android:name=\".%cAlias\" android:targetActivity=\".%c1\" android:exported=\"true\"/>\n"
		      "</application></manifest>\n",
		      letter, letter);
	return strbuf_detach(&xml);
}
