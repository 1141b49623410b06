# Builds text files into a target, as the function `name` that gives their names and contents. With BASE, a
# file's name is its path from that folder.
function(formsql_embed target name)
    cmake_parse_arguments(EMBED "" "BASE" "" ${ARGN})
    set(entries "")
    foreach(path IN LISTS EMBED_UNPARSED_ARGUMENTS)
        cmake_path(ABSOLUTE_PATH path)
        cmake_path(GET path FILENAME file)
        if(EMBED_BASE)
            cmake_path(RELATIVE_PATH path BASE_DIRECTORY ${EMBED_BASE} OUTPUT_VARIABLE file)
        endif()
        file(READ ${path} content)
        string(APPEND entries "        {\"${file}\", R\"embedded(${content})embedded\"},\n")
        set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
    endforeach()
    set(source ${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp)
    file(CONFIGURE OUTPUT ${source} @ONLY CONTENT [[
#include <map>
#include <string_view>

namespace formsql {

const std::map<std::string_view, std::string_view>& @name@() {
    static const std::map<std::string_view, std::string_view> files{
@entries@    };
    return files;
}

}  // namespace formsql
]])
    target_sources(${target} PRIVATE ${source})
endfunction()
