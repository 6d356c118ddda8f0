/* Compares texts by their folds, without making those. An interrupt sets `status`. */
#ifndef KMP_LIKENESS_H
#define KMP_LIKENESS_H

#include "../host/host.h"

typedef enum { FOLD_DIFFERS, FOLD_BEGINS_WITH, FOLD_EQUALS } Likeness;

/* How the text's fold compares with `key`, which is a fold already. */
INTERNAL Likeness compare_fold(const Host *host, unsigned mode, Slice text, Slice key,
                               Status *status);
INTERNAL bool have_same_fold(const Host *host, unsigned mode, Slice text, Slice other,
                             Status *status);

#endif
