// SPDX-License-Identifier: MIT
#include "client/client.h"

#include <sys/stat.h>

#define DEFAULT_TIMEOUT_S 15
#define MAX_TIMEOUT_S 1000000

struct connection {
	struct control control;
	struct baton_endpoint *endpoint;
};

int client_open(struct baton_endpoint **endpoint, struct error *err)
{
	int ret = baton_endpoint_open(endpoint);

	if (ret == -ENOENT)
		return error_set(err, ret, "there is no /dev/baton: the module is not loaded");
	if (ret == -EPROTO)
		return error_set(err, ret, "the loaded module has another ABI than this program");
	if (ret)
		return error_set(err, ret, "cannot open /dev/baton: %s", strerror(-ret));
	return 0;
}

static long timeout_s(void)
{
	const char *text = secure_getenv("BATON_TIMEOUT") ?: "";
	char *end;
	long seconds = strtol(text, &end, 10);

	if (end == text || *end || seconds < 0)
		return DEFAULT_TIMEOUT_S;
	return seconds ? min(max(seconds, 3), MAX_TIMEOUT_S) : 0;
}

static bool in_private_network(void)
{
	struct stat own, first;

	return !stat("/proc/thread-self/ns/net", &own) && !stat("/proc/1/ns/net", &first) &&
	       own.st_ino != first.st_ino;
}

int client_explain(int ret, struct error *err)
{
	if (ret == -ESRCH && in_private_network())
		return error_set(
			err, ret,
			"no manager is running in this network namespace, which is not the system's: \"baton admit\" lets it in");
	if (ret == -ESRCH)
		return error_set(err, ret, "no manager is running: start batond");
	if (ret == -EPIPE || ret == -ENOMSG)
		return error_set(err, -EPIPE, "the manager ended before it answered");
	if (ret == -ETIMEDOUT)
		return error_set(err, ret, "timed out: the manager has not answered for %ld s",
				 timeout_s());
	return error_set(err, ret, "cannot call the manager: %s", strerror(-ret));
}

int client_call(struct baton_endpoint *endpoint, u32 code, const struct baton_parcel *message,
		struct baton_message **reply, struct error *err)
{
	int ret = baton_endpoint_call(endpoint, BATON_MANAGER, code, message,
				      (int)timeout_s() * 1000 ?: BATON_FOREVER, reply);

	if (ret)
		return client_explain(ret, err);
	ret = -(int)baton_message_code(*reply);
	if (!ret)
		return 0;
	error_set(err, ret, "%s",
		  baton_parcel_read_string(baton_message_parcel(*reply)) ?: strerror(-ret));
	baton_message_free(*reply);
	return ret;
}

static int take_answer(struct baton_message *reply, struct baton_parcel *answer)
{
	int ret = bulk_unpack(baton_message_parcel(reply), answer);

	if (answer->view) {
		answer->data = answer->size ? xmemdup(answer->data, answer->size) : NULL;
		answer->capacity = answer->size;
		answer->view = false;
	}
	baton_message_free(reply);
	return ret;
}

int client_exchange(struct baton_endpoint *endpoint, u32 code, const struct baton_parcel *payload,
		    struct baton_parcel *answer, struct error *err)
{
	struct baton_parcel message = {};
	struct baton_message *reply;
	int ret;

	baton_parcel_write_ref(&message, (struct baton_ref){ .kind = BATON_REF_OBJECT });
	ret = bulk_pack(&message, payload);
	if (ret)
		client_explain(ret, err);
	else
		ret = client_call(endpoint, code, &message, &reply, err);
	bulk_release(&message);
	if (ret)
		return ret;

	ret = take_answer(reply, answer);
	if (ret)
		return error_set(err, ret, "cannot read the manager's answer: %s", strerror(-ret));
	return 0;
}

int client_play(struct baton_endpoint *endpoint, const struct request *request, struct step *step,
		struct error *err)
{
	struct baton_parcel payload = {}, answer = {};
	struct request patient = *request;
	int ret;

	patient.flags |= STEP_HEARTBEAT;
	request_write(&payload, &patient);
	ret = client_exchange(endpoint, CONTROL_RUN, &payload, &answer, err);
	while (ret == -EINPROGRESS)
		ret = client_exchange(endpoint, CONTROL_AWAIT, &(struct baton_parcel){}, &answer,
				      err);
	if (!ret && step_read(&answer, step))
		ret = error_set(err, -EBADMSG, "the manager's answer is malformed");
	parcel_release(&payload);
	parcel_release(&answer);
	return ret;
}

static int connection_play(struct control *control, const struct request *request,
			   struct step *step, struct error *err)
{
	struct connection *connection = container_of(control, struct connection, control);

	return client_play(connection->endpoint, request, step, err);
}

static void connection_close(struct control *control)
{
	struct connection *connection = container_of(control, struct connection, control);

	baton_endpoint_close(connection->endpoint);
	free(connection);
}

int control_connect(struct control **control, struct error *err)
{
	struct baton_endpoint *endpoint;
	struct connection *connection;
	int ret = client_open(&endpoint, err);

	if (ret)
		return ret;
	connection = xmalloc(sizeof(*connection));
	*connection = (struct connection){ { connection_play, connection_close }, endpoint };
	*control = &connection->control;
	return 0;
}
