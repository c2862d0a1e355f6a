// SPDX-License-Identifier: MIT
#include "ipc/message.h"

#include <errno.h>
#include <unistd.h>

enum baton_message_type baton_message_type(const struct baton_message *message)
{
	/* As late as possible: handling an earlier message may have sent the object again. */
	if (message->in.type == BATON_IN_RELEASED)
		message_confirm_release((struct baton_message *)message);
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

static const struct baton_ioc_creds *message_creds(const struct baton_message *message)
{
	if (!(message->in.flags & BATON_IN_CREDS))
		return NULL;
	return (const void *)(message->parcel.fds + message->in.nr_fds);
}

gid_t baton_message_gid(const struct baton_message *message)
{
	const struct baton_ioc_creds *creds = message_creds(message);

	return creds ? creds->gid : (gid_t)-1;
}

const char *baton_message_label(const struct baton_message *message)
{
	const struct baton_ioc_creds *creds = message_creds(message);

	return creds && creds->label[0] ? creds->label : NULL;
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
