/*
 * All of kmp as one translation unit, which is the only way it is built: that leaves the entry
 * point as its one global name, and lets the compiler inline across files.
 *
 * As it stands, it links with SQLite. With SQLITE_KMP_LOADABLE defined, it is the loadable module.
 */
#define INTERNAL static

#ifdef SQLITE_KMP_LOADABLE
#ifdef _WIN32
#define SQLITE_KMP_API __declspec(dllexport)
#else
#define SQLITE_KMP_API __attribute__((visibility("default")))
#endif
#endif

#include "scan/dispatch.c"

#include "unicode/fold.c"

#include "match/cursor.c"
#include "match/exact.c"
#include "match/filter.c"
#include "match/judge.c"
#include "match/keys.c"
#include "match/pattern.c"
#include "match/plain.c"
#include "match/prefix.c"
#include "match/spellings.c"
#include "match/stream.c"
#include "match/tally.c"
#include "match/terms.c"
#include "match/trie.c"
#include "match/walk.c"

#include "functions/sources.h"
#include "index/sources.h"

#include "kmp.c"
