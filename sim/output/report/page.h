/* report.html under construction, with its figures as files beside it. */
#ifndef DVFSIM_OUTPUT_REPORT_PAGE_H
#define DVFSIM_OUTPUT_REPORT_PAGE_H

#include <glib.h>

#include "output/folder.h"
#include "output/report/markup.h"

/* The files in assets/, which the build embeds. */
extern const char asset_report_css[];
extern const char asset_report_js[];

typedef struct {
    GString *html;
    Folder *folder;
    GError *error; /* the first failure to add a file */
} Page;

Page page_begin(Folder *folder, const char *title, const char *subtitle);

/* A headline figure, inside <div class='cards'>. */
void page_add_card(Page *page, const char *label, const char *value, const char *note, bool alarm);

/* Close and free `svg`, show it, and write it to the file `name`. `caption` may be empty. */
void page_add_figure(Page *page, const char *name, GString *svg, const char *caption);

/* A titled list of the first of `messages`; nothing when there are none. */
void page_add_messages(Page *page, const char *title, const GPtrArray *messages);

/* Open a table; `heads` is NULL-terminated, and one that starts with '#' is over numbers. */
void page_begin_table(Page *page, const char *const *heads);

/* Close a table that shows `shown` of the `total` rows in `file`. */
void page_end_table(Page *page, size_t shown, size_t total, const char *file);

/* Stage the page and free it. */
bool page_finish(Page *page, GError **error);

#endif
