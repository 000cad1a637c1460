#pragma once

#include <vector>

#include "drape/constraints/kind.hpp"
#include "drape/solver/movers.hpp"

namespace drape {

// Pins and attachments. A hard one carries its particle, which has no inverse mass. A soft one, or one to a
// rigid body, is a spring of zero length.
class Holds {
 public:
  struct Hold {
    int body = 0;
    int particle = 0;
    int attachment = -1;  // -1 for a pin
    bool hard = true;
    Vec3 home{0};   // where it belongs before any motion; in a rigid body's own axes if it holds on to one
    Vec3 pivot{0};  // of the motion

    Vec3 lag{0};     // from where it belongs, at the start of the frame
    Vec3 goal{0};    // in this substep
    Vec3 lambda{0};  // a spring's force on the particle, times h^2
  };

  // Follows the scene's pins, attachments and masses, and sets every particle's inverse mass.
  void rebuild(State& state);

  void begin_frame(const State& state);

  // After the prediction: moves the hard ones, and finds the springs' goals.
  void carry(State& state, const Substep& substep);

  void project(State& state, Movers& movers);

  std::vector<Hold>& all() { return holds_; }

 private:
  std::vector<Hold> holds_;
};

}  // namespace drape
