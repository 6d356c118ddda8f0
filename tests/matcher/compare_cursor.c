/* Compares the matcher with the oracle, on the kernel that SQLITE_KMP_KERNEL names or the best. */
#include "../oracle/cursor_checker.h"

#include <stdio.h>
#include <stdlib.h>

void *memory_resize(void *memory, uint64_t size) {
    return size <= SIZE_MAX ? realloc(memory, (size_t)size) : NULL;
}

void memory_free(void *memory) {
    free(memory);
}

static const Kernel *kernel;

static void check(const struct search *search, enum depth depth) {
    check_through_cursor(kernel, search, depth);
}

int main(int argc, char **argv) {
    const char *wanted = getenv("SQLITE_KMP_KERNEL");
    const Kernel *kernels[MAX_KERNELS];
    size_t count = list_kernels(kernels);
    for (size_t i = 0; i < count; i++) {
        kernel = !wanted || strcmp(kernels[i]->name, wanted) == 0 ? kernels[i] : kernel;
    }
    if (!kernel) {
        printf("skipped: this processor cannot run the kernel %s\n", wanted);
        return EXIT_SKIPPED;
    }
    printf("kernel: %s\n", kernel->name);
    return run_suites(argc, argv, check);
}
