#include "drape/constraints/threads.hpp"

#include <algorithm>
#include <cmath>

#include "drape/mesh/stitches.hpp"

namespace drape {
namespace {

constexpr double winding_speed = 0.6;   // m/s
constexpr double starting_time = 0.15;  // s, to reach that speed
constexpr double arriving_time = 0.08;  // s; a thread is at least this long from closing at its speed
constexpr double least_speed = 0.05;    // m/s

// N for a metre of seam. The limit starts low and doubles, so that a seam takes no more force than it needs.
constexpr double first_tension = 5;
constexpr double doubling_time = 0.17;  // s
constexpr double most_tension = 300;

// Of its edge, how far a vertex may stand off it in a closed seam.
constexpr double slack_share = 0.1;

}  // namespace

double winding_time(double length) {
  return std::max(starting_time + length / winding_speed,
                  doubling_time * std::log2(most_tension / first_tension));
}

void Threads::add(const State& state, int body, const Stitch& stitch, double start_length, double end_length,
                  double max_force) {
  const double h = state.solver.substep();
  Thread thread{{state.particle_of(body, stitch.vertex), state.particle_of(body, stitch.from),
                 state.particle_of(body, stitch.to)},
                {1, stitch.along - 1, -stitch.along},
                start_length,
                end_length,
                max_force * h * h};
  const auto [vertex, from, to] = thread.particles;
  if (std::min({vertex, from, to}) >= 0 && vertex != from && vertex != to) threads_.push_back(thread);
}

void Threads::wind_in(const State& state, int body) {
  const SoftBody& cloth = state.soft_bodies[body];
  const double frame = state.solver.time_step;
  const double time = cloth.sewing_time + frame;
  const double force =
      std::min(first_tension * std::exp2(time / doubling_time), most_tension) * mean_edge(cloth);
  const double top_speed = winding_speed * std::min(time / starting_time, 1.0);
  const double closed = 1.2 * seam_thickness_share * cloth.thickness;
  for (const Stitch& stitch : cloth.stitches) {
    const double length =
        glm::distance(cloth.positions[stitch.vertex], stitched_point(stitch, cloth.positions));
    const double speed = std::min(std::max(length / arriving_time, least_speed), top_speed);
    add(state, body, stitch, std::max(length, closed), std::max(length - speed * frame, closed), force);
  }
}

void Threads::begin_frame(const State& state) {
  threads_.clear();
  for (int body = 0; body < count(state.soft_bodies); ++body) {
    const SoftBody& cloth = state.soft_bodies[body];
    if (cloth.is_sewing()) wind_in(state, body);
    // A tear may have run through any of them.
    if (!cloth.is_sewn() || cloth.is_torn()) continue;
    for (const Stitch& stitch : cloth.stitches) {
      if (stitch.from == stitch.to) continue;
      const double edge = cloth.scale * glm::distance(cloth.open_mesh->positions[stitch.from],
                                                      cloth.open_mesh->positions[stitch.to]);
      add(state, body, stitch, slack_share * edge, slack_share * edge, most_tension * edge);
    }
  }
}

void Threads::project(Particles& particles, const Substep& substep, bool first_pass) {
  for (Thread& thread : threads_) {
    if (first_pass) thread.lambda = 0;
    Vec3 gap(0);
    double inverse_mass = 0;
    for (int i = 0; i < 3; ++i) {
      const double weight = thread.weights[i];
      gap += weight * (particles.position(thread.particles[i]) - particles.position(thread.particles[0]));
      inverse_mass += weight * weight * particles.inverse_mass(thread.particles[i]);
    }
    const double length = glm::length(gap);
    if (length == 0 || inverse_mass == 0) continue;
    const double allowed = std::lerp(thread.start_length, thread.end_length, substep.progress);
    const double lambda =
        std::clamp(thread.lambda + (length - allowed) / inverse_mass, 0.0, thread.max_lambda);
    const Vec3 impulse = (thread.lambda - lambda) / length * gap;
    thread.lambda = lambda;
    for (int i = 0; i < 3; ++i) {
      const int particle = thread.particles[i];
      particles.move(particle, thread.weights[i] * particles.inverse_mass(particle) * impulse);
    }
  }
}

}  // namespace drape
