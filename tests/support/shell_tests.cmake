set(needs "${CMAKE_CURRENT_SOURCE_DIR}/../support/needs")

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

# Runs a script of the calling folder against the system's shell, or against that of the SQLite HOST.
function(add_shell_test name script)
  cmake_parse_arguments(PARSE_ARGV 2 test "" HOST "NEEDS;WITH")
  set(command python3 ${script} "${preload}sqlite3" $<TARGET_FILE:kmp> ${test_WITH})
  if(test_HOST)
    set(command npm -- ../support/on-host ${test_HOST} ${command})
  else()
    set(command sqlite3 -- ${command})
  endif()
  cmake_path(GET CMAKE_CURRENT_SOURCE_DIR FILENAME folder)
  add_test(NAME ${folder}.${name} COMMAND "${needs}" python3 ${test_NEEDS} ${command}
           WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  set_tests_properties(${folder}.${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 600)
  if(test_HOST)
    set_tests_properties(${folder}.${name} PROPERTIES LABELS "slow;hosts" RESOURCE_LOCK ${test_HOST})
  endif()
endfunction()
