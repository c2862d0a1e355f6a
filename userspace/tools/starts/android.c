// SPDX-License-Identifier: MIT
#include "starts/android.h"

#include "starts/heap.h"
#include "starts/methods.h"
#include "starts/survey.h"

#define FIRST_SDK 33 /* of release 13 */
#define NR_SDKS 4

const struct value *call_argument(const struct call *call, const char *type, u32 skip)
{
	for (u32 i = 0, at = call->has_receiver; at < call->count; i++, at++) {
		const char *parameter = dex_parameter(call->method, i);

		if (str_eq(parameter, type) && !skip--)
			return call->arguments[at];
		at += *parameter == 'J' || *parameter == 'D';
	}
	return NULL;
}

const struct value *call_parameter(const struct call *call, u32 index)
{
	index += call->has_receiver;
	return index < call->count ? call->arguments[index] : call->values->unknown;
}

void call_emit(struct call *call, struct event event)
{
	event.guards = call->guards;
	frame_emit(call->frame, event);
}

const struct value *android_new(struct frame *frame, const struct value *object)
{
	const struct dex_class *super = object->class->super;

	if (!super || !str_eq(super->descriptor, TYPE_INTENT))
		return object;
	return value_make(frame->values,
			  &(struct value){ VALUE_INTENT, frame->pc, .method = frame->node->method,
					   .identity = object });
}

const struct value *android_text(struct analysis *analysis, const char *text)
{
	bool leads = strchr(text, '.') && package_find_activity(analysis->package, text);

	return value_make(&analysis->values,
			  &(struct value){ VALUE_TEXT, .text = text, .leads = leads });
}

const struct value *android_class(struct analysis *analysis, const struct dex_class *class)
{
	const struct host *host = analysis->classes[class->id].host;

	return value_make(&analysis->values, &(struct value){ VALUE_CLASS, .class = class,
							      .leads = host && host->info });
}

const struct value *android_host(struct analysis *analysis, const struct host *host)
{
	return analysis->entries[host - analysis->starts->hosts].object ?: analysis->values.unknown;
}

struct host *android_host_of(const struct analysis *analysis, const struct value *value)
{
	return value->kind == VALUE_OBJECT && !value->method ?
		       analysis->classes[value->class->id].host :
		       NULL;
}

const struct value *android_constant(struct analysis *analysis, const struct dex_field *field)
{
	const u32 none = GUARD_NOT_ON_13 * (BIT(NR_SDKS) - 1);
	const struct value *levels = NULL;

	if (!str_eq(field->name, "SDK_INT"))
		return NULL;
	for (u32 i = 0; i < NR_SDKS; i++)
		levels = value_union(&analysis->values, levels,
				     value_number(&analysis->values, FIRST_SDK + i,
						  none & ~(GUARD_NOT_ON_13 << i)));
	return levels;
}

const struct value *android_test_flags(struct values *values, u32 mask)
{
	bool history = mask == BATON_FLAG_LAUNCHED_FROM_HISTORY;

	if (!history && mask != BATON_FLAG_BROUGHT_TO_FRONT)
		return values->received;
	return value_union(values,
			   value_number(values, mask,
					history ? GUARD_HISTORY : GUARD_BROUGHT_TO_FRONT),
			   value_number(values, 0, history ? GUARD_NOT_HISTORY : 0));
}

const struct value *android_argument(struct analysis *analysis, const struct dex_method *method,
				     const struct value *object, const char *type)
{
	const struct host *host = object ? android_host_of(analysis, object) : NULL;
	bool is_activity = host && host->info;

	if (is_activity && str_eq(type, TYPE_BUNDLE) && str_has_suffix(method->name, "Create"))
		return value_test(&analysis->values, GUARD_RESTORED, GUARD_FRESH);
	if (host && str_eq(type, TYPE_INTENT) &&
	    (!is_activity || str_eq(method->name, "onNewIntent")))
		return intent_received(analysis, object, is_activity);
	if (!is_activity && str_eq(type, TYPE_CONTEXT) &&
	    (host || str_eq(method->name, "onReceive")))
		return value_make(&analysis->values, &(struct value){ VALUE_CONTEXT });
	host = analysis->classes[dex_intern_class(analysis->program, type)->id].only_host;
	return host ? android_host(analysis, host) : analysis->values.handed;
}

