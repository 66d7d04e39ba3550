/* The two baselines on many short texts, with no Python between them. baseline.py compiles this. */
#include "border_arrays.c"
#include "dictionary.c"

/* For each of `count` texts of `size` symbols, `step` apart: whether the dictionary is faster. */
void choose_for_each(const uint8_t *text, int64_t size, int64_t step, int64_t count,
                     int32_t *border, uint8_t *by_dictionary) {
    for (int64_t number = 0; number < count; number++, text += step) {
        double began = now();
        int64_t longest = longest_from(text, size, 0, size, 0, border);
        double between = now(), deadline = between + (between - began);
        by_dictionary[number] = longest < size /* Or else both make the same single pass. */
            && longest_by_dictionary(text, size, border, deadline) >= 0 && now() < deadline;
    }
}

/* The answer for each of those texts, by the method chosen for it. */
void longest_of_each(const uint8_t *text, int64_t size, int64_t step, int64_t count,
                     int32_t *border, const uint8_t *by_dictionary, int64_t *found) {
    for (int64_t number = 0; number < count; number++, text += step)
        found[number] = by_dictionary[number] ? longest_by_dictionary(text, size, border, 0)
                                              : longest_from(text, size, 0, size, 0, border);
}
