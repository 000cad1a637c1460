foreach(dependency bullet cli11 highway)
  include(${PROJECT_SOURCE_DIR}/third_party/${dependency}.cmake)
endforeach()

add_executable(drape-bench main.cpp contact.cpp dressing.cpp workloads.cpp)
target_compile_definitions(drape-bench PRIVATE DRAPE_BENCH_SCENES="${CMAKE_CURRENT_SOURCE_DIR}/scenes")
drape_warnings(drape-bench)
target_link_libraries(drape-bench PRIVATE drape_internal CLI11::CLI11 hwy::hwy)
if(bullet_FOUND)
  target_sources(drape-bench PRIVATE bullet.cpp)
  target_compile_definitions(drape-bench PRIVATE DRAPE_BENCH_BULLET)
  target_link_libraries(drape-bench PRIVATE PkgConfig::bullet)
endif()

add_custom_target(bench COMMAND drape-bench COMMAND drape-bench contact COMMAND drape-bench dressing
  USES_TERMINAL)
