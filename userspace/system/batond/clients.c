// SPDX-License-Identifier: MIT
#include <unistd.h>

#include <baton/manager.h>

#include "batond/daemon.h"
#include "client/wire.h"
#include "shell/shell.h"

/* A call whose command is under way. */
struct client {
	struct daemon *daemon;
	struct list node;
	struct baton_message *call; /* NULL between a heartbeat and the next CONTROL_AWAIT */
	u64 heartbeat; /* when that is due */
	u64 state_version; /* before the command */
	u64 handle; /* of its object; 0 if it named none */
	struct order order;
	struct request request;
	struct arena arena; /* for the request */
	struct step step;
};

static void refuse(struct baton_message *call, int error, const char *text)
{
	struct baton_parcel parcel = {};

	baton_parcel_write_string(&parcel, text);
	baton_message_reply(call, -error, &parcel);
	parcel_release(&parcel);
}

/* Releases @payload. */
static void answer(struct baton_message *call, struct baton_parcel *payload)
{
	struct baton_parcel message = {};
	int ret = bulk_pack(&message, payload);

	if (ret == -EMSGSIZE)
		refuse(call, ret, "the command ran, but its record is over 64 MiB");
	else if (ret)
		refuse(call, ret, "the manager has no room for its answer");
	else
		baton_message_reply(call, 0, &message);
	bulk_release(&message);
	parcel_release(payload);
}

/* Gives the handle, or 0.  It is kept until its owner dies, which spares each later call. */
static u64 watch_client(struct daemon *daemon, struct baton_ref ref)
{
	if (ref.kind != BATON_REF_HANDLE)
		return 0;
	for (u32 i = 0; i < daemon->nr_watched; i++) {
		if (daemon->watched[i] == ref.id)
			return ref.id;
	}
	if (baton_endpoint_keep(daemon->endpoint, ref.id))
		return 0;
	baton_endpoint_watch(daemon->endpoint, ref.id, WATCH_CLIENT);
	*array_push(daemon->watched, daemon->nr_watched) = ref.id;
	return ref.id;
}

static void client_free(struct client *client)
{
	list_del(&client->node);
	arena_release(&client->arena);
	step_release(&client->step);
	free(client);
}

static void client_cancel(struct client *client)
{
	system_cancel(&client->order);
	baton_message_free(client->call);
	client_free(client);
}

static void client_answer(struct client *client)
{
	struct baton_parcel payload = {};

	step_write(&payload, &client->step);
	answer(client->call, &payload);
	client_free(client);
}

static void fail_step(struct step *step, const char *cause)
{
	size_t printed = step->errors - step->output;
	char *text =
		xasprintf("%sError: the change is in effect, but would not survive a restart: %s\n",
			  step->output, cause);

	step->output = arena_strdup(&step->arena, text);
	step->errors = step->output + printed;
	step->status = step->status ?: 1;
	free(text);
}

static void client_done(struct order *order)
{
	struct client *client = container_of(order, struct client, order);
	struct daemon *daemon = client->daemon;
	struct error err;

	/* What a command has changed is on the disk before anybody hears of it. */
	persist_exits(daemon);
	if (persist_now(daemon, &err) && client->state_version != persist_version(daemon))
		fail_step(&client->step, err.text);
	publish_tasks_changed(daemon);
	if (client->call)
		client_answer(client);
}

static void client_hold(struct client *client, struct baton_message *call)
{
	bool beats = (client->request.flags & STEP_HEARTBEAT) && client->handle;

	client->call = call;
	client->heartbeat = beats ? client->daemon->now + HEARTBEAT_INTERVAL : AMS_NEVER;
}

u64 clients_run(struct daemon *daemon)
{
	u64 deadline = AMS_NEVER;
	struct client *client;

	list_for_each(client, &daemon->clients, node) {
		if (client->heartbeat <= daemon->now) {
			refuse(client->call, -EINPROGRESS, "the command is still under way");
			client->call = NULL;
			client->heartbeat = AMS_NEVER;
		}
		deadline = min(deadline, client->heartbeat);
	}
	return deadline;
}

