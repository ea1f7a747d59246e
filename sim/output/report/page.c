#include "output/report/page.h"

#define MAX_MESSAGES 30

Page page_begin(Folder *folder, const char *title, const char *subtitle)
{
    GString *html = g_string_new(
        "<!DOCTYPE html>\n<html lang='en'>\n<head>\n<meta charset='utf-8'>\n"
        "<meta name='viewport' content='width=device-width, initial-scale=1'>\n"
        "<meta http-equiv='Content-Security-Policy' content=\"default-src 'none'; img-src data:; "
        "style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n");
    put_element(html, "title", title);
    put(html, "\n<style>\n%s</style>\n</head>\n<body>\n<header>", asset_report_css);
    put_element(html, "h1", title);
    put_element(html, "p", subtitle);
    put(html, "</header>\n");
    return (Page){html, folder, NULL};
}

void page_add_card(Page *page, const char *label, const char *value, const char *note, bool alarm)
{
    put(page->html, "<div class='card%s'>", alarm ? " alarm" : "");
    put_element(page->html, "span", label);
    put_element(page->html, "strong", value);
    put_element(page->html, "small", note);
    put(page->html, "</div>\n");
}

static void stage(Page *page, const char *name, const GString *content)
{
    FILE *file = page->error ? NULL : folder_add(page->folder, name, &page->error);
    if (file)
        fwrite(content->str, 1, content->len, file);
}

void page_add_figure(Page *page, const char *name, GString *svg, const char *caption)
{
    put(svg, "</svg>\n");
    stage(page, name, svg);
    put(page->html, "<figure id='%s'>\n", name);
    g_string_append_len(page->html, svg->str, (gssize)svg->len);
    put(page->html, "<figcaption>");
    put_element(page->html, "span", caption);
    put_element(page->html, "code", name);
    put(page->html, "</figcaption>\n</figure>\n");
    g_string_free(svg, TRUE);
}

void page_add_messages(Page *page, const char *title, const GPtrArray *messages)
{
    if (messages->len == 0)
        return;
    put(page->html, "<section class='messages'>");
    put_element(page->html, "h2", title);
    put(page->html, "<ul>\n");
    for (guint i = 0; i < MIN(messages->len, MAX_MESSAGES); i++)
        put_element(page->html, "li", messages->pdata[i]);
    if (messages->len > MAX_MESSAGES)
        put(page->html, "<li>and %u more</li>", messages->len - MAX_MESSAGES);
    put(page->html, "</ul></section>\n");
}

void page_begin_table(Page *page, const char *const *heads)
{
    put(page->html, "<div class='table'><table>\n<thead><tr>");
    for (; *heads; heads++) {
        const bool numeric = **heads == '#';
        put_element(page->html, numeric ? "th class='n'" : "th", *heads + numeric);
    }
    put(page->html, "</tr></thead>\n<tbody>\n");
}

void page_end_table(Page *page, size_t shown, size_t total, const char *file)
{
    put(page->html, "</tbody></table></div>\n");
    if (shown < total)
        put(page->html, "<p class='note'>%s of %s rows; <code>%s</code> has them all.</p>\n",
            number_brief((double)shown).text, number_brief((double)total).text, file);
}

bool page_finish(Page *page, GError **error)
{
    put(page->html, "<footer>dvfsim " DVFSIM_VERSION "</footer>\n</body>\n</html>\n");
    stage(page, "report.html", page->html);
    g_string_free(page->html, TRUE);
    if (page->error)
        g_propagate_error(error, page->error);
    return page->error == NULL;
}
