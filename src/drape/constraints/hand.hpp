#pragma once

#include "drape/solver/movers.hpp"

namespace drape {

// The mouse's hold on a particle or a rigid body. Its speed and its strength are limited, in proportion to
// what it holds, so no yank can wreck the cloth.
class Hand {
 public:
  void grab(const State& state, int body, int vertex, const Vec3& point);
  void drag(const Vec3& target) { target_ = target; }
  void release() { body_ = -1; }

  void begin_frame(const State& state);

  // After the prediction: finds where the held point should be at the end of the substep, and takes a pin
  // there.
  void carry(State& state, const Movers& movers, const Substep& substep);

  void project(State& state, Movers& movers);

  int particle() const { return body_ < 0 ? -1 : particle_; }
  const Vec3& goal() const { return goal_; }
  double strength() const { return strength_; }              // N
  double longest_stride() const { return longest_stride_; }  // m, in one substep

 private:
  int body_ = -1;
  int particle_ = -1;  // -1 for a rigid body
  Vec3 on_rigid_{0};   // in its own axes
  double size_ = 0;    // m, of the body
  double edge_ = 0;    // m, the longest at the held vertex

  Vec3 target_{0};
  Vec3 from_{0};  // the hand's way during this frame
  Vec3 to_{0};
  double strength_ = 0;

  Vec3 goal_{0};
  Vec3 lambda_{0};
  double most_lambda_ = 0;
  double longest_stride_ = 0;
};

}  // namespace drape
