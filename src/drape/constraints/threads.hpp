#pragma once

#include <vector>

#include "drape/dynamics/state.hpp"

namespace drape {

// s, that it takes to wind in a thread of this length and to pull it as hard as it may be.
double winding_time(double length);

// Stitches as inequalities on their lengths. Those of an open seam are wound in at a steady speed, with a
// limit on their tension so that they wait for whatever is in their way. Those that tie a vertex to the
// middle of an edge stay once the seam has closed, and keep it from kinking there.
class Threads {
 public:
  void begin_frame(const State& state);
  void project(Particles& particles, const Substep& substep, bool first_pass);

 private:
  struct Thread {
    std::array<int, 3> particles;
    std::array<double, 3> weights;
    double start_length;  // m, at the start of the frame
    double end_length;
    double max_lambda;
    double lambda = 0;
  };

  void add(const State& state, int body, const Stitch& stitch, double start_length, double end_length,
           double max_force);
  void wind_in(const State& state, int body);

  std::vector<Thread> threads_;
};

}  // namespace drape
