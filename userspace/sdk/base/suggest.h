/* SPDX-License-Identifier: MIT */
/* "Did you mean ...?": offer each valid word in turn, then read .best. */
#ifndef BASE_SUGGEST_H
#define BASE_SUGGEST_H

struct suggestion {
	const char *typed; /* set by the caller, with the rest zeroed */
	const char *best; /* NULL while no word is near enough */
	unsigned int distance;
};

void suggest_offer(struct suggestion *suggestion, const char *word);

#endif
