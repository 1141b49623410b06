# Builds text files into a target, as the function `name` that gives their names and contents.
function(formsql_embed target name)
    set(entries "")
    foreach(path IN LISTS ARGN)
        cmake_path(ABSOLUTE_PATH path)
        cmake_path(GET path FILENAME file)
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
