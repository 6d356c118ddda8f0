/*
 * All of kmp as one translation unit, which is the only way it is built: that leaves the entry
 * point as its one global name, and lets the compiler inline across files.
 *
 * As it stands, it links with SQLite. With SQLITE_KMP_LOADABLE defined, it is the loadable module.
 * With SQLITE_KMP_OMIT_INDEX, it has nothing of index/, and that folder need not be there.
 */
#define INTERNAL static

#ifdef SQLITE_KMP_LOADABLE
#ifdef _WIN32
#define SQLITE_KMP_API __declspec(dllexport)
#else
#define SQLITE_KMP_API __attribute__((visibility("default")))
#endif
#endif

#include "host/api.c"
#include "host/memory.c"

#include "scan/dispatch.c"

#include "unicode/fold.c"

#include "match/aho_corasick/automaton.c"
#include "match/aho_corasick/count.c"
#include "match/aho_corasick/keys.c"
#include "match/aho_corasick/search.c"
#include "match/aho_corasick/verify.c"
#include "match/all_terms.c"
#include "match/cache.c"
#include "match/cursor.c"
#include "match/exact/kmp.c"
#include "match/exact/prefix.c"
#include "match/nth.c"
#include "match/pattern.c"
#include "match/prefilter/hash.c"
#include "match/prefilter/outline.c"
#include "match/prefilter/probes.c"
#include "match/prefilter/skeleton.c"
#include "match/prefilter/teddy.c"
#include "match/stream.c"
#include "match/terms.c"

#include "text/cuts.c"
#include "text/encoding.c"
#include "text/fixed_parts.c"
#include "text/json.c"
#include "text/likeness.c"
#include "text/misreading.c"
#include "text/utf16.c"

#include "query/hits.c"
#include "query/letters.c"
#include "query/near.c"
#include "query/pairs.c"
#include "query/parse.c"
#include "query/passages.c"
#include "query/query.c"
#include "query/score.c"
#include "query/split.c"
#include "query/suggestion.c"
#include "query/typed_terms.c"
#include "query/writer.c"

#include "functions/excerpt.c"
#include "functions/group.c"
#include "functions/highlight.c"
#include "functions/inspect.c"
#include "functions/lines.c"
#include "functions/matches.c"
#include "functions/part.c"
#include "functions/replace.c"
#include "functions/score.c"
#include "functions/search.c"
#include "functions/set.c"
#include "functions/split.c"
#include "functions/suggest.c"
#include "functions/support/arguments.c"
#include "functions/support/call.c"
#include "functions/support/connection.c"
#include "functions/support/edit.c"
#include "functions/support/html.c"
#include "functions/support/options.c"
#include "functions/support/output.c"
#include "functions/support/table.c"
#include "functions/support/term_set.c"
#include "functions/support/typed.c"
#include "functions/terms.c"

#ifndef SQLITE_KMP_OMIT_INDEX
#include "index/fts5_query.c"
#include "index/reach_fts5.c"
#include "index/table/candidate_rows.c"
#include "index/table/entries.c"
#include "index/table/events.c"
#include "index/table/fields.c"
#include "index/table/format.c"
#include "index/table/lag.c"
#include "index/table/lookups.c"
#include "index/table/module.c"
#include "index/table/planner.c"
#include "index/table/schema_check.c"
#include "index/table/search.c"
#include "index/table/second_connection.c"
#include "index/table/sql_text.c"
#include "index/table/statements.c"
#include "index/table/template.c"
#include "index/tokenizer.c"
#include "index/tokens/grams.c"
#include "index/tokens/plan.c"
#include "index/tokens/tokens.c"
#endif

#include "kmp.c"
