include(${PROJECT_SOURCE_DIR}/third_party/cli11.cmake)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(drape-cli ${sources})
drape_warnings(drape-cli)
target_compile_definitions(drape-cli PRIVATE DRAPE_VERSION="${PROJECT_VERSION}")
target_link_libraries(drape-cli PRIVATE drape_internal CLI11::CLI11)
