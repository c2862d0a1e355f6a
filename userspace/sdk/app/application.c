// SPDX-License-Identifier: MIT
/* How an app with its own binary begins and ends. */
#include <poll.h>
#include <stdio.h>

#include "app/native.h"
#include "app/thread.h"

struct own_program {
	struct app_program program;
	struct native native;
	struct baton_activity_class classes[];
};

static struct own_program *own_program_of(const struct baton_app *app)
{
	return container_of(thread_of(app)->program, struct own_program, program);
}

static const struct baton_activity_class *class_at(const struct baton_activity_class *classes,
						   size_t class_size, size_t index)
{
	return (const void *)((const char *)classes + index * class_size);
}

/* The copies have this library's layout, with zero for what the app's header did not know. */
static struct own_program *own_program_new(const struct baton_activity_class *classes,
					   size_t class_size,
					   const struct baton_application *application,
					   size_t application_size)
{
	struct own_program *own;
	size_t count = 0;

	while (classes && class_at(classes, class_size, count)->name)
		count++;
	own = xzalloc(sizeof(*own) + (count + 1) * sizeof(*classes));
	for (size_t i = 0; i < count; i++)
		memcpy(&own->classes[i], class_at(classes, class_size, i),
		       min(class_size, sizeof(*classes)));
	if (application)
		memcpy(&own->program.application, application,
		       min(application_size, sizeof(*application)));
	own->program.classes = own->classes;
	return own;
}

static void endpoint_ready(int fd, u32 events, void *thread)
{
	app_thread_receive(thread, 0);
}

static int connect_to_manager(struct app_thread *thread, struct native *native)
{
	const char *process_id = getenv(APP_ENV_PROCESS_ID);
	struct baton_looper *looper;
	s64 watch;
	int ret;

	if (!process_id)
		return -ENXIO;
	ret = native_open(native) ?: baton_looper_new(&looper);
	if (ret)
		return ret;
	app_thread_use_looper(thread, looper);
	watch = baton_looper_add_fd(looper, baton_endpoint_fd(native->endpoint), POLLIN,
				    endpoint_ready, thread);
	return watch < 0 ? (int)watch : app_thread_attach(thread, strtoull(process_id, NULL, 10));
}

static int explain(int error)
{
	const char *name = program_invocation_short_name;

	if (error == -ENXIO)
		fprintf(stderr,
			"%s: this is a baton app, so the activity manager has to start it:\n"
			"  pm install --exec %s MANIFEST\n"
			"  am start -n PACKAGE/ACTIVITY\n",
			name, program_invocation_name);
	else if (error == -ENOENT)
		fprintf(stderr, "%s: there is no /dev/baton: load the baton module\n", name);
	else if (error == -ESRCH || error == -EPIPE)
		fprintf(stderr, "%s: the activity manager has gone\n", name);
	else
		fprintf(stderr, "%s: cannot work with the activity manager: %s\n", name,
			strerror(-error));
	return EXIT_FAILURE;
}

static int app_new(struct baton_app **app, struct own_program *own)
{
	struct app_thread *thread = app_thread_new(&own->program, &native_host, &own->native);
	int ret = connect_to_manager(thread, &own->native);

	*app = &thread->app;
	if (ret) {
		baton_app_free(*app);
		*app = NULL;
		explain(ret);
	}
	return ret;
}

int baton_app_new_sized(struct baton_app **app, const struct baton_activity_class *classes,
			size_t class_size, const struct baton_application *application,
			size_t application_size)
{
	return app_new(app, own_program_new(classes, class_size, application, application_size));
}

int app_new_with(struct baton_app **app, const struct app_program *program)
{
	struct own_program *own = xzalloc(sizeof(*own));

	own->program = *program;
	return app_new(app, own);
}

void baton_app_free(struct baton_app *app)
{
	struct own_program *own;

	if (!app)
		return;
	own = own_program_of(app);
	if (app->bound.package && own->program.application.on_terminate)
		own->program.application.on_terminate(app);
	app_thread_free(thread_of(app));
	native_close(&own->native);
	free(own);
}

const char *baton_app_data_dir(const struct baton_app *app)
{
	return getenv(APP_ENV_DATA_DIR);
}

int baton_app_main_sized(const struct baton_activity_class *classes, size_t class_size,
			 const struct baton_application *application, size_t application_size)
{
	struct baton_app *app;
	int ret = baton_app_new_sized(&app, classes, class_size, application, application_size);

	if (ret)
		return EXIT_FAILURE;
	ret = baton_looper_run(baton_app_looper(app));
	baton_app_free(app);
	return ret < 0 ? explain(ret) : ret;
}
