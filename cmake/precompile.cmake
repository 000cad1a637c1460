# Precompiles the headers of others that nearly every source includes. It pays most where nothing is optimised.
foreach(target drape drape_sandbox_logic drape_sandbox_window drape-tests)
  if(TARGET ${target})
    target_precompile_headers(${target} PRIVATE
      <algorithm> <array> <atomic> <chrono> <cmath> <filesystem> <functional> <map> <memory> <numeric> <optional>
      <span> <stop_token> <string> <thread> <unordered_map> <variant> <vector>
      <fmt/core.h> <glm/geometric.hpp> <glm/mat3x3.hpp> <glm/vec2.hpp> <glm/vec3.hpp>)
  endif()
endforeach()

# After a precompiled header, GCC 12 cannot compile the kernels' intrinsics without optimising.
get_target_property(sources drape SOURCES)
list(FILTER sources INCLUDE REGEX "/(collision|constraints|dynamics)/")
set_source_files_properties(${sources} TARGET_DIRECTORY drape PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
