formsql_layer(frontends PUBLIC formsql_mediator PRIVATE ICU::uc)

add_executable(formsql main.cpp)
target_link_libraries(formsql PRIVATE formsql_frontends)
