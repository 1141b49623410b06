formsql_layer(frontends PUBLIC formsql_authoring formsql_proxy PRIVATE ICU::uc PkgConfig::edit EXCEPT extension)
file(GLOB console CONFIGURE_DEPENDS console/*.html console/*.css console/*.js console/*.svg)
formsql_embed(formsql_frontends console_files ${console})
file(GLOB_RECURSE kinds CONFIGURE_DEPENDS ready/kinds/*.toml)
formsql_embed(formsql_frontends kind_files ${kinds} BASE ${CMAKE_CURRENT_SOURCE_DIR}/ready/kinds)

add_executable(formsql main.cpp)
target_link_libraries(formsql PRIVATE formsql_frontends)

add_library(formsql_extension MODULE extension/extension.cpp)
formsql_shared(formsql_extension)
set_target_properties(formsql_extension PROPERTIES PREFIX "" OUTPUT_NAME formsql)
