/* Reading the lists that users type, such as "east, west" or "east: closed; lobby: 0.5". */
#ifndef TS_MODELS_CROWD_FLOOR_LISTS_H
#define TS_MODELS_CROWD_FLOOR_LISTS_H

#include "models/crowd/floor/floor.h"

/* A part of a text, with no space at either end. */
typedef struct crowd_word {
    const char *text;
    int length;
} crowd_word;

/* For "%.*s" in a message. */
#define SHOWN(word) ((word).length < 60 ? (word).length : 60), (word).text

/* Takes what comes before the first of `ends`, and moves `rest` past that. */
crowd_word crowd_next_word(const char **rest, const char *ends);

/* Moves `rest` past spaces and separators, and returns whether anything is left. */
bool crowd_more_words(const char **rest);

/* If `rest` starts with that name and a colon, moves it past them. */
bool crowd_take_label(const char **rest, const char *name);

bool crowd_word_is(crowd_word word, const char *name);
bool crowd_word_is_key(crowd_word word, const char *key); /* in any letter case */

/* A decimal such as 12 or 0.5; otherwise NAN. */
double crowd_word_number(crowd_word word);

#endif
