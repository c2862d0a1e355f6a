// SPDX-License-Identifier: MIT
#include "package/links.h"

bool filter_is_for_web(const struct intent_filter *filter)
{
	return string_list_has(&filter->actions, BATON_ACTION_VIEW) &&
	       string_list_has(&filter->categories, BATON_CATEGORY_BROWSABLE) &&
	       (string_list_has(&filter->schemes, "http") ||
		string_list_has(&filter->schemes, "https"));
}

bool filter_is_browser(const struct intent_filter *filter)
{
	return !filter->nr_authorities && filter_is_for_web(filter);
}

bool link_needs_approval(const struct baton_intent *intent, const struct uri *uri)
{
	if (intent->package || !str_eq(intent->action, BATON_ACTION_VIEW) || !uri->host ||
	    !strchr(uri->host, '.') ||
	    !(str_eq(uri->scheme, "http") || str_eq(uri->scheme, "https")))
		return false;
	for (u32 i = 0; i < intent->nr_categories; i++) {
		if (!str_eq(intent->categories[i], BATON_CATEGORY_BROWSABLE) &&
		    !str_eq(intent->categories[i], BATON_CATEGORY_DEFAULT))
			return false;
	}
	return true;
}

typedef bool domain_fn(const struct intent_filter *filter, const char *domain, void *data);

/* Ends at the first domain for which @fn gives true, and gives whether there was one. */
static bool any_domain(const struct package *package, domain_fn *fn, void *data)
{
	for (u32 i = 0; i < package->nr_activities; i++) {
		const struct activity_info *info = &package->activities[i];

		for (u32 j = 0; j < info->nr_filters; j++) {
			const struct intent_filter *filter = &info->filters[j];
			u32 count = filter_is_for_web(filter) ? filter->nr_authorities : 0;

			for (u32 k = 0; k < count; k++) {
				if (fn(filter, filter->authorities[k].host, data))
					return true;
			}
		}
	}
	return false;
}

struct approval {
	const struct settings *settings;
	const char *package;
	const char *host;
};

static bool approves(const struct intent_filter *filter, const char *domain, void *data)
{
	const struct approval *approval = data;

	return host_matches(domain, approval->host) &&
	       settings_get(approval->settings, approval->package, SETTING_APP_LINK, domain,
			    filter->auto_verify);
}

bool link_is_approved(const struct registry *registry, const struct package *package,
		      const char *host)
{
	struct approval approval = { registry_settings(registry), package->name, host };

	return any_domain(package, approves, &approval);
}

static bool collect(const struct intent_filter *filter, const char *domain, void *domains)
{
	if (!string_list_has(domains, domain))
		string_list_add(domains, domain);
	return false;
}

void package_link_domains(const struct package *package, struct string_list *domains)
{
	any_domain(package, collect, domains);
}