bool android_is_followed_type(const char *type)
{
	return str_eq(type, TYPE_INTENT) || str_eq(type, TYPE_PENDING) ||
	       str_eq(type, TYPE_COMPONENT) || str_eq(type, "[" TYPE_INTENT);
}

/* The intent of a call that takes one, an array of them or a TaskStackBuilder; NULL if none. */
static const struct value *intents_of(struct call *call)
{
	const struct value *array = call_argument(call, "[" TYPE_INTENT, 0), *all = NULL;

	if (str_has_suffix(call->method->class->descriptor, "/TaskStackBuilder;") &&
	    call->has_receiver && builder_get(call, 0))
		return call->result ?: call->values->unknown;
	if (!array)
		return call_argument(call, TYPE_INTENT, 0);
	value_for_each(intent, heap_read(call->analysis, call->frame->node, array, NULL)) {
		struct value copy = *intent;

		copy.guards |= intent->kind == VALUE_INTENT ? INTENT_WITH_PARENTS : 0;
		all = value_union(call->values, all, value_make(call->values, &copy));
	}
	return all;
}

static bool start(struct call *call, u32 unused)
{
	const struct value *intents = intents_of(call);

	if (intents)
		call_emit(call, (struct event){ EVENT_START, .subject = intents,
						.context = call->arguments[0],
						.number = call_argument(call, "I", 0) });
	call->result = NULL;
	return intents;
}

/* The Activity Result API, when its input is an intent.  Any other goes by way of a contract. */
static bool launch(struct call *call, u32 unused)
{
	for (u32 i = call->has_receiver; i < call->count; i++) {
		if (!value_has(call->arguments[i], VALUE_INTENT))
			continue;
		call_emit(call, (struct event){ EVENT_START, .subject = call->arguments[i],
						.context = call->values->unknown,
						.number = call->values->unknown });
		return true;
	}
	return false;
}

static bool set_link(struct call *call, u32 unused)
{
	call_emit(call, (struct event){ EVENT_LINK, .subject = call_parameter(call, 0) });
	return true;
}

static bool is_addressed(const struct analysis *analysis, const struct host *host,
			 const struct value *intent)
{
	const struct value *classes = value_part(intent, PART_CLASS);

	value_for_each(class, classes)
		if (class->kind == VALUE_CLASS && analysis->classes[class->class->id].host == host)
			return true;
	value_for_each(action, classes ? NULL : value_part(intent, PART_ACTION))
		if (action->kind == VALUE_TEXT && *action->text &&
		    host_has_action(host, action->text))
			return true;
	return false;
}

/* The receiver or service gets this very intent, which tells which of its branches run. */
static void deliver(struct call *call, const struct value *pending, const struct value *intent)
{
	static const char *const names[] = { "onReceive", "onStartCommand", "onHandleIntent" };
	struct analysis *analysis = call->analysis;

	for (u32 i = 0; intent->kind == VALUE_INTENT && i < analysis->starts->nr_hosts; i++) {
		const struct host *host = &analysis->starts->hosts[i];
		const struct value *object = android_host(analysis, host);

		if (host->info || host->kind == HOST_APPLICATION || !host->has_code ||
		    !is_addressed(analysis, host, intent))
			continue;
		for (u32 j = 0; j < ARRAY_SIZE(names); j++) {
			const struct dex_method *method = NULL;
			struct node *node;

			for (const struct dex_class *class = object->class; class && !method;
			     class = class->super)
				method = dex_named_method(class, names[j]);
			node = node_for_callback(analysis, method, object, intent);
			if (node)
				call_emit(call, (struct event){ EVENT_DELIVERY, .callee = node,
								.subject = pending });
		}
	}
}

static bool make_pending(struct call *call, u32 for_activity)
{
	const struct value *parts[NR_PARTS] = {
		[PART_CONTENT] = intents_of(call),
		[PART_KEY] = call_argument(call, "I", 0),
		[PART_FLAGS] = call_argument(call, "I", 1),
	};

	if (!parts[PART_CONTENT] || !parts[PART_FLAGS])
		return false;
	call->result = value_make(call->values,
				  &(struct value){ VALUE_PENDING, call->frame->pc,
						   .method = call->frame->node->method,
						   .parts = parts });
	call_emit(call, (struct event){ EVENT_PENDING, .subject = call->result,
					.context = call->arguments[0],
					.number = value_number(call->values, for_activity, 0) });
	value_for_each(intent, for_activity ? NULL : parts[PART_CONTENT])
		deliver(call, call->result, intent);
	return true;
}

