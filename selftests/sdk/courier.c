// SPDX-License-Identifier: MIT
/*
 * One program for two packages.  The owner makes a pending intent for its own
 * private activity, posts it and hands it on, with a URI; the other sends it.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <baton/app.h>

#define URI "content://test.owner/letter"

static void report(const char *what, int ret)
{
	printf("%s: %s\n", what, ret < 0 ? strerror(-ret) : "ok");
}

static struct baton_intent *intent_for(const char *package,
				       const char *class_name)
{
	struct baton_intent *intent = baton_intent_new();

	baton_intent_set_component(intent, package, class_name);
	return intent;
}

static void hand_on(struct baton_activity *activity,
		    const struct baton_bundle *saved)
{
	struct baton_intent *target = intent_for("test.owner",
						 "test.owner.Secret");
	struct baton_intent *carrier = intent_for("test.other",
						  "test.other.Courier");
	struct baton_app *app = baton_activity_app(activity);
	const struct baton_intent *targets[] = { target };
	struct baton_pending_intent *pending, *again;

	report("get", baton_pending_intent_get(app, 0, targets, 1,
					       BATON_PENDING_IMMUTABLE,
					       BATON_LEND_DEFAULT, &pending));
	baton_pending_intent_get(app, 0, targets, 1,
				 BATON_PENDING_IMMUTABLE |
					 BATON_PENDING_NO_CREATE,
				 BATON_LEND_DEFAULT, &again);
	printf("equal: %d\n", baton_pending_intent_equal(pending, again));
	baton_pending_intent_free(again);

	/* Nobody has this one once it is freed. */
	baton_pending_intent_get(app, 77, targets, 1, BATON_PENDING_IMMUTABLE,
				 BATON_LEND_DEFAULT, &again);
	baton_pending_intent_free(again);

	report("notify", baton_app_notify(app, "letter", "A letter", pending));
	baton_intent_put_pending(carrier, "reply", pending);
	baton_intent_add_clip(carrier, URI);
	baton_intent_set_flags(carrier, BATON_FLAG_GRANT_READ);
	report("start", baton_activity_start_with(activity, carrier, 1,
						  BATON_ANY_DISPLAY,
						  BATON_START_SHARE_IDENTITY));
	baton_pending_intent_free(pending);
	baton_intent_free(carrier);
	baton_intent_free(target);
}

static void deliver(struct baton_activity *activity,
		    const struct baton_bundle *saved)
{
	const struct baton_intent *intent = baton_activity_intent(activity);
	struct baton_pending_intent *pending =
		baton_activity_get_pending(activity, intent, "reply");
	struct baton_intent *direct = intent_for("test.owner",
						 "test.owner.Secret");

	printf("from %s, %s and %s\n", baton_intent_referrer(intent),
	       baton_activity_launched_from(activity),
	       baton_activity_calling_package(activity));
	printf("access to %s: %d\n", baton_intent_clip(intent, 0),
	       baton_app_uri_access(baton_activity_app(activity), NULL, URI));
	report("direct", baton_activity_start(activity, direct));
	report("cancel", baton_pending_intent_cancel(pending));
	report("send", baton_activity_start_sender(activity, pending, NULL, -1,
						   BATON_LEND_ALLOWED));
	baton_pending_intent_free(pending);
	baton_intent_free(direct);
}

static void let_go(void *model)
{
	printf("released: %s\n", (char *)model);
	free(model);
}

static void open_secret(struct baton_activity *activity,
			const struct baton_bundle *saved)
{
	if (baton_activity_retained(activity)) {
		printf("retained: %s\n",
		       (char *)baton_activity_retained(activity));
		printf("pip: %d\n", baton_activity_set_auto_pip(activity, true));
		return;
	}
	baton_activity_retain(activity, strdup("model"), let_go);
	baton_activity_add_fragment(activity, "Pane", false);
}

static void on_fragment(struct baton_activity *activity, const char *name,
			enum baton_callback callback)
{
	if (callback == BATON_ON_RESUME)
		printf("%s resumed\n", name);
}

static void on_pinned(struct baton_activity *activity, bool pinned)
{
	printf("pinned: %d, %d dp wide\n", pinned,
	       baton_activity_config(activity, BATON_CONFIG_WIDTH_DP));
}

int main(void)
{
	static const struct baton_activity_class classes[] = {
		{ ".Owner", .on_create = hand_on },
		{ ".Courier", .on_create = deliver },
		{ ".Secret", .on_create = open_secret,
		  .on_fragment = on_fragment,
		  .on_picture_in_picture_mode_changed = on_pinned },
		{}
	};

	setvbuf(stdout, NULL, _IOLBF, 0);
	return baton_app_main(classes, NULL);
}
