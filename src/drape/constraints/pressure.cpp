#include "drape/constraints/pressure.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "drape/constraints/stencils.hpp"
#include "drape/error.hpp"
#include "drape/mesh/adjacency.hpp"

namespace drape {
namespace {

// s. Filling a balloon within one substep would fling its skin outwards at tens of metres a second.
constexpr double filling_time = 0.2;

double inflation_after(const State& state, int body, double elapsed) {
  const double goal = state.scene.bodies[body].pressure;
  const double now = state.bodies[body].inflation;
  const double most = std::max({1.0, goal - 1, now - 1}) * elapsed / filling_time;
  return now + std::clamp(goal - now, -most, most);
}

}  // namespace

void Pressure::rebuild(const State& state) {
  balloons_.clear();
  for (int body = 0; body < count(state.bodies); ++body) {
    if (state.scene.bodies[body].pressure <= 0) continue;
    const BodyState& shape = state.bodies[body];
    std::vector<bool> open(shape.pieces, false);
    for (int side = 0; side < count(shape.rings); ++side) {
      if (shape.rings[side] == side) open[shape.piece_of[side_start(shape.triangles, side)]] = true;
    }
    std::vector<int> balloon_of(shape.pieces, -1);
    std::vector<int> place_of(shape.rest.size(), -1);
    for (Triangle triangle : shape.triangles) {
      const int piece = shape.piece_of[triangle[0]];
      if (open[piece]) continue;
      if (balloon_of[piece] < 0) {
        balloon_of[piece] = count(balloons_);
        balloons_.push_back({.body = body});
      }
      Balloon& balloon = balloons_[balloon_of[piece]];
      for (int& corner : triangle) {
        if (place_of[corner] < 0) {
          place_of[corner] = count(balloon.particles);
          balloon.particles.push_back(state.particles.of_vertex[body][corner]);
          balloon.points.push_back(shape.rest[corner]);
        }
        corner = place_of[corner];
      }
      balloon.triangles.push_back(triangle);
    }
  }
  for (Balloon& balloon : balloons_) balloon.rest_volume = measure(balloon);
  std::erase_if(balloons_, [](const Balloon& balloon) { return std::abs(balloon.rest_volume) < 1e-15; });
}

// The volume and its gradients. On a closed surface a vertex's gradient is a third of its triangles' area
// vectors.
double Pressure::measure(Balloon& balloon) {
  const std::vector<Vec3>& p = balloon.points;
  balloon.gradients.assign(p.size(), Vec3(0));
  double volume = 0;
  for (const auto& [a, b, c] : balloon.triangles) {
    const Vec3 third = glm::cross(p[b] - p[a], p[c] - p[a]) * (1.0 / 6);
    volume += glm::dot(p[a] - p[0], third);
    for (const int corner : {a, b, c}) balloon.gradients[corner] += third;
  }
  return volume;
}

void Pressure::project(State& state, const Substep& substep, Pass pass, Team& team) {
  Particles& particles = state.particles;
  team.for_each(count(balloons_), [&](int index) {
    Balloon& balloon = balloons_[index];
    const int size = count(balloon.particles);
    for (int i = 0; i < size; ++i) balloon.points[i] = particles.position(balloon.particles[i]);
    const double scale = 1 / std::sqrt(std::abs(balloon.rest_volume));
    const double goal =
        inflation_after(state, balloon.body, substep.end_time - state.time) * balloon.rest_volume;
    balloon.value = scale * (measure(balloon) - goal);
    double weight = 0;
    for (int i = 0; i < size; ++i) {
      weight += particles.inverse_mass(balloon.particles[i]) * length_squared(scale * balloon.gradients[i]);
    }
    if (pass.first) balloon.lambda = 0;
    if (weight == 0) return;
    const Response r =
        response_of(material_of(state.scene.bodies[balloon.body], Role::volume), state.scene.solver);
    const double change = -r.stiffness * (balloon.value + r.alpha * balloon.lambda) / (weight + r.alpha);
    balloon.lambda += change;
    balloon.value += weight * change;
    for (int i = 0; i < size; ++i) {
      const int particle = balloon.particles[i];
      particles.move(particle, particles.inverse_mass(particle) * change * scale * balloon.gradients[i]);
    }
  });
}

void Pressure::end_frame(State& state) {
  for (int body = 0; body < count(state.bodies); ++body) {
    const bool on = state.scene.bodies[body].pressure > 0;
    state.bodies[body].inflation = on ? inflation_after(state, body, state.scene.solver.time_step) : 1;
  }
}

double Pressure::energy(double h) const {
  double sum = 0;
  for (const Balloon& balloon : balloons_) sum -= balloon.lambda * balloon.value / (2 * h * h);
  return sum;
}

void require_closed(const Scene& scene, int body) {
  const Mesh& mesh = *scene.bodies[body].mesh;
  const std::vector<int> rings = side_rings(mesh.triangles);
  std::vector<int> open;
  for (int side = 0; side < count(rings); ++side) {
    if (rings[side] == side) open.push_back(side);
  }
  if (open.empty()) return;
  const int a = side_start(mesh.triangles, open[0]);
  const int b = side_end(mesh.triangles, open[0]);
  const Vec3 middle = (mesh.positions[a] + mesh.positions[b]) / 2.0;
  throw Error(
      fmt::format("{}: pressure needs a closed mesh, but this one is open along {} edges, the first between "
                  "vertices {} and {} "
                  "(counting from 0), at ({:.4g}, {:.4g}, {:.4g}) in the mesh",
                  name_of(scene, body), open.size(), a, b, middle.x, middle.y, middle.z));
}

}  // namespace drape
