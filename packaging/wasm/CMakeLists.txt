# `cmake --build build --target npm-wasm` packs build/sqlite-kmp-wasm-VERSION.tgz.
# No other target needs this toolchain, so nothing looks for it until then.
set(WASM_CLANG clang CACHE STRING "A clang that can compile for WebAssembly and finds wasm-ld")
set(WASI_SYSROOT /usr CACHE PATH "The folder of wasi-libc's include/wasm32-wasi and lib/wasm32-wasi")

configure_file(package.json.in package/package.json @ONLY)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/ext/*.[ch]" *.c)

# SQLite's headers are copied, since their folder may hold this machine's libc too. For the target
# wasm32-wasi, clang 14 ignores -fPIC. -Os is as fast as -O2, since the browser optimises again; and
# loop strength reduction only hides constant offsets from it.
add_custom_command(OUTPUT package/kmp.wasm DEPENDS ${sources} VERBATIM
  COMMENT "Compiling kmp.wasm, which needs clang, lld, wasi-libc and clang's runtime for wasm32"
  COMMAND "${CMAKE_COMMAND}" -E copy
          "${SQLite3_INCLUDE_DIR}/sqlite3.h" "${SQLite3_INCLUDE_DIR}/sqlite3ext.h" .
  COMMAND "${WASM_CLANG}" --target=wasm32-unknown-emscripten -nostdlibinc -D__wasi__
          -isystem "${WASI_SYSROOT}/include/wasm32-wasi" -isystem . -std=c11 -Os -fPIC
          -fvisibility=hidden -mbulk-memory -msimd128 -mllvm -disable-lsr
          $<IF:$<BOOL:${SQLITE_KMP_OMIT_INDEX}>,-D,-U>SQLITE_KMP_OMIT_INDEX
          -c "${CMAKE_CURRENT_SOURCE_DIR}/module.c" -o module.o
  COMMAND "${WASM_CLANG}" --target=wasm32-wasi "--sysroot=${WASI_SYSROOT}" -nostartfiles
          -Wl,--experimental-pic,-shared,-Bsymbolic,--strip-all,--compress-relocations
          module.o -o package/kmp.wasm)

add_custom_target(npm-wasm DEPENDS package/kmp.wasm VERBATIM
  COMMAND "${CMAKE_COMMAND}" -E copy "${unicode_notice}"
          "${CMAKE_CURRENT_SOURCE_DIR}/index.js" "${CMAKE_CURRENT_SOURCE_DIR}/index.d.ts" package
  COMMAND npm pack ./package --loglevel=warn --pack-destination "${PROJECT_BINARY_DIR}")
