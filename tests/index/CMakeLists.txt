include(../support/shell_tests.cmake)

add_executable(index_proof proof.c ../../ext/index/grams.c ../../ext/unicode/fold.c)
add_test(NAME index.proof COMMAND index_proof)

foreach(name use table_writes)
  set(script test_${name}.py)
  if(name STREQUAL use)
    set(script test_index.py)
  endif()
  add_shell_test(${name} ${script})
  foreach(version 3.31.1 3.52.0)
    add_shell_test(${name}-${version} ${script} HOST ${version})
  endforeach()
endforeach()

find_package(SQLite3)
if(NOT SQLite3_FOUND OR NOT UNIX)
  add_test(NAME index.loading COMMAND "${needs}" "SQLite's library, or POSIX," --)
  set_tests_properties(index.loading PROPERTIES SKIP_RETURN_CODE 77)
  return()
endif()

add_executable(index_loading loading.c ../support/harness.c)
target_compile_definitions(index_loading PRIVATE KMP_MODULE="$<TARGET_FILE:kmp>")
target_link_libraries(index_loading PRIVATE kmp_static SQLite::SQLite3 ${CMAKE_DL_LIBS})
add_dependencies(index_loading kmp)
add_test(NAME index.loading COMMAND index_loading)
foreach(version 3.31.1 3.52.0)
  add_test(NAME index.loading-${version} COMMAND "${needs}" npm --
           "${PROJECT_SOURCE_DIR}/tests/support/on-host" ${version} $<TARGET_FILE:index_loading>)
  set_tests_properties(index.loading-${version} PROPERTIES
                       LABELS "slow;hosts" SKIP_RETURN_CODE 77 RESOURCE_LOCK ${version})
endforeach()
