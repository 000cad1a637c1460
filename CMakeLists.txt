cmake_minimum_required(VERSION 3.25)
project(drape VERSION 0.1.0 LANGUAGES C CXX DESCRIPTION "An interactive PBD and XPBD cloth sandbox")

option(DRAPE_BUILD_SANDBOX "Build the window" ${PROJECT_IS_TOP_LEVEL})
option(DRAPE_BUILD_CLI "Build drape-cli" ${PROJECT_IS_TOP_LEVEL})
option(DRAPE_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(DRAPE_BUILD_BENCH "Build the benchmark" ${PROJECT_IS_TOP_LEVEL})
option(DRAPE_WERROR "Treat warnings as errors" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

include(cmake/warnings.cmake)
include(cmake/embed.cmake)

add_subdirectory(src/drape)
if(DRAPE_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
