#pragma once

#include <vector>

#include "drape/collision/surfaces.hpp"
#include "drape/core/thread_pool.hpp"

namespace drape {

// The consecutive substeps that share one search for contacts and one check for crossings.
struct CollisionStep {
  int first = 0;
  int substeps = 0;

  int last() const { return first + substeps - 1; }
};

// Every point's straight path over a collision step, in floats, from an origin near the scene.
class Trajectories {
 public:
  void forget_poses() { start_poses.clear(); }
  void begin_frame(const State& state, const Surfaces& surfaces);

  // In the step's first substep, after one pass: the ends are extrapolated from the velocities.
  void predict(const State& state, const Surfaces& surfaces, CollisionStep step, ThreadPool& pool);

  // After its last substep: the ends are where things have really come to.
  void update_ends(const State& state, const Surfaces& surfaces, ThreadPool& pool);

  // Sets where a rigid body ends.
  void move_core(const Surfaces& surfaces, int body, const Pose& end_pose);

  Vec3f displacement(int point) const { return end[point].xyz - start[point].xyz; }
  Vec3 to_world(const Vec3f& position) const { return origin + Vec3(position); }

  Vec3 origin{0};  // whole metres, so that taking it from an anchor loses nothing
  Float4s start;   // by point
  Float4s end;
  std::vector<Pose> start_poses;  // by rigid body
  std::vector<Pose> end_poses;
  std::vector<bool> unmoved;    // by rigid body: it has the same path as in the step before
  std::vector<bool> deforming;  // and its points move within it
};

// A plane collider at one pose, with positions taken from `origin`.
struct Plane {
  Vec3 normal;
  double level;  // normal . any point of it

  Plane(const Fixture& fixture, const Pose& pose, const Vec3& origin = Vec3(0));
  double height_of(const Vec3& point) const { return glm::dot(normal, point) - level; }
};

}  // namespace drape
