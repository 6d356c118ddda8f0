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

# Runs a script of this folder against the system's shell, or against that of the SQLite HOST.
function(add_shell_test name script)
  cmake_parse_arguments(PARSE_ARGV 2 test "" HOST "NEEDS;WITH")
  set(command python3 ${script} "${preload}sqlite3" $<TARGET_FILE:kmp> ${test_WITH})
  if(test_HOST)
    set(command npm -- ../support/on-host ${test_HOST} ${command})
  else()
    set(command sqlite3 -- ${command})
  endif()
  add_test(NAME sql.${name} COMMAND "${needs}" python3 ${test_NEEDS} ${command}
           WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  set_tests_properties(sql.${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 600)
  if(test_HOST)
    set_tests_properties(sql.${name} PROPERTIES LABELS "slow;hosts" RESOURCE_LOCK ${test_HOST})
  endif()
endfunction()

file(GLOB cases CONFIGURE_DEPENDS cases/*.sql)
file(GLOB pages CONFIGURE_DEPENDS ../../README.md ../../docs/*.md)
file(GLOB recipes CONFIGURE_DEPENDS ../../sql/*.sql)
list(FILTER recipes EXCLUDE REGEX "/demo.sql$")

add_shell_test(cases run_sql.py)
add_shell_test(docs run_sql.py WITH ${pages})
add_shell_test(recipes run_sql.py WITH ${recipes})
add_shell_test(examples test_shell.py WITH Examples)
add_shell_test(kernels test_shell.py WITH Kernels)
add_shell_test(genome test_shell.py WITH Genome
               NEEDS seqkit /usr/share/doc/bowtie/examples/genomes/NC_008253.fna.gz)

foreach(version 3.31.1 3.52.0)
  add_shell_test(host-${version} run_sql.py HOST ${version} WITH ${cases} ${pages} ${recipes})
endforeach()
add_shell_test(host-3.30.1 test_shell.py HOST 3.30.1 WITH OldHost)
