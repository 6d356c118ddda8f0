#include "likeness.h"

#include "../scan/meter.h"
#include "../unicode/fold.h"

/* Compares the fold that `text` reads with `key`, followed by the fold that `more` reads. */
static Likeness compare_readers(const Host *host, FoldReader *text, Slice key, FoldReader *more,
                                Status *status) {
    Slice piece = {NULL, 0};
    for (size_t turn = 0; *status == STATUS_OK; turn++) {
        METER(steps, 1);
        if (piece.size == 0 && text->at < text->text.size) {
            piece = read_fold(text);
        }
        if (key.size == 0 && more->at < more->text.size) {
            key = read_fold(more);
        }
        if (key.size == 0 && more->at == more->text.size &&
            (piece.size || text->at == text->text.size)) {
            return piece.size ? FOLD_BEGINS_WITH : FOLD_EQUALS;
        }
        for (; piece.size && key.size && piece.bytes[0] == key.bytes[0]; key = slice_from(key, 1)) {
            piece = slice_from(piece, 1);
        }
        if (key.size && (piece.size || text->at == text->text.size)) {
            break;
        }
        *status = is_interrupted_on_turn(host, turn) ? STATUS_INTERRUPTED : STATUS_OK;
    }
    return FOLD_DIFFERS;
}

Likeness compare_fold(const Host *host, unsigned mode, Slice text, Slice key, Status *status) {
    return compare_readers(host, &(FoldReader){.mode = mode, .text = text}, key, &(FoldReader){0},
                           status);
}

bool have_same_fold(const Host *host, unsigned mode, Slice text, Slice other, Status *status) {
    return compare_readers(host, &(FoldReader){.mode = mode, .text = text}, (Slice){NULL, 0},
                           &(FoldReader){.mode = mode, .text = other}, status) == FOLD_EQUALS;
}
