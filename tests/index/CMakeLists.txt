include(../support/shell_tests.cmake)

add_executable(index_proof proof.c ../../ext/index/tokens/grams.c ../../ext/unicode/fold.c)
add_test(NAME index.proof COMMAND index_proof)

foreach(name by_hand table_writes table_lifetime)
  add_shell_test(${name} test_${name}.py)
  foreach(version 3.31.1 3.52.0)
    add_shell_test(${name}-${version} test_${name}.py HOST ${version})
  endforeach()
endforeach()

set(debian_modules /usr/lib/python3/dist-packages)
add_test(NAME index.migrations WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
         COMMAND "${needs}" ${debian_modules}/django ${debian_modules}/alembic --
                 /usr/bin/python3 test_migrations.py $<TARGET_FILE:kmp>)
set_tests_properties(index.migrations PROPERTIES LABELS "slow;install" SKIP_RETURN_CODE 77)

find_package(SQLite3)
if(NOT SQLite3_FOUND OR NOT UNIX)
  add_test(NAME index.loading COMMAND "${needs}" "SQLite's library, or POSIX," --)
  set_tests_properties(index.loading PROPERTIES SKIP_RETURN_CODE 77)
  return()
endif()

foreach(name loading table_api table_in_app table_as_guest table_faults)
  add_executable(index_${name} ${name}.c ../support/harness.c)
  target_link_libraries(index_${name} PRIVATE kmp_static SQLite::SQLite3 ${CMAKE_DL_LIBS})
  target_compile_definitions(index_${name} PRIVATE KMP_MODULE="$<TARGET_FILE:kmp>")
  add_dependencies(index_${name} kmp)
  # The whole sweep of allocations takes a minute.
  set(stride "")
  if(name STREQUAL table_faults)
    set(stride 7)
  endif()
  add_test(NAME index.${name} COMMAND index_${name} ${stride})
  foreach(version 3.31.1 3.52.0)
    add_test(NAME index.${name}-${version} COMMAND "${needs}" npm --
             "${PROJECT_SOURCE_DIR}/tests/support/on-host" ${version} $<TARGET_FILE:index_${name}>
             ${stride})
    set_tests_properties(index.${name}-${version} PROPERTIES
                         LABELS "slow;hosts" SKIP_RETURN_CODE 77 RESOURCE_LOCK ${version})
  endforeach()
endforeach()

find_package(Threads REQUIRED)
target_link_libraries(index_table_in_app PRIVATE Threads::Threads)
target_sources(index_table_faults PRIVATE ../support/faults.c)
add_test(NAME index.table_faults-all COMMAND index_table_faults)
set_tests_properties(index.table_faults-all PROPERTIES LABELS "slow;limits")
