# Leaves the whole package in python/drape of the build folder.
set(package ${PROJECT_BINARY_DIR}/python/drape)

Python_add_library(drape-python MODULE WITH_SOABI module.cpp)
drape_warnings(drape-python)
set_target_properties(drape-python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package}
  CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
target_compile_definitions(drape-python PRIVATE DRAPE_VERSION="${PROJECT_VERSION}")
target_link_libraries(drape-python PRIVATE drape::drape pybind11::headers)

file(MAKE_DIRECTORY ${package})
file(GLOB sources CONFIGURE_DEPENDS drape/*.py drape/*.pyi drape/py.typed)
foreach(source IN LISTS sources)
  configure_file(${source} ${package} COPYONLY)
endforeach()
