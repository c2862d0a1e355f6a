// SPDX-License-Identifier: MIT
#include "standin/director.h"

/* All of a package's rules travel in one message. */
#define MAX_RULES_SIZE (512U << 10)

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

int director_send_actions(struct director *director, const struct activity *activity,
			  const struct action_list *actions, struct error *err)
{
	struct actions_call call = { { activity->id, BATON_REF_OBJECT }, *actions };
	const char *name = activity->info->short_component;
	int ret;

	if (!activity->process || !activity->process->peer)
		return error_set(err, -ESRCH, "%s cannot act: it is %s, and has no instance", name,
				 activity_state_name(activity->state));
	ret = director->send(director, activity->process, CALL_ACTIONS,
			     pack(director, &actions_call_schema, &call));
	if (ret)
		return error_set(err, ret, "cannot send %s its actions: %s", name, strerror(-ret));
	return 0;
}