/* The command of @caller that has had a heartbeat, and has not been asked for since. */
static struct client *find_unawaited(struct daemon *daemon, u64 caller)
{
	struct client *client;

	list_for_each(client, &daemon->clients, node) {
		if (client->handle == caller && !client->call)
			break;
	}
	return client;
}

static void await_command(struct daemon *daemon, struct baton_message *call, u64 caller)
{
	struct client *client = find_unawaited(daemon, caller);

	if (!client) {
		refuse(call, -ENOENT, "no command of this client is under way");
		return;
	}
	client_hold(client, call);
	if (!client->order.command)
		client_answer(client);
}

static void run_command(struct daemon *daemon, struct baton_message *call, u64 caller,
			struct baton_parcel *payload)
{
	struct client *client = find_unawaited(daemon, caller);

	/* Its owner has timed out, and gone on. */
	if (client)
		client_cancel(client);
	client = xzalloc(sizeof(*client));
	client->daemon = daemon;
	list_add_tail(&client->node, &daemon->clients);
	if (request_read(payload, &client->request, &client->arena)) {
		refuse(call, -EBADMSG, "the request is malformed");
		client_free(client);
		return;
	}
	client->request.flags &= ~STEP_WHY_DATA;
	client->handle = caller;
	client->state_version = persist_version(daemon);
	client_hold(client, call);
	client->order = (struct order){ shell_run, NULL, &client->request, &client->step,
					client_done };
	system_submit(daemon->system, &client->order);
}

static void get_tasks(struct daemon *daemon, struct baton_message *call)
{
	struct baton_parcel payload = {};
	struct step step = {};

	step_reset(&step);
	system_describe_tasks(daemon->system, &step);
	step_write(&payload, &step);
	answer(call, &payload);
	step_release(&step);
}

struct log_reader {
	u64 first;
	struct baton_parcel payload;
};

static void copy_entry(const struct log_entry *entry, void *data)
{
	struct log_reader *reader = data;

	if (entry->seq >= reader->first)
		log_entry_write(&reader->payload, entry);
}

static void read_log(struct daemon *daemon, struct baton_message *call, u64 first)
{
	struct log_reader reader = { first };

	baton_parcel_write_u64(&reader.payload, system_next_seq(daemon->system));
	system_read_log(daemon->system, copy_entry, &reader);
	answer(call, &reader.payload);
}

static void set_controller(struct daemon *daemon, struct baton_message *call, u64 caller)
{
	if (daemon->controller) {
		refuse(call, -EBUSY, "there is an activity controller already");
		return;
	}
	daemon->controller = caller;
	if (daemon->controller)
		baton_message_reply(call, 0, NULL);
	else
		refuse(call, -EBADMSG, "the request names no object of the caller's");
}

bool controller_allows(void *ctx, const struct baton_intent *intent,
		       const struct activity_info *info)
{
	struct daemon *daemon = ctx;
	struct baton_parcel question = {};
	struct baton_message *reply;
	struct strbuf text = {};
	bool allowed = true;
	int ret;

	if (!daemon->controller)
		return true;
	if (intent)
		intent_print(&text, intent);
	baton_parcel_write_u32(&question, intent ? BATON_QUESTION_START : BATON_QUESTION_RESUME);
	baton_parcel_write_string(&question, info->package->name);
	baton_parcel_write_string(&question, info->short_component);
	baton_parcel_write_string(&question, intent ? strbuf_str(&text) : NULL);
	ret = baton_endpoint_call(daemon->endpoint, daemon->controller, CONTROLLER_ASK, &question,
				  BATON_CONTROLLER_TIMEOUT_MS, &reply);
	daemon_read_clock(daemon);
	if (!ret) {
		allowed = !baton_message_code(reply);
		baton_message_free(reply);
	} else if (ret == -EMSGSIZE || ret == -EDQUOT) {
		/* Or else an app could be rid of the controller with one huge intent. */
		allowed = false;
	} else {
		daemon_warn(daemon, "dismissed the activity controller: %s", strerror(-ret));
		baton_endpoint_send(daemon->endpoint, daemon->controller, CONTROLLER_DISMISSED,
				    NULL);
		daemon->controller = 0;
	}
	parcel_release(&question);
	strbuf_release(&text);
	return allowed;
}

