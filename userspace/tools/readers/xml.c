// SPDX-License-Identifier: MIT
#include "readers/xml.h"

#include <ctype.h>
#define XML_DTD /* or expat.h hides the limits on entities */
#include <expat.h>
#include <iconv.h>

#include "base/text.h"

#define TOOLS_NAMESPACE "http://schemas.android.com/tools"
#define MAX_PREFIXES 64 /* in scope at once */
#define BLOCK_OVERHEAD 8
#define MAX_ENTITIES 256
#define FREE_EXPANSION (1U << 20) /* beyond this, entities may only double the input */
#define DEEPEST_TEXT 3
#define MAX_DECLARATION 256

/* expat could resolve prefixes, but would copy the URI, however long, into each name. */
struct prefix {
	const char *name;
	enum xml_namespace ns;
	u32 depth;
};

struct parser {
	XML_Parser expat;
	struct xml_store *store;
	struct xml_place start;
	const char *source;
	struct xml_node *root;
	struct xml_node *current;
	u32 depth;
	u32 nr_entities;
	struct prefix prefixes[MAX_PREFIXES];
	u32 nr_prefixes;
	struct strbuf text;
	size_t text_start[DEEPEST_TEXT + 1]; /* by depth */
	struct error *err;
	int ret;
};

static void *allocate(struct xml_store *store, size_t size)
{
	store->size += size + BLOCK_OVERHEAD;
	return memset(arena_alloc(&store->arena, size), 0, size);
}

const char *xml_intern(struct xml_store *store, const char *text)
{
	size_t size = strlen(text) + 1;

	return memcpy(allocate(store, size), text, size);
}

void xml_store_release(struct xml_store *store)
{
	arena_release(&store->arena);
	store->size = 0;
}

int xml_store_check(const struct xml_store *store, const struct xml_place *place, struct error *err)
{
	if (store->size <= XML_MAX_MEMORY)
		return 0;
	xml_error(err, place, "the elements take more than the limit of %u MiB of memory",
		  XML_MAX_MEMORY >> 20);
	return -EFBIG;
}

struct xml_node *xml_add_node(struct xml_store *store, struct xml_node *parent, const char *name,
			      struct xml_place place)
{
	struct xml_node *node = allocate(store, sizeof(*node));

	node->name = xml_intern(store, name);
	node->place = place;
	node->parent = parent;
	list_init(&node->link);
	list_init(&node->attrs);
	list_init(&node->children);
	if (parent)
		list_add_tail(&node->link, &parent->children);
	return node;
}

struct xml_attr *xml_add_attr(struct xml_store *store, struct xml_node *node, enum xml_namespace ns,
			      const char *name, const char *value)
{
	struct xml_attr *attr = allocate(store, sizeof(*attr));

	attr->ns = ns;
	attr->name = xml_intern(store, name);
	attr->value = xml_intern(store, value);
	attr->place = node->place;
	list_add_tail(&attr->link, &node->attrs);
	return attr;
}

struct xml_attr *xml_attr(const struct xml_node *node, enum xml_namespace ns, const char *name)
{
	struct xml_attr *attr;

	if (!node)
		return NULL;
	list_for_each(attr, &node->attrs, link)
		if (attr->ns == ns && !strcmp(attr->name, name))
			break;
	return attr;
}

const char *xml_value(const struct xml_node *node, enum xml_namespace ns, const char *name)
{
	const struct xml_attr *attr = xml_attr(node, ns, name);

	return attr ? attr->value : NULL;
}

struct xml_node *xml_child(const struct xml_node *node, const char *name)
{
	struct xml_node *child;

	if (!node)
		return NULL;
	list_for_each(child, &node->children, link)
		if (!strcmp(child->name, name))
			break;
	return child;
}

struct xml_node *xml_next(const struct xml_node *root, const struct xml_node *node)
{
	struct xml_node *next = list_first(&node->children, struct xml_node, link);

	for (; !next && node != root; node = node->parent)
		next = list_next((struct xml_node *)node, &node->parent->children, link);
	return next;
}

int xml_error(struct error *err, const struct xml_place *place, const char *fmt, ...)
{
	struct strbuf text = {};
	va_list args;

	va_start(args, fmt);
	strbuf_vprintf(&text, fmt, args);
	va_end(args);
	error_set(err, 0, "%s:%u: %s", place->file, place->line, strbuf_str(&text));
	strbuf_release(&text);
	return -EINVAL;
}

static struct xml_place here(const struct parser *parser)
{
	return (struct xml_place){
		parser->start.file, parser->start.line + XML_GetCurrentLineNumber(parser->expat) - 1
	};
}

static void stop_if(struct parser *parser, int ret)
{
	if (ret && !parser->ret) {
		parser->ret = ret;
		XML_StopParser(parser->expat, XML_FALSE);
	}
}

static void stop_at_limit(struct parser *parser, const char *what, u32 limit)
{
	struct xml_place place = here(parser);

	xml_error(parser->err, &place, "over the limit of %u %s", limit, what);
	stop_if(parser, -EFBIG);
}

