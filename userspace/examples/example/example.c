// SPDX-License-Identifier: MIT
/*
 * A small app that prints each callback that it gets.  At the guest's prompt:
 *
 *	cd /usr/libexec/baton
 *	pm install --exec ./example ./example.xml
 *	am start -n com.baton.example/.Main
 *	am start -n com.baton.example/.Main --es name World
 *	input keyevent BACK
 */
#include <stdio.h>
#include <unistd.h>

#include <baton/app.h>

static void greet_if_asked(struct baton_activity *activity, const struct baton_intent *asked)
{
	const char *name = baton_bundle_get_string(baton_intent_extras(asked), "name", NULL);
	struct baton_app *app = baton_activity_app(activity);
	struct baton_intent *intent;

	if (!name)
		return;
	intent = baton_intent_new();
	baton_intent_set_component(intent, baton_app_package(app), ".Greeting");
	baton_bundle_put_string(baton_intent_edit_extras(intent), "name", name);
	if (baton_activity_start(activity, intent))
		fprintf(stderr, "example: %s\n", baton_app_error(app));
	baton_intent_free(intent);
}

static void main_create(struct baton_activity *activity, const struct baton_bundle *saved)
{
	/* A restored instance has its old intent, which was dealt with long ago. */
	if (!saved)
		greet_if_asked(activity, baton_activity_intent(activity));
}

static void greeting_resume(struct baton_activity *activity)
{
	const struct baton_bundle *extras = baton_intent_extras(baton_activity_intent(activity));

	printf("example[%d]: Hello, %s!\n", getpid(),
	       baton_bundle_get_string(extras, "name", "you"));
}

static void print_callback(struct baton_activity *activity, enum baton_callback callback,
			   enum baton_phase phase, void *data)
{
	if (phase == BATON_BEFORE)
		printf("example[%d]: %s.%s\n", getpid(), baton_activity_name(activity),
		       baton_callback_name(callback));
}

static void application_create(struct baton_app *app)
{
	/* The process may be killed at any time, and with it what stdio holds back. */
	setvbuf(stdout, NULL, _IOLBF, 0);
	baton_app_add_observer(app, print_callback, NULL);
}

static const struct baton_activity_class activities[] = {
	{ .name = ".Main", .on_create = main_create, .on_new_intent = greet_if_asked },
	{ .name = ".Greeting", .on_resume = greeting_resume },
	{ 0 }
};

static const struct baton_application application = { .on_create = application_create };

int main(void)
{
	return baton_app_main(activities, &application);
}
