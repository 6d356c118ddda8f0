/* Threads load kmp and search at the same time, each on connections of its own. */
#include <pthread.h>

#include "../support/harness.h"

enum { THREADS = 6, ROUNDS = 40 };

static pthread_barrier_t start;

static void *load_and_search(void *unused) {
    pthread_barrier_wait(&start);
    for (int round = 0; round < ROUNDS; round++) {
        sqlite3 *db = open_bare(round % 3 ? "UTF-8" : "UTF-16");
        int code = round % 2 ? sqlite3_kmp_init(db, NULL, NULL)
                             : sqlite3_load_extension(db, KMP_MODULE, NULL, NULL);
        REQUIRE(code == SQLITE_OK);
        EXPECT(db, "SELECT kmp_count(zeroblob(5000), zeroblob(10)), kmp_pi('aa')", "4991 [0,1]");
        EXPECT(db, "SELECT pos FROM kmp_matches('Maße MASSE', 'masse', 'nocase word')", "1 6");
        EXPECT(db, "SELECT kmp_replace('é b', '[\"e\",\"b\"]', '*', 'any noaccent')", "* *");
        EXPECT(db, "SELECT kmp_group_find('ab', (SELECT kmp_set('b')), 'any')", "2");
        EXPECT(db,
               "SELECT kmp_snippet('so it’s ｶﾒﾗ, at last', kmp_terms('かめ its'), '[', ']', '~', "
               "8, 'all nopunct wordstart tidy')",
               "so [it’s] [ｶﾒ]ﾗ, at~");
        EXPECT(
            db,
            "SELECT kmp_redact('aaa b', 'aa', '#'), kmp_replace_each('œ', '{\"oe\":1}', 'loose')",
            "# b 1");
        EXPECT(db, "SELECT utf16_pos FROM kmp_lines(x'fffe3dd800de6100'), kmp_matches(line, 'a')",
               "3");
        EXPECT(db, "CREATE VIRTUAL TABLE grams USING fts5(body, tokenize=kmp)", "");
        EXPECT(db, "INSERT INTO grams VALUES ('Maße')", "");
        EXPECT(db, "SELECT rowid FROM grams(kmp_query('ASS', 'nocase'))", "1");
        expect(db, "SELECT kmp_count('a', '[', 'any')", SQLITE_ERROR, "*JSON*");
        close_database(db);
    }
    return unused;
}

int main(void) {
    /* SQLite's memory statistics take a lock, which would order the threads and hide a race. */
    REQUIRE(sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 0) == SQLITE_OK);
    REQUIRE(sqlite3_initialize() == SQLITE_OK);
    pthread_t threads[THREADS];
    REQUIRE(pthread_barrier_init(&start, NULL, THREADS) == 0);
    for (int i = 0; i < THREADS; i++) {
        REQUIRE(pthread_create(&threads[i], NULL, load_and_search, NULL) == 0);
    }
    for (int i = 0; i < THREADS; i++) {
        REQUIRE(pthread_join(threads[i], NULL) == 0);
    }
    return 0;
}
