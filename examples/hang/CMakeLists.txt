cmake_minimum_required(VERSION 3.25)
project(hang LANGUAGES CXX)

set(DRAPE_GIT_URL "" CACHE STRING "Fetch Drape from here, in place of using an installed one")
set(DRAPE_GIT_TAG main CACHE STRING "The branch, tag or commit to fetch")

if(DRAPE_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(drape GIT_REPOSITORY ${DRAPE_GIT_URL} GIT_TAG ${DRAPE_GIT_TAG})
  FetchContent_MakeAvailable(drape)
else()
  find_package(drape 0.1 REQUIRED)
endif()

add_executable(hang hang.cpp)
target_link_libraries(hang PRIVATE drape::drape)
