/* Compares the SQL functions with the oracle, on the kernel that SQLITE_KMP_KERNEL names. */
#include "../oracle/sql_checker.h"

static sqlite3 *db;

static void check(const struct search *search, enum depth depth) {
    check_through_sql(db, search, depth);
}

int main(int argc, char **argv) {
    db = open_checker_database();
    if (!db) {
        return EXIT_SKIPPED;
    }
    int status = run_suites(argc, argv, check);
    close_database(db);
    return status;
}
