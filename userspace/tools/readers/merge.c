// SPDX-License-Identifier: MIT
#include "readers/merge.h"

#include "base/strbuf.h"
#include "base/suggest.h"
#include "readers/resources.h"

#define MAX_FILLED_SIZE (1U << 20)
#define MAX_CLASSES_TRIED 64

enum node_rule {
	RULE_MERGE,
	RULE_MERGE_ATTRIBUTES,
	RULE_REMOVE,
	RULE_REMOVE_ALL,
	RULE_REPLACE,
	RULE_STRICT,
	NR_RULES
};

static const char *const rule_names[NR_RULES] = {
	"merge", "merge-only-attributes", "remove", "removeAll", "replace", "strict",
};

struct merge {
	const char *namespace; /* the library's */
	struct error *err;
};

static const char *placeholder_value(const struct string_list *placeholders, const char *key,
				     size_t len)
{
	for (u32 i = 0; i < placeholders->count; i++)
		if (!strncmp(placeholders->items[i], key, len) &&
		    placeholders->items[i][len] == '=')
			return placeholders->items[i] + len + 1;
	return NULL;
}

static int fill_attr(struct xml_store *store, struct xml_attr *attr,
		     const struct string_list *placeholders, struct error *err)
{
	const char *open, *close, *rest = attr->value;
	struct strbuf out = {};

	while ((open = strstr(rest, "${")) && (close = strchr(open, '}'))) {
		const char *value = placeholder_value(placeholders, open + 2, close - open - 2);

		strbuf_add(&out, rest, (value ? open : close + 1) - rest);
		strbuf_puts(&out, value ? value : "");
		rest = close + 1;
		if (out.len > MAX_FILLED_SIZE) {
			strbuf_release(&out);
			return xml_error(err, &attr->place,
					 "placeholders make %s longer than the limit of %u MiB",
					 attr->name, MAX_FILLED_SIZE >> 20);
		}
	}
	if (rest != attr->value) {
		strbuf_puts(&out, rest);
		attr->value = xml_intern(store, strbuf_str(&out));
	}
	strbuf_release(&out);
	return xml_store_check(store, &attr->place, err);
}

int merge_fill_placeholders(struct xml_store *store, struct xml_node *root,
			    const struct string_list *placeholders, struct error *err)
{
	struct xml_attr *attr;
	int ret = 0;

	for (struct xml_node *node = root; node && !ret; node = xml_next(root, node))
		list_for_each(attr, &node->attrs, link)
			if (!ret)
				ret = fill_attr(store, attr, placeholders, err);
	return ret;
}

static bool complete_name(struct xml_store *store, struct xml_attr *attr, const char *namespace)
{
	char *name = attr ? trimmed(attr->value) : NULL, *complete;
	bool relative = name && *name && !strchr("@$", *name) &&
			(*name == '.' || !strchr(name, '.'));

	if (relative) {
		complete = xasprintf("%s%s%s", namespace, *name == '.' ? "" : ".", name);
		attr->value = xml_intern(store, complete);
		free(complete);
	}
	free(name);
	return relative;
}

static bool is_activity(const struct xml_node *node)
{
	return str_eq(node->name, "activity") || str_eq(node->name, "activity-alias");
}

static bool has_code(const struct xml_node *node)
{
	return is_activity(node) || str_eq(node->name, "application") ||
	       str_eq(node->name, "service") || str_eq(node->name, "receiver") ||
	       str_eq(node->name, "provider");
}

bool merge_complete_names(struct xml_store *store, struct xml_node *root, const char *namespace)
{
	static const char *const names[] = { "name", "targetActivity", "parentActivityName" };
	bool any = false;

	for (struct xml_node *node = root; node; node = xml_next(root, node)) {
		if (!has_code(node))
			continue;
		for (u32 i = 0; i < ARRAY_SIZE(names); i++)
			any |= complete_name(store, xml_attr(node, NS_ANDROID, names[i]),
					     namespace);
	}
	return any;
}

