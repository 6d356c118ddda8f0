function(add_fuzz_test name)
  add_test(NAME fuzz.${name} COMMAND "${PROJECT_SOURCE_DIR}/tests/support/needs" clang make --
                                     "${CMAKE_CURRENT_SOURCE_DIR}/run" ${ARGN})
  set_tests_properties(fuzz.${name} PROPERTIES LABELS "slow;fuzz" SKIP_RETURN_CODE 77 TIMEOUT 900
                       ENVIRONMENT "KMP_FUZZ_DIR=${CMAKE_CURRENT_BINARY_DIR}/work")
endfunction()

add_fuzz_test(build build)
set_tests_properties(fuzz.build PROPERTIES FIXTURES_SETUP fuzzer)
foreach(target exact folded sets chunks options json lines index query table)
  add_fuzz_test(${target} brief ${target})
  set_tests_properties(fuzz.${target} PROPERTIES FIXTURES_REQUIRED fuzzer)
endforeach()
