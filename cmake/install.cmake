# What `cmake --install` and `cpack` deliver. Scenes and shaders are compiled into the programs.
if(WIN32)
  include(${CMAKE_CURRENT_LIST_DIR}/windows/package.cmake)
  return()
endif()

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/drape)
install(TARGETS drape EXPORT drape-targets FILE_SET HEADERS)
install(EXPORT drape-targets NAMESPACE drape:: DESTINATION ${config_folder})
# A program written against any release works with every later one.
write_basic_package_version_file(drape-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/drape-config.cmake ${PROJECT_BINARY_DIR}/drape-config-version.cmake
  DESTINATION ${config_folder})
install(DIRECTORY docs/ DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)

if(TARGET drape-cli)
  install(TARGETS drape-cli)
endif()
if(TARGET drape-sandbox)
  install(TARGETS drape-sandbox)
  install(FILES packaging/drape.desktop DESTINATION ${CMAKE_INSTALL_DATADIR}/applications)
  install(FILES packaging/drape.svg DESTINATION ${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The Drape project")
set(CPACK_PACKAGE_DESCRIPTION "Load a mesh, pull the cloth about, and compare solvers side by side.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS libgl1)  # opened at run time, so no scan finds it
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS fonts-inter)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libassimp-dev, libfmt-dev, libhwy-dev, libtinygltf-dev, libtinyobjloader-dev, zlib1g-dev")
include(CPack)
