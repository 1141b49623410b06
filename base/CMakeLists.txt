formsql_layer(base PUBLIC fmt::fmt PRIVATE
    CLI11::CLI11 ICU::i18n ICU::uc PkgConfig::re2 PkgConfig::xxhash simdjson::simdjson SQLite::SQLite3)

set_source_files_properties(version.cpp PROPERTIES
    COMPILE_DEFINITIONS FORMSQL_VERSION="${PROJECT_VERSION}" SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON)
# CLI11 is slow to compile with optimisation, and its code runs only once.
set_source_files_properties(arguments/arguments.cpp PROPERTIES COMPILE_OPTIONS -O0 SKIP_PRECOMPILE_HEADERS ON)
# The SQLite extension defines this file's symbol itself, so the linker must be able to leave the object out.
set_source_files_properties(sqlite/linked_api.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
