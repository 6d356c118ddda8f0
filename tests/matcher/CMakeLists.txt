set(kernels portable sse2 avx2 avx512 neon)

function(add_matcher_test name)
  cmake_parse_arguments(PARSE_ARGV 1 test "" "KERNEL" "COMMAND;LABELS")
  add_test(NAME matcher.${name} COMMAND ${test_COMMAND})
  set_tests_properties(matcher.${name} PROPERTIES
                       SKIP_RETURN_CODE 77 TIMEOUT 900 LABELS "${test_LABELS}")
  if(test_KERNEL)
    set_tests_properties(matcher.${name} PROPERTIES ENVIRONMENT SQLITE_KMP_KERNEL=${test_KERNEL})
  endif()
endfunction()

set(CMAKE_C_STANDARD 11)
find_library(SQLite3_LIBRARY sqlite3 REQUIRED)

add_library(oracle STATIC support.c oracle.c oracle_unicode.c generate.c suites.c)

add_executable(compare_sql compare_sql.c sql_checker.c database.c)
target_include_directories(compare_sql SYSTEM PRIVATE "${SQLite3_INCLUDE_DIR}")
target_link_libraries(compare_sql PRIVATE oracle kmp_static "${SQLite3_LIBRARY}")

foreach(kernel IN LISTS kernels)
  add_matcher_test(sql.${kernel} KERNEL ${kernel} COMMAND compare_sql seeded two-letters foldings)
endforeach()
# These test the tables and the rules, which are the same for every kernel.
add_matcher_test(unicode COMMAND compare_sql hard-letters every-fold every-word-class)