/* Only a name that the app wrote in full, outside its own namespace, can be a library's. */
static char *namespace_before(const struct xml_node *app, const char *relative)
{
	static const char *const names[] = { "name", "targetActivity" };

	for (const struct xml_node *node = app; node; node = xml_next(app, node)) {
		for (u32 i = 0; is_activity(node) && i < ARRAY_SIZE(names); i++) {
			const char *name = xml_value(node, NS_ANDROID, names[i]);

			if (name && name[0] != '.' && str_has_suffix(name, relative))
				return xstrndup(name, strlen(name) - strlen(relative));
		}
	}
	return NULL;
}

char *merge_infer_namespace(const struct xml_node *app, const struct xml_node *library)
{
	const struct xml_node *node = library;
	char *namespace = NULL;

	for (u32 tried = 0; node && !namespace && tried < MAX_CLASSES_TRIED;
	     node = xml_next(library, node)) {
		const char *name = xml_value(node, NS_ANDROID, "name");

		if (is_activity(node) && name && name[0] == '.') {
			namespace = namespace_before(app, name);
			tried++;
		}
	}
	return namespace;
}

/* NR_RULES if it is misspelt. */
static enum node_rule declared_rule(const struct xml_node *node)
{
	const char *name = xml_value(node, NS_TOOLS, "node");
	enum node_rule rule = RULE_MERGE;

	if (str_eq(name, "mergeOnlyAttributes"))
		return RULE_MERGE_ATTRIBUTES;
	while (name && rule < NR_RULES && !str_eq(name, rule_names[rule]))
		rule++;
	return rule;
}

static bool selects(const struct merge *merge, const struct xml_node *node)
{
	const char *selector = xml_value(node, NS_TOOLS, "selector");

	return !selector || str_eq(selector, merge->namespace);
}

/* Whether tools:@marker, a list such as "android:theme, label", names @attr. */
static bool marked(const struct merge *merge, const struct xml_node *node, const char *marker,
		   const struct xml_attr *attr)
{
	const char *list = selects(merge, node) ? xml_value(node, NS_TOOLS, marker) : NULL;

	while (list && *list) {
		size_t len = strcspn(list, ",: \t\n");

		if (len == strlen(attr->name) && !strncmp(list, attr->name, len))
			return true;
		list += len + (list[len] != '\0');
	}
	return false;
}

static int merge_attrs(const struct merge *merge, struct xml_node *high, struct xml_node *low)
{
	struct xml_attr *attr, *next;

	list_for_each_safe(attr, next, &low->attrs, link) {
		const struct xml_attr *kept = xml_attr(high, attr->ns, attr->name);
		bool carried = attr->ns == NS_ANDROID ||
			       (attr->ns == NS_TOOLS && str_eq(attr->name, "ignore") && !kept);

		if (!carried || marked(merge, high, "remove", attr))
			continue;
		if (!kept)
			list_move_tail(&attr->link, &high->attrs);
		else if (merge->err && !str_eq(kept->value, attr->value) &&
			 !marked(merge, high, "replace", attr))
			return xml_error(
				merge->err, &kept->place,
				"android:%s is \"%s\" here, but \"%s\" at %s:%u; to keep this one, add tools:replace=\"android:%s\" to the <%s>",
				attr->name, kept->value, attr->value, attr->place.file,
				attr->place.line, attr->name, high->name);
	}
	return 0;
}

/* Equal for elements that say the same, in any order. */
static u64 hash_content(const struct xml_node *root)
{
	const struct xml_attr *attr;
	u64 sum = 0;

	for (const struct xml_node *node = root; node; node = xml_next(root, node)) {
		u64 name = hash_string(HASH_SEED, node->name);

		sum += name;
		list_for_each(attr, &node->attrs, link)
			if (attr->ns == NS_ANDROID)
				sum += hash_string(hash_string(name, attr->name), attr->value);
	}
	return sum;
}

/* What makes two elements the same one: being the only of its kind, its name, or all of it. */
static u64 hash_identity(const struct xml_node *node)
{
	const char *name = xml_value(node, NS_ANDROID, "name");
	u64 kind = hash_string(HASH_SEED, node->name);

	if (str_eq(node->name, "application") || declared_rule(node) == RULE_REMOVE_ALL)
		return kind;
	return name ? hash_string(kind, name) : ~hash_content(node);
}

/* The library's own SDK levels do not count. */
static bool is_merged(const struct xml_node *node)
{
	return has_code(node) || str_eq(node->name, "permission") ||
	       str_has_prefix(node->name, "uses-permission") || is_activity(node->parent);
}

