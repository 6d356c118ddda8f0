/* Loading twice, forcing a kernel, and the hosts that must be refused. */
#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

#include "../support/harness.h"

typedef int (*entry_point)(sqlite3 *db, char **error, const sqlite3_api_routines *api);

static void expect_refusal(entry_point init, const sqlite3_api_routines *api, const char *glob) {
    sqlite3 *db = open_bare("UTF-8");
    char *error = NULL;
    REQUIRE(init(db, &error, api) == SQLITE_ERROR);
    CHECK(error && !sqlite3_strglob(glob, error), "expected %s, got %s", glob, error);
    sqlite3_free(error);
    REQUIRE(init(db, NULL, api) == SQLITE_ERROR);
    expect(db, "SELECT kmp_version()", SQLITE_ERROR, "no such function*");
    close_database(db);
}

static void loading_twice(entry_point module) {
    sqlite3 *db = open_bare("UTF-8");
    EXPECT(db, "SELECT load_extension('" KMP_MODULE "')", "NULL");
    sqlite3_stmt *statement =
        prepare(db, "SELECT pos, kmp_count(matched, 'A', 'nocase') FROM kmp_matches('aaa', 'a')");
    for (int route = 0; route < 3; route++) {
        REQUIRE(sqlite3_step(statement) == SQLITE_ROW && sqlite3_reset(statement) == SQLITE_OK);
        entry_point init = route == 1 ? sqlite3_kmp_init : module;
        REQUIRE(init(db, NULL, host_api()) == SQLITE_OK);
    }

    /* SQLite does not let a function be replaced while a statement runs. The old one must stay. */
    REQUIRE(sqlite3_step(statement) == SQLITE_ROW);
    expect(db, "SELECT load_extension('" KMP_MODULE "')", SQLITE_ERROR, "*kmp: already loaded*");
    REQUIRE(sqlite3_kmp_init(db, NULL, NULL) == SQLITE_BUSY);
    REQUIRE(!strcmp(finish(statement).text, "2 1 3 1"));
    EXPECT(db, "SELECT kmp_find('ab', 'b'), kmp_version()", "2 " SQLITE_KMP_VERSION);
    close_database(db);
}

static void stand_in(sqlite3_context *context, int argc, sqlite3_value **argv) {
    (void)argc, (void)argv;
    sqlite3_result_int(context, 7);
}

/* SQLite may unload the file after a refusal, so no function of it may have been registered. */
static void a_name_that_is_taken(void) {
    sqlite3 *db = open_bare("UTF-8");
    REQUIRE(sqlite3_create_function(db, "kmp_count", 2, SQLITE_UTF8, NULL, stand_in, NULL, NULL) ==
            SQLITE_OK);
    expect(db, "SELECT load_extension('" KMP_MODULE "')", SQLITE_ERROR, "*is taken*");
    expect(db, "SELECT kmp_find('a', 'a')", SQLITE_ERROR, "*no such function*");
    EXPECT(db, "SELECT kmp_count('a', 'a')", "7");
    close_database(db);
}

static void one_connection_outlives_another(void) {
    sqlite3 *first = open_bare("UTF-8"), *second = open_bare("UTF-16");
    REQUIRE(sqlite3_load_extension(first, KMP_MODULE, "sqlite3_kmp_init", NULL) == SQLITE_OK);
    REQUIRE(sqlite3_load_extension(second, KMP_MODULE, NULL, NULL) == SQLITE_OK);
    EXPECT(first, "SELECT kmp_find('aÉ', 'é', 'nocase')", "2");
    close_database(first);
    EXPECT(second, "SELECT kmp_find('aÉ', 'é', 'nocase')", "2");
    close_database(second);
}

static void forcing_a_kernel(entry_point init) {
    REQUIRE(unsetenv("SQLITE_KMP_KERNEL") == 0);
    sqlite3 *unforced = open_with_kmp();
    struct outcome best = query(unforced, "SELECT kmp_kernel()");
    const char *const settings[][2] = {{"", best.text}, {"Portable", "portable"}};
    for (size_t i = 0; i < COUNT(settings); i++) {
        sqlite3 *db = open_bare("UTF-8");
        REQUIRE(setenv("SQLITE_KMP_KERNEL", settings[i][0], 1) == 0);
        REQUIRE(init(db, NULL, host_api()) == SQLITE_OK);
        EXPECT(db, "SELECT kmp_kernel()", settings[i][1]);
        EXPECT(unforced, "SELECT kmp_kernel()", best.text);
        close_database(db);
    }
    close_database(unforced);

    REQUIRE(setenv("SQLITE_KMP_KERNEL", "turbo", 1) == 0);
    expect_refusal(init, host_api(), "kmp: SQLITE_KMP_KERNEL*'turbo'*portable*");
    REQUIRE(setenv("SQLITE_KMP_KERNEL", strcmp(best.text, "neon") ? "neon" : "avx2", 1) == 0);
    expect_refusal(init, host_api(), "kmp: SQLITE_KMP_KERNEL*processor*portable*");
    REQUIRE(unsetenv("SQLITE_KMP_KERNEL") == 0);
}

static int old_version_number(void) {
    return 3030001;
}

static const char *old_version(void) {
    return "3.30.1";
}

static void an_old_host(entry_point module) {
    static sqlite3_api_routines old;
    old = *host_api();
    old.libversion_number = old_version_number;
    old.libversion = old_version;
    expect_refusal(module, &old, "kmp: needs SQLite 3.31 or later (got 3.30.1); upgrade SQLite");
}

/* As SQLite does it: the file's names become visible to every file that is loaded later. */
static entry_point open_module(const char *path) {
    void *library = dlopen(path, RTLD_NOW | RTLD_GLOBAL);
    CHECK(library, "%s", dlerror());
    entry_point module = (entry_point)dlsym(library, "sqlite3_extension_init");
    REQUIRE(module);
    return module;
}

/* To an extension, another copy of SQLite is another table of routines. */
static void a_second_copy_of_sqlite(entry_point module, entry_point copy) {
    static sqlite3_api_routines second;
    second = *host_api();
    sqlite3 *db = open_bare("UTF-8");
    REQUIRE(module(db, NULL, NULL) == SQLITE_MISUSE);
    REQUIRE(module(db, NULL, host_api()) == SQLITE_OK);
    expect_refusal(module, &second, "kmp: another copy of SQLite*load a copy of the file*");
    sqlite3 *other = open_bare("UTF-8");
    REQUIRE(copy(other, NULL, &second) == SQLITE_OK);
    EXPECT(other, "SELECT kmp_find('ab', 'b')", "2");
    close_database(other);
    EXPECT(db, "SELECT kmp_find('ab', 'b')", "2");
    close_database(db);

    db = open_bare("UTF-8");
    REQUIRE(module(db, NULL, &second) == SQLITE_OK);
    EXPECT(db, "SELECT kmp_find('ab', 'b')", "2");
    close_database(db);
}

int main(void) {
    entry_point module = open_module(KMP_MODULE);
    loading_twice(module);
    a_name_that_is_taken();
    one_connection_outlives_another();
    forcing_a_kernel(module);
    forcing_a_kernel(sqlite3_kmp_init);
    an_old_host(module);
    a_second_copy_of_sqlite(module, open_module(KMP_MODULE_COPY));
    REQUIRE(sqlite3_memory_used() == 0);
    return 0;
}
