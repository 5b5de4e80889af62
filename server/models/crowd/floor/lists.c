#include "models/crowd/floor/lists.h"

#include <string.h>
#include <strings.h>

#define SPACES " \t\r\n"

crowd_word crowd_next_word(const char **rest, const char *ends)
{
    const char *first = *rest + strspn(*rest, " \t");
    size_t length = strcspn(first, ends);
    *rest = first + length + (first[length] != '\0');
    while (length > 0 && strchr(SPACES, first[length - 1]))
        length--;
    return (crowd_word){first, (int)length};
}

bool crowd_more_words(const char **rest)
{
    *rest += strspn(*rest, SPACES ",;");
    return **rest != '\0';
}

bool crowd_take_label(const char **rest, const char *name)
{
    size_t length = strlen(name);
    if (strncmp(*rest, name, length) != 0)
        return false;
    const char *colon = *rest + length + strspn(*rest + length, " \t");
    if (*colon == ':')
        *rest = colon + 1;
    return *colon == ':';
}

bool crowd_word_is(crowd_word word, const char *name)
{
    return strncmp(word.text, name, (size_t)word.length) == 0 && name[word.length] == '\0';
}

bool crowd_word_is_key(crowd_word word, const char *key)
{
    return strncasecmp(word.text, key, (size_t)word.length) == 0 && key[word.length] == '\0';
}

/* Not by strtod, which goes by the locale. Up to 15 digits, one division rounds as well. */
double crowd_word_number(crowd_word word)
{
    double digits = 0;
    double scale = 1;
    int points = 0;
    for (int i = 0; i < word.length; i++) {
        if (word.text[i] == '.') {
            points++;
        } else if (word.text[i] >= '0' && word.text[i] <= '9') {
            digits = 10 * digits + (word.text[i] - '0');
            scale *= points > 0 ? 10 : 1;
        } else {
            return NAN;
        }
    }
    return points <= 1 && word.length > points ? digits / scale : NAN;
}
