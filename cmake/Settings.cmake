set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wsign-conversion -Wold-style-cast
                    -Wnon-virtual-dtor -Woverloaded-virtual -Wimplicit-fallthrough -Wformat=2)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    # GCC 12 raises these inside std::string, std::optional and std::variant on correct code.
    add_compile_options(-Wno-restrict -Wno-maybe-uninitialized)
endif()
if(CMAKE_CXX_COMPILER_ID MATCHES "Clang")
    add_compile_options(-Werror=thread-safety)  # See base/mutex.hpp.
endif()
if(FORMSQL_STRICT)
    add_compile_options(-Werror)
endif()
if(FORMSQL_SANITIZE)
    add_compile_options(-fsanitize=${FORMSQL_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
    add_compile_definitions(_GLIBCXX_ASSERTIONS)
    add_link_options(-fsanitize=${FORMSQL_SANITIZE})
endif()
add_link_options(LINKER:--as-needed)

# Some libraries set these for their users, and the shared precompiled header needs them the same everywhere.
add_compile_definitions(BOOST_ALL_NO_LIB SIMDJSON_THREADS_ENABLED=1)
add_compile_options(-pthread)

# The static library formsql_NAME, from every source file in and below the current folder except main.cpp
# and those under the folders listed after EXCEPT.
function(formsql_layer name)
    cmake_parse_arguments(LAYER "" "" "PUBLIC;PRIVATE;EXCEPT" ${ARGN})
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
    foreach(folder IN ITEMS main.cpp ${LAYER_EXCEPT})
        list(FILTER sources EXCLUDE REGEX "^${folder}(/|$)")
    endforeach()
    add_library(formsql_${name} STATIC ${sources})
    target_include_directories(formsql_${name} PUBLIC ${PROJECT_SOURCE_DIR})
    target_link_libraries(formsql_${name} PUBLIC ${LAYER_PUBLIC} PRIVATE ${LAYER_PRIVATE})
    formsql_precompile(formsql_${name})
    formsql_compile_by_folder(formsql_${name} ${sources})
endfunction()

# With FORMSQL_UNITY, the files of each subfolder are compiled as one, so that they instantiate the standard's
# templates once. Their private names must therefore differ. The sources are relative to the current folder.
function(formsql_compile_by_folder target)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ${FORMSQL_UNITY} UNITY_BUILD_MODE GROUP)
    foreach(source IN LISTS ARGN)
        string(REGEX MATCH "^[^/]+/" folder ${source})
        string(MAKE_C_IDENTIFIER "in_${folder}" group)
        set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
        if(source MATCHES "grammar.cpp$")  # its rules have everyday names
            set_source_files_properties(${source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
        endif()
    endforeach()
endfunction()

# A shared object with the mediator in it, which exports only what its own sources mark.
function(formsql_shared target)
    target_link_libraries(${target} PRIVATE formsql_mediator)
    target_link_options(${target} PRIVATE LINKER:--exclude-libs,ALL LINKER:-z,nodelete)
    set_target_properties(${target} PROPERTIES DEFINE_SYMBOL "")
endfunction()

# Parsing the standard headers is most of the time that a small file takes. All targets share one copy.
function(formsql_precompile target)
    if(TARGET formsql_base AND NOT target STREQUAL "formsql_base")
        target_precompile_headers(${target} REUSE_FROM formsql_base)
    else()
        target_precompile_headers(${target} PRIVATE
            <algorithm> <chrono> <filesystem> <functional> <map> <memory> <mutex> <optional> <set> <string>
            <unordered_map> <variant> <vector> <fmt/core.h>)
    endif()
endfunction()
