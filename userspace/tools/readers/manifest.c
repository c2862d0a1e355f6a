// SPDX-License-Identifier: MIT
#include "readers/manifest.h"

#include <ctype.h>

#include "base/suggest.h"
#include "package/enums.h"
#include "package/filter.h"
#include "protocol/configuration.h"
#include "readers/install.h"
#include "readers/notes.h"
#include "readers/theme.h"

#define FIRST_SDK_WITH_SCREEN_SIZE 13
#define FIRST_SDK_WITH_EXPLICIT_EXPORT 31
#define DEFAULT_MAX_RECENTS 8
#define FIRST_SDK_RESIZEABLE 24
#define CONFIG_SIM_CARD (CONFIG_MCC | CONFIG_MNC) /* handled unless the app asks otherwise */
#define MUST_SET_EXPORTED \
	"%s has an intent filter, so from target SDK 31 it must set android:exported"
#define MAX_THEMES_NAMED 2
#define MAX_THEMES_COUNTED 1000

struct declaration {
	const struct xml_node *node;
	const char *name;
	struct hash_node by_name;
};

struct manifest {
	struct value_reader *values;
	struct package *package;
	const struct xml_node *application;
	bool may_omit_exported; /* the target SDK is not one that the app was built for */
	struct declaration *declarations; /* one for each of the package's activities */
	struct hash_table declared;
	struct string_list guessed_themes[2]; /* opaque, see-through */
	/* The element being read, and what becomes of it. */
	const struct xml_node *node;
	struct activity_info *info;
};

#define SWITCH(attribute, member)                                 \
	{                                                         \
		attribute, offsetof(struct activity_info, member) \
	}

/* False unless the <activity> says otherwise. */
static const struct {
	const char *name;
	size_t offset;
} switches[] = {
	SWITCH("alwaysRetainTaskState", always_retain_task_state),
	SWITCH("autoRemoveFromRecents", auto_remove_from_recents),
	SWITCH("clearTaskOnLaunch", clear_task_on_launch),
	SWITCH("excludeFromRecents", exclude_from_recents),
	SWITCH("finishOnCloseSystemDialogs", finish_on_close_system_dialogs),
	SWITCH("finishOnTaskLaunch", finish_on_task_launch),
	SWITCH("inheritShowWhenLocked", inherit_show_when_locked),
	SWITCH("noHistory", no_history),
	SWITCH("relinquishTaskIdentity", relinquish_task_identity),
	SWITCH("resumeWhilePausing", resume_while_pausing),
	SWITCH("showWhenLocked", show_when_locked),
	SWITCH("stateNotNeeded", state_not_needed),
	SWITCH("supportsPictureInPicture", supports_pip),
	SWITCH("turnScreenOn", turn_screen_on),
};

static const char *const other_attributes[] = {
	"allowTaskReparenting", "configChanges", "documentLaunchMode", "exported",
	"launchMode",		"permission",	 "persistableMode",    "screenOrientation",
	"targetActivity",	"taskAffinity",
};

static struct origin make_origin(struct manifest *m, const struct xml_place *place)
{
	struct string_list *files = &m->package->files;
	u32 i = 0;

	while (i < files->count && !str_eq(files->items[i], place->file))
		i++;
	if (i == files->count)
		string_list_add(files, place->file);
	return (struct origin){ .file = files->items[i], .line = place->line };
}

static void add_origin(struct manifest *m, const char *attribute, const char *value,
		       const struct xml_place *place)
{
	struct origin *origin = array_push(m->info->origins, m->info->nr_origins);

	*origin = make_origin(m, place);
	origin->attribute = attribute;
	origin->value = value ? xstrndup(value, PACKAGE_MAX_NAME) : NULL;
}

static const struct xml_attr *attr_from(struct manifest *m, const struct xml_node *node,
					const char *name)
{
	const struct xml_attr *attr = xml_attr(node, NS_ANDROID, name);

	if (attr)
		add_origin(m, name, attr->value, &attr->place);
	return attr;
}

