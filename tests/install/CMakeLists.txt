# Each way to install kmp, tried as a new user would: ctest -L install
set(here "${CMAKE_CURRENT_SOURCE_DIR}")

# add_route(NAME COMMAND... [NEEDS TOOL_OR_FILE...] [AFTER ROUTE])
function(add_route name)
  cmake_parse_arguments(PARSE_ARGV 1 route "" "AFTER" "NEEDS")
  add_test(NAME install.${name} WORKING_DIRECTORY "${here}"
           COMMAND "${here}/../support/needs" python3 git sqlite3 readelf ${route_NEEDS} --
                   ${route_UNPARSED_ARGUMENTS})
  set(fixtures checkout ${route_AFTER})
  list(REMOVE_ITEM fixtures ${name})
  set_tests_properties(install.${name} PROPERTIES
    LABELS "slow;install" SKIP_RETURN_CODE 77 TIMEOUT 900
    FIXTURES_SETUP ${name} FIXTURES_REQUIRED "${fixtures}"
    ENVIRONMENT "KMP=${CMAKE_CURRENT_BINARY_DIR}/checkout;KMP_VERSION=${PROJECT_VERSION}")
endfunction()

add_route(checkout python3 routes.py checkout)
add_route(system ./private-system python3 routes.py system NEEDS unshare)
add_route(deb ./private-system python3 routes.py deb NEEDS unshare dpkg-shlibdeps file)
add_route(tarball python3 routes.py tarball)
add_route(find_package python3 routes.py find_package NEEDS c++)
add_route(fetch_content python3 routes.py fetch_content)
add_route(amalgamation python3 routes.py amalgamation NEEDS npm)
add_route(without_index python3 routes.py without_index)
set(debian_venv /usr/share/python-wheels)
set(wheel_tools ${debian_venv} sqlite-utils mypy /usr/lib/python3/dist-packages/wheel)
add_route(wheel python3 routes.py wheel NEEDS ${wheel_tools})
add_route(wheel_without_extensions python3 routes.py wheel_without_extensions
          NEEDS ${wheel_tools} AFTER wheel)
set(debian_modules /usr/lib/python3/dist-packages)
add_route(django /usr/bin/python3 orms.py django
          NEEDS ${wheel_tools} flake8 ${debian_modules}/django AFTER wheel)
add_route(sqlalchemy /usr/bin/python3 orms.py sqlalchemy
          NEEDS ${wheel_tools} flake8 ${debian_modules}/alembic AFTER wheel)
add_route(peewee /usr/bin/python3 orms.py peewee
          NEEDS ${wheel_tools} flake8 ${debian_modules}/peewee.py AFTER wheel)
add_route(pip_git python3 routes.py pip_git NEEDS ${debian_venv})
add_route(node python3 routes.py node NEEDS npm c++)
set_tests_properties(install.node PROPERTIES RESOURCE_LOCK checkout_build)
add_route(dqlite python3 cluster.py NEEDS dqlite dqlite-demo)

add_route(go python3 drivers.py go
          NEEDS /usr/bin/go /usr/share/gocode/src/github.com/mattn/go-sqlite3)
add_route(rust python3 drivers.py rust
          NEEDS /usr/bin/cargo-fmt /usr/bin/clippy-driver /usr/share/cargo/registry)
add_route(java python3 drivers.py java
          NEEDS javac clang-format /usr/share/java/sqlite-jdbc.jar /usr/share/java/HikariCP.jar)
add_route(ruby python3 drivers.py ruby NEEDS /usr/bin/ruby rubocop sequel)
add_route(php python3 drivers.py php NEEDS /usr/bin/php phpcs)

add_route(aarch64 python3 platforms.py aarch64 NEEDS npm qemu-aarch64 aarch64-linux-gnu-gcc)
add_route(arm python3 platforms.py arm NEEDS npm qemu-arm arm-linux-gnueabihf-gcc)
add_route(s390x python3 platforms.py s390x NEEDS npm qemu-s390x s390x-linux-gnu-gcc)
if(CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
  add_route(without_avx python3 platforms.py x86_64 NEEDS qemu-x86_64)
  add_route(musl python3 platforms.py musl NEEDS npm prlimit x86_64-linux-musl-gcc)
  add_route(windows python3 platforms.py windows
            NEEDS npm /usr/lib/wine/wine64 x86_64-w64-mingw32-gcc)
endif()
