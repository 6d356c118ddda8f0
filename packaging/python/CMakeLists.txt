# Lays out the contents of the wheel, which wheel_backend.py installs and zips.
set(dist_info "sqlite_kmp-${PROJECT_VERSION}.dist-info")
set(wheel_only COMPONENT wheel EXCLUDE_FROM_ALL)

file(CONFIGURE OUTPUT METADATA @ONLY CONTENT [[
Metadata-Version: 2.1
Name: @package_name@
Version: @PROJECT_VERSION@
Summary: @PROJECT_DESCRIPTION@
Requires-Python: >=3.8
]])
install(TARGETS kmp LIBRARY DESTINATION sqlite_kmp ${wheel_only})
install(FILES sqlite_kmp/__init__.py sqlite_kmp/py.typed DESTINATION sqlite_kmp ${wheel_only})
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/METADATA" "${unicode_notice}"
        DESTINATION "${dist_info}" ${wheel_only})