static const struct xml_attr *own(struct manifest *m, const char *name)
{
	return attr_from(m, m->node, name);
}

static const struct xml_attr *inherited(struct manifest *m, const char *name)
{
	const struct xml_attr *attr = own(m, name);

	return attr ? attr : attr_from(m, m->application, name);
}

/* A process or an affinity: ":x" is private to the package.  "" gives NULL. */
static char *compound_name(struct manifest *m, const struct xml_attr *attr)
{
	const char *name = value_string(m->values, attr);

	if (!name)
		return xstrdup(m->package->name);
	if (name[0] == ':' && dotted_name_valid(name + 1, false))
		return xasprintf("%s%s", m->package->name, name);
	if (name[0] == '@' || str_eq(name, "system") || str_eq(name, m->package->name) ||
	    dotted_name_valid(name, true))
		return xstrdup(name);
	if (*name)
		value_fail(
			m->values, &attr->place,
			"android:%s cannot be \"%s\": Android wants \":word\", or words joined by at least one '.', each a letter and then letters, digits or '_'",
			attr->name, name);
	return NULL;
}

static void read_process(struct manifest *m)
{
	char *process = compound_name(m, inherited(m, "process"));

	if (!process)
		process = compound_name(m, xml_attr(m->application, NS_ANDROID, "process"));
	m->info->process = process ? process : xstrdup(m->package->name);
}

static void read_theme(struct manifest *m)
{
	const struct xml_attr *attr = inherited(m, "theme");
	const char *reference = value_raw(m->values, attr);
	struct string_list *guessed;
	struct theme theme;

	if (!reference || str_eq(reference, "@null"))
		return;
	if (theme_resolve(m->values->resources, reference, &theme)) {
		value_fail(m->values, &attr->place, "the theme %s inherits from itself", reference);
		return;
	}
	m->info->translucent = theme.translucent;
	m->info->floating = theme.floating;
	m->info->no_display = theme.no_display;
	guessed = &m->guessed_themes[theme.translucent];
	if (theme.guessed && guessed->count < MAX_THEMES_COUNTED &&
	    strlen(theme.guessed) <= VALUE_MAX_SIZE && !string_list_has(guessed, theme.guessed))
		string_list_add(guessed, theme.guessed);
}

static void note_themes(struct manifest *m, const struct string_list *themes, const char *taken_as)
{
	struct strbuf names = {};

	for (u32 i = 0; i < min(themes->count, MAX_THEMES_NAMED); i++)
		strbuf_printf(&names, "%s%s", i ? ", " : "", themes->items[i]);
	if (themes->count > MAX_THEMES_NAMED)
		strbuf_printf(&names, " and %u more", themes->count - MAX_THEMES_NAMED);
	if (themes->count)
		notes_add(m->values->notes, "themes not found (--res DIR), assumed %s: %s",
			  taken_as, names.data);
	strbuf_release(&names);
}

/* Apps that also run on Android 11 ask for the newest launch mode in this way. */
static void read_meta_data(struct manifest *m)
{
	const struct xml_node *child;

	list_for_each(child, &m->node->children, link) {
		if (!str_eq(child->name, "meta-data") ||
		    !str_eq(xml_value(child, NS_ANDROID, "name"), "android.activity.launch_mode") ||
		    !str_eq(value_string(m->values, xml_attr(child, NS_ANDROID, "value")),
			    "singleInstancePerTask"))
			continue;
		add_origin(m, "launchMode", "singleInstancePerTask", &child->place);
		m->info->launch_mode = LAUNCH_SINGLE_INSTANCE_PER_TASK;
		return;
	}
}

