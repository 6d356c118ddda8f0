# `cmake --build build --target npm` packs build/sqlite-kmp-VERSION.tgz.

# npm refuses a package made for another system, given Node's names for this one.
string(TOLOWER "${CMAKE_SYSTEM_NAME}" node_os)
string(REPLACE windows win32 node_os "${node_os}")
string(TOLOWER "${CMAKE_SYSTEM_PROCESSOR}" node_cpu)
string(REGEX REPLACE "^(x86_64|amd64)$" x64 node_cpu "${node_cpu}")
string(REGEX REPLACE "^i.86$" ia32 node_cpu "${node_cpu}")
string(REGEX REPLACE "^armv.*" arm node_cpu "${node_cpu}")
string(REPLACE aarch64 arm64 node_cpu "${node_cpu}")
configure_file(package.json.in package/package.json @ONLY)

add_custom_target(npm
  COMMAND "${CMAKE_COMMAND}" -E copy "$<TARGET_FILE:kmp>" "${unicode_notice}"
          "${CMAKE_CURRENT_SOURCE_DIR}/index.js" "${CMAKE_CURRENT_SOURCE_DIR}/index.d.ts" package
  COMMAND npm pack ./package --loglevel=warn --pack-destination "${PROJECT_BINARY_DIR}"
  DEPENDS kmp VERBATIM)
