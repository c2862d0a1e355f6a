// SPDX-License-Identifier: MIT
#include "gate/rights.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

union fd_space {
	struct cmsghdr header;
	char bytes[CMSG_SPACE(FDS_AT_ONCE * sizeof(int))];
};

ssize_t send_with_fds(int socket, const void *bytes, size_t size, const int *fds, size_t count)
{
	struct iovec data = { (void *)bytes, size };
	union fd_space space = { .header = { .cmsg_len = CMSG_LEN(count * sizeof(*fds)),
					     .cmsg_level = SOL_SOCKET,
					     .cmsg_type = SCM_RIGHTS } };
	struct msghdr message = { .msg_iov = &data, .msg_iovlen = 1, .msg_control = &space };
	ssize_t sent;

	if (count) {
		memcpy(CMSG_DATA(&space.header), fds, count * sizeof(*fds));
		message.msg_controllen = CMSG_SPACE(count * sizeof(*fds));
	}
	sent = TEMP_FAILURE_RETRY(sendmsg(socket, &message, MSG_NOSIGNAL));
	return sent < 0 ? -errno : sent;
}

ssize_t receive_with_fds(int socket, void *bytes, size_t size, int *fds, size_t *count)
{
	struct iovec data = { bytes, size };
	union fd_space space;
	struct msghdr message = { .msg_iov = &data,
				  .msg_iovlen = 1,
				  .msg_control = &space,
				  .msg_controllen = sizeof(space) };
	ssize_t received = TEMP_FAILURE_RETRY(recvmsg(socket, &message, 0));
	const struct cmsghdr *header = CMSG_FIRSTHDR(&message);
	size_t room = *count;

	*count = 0;
	if (received < 0)
		return -errno;
	if (header && header->cmsg_type == SCM_RIGHTS)
		*count = (header->cmsg_len - CMSG_LEN(0)) / sizeof(*fds);
	if ((message.msg_flags & MSG_CTRUNC) || *count > room)
		return -ETOOMANYREFS;
	if (*count)
		memcpy(fds, CMSG_DATA(header), *count * sizeof(*fds));
	return received;
}
