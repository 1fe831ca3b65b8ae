#include "text.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

static const char replacement[] = "\xEF\xBF\xBD";

/* The length of the character at `text`, or 0 if it is not one that we pass on. */
static size_t character_length(const char *text)
{
    static const unsigned least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    if (bytes[0] < 0x80) {
        return 1;
    }
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4) {
        return 0;
    }
    const size_t length = bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4;
    unsigned code = bytes[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80) {
            return 0;
        }
        code = code << 6 | (bytes[i] & 0x3FU);
    }
    const bool forbidden = (code >= 0xD800 && code <= 0xDFFF) || code == 0xFFFE || code == 0xFFFF;
    return code < least[length] || code > 0x10FFFF || forbidden ? 0 : length;
}

char *hb_repair_utf8(const char *text)
{
    char *copy = malloc(3 * strlen(text) + 1), *end = copy;
    if (!copy) {
        return NULL;
    }
    while (*text) {
        const size_t length = character_length(text);
        end = length ? mempcpy(end, text, length) : stpcpy(end, replacement);
        text += length ? length : 1;
    }
    *end = '\0';
    return copy;
}

static void put_visible(FILE *stream, char character)
{
    const unsigned char byte = (unsigned char)character;
    if (byte == '\n' || byte == '\r' || byte == '\t') {
        fputc(' ', stream);
    } else if (byte < 0x20 || byte == 0x7F) {
        fprintf(stream, "\xE2\x90%c", byte == 0x7F ? 0xA1 : 0x80 + byte);
    } else {
        fputc(byte, stream);
    }
}

void hb_put_line(FILE *stream, const char *text)
{
    for (; *text; text++) {
        put_visible(stream, *text);
    }
}

void hb_put_xml(FILE *stream, const char *text)
{
    static const char special[] = "<>&\"'\n\t";
    static const char *const entities[] = {"&lt;",  "&gt;",  "&amp;", "&quot;",
                                           "&#39;", "&#10;", "&#9;"};
    for (; *text; text++) {
        const char *found = strchr(special, *text);
        if (found) {
            fputs(entities[found - special], stream);
        } else {
            put_visible(stream, *text);
        }
    }
}

void hb_put_markdown(FILE *stream, const char *text)
{
    for (; *text; text++) {
        if (strchr("<>&", *text)) {
            hb_put_xml(stream, (char[]){*text, '\0'});
            continue;
        }
        if (strchr("\\`*_[]|#~$@!", *text)) {
            fputc('\\', stream);
        }
        put_visible(stream, *text);
    }
}

void hb_put_gnuplot(FILE *stream, const char *text, size_t limit)
{
    fputc('"', stream);
    for (size_t count = 0; text && *text; count++) {
        if (count == limit) {
            fputs("…", stream);
            break;
        }
        const size_t length = character_length(text);
        if (length == 0) {
            fputs(replacement, stream);
        } else if (length > 1) {
            fwrite(text, 1, length, stream);
        } else if (strchr("\"'\\`@", *text)) {
            /* gnuplot runs what stands in backticks and expands @names before it reads escapes. An
             * octal escape that starts with 0 takes four digits. */
            fprintf(stream, *text < 0100 ? "\\%04o" : "\\%03o", (unsigned)*text);
        } else if (text[0] == '&' && text[1] == '#') {
            /* Its SVG terminal would pass this on as an entity: part them with a zero width. */
            fputs("&\xE2\x80\x8B", stream);
        } else {
            put_visible(stream, *text);
        }
        text += length ? length : 1;
    }
    fputc('"', stream);
}

void hb_put_base64(FILE *stream, const char *bytes, size_t count)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t at = 0; at < count; at += 3) {
        unsigned group = 0;
        for (size_t i = 0; i < 3; i++) {
            group = group << 8 | (at + i < count ? (unsigned char)bytes[at + i] : 0U);
        }
        for (size_t i = 0; i < 4; i++) {
            fputc_unlocked(at + i <= count ? digits[group >> (18 - 6 * i) & 63] : '=', stream);
        }
    }
}
