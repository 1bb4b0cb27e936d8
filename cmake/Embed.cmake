# For files that are compiled in as text.
function(read_parts variable)
  set(joined "")
  foreach(part IN LISTS ARGN)
    file(READ ${part} content)
    string(APPEND joined "${content}")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${part})
  endforeach()
  set(${variable} "${joined}" PARENT_SCOPE)
endfunction()

function(write_header name content)
  set(header ${PROJECT_BINARY_DIR}/generated/${name})
  file(WRITE ${header}.new "#pragma once\n#include <string_view>\nusing std::string_view_literals::operator\"\"sv;\n${content}\n")
  file(COPY_FILE ${header}.new ${header}.hpp ONLY_IF_DIFFERENT)
endfunction()

# The server's description, and its example.
read_parts(openapi ${PROJECT_SOURCE_DIR}/serve/http/openapi.json)
set(example ${PROJECT_SOURCE_DIR}/examples/orders.xlsx)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${example})
file(SIZE ${example} example_size)
file(READ ${example} example_bytes HEX)
string(REGEX REPLACE "(..)" "\\\\x\\1" example_bytes ${example_bytes})
write_header(serve_files "inline constexpr std::string_view openapi_json = R\"page(${openapi})page\";
inline constexpr std::string_view example_xlsx{\"${example_bytes}\", ${example_size}};")
