# A script: joins the page `name` in `web` with its style, its code and the libraries' licences, as C++ in `folder`.
function(bundle variable file)
  execute_process(COMMAND node_modules/.bin/esbuild ${file} --bundle --minify --target=es2021 --charset=utf8
                          --legal-comments=none --loader:.png=dataurl --log-level=warning
                  WORKING_DIRECTORY ${web} OUTPUT_VARIABLE content COMMAND_ERROR_IS_FATAL ANY)
  set(${variable} "${content}" PARENT_SCOPE)
endfunction()

function(add_text variable content)
  string(APPEND definitions "extern const std::string_view ${variable} = R\"page(${content})page\"sv;\n")
  set(definitions "${definitions}" PARENT_SCOPE)
endfunction()

file(READ ${web}/node_modules/preact/LICENSE licences)
string(PREPEND licences "Preact:\n")
if(NOT name STREQUAL "phone")
  file(READ ${web}/node_modules/leaflet/LICENSE leaflet)
  string(APPEND licences "\nLeaflet:\n${leaflet}\nQR Code Generator: the MIT licence, as above; (c) 2009 Kazuhiko Arase\n")
endif()
string(REPLACE "\r" "" licences "${licences}")
bundle(style ${name}/style.css)
bundle(script ${name}/main.tsx)
file(READ ${web}/${name}/page.html page)
# The saved report has its data between two texts.
set(data ")page\"sv;\nextern const std::string_view page_after_data = R\"page(")
string(CONFIGURE "${page}" page @ONLY)

if(name STREQUAL "report")
  set(namespace write)
  add_text(page_before_data "${page}")
else()
  set(namespace serve)
  add_text(${name}_html "${page}")
endif()
if(name STREQUAL "phone")
  bundle(worker phone/worker/main.ts)
  add_text(phone_worker_js "${worker}")
endif()
file(WRITE ${folder}/${name}_page.cpp "#include <string_view>
using std::string_view_literals::operator\"\"sv;
namespace evenroute::${namespace} {
${definitions}}
")
