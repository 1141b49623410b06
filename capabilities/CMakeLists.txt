formsql_layer(capabilities PUBLIC fmt::fmt PRIVATE Boost::headers)
set_source_files_properties(version.cpp PROPERTIES
    COMPILE_DEFINITIONS FORMSQL_VERSION="${PROJECT_VERSION}" SKIP_PRECOMPILE_HEADERS ON)