static bool use_pending(struct call *call, u32 use)
{
	value_for_each(pending, call_argument(call, TYPE_PENDING, 0))
		if (pending->kind == VALUE_PENDING)
			((struct value *)pending)->uses |= use;
	return true;
}

static bool notify(struct call *call, u32 unused)
{
	const struct value *id = call_argument(call, "I", 0),
			   *tag = call_argument(call, TYPE_STRING, 0);

	if (id && tag && tag->kind != VALUE_NUMBER && tag->kind != VALUE_TEXT)
		id = call->values->unknown;
	if (id)
		call_emit(call, (struct event){ EVENT_NOTIFY, .subject = id });
	return id;
}

static bool happen(struct call *call, u32 kind)
{
	call_emit(call, (struct event){ kind, .context = call->count ? call->arguments[0] : NULL });
	call->frame->guards |= kind == EVENT_FINISH ? GUARD_FINISHES : 0;
	return true;
}

static bool is_task_root(struct call *call, u32 unused)
{
	call->result = value_test(call->values, GUARD_ROOT, GUARD_NOT_ROOT);
	return true;
}

static bool package_name(struct call *call, u32 unused)
{
	call->result = value_text(call->values, call->analysis->package->name);
	return call->count == 1;
}

static bool application_context(struct call *call, u32 unused)
{
	call->result = value_make(call->values, &(struct value){ VALUE_CONTEXT });
	return true;
}

static bool resource_text(struct call *call, u32 unused)
{
	const struct value *id = call_parameter(call, 0);
	const struct resource *resource;
	const char *reference;
	char *key;

	if (id->kind != VALUE_NUMBER || call->count != 2 || !call_argument(call, "I", 0))
		return false;
	key = xasprintf("@0x%08x", id->number);
	reference = key;
	resource = resources_find(&call->analysis->source->resources, &reference);
	/* Only a name is the same in every language. */
	if (resource && resource->text && strchr(resource->text, '.') &&
	    !strchr(resource->text, ' '))
		call->result = android_text(call->analysis, resource->text);
	free(key);
	return true;
}

/* A web page may call any of its public methods. */
static bool expose(struct call *call, u32 unused)
{
	value_for_each(object, call_parameter(call, 0)) {
		for (u32 i = 0; object->kind == VALUE_OBJECT && i < object->class->nr_methods;
		     i++) {
			const struct dex_method *method = &object->class->methods[i];

			if (method->is_virtual && method->code &&
			    call->analysis->methods[method->id].matters)
				call_emit(call, (struct event){
							EVENT_CALLBACK, .subject = object,
							.callee = node_for_callback(call->analysis,
										    method, object,
										    NULL) });
		}
	}
	return true;
}

#define ANY ""
#define ACTIVITY "Activity;"
#define STACK "/TaskStackBuilder;"
#define UTIL "Ljava/util/"
#define SHARED API_IN_LIBRARIES
#define TAKES (API_TAKES_PENDING | API_IN_LIBRARIES)