static void read_config_changes(struct manifest *m)
{
	u32 handled = value_flags(m->values, own(m, "configChanges"), config_change_words);
	u32 recreate = value_flags(m->values, own(m, "recreateOnConfigChanges"),
				   config_change_words);

	if (m->package->target_sdk < FIRST_SDK_WITH_SCREEN_SIZE)
		handled |= CONFIG_SCREEN_SIZE | CONFIG_SMALLEST_SCREEN_SIZE;
	m->info->config_changes = handled | (CONFIG_SIM_CARD & ~recreate);
}

static enum choice read_choice(struct manifest *m, const struct xml_attr *attr)
{
	if (!attr)
		return CHOICE_UNSET;
	return value_bool(m->values, attr, false) ? CHOICE_YES : CHOICE_NO;
}

static bool asks_to_keep_limits(const struct xml_node *node)
{
	const struct xml_node *child;

	list_for_each(child, &node->children, link) {
		if (str_eq(child->name, "property") &&
		    str_eq(xml_value(child, NS_ANDROID, "name"),
			   "android.window.PROPERTY_COMPAT_ALLOW_RESTRICTED_RESIZABILITY"))
			return str_eq(xml_value(child, NS_ANDROID, "value"), "true");
	}
	return false;
}

static void read_window(struct manifest *m)
{
	const char *category = xml_value(m->application, NS_ANDROID, "appCategory");
	bool game = str_eq(category, "game") || str_eq(category, "0");

	m->info->fixed_size = !value_bool(m->values, inherited(m, "resizeableActivity"),
					  m->package->target_sdk >= FIRST_SDK_RESIZEABLE ||
						  m->info->orientation == ORIENTATION_UNSPECIFIED);
	m->info->keeps_limits = game || asks_to_keep_limits(m->application) ||
				asks_to_keep_limits(m->node);
}

/* All that an alias takes from its target; m->node is the <activity> in either case. */
static void read_behaviour(struct manifest *m)
{
	struct value_reader *values = m->values;
	struct activity_info *info = m->info;

	read_meta_data(m);
	if (!info->launch_mode)
		info->launch_mode = value_enum(values, own(m, "launchMode"), launch_mode_words, 0);
	info->document_mode = value_enum(values, own(m, "documentLaunchMode"), document_mode_words,
					 0);
	info->lock_task_mode = value_enum(values, own(m, "lockTaskMode"), lock_task_mode_words, 0);
	info->orientation = value_enum(values, own(m, "screenOrientation"), orientation_words,
				       ORIENTATION_UNSPECIFIED);
	info->max_recents = value_int(values, own(m, "maxRecents"), DEFAULT_MAX_RECENTS);
	info->allow_task_reparenting = value_bool(values, inherited(m, "allowTaskReparenting"),
						  false);
	for (u32 i = 0; i < ARRAY_SIZE(switches); i++)
		*(bool *)((char *)info + switches[i].offset) =
			value_bool(values, own(m, switches[i].name), false);
	info->affinity = compound_name(m, inherited(m, "taskAffinity"));
	read_process(m);
	read_config_changes(m);
	read_theme(m);
	read_window(m);
	info->back_callback = read_choice(m, own(m, "enableOnBackInvokedCallback"));
	info->uri_requirement = value_enum(values, own(m, "requireContentUriPermissionFromCaller"),
					   uri_requirement_words, 0);
}

/* An alias has its target's parent, unless it names another. */
static void read_parent(struct manifest *m, const struct xml_node *target)
{
	const char *name = manifest_plain_text(m->values, own(m, "parentActivityName") ?:
								  xml_attr(target, NS_ANDROID,
									   "parentActivityName"));

	if (name && name[0] == '.')
		m->info->parent = xasprintf("%s%s", m->package->name, name);
	else if (name && *name)
		m->info->parent = xstrdup(name);
}