static void set_screen(struct daemon *daemon, struct baton_message *call, u64 caller,
		       struct baton_parcel *payload)
{
	struct error err = { "the request names no object of the caller's" };
	int ret = caller ? system_attach_screen(daemon->system, payload, &err) : -EBADMSG;

	if (ret) {
		refuse(call, ret, err.text);
		return;
	}
	daemon->screen = caller;
	daemon->screen_peer = baton_message_sender(call);
	answer(call, &(struct baton_parcel){});
}

int screen_send(void *ctx, u32 code, const struct baton_parcel *parcel)
{
	struct daemon *daemon = ctx;

	return baton_endpoint_send(daemon->endpoint, daemon->screen, code, parcel);
}

static void hear_screen(struct daemon *daemon, struct baton_message *message)
{
	struct baton_parcel payload = {};

	if (!bulk_unpack(baton_message_parcel(message), &payload))
		system_hear_screen(daemon->system, &payload);
	parcel_release(&payload);
}

static void handle_privileged(struct daemon *daemon, struct baton_message *call)
{
	struct baton_parcel *parcel = baton_message_parcel(call);
	u64 caller = watch_client(daemon, baton_parcel_read_ref(parcel));
	u32 code = baton_message_code(call);
	struct baton_parcel payload = {};

	if (code == CONTROL_SET_CONTROLLER)
		set_controller(daemon, call, caller);
	else if (code == CONTROL_AWAIT)
		await_command(daemon, call, caller);
	else if (code > CONTROL_SET_SCREEN)
		refuse(call, -EOPNOTSUPP, "this manager does not know that call");
	else if (bulk_unpack(parcel, &payload))
		refuse(call, -EBADMSG, "the request is malformed");
	else if (code == CONTROL_RUN && daemon->terminated)
		refuse(call, -ESHUTDOWN, "the manager is stopping");
	else if (code == CONTROL_RUN)
		run_command(daemon, call, caller, &payload);
	else if (code == CONTROL_SET_SCREEN)
		set_screen(daemon, call, caller, &payload);
	else if (code == CONTROL_GET_TASKS)
		get_tasks(daemon, call);
	else
		read_log(daemon, call, baton_parcel_read_u64(&payload));
	parcel_release(&payload);
}

void clients_handle(struct daemon *daemon, struct baton_message *message)
{
	uid_t uid = baton_message_uid(message);
	struct error err;

	if (baton_message_type(message) != BATON_MESSAGE_CALL) {
		if (baton_message_code(message) == CONTROL_SCREEN_REPORT &&
		    baton_message_sender(message) == daemon->screen_peer)
			hear_screen(daemon, message);
		baton_message_free(message);
	} else if (!uid || uid == daemon->uid) {
		handle_privileged(daemon, message);
	} else {
		error_set(
			&err, 0,
			"Permission Denial: only root may control the manager, not uid %u (pid %d)",
			uid, baton_message_pid(message));
		daemon_warn(daemon, "%s", err.text);
		refuse(message, -EPERM, err.text);
	}
}

void clients_died(struct daemon *daemon, u64 handle)
{
	struct client *client, *next;

	if (handle == daemon->controller)
		daemon->controller = 0;
	if (handle == daemon->screen) {
		daemon->screen = 0;
		system_lose_screen(daemon->system);
	}
	list_for_each_safe(client, next, &daemon->clients, node) {
		if (client->handle == handle)
			client_cancel(client);
	}
	for (u32 i = 0; i < daemon->nr_watched; i++) {
		if (daemon->watched[i] == handle)
			daemon->watched[i] = daemon->watched[--daemon->nr_watched];
	}
	baton_endpoint_drop(daemon->endpoint, handle);
}

void clients_close(struct daemon *daemon)
{
	struct client *client, *next;

	list_for_each_safe(client, next, &daemon->clients, node)
		client_cancel(client);
}
