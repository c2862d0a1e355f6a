// SPDX-License-Identifier: MIT
#include "ipc/message.h"

#include <errno.h>
#include <unistd.h>

enum baton_message_type baton_message_type(const struct baton_message *message)
{
	return message->in.type;
}

uint32_t baton_message_code(const struct baton_message *message)
{
	return message->in.code;
}

uint64_t baton_message_cookie(const struct baton_message *message)
{
	return message->in.cookie;
}

uint64_t baton_message_handle(const struct baton_message *message)
{
	return message->in.handle;
}

uint64_t baton_message_sender(const struct baton_message *message)
{
	return message->in.sender;
}

pid_t baton_message_pid(const struct baton_message *message)
{
	return (pid_t)message->in.pid;
}

uid_t baton_message_uid(const struct baton_message *message)
{
	return message->in.uid;
}

struct baton_parcel *baton_message_parcel(struct baton_message *message)
{
	return &message->parcel;
}

int baton_message_take_fd(struct baton_message *message, int fd)
{
	for (u32 i = 0; i < message->parcel.nr_fds; i++) {
		if (message->parcel.fds[i] == fd && !(message->fds_taken >> i & 1)) {
			message->fds_taken |= 1ULL << i;
			return 0;
		}
	}
	return -EBADF;
}

void message_list_fds(const struct baton_message *message, struct message_fds *list)
{
	list->count = 0;
	for (u32 i = 0; i < message->parcel.nr_fds; i++)
		if (!(message->fds_taken >> i & 1))
			list->fds[list->count++] = message->parcel.fds[i];
}

void message_close_fds(struct message_fds *list)
{
	while (list->count)
		close(list->fds[--list->count]);
}

void message_drop_fds(const struct baton_message *message)
{
	struct message_fds list;

	message_list_fds(message, &list);
	message_close_fds(&list);
}
