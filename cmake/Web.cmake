# Builds the pages in web/ into sources of the library and the command, so that they need no files at run time.
set(web ${PROJECT_SOURCE_DIR}/web)
set(generated ${PROJECT_BINARY_DIR}/generated)
if(NOT EXISTS ${web}/node_modules/.bin/esbuild)
  find_program(NPM npm REQUIRED)
  execute_process(COMMAND ${NPM} ci --omit=dev WORKING_DIRECTORY ${web} COMMAND_ERROR_IS_FATAL ANY)
endif()

# Sets NAME_source to the C++ that holds the page.
function(bundle_page name)
  file(GLOB_RECURSE parts CONFIGURE_DEPENDS ${web}/${name}/* ${web}/shared/*)
  add_custom_command(
    OUTPUT ${generated}/${name}_page.cpp
    COMMAND ${CMAKE_COMMAND} -Dweb=${web} -Dname=${name} -Dversion=${PROJECT_VERSION} -Dfolder=${generated}
            -P ${PROJECT_SOURCE_DIR}/cmake/Bundle.cmake
    DEPENDS ${parts} ${web}/package-lock.json ${PROJECT_SOURCE_DIR}/cmake/Bundle.cmake
    VERBATIM)
  set(${name}_source ${generated}/${name}_page.cpp PARENT_SCOPE)
endfunction()

bundle_page(report)
bundle_page(desk)
bundle_page(phone)
