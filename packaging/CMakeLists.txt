# Install rules, and the packages made from them. docs/install.md shows each in use.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(unicode_notice "${PROJECT_SOURCE_DIR}/ext/unicode/NOTICE")
set(package_name sqlite-kmp)

set(config_folder "${CMAKE_INSTALL_LIBDIR}/cmake/sqlite_kmp")
set_target_properties(kmp PROPERTIES EXPORT_NAME module)
set_target_properties(kmp_static PROPERTIES EXPORT_NAME static)
install(TARGETS kmp kmp_static EXPORT sqlite_kmp INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}"
        LIBRARY DESTINATION "${CMAKE_INSTALL_LIBDIR}")
install(FILES ../ext/sqlite_kmp.h TYPE INCLUDE)
install(FILES "${unicode_notice}" DESTINATION "${CMAKE_INSTALL_DATAROOTDIR}/doc/${package_name}")
install(EXPORT sqlite_kmp NAMESPACE sqlite_kmp:: FILE sqlite_kmp-config.cmake
        DESTINATION "${config_folder}")
write_basic_package_version_file(sqlite_kmp-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/sqlite_kmp-config-version.cmake"
        DESTINATION "${config_folder}")
# The loader passes over /usr/local/lib for a name that does not begin with "lib".
install(CODE "set(libdir \"${CMAKE_INSTALL_LIBDIR}\")" CODE [[
  if(NOT CMAKE_INSTALL_PREFIX STREQUAL "/usr")
    cmake_path(ABSOLUTE_PATH libdir BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}" NORMALIZE)
    message(STATUS "Load it by its path, ${libdir}/kmp. On Linux, a bare `.load kmp` needs --prefix /usr.")
  endif()
]])

add_subdirectory(node)
add_subdirectory(python)
add_subdirectory(wasm)

set(CPACK_GENERATOR TGZ)
find_program(DPKG dpkg)
if(DPKG AND CMAKE_SYSTEM_NAME STREQUAL "Linux" AND NOT CMAKE_CROSSCOMPILING)
  list(APPEND CPACK_GENERATOR DEB)
endif()
set(CPACK_PACKAGE_NAME ${package_name})
set(CPACK_PACKAGE_FILE_NAME
    "${package_name}-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR}")
set(CPACK_PACKAGE_DESCRIPTION "The loadable module, a static library and its C header.")
set(CPACK_PACKAGE_DIRECTORY "${PROJECT_BINARY_DIR}")
set(CPACK_PACKAGE_CONTACT "local build" CACHE STRING "The Maintainer field, which a .deb must have")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION database)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "sqlite3, libsqlite3-dev")
include(CPack)
