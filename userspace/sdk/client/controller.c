// SPDX-License-Identifier: MIT
/*
 * The manager waits for a controller's answer, and the controller's owner may
 * be waiting for the manager.  So it has an endpoint and a thread to itself.
 */
#include <signal.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "client/manager.h"

struct controller {
	struct baton_endpoint *endpoint;
	baton_controller_fn *fn;
	void *data;
	int dismissed; /* an eventfd */
	pthread_t thread;
	bool started;
};

static void answer(struct controller *controller, struct baton_message *message)
{
	struct baton_parcel *parcel = baton_message_parcel(message);
	struct baton_question question = {};
	bool veto;

	question.type = baton_parcel_read_u32(parcel);
	question.package = baton_parcel_read_string(parcel);
	question.component = baton_parcel_read_string(parcel);
	question.intent = baton_parcel_read_string(parcel);
	veto = !parcel->error && !controller->fn(&question, controller->data);
	baton_message_reply(message, veto, NULL);
}

static void *serve(void *data)
{
	struct controller *controller = data;
	struct baton_message *message;
	int ret;

	do {
		ret = baton_endpoint_receive(controller->endpoint, BATON_FOREVER, &message);
		if (ret)
			continue;
		if (baton_message_code(message) == CONTROLLER_ASK) {
			answer(controller, message);
			continue;
		}
		if (baton_message_code(message) == CONTROLLER_DISMISSED)
			eventfd_write(controller->dismissed, 1);
		baton_message_free(message);
	} while (!ret || ret == -EINTR);
	return NULL;
}

/* Signals are for the program's own threads. */
static int start_thread(struct controller *controller, struct error *err)
{
	sigset_t all, old;
	int ret;

	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &old);
	ret = pthread_create(&controller->thread, NULL, serve, controller);
	pthread_sigmask(SIG_SETMASK, &old, NULL);
	if (ret)
		return error_set(err, -ret, "cannot start a thread: %s", strerror(ret));
	controller->started = true;
	return 0;
}

static int apply(struct controller *controller, struct error *err)
{
	struct baton_parcel message = {};
	struct baton_message *reply;
	int ret;

	baton_parcel_write_ref(&message, (struct baton_ref){ .kind = BATON_REF_OBJECT });
	ret = client_call(controller->endpoint, CONTROL_SET_CONTROLLER, &message, &reply, err);
	if (!ret)
		baton_message_free(reply);
	parcel_release(&message);
	return ret;
}

/* To resign is to let the endpoint die. */
void controller_free(struct controller *controller)
{
	if (!controller)
		return;
	if (controller->started) {
		baton_endpoint_shutdown(controller->endpoint);
		pthread_join(controller->thread, NULL);
	}
	baton_endpoint_close(controller->endpoint);
	close(controller->dismissed);
	free(controller);
}

static void resign(struct baton_manager *manager)
{
	controller_free(manager->controller);
	manager->controller = NULL;
}

int baton_manager_set_controller(struct baton_manager *manager, baton_controller_fn *fn, void *data)
{
	struct controller new = { .fn = fn, .data = data };
	struct controller *controller;
	int ret;

	resign(manager);
	if (!fn)
		return 0;
	new.dismissed = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	if (new.dismissed < 0)
		return error_set(&manager->err, -errno, "cannot make an eventfd: %m");
	controller = xmemdup(&new, sizeof(new));
	manager->controller = controller;

	ret = client_open(&controller->endpoint, &manager->err);
	if (!ret)
		ret = manager_poll_for(manager, controller->dismissed);
	if (!ret)
		ret = start_thread(controller, &manager->err);
	if (!ret)
		ret = apply(controller, &manager->err);
	if (ret)
		resign(manager);
	return ret;
}

int controller_check(struct baton_manager *manager)
{
	eventfd_t count;

	if (!manager->controller || eventfd_read(manager->controller->dismissed, &count))
		return 0;
	resign(manager);
	return error_set(&manager->err, -ECANCELED,
			 "the manager dismissed this controller: it took over %d ms to answer",
			 BATON_CONTROLLER_TIMEOUT_MS);
}
