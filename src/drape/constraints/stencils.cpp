#include "drape/constraints/stencils.hpp"

#include <algorithm>
#include <cmath>

#include "drape/mesh/adjacency.hpp"

namespace drape {
namespace {

class Collector {
 public:
  Collector(const State& state, int body, const ConstraintKind& kind)
      : rest_(state.bodies[body].rest), particle_of_(state.particles.of_vertex[body]), kind_(kind) {}

  void add(std::initializer_list<int> vertices, double parameter = -1) {
    RestShape shape{.parameter = parameter};
    Constraint constraint;
    for (int place = 0; const int vertex : vertices) {
      shape.present[place] = vertex >= 0;
      if (vertex >= 0) shape.points[place] = rest_[vertex];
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
    constraint.rest = kind_.remember(shape);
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

void add_stretch(Collector& out, const Body& body, const BodyState& state, int triangle) {
  const Triangle& t = state.triangles[triangle];
  if (body.stretch.model == StretchModel::membrane) return out.add({t[0], t[1], t[2]}, body.stretch.poisson);
  for (int k = 0; k < 3; ++k) {
    if (owns_edge(state.rings, 3 * triangle + k)) out.add({t[k], t[(k + 1) % 3]});
  }
}

void add_bend(Collector& out, const Body& body, const BodyState& state, int triangle) {
  const Triangle& t = state.triangles[triangle];
  Triangle flaps;
  for (int k = 0, side = 3 * triangle; k < 3; ++k, ++side) {
    flaps[k] = state.rings[side] == side ? -1 : side_apex(state.triangles, state.rings[side]);
  }
  if (body.bend.model == BendModel::shell) return out.add({t[0], t[1], t[2], flaps[0], flaps[1], flaps[2]});
  for (int k = 0; k < 3; ++k) {
    if (!owns_hinge(state.rings, 3 * triangle + k)) continue;
    if (body.bend.model == BendModel::distance) {
      out.add({t[(k + 2) % 3], flaps[k]});
    } else {
      out.add({t[k], t[(k + 1) % 3], t[(k + 2) % 3], flaps[k]});
    }
  }
}

// A modulus of zero resists nothing.
double inverse_of(double modulus) { return 1 / std::max(modulus, 1e-15); }

}  // namespace

Material material_of(const Body& body, Role role) {
  const bool cloth = body.type == BodyType::cloth;
  switch (role) {
    case Role::bend:
      return {body.bend.model == BendModel::shell ? inverse_of(body.bend.rigidity) : body.bend.compliance,
              body.bend.stiffness};
    case Role::volume:
      return {body.volume.compliance, body.volume.stiffness};
    case Role::stretch:
      return {cloth && body.stretch.model == StretchModel::membrane ? inverse_of(body.stretch.modulus)
                                                                    : body.stretch.compliance,
              body.stretch.stiffness, body.damping.constraint};
    case Role::tether:
      break;
  }
  return {};
}

Response response_of(const Material& material, const SolverSettings& solver) {
  if (solver.method == Method::pbd) {
    const double k = material.stiffness;
    return {static_cast<float>(solver.scale_stiffness ? 1 - std::pow(1 - k, 1.0 / solver.iterations) : k)};
  }
  const double h = solver.time_step / solver.substeps;
  return {1, static_cast<float>(std::min(material.compliance / (h * h), 1e30)),
          static_cast<float>(std::min(material.compliance * material.damping / h, 1e20))};
}

int element_count(const Body& body, const BodyState& state) {
  if (body.type == BodyType::rigid) return 0;
  return body.type == BodyType::cloth ? count(state.triangles)
                                      : count(state.edges) + count(body.mesh->tetrahedra);
}

std::array<int, 4> element_corners(const Body& body, const BodyState& state, int element) {
  if (body.type == BodyType::cloth) {
    const Triangle& t = body.mesh->triangles[element];
    return {t[0], t[1], t[2], -1};
  }
  if (element < count(state.edges)) return {state.edges[element].a, state.edges[element].b, -1, -1};
  return body.mesh->tetrahedra[element - count(state.edges)];
}

const ConstraintKind* kind_of(const Body& body, Role role) {
  const bool cloth = body.type == BodyType::cloth;
  if (role == Role::stretch) {
    return cloth && body.stretch.model == StretchModel::membrane ? &membrane_constraint
                                                                 : &distance_constraint;
  }
  if (role == Role::volume) return body.type == BodyType::solid ? &tet_volume_constraint : nullptr;
  switch (cloth ? body.bend.model : BendModel::none) {
    case BendModel::distance:
      return &distance_constraint;
    case BendModel::dihedral:
      return &dihedral_constraint;
    case BendModel::isometric:
      return &isometric_constraint;
    case BendModel::shell:
      return &shell_constraint;
    case BendModel::none:
      break;
  }
  return nullptr;
}

std::vector<Constraint> constraints_of(const State& state, int body, Role role,
                                       std::span<const int> elements) {
  const Body& description = state.scene.bodies[body];
  const BodyState& shape = state.bodies[body];
  Collector out(state, body, *kind_of(description, role));
  out.found.reserve(2 * elements.size());
  for (const int element : elements) {
    if (description.type == BodyType::cloth) {
      (role == Role::stretch ? add_stretch : add_bend)(out, description, shape, element);
    } else if (const auto [a, b, c, d] = element_corners(description, shape, element); c < 0) {
      if (role == Role::stretch) out.add({a, b}, shape.edges[element].rest_length);
    } else if (role == Role::volume) {
      out.add({a, b, c, d});
    }
  }
  return std::move(out.found);
}

}  // namespace drape
