# kmp in WebAssembly: ctest -L web
if(NOT UNIX)
  return()
endif()
set(here "${CMAKE_CURRENT_SOURCE_DIR}")
set(toolchain clang wasm-ld /usr/lib/wasm32-wasi/libc.a node npm)

# add_web_test(NAME COMMAND... [NEEDS TOOL_OR_FILE...])
function(add_web_test name)
  cmake_parse_arguments(PARSE_ARGV 1 test "" "" "NEEDS")
  add_test(NAME web.${name} WORKING_DIRECTORY "${here}"
           COMMAND "${here}/../support/needs" ${toolchain} ${test_NEEDS} --
                   ${test_UNPARSED_ARGUMENTS})
  set_tests_properties(web.${name} PROPERTIES LABELS "slow;web" SKIP_RETURN_CODE 77 TIMEOUT 900)
endfunction()

# The matcher's comparison with the oracle, built from the sources of the native one.
set(sources "")
foreach(target compare_cursor oracle)
  get_target_property(folder ${target} SOURCE_DIR)
  get_target_property(paths ${target} SOURCES)
  foreach(path IN LISTS paths)
    cmake_path(ABSOLUTE_PATH path BASE_DIRECTORY "${folder}")
    list(APPEND sources "${path}")
  endforeach()
endforeach()
set(program "${CMAKE_CURRENT_BINARY_DIR}/compare_cursor.wasm")
add_web_test(kernel.build clang --target=wasm32-wasi -O2 -msimd128 -mbulk-memory -DSQLITE_KMP_DEBUG
             -D_WASI_EMULATED_PROCESS_CLOCKS -Wl,-z,stack-size=1048576,--stack-first
             ${sources} -lwasi-emulated-process-clocks -o "${program}")
add_web_test(kernel node run_wasi.mjs "${program}" seeded sizes two-letters foldings)
set_tests_properties(web.kernel.build PROPERTIES FIXTURES_SETUP wasi_program)
set_tests_properties(web.kernel PROPERTIES FIXTURES_REQUIRED wasi_program
                     ENVIRONMENT SQLITE_KMP_KERNEL=simd128)

# These begin, as a user would, from the copy of the checkout that tests/install makes.
add_web_test(node python3 package.py node NEEDS python3)
add_web_test(old_host python3 package.py old_host NEEDS python3)
add_web_test(vite python3 package.py vite NEEDS python3 chromium)
add_web_test(playground python3 package.py playground NEEDS python3 chromium)
set(environment "KMP=${PROJECT_BINARY_DIR}/tests/install/checkout" "KMP_VERSION=${PROJECT_VERSION}"
                "PYTHONPATH=${here}/../install:${here}/../sql")
# They take turns, so COST starts them early. Left until last, they would keep one core idle.
set_tests_properties(web.node web.old_host web.vite web.playground PROPERTIES
                     FIXTURES_REQUIRED checkout RESOURCE_LOCK checkout_build COST 100
                     ENVIRONMENT "${environment}")
