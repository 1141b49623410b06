formsql_layer(testbed PUBLIC formsql_mediator EXCEPT benchmarks)
file(GLOB descriptions CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/sources/*.toml)
formsql_embed(formsql_testbed example_descriptions ${descriptions})

add_executable(formsql-testbed main.cpp)
target_link_libraries(formsql-testbed PRIVATE formsql_testbed)

if(FORMSQL_BENCHMARKS)
    find_package(benchmark REQUIRED)
    add_executable(formsql-benchmarks benchmarks/extraction.cpp benchmarks/matching.cpp)
    target_link_libraries(formsql-benchmarks PRIVATE formsql_testbed benchmark::benchmark_main PkgConfig::gumbo)
endif()
