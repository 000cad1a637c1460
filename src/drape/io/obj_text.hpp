#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace drape {

// An OBJ file reduced to what tinyobjloader cannot misread.
struct CleanObj {
  std::string geometry;  // v, vt and f records, checked, with plain numbers and absolute indices
  std::vector<std::string> libraries;  // what follows each mtllib
  std::vector<std::string> materials;  // what follows each usemtl
};

// From decoded text. Throws Error, which names the line.
CleanObj clean_obj(std::string_view text);

}  // namespace drape