static void read_filters(struct manifest *m)
{
	struct activity_info *info = m->info;
	const struct xml_node *child;

	list_for_each(child, &m->node->children, link) {
		struct intent_filter *filter;

		if (!str_eq(child->name, "intent-filter"))
			continue;
		if (!xml_child(child, "action")) {
			notes_add(
				m->values->notes,
				"%s:%u: an <intent-filter> with no <action> is ignored, as on Android",
				child->place.file, child->place.line);
			continue;
		}
		filter = array_push(info->filters, info->nr_filters);
		filter->origin = make_origin(m, &child->place);
		manifest_read_filter(m->values, child, filter);
	}
}

/* Who can reach it, which an alias says for itself. */
static void read_access(struct manifest *m, bool alias)
{
	const struct xml_attr *exported = own(m, "exported");
	struct value_reader *values = m->values;
	struct activity_info *info = m->info;
	const char *permission;

	permission = value_string(values,
				  alias ? own(m, "permission") : inherited(m, "permission"));
	info->permission = permission && *permission ? xstrdup(permission) : NULL;
	info->enabled = value_bool(values, own(m, "enabled"), true) &&
			value_bool(values, attr_from(m, m->application, "enabled"), true);
	info->matching_flags = value_flags(values, inherited(m, "intentMatchingFlags"),
					   matching_flag_words);
	read_filters(m);
	info->exported = value_bool(values, exported, info->nr_filters);
	if (exported || !info->nr_filters ||
	    m->package->target_sdk < FIRST_SDK_WITH_EXPLICIT_EXPORT)
		return;
	if (m->may_omit_exported)
		notes_add(values->notes, "%s:%u: " MUST_SET_EXPORTED, m->node->place.file,
			  m->node->place.line, info->name);
	else
		value_fail(values, &m->node->place, MUST_SET_EXPORTED, info->name);
}

/* The resource compiler would refuse the first kind, and Android silently ignores the second. */
static void check_spelling(struct manifest *m)
{
	const struct xml_attr *attr;

	list_for_each(attr, &m->node->attrs, link) {
		struct suggestion suggestion = { .typed = attr->name };

		if (attr->literal || attr->ns > NS_ANDROID)
			continue;
		for (u32 i = 0; i < ARRAY_SIZE(switches); i++)
			suggest_offer(&suggestion, switches[i].name);
		for (u32 i = 0; i < ARRAY_SIZE(other_attributes); i++)
			suggest_offer(&suggestion, other_attributes[i]);
		if (!suggestion.best || suggestion.distance > 2)
			continue;
		if (attr->ns == NS_NONE)
			notes_add(m->values->notes,
				  "%s:%u: %s is ignored; did you mean android:%s?",
				  attr->place.file, attr->place.line, attr->name, suggestion.best);
		else if (!str_eq(suggestion.best, attr->name))
			value_fail(m->values, &attr->place,
				   "there is no android:%s; did you mean android:%s?", attr->name,
				   suggestion.best);
	}
}

static const char *class_name(struct manifest *m, const struct xml_node *node, const char *name)
{
	const struct xml_attr *attr = xml_attr(node, NS_ANDROID, name);
	const char *value = value_string(m->values, attr);

	if (!value || !*value) {
		value_fail(m->values, &node->place, "<%s> has no android:%s", node->name, name);
		return "";
	}
	for (const char *c = value; *c; c++)
		if ((u8)*c < 0x80 && !isalnum((u8)*c) && !strchr("._$-", *c))
			value_fail(m->values, &attr->place,
				   "android:%s is \"%s\", which is not a class name", name, value);
	return value;
}

static struct declaration *find_declared(const struct manifest *m, const char *name)
{
	struct declaration *declaration;

	hash_for_each_match(declaration, &m->declared, hash_string(HASH_SEED, name), by_name)
		if (str_eq(declaration->name, name))
			break;
	return declaration;
}

static bool is_alias(const struct xml_node *node)
{
	return str_eq(node->name, "activity-alias");
}

