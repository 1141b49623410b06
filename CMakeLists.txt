cmake_minimum_required(VERSION 3.25)
project(formsql VERSION 0.1.0 DESCRIPTION "SQL over web forms, through a semantic cache" LANGUAGES CXX)

option(FORMSQL_TESTS "Build the tests" OFF)
option(FORMSQL_STRICT "Treat warnings as errors" OFF)
set(FORMSQL_SANITIZE "" CACHE STRING "Sanitizers, as for -fsanitize=")

include(cmake/Settings.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Embed.cmake)

add_subdirectory(capabilities)
add_subdirectory(cache)
add_subdirectory(wrappers)
add_subdirectory(mediator)
add_subdirectory(frontends)
add_subdirectory(testbed)

if(FORMSQL_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
