# The search box: kmp_score, kmp_excerpt and kmp_suggest.
set(CMAKE_C_STANDARD 11)

add_library(query_checker STATIC ../oracle/oracle_query.c ../oracle/query_checker.c
                                 ../oracle/suggestion_checker.c)
target_link_libraries(query_checker PUBLIC test_database oracle kmp_static "${SQLite3_LIBRARY}")

add_executable(compare_query compare_query.c)
target_link_libraries(compare_query PRIVATE query_checker)
add_executable(compare_suggestion compare_suggestion.c)
target_link_libraries(compare_suggestion PRIVATE query_checker)
set(seed 0)
foreach(kernel portable sse2 avx2 avx512 neon)
  math(EXPR seed "${seed} + 1")
  add_test(NAME query.oracle.${kernel} COMMAND compare_query ${seed} 6000)
  add_test(NAME query.suggestion.${kernel} COMMAND compare_suggestion ${seed} 2000)
  set_tests_properties(query.oracle.${kernel} query.suggestion.${kernel} PROPERTIES
                       SKIP_RETURN_CODE 77 ENVIRONMENT SQLITE_KMP_KERNEL=${kernel})
endforeach()

add_executable(query_order order.c)
target_link_libraries(query_order PRIVATE query_checker)
add_test(NAME query.order COMMAND query_order 1 400)

add_executable(query_work query_work.c ../support/harness.c)
target_link_libraries(query_work PRIVATE kmp_metered "${SQLite3_LIBRARY}")
add_test(NAME query.work COMMAND query_work)

add_executable(suggestion_work suggestion_work.c ../support/harness.c)
target_link_libraries(suggestion_work PRIVATE kmp_metered "${SQLite3_LIBRARY}")
add_test(NAME query.suggestion_work COMMAND suggestion_work)