/* clang-format off */
static const struct api apis[] = {
	{ ANY,		"startActivit*",	start, 0, API_MATTERS | SHARED },
	{ ANY,		"startVoiceActivity",	start, 0, API_MATTERS },
	{ "/ActivityResultLauncher;", "launch*", launch, 0, API_MATTERS | SHARED },
	{ "/MenuItem;",	"setIntent",		set_link },
	{ "Preference;", "setIntent",		set_link, 0, API_MATTERS | SHARED },
	{ TYPE_PENDING,	"getActivit*",		make_pending, true, API_MATTERS },
	{ TYPE_PENDING,	"getBroadcast",		make_pending, false, API_MATTERS },
	{ TYPE_PENDING,	"get*Service",		make_pending, false, API_MATTERS },
	{ STACK,	"getPendingIntent",	make_pending, true, API_MATTERS | SHARED },
	{ STACK,	"create",		builder_construct, false, SHARED },
	{ STACK,	"addNextIntent*",	stack_add, 0, SHARED },
	{ STACK,	"addParentStack",	same_value, 0, SHARED },

	{ "$Builder;",	"setContentIntent",	use_pending, USE_NOTIFICATION, TAKES },
	{ "$Builder;",	"addAction",		use_pending, USE_BUTTON, TAKES },
	{ "$Action;",	"<init>",		use_pending, USE_BUTTON, TAKES },
	{ "$Action$Builder;", "<init>",		use_pending, USE_BUTTON, TAKES },
	{ "/Notification;", "setLatestEventInfo", use_pending, USE_NOTIFICATION },
	{ "/RemoteViews;", "set*Intent*",	use_pending, USE_WIDGET },
	{ "/AlarmManager;", "set*",		use_pending, USE_ALARM },
	{ "/AlarmManagerCompat;", "set*",	use_pending, USE_ALARM, SHARED },
	{ "/NotificationManager;", "notify",	notify, 0, API_MATTERS },
	{ "/NotificationManagerCompat;", "notify", notify, 0, API_MATTERS | SHARED },
	{ "Service;",	"startForeground",	notify, 0, API_MATTERS },

	{ ACTIVITY,	"finish",		happen, EVENT_FINISH, API_MATTERS | SHARED },
	{ ANY,		"finishAffinity",	happen, EVENT_FINISH, API_MATTERS | SHARED },
	{ ACTIVITY,	"finishAnd*",		happen, EVENT_FINISH, API_MATTERS },
	{ ACTIVITY,	"*inishAfterTransition", happen, EVENT_FINISH, API_MATTERS | SHARED },
	{ ACTIVITY,	"getIntent",		intent_of_activity, 0, API_MATTERS },
	{ ACTIVITY,	"setIntent",		happen, EVENT_ALTER, API_MATTERS },
	{ ACTIVITY,	"setResult",		happen, EVENT_SET_RESULT, API_MATTERS },
	{ ACTIVITY,	"isTaskRoot",		is_task_root, 0, API_MATTERS },
	{ ANY,		"addOnNewIntentListener", happen, EVENT_LISTEN, API_MATTERS | SHARED },
	{ ANY,		"registerOnBackInvokedCallback", happen, EVENT_BACK_CALLBACK, API_MATTERS },
	{ "/OnBackPressedDispatcher;", "addCallback", happen, EVENT_BACK_CALLBACK, API_MATTERS | SHARED },
	{ "/WebView;",	"addJavascriptInterface", expose, 0, API_MATTERS },
	{ ANY,		"getPackageName",	package_name },
	{ ANY,		"getApplicationContext", application_context },
	{ ANY,		"getString",		resource_text },
	{ ANY,		"getLaunchIntentForPackage", intent_for_icon, BATON_FLAG_NEW_TASK },

	{ TYPE_INTENT,	"<init>",		intent_construct, 0, API_MATTERS },
	{ TYPE_INTENT,	"setClass*",		intent_set_target },
	{ TYPE_INTENT,	"setComponent",		intent_set_target },
	{ TYPE_INTENT,	"setPackage",		intent_set, PART_PACKAGE },
	{ TYPE_INTENT,	"setAction",		intent_set, PART_ACTION },
	{ TYPE_INTENT,	"addCategory",		intent_set, PART_CATEGORY },
	{ TYPE_INTENT,	"setDataAndType*",	intent_set_data_and_type },
	{ TYPE_INTENT,	"setData*",		intent_set, PART_DATA },
	{ TYPE_INTENT,	"setIdentifier",	intent_set, PART_IDENTIFIER },
	{ TYPE_INTENT,	"setType*",		intent_set, PART_TYPE },
	{ TYPE_INTENT,	"setFlags",		intent_set_flags, false },
	{ TYPE_INTENT,	"addFlags",		intent_set_flags, true },
	{ TYPE_INTENT,	"put*Extra",		intent_put_extra },
	{ TYPE_INTENT,	"getExtras",		intent_get_extras },
	{ TYPE_INTENT,	"putExtras",		intent_put_extras },
	{ TYPE_INTENT,	"replaceExtras",	intent_put_extras },
	{ TYPE_INTENT,	"removeExtra",		intent_remove_extra },
	{ TYPE_INTENT,	"*Extra",		intent_get_extra },
	{ TYPE_INTENT,	"getAction",		intent_get, PART_ACTION },
	{ TYPE_INTENT,	"getData*",		intent_get, PART_DATA },
	{ TYPE_INTENT,	"getFlags",		intent_get, PART_FLAGS },
	{ TYPE_INTENT,	"hasCategory",		intent_has_category },
	{ TYPE_INTENT,	"createChooser",	intent_for_chooser },
	{ TYPE_INTENT,	"makeMainActivity",	intent_for_icon },
	{ TYPE_INTENT,	"makeRestartActivityTask", intent_for_icon, BATON_FLAG_NEW_TASK | BATON_FLAG_CLEAR_TASK },
	{ TYPE_INTENT,	"set*",			same_value },
	{ TYPE_COMPONENT, "<init>",		component_construct },
	{ TYPE_BUNDLE,	"<init>",		builder_construct, false },
	{ "Bundle;",	"get*",			bundle_get },
	{ "Bundle;",	"containsKey",		bundle_get },
	{ "Bundle;",	"putAll",		intent_put_extras },
	{ "Bundle;",	"put*",			intent_put_extra },
	{ TYPE_URI,	"parse",		same_value },

	{ "/StringBuilder;", "<init>",		builder_construct, true },
	{ "/StringBuilder;", "append",		builder_append },
	{ "/StringBuilder;", "toString",	builder_get },
	{ TYPE_STRING,	"concat",		text_concat },
	{ TYPE_STRING,	"substring",		text_substring },
	{ TYPE_STRING,	"hashCode",		text_hash },
	{ ANY,		"equals",		text_equals },
	{ TYPE_OBJECT,	"getClass",		class_of_object },
	{ ACTIVITY,	"getClass",		class_of_object },
	{ TYPE_CLASS,	"getName",		class_name },
	{ TYPE_CLASS,	"getCanonicalName",	class_name },
	{ TYPE_CLASS,	"forName",		class_for_name },
	{ TYPE_CLASS,	"asSubclass",		same_value },
	{ UTIL,		"requireNonNull",	same_value },
	{ UTIL,		"<init>",		collection_add, true },
	{ UTIL,		"*All",			collection_add, true },
	{ UTIL,		"add*",			collection_add },
	{ UTIL,		"put",			collection_add },
	{ UTIL,		"get*",			collection_get },
	{ UTIL,		"next",			collection_get },
	{ UTIL,		"iterator",		same_value },
	{ UTIL,		"values",		same_value },
	{ UTIL,		"toArray",		same_value },
	{ UTIL,		"asList",		same_value },
	{ UTIL,		"copyOf",		same_value },
	{ UTIL,		"unmodifiable*",	same_value },
};
/* clang-format on */

