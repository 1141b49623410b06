formsql_layer(mediator PUBLIC formsql_wrappers PRIVATE Boost::headers EXCEPT api)

add_library(formsql_library SHARED api/engine.cpp)
formsql_shared(formsql_library)
set_target_properties(formsql_library PROPERTIES
    OUTPUT_NAME formsql EXPORT_NAME formsql VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
target_compile_features(formsql_library INTERFACE cxx_std_17)
target_include_directories(formsql_library INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/api>)
