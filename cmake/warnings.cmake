# Turns on the strict warnings for one of the project's own targets.
function(drape_warnings target)
  if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    target_compile_options(${target} PRIVATE
      -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wnon-virtual-dtor
      -Wno-missing-field-initializers $<$<BOOL:${DRAPE_WERROR}>:-Werror>)
  endif()
endfunction()
