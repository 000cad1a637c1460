#include "drape/constraints/stencils.hpp"

#include <algorithm>
#include <cmath>

#include "drape/mesh/adjacency.hpp"

namespace drape {
namespace {

// A vertex of a stencil, and where it is at rest among the others. Beyond a boundary there is none.
struct Node {
  int vertex = -1;
  Vec3 rest{0};
};

class Collector {
 public:
  Collector(const State& state, int body, const ConstraintKind& kind)
      : rest_(state.soft_bodies[body].rest), particle_of_(state.particles.of_vertex[body]), kind_(kind) {}

  Node node(int vertex) const { return {vertex, rest_[vertex]}; }

  void add(std::initializer_list<Node> nodes, RestShape shape = {.parameter = -1}, int element = -1) {
    Constraint constraint{.element = element};
    for (int place = 0; const auto& [vertex, rest] : nodes) {
      shape.present[place] = vertex >= 0;
      shape.points[place] = rest;
      constraint.particles[place] = vertex < 0 ? -1 : particle_of_[vertex];
      // Round a vertex of three triangles, two flaps are one; a particle may stand in a stencil only once.
      const auto earlier = std::span(constraint.particles).first(place);
      if (vertex >= 0 && std::ranges::find(earlier, particle_of_[vertex]) != earlier.end()) {
        if (&kind_ != &shell_constraint) return;
        shape.present[place] = false;
        constraint.particles[place] = -1;
      }
      ++place;
    }
    constraint.rest = kind_.compute_rest_data(shape);
    // An element with no area or volume has no shape to keep.
    if (std::ranges::all_of(constraint.rest, [](float value) { return std::abs(value) < 1e12F; })) {
      found.push_back(constraint);
    }
  }

  std::vector<Constraint> found;

 private:
  const std::vector<Vec3>& rest_;
  const std::vector<int>& particle_of_;
  const ConstraintKind& kind_;
};

// The apex of the triangle across each side.
std::array<Node, 3> flaps_of(const SoftBody& body, int triangle) {
  std::array<Node, 3> flaps;
  for (int k = 0, side = 3 * triangle; k < 3; ++k, ++side) {
    if (body.rings[side] == side) continue;
    const int apex = side_apex(body.triangles, body.rings[side]);
    flaps[k] = {apex, body.rest_corners.empty()
                          ? body.rest[apex]
                          : rest_flap(body.rest_corners, body.triangles, body.rings, side)};
  }
  return flaps;
}

void add_around_triangle(Collector& out, const SoftBody& body, const ConstraintFamily& family, int triangle) {
  const RestCorners rest = body.rest_of(triangle);
  std::array<Node, 3> t;
  for (int k = 0; k < 3; ++k) t[k] = {body.triangles[triangle][k], rest[k]};
  if (family.stencil == Stencil::triangle) {
    RestShape shape{.parameter = family.weave.poisson, .weave = family.weave};
    if (family.kind == &woven_constraint)
      shape.grain = grain_of(*body.mesh, triangle, rest, family.weave.grain);
    return out.add({t[0], t[1], t[2]}, shape, triangle);
  }
  const std::array<Node, 3> flaps = flaps_of(body, triangle);
  if (family.stencil == Stencil::triangle_and_flaps)
    return out.add({t[0], t[1], t[2], flaps[0], flaps[1], flaps[2]});
  for (int k = 0, side = 3 * triangle; k < 3; ++k, ++side) {
    if (family.stencil == Stencil::triangle_edges) {
      if (owns_edge(body.rings, side)) out.add({t[k], t[(k + 1) % 3]});
    } else if (owns_hinge(body.rings, side)) {
      if (family.stencil == Stencil::hinge_apexes) out.add({t[(k + 2) % 3], flaps[k]});
      if (family.stencil == Stencil::hinge) out.add({t[k], t[(k + 1) % 3], t[(k + 2) % 3], flaps[k]});
    }
  }
}

}  // namespace

std::vector<Constraint> constraints_of(const State& state, int body, const ConstraintFamily& family,
                                       std::span<const int> elements) {
  const SoftBody& soft = state.soft_bodies[body];
  Collector out(state, body, *family.kind);
  out.found.reserve(2 * elements.size());
  for (const int element : elements) {
    const auto [a, b, c, d] = soft.elements[element];
    if (family.stencil == Stencil::link) {
      if (c < 0) out.add({out.node(a), out.node(b)}, {.parameter = soft.edges[element].rest_length});
    } else if (family.stencil == Stencil::tetrahedron) {
      if (d >= 0) out.add({out.node(a), out.node(b), out.node(c), out.node(d)});
    } else {
      add_around_triangle(out, soft, family, element);
    }
  }
  return std::move(out.found);
}

}  // namespace drape
