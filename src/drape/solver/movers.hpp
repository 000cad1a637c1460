#pragma once

#include <vector>

#include "drape/solver/state.hpp"

namespace drape {

// A collider or a rigid body during a substep (Mueller et al. 2020). A collider has no inverse mass.
// An arm runs from its centre to a point on it, at the start of the substep.
struct Mover {
  Pose start;
  Vec3 move{0};  // so far in this substep
  Vec3 turn{0};  // axis times angle
  double inverse_mass = 0;
  Mat3 inverse_inertia{0};  // in world axes
  Vec3 extra_move{0};       // what a bounce adds to the velocity, times the substep
  Vec3 extra_turn{0};

  Pose end() const { return {rotation_about(turn) * start.rotation, start.position + move}; }
  Vec3 travel_at(const Vec3& arm) const { return move + glm::cross(turn, arm); }

  // The inverse mass that a push along this unit direction meets.
  double weight(const Vec3& arm, const Vec3& direction) const {
    const Vec3 lever = glm::cross(arm, direction);
    return inverse_mass + glm::dot(lever, inverse_inertia * lever);
  }

  void push(const Vec3& arm, const Vec3& impulse) {
    move += inverse_mass * impulse;
    turn += inverse_inertia * glm::cross(arm, impulse);
  }
};

// About its own axes, for a uniform solid.
Vec3 principal_inertia(const Body& body);

Pose collider_pose(const Collider& collider, const Pose& placement, double time);

// The colliders, and after them the rigid bodies.
class Movers {
 public:
  void begin_frame(const State& state);
  void predict(const State& state, const Substep& substep);
  void end_substep(const Substep& substep);
  void end_frame(State& state) const;
  bool finite() const;

  int of_body(int body) const { return of_body_[body]; }
  Mover& operator[](int index) { return movers_[index]; }
  const Mover& operator[](int index) const { return movers_[index]; }
  int size() const { return count(movers_); }

 private:
  struct Rigid {
    int body = 0;
    Vec3 inertia{0};
    Vec3 velocity{0};
    Vec3 momentum{0};  // angular; keeping this and not the spin makes a free body tumble correctly
    Vec3 predicted_turn{0};
  };

  std::vector<Mover> movers_;
  std::vector<Rigid> rigids_;
  std::vector<int> of_body_;
  std::vector<Pose> next_placements_;
};

}  // namespace drape
