// SPDX-License-Identifier: MIT
#include "standin/director.h"

/* All of a package's rules travel in one message. */
#define MAX_RULES_SIZE (512U << 10)
#define MAX_NAMES 4096

struct package_rules {
	char *package;
	struct rules_call call;
};

static struct package_rules *rules_find(const struct director *director, const char *package)
{
	for (u32 i = 0; i < director->nr_rules; i++) {
		if (str_eq(director->rules[i].package, package))
			return &director->rules[i];
	}
	return NULL;
}

static const struct baton_parcel *pack(struct director *director, const struct schema *schema,
				       const void *message)
{
	baton_parcel_reset(&director->outgoing);
	schema_write(&director->outgoing, schema, message);
	return &director->outgoing;
}

int director_send_rules(struct director *director, struct process *process)
{
	const struct package_rules *rules = rules_find(director, process->package->name);

	if (!rules)
		return 0;
	return director->send(director, process, CALL_RULES,
			      pack(director, &rules_call_schema, &rules->call));
}

/* A process that cannot be told is dead or stuck, and its successor will be. */
static void rules_broadcast(struct director *director, const struct package *package,
			    const struct process *except)
{
	struct process *process;

	list_for_each(process, &director->ams->processes, lru_node) {
		if (process->package == package && process->peer && process != except)
			director_send_rules(director, process);
	}
}

static void rules_remove(struct rules_call *call, struct rule *rule)
{
	schema_clear(&rule_schema, rule);
	call->nr_rules--;
	memmove(rule, rule + 1, (call->rules + call->nr_rules - rule) * sizeof(*rule));
}

void director_spend_rule(struct director *director, const struct process *process, u64 id)
{
	struct package_rules *rules = rules_find(director, process->package->name);

	for (u32 i = 0; rules && i < rules->call.nr_rules; i++) {
		if (rules->call.rules[i].id == id) {
			rules_remove(&rules->call, &rules->call.rules[i]);
			rules_broadcast(director, process->package, process);
			return;
		}
	}
}

static void rules_release(struct package_rules *rules)
{
	schema_clear(&rules_call_schema, &rules->call);
	free(rules->package);
}

void director_forget(struct director *director, const struct package *package)
{
	struct package_rules *rules = rules_find(director, package->name);

	if (!rules)
		return;
	rules_release(rules);
	*rules = director->rules[--director->nr_rules];
}

void director_release(struct director *director)
{
	for (u32 i = 0; i < director->nr_rules; i++)
		rules_release(&director->rules[i]);
	for (u32 i = 0; i < director->nr_names; i++)
		free(director->names[i].name);
	free(director->names);
	free(director->rules);
	parcel_release(&director->outgoing);
}

int director_add_rule(struct director *director, const struct activity_info *info,
		      const struct rule *rule, struct error *err)
{
	const struct package *package = info->package;
	struct package_rules *rules = rules_find(director, package->name);
	const struct baton_parcel *all;
	struct rule *copy;

	if (!rules) {
		rules = array_push(director->rules, director->nr_rules);
		rules->package = xstrdup(package->name);
	}
	copy = array_push(rules->call.rules, rules->call.nr_rules);
	*copy = *rule;
	copy->id = ++director->last_rule_id;
	copy->class_name = xstrdup(info->name);
	copy->fragment = xstrdup(rule->fragment);
	action_list_copy(&copy->actions, &rule->actions);
	all = pack(director, &rules_call_schema, &rules->call);
	if (all->error || all->size > MAX_RULES_SIZE) {
		rules_remove(&rules->call, copy);
		return error_set(err, -EMSGSIZE, "the rules of %s would take more than %u KiB",
				 package->name, MAX_RULES_SIZE >> 10);
	}
	rules_broadcast(director, package, NULL);
	return 0;
}

static int send_actions(struct director *director, struct process *process, const char *name,
			const struct actions_call *call, struct error *err)
{
	int ret = director->send(director, process, CALL_ACTIONS,
				 pack(director, &actions_call_schema, call));

	return ret ? error_set(err, ret, "cannot send %s its actions: %s", name, strerror(-ret)) :
		     0;
}

int director_send_actions(struct director *director, const struct activity *activity,
			  const struct action_list *actions, struct error *err)
{
	const struct actions_call call = { { activity->id, BATON_REF_OBJECT }, *actions };
	const char *name = activity->info->short_component;

	if (!activity->process || !activity->process->peer)
		return error_set(err, -ESRCH, "%s cannot act: it is %s, and has no instance", name,
				 activity_state_name(activity->state));
	return send_actions(director, activity->process, name, &call, err);
}

int director_send_process_actions(struct director *director, struct process *process,
				  const struct action_list *actions, struct error *err)
{
	return send_actions(director, process, process->name,
			    &(struct actions_call){ .actions = *actions }, err);
}

static struct pending_name *name_find(const struct director *director, const char *name)
{
	for (u32 i = 0; i < director->nr_names; i++) {
		if (str_eq(director->names[i].name, name))
			return &director->names[i];
	}
	return NULL;
}

u64 director_find_name(const struct director *director, const char *name, struct error *err)
{
	const struct pending_name *entry = name_find(director, name);

	if (!entry)
		error_set(err, 0, "no pending intent is called %s", name);
	else if (!entry->pending)
		error_set(err, 0, "the pending intent %s is null", name);
	return entry ? entry->pending : 0;
}

static int name_bind(struct director *director, const char *name, u64 pending, struct error *err)
{
	struct pending_name *entry = name_find(director, name);

	if (!entry && director->nr_names == MAX_NAMES)
		return error_set(err, -ENOSPC, "the limit of %u names is reached", MAX_NAMES);
	if (!entry) {
		entry = array_push(director->names, director->nr_names);
		entry->name = xstrdup(name);
	}
	ams_hold_pending(director->ams, pending);
	ams_put_pending(director->ams, entry->pending);
	entry->pending = pending;
	return 0;
}

void director_handle_name(struct director *director, struct baton_parcel *parcel,
			  struct baton_parcel *reply)
{
	struct call_reply answer = {};
	struct name_call call;
	struct error err;

	if (schema_read(parcel, &name_call_schema, &call) || !call.name) {
		answer.value = error_set(&err, -EBADMSG, "malformed parcel");
	} else if (call.bind) {
		answer.value = name_bind(director, call.name, call.pending.id, &err);
	} else {
		answer.object.id = director_find_name(director, call.name, &err);
		answer.object.kind = answer.object.id ? BATON_REF_OBJECT : BATON_REF_NONE;
		answer.value = answer.object.id ? 0 : -ENOKEY;
	}
	answer.error = answer.value ? err.text : NULL;
	schema_write(reply, &call_reply_schema, &answer);
	schema_clear(&name_call_schema, &call);
}
