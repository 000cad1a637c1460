# These use the finished window as a person does, and link nothing of it.
include(${PROJECT_SOURCE_DIR}/third_party/x11.cmake)
if(NOT X11_FOUND)
  message(WARNING "Without Xlib, the desktop test is left out")
  return()
endif()

add_executable(drape-desktop-tests desktop_test.cpp)
drape_warnings(drape-desktop-tests)
# .ci/windows names another.
if(NOT DRAPE_TESTED_SANDBOX)
  set(DRAPE_TESTED_SANDBOX $<TARGET_FILE:drape-sandbox>)
  add_dependencies(drape-desktop-tests drape-sandbox)
endif()
target_include_directories(drape-desktop-tests PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_compile_definitions(drape-desktop-tests PRIVATE DRAPE_PROGRAM="${DRAPE_TESTED_SANDBOX}")
target_link_libraries(drape-desktop-tests PRIVATE X11::X11 GTest::gtest_main)
add_test(NAME Window.Desktop
  COMMAND xvfb-run -a -n 70 -s "-screen 0 1280x720x24 -noreset" $<TARGET_FILE:drape-desktop-tests>)
set_tests_properties(Window.Desktop PROPERTIES TIMEOUT 900 RESOURCE_LOCK display)
