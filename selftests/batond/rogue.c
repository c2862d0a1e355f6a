// SPDX-License-Identifier: MIT
/*
 * An app that speaks the protocol by hand, so that it can break the rules.  The
 * action of the intent that launches it names a deed, and the extra "with" is
 * the deed's argument.  It writes what came of it to the file "outcome" in its
 * data folder.  Otherwise it answers the manager as any app would.
 */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

#include <baton/manager.h>
#include <baton/notify.h>

#include "ams/record/pending.h"
#include "app/host.h"
#include "base/io.h"
#include "standin/action.h"

static struct baton_endpoint *endpoint;
static u64 process_id;
static struct baton_ref token, first_token;
static struct strbuf outcome;

static void note(int status, const char *text)
{
	strbuf_printf(&outcome, "%s%s%s\n",
		      status ? strerrorname_np(-status) : "OK", text ? " " : "",
		      text ?: "");
}

static void note_errno(int ret)
{
	note(ret < 0 ? -errno : 0, NULL);
}

/* Releases @parcel. */
static void call_with(u32 code, struct baton_parcel *parcel)
{
	struct call_reply reply = {};
	struct baton_message *message;
	int ret = baton_endpoint_call(endpoint, BATON_MANAGER, code, parcel,
				      BATON_FOREVER, &message);

	if (!ret) {
		ret = schema_read(baton_message_parcel(message),
				  &call_reply_schema, &reply);
		baton_message_free(message);
	}
	note(ret ?: reply.status, reply.error);
	schema_clear(&call_reply_schema, &reply);
	parcel_release(parcel);
}

static void call(u32 code, const void *payload)
{
	struct baton_parcel parcel = {};

	schema_write(&parcel, call_lookup(code)->schema, payload);
	call_with(code, &parcel);
}

static int send_object(u32 code, const struct schema *schema,
		       const void *payload)
{
	struct baton_parcel parcel = {};
	int ret;

	schema_write(&parcel, schema, payload);
	ret = baton_endpoint_send(endpoint, BATON_MANAGER, code, &parcel);
	parcel_release(&parcel);
	return ret;
}

static int report(u32 code, const void *payload)
{
	return send_object(code, call_lookup(code)->schema, payload);
}

static void attach(u64 id)
{
	call(CALL_ATTACH,
	     &(struct attach_call){ id,
				    { APP_THREAD_COOKIE, BATON_REF_OBJECT } });
}

/* Handles have the same number everywhere, so these are the tokens of the apps before us. */
static void guess_tokens(const char *with)
{
	for (u64 id = token.id - 8; id != token.id; id++) {
		if (id != BATON_MANAGER)
			call(CALL_FINISH,
			     &(struct finish_call){ { id, BATON_REF_HANDLE } });
	}
}

static void make_token(const char *with)
{
	call(CALL_FINISH, &(struct finish_call){ { strtoull(with, NULL, 10),
						   BATON_REF_OBJECT } });
}

/* By its cookie, by a handle that we were never given, by our token, and by a scenario's name. */
static void forge_pending(const char *with)
{
	struct baton_parcel parcel = {};

	call(CALL_SEND_PENDING,
	     &(struct send_call){
		     .pending = { FIRST_PENDING_ID + 1, BATON_REF_OBJECT } });
	for (u64 id = token.id - 8; id != token.id; id++) {
		if (id != BATON_MANAGER)
			call(CALL_SEND_PENDING,
			     &(struct send_call){
				     .pending = { id, BATON_REF_HANDLE } });
	}
	call(CALL_SEND_PENDING, &(struct send_call){ .pending = token });
	schema_write(&parcel, &name_call_schema,
		     &(struct name_call){ (char *)with });
	call_with(CALL_NAME, &parcel);
}

static void use_first_token(const char *with)
{
	call(CALL_FINISH, &(struct finish_call){ first_token });
}

static void report_out_of_turn(const char *with)
{
	call(CALL_PAUSED, &(struct token_call){ token });
	call(CALL_TOP_RESUMED_LOST, &(struct token_call){ token });
	call(CALL_STOPPED, &(struct stopped_call){ token });
	call(CALL_DESTROYED, &(struct token_call){ token });
}

