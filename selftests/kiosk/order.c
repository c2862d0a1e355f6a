// SPDX-License-Identifier: MIT
#include "kiosk/order.h"

#include <stdio.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

const char *order_give(const char *folder, const char *order)
{
	static char answer[8192];
	struct sockaddr_un address = { AF_UNIX };
	int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
	ssize_t len = -1;

	snprintf(address.sun_path, sizeof(address.sun_path), "%s/" ORDER_SOCKET,
		 folder);
	if (!connect(fd, (struct sockaddr *)&address, sizeof(address)) &&
	    send(fd, order, strlen(order), MSG_NOSIGNAL) > 0)
		len = recv(fd, answer, sizeof(answer) - 1, MSG_WAITALL);
	close(fd);
	if (len < 0)
		return NULL;
	answer[len] = '\0';
	return answer;
}
