#pragma once

// Which constraints a body has, and how stiff they are.

#include <span>
#include <vector>

#include "drape/constraints/batches.hpp"
#include "drape/solver/state.hpp"

namespace drape {

// In the order of projection: what comes last is met best.
enum class Role { bend, volume, stretch, tether };

struct Material {
  double compliance = 0;
  double stiffness = 1;
  double damping = 0;
};

Material material_of(const Body& body, Role role);

Response response_of(const Material& material, const SolverSettings& solver);

// A body is made of elements, each of which owns a few constraints: the triangles of cloth, the links of a
// net, and the edges and then the tetrahedra of a solid.
int element_count(const Body& body, const BodyState& state);

// Its corners in the untorn mesh, and -1 for the rest.
std::array<int, 4> element_corners(const Body& body, const BodyState& state, int element);

// Null where the body has none in this role.
const ConstraintKind* kind_of(const Body& body, Role role);

std::vector<Constraint> constraints_of(const State& state, int body, Role role,
                                       std::span<const int> elements);

}  // namespace drape
