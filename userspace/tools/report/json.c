// SPDX-License-Identifier: MIT
#include "report/json.h"

#include "base/text.h"

#define REPLACEMENT_CHARACTER 0xfffd

struct json_reporter {
	struct reporter reporter;
	FILE *out;
	FILE *errors;
};

json_t *json_text(const char *text)
{
	struct strbuf valid = {};
	json_t *string;

	if (!text)
		return json_null();
	string = json_string(text);
	if (string)
		return string;
	for (size_t size = strlen(text), len; size; text += len, size -= len) {
		len = utf8_char_length(text, size);
		if (len)
			strbuf_add(&valid, text, len);
		else
			utf8_put(&valid, REPLACEMENT_CHARACTER);
		len = len ?: 1;
	}
	string = json_string(strbuf_str(&valid));
	strbuf_release(&valid);
	return string;
}

json_t *json_texts(const char *const *texts, u32 count)
{
	json_t *array = json_array();

	for (u32 i = 0; i < count; i++)
		json_array_append_new(array, json_text(texts[i]));
	return array;
}

static json_t *json_saved(const struct step_call *call)
{
	json_t *saved = call->has_saved ? json_object() : json_null();

	for (u32 i = 0; i < call->nr_saved; i++) {
		json_t *key = json_text(call->saved[i].key);

		json_object_set_new(saved, json_string_value(key), json_text(call->saved[i].value));
		json_decref(key);
	}
	return saved;
}

json_t *json_call(const struct step_call *call)
{
	json_t *object = json_pack("{s:o, s:I, s:i, s:o, s:o}", "activity",
				   json_text(call->activity), "instance",
				   (json_int_t)call->instance, "pid", call->pid, "callback",
				   json_text(call->callback), "process", json_text(call->process));

	if (str_eq(call->callback, "onActivityResult")) {
		json_object_set_new(object, "request", json_integer(call->request_code));
		json_object_set_new(object, "result", json_integer(call->result_code));
		json_object_set_new(object, "data", json_text(call->intent));
	} else if (call->intent) {
		json_object_set_new(object, "intent", json_text(call->intent));
	}
	if (call->fragment)
		json_object_set_new(object, "fragment", json_text(call->fragment));
	else if (str_eq(call->callback, "onCreate"))
		json_object_set_new(object, "saved", json_saved(call));
	return object;
}

json_t *json_message(const struct step_message *message)
{
	return json_pack("{s:o, s:o, s:i, s:b, s:b, s:o, s:I, s:o, s:i, s:o}", "message",
			 json_text(message->name), "process", json_text(message->process), "pid",
			 message->pid, "to_manager", message->to_manager, "one_way",
			 message->one_way, "activity", json_text(message->activity), "instance",
			 (json_int_t)message->instance, "items",
			 json_texts(message->items, message->nr_items), "bytes", message->size,
			 "payload", json_text(message->text));
}

static json_t *json_event(const struct log_entry *entry)
{
	json_t *values = json_array();
	struct strbuf value = {};

	for (u32 i = 0; i < entry->event.nr_values; i++) {
		strbuf_truncate(&value, 0);
		event_value_print(&value, &entry->event.values[i]);
		json_array_append_new(values, json_text(strbuf_str(&value)));
	}
	strbuf_release(&value);
	return json_pack("{s:o, s:i, s:o}", "tag", json_text(event_tag_name(entry->event.tag)),
			 "pid", entry->pid, "values", values);
}

static json_t *json_activity(const struct step_activity *activity)
{
	return json_pack("{s:o, s:I, s:o, s:b, s:i, s:o, s:o}", "activity",
			 json_text(activity->activity), "instance", (json_int_t)activity->instance,
			 "state", json_text(activity->state), "finishing", activity->finishing,
			 "pid", activity->pid, "orientation", json_text(activity->orientation),
			 "caller", json_text(activity->caller));
}

static json_t *json_task(const struct step_task *task)
{
	json_t *activities = json_array();

	for (u32 i = 0; i < task->nr_activities; i++)
		json_array_append_new(activities, json_activity(&task->activities[i]));
	return json_pack("{s:I, s:b, s:o, s:I, s:o, s:o}", "id", (json_int_t)task->id, "home",
			 task->home, "affinity", json_text(task->affinity), "display",
			 (json_int_t)task->display, "mode", json_text(task->mode), "activities",
			 activities);
}

