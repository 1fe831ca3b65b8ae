/* Help with a word that is not among those expected. */
#ifndef HB_INPUT_WORDS_H
#define HB_INPUT_WORDS_H

#include <stddef.h>

typedef struct {
    char text[400];
} hb_hint;

/* A slip of about one letter in three, or else a part of the word: "speed" for "sound_speed". NULL
 * if there is none. */
const char *hb_nearest_word(const char *word, const char *const words[]);

/* "did you mean 'radius'?" if one of the NULL-terminated `words` is near, or else all of them. */
hb_hint hb_suggest(const char *word, const char *const words[]);

#endif