static void declare(struct manifest *m, const struct xml_node *node)
{
	const char *name = class_name(m, node, "name");
	struct declaration *declaration = find_declared(m, name);

	if (declaration) {
		/* Android installs such an APK; the build tools refuse such a source. */
		if (!m->values->ret && xml_attr(node, NS_ANDROID, "name")->literal)
			declaration->node = node;
		else
			value_fail(m->values, &node->place, "%s is declared twice: see line %u",
				   name, declaration->node->place.line);
	} else if (m->package->nr_activities == PACKAGE_MAX_ACTIVITIES) {
		value_fail(m->values, &node->place, "over the limit of %u activities",
			   PACKAGE_MAX_ACTIVITIES);
	} else {
		declaration = &m->declarations[m->package->nr_activities++];
		declaration->node = node;
		declaration->name = name;
		hash_add(&m->declared, &declaration->by_name, hash_string(HASH_SEED, name));
	}
}

/* The build tools move an alias behind its target, so their order is free here. */
static const struct declaration *find_target(struct manifest *m, const struct declaration *alias)
{
	const char *name = class_name(m, alias->node, "targetActivity");
	const struct declaration *target = find_declared(m, name);
	struct suggestion suggestion = { .typed = name };

	if (target && !is_alias(target->node))
		return target;
	for (u32 i = 0; i < m->package->nr_activities; i++)
		if (!is_alias(m->declarations[i].node))
			suggest_offer(&suggestion, m->declarations[i].name);
	value_fail(m->values, &alias->node->place,
		   "the target of the alias %s is %s, which is not a declared <activity>; %s%s",
		   alias->name, name,
		   suggestion.best ? "did you mean " : "if a library declares it, add that with ",
		   suggestion.best ? suggestion.best : "--merge");
	return alias;
}

static u32 read_activity(struct manifest *m, u32 index)
{
	const struct declaration *self = &m->declarations[index];
	const struct declaration *target = is_alias(self->node) ? find_target(m, self) : self;

	m->info = &m->package->activities[index];
	m->info->name = xstrdup(self->name);
	add_origin(m, NULL, NULL, &self->node->place);
	m->node = target->node;
	read_behaviour(m);
	m->node = self->node;
	check_spelling(m);
	read_access(m, self != target);
	read_parent(m, target->node);
	m->info->label = value_label(m->values,
				     xml_attr(self->node, NS_ANDROID, "label") ?:
					     xml_attr(target->node, NS_ANDROID, "label"));
	if (self == target)
		m->info->persistable_mode = value_enum(m->values, own(m, "persistableMode"),
						       persistable_mode_words, 0);
	return target - m->declarations;
}

static u32 count_children(const struct xml_node *node)
{
	const struct xml_node *child;
	u32 count = 0;

	list_for_each(child, &node->children, link)
		count++;
	return count;
}

static u32 *read_activities(struct manifest *m)
{
	struct package *package = m->package;
	const struct xml_node *node;
	u32 *targets;

	m->declarations = xzalloc(count_children(m->application) * sizeof(*m->declarations));
	list_for_each(node, &m->application->children, link)
		if (!m->values->ret && (str_eq(node->name, "activity") || is_alias(node)))
			declare(m, node);
	package->activities = xzalloc(package->nr_activities * sizeof(*package->activities));
	targets = xzalloc(package->nr_activities * sizeof(*targets));
	for (u32 i = 0; !m->values->ret && i < package->nr_activities; i++)
		targets[i] = read_activity(m, i);
	hash_release(&m->declared);
	free(m->declarations);
	return targets;
}

static enum protection_level protection_level(const char *text)
{
	/* Compiled, it is a number with the level in its low bits. */
	if (text && isdigit((u8)*text))
		return min(strtoul(text, NULL, 0) & 0xf, PROTECTION_SIGNATURE);
	if (text && (strstr(text, "signature") || strstr(text, "internal")))
		return PROTECTION_SIGNATURE;
	return text && strstr(text, "dangerous") ? PROTECTION_DANGEROUS : PROTECTION_NORMAL;
}

