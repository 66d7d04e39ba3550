/* The three baselines on many short texts, with no Python between them. See baseline.py. */
#include "border_arrays.c"
#include "dictionary.c"

enum { BORDER_ARRAYS, DICTIONARY, LONG_STEPS };

enum { STARTS_IN_SLICE = 8 };

/* The answer; or -1 once `now` is past a `deadline` other than 0. */
static int64_t longest_by(int method, const uint8_t *text, int64_t size, int32_t *border,
                          double deadline) {
    if (method != BORDER_ARRAYS)
        return longest_by_dictionary(text, size, border, method == LONG_STEPS, deadline);
    int64_t best = 0, step = deadline ? STARTS_IN_SLICE : size;
    for (int64_t first = 0; size - first > best; first += step) {
        if (first && is_late(deadline)) return -1;
        best = longest_from(text, size, first, first + step, best, border);
    }
    return best;
}

/* For each of `count` texts of `size` symbols, `step` apart: the method that is fastest. */
void choose_for_each(const uint8_t *text, int64_t size, int64_t step, int64_t count,
                     int32_t *border, uint8_t *methods) {
    for (int64_t number = 0; number < count; number++, text += step) {
        double began = now();
        int64_t longest = longest_by(LONG_STEPS, text, size, border, 0);
        double least = now() - began;
        /* On an unbordered text, all make the same single pass. */
        methods[number] = longest == size ? BORDER_ARRAYS : LONG_STEPS;
        if (longest == size) continue;
        for (int method = BORDER_ARRAYS; method <= DICTIONARY; method++) {
            began = now();
            longest = longest_by(method, text, size, border, began + least);
            double seconds = now() - began;
            if (longest >= 0 && seconds < least) least = seconds, methods[number] = method;
        }
    }
}

/* The answer for each of those texts, by the method chosen for it. */
void longest_of_each(const uint8_t *text, int64_t size, int64_t step, int64_t count,
                     int32_t *border, const uint8_t *methods, int64_t *found) {
    for (int64_t number = 0; number < count; number++, text += step)
        found[number] = longest_by(methods[number], text, size, border, 0);
}
