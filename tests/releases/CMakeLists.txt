include(../support/shell_tests.cmake)

add_shell_test(unchanged check.py)
add_shell_test(upgrade upgrade.py)
foreach(version 3.31.1 3.52.0)
  add_shell_test(upgrade-${version} upgrade.py HOST ${version})
endforeach()
