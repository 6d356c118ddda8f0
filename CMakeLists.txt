cmake_minimum_required(VERSION 3.21)

file(STRINGS ext/sqlite_kmp.h version_line REGEX "^#define SQLITE_KMP_VERSION ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(sqlite_kmp VERSION ${version} LANGUAGES C
        DESCRIPTION "Fast literal substring search for SQLite")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

find_path(SQLite3_INCLUDE_DIR sqlite3ext.h)
if(NOT SQLite3_INCLUDE_DIR)
  message(FATAL_ERROR "SQLite's headers were not found. Install them (Debian: libsqlite3-dev), "
                      "or name their folder with -DSQLite3_INCLUDE_DIR=...")
endif()

option(SQLITE_KMP_OMIT_INDEX "Leave out the index, its tokenizer and kmp_query" OFF)

add_library(kmp MODULE ext/sqlite_kmp.c)
target_compile_definitions(kmp PRIVATE SQLITE_KMP_LOADABLE)
set_target_properties(kmp PROPERTIES PREFIX "" C_VISIBILITY_PRESET hidden)
if(APPLE)
  set_target_properties(kmp PROPERTIES SUFFIX ".dylib")
elseif(UNIX)
  # SQLite unloads an extension whose load failed, yet cannot drop the functions it had registered
  # while a statement such as SELECT load_extension(...) is running.
  target_link_options(kmp PRIVATE "LINKER:-z,nodelete")
endif()

add_library(kmp_static STATIC ext/sqlite_kmp.c)
set_target_properties(kmp_static PROPERTIES OUTPUT_NAME sqlite_kmp POSITION_INDEPENDENT_CODE ON)
target_include_directories(kmp_static PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/ext>")

if(MINGW)
  # GCC spills AVX registers with aligned moves, to a stack that Windows aligns to only 16 bytes.
  include(CheckCCompilerFlag)
  check_c_compiler_flag(-Wa,-muse-unaligned-vector-move MINGW_HAS_UNALIGNED_MOVES)
endif()

foreach(target kmp kmp_static)
  target_include_directories(${target} SYSTEM PRIVATE "${SQLite3_INCLUDE_DIR}")
  set_target_properties(${target} PROPERTIES C_STANDARD 11 C_STANDARD_REQUIRED ON C_EXTENSIONS OFF)
  if(SQLITE_KMP_OMIT_INDEX)
    target_compile_definitions(${target} PRIVATE SQLITE_KMP_OMIT_INDEX)
  endif()
  if(MINGW_HAS_UNALIGNED_MOVES)
    target_compile_options(${target} PRIVATE -Wa,-muse-unaligned-vector-move)
  endif()
endforeach()

add_library(sqlite_kmp::module ALIAS kmp)
add_library(sqlite_kmp::static ALIAS kmp_static)

if(PROJECT_IS_TOP_LEVEL)
  add_subdirectory(packaging)
  option(BUILD_TESTING "Build the tests" ON)
  if(BUILD_TESTING)
    enable_testing()
    add_subdirectory(tests)
    # Assertions are on in the programs that compile kmp's sources for a test, and off in what
    # ships. Coverage goes without, since no test can take the branch on which one fails.
    if(NOT CMAKE_C_FLAGS MATCHES "coverage")
      get_directory_property(folders DIRECTORY tests SUBDIRECTORIES)
      foreach(folder tests ${folders})
        set_property(DIRECTORY "${folder}" APPEND PROPERTY COMPILE_DEFINITIONS SQLITE_KMP_DEBUG)
      endforeach()
    endif()
  endif()
else()
  # Inside another project, compile only the target that it uses.
  set_target_properties(kmp kmp_static PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
