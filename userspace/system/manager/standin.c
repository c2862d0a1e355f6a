// SPDX-License-Identifier: MIT
#include "manager/standin.h"

#include "manager/core.h"

/* All of a package's rules travel in one message. */
#define MAX_RULES_SIZE (512U << 10)

struct package_rules {
	char *package;
	struct rules_call call;
};

static struct package_rules *rules_find(const struct core *core, const char *package)
{
	for (u32 i = 0; i < core->nr_rules; i++) {
		if (str_eq(core->rules[i].package, package))
			return &core->rules[i];
	}
	return NULL;
}

int rules_send(struct core *core, struct process *process)
{
	const struct package_rules *rules = rules_find(core, process->package->name);

	return rules ? tracker_send_object(core, process, CALL_RULES, &rules->call) : 0;
}

/* A process that cannot be told is dead or stuck, and its successor will be. */
static void rules_broadcast(struct core *core, const struct package *package,
			    const struct process *except)
{
	struct process *process;

	list_for_each(process, &core->system.ams->processes, lru_node) {
		if (process->package == package && process->peer && process != except)
			rules_send(core, process);
	}
}

static void rules_remove(struct rules_call *call, struct rule *rule)
{
	schema_clear(&rule_schema, rule);
	call->nr_rules--;
	memmove(rule, rule + 1, (call->rules + call->nr_rules - rule) * sizeof(*rule));
}

void rules_spend(struct core *core, const struct process *process, u64 id)
{
	struct package_rules *rules = rules_find(core, process->package->name);

	for (u32 i = 0; rules && i < rules->call.nr_rules; i++) {
		if (rules->call.rules[i].id == id) {
			rules_remove(&rules->call, &rules->call.rules[i]);
			rules_broadcast(core, process->package, process);
			return;
		}
	}
}

void rules_forget(struct core *core, const char *package)
{
	for (u32 i = core->nr_rules; i--;) {
		struct package_rules *rules = &core->rules[i];

		if (package && !str_eq(rules->package, package))
			continue;
		schema_clear(call_lookup(CALL_RULES)->schema, &rules->call);
		free(rules->package);
		*rules = core->rules[--core->nr_rules];
	}
	if (!core->nr_rules) {
		free(core->rules);
		core->rules = NULL;
	}
}

static int check_is_standin(const struct system *system, const struct package *package,
			    struct error *err)
{
	if (package->exec && !system->simulated)
		return error_set(err, -EOPNOTSUPP,
				 "%s runs its own program, and only the stand-in app obeys \"app\"",
				 package->name);
	return 0;
}

static bool rules_fit(struct core *core, const struct rules_call *call)
{
	baton_parcel_reset(&core->outgoing);
	schema_write(&core->outgoing, call_lookup(CALL_RULES)->schema, call);
	return !core->outgoing.error && core->outgoing.size <= MAX_RULES_SIZE;
}

int system_add_rule(struct system *system, const struct activity_info *info, enum callback callback,
		    bool once, const struct action_list *actions, struct error *err)
{
	const struct package *package = info->package;
	struct core *core = core_of(system);
	struct package_rules *rules = rules_find(core, package->name);
	int ret = check_is_standin(system, package, err);
	struct rule *rule;

	if (ret)
		return ret;
	if (!rules) {
		rules = array_push(core->rules, core->nr_rules);
		rules->package = xstrdup(package->name);
	}
	rule = array_push(rules->call.rules, rules->call.nr_rules);
	*rule = (struct rule){ ++core->last_rule_id, xstrdup(info->name), callback, once };
	action_list_copy(&rule->actions, actions);
	if (!rules_fit(core, &rules->call)) {
		rules_remove(&rules->call, rule);
		return error_set(err, -EMSGSIZE, "the rules of %s would take more than %u KiB",
				 package->name, MAX_RULES_SIZE >> 10);
	}
	rules_broadcast(core, package, NULL);
	return 0;
}

int system_send_actions(struct system *system, const struct activity *activity,
			const struct action_list *actions, struct error *err)
{
	struct actions_call call = { { activity->id, BATON_REF_OBJECT }, *actions };
	const char *name = activity->info->short_component;
	int ret = check_is_standin(system, activity->info->package, err);

	if (ret)
		return ret;
	if (!activity->process || !activity->process->peer)
		return error_set(err, -ESRCH, "%s cannot act: it is %s, and has no instance", name,
				 activity_state_name(activity->state));
	ret = tracker_send_object(core_of(system), activity->process, CALL_ACTIONS, &call);
	return ret ? error_set(err, ret, "cannot send %s its actions: %s", name, strerror(-ret)) :
		     0;
}
