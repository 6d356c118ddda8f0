/* The prefix function of Knuth, Morris and Pratt. */
#ifndef KMP_PREFIX_H
#define KMP_PREFIX_H

#include "../../host/host.h"
#include "../../scan/meter.h"

/*
 * Sets `*table` to a new array pi, in which pi[q] is the size of the longest border (a proper
 * prefix that is also a suffix) of the pattern's first q bytes. The caller frees it, even on
 * failure.
 */
INTERNAL Status prefix_function(const Host *host, Slice pattern, uint32_t **table);

/*
 * The longest of q and its borders that is at most `limit`. Taking whole periods off q leaves a
 * border, so one division stands for a long walk down pi.
 */
static inline size_t border_within(const uint32_t *pi, size_t q, size_t limit) {
    while (q > limit) {
        size_t period = q - pi[q], room = q - limit - 1;
        /* NOLINTNEXTLINE(*DivideZero): a border is shorter than the whole */
        q = pi[room < period ? q : q - (uint32_t)room / (uint32_t)period * period];
        METER(steps, 1);
    }
    return q;
}

#endif
