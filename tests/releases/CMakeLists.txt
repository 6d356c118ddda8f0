include(../support/shell_tests.cmake)

add_shell_test(unchanged check.py)