static struct xml_node *find_match(const struct merge *merge, const struct hash_table *index,
				   const struct xml_node *low)
{
	struct xml_node *high = hash_find(index, hash_string(HASH_SEED, low->name), struct xml_node,
					  by_key);

	if (high && (declared_rule(high) != RULE_REMOVE_ALL || selects(merge, high)))
		return high;
	return hash_find(index, hash_identity(low), struct xml_node, by_key);
}

static void adopt(struct xml_node *parent, struct xml_node *node)
{
	list_move_tail(&node->link, &parent->children);
	node->parent = parent;
}

static bool removes(const struct xml_node *node)
{
	return declared_rule(node) == RULE_REMOVE || declared_rule(node) == RULE_REMOVE_ALL;
}

struct pair {
	struct xml_node *high, *low;
};

/* Pairs whose children are to be merged in turn. */
struct pairs {
	struct pair *items;
	u32 count;
};

static int merge_node(const struct merge *merge, struct xml_node *high, struct xml_node *low,
		      struct pairs *pending)
{
	enum node_rule rule = selects(merge, high) ? declared_rule(high) : RULE_MERGE;

	if (merge->err && rule == RULE_STRICT && hash_content(high) != hash_content(low))
		return xml_error(
			merge->err, &high->place,
			"this <%s> has tools:node=\"strict\", and differs from the one at %s:%u",
			high->name, low->place.file, low->place.line);
	if (rule != RULE_MERGE && rule != RULE_MERGE_ATTRIBUTES)
		return 0;
	if (rule == RULE_MERGE && (is_activity(high) || str_eq(high->name, "application")))
		*array_push(pending->items, pending->count) = (struct pair){ high, low };
	return merge_attrs(merge, high, low);
}

static int merge_children(const struct merge *merge, struct pair pair, struct pairs *pending)
{
	struct xml_node *high, *low, *next;
	struct hash_table index = {};
	int ret = 0;

	list_for_each(high, &pair.high->children, link)
		hash_add(&index, &high->by_key, hash_identity(high));
	list_for_each_safe(low, next, &pair.low->children, link) {
		if (ret || !is_merged(low))
			continue;
		high = find_match(merge, &index, low);
		if (!high || (removes(high) && !selects(merge, high)))
			adopt(pair.high, low);
		else if (!removes(low))
			ret = merge_node(merge, high, low, pending);
	}
	hash_release(&index);
	return ret;
}

int merge_library(struct xml_node *app, struct xml_node *library, const char *namespace,
		  struct error *err)
{
	struct merge merge = { namespace, err };
	struct pairs pending = {};
	int ret = 0;

	*array_push(pending.items, pending.count) = (struct pair){ app, library };
	for (u32 i = 0; !ret && i < pending.count; i++)
		ret = merge_children(&merge, pending.items[i], &pending);
	free(pending.items);
	return ret;
}

void merge_overlay(struct xml_node *app, struct xml_node *overlay, const char *namespace)
{
	struct xml_node *node, *next;

	merge_library(overlay, app, namespace, NULL);
	list_for_each_safe(node, next, &app->children, link)
		if (is_merged(node))
			list_del(&node->link);
	list_for_each_safe(node, next, &overlay->children, link)
		adopt(app, node);
}

static int bad_rule(const struct xml_node *node, struct error *err)
{
	const struct xml_attr *attr = xml_attr(node, NS_TOOLS, "node");
	struct suggestion suggestion = { .typed = attr->value };

	for (u32 i = 0; i < NR_RULES; i++)
		suggest_offer(&suggestion, rule_names[i]);
	return xml_error(err, &attr->place, "tools:node cannot be \"%s\"; did you mean %s?",
			 attr->value,
			 suggestion.best ? suggestion.best : "merge, remove or replace");
}

int merge_finish(struct xml_node *root, struct error *err)
{
	struct xml_node *child, *next;

	for (struct xml_node *node = root; node; node = xml_next(root, node)) {
		if (declared_rule(node) == NR_RULES)
			return bad_rule(node, err);
		list_for_each_safe(child, next, &node->children, link)
			if (removes(child))
				list_del(&child->link);
	}
	return 0;
}
