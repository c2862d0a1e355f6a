// SPDX-License-Identifier: MIT
#include "base/suggest.h"

#include <ctype.h>

#include "base/util.h"

#define MAX_WORD 255
#define MAX_EDITS 3

static bool same_letter(char a, char b)
{
	return tolower((u8)a) == tolower((u8)b);
}

/* Insertions, deletions, changes and swaps of neighbours count one each; case is free. */
static unsigned int edit_distance(const char *a, size_t a_len, const char *b, size_t b_len)
{
	unsigned int rows[3][MAX_WORD + 1] = {};

	for (size_t j = 0; j <= b_len; j++)
		rows[0][j] = j;
	for (size_t i = 1; i <= a_len; i++) {
		unsigned int *row = rows[i % 3], *up = rows[(i + 2) % 3], *up2 = rows[(i + 1) % 3];

		row[0] = i;
		for (size_t j = 1; j <= b_len; j++) {
			unsigned int cost = up[j - 1] + !same_letter(a[i - 1], b[j - 1]);

			cost = min(cost, min(up[j], row[j - 1]) + 1);
			if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
			    same_letter(a[i - 2], b[j - 1]))
				cost = min(cost, up2[j - 2] + 1);
			row[j] = cost;
		}
	}
	return rows[a_len % 3][b_len];
}

void suggest_offer(struct suggestion *suggestion, const char *word)
{
	size_t typed_len = strlen(suggestion->typed), len = strlen(word);
	unsigned int distance;

	if (typed_len > MAX_WORD || len > MAX_WORD)
		return;
	distance = edit_distance(suggestion->typed, typed_len, word, len);
	if (distance > MAX_EDITS || distance > (typed_len + 2) / 3)
		return;
	if (!suggestion->best || distance < suggestion->distance) {
		suggestion->best = word;
		suggestion->distance = distance;
	}
}
