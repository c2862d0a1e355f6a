/* SPDX-License-Identifier: MIT */
/* Findings, made ready to be read: by a person, by a program, and by "baton run". */
#ifndef CHECK_REPORT_H
#define CHECK_REPORT_H

#include "check/search.h"

/* An attribute at fault, and where it is or would go. */
struct place {
	struct culprit culprit;
	const char *name; /* short */
	const char *value; /* NULL if the rule has no attribute */
	bool by_default;
	struct xml_place origin;
};

struct entry {
	const struct check_rule *rule;
	const struct finding *finding;
	enum severity severity;
	struct releases releases; /* on which it happens */
	char *title;
	struct place *places; /* the scenario's first */
	u32 nr_places;
	struct string_list steps;
	struct strbuf scenario;
	char *file; /* where that was written, or NULL */
};

struct report {
	const struct search *search;
	/* The findings, worst first, and then the notes.  After those come the accepted ones. */
	struct entry entries[2 * NR_RULES];
	u32 nr_entries;
	u32 nr_accepted;
	u32 nr_findings;
};

void report_make(struct report *report, const struct search *search);
void report_release(struct report *report);

/* Writes each entry's scenario into @dir, which is made if need be. */
int report_write_scenarios(struct report *report, const char *dir, struct error *err);

/* Unless @verbose, the notes and the later findings are brief, to keep to one screen. */
void report_print_text(struct strbuf *out, const struct report *report, bool verbose);
void report_print_json(struct strbuf *out, const struct report *report);

void report_print_sarif(struct strbuf *out, const struct report *report);

/* The rule's title for @place, which may be NULL.  To be freed. */
char *report_title(const struct check_rule *rule, const struct place *place);

int write_file(const char *path, const char *text, struct error *err);

/* The bound that was searched, as a sentence. */
void report_print_bound(struct strbuf *out, const struct search *search);
const char *severity_name(enum severity severity);

/* Fills in @entry's steps, scenario and releases.  A path is played again for that. */
void witness_write(struct entry *entry, const struct app *app);

#endif
