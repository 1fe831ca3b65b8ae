/* Reading back what gnuplot drew, to embed it. */
#include "figure.h"

#include <ctype.h>
#include <stdlib.h>

char *hb_read_svg(const char *folder, const char *name)
{
    char *path = NULL, *text = NULL;
    if (asprintf(&path, "%s/%s", folder, name) < 0) {
        return NULL;
    }
    FILE *file = fopen(path, "r");
    free(path);
    if (!file) {
        return NULL;
    }
    size_t capacity = 0;
    /* gnuplot closes the element even after an error, but then has drawn no frame. */
    if (getdelim(&text, &capacity, '\0', file) < 0 || !strstr(text, "</svg>") ||
        !strstr(text, "<text")) {
        free(text);
        text = NULL;
    }
    fclose(file);
    return text;
}

/* gnuplot repeats these on every tick; its outermost group can hold them once. */
static const char canvas[] = "<g id=\"gnuplot_canvas\"";
static const char inherited[] = " fill=\"none\" font-family=\"sans-serif\" font-size=\"12\"";

/* The length of what, within a tag, is a default, is inherited or is too fine to see; or 0. */
static size_t idle_attribute(const char *text)
{
    static const char *const idle[] = {" stroke-width=\"1.00\"",      " stroke-linecap=\"butt\"",
                                       " stroke-linejoin=\"miter\"",  " color=\"black\"",
                                       " text-anchor=\"start\"",      " fill=\"none\"",
                                       " font-family=\"sans-serif\"", " font-size=\"12.00\"",
                                       " class=\"gridline\""};
    for (size_t i = 0; *text == ' ' && i < sizeof idle / sizeof idle[0]; i++) {
        if (strncmp(text, idle[i], strlen(idle[i])) == 0) {
            return strlen(idle[i]);
        }
    }
    const bool hundredths = text[-2] == '.' && isdigit((unsigned char)text[0]) &&
                            (text[1] == ',' || text[1] == ' ' || text[1] == '\n');
    return hundredths ? 1 : 0;
}

/* The length of an empty group at `text`, or of definitions that nothing uses; or 0. */
static size_t idle_element(const char *text)
{
    const char *end = NULL;
    if (strncmp(text, "<g ", 3) == 0 && (end = strchr(text, '>')) != NULL) {
        end += 1 + strspn(end + 1, "\n\t");
        return strncmp(end, "</g>", 4) == 0 ? (size_t)(end - text) + 4 : 0;
    }
    if (strncmp(text, "<defs>", 6) == 0 && (end = strstr(text, "</defs>")) != NULL) {
        return strstr(end, "href='#") || strstr(end, "url(#") ? 0 : (size_t)(end - text) + 7;
    }
    return 0;
}

char *hb_compact_svg(const char *svg)
{
    char *compact = malloc(strlen(svg) + sizeof inherited);
    const char *start = strstr(svg, canvas);
    if (!compact || !start) {
        return compact ? memcpy(compact, svg, strlen(svg) + 1) : NULL;
    }
    start += strlen(canvas);
    char *to = stpcpy(mempcpy(compact, svg, (size_t)(start - svg)), inherited);
    bool in_tag = true;
    for (const char *from = start; *from;) {
        const size_t idle = in_tag ? idle_attribute(from) : idle_element(from);
        if (idle || *from == '\t' || (*from == '\n' && !in_tag)) {
            from += idle ? idle : 1;
            continue;
        }
        in_tag = *from == '<' || (in_tag && *from != '>');
        *to++ = *from++;
    }
    *to = '\0';
    return compact;
}
