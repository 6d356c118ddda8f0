set(needs "${CMAKE_CURRENT_SOURCE_DIR}/needs")

# A stock shell can load an extension built with ASan only if the runtime came first.
set(preload "")
if(CMAKE_C_FLAGS MATCHES "-fsanitize=[^ ]*address")
  set(runtime libasan.so)
  if(CMAKE_C_COMPILER_ID MATCHES Clang)
    set(runtime libclang_rt.asan-${CMAKE_SYSTEM_PROCESSOR}.so)
  endif()
  execute_process(COMMAND "${CMAKE_C_COMPILER}" -print-file-name=${runtime}
                  OUTPUT_VARIABLE runtime OUTPUT_STRIP_TRAILING_WHITESPACE)
  set(preload "env 'LD_PRELOAD=${runtime}' ")
endif()

function(add_shell_test name script)
  cmake_parse_arguments(PARSE_ARGV 2 test "" "" "NEEDS;WITH")
  add_test(NAME sql.${name} WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
           COMMAND "${needs}" python3 sqlite3 ${test_NEEDS} --
                   python3 ${script} "${preload}sqlite3" $<TARGET_FILE:kmp> ${test_WITH})
  set_tests_properties(sql.${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 600)
endfunction()

add_shell_test(cases run_sql.py)
