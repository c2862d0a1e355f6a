// SPDX-License-Identifier: MIT
#include "client/manager.h"

#include <sys/epoll.h>
#include <unistd.h>

int manager_poll_for(struct baton_manager *manager, int fd)
{
	struct epoll_event event = { .events = EPOLLIN };

	if (epoll_ctl(manager->epoll, EPOLL_CTL_ADD, fd, &event))
		return error_set(&manager->err, -errno, "cannot poll: %m");
	return 0;
}

static int manager_connect(struct baton_manager *manager)
{
	manager->epoll = epoll_create1(EPOLL_CLOEXEC);
	if (manager->epoll < 0)
		return -errno;
	return baton_endpoint_open(&manager->endpoint)				 ?:
		       baton_endpoint_watch(manager->endpoint, BATON_MANAGER, 0) ?:
		       manager_poll_for(manager, baton_endpoint_fd(manager->endpoint));
}

int baton_manager_open(struct baton_manager **result)
{
	struct baton_manager *manager = calloc(1, sizeof(*manager));
	int ret;

	if (!manager)
		return -ENOMEM;
	ret = manager_connect(manager);
	if (ret)
		baton_manager_close(manager);
	else
		*result = manager;
	return ret;
}

void baton_manager_close(struct baton_manager *manager)
{
	if (!manager)
		return;
	controller_free(manager->controller);
	baton_notify_close(manager->notify);
	baton_endpoint_close(manager->endpoint);
	if (manager->epoll >= 0)
		close(manager->epoll);
	step_release(&manager->run);
	step_release(&manager->tasks);
	parcel_release(&manager->tasks_told);
	free(manager);
}

const char *baton_manager_error(const struct baton_manager *manager)
{
	return manager->err.text;
}

int baton_manager_run(struct baton_manager *manager, const char *const *argv, unsigned int flags,
		      const char **output)
{
	struct request request = { .argv = (char **)argv };
	int ret;

	if (output)
		*output = "";
	if (flags & ~BATON_RUN_SETTLE)
		return error_set(&manager->err, -EINVAL, "unknown flags 0x%x", flags);
	if (flags & BATON_RUN_SETTLE)
		request.flags = STEP_SETTLE;
	while (argv[request.argc])
		request.argc++;

	ret = client_play(manager->endpoint, &request, &manager->run, &manager->err);
	if (ret)
		return ret;
	if (output)
		*output = manager->run.output;
	return manager->run.status;
}

int baton_manager_fd(const struct baton_manager *manager)
{
	return manager->epoll;
}

static int check_alive(struct baton_manager *manager)
{
	struct baton_message *message;

	while (!baton_endpoint_receive(manager->endpoint, 0, &message)) {
		if (baton_message_type(message) == BATON_MESSAGE_DEATH)
			manager->gone = true;
		baton_message_free(message);
	}
	return manager->gone ? error_set(&manager->err, -EPIPE, "the manager has ended") : 0;
}

int baton_manager_dispatch(struct baton_manager *manager, int timeout_ms)
{
	struct epoll_event event;
	int ret = 0;

	if (!manager->gone && epoll_wait(manager->epoll, &event, 1, timeout_ms) < 0)
		return error_set(&manager->err, -errno, "cannot wait for the manager: %m");
	if (!manager->gone && manager->notify)
		ret = listeners_dispatch(manager);
	return check_alive(manager) ?: ret ?: controller_check(manager);
}
