include(../support/shell_tests.cmake)
