#pragma once

#include <string>
#include <vector>

#include "drape/io/export_mesh.hpp"

namespace drape {

// Binary glTF with a morph target for each frame after the first. A mesh has its last frame's vertices
// throughout, so a tear is a seam that opens. Closing a seam changes the triangles, which glTF cannot
// animate, so the body goes on as another mesh, and each is scaled to nothing outside its own frames.
class GlbAnimation {
 public:
  // Every frame has the same bodies. Throws Error past the format's size.
  void add(double time, std::vector<ExportMesh> meshes);
  std::string bytes() const;

  // A run of one body's frames.
  struct Track {
    int first_frame = 0;
    int frames = 0;
    ExportMesh last;
    std::vector<std::vector<glm::vec3>> positions;                  // a collider that has not moved has one
    std::vector<std::pair<int, std::vector<Triangle>>> topologies;  // each with its first of these frames
  };

 private:
  std::vector<double> times_;
  std::vector<std::vector<Track>> tracks_;  // for each body
  double size_ = 0;
};

}  // namespace drape
