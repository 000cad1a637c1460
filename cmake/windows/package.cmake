# What Windows' programs need besides, and the zip that `cpack` makes of them.
enable_language(RC)

add_executable(drape-reader src/windows/reader.cpp)
drape_warnings(drape-reader)
target_link_libraries(drape-reader PRIVATE drape_internal)

add_library(drape_windows OBJECT src/windows/program.rc src/windows/utf8_paths.cpp)
target_link_options(drape_windows INTERFACE LINKER:--wrap=mbrtowc)

foreach(program drape-cli drape-reader drape-sandbox)
  if(TARGET ${program})
    target_link_libraries(${program} PRIVATE drape_windows)
    install(TARGETS ${program} DESTINATION .)
  endif()
endforeach()
if(TARGET drape-sandbox)
  set_target_properties(drape-sandbox PROPERTIES WIN32_EXECUTABLE ON)
endif()

install(DIRECTORY docs DESTINATION .)
install(FILES README.md DESTINATION .)
install(FILES LICENSE DESTINATION licenses RENAME drape.txt)
set(DRAPE_SHIPPED_FILES "" CACHE PATH "A folder of more to ship, such as fonts and the libraries' licences")
if(DRAPE_SHIPPED_FILES)
  install(DIRECTORY ${DRAPE_SHIPPED_FILES}/ DESTINATION .)
endif()

set(CPACK_GENERATOR ZIP)
set(CPACK_STRIP_FILES ON)
set(CPACK_SYSTEM_NAME windows-x64)
include(CPack)
