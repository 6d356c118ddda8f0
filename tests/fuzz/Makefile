# Builds ./fuzzer in the current folder, for the script `run`. It needs clang, whichever compiler
# and flags the rest of the build uses.
SANITIZE = -fsanitize=address,undefined -fno-sanitize-recover=all
# File by file instead of as one unit, so that the targets can call the matcher directly.
PRODUCT = $(patsubst $(ROOT)/%.c,%.o,$(shell find $(ROOT)/ext -name '*.c' ! -name sqlite_kmp.c))
SHARED = support oracle oracle_json oracle_unicode generate database \
         sql_checker cursor_checker lines_checker index_checker oracle_query query_checker \
         suggestion_checker
HARNESS = $(patsubst $(ROOT)/%.c,%.o,$(wildcard $(ROOT)/tests/fuzz/*.c)) \
          $(SHARED:%=tests/oracle/%.o)

fuzzer: $(PRODUCT) $(HARNESS)
	clang -fsanitize=fuzzer $(SANITIZE) $^ -lsqlite3 -o $@

# Only the product is instrumented: its branches guide the search, and the oracle stays fast.
# GCC defines that macro itself. It turns off the forced inlining, which is slow to instrument, and
# without which some loops cannot be unrolled.
$(PRODUCT): INSTRUMENT = -fsanitize=fuzzer-no-link $(SANITIZE) -D__SANITIZE_ADDRESS__ -Wno-pass-failed

$(PRODUCT) $(HARNESS): %.o: $(ROOT)/%.c
	mkdir -p $(@D)
	clang -g -O1 -DSQLITE_KMP_DEBUG -MMD -MP $(INSTRUMENT) -c $< -o $@

-include $(PRODUCT:.o=.d) $(HARNESS:.o=.d)
