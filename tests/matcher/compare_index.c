/* Compares the rows that the index selects with the oracle's. */
#include "../oracle/index_checker.h"
#include "../oracle/suites.h"

static sqlite3 *db;

static void check(const struct search *search, enum depth depth) {
    (void)depth;
    check_through_index(db, search);
}

int main(int argc, char **argv) {
    db = open_database();
    if (!db) {
        return EXIT_SKIPPED;
    }
    create_checked_index(db, "none");
    int status = run_suites(argc, argv, check);
    close_database(db);
    return status;
}