static void declare_prefix(struct parser *parser, const struct xml_attr *attr)
{
	struct prefix prefix = { attr->name + strlen("xmlns:"), NS_OTHER, parser->depth };

	if (str_eq(attr->value, ANDROID_NAMESPACE))
		prefix.ns = NS_ANDROID;
	else if (str_eq(attr->value, TOOLS_NAMESPACE))
		prefix.ns = NS_TOOLS;
	if (parser->nr_prefixes == MAX_PREFIXES)
		stop_at_limit(parser, "namespaces", MAX_PREFIXES);
	else
		parser->prefixes[parser->nr_prefixes++] = prefix;
}

static void resolve_prefix(struct parser *parser, struct xml_attr *attr)
{
	int len = (int)strcspn(attr->name, ":");

	if (!attr->name[len])
		return;
	for (u32 i = parser->nr_prefixes; i--;) {
		const struct prefix *prefix = &parser->prefixes[i];

		if (!strncmp(prefix->name, attr->name, len) && !prefix->name[len]) {
			attr->ns = prefix->ns;
			attr->name += len + 1;
			return;
		}
	}
	attr->ns = NS_OTHER;
	if (!parser->ret && !str_has_prefix(attr->name, "xml"))
		stop_if(parser,
			xml_error(
				parser->err, &attr->place,
				"malformed XML: the prefix of %s is not declared; the root needs xmlns:%.*s=\"%s\"",
				attr->name, len, attr->name,
				str_has_prefix(attr->name, "tools:") ? TOOLS_NAMESPACE :
								       ANDROID_NAMESPACE));
}

static void resolve_prefixes(struct parser *parser, struct xml_node *node)
{
	struct xml_attr *attr;

	list_for_each(attr, &node->attrs, link)
		if (!parser->ret && str_has_prefix(attr->name, "xmlns:"))
			declare_prefix(parser, attr);
	list_for_each(attr, &node->attrs, link)
		resolve_prefix(parser, attr);
}

/* expat only tells where an element begins.  Its attributes come in the order of the tag. */
static void place_attrs(struct parser *parser, struct xml_node *node)
{
	const char *c = parser->source + XML_GetCurrentByteIndex(parser->expat);
	const char *end = c + XML_GetCurrentByteCount(parser->expat);
	struct xml_attr *attr = list_first(&node->attrs, struct xml_attr, link);
	u32 line = node->place.line;
	char quote = 0;

	for (; attr && c < end; c++) {
		line += *c == '\n';
		if (*c == quote) {
			quote = 0;
			attr = list_next(attr, &node->attrs, link);
		} else if (!quote && (*c == '"' || *c == '\'')) {
			quote = *c;
		} else if (!quote && *c == '=') {
			attr->place.line = line;
		}
	}
}

static void start_element(void *ctx, const char *name, const char **attrs)
{
	struct parser *parser = ctx;
	struct xml_node *node;

	if (!parser->ret && ++parser->depth > XML_MAX_DEPTH)
		stop_at_limit(parser, "levels of nesting", XML_MAX_DEPTH);
	if (parser->ret)
		return;
	node = xml_add_node(parser->store, parser->current, name, here(parser));
	for (u32 i = 0; attrs[i] && !parser->ret; i += 2) {
		xml_add_attr(parser->store, node, NS_NONE, attrs[i], attrs[i + 1]);
		if (i / 2 == XML_MAX_ATTRIBUTES)
			stop_at_limit(parser, "attributes in one element", XML_MAX_ATTRIBUTES);
		stop_if(parser, xml_store_check(parser->store, &node->place, parser->err));
	}
	place_attrs(parser, node);
	resolve_prefixes(parser, node);
	if (parser->depth <= DEEPEST_TEXT)
		parser->text_start[parser->depth] = parser->text.len;
	if (!parser->root)
		parser->root = node;
	parser->current = node;
}

static void end_element(void *ctx, const char *name)
{
	struct parser *parser = ctx;
	struct xml_node *node = parser->current;

	if (parser->ret)
		return;
	if (node->parent && parser->depth <= DEEPEST_TEXT)
		node->text = xml_intern(parser->store, strbuf_str(&parser->text) +
							       parser->text_start[parser->depth]);
	stop_if(parser, xml_store_check(parser->store, &node->place, parser->err));
	while (parser->nr_prefixes &&
	       parser->prefixes[parser->nr_prefixes - 1].depth == parser->depth)
		parser->nr_prefixes--;
	parser->current = node->parent;
	parser->depth--;
}

static void add_text(void *ctx, const char *text, int len)
{
	struct parser *parser = ctx;

	strbuf_add(&parser->text, text, len);
}

static void declare_entity(void *ctx, const char *name, int is_parameter, const char *value,
			   int len, const char *base, const char *system_id, const char *public_id,
			   const char *notation)
{
	struct parser *parser = ctx;
	struct xml_place place = here(parser);

	if (!value)
		stop_if(parser,
			xml_error(parser->err, &place,
				  "the entity %s is external, and no other file is read", name));
	else if (++parser->nr_entities > MAX_ENTITIES)
		stop_at_limit(parser, "entities", MAX_ENTITIES);
}

