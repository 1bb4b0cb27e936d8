cmake_minimum_required(VERSION 3.25)
project(evenroute VERSION 0.1.0 DESCRIPTION "Delivery routes with balanced workloads over a period" LANGUAGES CXX)

option(EVENROUTE_TESTS "Build the C++ tests" OFF)
option(EVENROUTE_PYTHON "Build the Python module" OFF)
option(EVENROUTE_FUZZERS "Build the libFuzzer targets (needs clang)" OFF)
option(EVENROUTE_WERROR "Treat warnings as errors" OFF)
set(EVENROUTE_SANITIZERS "" CACHE STRING "For -fsanitize=, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE AND PROJECT_IS_TOP_LEVEL)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

# Without fused multiply-add, a seed gives the same plan on every instruction set.
add_compile_options(-Wall -Wextra -Wno-missing-field-initializers -ffp-contract=off -fno-math-errno
                    -fno-semantic-interposition)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # GCC 12 raises these falsely inside std::string and std::optional.
  add_compile_options(-Wno-restrict -Wno-maybe-uninitialized)
endif()
if(EVENROUTE_WERROR)
  add_compile_options(-Werror)
endif()
if(EVENROUTE_SANITIZERS)
  add_compile_options(-fsanitize=${EVENROUTE_SANITIZERS} -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${EVENROUTE_SANITIZERS})
endif()

include(GNUInstallDirs)
include(cmake/Dependencies.cmake)

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS src/*.cpp)
add_library(evenroute SHARED ${library_sources})
add_library(evenroute::evenroute ALIAS evenroute)
target_compile_features(evenroute PUBLIC cxx_std_20)
target_compile_definitions(evenroute PRIVATE EVENROUTE_VERSION="${PROJECT_VERSION}")
target_include_directories(evenroute
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
  PRIVATE src ${PROJECT_BINARY_DIR}/generated)
target_link_libraries(evenroute PRIVATE fmt::fmt nlohmann_json::nlohmann_json nanoflann::nanoflann Threads::Threads
                                        PkgConfig::system_libraries csv evenroute_highs)

# The search's inner loop spans these files. Compiled as one, it inlines across them.
set_target_properties(evenroute PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
set(inner_loop annealer balance pricing recreate routes ruin)
list(TRANSFORM inner_loop REPLACE "(.+)" "src/search/\\1.cpp")
set_source_files_properties(${inner_loop} PROPERTIES UNITY_GROUP inner_loop)

file(GLOB command_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(evenroute_command ${command_sources})
set_target_properties(evenroute_command PROPERTIES OUTPUT_NAME evenroute)
target_link_libraries(evenroute_command PRIVATE evenroute fmt::fmt CLI11::CLI11)
