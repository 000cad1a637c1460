#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "drape/mesh/mesh.hpp"

namespace drape {

// An OBJ file reduced to what tinyobjloader cannot misread.
struct CleanObj {
  std::string geometry;  // v, vt and f records, checked, with plain numbers and absolute indices
  std::vector<std::string> libraries;  // what follows each mtllib
  std::vector<FaceGroup> groups;       // from g and usemtl, and from o where an object has no g
  std::vector<Stitch> stitches;
  std::vector<Link> lines;  // from l records, counted from 0, and not checked
};

// From decoded text. Throws Error, which names the line.
CleanObj clean_obj(std::string_view text);

}  // namespace drape
