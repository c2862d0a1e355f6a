// SPDX-License-Identifier: MIT
/* What the built-in launcher and resolver list on a screen, and what a choice there does. */
#include "manager/core.h"

#define MAX_ENTRIES 1000

static void add_entry(struct menu *menu, enum entry_kind kind, const struct activity_info *info,
		      u32 task)
{
	if (menu->nr_entries < MAX_ENTRIES)
		*array_push(menu->entries, menu->nr_entries) = (struct menu_entry){
			kind, task, info->short_component, (char *)activity_label(info)
		};
}

static void list_home(const struct system *system, struct menu *menu)
{
	const struct package *package;
	const struct task *task;

	for (u32 i = 0; !menu->only_recents && (package = registry_at(system->registry, i)); i++) {
		for (u32 j = 0; j < package->nr_activities; j++) {
			const struct activity_info *info = &package->activities[j];

			if (info->launcher && registry_is_enabled(system->registry, info))
				add_entry(menu, ENTRY_APP, info, 0);
		}
	}
	list_for_each(task, &system->ams->recents, recents_node) {
		if (recents_shows(system->ams, task))
			add_entry(menu, ENTRY_RECENT, task->info, task->id);
	}
}

static void list_offers(const struct ams *ams, const struct activity *resolver, struct menu *menu)
{
	struct resolve_info *offers;
	u32 count = ams_list_offers(ams, resolver, &offers);

	for (u32 i = 0; i < count; i++)
		add_entry(menu, ENTRY_OFFER, offers[i].info, 0);
	free(offers);
}

static void tell(struct core *core, struct told_menu *told, struct process *process,
		 const struct menu *menu)
{
	struct baton_parcel bytes = {};

	schema_write(&bytes, &menu_schema, menu);
	if (told->process != process->id || !parcel_equal(&bytes, &told->bytes))
		tracker_send(core, process, CALL_MENU, &bytes);
	parcel_release(&told->bytes);
	*told = (struct told_menu){ process->id, bytes };
}

void menus_update(struct core *core)
{
	const struct system *system = &core->system;
	struct screen_link *link = &core->screen;
	bool at_home = false, asking = false;
	const struct activity *activity;

	list_for_each(activity, &system->ams->visible, visible_node) {
		bool is_home = activity->info == system->launcher;
		struct menu menu = { .only_recents = is_home && link->only_recents };

		at_home |= is_home;
		if (!activity->window || (!is_home && (!activity->offer || asking)))
			continue;
		asking |= !is_home;
		if (is_home)
			list_home(system, &menu);
		else
			list_offers(system->ams, activity, &menu);
		tell(core, &link->menus[is_home], activity->process, &menu);
		free(menu.entries);
	}
	link->only_recents &= at_home;
}

int system_tap_icon(struct system *system, const struct activity_info *info, struct error *err)
{
	char *categories[] = { (char *)BATON_CATEGORY_LAUNCHER };
	const struct baton_intent intent = {
		.action = (char *)BATON_ACTION_MAIN,
		.categories = categories,
		.nr_categories = ARRAY_SIZE(categories),
		.flags = BATON_FLAG_NEW_TASK | BATON_FLAG_RESET_TASK_IF_NEEDED,
		.component = { info->package->name, info->name },
	};
	struct activity *home = display_top(system->ams, &system->ams->main_display);
	struct ams_start_outcome outcome;

	if (!home || home->info != system->launcher)
		return error_set(err, -EBUSY, "the launcher is not in front");
	return ams_start_from(system->ams, home, &intent, &outcome, err);
}

static int choose(struct system *system, const struct menu_choice *choice, struct error *err)
{
	const struct menu_entry *entry = &choice->entry;
	const struct activity_info *info;

	ams_end_switch_delay(system->ams);
	if (entry->kind == ENTRY_RECENT)
		return choice->other ? ams_remove_task(system->ams, entry->task, err) :
				       ams_resume_task(system->ams, entry->task, err);
	info = registry_lookup_activity(system->registry, entry->component ?: "", err);
	if (!info)
		return -ENOENT;
	if (entry->kind == ENTRY_OFFER)
		return ams_pick(system->ams, info, choice->other, err);
	return system_tap_icon(system, info, err);
}

void menu_serve_choice(struct core *core, struct baton_parcel *parcel, struct baton_parcel *reply)
{
	struct call_reply answer = {};
	struct menu_choice choice;
	struct error err;

	if (schema_read(parcel, &menu_choice_schema, &choice))
		answer.status = error_set(&err, -EBADMSG, "malformed parcel");
	else
		answer.status = choose(&core->system, &choice, &err);
	answer.error = answer.status ? err.text : NULL;
	schema_write(reply, &call_reply_schema, &answer);
	schema_clear(&menu_choice_schema, &choice);
}

void system_press(struct system *system, enum system_key key)
{
	struct ams *ams = system->ams;

	if (ams_takes_keys(ams))
		core_of(system)->screen.only_recents = key == SYSTEM_KEY_RECENTS;
	if (key == SYSTEM_KEY_BACK)
		ams_press_back(ams);
	else if (key == SYSTEM_KEY_HOME || key == SYSTEM_KEY_RECENTS)
		ams_press_home(ams);
	else if (key == SYSTEM_KEY_SLEEP || key == SYSTEM_KEY_WAKEUP)
		ams_set_sleeping(ams, key == SYSTEM_KEY_SLEEP);
	else if (key == SYSTEM_KEY_POWER)
		ams_set_sleeping(ams, !ams->sleeping);
}