static void write_start(struct baton_parcel *parcel, const char *component)
{
	struct start_call start = { token, baton_intent_new(), -1 };

	component_parse(&start.intent->component, component);
	schema_write(parcel, call_lookup(CALL_START_ACTIVITY)->schema, &start);
	baton_intent_free(start.intent);
}

static void start(const char *with)
{
	struct baton_parcel parcel = {};

	write_start(&parcel, with);
	call_with(CALL_START_ACTIVITY, &parcel);
}

static void start_with_fd(const char *with)
{
	struct baton_parcel parcel = {};

	write_start(&parcel, with);
	baton_parcel_write_fd(&parcel, STDIN_FILENO);
	call_with(CALL_START_ACTIVITY, &parcel);
}

static void start_malformed(const char *with)
{
	struct baton_parcel parcel = {};

	write_start(&parcel, with);
	parcel.size /= 2;
	call_with(CALL_START_ACTIVITY, &parcel);
	write_start(&parcel, with);
	memset(parcel.data + 8, 0xff, parcel.size - 8);
	call_with(CALL_START_ACTIVITY, &parcel);
	call_with(CALL_BIND, &parcel);
}

static void attach_again(const char *with)
{
	struct baton_endpoint *own = endpoint;

	attach(process_id);
	baton_endpoint_open(&endpoint);
	attach(process_id - 1);
	call(CALL_FINISH, &(struct finish_call){});
	baton_endpoint_close(endpoint);
	endpoint = own;
}

static void lock_task(const char *with)
{
	call(CALL_SET_LOCK_TASK,
	     &(struct value_call){ token, str_eq(with, "on") });
}

static void forge_traces(const char *with)
{
	struct trace_entry event = {
		TRACE_EVENT, .event = { 0, AM_KILL, 1, "forged", "forged" }
	};
	struct trace_entry progress = { TRACE_PROGRESS,
					.progress = { 1000000, THREAD_IDLE } };

	send_object(CALL_TRACE, &trace_entry_schema, &event);
	send_object(CALL_TRACE, &trace_entry_schema, &progress);
	send_object(CALL_TRACE, &u32_schema, &(u32){ UINT32_MAX });
}

static bool veto(const struct baton_question *question, void *data)
{
	return false;
}

static void ignore(const struct baton_log_entry *entry, void *data)
{
}

static void control(const char *with)
{
	const char *stop[] = { "am", "force-stop", with, NULL };
	const char *uninstall[] = { "pm", "uninstall", with, NULL };
	const struct baton_task_info *const *tasks;
	struct baton_manager *manager;

	if (baton_manager_open(&manager))
		abort();
	note(min(baton_manager_run(manager, stop, 0, NULL), 0), NULL);
	note(min(baton_manager_run(manager, uninstall, 0, NULL), 0), NULL);
	note(baton_manager_get_tasks(manager, &tasks), NULL);
	note(baton_manager_watch_log(manager, BATON_LOG_HISTORY, ignore, NULL),
	     NULL);
	note(baton_manager_set_controller(manager, veto, NULL), NULL);
	baton_manager_close(manager);
}

static void pose_as_manager(const char *with)
{
	struct baton_notify *notify;

	note(baton_endpoint_become_manager(endpoint, 0), NULL);
	if (baton_notify_open(&notify, 0))
		abort();
	note(baton_notify_publish(notify, "forged", 6), NULL);
	baton_notify_close(notify);
}

static void touch_process(const char *with)
{
	char path[64];

	note_errno(kill(strtol(with, NULL, 10), 0));
	snprintf(path, sizeof(path), "/proc/%s/mem", with);
	note_errno(open(path, O_RDONLY));
}

static void read_path(const char *with)
{
	note_errno(open(with, O_RDONLY));
}

static void flood(const char *with)
{
	int ret = 0;

	for (int i = 0; i < 1000 && (!ret || ret == -EDQUOT); i++)
		ret = report(CALL_DESTROYED, &(struct token_call){ token });
}

