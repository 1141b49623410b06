formsql_layer(mediator PUBLIC formsql_wrappers PRIVATE Boost::headers CLI11::CLI11)
set_source_files_properties(options/arguments.cpp PROPERTIES COMPILE_OPTIONS -O0 SKIP_PRECOMPILE_HEADERS ON)
