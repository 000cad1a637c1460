#include "drape/solver/state.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <glm/trigonometric.hpp>
#include <numeric>

#include "drape/mesh/adjacency.hpp"
#include "drape/mesh/groups.hpp"
#include "drape/mesh/survey.hpp"

namespace drape {
namespace {

std::vector<Link> edges_of(const BodyState& state, const Body& body) {
  std::vector<Link> edges;
  if (body.type == BodyType::net) {
    edges = body.mesh->links;
    for (Link& link : edges) link.rest_length *= body.placement.scale;
  } else if (body.type == BodyType::solid) {
    for (const Tetrahedron& tet : body.mesh->tetrahedra) {
      for (int a = 0; a < 4; ++a) {
        for (int b = 0; b < a; ++b) edges.push_back({std::min(tet[a], tet[b]), std::max(tet[a], tet[b])});
      }
    }
    std::ranges::sort(edges, {}, [](const Link& link) { return std::pair(link.a, link.b); });
    edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  } else {
    for (int side = 0; side < count(state.rings); ++side) {
      if (owns_edge(state.rings, side)) {
        edges.push_back({side_start(state.triangles, side), side_end(state.triangles, side)});
      }
    }
  }
  for (Link& edge : edges) {
    if (edge.rest_length < 0) edge.rest_length = glm::distance(state.rest[edge.a], state.rest[edge.b]);
  }
  return edges;
}

// Each vertex's share of the area, or of a solid's volume.
std::vector<double> shares_of(const BodyState& state, const Body& body) {
  const std::vector<Vec3>& p = state.rest;
  std::vector<double> shares(p.size(), 0);
  if (body.type == BodyType::solid) {
    for (const Tetrahedron& tet : body.mesh->tetrahedra) {
      const double volume = std::abs(signed_volume(p, tet));
      for (const int corner : tet) shares[corner] += volume / 4;
    }
    return shares;
  }
  for (const Triangle& triangle : state.triangles) {
    const double area = glm::length(area_vector(p, triangle)) / 2;
    for (const int corner : triangle) shares[corner] += area / 3;
  }
  return shares;
}

}  // namespace

int State::particle_of(int body, int vertex) const {
  const std::vector<int>& welded_to = scene.bodies[body].mesh->welded_to;
  return particles.of_vertex[body][vertex < count(welded_to) ? welded_to[vertex] : vertex];
}

BodyState starting_state(const Body& body) {
  BodyState state;
  const bool rigid = body.type == BodyType::rigid;
  state.positions =
      rigid ? std::vector{body.placement.translate} : placed_positions(*body.mesh, body.placement);
  state.rest = state.positions;
  state.origins.resize(state.positions.size());
  std::iota(state.origins.begin(), state.origins.end(), 0);
  if (rigid) {
    state.rotation = pose_of(body.placement).rotation;
    state.angular_velocity = glm::radians(body.spin);
  } else {
    state.triangles = body.mesh->triangles;
    update_topology(state, body);
  }
  update_masses(state, body);

  const double mass = std::reduce(state.masses.begin(), state.masses.end());
  Vec3 centre(0);
  for (int v = 0; v < count(state.rest); ++v) centre += state.masses[v] / mass * state.rest[v];
  for (int v = 0; v < count(state.rest); ++v) {
    const Vec3 velocity = body.velocity + glm::cross(glm::radians(body.spin), state.rest[v] - centre);
    state.velocities.push_back(state.masses[v] > 0 ? velocity : Vec3(0));
  }
  return state;
}

void update_topology(BodyState& state, const Body& body) {
  const int vertices = count(state.origins);
  state.rest.resize(vertices);
  for (int v = count(body.mesh->positions); v < vertices; ++v) state.rest[v] = state.rest[state.origins[v]];
  state.rings = side_rings(state.triangles);
  state.edges = edges_of(state, body);

  Groups joined(vertices);
  for (const Link& edge : state.edges) joined.join(edge.a, edge.b);
  state.piece_of.resize(vertices);
  state.pieces = 0;
  for (int v = 0; v < vertices; ++v) {
    state.piece_of[v] = joined.leader(v) == v ? state.pieces++ : state.piece_of[joined.leader(v)];
  }
  ++state.topology_version;
}

void update_masses(BodyState& state, const Body& body) {
  if (body.type == BodyType::rigid) {
    state.masses = {body.mass};
  } else if (body.type == BodyType::net) {
    state.masses = body.mesh->masses;
    if (body.particle_mass > 0) state.masses.assign(state.rest.size(), body.particle_mass);
  } else if (body.particle_mass > 0) {
    // The halves of a torn vertex share its mass.
    state.masses = shares_of(state, body);
    std::vector<double> whole(state.masses.size(), 0);
    for (int v = 0; v < count(whole); ++v) whole[state.origins[v]] += state.masses[v];
    for (int v = 0; v < count(whole); ++v) {
      if (state.masses[v] > 0)
        state.masses[v] = body.particle_mass * (state.masses[v] / whole[state.origins[v]]);
    }
  } else {
    state.masses = shares_of(state, body);
    for (double& mass : state.masses) mass *= body.density;
  }
}

std::string name_of(const Scene& scene, int body) {
  const std::string& name = scene.bodies[body].name;
  return name.empty() ? fmt::format("bodies.{}", body) : fmt::format("bodies.{} (\"{}\")", body, name);
}

}  // namespace drape
