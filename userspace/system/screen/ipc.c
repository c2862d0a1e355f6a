// SPDX-License-Identifier: MIT
/*
 * One socket carries commands, replies and events, so the events that a command
 * has caused are known by coming before its reply.  See sway-ipc(7).
 */
#include <poll.h>
#include <stdio.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/io.h"
#include "base/text.h"
#include "screen/screen.h"

#define MAGIC "i3-ipc"
#define MAX_PAYLOAD (16U << 20)

#define TYPE_COMMAND 0
#define TYPE_SUBSCRIBE 2
#define TYPE_GET_OUTPUTS 3
#define TYPE_GET_VERSION 7
#define TYPE_EVENT BIT(31)
#define EVENT_WINDOW (TYPE_EVENT | 3)
#define EVENT_BINDING (TYPE_EVENT | 5)

struct header {
	char magic[sizeof(MAGIC) - 1];
	u32 size;
	u32 type;
} __attribute__((packed));

static void receive_bytes(struct screen *screen, void *bytes, size_t size)
{
	while (size) {
		ssize_t len = TEMP_FAILURE_RETRY(recv(screen->ipc, bytes, size, 0));

		if (len <= 0)
			session_fail(screen, "the compositor has %s",
				     len && errno == EAGAIN ? "hung" : "died");
		bytes = (char *)bytes + len;
		size -= len;
	}
}

/* sway hands a title on byte for byte, and one that is not UTF-8 must not cost us the event. */
static void mend_text(char *text, size_t size)
{
	for (size_t at = 0, len; at < size; at += len ?: 1) {
		len = (u8)text[at] < 0x80 ? 1 : utf8_char_length(text + at, size - at);
		if (!len)
			text[at] = '?';
	}
}

/* Parsing an event costs more than all else that we do for it, and a layout causes many. */
static bool is_our_own_doing(const struct screen *screen, const char *event)
{
	return str_has_prefix(event, "{ \"change\": \"move\"") ||
	       str_has_prefix(event, "{ \"change\": \"floating\"") ||
	       (screen->refocusing && str_has_prefix(event, "{ \"change\": \"focus\""));
}

static json_t *receive(struct screen *screen, u32 *type)
{
	json_t *payload = NULL;
	struct header header;
	char *text;

	receive_bytes(screen, &header, sizeof(header));
	if (header.size > MAX_PAYLOAD)
		session_fail(screen, "the compositor sent %u bytes at once", header.size);
	text = xmalloc(header.size + 1);
	receive_bytes(screen, text, header.size);
	text[header.size] = '\0';
	if (header.type != EVENT_WINDOW || !is_our_own_doing(screen, text)) {
		mend_text(text, header.size);
		payload = json_loadb(text, header.size, 0, NULL);
	}
	free(text);
	*type = header.type;
	return payload;
}

/* Takes @event. */
static void take_event(struct screen *screen, u32 type, json_t *event)
{
	const char *change, *command;
	json_t *container;

	if (type == EVENT_WINDOW &&
	    !json_unpack(event, "{s:s, s:o}", "change", &change, "container", &container))
		windows_hear(screen, change, container);
	if (type == EVENT_BINDING &&
	    !json_unpack(event, "{s:{s:s}}", "binding", "command", &command) &&
	    str_has_prefix(command, "nop "))
		report(screen, REPORT_KEY, 0, command + strlen("nop "));
	json_decref(event);
}

void ipc_read_events(struct screen *screen)
{
	struct pollfd more = { screen->ipc, POLLIN };
	u32 type;

	while (poll(&more, 1, 0) > 0) {
		json_t *event = receive(screen, &type);

		take_event(screen, type, event);
	}
}

static json_t *ask(struct screen *screen, u32 type, const char *text)
{
	struct header header = { MAGIC, strlen(text), type };
	struct strbuf message = {};

	strbuf_add(&message, &header, sizeof(header));
	strbuf_puts(&message, text);
	if (write_all(screen->ipc, message.data, message.len))
		session_fail(screen, "the compositor has died");
	strbuf_release(&message);
	for (;;) {
		json_t *payload = receive(screen, &type);

		if (!(type & TYPE_EVENT))
			return payload;
		take_event(screen, type, payload);
	}
}

void ipc_subscribe(struct screen *screen)
{
	json_decref(ask(screen, TYPE_SUBSCRIBE, "[\"window\", \"binding\"]"));
}

void ipc_ping(struct screen *screen)
{
	json_decref(ask(screen, TYPE_GET_VERSION, ""));
}

/* A window may close at any moment, so a command that finds none is no fault. */
void ipc_command(struct screen *screen, const char *commands)
{
	json_t *results, *result;
	size_t index;

	screen->refocusing = true;
	results = ask(screen, TYPE_COMMAND, commands);
	screen->refocusing = false;
	json_array_foreach(results, index, result) {
		const char *error = json_string_value(json_object_get(result, "error"));

		if (error && !str_has_prefix(error, "No matching node"))
			fprintf(stderr, "baton-screen: sway refused command %zu of \"%s\": %s\n",
				index + 1, commands, error);
	}
	json_decref(results);
}

json_t *ipc_get_outputs(struct screen *screen)
{
	return ask(screen, TYPE_GET_OUTPUTS, "");
}
