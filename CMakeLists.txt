cmake_minimum_required(VERSION 3.22)
project(rondo VERSION 0.1.0 LANGUAGES C CXX)

option(RONDO_TESTS "Build the tests" ON)
option(RONDO_WARNINGS_AS_ERRORS "Fail the build on a warning" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_PCH_WARN_INVALID OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

find_program(CCACHE ccache)
if(CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env
      CCACHE_SLOPPINESS=pch_defines,time_macros CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} ${CCACHE})
endif()

find_package(Eigen3 REQUIRED NO_MODULE)
find_package(yaml-cpp REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(fmt REQUIRED)
find_package(ZLIB REQUIRED)
find_package(pugixml REQUIRED)
find_package(absl REQUIRED)
# Debian's CMake files for libzip name programs that its package does not install.
find_library(LIBZIP zip REQUIRED)
find_path(LIBZIP_HEADERS zip.h REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(hwy REQUIRED)
find_package(CLI11 REQUIRED)
# Left alone, nvcc takes the system's compiler, and links that one's standard library.
if(NOT CMAKE_CUDA_HOST_COMPILER)
  set(CMAKE_CUDA_HOST_COMPILER ${CMAKE_CXX_COMPILER})
endif()
find_package(Torch REQUIRED)

add_library(rondo_options INTERFACE)
target_include_directories(rondo_options INTERFACE ${PROJECT_SOURCE_DIR})
target_compile_options(rondo_options INTERFACE
  $<$<COMPILE_LANGUAGE:CXX>:-Wall -Wextra -Wshadow -Wno-missing-field-initializers>
  $<$<AND:$<COMPILE_LANGUAGE:CXX>,$<BOOL:${RONDO_WARNINGS_AS_ERRORS}>>:-Werror>)

# Each layer uses only those before it.
add_subdirectory(core)
add_subdirectory(autograd_ops)
add_subdirectory(training)
add_subdirectory(tools)
if(RONDO_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
