/* The length of the longest unbordered factor, in two ways that ask a dictionary of basic factors.
 *
 * No unbordered factor is longer than the period. The first way tries lengths from there down, each
 * at every start. That is near-linear for a text with no gap, and hopeless for one with a wide gap.
 * The second takes *long steps*: from each start it cuts off a long border until none is left.
 *
 * A *basic factor* has a length that is a power of two. Those of one length get names, which are
 * equal where the factors are (Karp, Miller and Rosenberg). They form one page of the dictionary.
 */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef struct {
    int32_t count;    /* of basic factors */
    int32_t kinds;    /* of different ones */
    int32_t *name;    /* start -> its name */
    int32_t *by_name; /* the starts, ordered by name and then by position */
    int32_t *bounds;  /* name -> where its starts begin in `by_name` */
} Page;

double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + 1e-9 * time.tv_nsec;
}

static Page blank_page(int32_t count) {
    int32_t *memory = malloc(2 * sizeof(int32_t) * count);
    return (Page){count, 0, memory, memory + count, NULL};
}

/* A counting sort. Each name's bound is kept one place on, until its starts have moved it there. */
static void order_by_name(Page *page) {
    const int32_t count = page->count, kinds = page->kinds, *name = page->name;
    int32_t *bounds = page->bounds = calloc(kinds + 2, sizeof(int32_t)), *by_name = page->by_name;
    for (int32_t start = 0; start < count; start++) bounds[name[start] + 2]++;
    for (int32_t kind = 0; kind < kinds; kind++) bounds[kind + 2] += bounds[kind + 1];
    for (int32_t start = 0; start < count; start++) by_name[bounds[name[start] + 1]++] = start;
}

static Page first_page(const uint8_t *text, int32_t length) {
    Page page = blank_page(length);
    page.kinds = 256;
    for (int32_t start = 0; start < length; start++) page.name[start] = text[start];
    order_by_name(&page);
    return page;
}

/* Names each factor by its two halves, of `half` symbols each.
 *
 * Factors with the same first half come up together. `latest` has the name last given to a factor
 * with each second half, which can be used again if it was given since the first half changed.
 */
static Page next_page(const Page *halves, int32_t half) {
    Page page = blank_page(halves->count - half);
    int32_t *latest = malloc(halves->kinds * sizeof(int32_t));
    memset(latest, -1, halves->kinds * sizeof(int32_t));
    int32_t kinds = 0;
    for (int32_t first = 0; first < halves->kinds; first++) {
        int32_t fresh = kinds, stop = halves->bounds[first + 1];
        for (int32_t at = halves->bounds[first]; at < stop; at++) {
            int32_t start = halves->by_name[at];
            if (start >= page.count) break;
            int32_t *name = latest + halves->name[start + half];
            if (*name < fresh) *name = kinds++;
            page.name[start] = *name;
        }
    }
    free(latest);
    page.kinds = kinds;
    order_by_name(&page);
    return page;
}

/* The first of the ascending starts from `from` up to `to` that is `least` or more; or `to`. */
static const int32_t *seek(const int32_t *from, const int32_t *to, int32_t least) {
    while (from < to) {
        const int32_t *middle = from + (to - from) / 2;
        if (*middle < least) from = middle + 1;
        else to = middle;
    }
    return from;
}

/* Looks for a border of `size` to 2 * `size` symbols, and never misses the shortest.
 * Returns its length, or 0.
 *
 * Such a border is covered by the basic factors at the factor's two ends. Copies of either one
 * that are so close together are evenly spaced, so the two outermost stand for them all.
 */
static inline int32_t border_on(const Page *page, int32_t size, int32_t start, int32_t length) {
    const int32_t *name = page->name, *starts = page->by_name;
    int32_t last = start + length - size, opening = name[start], closing = name[last];
    int32_t slack = size < length - size ? size : length - size - 1;
    if (opening == closing) return size;

    const int32_t *lowest = starts + page->bounds[opening];
    const int32_t *copy = seek(lowest, starts + page->bounds[opening + 1], last);
    for (int back = 1; back <= 2; back++) {
        if (copy - back < lowest || last - copy[-back] > slack) return 0;
        if (name[start + last - copy[-back]] == closing) return size + last - copy[-back];
    }
    const int32_t *beyond = starts + page->bounds[closing + 1];
    copy = seek(starts + page->bounds[closing], beyond, start);
    for (int on = 0; on < 2; on++) {
        if (copy + on == beyond || copy[on] - start > slack) return 0;
        if (name[last + start - copy[on]] == opening) return size + copy[on] - start;
    }
    return 0;
}

static int is_late(double deadline) { return deadline && now() > deadline; }

static int has_unbordered_factor(const Page *pages, int32_t length) {
    for (int32_t start = 0; start <= pages->count - length; start++) {
        const Page *page = pages;
        int32_t size = 1; /* A shortest border is at most half its factor. */
        while (size <= length / 2 && !border_on(page, size, start, length)) page++, size *= 2;
        if (size > length / 2) return 1;
    }
    return 0;
}

static int32_t from_the_period_down(const Page *pages, int32_t period, double deadline) {
    for (int32_t length = period; !is_late(deadline); length--)
        if (has_unbordered_factor(pages, length)) return length;
    return -1;
}

/* What is left of a factor once one border is cut off. The page of the longest ones goes first. */
static int32_t after_a_step(const Page *pages, int32_t start, int32_t length) {
    int number = 31 - __builtin_clz(length / 2);
    for (int32_t size = 1 << number; size; size /= 2, number--) {
        int32_t border = border_on(pages + number, size, start, length);
        if (border) return length - border;
    }
    return length;
}

static int32_t by_long_steps(const Page *pages, int32_t period, double deadline) {
    int32_t longest = 1;
    uint32_t steps = 0;
    for (int32_t start = 0; longest < period && longest < pages->count - start; start++) {
        int32_t length = pages->count - start < period ? pages->count - start : period;
        while (length > longest) {
            if (++steps % 1024 == 0 && is_late(deadline)) return -1;
            int32_t left = after_a_step(pages, start, length);
            if (left == length) longest = length;
            length = left;
        }
    }
    return longest;
}

static int32_t period(const uint8_t *text, int32_t length, int32_t *border) {
    int32_t size = border[0] = 0;
    for (int32_t at = 1; at < length; at++) {
        while (size && text[size] != text[at]) size = border[size - 1];
        if (text[size] == text[at]) size++;
        border[at] = size;
    }
    return length - size;
}

/* The length, for a text that is not empty; or -1 once `now` is past a `deadline` other than 0. */
int64_t longest_by_dictionary(const uint8_t *text, int64_t length, int32_t *border, int long_steps,
                              double deadline) {
    int32_t most = period(text, length, border), used = 1, half = 1, longest = -1;
    if (most == length) return length;
    Page pages[32];
    pages[0] = first_page(text, length);
    for (; half <= most / 4 && !is_late(deadline); used++, half *= 2)
        pages[used] = next_page(pages + used - 1, half);
    if (half > most / 4)
        longest = (long_steps ? by_long_steps : from_the_period_down)(pages, most, deadline);
    while (used--) free(pages[used].name), free(pages[used].bounds);
    return longest;
}
