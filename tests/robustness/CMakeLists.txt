set(needs "${PROJECT_SOURCE_DIR}/tests/support/needs")

find_package(SQLite3)
find_package(Threads)
if(NOT SQLite3_FOUND OR NOT CMAKE_USE_PTHREADS_INIT)
  add_test(NAME robustness COMMAND "${needs}" "SQLite's library, or POSIX threads," --)
  set_tests_properties(robustness PROPERTIES SKIP_RETURN_CODE 77)
  return()
endif()

# A program of this folder. It links a static `library` of kmp, and knows the loadable file's path.
function(add_program name library)
  add_executable(robustness_${name} ${name}.c ../support/harness.c)
  target_compile_definitions(robustness_${name} PRIVATE KMP_MODULE="$<TARGET_FILE:kmp>")
  target_link_libraries(robustness_${name} PRIVATE
                        ${library} SQLite::SQLite3 Threads::Threads ${CMAKE_DL_LIBS})
  add_dependencies(robustness_${name} kmp)
endfunction()

function(add_check name labels)
  add_test(NAME robustness.${name} COMMAND ${ARGN})
  set_tests_properties(robustness.${name} PROPERTIES
                       LABELS "${labels}" SKIP_RETURN_CODE 77 TIMEOUT 300)
endfunction()

foreach(name loading out_of_memory statements threads)
  add_program(${name} kmp_static)
  add_check(${name} "" robustness_${name})
endforeach()

target_sources(robustness_out_of_memory PRIVATE ../support/faults.c)

set(copy "${CMAKE_CURRENT_BINARY_DIR}/kmp_copy${CMAKE_SHARED_MODULE_SUFFIX}")
add_custom_command(OUTPUT "${copy}" DEPENDS kmp
                   COMMAND ${CMAKE_COMMAND} -E copy $<TARGET_FILE:kmp> "${copy}")
target_sources(robustness_loading PRIVATE "${copy}")
target_compile_definitions(robustness_loading PRIVATE KMP_MODULE_COPY="${copy}")

add_program(interrupt kmp_metered)
add_check(interrupt "" robustness_interrupt)
add_check(interrupt-3.52.0 "slow;hosts" "${needs}" npm --
          "${PROJECT_SOURCE_DIR}/tests/support/on-host" 3.52.0 $<TARGET_FILE:robustness_interrupt>)
set_tests_properties(robustness.interrupt-3.52.0 PROPERTIES RESOURCE_LOCK 3.52.0)

add_program(limits kmp_static)
foreach(name refusals eviction)
  add_check(limits-${name} limits robustness_limits ${name})
endforeach()
foreach(name value pattern query length variety stream gaps lines)
  add_check(limits-${name} "slow;limits" robustness_limits ${name})
endforeach()

add_check(threads-tsan "slow;threads" "${CMAKE_CURRENT_SOURCE_DIR}/run-tsan" "${CMAKE_C_COMPILER}"
          -I${SQLite3_INCLUDE_DIRS} ${SQLite3_LIBRARIES})
