#include "drape/constraints/tethering.hpp"

#include "drape/mesh/geodesic.hpp"
#include "drape/mesh/groups.hpp"

namespace drape {
namespace {

constexpr int most_groups = 4;

std::vector<std::vector<int>> pin_groups(const State& state, int body) {
  const std::vector<int>& particle_of = state.particles.of_vertex[body];
  const auto pinned = [&](int v) {
    return particle_of[v] >= 0 && state.particles.inverse_mass(particle_of[v]) == 0;
  };
  Groups islands(count(particle_of));
  for (const Link& edge : state.bodies[body].edges) {
    if (pinned(edge.a) && pinned(edge.b)) islands.join(edge.a, edge.b);
  }
  std::vector<std::vector<int>> groups;
  std::vector<int> group_of(particle_of.size());
  for (int vertex = 0, next = 0; vertex < count(particle_of); ++vertex) {
    if (!pinned(vertex)) continue;
    if (islands.leader(vertex) == vertex) group_of[vertex] = next++ % most_groups;
    const int group = group_of[islands.leader(vertex)];
    if (group == count(groups)) groups.emplace_back();
    groups[group].push_back(vertex);
  }
  return groups;
}

}  // namespace

std::vector<std::vector<Constraint>> tether_rounds(const State& state, int body) {
  std::vector<std::vector<Constraint>> rounds;
  if (!state.scene.bodies[body].tethers) return rounds;
  const BodyState& shape = state.bodies[body];
  const Particles& particles = state.particles;
  const Geodesics geodesics(shape.rest, shape.edges, shape.triangles);
  for (const std::vector<int>& pins : pin_groups(state, body)) {
    const std::vector<Geodesics::Nearest> nearest = geodesics.from(pins);
    std::vector<Constraint>& round = rounds.emplace_back();
    for (const Particles::Run& run : particles.runs) {
      for (int particle = run.begin; run.body == body && particle < run.end; ++particle) {
        if (particles.inverse_mass(particle) == 0) continue;
        const auto [pin, distance] = nearest[particles.vertices[particle]];
        if (pin < 0) continue;
        round.push_back({{particle, particles.of_vertex[body][pin]},
                         tether_constraint.remember({.parameter = distance})});
      }
    }
  }
  return rounds;
}

}  // namespace drape
