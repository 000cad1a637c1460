#pragma once

#include "sandbox/simulation/frame.hpp"

namespace drape::sandbox {

Instruments instruments_of(const Presentation& presentation);

// What the user is looking at.
struct View {
  Viewpoint camera;
  Instruments instruments;
  bool flat_panels = false;
  int focused_pane = 0;

  // Takes a scene's camera and instruments; without a camera, it frames everything.
  void adopt(const Presentation& presentation, const Frame& frame);
  void store(Presentation& presentation) const;
  void frame_all(const Frame& frame);
  // Keeps up with a figure whose clip carries it and its garment away.
  void follow_figure(const Frame& frame);

 private:
  Vec3 followed_{0};  // m, how far that has moved the camera
};

}  // namespace drape::sandbox