static void hang(const char *with)
{
	for (;;)
		pause();
}

static void hang_up(const char *with)
{
	baton_endpoint_close(endpoint);
	hang(with);
}

static void fork_helper(const char *with)
{
	pid_t pid = fork();

	if (!pid)
		hang(with);
	strbuf_printf(&outcome, "%d", pid);
}

static void leave(const char *with)
{
	exit(strtol(with, NULL, 10));
}

static const struct {
	const char *name;
	void (*commit)(const char *with);
} deeds[] = {
	{ "guess-tokens", guess_tokens },
	{ "make-token", make_token },
	{ "forge-pending", forge_pending },
	{ "use-first-token", use_first_token },
	{ "report-out-of-turn", report_out_of_turn },
	{ "start", start },
	{ "start-with-fd", start_with_fd },
	{ "start-malformed", start_malformed },
	{ "attach-again", attach_again },
	{ "lock-task", lock_task },
	{ "forge-traces", forge_traces },
	{ "control", control },
	{ "pose-as-manager", pose_as_manager },
	{ "touch-process", touch_process },
	{ "read-path", read_path },
	{ "flood", flood },
	{ "hang", hang },
	{ "hang-up", hang_up },
	{ "fork-helper", fork_helper },
	{ "exit", leave },
};

static void launch(const struct launch_item *item)
{
	const struct baton_intent *intent = item->intent;
	int fd = open("outcome", O_WRONLY | O_CREAT | O_TRUNC, 0666);

	baton_endpoint_keep(endpoint, token.id);
	if (!first_token.kind)
		first_token = token;
	strbuf_truncate(&outcome, 0);
	for (size_t i = 0; i < ARRAY_SIZE(deeds); i++) {
		if (str_eq(deeds[i].name, intent->action))
			deeds[i].commit(baton_bundle_get_string(intent->extras,
								"with", ""));
	}
	write_all(fd, outcome.data, outcome.len);
	close(fd);
}

static void execute(const struct client_transaction *transaction)
{
	const struct stopped_call about = { transaction->token };

	token = transaction->token;
	for (u32 i = 0; i < transaction->nr_callbacks; i++) {
		const struct transaction_item *item = &transaction->callbacks[i];

		if (item->kind == ITEM_LAUNCH)
			launch(&item->launch);
		if (item->kind == ITEM_TOP_RESUMED && !item->top_resumed.on_top)
			report(CALL_TOP_RESUMED_LOST, &about);
	}
	switch (transaction->final.kind) {
	case ITEM_RESUME:
		report(CALL_RESUMED, &about);
		report(CALL_DRAWN, &about);
		report(CALL_IDLE, &about);
		break;
	case ITEM_PAUSE:
		if (!transaction->final.pause.dont_report)
			report(CALL_PAUSED, &about);
		break;
	case ITEM_STOP:
		report(CALL_STOPPED, &about);
		break;
	case ITEM_DESTROY:
		report(CALL_DESTROYED, &about);
		break;
	}
}

int main(void)
{
	struct trace_entry progress = { TRACE_PROGRESS,
					.progress.state = THREAD_IDLE };
	struct client_transaction transaction;
	struct baton_message *message;

	process_id = strtoull(getenv(APP_ENV_PROCESS_ID) ?: "0", NULL, 10);
	if (baton_endpoint_open(&endpoint))
		return 1;
	attach(process_id);
	while (!baton_endpoint_receive(endpoint, BATON_FOREVER, &message)) {
		if (baton_message_code(message) == CALL_TRANSACTION &&
		    !schema_read(baton_message_parcel(message),
				 &client_transaction_schema, &transaction)) {
			execute(&transaction);
			schema_clear(&client_transaction_schema, &transaction);
		}
		progress.progress.handled += baton_message_type(message) ==
					     BATON_MESSAGE_ONEWAY;
		baton_message_free(message);
		while (send_object(CALL_TRACE, &trace_entry_schema,
				   &progress) == -EDQUOT)
			usleep(1000);
	}
	return 1;
}
