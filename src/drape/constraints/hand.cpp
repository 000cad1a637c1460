#include "drape/constraints/hand.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "drape/mesh/survey.hpp"

namespace drape {
namespace {

constexpr double standard_gravity = 9.81;
constexpr double sizes_per_second = 6;  // the hand's top speed
constexpr double closing_time = 0.025;  // s, in which a point that fell behind catches up
constexpr double least_strength = 4;    // in weights of the body
constexpr double most_strength = 15;

Vec3 shortened(const Vec3& vector, double most) {
  const double length = glm::length(vector);
  return length > most ? most / length * vector : vector;
}

}  // namespace

void Hand::grab(const State& state, int body, int vertex, const Vec3& point) {
  release();
  if (body < 0 || body >= count(state.bodies)) return;
  const BodyState& held = state.bodies[body];
  const bool rigid = state.scene.bodies[body].type == BodyType::rigid;
  if (!rigid && (vertex < 0 || vertex >= count(held.positions) || state.particle_of(body, vertex) < 0))
    return;

  body_ = body;
  particle_ = rigid ? -1 : state.particle_of(body, vertex);
  on_rigid_ = Pose{held.rotation, held.positions[0]}.to_local(point);
  target_ = to_ = rigid ? point : held.positions[vertex];
  Extent extent;
  for (const Vec3& corner : held.rest) extent.add(corner);
  size_ = std::max(glm::length(extent.size()), 1.0);
  edge_ = rigid ? size_ : 0;
  for (const Link& edge : held.edges) {
    if (edge.a == vertex || edge.b == vertex) edge_ = std::max(edge_, edge.rest_length);
  }
}

void Hand::begin_frame(const State& state) {
  if (body_ < 0) return;
  const SolverSettings& solver = state.scene.solver;
  from_ = to_;
  if (std::isfinite(length_squared(target_))) {
    to_ += shortened(target_ - to_, sizes_per_second * size_ * solver.time_step);
  }
  // The rigid bodies count too, as the cloth may be carrying them.
  double mass = 0;
  for (int body = 0; body < count(state.bodies); ++body) {
    const std::vector<double>& masses = state.bodies[body].masses;
    if (body == body_ || (particle_ >= 0 && state.scene.bodies[body].type == BodyType::rigid)) {
      mass += std::reduce(masses.begin(), masses.end());
    }
  }
  const double weight = mass * std::max(glm::length(state.scene.gravity), standard_gravity);
  // A pull that moves the particle by more than an edge in a pass draws a spike out of the cloth.
  const double h = solver.time_step / solver.substeps;
  const double inverse_mass = particle_ < 0 ? 0 : state.particles.inverse_mass(particle_);
  const double without_spike =
      inverse_mass > 0 ? solver.iterations * edge_ / (inverse_mass * h * h) : HUGE_VAL;
  strength_ = std::clamp(without_spike, least_strength * weight, most_strength * weight);
}

void Hand::carry(State& state, const Movers& movers, const Substep& substep) {
  if (body_ < 0) return;
  const double h = substep.length;
  const Vec3 hand = from_ + substep.progress * (to_ - from_);
  Particles& particles = state.particles;
  if (particle_ >= 0 && particles.inverse_mass(particle_) == 0) return particles.move_to(particle_, hand);

  // The point moves with the hand and closes a share of the gap, which damps it where the hand is too weak.
  const Vec3 start = particle_ < 0 ? movers[movers.of_body(body_)].start.to_world(on_rigid_)
                                   : particles.position(particle_) - Vec3(particles.travel(particle_));
  const Vec3 stride = h / state.scene.solver.time_step * (to_ - from_);
  const Vec3 closing = std::min(h / closing_time, 1.0) * (hand - stride - start);
  longest_stride_ = sizes_per_second * size_ * h;
  goal_ = start + shortened(stride + closing, longest_stride_);
  lambda_ = Vec3(0);
  most_lambda_ = strength_ * h * h;
}

void Hand::project(State& state, Movers& movers) {
  if (body_ < 0) return;
  Particles& particles = state.particles;
  Mover* rigid = particle_ < 0 ? &movers[movers.of_body(body_)] : nullptr;
  const Vec3 arm = rigid != nullptr ? rigid->start.rotation * on_rigid_ : Vec3(0);
  const Vec3 way =
      goal_ - (rigid != nullptr ? rigid->end().to_world(on_rigid_) : particles.position(particle_));
  if (way == Vec3(0)) return;
  const double weight =
      rigid != nullptr ? rigid->weight(arm, glm::normalize(way)) : particles.inverse_mass(particle_);
  if (weight == 0) return;
  const Vec3 impulse = shortened(lambda_ + way / weight, most_lambda_) - lambda_;
  lambda_ += impulse;
  if (rigid != nullptr) {
    rigid->push(arm, impulse);
  } else {
    particles.move(particle_, weight * impulse);
  }
}

}  // namespace drape
