/* Baselines by the method of Loptev, Kucherov and Starikovskaya (CPM 2015): the border array of a
 * suffix shows which of its prefixes are unbordered. `border` needs an entry for each symbol.
 */
#include <stdint.h>

/* The longest border of text[0..at), of at most `size`, that text[at] extends; or 0. */
static inline int64_t fall_back(const uint8_t *text, int64_t at, int64_t size,
                                const int32_t *border) {
    while (size && text[size] != text[at]) size = border[size - 1];
    return size;
}

/* The greater of `best` and the longest unbordered factor that starts from `first` up to `stop`. */
int64_t longest_from(const uint8_t *text, int64_t length, int64_t first, int64_t stop,
                     int64_t best, int32_t *border) {
    if (length && !best) best = 1;
    for (int64_t start = first; start < stop && length - start > best; start++) {
        const uint8_t *suffix = text + start;
        int64_t size = border[0] = 0;
        for (int64_t at = 1; at < length - start; at++) {
            size = fall_back(suffix, at, size, border);
            if (suffix[size] == suffix[at]) size++;
            else if (at >= best) best = at + 1;
            border[at] = size;
        }
    }
    return best;
}

/* The longest unbordered factor from every position of each of `count` texts, end to end. */
void array_of_each(const uint8_t *text, int64_t length, int64_t count, int32_t *border,
                   int64_t *found) {
    for (int64_t start = 0; start < count * length; start++) {
        const uint8_t *suffix = text + start;
        int64_t rest = length - start % length, best = 1, size = border[0] = 0;
        for (int64_t at = 1; at < rest; at++) {
            size = fall_back(suffix, at, size, border);
            if (suffix[size] == suffix[at]) size++;
            else best = at + 1;
            border[at] = size;
        }
        found[start] = best;
    }
}

/* The answer for `count` binary words of `length` <= 64, from number `first` on. Low bits first. */
void longest_of_binary(int64_t length, int64_t first, int64_t count, int8_t *found) {
    uint8_t word[64];
    int32_t border[64];
    for (int64_t number = 0; number < count; number++) {
        for (int64_t at = 0; at < length; at++) word[at] = (first + number) >> at & 1;
        found[number] = longest_from(word, length, 0, length, 0, border);
    }
}

/* Set found[k] for each k from 2 to `most` that is the length of some unbordered factor. */
void mark_lengths(const uint8_t *text, int64_t length, int64_t most, int32_t *border,
                  uint8_t *found) {
    for (int64_t start = 0; start < length; start++) {
        const uint8_t *suffix = text + start;
        int64_t stop = length - start < most ? length - start : most, size = border[0] = 0;
        for (int64_t at = 1; at < stop; at++) {
            size = fall_back(suffix, at, size, border);
            if (suffix[size] == suffix[at]) size++;
            else found[at + 1] = 1;
            border[at] = size;
        }
    }
}
