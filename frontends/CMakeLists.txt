formsql_layer(frontends PUBLIC formsql_mediator PRIVATE CLI11::CLI11 ICU::uc)
set_source_files_properties(cli/command_line.cpp PROPERTIES COMPILE_OPTIONS -O0 SKIP_PRECOMPILE_HEADERS ON)

add_executable(formsql main.cpp)
target_link_libraries(formsql PRIVATE formsql_frontends)
