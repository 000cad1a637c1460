foreach(dependency assimp eigen fmt glm highway json threads tinygltf tinyobjloader)
  include(${PROJECT_SOURCE_DIR}/third_party/${dependency}.cmake)
endforeach()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(drape STATIC ${sources})
add_library(drape::drape ALIAS drape)
drape_warnings(drape)
file(GLOB scenes CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/assets/scenes/*.json)
drape_embed(drape embedded_scenes ${scenes})
file(GLOB patterns CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/assets/patterns/*.json)
drape_embed(drape embedded_patterns ${patterns})
target_compile_features(drape PUBLIC cxx_std_20)
target_include_directories(drape PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_sources(drape PUBLIC FILE_SET HEADERS
  BASE_DIRS ${PROJECT_SOURCE_DIR}/include FILES ${PROJECT_SOURCE_DIR}/include/drape/drape.hpp)
# TinyGLTF must come before Assimp, which brings Draco, which exports another version of it under the same names.
target_link_libraries(drape PRIVATE fmt::fmt hwy::hwy Threads::Threads
  TinyGLTF::TinyGLTF assimp::assimp tinyobjloader::tinyobjloader_double
  $<BUILD_INTERFACE:glm::glm> $<BUILD_INTERFACE:Eigen3::Eigen> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
# Without errno a square root is one instruction.
target_compile_options(drape PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-fno-math-errno>)
# It can go into a shared library, such as the Python module. With its symbols hidden, that costs no speed.
set_target_properties(drape PROPERTIES
  POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
target_compile_options(drape PRIVATE $<$<AND:$<CXX_COMPILER_ID:GNU,Clang>,$<PLATFORM_ID:Linux>>:-fno-semantic-interposition>)

include(kernels.cmake)

# For the project's own programs, which see the private headers too.
add_library(drape_internal INTERFACE)
target_include_directories(drape_internal INTERFACE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(drape_internal INTERFACE drape fmt::fmt glm::glm)