static bool name_matches(const char *pattern, const char *name)
{
	while (*pattern && *pattern == *name) {
		pattern++;
		name++;
	}
	if (*pattern != '*')
		return !*pattern && !*name;
	do {
		if (name_matches(pattern + 1, name))
			return true;
	} while (*name++);
	return false;
}

const struct api *android_api(struct analysis *analysis, const struct dex_method *method)
{
	struct method_facts *facts = &analysis->methods[method->id];
	const struct class_facts *class = &analysis->classes[method->class->id];
	const char *owner = method->class->descriptor;

	if (facts->api_known || (method->defined && !class->library && !class->support))
		return facts->api;
	facts->api_known = true;
	for (const struct api *api = apis; !facts->api && api < apis + ARRAY_SIZE(apis); api++)
		if ((!method->defined || api->flags & API_IN_LIBRARIES) &&
		    name_matches(api->name, method->name) &&
		    (str_has_suffix(api->owner, "/") ? str_has_prefix(owner, api->owner) :
						       str_has_suffix(owner, api->owner)))
			facts->api = api;
	return facts->api;
}

bool android_call(struct call *call, const struct dex_method *target)
{
	const struct api *api = android_api(call->analysis, target);

	if (call->analysis->methods[target->id].launches)
		return launch(call, 0);
	return api && call->count && api->run(call, api->argument);
}
