/* Help with a word that is not among those expected. */
#ifndef HB_INPUT_WORDS_H
#define HB_INPUT_WORDS_H

#include <stddef.h>

typedef struct {
    char text[400];
} hb_hint;

/* "did you mean 'radius'?" if one of the NULL-terminated `words` is near, or else all of them. */
hb_hint hb_suggest(const char *word, const char *const words[]);

#endif