static void read_permissions(struct manifest *m, const struct xml_node *root)
{
	struct package *package = m->package;
	const struct xml_node *node;

	list_for_each(node, &root->children, link) {
		const struct xml_attr *attr = xml_attr(node, NS_ANDROID, "name");
		bool defines = str_eq(node->name, "permission");
		const char *name;

		/* Its placeholder matters only if an activity needs it, and is missed there. */
		if (!attr || strstr(attr->value, "${") ||
		    !(defines || str_has_prefix(node->name, "uses-permission")))
			continue;
		name = value_string(m->values, attr);
		if (name && defines)
			*array_push(package->permissions,
				    package->nr_permissions) = (struct permission){
				xstrdup(name),
				protection_level(xml_value(node, NS_ANDROID, "protectionLevel"))
			};
		else if (name && value_int(m->values, xml_attr(node, NS_ANDROID, "maxSdkVersion"),
					   PLATFORM_SDK) >= PLATFORM_SDK)
			string_list_add(&package->uses_permissions, name);
	}
}

/* The manifest's own, or 0.  A compiled one always has that: Android falls back on the minimum. */
static u32 declared_target_sdk(struct manifest *m, const struct xml_node *root, bool compiled)
{
	const struct xml_node *node = xml_child(root, "uses-sdk");
	const struct xml_attr *attr = xml_attr(node, NS_ANDROID, "targetSdkVersion");

	if (!attr && compiled)
		attr = xml_attr(node, NS_ANDROID, "minSdkVersion");
	if (!attr)
		return compiled;
	/* A preview goes by its code name. */
	return isupper((u8)attr->value[0]) ? 0 : max(value_int(m->values, attr, 0), 0);
}

static void read_target_sdk(struct manifest *m, const struct xml_node *root, u32 built_for)
{
	const struct xml_attr *name = xml_attr(root, NS_NONE, "package");
	bool compiled = name && name->literal;
	u32 *target = &m->package->target_sdk;

	if (!built_for && (compiled || !*target))
		built_for = declared_target_sdk(m, root, compiled);
	if (!built_for && !*target)
		notes_add(m->values->notes,
			  "no target SDK is given, so %u is assumed (--target-sdk N)",
			  DEFAULT_TARGET_SDK);
	m->may_omit_exported = built_for ? built_for < FIRST_SDK_WITH_EXPLICIT_EXPORT : !*target;
	*target = *target ?: built_for ?: DEFAULT_TARGET_SDK;
}

static void read_application(struct manifest *m)
{
	const struct xml_node *application = m->application, *node;
	struct package *package = m->package;

	package->back_callback =
		read_choice(m, xml_attr(application, NS_ANDROID, "enableOnBackInvokedCallback"));
	package->label = value_label(m->values, xml_attr(application, NS_ANDROID, "label"));
	if (package->nr_activities)
		package->process = compound_name(m, xml_attr(application, NS_ANDROID, "process"));
	list_for_each(node, &application->children, link) {
		if (str_eq(node->name, "provider"))
			manifest_read_provider(m->values, node, package);
	}
}

int manifest_read(struct value_reader *reader, const struct xml_node *root, u32 script_sdk,
		  struct package *package)
{
	struct manifest m = { .values = reader,
			      .package = package,
			      .application = xml_child(root, "application") };
	u32 *targets = NULL;

	read_target_sdk(&m, root, script_sdk);
	read_permissions(&m, root);
	if (m.application) {
		targets = read_activities(&m);
		read_application(&m);
	}
	note_themes(&m, &m.guessed_themes[false], "opaque");
	note_themes(&m, &m.guessed_themes[true], "see-through by name");
	if (!reader->ret && package_seal(package, targets, reader->err))
		reader->ret = error_prefix(reader->err, -EINVAL, "%s:%u: ", root->place.file,
					   root->place.line);
	string_list_release(&m.guessed_themes[false]);
	string_list_release(&m.guessed_themes[true]);
	free(targets);
	return reader->ret;
}
