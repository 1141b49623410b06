# `cmake --install build`, and `cpack --config build/CPackConfig.cmake -B build` for a .deb.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(config ${CMAKE_INSTALL_LIBDIR}/cmake/formsql)
write_basic_package_version_file(formsqlConfigVersion.cmake COMPATIBILITY SameMajorVersion)

install(TARGETS formsql formsql-testbed formsql_extension LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR})
install(TARGETS formsql_library EXPORT formsql INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT formsql NAMESPACE formsql:: FILE formsqlConfig.cmake DESTINATION ${config})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/formsqlConfigVersion.cmake DESTINATION ${config})
install(DIRECTORY ../mediator/api/formsql TYPE INCLUDE)
install(PROGRAMS ../examples/formsql-demo TYPE BIN)
install(FILES formsql.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
foreach(program formsql formsql-testbed)
    install(FILES completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME ${program})
endforeach()
install(FILES ../README.md TYPE DOC)
install(FILES ../LICENSE TYPE DOC RENAME copyright)
install(DIRECTORY ../docs ../examples TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The formsql project")
set(CPACK_PACKAGE_DESCRIPTION "formsql makes each search form or parameterised API a SQL table, and answers from
what earlier queries fetched. This package has the programs, the SQLite
extension, and the C++ library with its header.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION database)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "ca-certificates, libsqlite3-0 (>= 3.40)")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, sqlite3")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_SOURCE_DIR}/triggers)
include(CPack)
