#pragma once

#include <optional>
#include <span>
#include <stop_token>
#include <vector>

#include "drape/collision/collisions.hpp"
#include "drape/constraints/hand.hpp"
#include "drape/constraints/holds.hpp"
#include "drape/constraints/pressure.hpp"
#include "drape/solver/damping.hpp"
#include "drape/solver/newton.hpp"
#include "drape/solver/schedule.hpp"
#include "drape/solver/wind.hpp"

namespace drape {

// What a World is made of. step.cpp runs it, and setup.cpp keeps its parts in line with the scene.
class Simulation {
 public:
  Simulation(const Scene& scene, int threads);

  void step(const std::stop_token& stop);

  bool accepts(const Scene& scene) const;
  void configure(const Scene& scene);

  // Follows a tear or a cut that changed these triangles.
  void follow_split(int body, std::span<const int> triangles);

  // Builds every part again from the bodies' states.
  void rebuild();

  State state;
  Team team;
  Schedule schedule;
  Movers movers;
  Holds holds;
  Hand hand;
  Pressure pressure;
  Collisions collisions;
  Aerodynamics aerodynamics;
  DeformationDamping deformation_damping;
  Newton newton;

  double last_substep = 0;            // s; 0 while the multipliers hold nothing
  std::vector<Vec3> kept_pin_forces;  // from before the multipliers were lost, by body
  bool records_residuals = false;
  std::vector<double> residuals;

 private:
  void tear_overstrained();
  void begin_frame();
  void advance_anchors();
  void run_substep(const Substep& substep, bool last, const std::stop_token& stop);
  void predict(const Substep& substep);
  void project(const Substep& substep, Pass pass);
  void solve_by_newton(const Substep& substep, const std::stop_token& stop);
  void end_frame();
  void keep_pin_forces();
};

}  // namespace drape
