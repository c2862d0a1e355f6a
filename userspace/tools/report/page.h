/* SPDX-License-Identifier: MIT */
/* The fixed text of a report: the files page.html, page.css and page.js beside this one. */
#ifndef REPORT_PAGE_H
#define REPORT_PAGE_H

extern const char page_html[], page_css[], page_js[];

#endif
