include(${PROJECT_SOURCE_DIR}/third_party/googletest.cmake)

# The library's tests: a folder here for each folder of src/drape.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS library/*.cpp)
add_executable(drape-tests ${sources})
drape_warnings(drape-tests)
target_include_directories(drape-tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(drape-tests PRIVATE drape_internal GTest::gtest_main GTest::gmock)
gtest_discover_tests(drape-tests DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 300)

if(DRAPE_BUILD_SANDBOX AND EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/window/CMakeLists.txt)
  add_subdirectory(window)
endif()
