/* SPDX-License-Identifier: MIT */
/* App links: a web link goes to an app only if the app is approved for the link's domain. */
#ifndef PACKAGE_LINKS_H
#define PACKAGE_LINKS_H

#include "package/filter.h"
#include "package/registry.h"

/* Whether @filter takes http or https links: those of any host, if it names none. */
bool filter_is_for_web(const struct intent_filter *filter);
bool filter_is_browser(const struct intent_filter *filter);

/* Whether the rule applies to @intent, whose data is @uri. */
bool link_needs_approval(const struct baton_intent *intent, const struct uri *uri);

/* A domain in a filter with autoVerify begins approved. */
bool link_is_approved(const struct registry *registry, const struct package *package,
		      const char *host);

/* Adds each domain that the web filters of @package name, once. */
void package_link_domains(const struct package *package, struct string_list *domains);

#endif
