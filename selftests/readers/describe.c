// SPDX-License-Identifier: MIT
/*
 * Prints what the readers make of their input, for the tests beside it.
 *
 *	describe [INSTALL OPTION]... PATH	the package; notes go to standard error
 *	describe tree PATH			the tree of an APK's manifest
 *	describe themes APK			the kind of each theme on standard input
 */
#include <stdio.h>

#include "package/filter.h"
#include "readers/apk.h"
#include "readers/install.h"
#include "readers/theme.h"

static void print_strings(const char *label, const struct string_list *list)
{
	for (u32 i = 0; i < list->count; i++)
		printf(" %s=%s", label, list->items[i]);
}

static void print_patterns(const char *label, const struct pattern_list *list)
{
	for (u32 i = 0; i < list->count; i++)
		printf(" %s%u=%s", label, list->items[i].kind,
		       list->items[i].text);
}

static void print_filter(const struct intent_filter *filter)
{
	printf("  filter %d", filter->priority);
	print_strings("action", &filter->actions);
	print_strings("category", &filter->categories);
	print_strings("scheme", &filter->schemes);
	for (u32 i = 0; i < filter->nr_authorities; i++)
		printf(" host=%s:%d", filter->authorities[i].host,
		       filter->authorities[i].port);
	print_patterns("path", &filter->paths);
	print_patterns("ssp", &filter->ssps);
	print_strings("type", &filter->types);
	putchar('\n');
}

#define PRINT_SWITCH(member) fputs(info->member ? " " #member : "", stdout)

static void print_activity(const struct activity_info *info)
{
	printf("%s %s affinity=%s process=%s", info->short_component,
	       launch_mode_name(info->launch_mode),
	       info->affinity ? info->affinity : "", info->process);
	printf(" numbers=%u,%u,%d,%u,%#x,%u", info->document_mode,
	       info->persistable_mode, info->orientation, info->lock_task_mode,
	       info->config_changes, info->max_recents);
	if (info->target != info)
		printf(" target=%s", info->target->simple_name);
	if (info->permission)
		printf(" permission=%s", info->permission);
	PRINT_SWITCH(enabled);
	PRINT_SWITCH(exported);
	PRINT_SWITCH(allow_task_reparenting);
	PRINT_SWITCH(always_retain_task_state);
	PRINT_SWITCH(auto_remove_from_recents);
	PRINT_SWITCH(clear_task_on_launch);
	PRINT_SWITCH(exclude_from_recents);
	PRINT_SWITCH(finish_on_task_launch);
	PRINT_SWITCH(no_history);
	PRINT_SWITCH(relinquish_task_identity);
	PRINT_SWITCH(resume_while_pausing);
	PRINT_SWITCH(state_not_needed);
	PRINT_SWITCH(translucent);
	PRINT_SWITCH(no_display);
	putchar('\n');
	for (u32 i = 0; i < info->nr_filters; i++)
		print_filter(&info->filters[i]);
}

static int print_package(int argc, char **argv, struct error *err)
{
	struct install_options options = {};
	struct package *package = NULL;
	struct strbuf notes = {};
	int ret = install_options_parse(&options, argc, argv, err);

	if (!ret)
		ret = package_load(&options, &(struct install_context){},
				   &package, &notes, err);
	if (!ret) {
		printf("%s sdk=%u", package->name, package->target_sdk);
		print_strings("uses", &package->uses_permissions);
		for (u32 i = 0; i < package->nr_permissions; i++)
			printf(" defines=%s:%u", package->permissions[i].name,
			       package->permissions[i].level);
		putchar('\n');
		for (u32 i = 0; i < package->nr_activities; i++)
			print_activity(&package->activities[i]);
	}
	fputs(strbuf_str(&notes), stderr);
	strbuf_release(&notes);
	package_put(package);
	install_options_release(&options);
	return ret;
}

static void print_tree(const struct xml_node *root)
{
	const struct xml_attr *attr;

	for (const struct xml_node *node = root; node;
	     node = xml_next(root, node)) {
		for (const struct xml_node *above = node->parent; above;
		     above = above->parent)
			fputs("  ", stdout);
		printf("E: %s (line=%u)\n", node->name, node->place.line);
		list_for_each(attr, &node->attrs, link)
			printf("A: %s%s=%s\n",
			       attr->ns == NS_ANDROID ? "android:" : "",
			       attr->name, attr->value);
	}
}

static int print_themes(struct resources *resources)
{
	struct theme theme;
	char line[256];

	while (fgets(line, sizeof(line), stdin)) {
		line[strcspn(line, "\n")] = '\0';
		if (theme_resolve(resources, line, &theme))
			return -ELOOP;
		printf("translucent=%d no_display=%d\n", theme.translucent,
		       theme.no_display);
	}
	return 0;
}

static int print_apk(const char *what, const char *path, struct error *err)
{
	struct resources resources = {};
	struct xml_store store = {};
	struct apk_set set = {};
	int ret = apk_set_add(&set, &store, path, NULL, 0, err);

	if (!ret)
		ret = apk_set_finish(&set, &resources, err);
	if (!ret && str_eq(what, "tree"))
		print_tree(set.parts->manifest);
	else if (!ret)
		ret = print_themes(&resources);
	apk_set_release(&set);
	resources_release(&resources);
	xml_store_release(&store);
	return ret;
}

int main(int argc, char **argv)
{
	struct error err = {};
	int ret;

	if (argc == 3 && (str_eq(argv[1], "tree") || str_eq(argv[1], "themes")))
		ret = print_apk(argv[1], argv[2], &err);
	else
		ret = print_package(argc - 1, argv + 1, &err);
	if (ret)
		fprintf(stderr, "%s\n", err.text);
	return ret ? 2 : 0;
}
