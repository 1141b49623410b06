find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/tests/fuzz/")
add_executable(formsql-tests ${sources})
target_link_libraries(formsql-tests PRIVATE
    formsql_frontends formsql_testbed GTest::gmock GTest::gtest_main rapidcheck SQLite::SQLite3)
target_compile_definitions(formsql-tests PRIVATE
    FORMSQL_SOURCE_DIR="${PROJECT_SOURCE_DIR}" FORMSQL_BUILD_DIR="${PROJECT_BINARY_DIR}")
target_compile_options(formsql-tests PRIVATE -O0)  # the tests' own code is quick to run, and slow to optimise
target_precompile_headers(formsql-tests PRIVATE
    <filesystem> <future> <random> <fmt/core.h> <gtest/gtest.h> <gmock/gmock-matchers.h>)
add_dependencies(formsql-tests formsql formsql-testbed)

include(GoogleTest)
gtest_discover_tests(formsql-tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
