#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <cmath>

#include "drape/error.hpp"
#include "drape/solver/forces.hpp"
#include "drape/solver/integration.hpp"
#include "drape/solver/simulation.hpp"
#include "drape/solver/tearing.hpp"

namespace drape {
namespace {

// An offset stays within this many strides of its anchor, and so keeps all but five of its bits.
constexpr int substeps_per_anchor = 32;

void load(State& state, const Particles::Run& run, double h) {
  Particles& particles = state.particles;
  const Vec3* positions = state.bodies[run.body].positions.data();
  const Vec3* velocities = state.bodies[run.body].velocities.data();
  const int* vertices = particles.vertices.data();
  int end = run.begin;
  for (; end < run.end && vertices[end] >= 0; ++end) {
    particles.anchors[end] = {positions[vertices[end]]};
    particles.strides[end] = {h * velocities[vertices[end]]};
  }

  for (int i = run.begin; i < end; ++i) {
    const Quad offset{positions[vertices[i]] - Vec3(particles.anchors[i].xyz), particles.inverse_mass(i)};
    particles.offsets[i] = offset;
    particles.predicted[i] = offset;
  }
  // A frame that blew up may have left anything in the spare ones.
  for (int i = end; i < run.end; ++i)
    particles.offsets[i] = particles.predicted[i] = particles.strides[i] = particles.anchors[i] = {};
}

void store(State& state, const Particles::Run& run, double h) {
  const Particles& particles = state.particles;
  BodyState& body = state.bodies[run.body];
  const double per_second = 1 / h;
  for (int i = run.begin; i < run.end; ++i) {
    const int vertex = particles.vertices[i];
    if (vertex < 0) continue;
    body.positions[vertex] = particles.position(i);
    body.velocities[vertex] = per_second * Vec3(particles.travel(i));
  }
}

bool is_sane(const Particles& particles, const Particles::Run& run) {
  float sum = 0;
  for (int i = run.begin; i < run.end; ++i)
    sum += glm::dot(particles.offsets[i].xyz, particles.offsets[i].xyz);
  return sum < 1e20F;
}

void follow_welds(BodyState& body, const Mesh& mesh) {
  for (int vertex = 0; vertex < count(mesh.welded_to); ++vertex) {
    body.positions[vertex] = body.positions[mesh.welded_to[vertex]];
    body.velocities[vertex] = body.velocities[mesh.welded_to[vertex]];
  }
}

}  // namespace

void Simulation::step(const std::stop_token& stop) {
  tear_overstrained();
  const SolverSettings& solver = state.scene.solver;
  team.run(solver.method == Method::newton ? 1 : std::max(schedule.width(), collisions.width()), [&] {
    begin_frame();
    for (int index = 0; index < solver.substeps; ++index) {
      if (index > 0 && index % substeps_per_anchor == 0) advance_anchors();
      const double progress = (index + 1.0) / solver.substeps;
      run_substep({solver.time_step / solver.substeps, progress, state.time + progress * solver.time_step},
                  index + 1 == solver.substeps, stop);
      if (stop.stop_requested()) return;
    }
    end_frame();
  });
}

// Algorithm 1 of Macklin et al. 2019. Velocities need no update of their own: see Particles::travel().
void Simulation::run_substep(const Substep& substep, bool last, const std::stop_token& stop) {
  const SolverSettings& solver = state.scene.solver;
  predict(substep);
  const auto record = [&](bool projected) {
    if (!last || !records_residuals) return;
    if (!projected) residuals.clear();
    residuals.push_back(stretch_residual(*this, projected));
  };
  record(false);
  if (solver.method == Method::newton) {
    solve_by_newton(substep, stop);
    record(true);
  } else {
    for (int iteration = 0; iteration < solver.iterations && !stop.stop_requested(); ++iteration) {
      project(substep, {.first = iteration == 0, .keep = last || solver.iterations > 1});
      record(true);
    }
    collisions.prevent_crossings(state, movers, substep, team);
    collisions.bounce(state.particles, movers);
  }
  movers.end_substep(substep);
  deformation_damping.apply(state, substep);
}

void Simulation::predict(const Substep& substep) {
  const double h = substep.length;
  const Vec3f fall(h * h * state.scene.gravity);
  aerodynamics.apply(state, substep);
  team.for_each(count(state.particles.runs), [&](int index) {
    const Particles::Run& run = state.particles.runs[index];
    const double air = state.scene.bodies[run.body].damping.air;
    drape::predict(state.particles, run, fall, static_cast<float>(-std::expm1(-air * h)));
  });
  movers.predict(state, substep);
  holds.carry(state, substep);
  hand.carry(state, movers, substep);
}

// Contacts are found after the first pass, which moves particles far more than gravity does.
void Simulation::project(const Substep& substep, Pass pass) {
  schedule.project(state.particles, pass, team);
  pressure.project(state, substep, pass, team);
  holds.project(state, movers);
  hand.project(state, movers);
  if (pass.first) collisions.find_contacts(state, movers, substep, team);
  collisions.project(state.particles, movers);
}

void Simulation::solve_by_newton(const Substep& substep, const std::stop_token& stop) {
  newton.solve(state, holds, hand, substep, stop);
  if (stop.stop_requested()) return;
  collisions.find_contacts(state, movers, substep, team);
  if (collisions.any_violated(state.particles, movers)) {
    throw Error(
        fmt::format("Newton cannot solve contact, and the cloth touches something in frame {}; use xpbd",
                    state.frame + 1));
  }
}

void Simulation::tear_overstrained() {
  for (int body = 0; body < count(state.bodies); ++body) {
    const Body& description = state.scene.bodies[body];
    if (description.type != BodyType::cloth || description.tear_strain <= 0) continue;
    follow_split(body, tear(state.bodies[body], description.tear_strain));
  }
}

void Simulation::begin_frame() {
  const SolverSettings& solver = state.scene.solver;
  last_substep = 0;
  team.for_each(count(state.particles.runs),
                [&](int run) { load(state, state.particles.runs[run], solver.time_step / solver.substeps); });
  schedule.follow_anchors(state.particles, team);
  movers.begin_frame(state);
  holds.begin_frame(state);
  hand.begin_frame(state);
  aerodynamics.begin_frame(state);
  collisions.begin_frame(state, movers);
  if (solver.method == Method::newton) newton.begin_frame(state, schedule);
}

void Simulation::advance_anchors() {
  team.for_each(count(state.particles.runs),
                [&](int run) { drape::advance_anchors(state.particles, state.particles.runs[run]); });
  schedule.follow_anchors(state.particles, team);
}

// Nothing before this has touched the bodies' states, so a frame that fails or is stopped leaves no trace.
void Simulation::end_frame() {
  const SolverSettings& solver = state.scene.solver;
  const std::vector<Particles::Run>& runs = state.particles.runs;
  std::atomic<bool> sane = movers.finite();
  team.for_each(count(runs), [&](int run) {
    if (!is_sane(state.particles, runs[run])) sane = false;
  });
  if (!sane) {
    throw Error(
        fmt::format("the simulation blew up in frame {}; the likely cause is a time step too long for its "
                    "speeds and stiffnesses, so try more substeps or a higher compliance",
                    state.frame + 1));
  }
  last_substep = solver.time_step / solver.substeps;
  team.for_each(count(runs), [&](int run) { store(state, runs[run], last_substep); });
  for (int body = 0; body < count(state.bodies); ++body) {
    if (const auto& mesh = state.scene.bodies[body].mesh) follow_welds(state.bodies[body], *mesh);
  }
  movers.end_frame(state);
  collisions.end_frame(state);
  Pressure::end_frame(state);
  state.time += solver.time_step;
  ++state.frame;
}

}  // namespace drape
