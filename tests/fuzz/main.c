/* libFuzzer's entry points. One program holds every target, and --target=NAME picks one. */
#include "targets.h"

#include <stdlib.h>
#include <string.h>

static const struct {
    const char *flag;
    fuzz_target *run;
} targets[] = {{"--target=exact", fuzz_exact},     {"--target=folded", fuzz_folded},
               {"--target=sets", fuzz_sets},       {"--target=chunks", fuzz_chunks},
               {"--target=options", fuzz_options}, {"--target=json", fuzz_json},
               {"--target=lines", fuzz_lines},     {"--target=index", fuzz_index},
               {"--target=query", fuzz_query},     {"--target=table", fuzz_table}};

static fuzz_target *target;

int LLVMFuzzerInitialize(int *argc, char ***argv) {
    for (int arg = 1; arg < *argc; arg++) {
        for (size_t i = 0; i < COUNT_OF(targets); i++) {
            target = strcmp((*argv)[arg], targets[i].flag) == 0 ? targets[i].run : target;
        }
    }
    if (!target) {
        fail(NULL, "give --target=exact, folded, sets, chunks, options, json, lines, index, query "
                   "or table");
    }
    return 0;
}

/* An input is a byte for the kernel, one that seeds the lesser arguments, two of settings, and the
   target's own bytes. With a connection of its own, it behaves the same when it is replayed. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    struct value input = view(data, size, false);
    const Kernel *kernels[MAX_KERNELS];
    size_t kernel_count = list_kernels(kernels);
    const Kernel *kernel = kernels[take_byte(&input) % kernel_count];
    setenv("SQLITE_KMP_KERNEL", kernel->name, 1);
    struct subject subject = {open_checker_database(), kernel};
    if (!subject.db) {
        fail(NULL, "kmp refused a kernel that it lists");
    }
    seed_random(take_byte(&input));
    unsigned settings = take_byte(&input);
    settings |= take_byte(&input) << 8;
    target(subject, settings, input);
    close_database(subject.db);
    return 0;
}
