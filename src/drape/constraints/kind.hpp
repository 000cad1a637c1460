#pragma once

#include <array>
#include <vector>

#include "drape/solver/particles.hpp"

namespace drape {

inline constexpr int most_particles = 6;  // in one constraint
inline constexpr int most_rows = 3;
inline constexpr int most_rest_values = 10;

// A constraint's particles at rest, from which its kind works out what to remember.
struct RestShape {
  std::array<Vec3, most_particles> points;
  std::array<bool, most_particles> present{};  // a stencil at a boundary lacks some
  double parameter = 0;                        // a link's rest length, a membrane's Poisson's ratio
};

using RestValues = std::array<float, most_rest_values>;

// The rows C of a constraint, whose energy is |C|^2 / (2 compliance), and their gradients by particle.
struct Evaluation {
  std::array<double, most_rows> values{};
  std::array<std::array<Vec3, most_particles>, most_rows> gradients{};
};

// One projection serves both methods:
//   delta lambda = -k (C + alpha lambda + gamma grad C . travel) / ((1 + gamma) grad C W grad C + alpha)
// PBD has alpha = gamma = 0 (Mueller et al. 2006); XPBD has k = 1 (Macklin et al. 2016, eq. 26).
struct Response {
  float stiffness = 1;  // k
  float alpha = 0;      // compliance / h^2
  float gamma = 0;      // compliance beta / h
};

struct Pass {
  bool first = true;  // of its substep, so the multipliers start from zero
  bool keep = true;   // a later pass or a measurement will read the multipliers
  bool backward = false;
  bool from_memory = false;  // the scene is too large for the caches
};

struct Batches;

// A kind of constraint: one file in this folder each.
struct ConstraintKind {
  int particles;
  int rows;
  int rest_values;
  RestValues (*remember)(const RestShape& shape);
  Evaluation (*evaluate)(const Vec3* points, const RestValues& rest);  // in double
  void (*project)(Batches& batches, Particles& particles, const Response& response, Pass pass);
};

extern const ConstraintKind distance_constraint;
extern const ConstraintKind dihedral_constraint;
extern const ConstraintKind isometric_constraint;
extern const ConstraintKind membrane_constraint;
extern const ConstraintKind shell_constraint;
extern const ConstraintKind tet_volume_constraint;
extern const ConstraintKind tether_constraint;

}  // namespace drape