static int explain(const struct parser *parser)
{
	enum XML_Error code = XML_GetErrorCode(parser->expat);
	const struct xml_node *open = parser->current;
	struct xml_place place = here(parser);

	if (code == XML_ERROR_AMPLIFICATION_LIMIT_BREACH)
		return xml_error(
			parser->err, &place,
			"entities expand beyond the limit: %u MiB, or twice the file's size",
			FREE_EXPANSION >> 20);
	if (open && (code == XML_ERROR_TAG_MISMATCH || code == XML_ERROR_NO_ELEMENTS))
		return xml_error(parser->err, &place,
				 "malformed XML: %s: <%s> from line %u is not closed",
				 XML_ErrorString(code), open->name, open->place.line);
	return xml_error(parser->err, &place, "malformed XML: %s", XML_ErrorString(code));
}

static int run(struct parser *parser)
{
	XML_Parser expat = XML_ParserCreate("UTF-8");

	if (!expat)
		return error_set(parser->err, -ENOMEM, "out of memory");
	parser->expat = expat;
	XML_SetUserData(expat, parser);
	XML_SetElementHandler(expat, start_element, end_element);
	XML_SetCharacterDataHandler(expat, add_text);
	XML_SetEntityDeclHandler(expat, declare_entity);
	XML_SetBillionLaughsAttackProtectionActivationThreshold(expat, FREE_EXPANSION);
	XML_SetBillionLaughsAttackProtectionMaximumAmplification(expat, 2);
	if (!XML_Parse(expat, parser->source, (int)strlen(parser->source), XML_TRUE) &&
	    !parser->ret)
		parser->ret = explain(parser);
	XML_ParserFree(expat);
	strbuf_release(&parser->text);
	return parser->ret;
}

/* The name in <?xml ... encoding="NAME"?>, to be freed; NULL if there is none. */
static char *declared_encoding(const void *data, size_t size)
{
	char *head = xstrndup(size ? data : "", min(size, MAX_DECLARATION)), *name = NULL;
	const char *c = head + strspn(head, " \t\r\n");

	head[strcspn(head, ">")] = '\0';
	c = str_has_prefix(c, "<?xml") ? strstr(c, "encoding") : NULL;
	c = c ? strpbrk(c, "\"'") : NULL;
	if (c && isalpha((u8)c[1]) && strncasecmp(c + 1, "utf", 3) != 0)
		name = xstrndup(c + 1, strcspn(c + 1, "\"'/"));
	free(head);
	return name;
}

static int convert(const char *name, const char *encoding, const void *data, size_t size,
		   struct strbuf *out, struct error *err)
{
	iconv_t converter = iconv_open("UTF-8", encoding);
	size_t room = 4 * size, left = size;
	char *utf8, *end, *rest = (char *)data;
	u32 line = 1;
	int ret;

	if ((intptr_t)converter == -1)
		return error_set(err, -EILSEQ,
				 "%s:1: the encoding %s is not known here; save the file as UTF-8",
				 name, encoding);
	utf8 = xmalloc(room);
	end = utf8;
	iconv(converter, &rest, &left, &end, &room);
	iconv_close(converter);
	for (const char *c = utf8; left && c < end; c++)
		line += *c == '\n';
	if (left)
		ret = error_set(err, -EILSEQ,
				"%s:%u: byte 0x%02x is not %s, which the file declares", name, line,
				(u8)*rest, encoding);
	else
		ret = text_decode(name, utf8, end - utf8, out, err);
	free(utf8);
	return ret;
}

/* Editors save as UTF-8 and leave the declaration, so that counts only for other bytes. */
int xml_decode(const char *name, const void *data, size_t size, struct strbuf *out,
	       struct error *err)
{
	int ret = text_decode(name, data, size, out, err);
	char *encoding = ret == -EILSEQ ? declared_encoding(data, size) : NULL;

	if (encoding)
		ret = convert(name, encoding, data, size, out, err);
	free(encoding);
	return ret;
}

int xml_parse(struct xml_store *store, struct xml_place start, const void *data, size_t size,
	      struct xml_node **root, struct error *err)
{
	struct parser parser = { .store = store, .start = start, .err = err };
	struct strbuf text = {};
	int ret = xml_decode(start.file, data, size, &text, err);

	if (ret)
		return ret;
	parser.start.file = xml_intern(store, start.file);
	/* XML allows nothing before its declaration, but a pasted file often has blanks there. */
	parser.source = strbuf_str(&text);
	while (isspace((u8)*parser.source))
		parser.start.line += *parser.source++ == '\n';
	ret = run(&parser);
	*root = parser.root;
	strbuf_release(&text);
	return ret;
}

int xml_parse_file(struct xml_store *store, const char *path, size_t limit, struct xml_node **root,
		   struct error *err)
{
	struct strbuf raw = {};
	int ret = file_read(path, limit, &raw, err);

	if (!ret)
		ret = xml_parse(store, (struct xml_place){ path, 1 }, raw.data, raw.len, root, err);
	strbuf_release(&raw);
	return ret;
}
