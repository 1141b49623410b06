find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
pkg_check_modules(encoders REQUIRED IMPORTED_TARGET libbrotlienc libzstd zlib)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
list(FILTER sources EXCLUDE REGEX "^fuzz/")
add_executable(formsql-tests ${sources})
formsql_compile_by_folder(formsql-tests ${sources})
target_link_libraries(formsql-tests PRIVATE
    formsql_frontends formsql_testbed formsql_library GTest::gmock GTest::gtest_main rapidcheck SQLite::SQLite3
    PkgConfig::encoders)
target_compile_definitions(formsql-tests PRIVATE
    FORMSQL_SOURCE_DIR="${PROJECT_SOURCE_DIR}" FORMSQL_BUILD_DIR="${PROJECT_BINARY_DIR}")
target_compile_options(formsql-tests PRIVATE -O0)  # the tests' own code is quick to run, and slow to optimise
target_precompile_headers(formsql-tests PRIVATE
    <filesystem> <future> <random> <fmt/core.h> <gtest/gtest.h> <gmock/gmock-matchers.h>)
add_dependencies(formsql-tests formsql formsql-testbed formsql_extension)

include(GoogleTest)
gtest_discover_tests(formsql-tests TEST_FILTER "-Virtuoso*" DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
add_test(NAME Virtuoso COMMAND formsql-tests --gtest_filter=Virtuoso*)  # in one process, to start it once

# Other programs cannot load what is built with a sanitizer.
if(NOT FORMSQL_SANITIZE)
    add_test(NAME Clients COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/frontends/clients_test.py)
    set_tests_properties(Clients PROPERTIES ENVIRONMENT FORMSQL_BUILD=${PROJECT_BINARY_DIR})
    add_test(NAME Install COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/packaging/install-test ${PROJECT_BINARY_DIR})
endif()