static void add_held(json_t *object, const struct step *step)
{
	json_t *pending = json_array(), *notifications = json_array(), *grants = json_array();

	for (u32 i = 0; i < step->nr_pending; i++) {
		const struct step_pending *name = &step->pending[i];

		json_array_append_new(pending,
				      json_pack("{s:o, s:I, s:o, s:o}", "name",
						json_text(name->name), "id", (json_int_t)name->id,
						"creator", json_text(name->creator), "intent",
						json_text(name->intent)));
	}
	for (u32 i = 0; i < step->nr_notifications; i++) {
		const struct step_notification *posted = &step->notifications[i];

		json_array_append_new(notifications, json_pack("{s:o, s:o, s:o}", "package",
							       json_text(posted->package), "name",
							       json_text(posted->name), "title",
							       json_text(posted->title)));
	}
	for (u32 i = 0; i < step->nr_grants; i++) {
		const struct step_access *grant = &step->grants[i];

		json_array_append_new(grants, json_pack("{s:o, s:o, s:o}", "package",
							json_text(grant->package), "uri",
							json_text(grant->uri), "modes",
							json_text(grant->modes)));
	}
	json_object_set_new(object, "recents", json_texts(step->recents, step->nr_recents));
	json_object_set_new(object, "pending", pending);
	json_object_set_new(object, "notifications", notifications);
	json_object_set_new(object, "grants", grants);
}

static json_t *json_failure(const struct failure *failure)
{
	const struct mismatch *mismatch = &failure->mismatch;

	return json_pack("{s:i, s:o, s:o, s:o, s:o}", "line", failure->line, "text",
			 json_text(failure->text), "expected",
			 json_text(strbuf_str(&mismatch->expected)), "actual",
			 json_text(strbuf_str(&mismatch->actual)), "note",
			 json_text(mismatch->note.len ? mismatch->note.data : NULL));
}

json_t *json_turn(const struct turn *turn)
{
	json_t *calls = json_array(), *events = json_array(), *tasks = json_array();
	const struct step *step = turn->step;
	json_t *object = json_object();

	for (u32 i = 0; i < step->nr_calls; i++)
		json_array_append_new(calls, json_call(&step->calls[i]));
	for (u32 i = 0; i < step->nr_events; i++)
		json_array_append_new(events, json_event(&step->events[i]));
	for (u32 i = 0; i < step->nr_tasks; i++)
		json_array_append_new(tasks, json_task(&step->tasks[i]));
	json_object_set_new(object, "file", json_text(turn->scenario->name));
	json_object_set_new(object, "line", json_integer(turn->command->line));
	json_object_set_new(object, "command", json_text(turn->command->text));
	json_object_set_new(object, "android", json_integer(step->android));
	json_object_set_new(object, "status", json_integer(step->status));
	json_object_set_new(object, "output", json_text(step->output));
	json_object_set_new(object, "calls", calls);
	json_object_set_new(object, "events", events);
	json_object_set_new(object, "tasks", tasks);
	json_object_set_new(object, "resumed", json_text(step->resumed));
	add_held(object, step);
	json_object_set_new(object, "why", json_texts(step->whys, step->nr_whys));
	if (turn->failure)
		json_object_set_new(object, "failure", json_failure(turn->failure));
	return object;
}

static struct json_reporter *to_json(struct reporter *reporter)
{
	return container_of(reporter, struct json_reporter, reporter);
}

void json_write_line(FILE *out, json_t *object)
{
	/* In ASCII, no reader takes a character for the end of a line, and no terminal obeys it. */
	json_dumpf(object, out, JSON_ENSURE_ASCII);
	fputc('\n', out);
	fflush(out);
	json_decref(object);
}

static void lines_turn(struct reporter *reporter, const struct turn *turn)
{
	if (turn->command->text)
		json_write_line(to_json(reporter)->out, json_turn(turn));
}

static void lines_end(struct reporter *reporter, const struct verdict *verdict)
{
	if (verdict->message)
		fputs(verdict->message, to_json(reporter)->errors);
}

static void lines_finish(struct reporter *reporter, const struct totals *totals)
{
	free(to_json(reporter));
}

struct reporter *json_reporter(FILE *out, FILE *errors)
{
	struct json_reporter *r = xzalloc(sizeof(*r));

	r->reporter.needs = STEP_SCENARIO;
	r->reporter.turn = lines_turn;
	r->reporter.end = lines_end;
	r->reporter.finish = lines_finish;
	r->out = out;
	r->errors = errors;
	return &r->reporter;
}
