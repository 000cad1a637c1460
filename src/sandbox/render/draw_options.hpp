#pragma once

namespace drape::sandbox {

// How the user wants things drawn.
struct DrawOptions {
  bool wireframe = false;
  bool particles = false;
  bool check = false;  // on everything, in place of its finish or texture
  bool subdivided = true;
  bool occlusion = true;
  bool fine = true;  // several samples a pixel, a large shadow map and more triangles
  bool operator==(const DrawOptions&) const = default;
};

}  // namespace drape::sandbox
