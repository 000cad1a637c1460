#include <fmt/core.h>

#include <algorithm>
#include <tuple>
#include <utility>

#include "drape/constraints/tethering.hpp"
#include "drape/error.hpp"
#include "drape/solver/forces.hpp"
#include "drape/solver/simulation.hpp"

namespace drape {
namespace {

void check_holds(const Scene& scene, int index) {
  const Body& body = scene.bodies[index];
  const auto check_vertex = [&](const char* key, int vertex) {
    if (vertex >= 0 && vertex < count(body.mesh->positions)) return;
    throw Error(fmt::format("{}: {} names vertex {}, but the vertices go from 0 to {}", name_of(scene, index),
                            key, vertex, count(body.mesh->positions) - 1));
  };
  for (const Pin& pin : body.pins) check_vertex("pins", pin.vertex);
  for (const Attachment& attachment : body.attachments) {
    for (const int vertex : attachment.vertices) check_vertex("attachments", vertex);
    const int other = attachment.body;
    if (other >= 0 && (other >= count(scene.bodies) || scene.bodies[other].type != BodyType::rigid)) {
      throw Error(fmt::format("{}: attachments names body {}, which is not a rigid body",
                              name_of(scene, index), other));
    }
  }
}

// What reading a scene file cannot know, and what would break the solver in a scene that was built in code.
void check(const Scene& scene, const Scene& running) {
  if (!(scene.solver.time_step > 0) || scene.solver.substeps < 1 || scene.solver.iterations < 1) {
    throw Error("solver: time_step, substeps and iterations must be above 0");
  }
  for (int index = 0; index < count(scene.bodies); ++index) {
    const Body& body = scene.bodies[index];
    if (body.type == BodyType::rigid) continue;
    if (!body.mesh) throw Error(name_of(scene, index) + ": it has no mesh");
    if (body.type == BodyType::net && body.particle_mass <= 0 &&
        body.mesh->masses.size() != body.mesh->positions.size()) {
      throw Error(name_of(scene, index) + ": a net needs a particle_mass, or masses for all its particles");
    }
    check_holds(scene, index);
    const bool was_inflated = index < count(running.bodies) && running.bodies[index].pressure > 0;
    if (body.pressure > 0 && !was_inflated) require_closed(scene, index);
  }
}

auto masses_of(const Body& body) { return std::tie(body.density, body.particle_mass, body.mass); }
auto models_of(const Body& body) {
  return std::tie(body.stretch.model, body.stretch.poisson, body.bend.model);
}
auto holds_of(const Body& body) { return std::tie(body.pins, body.attachments, body.tethers); }

bool has_same_surfaces(const Scene& a, const Scene& b) {
  const auto of_body = [](const Body& body) { return std::tie(body.shape, body.self_collision); };
  const auto of_collider = [](const Collider& c) { return std::tie(c.shape, c.mesh, c.placement.scale); };
  return std::ranges::equal(a.bodies, b.bodies, {}, of_body, of_body) &&
         std::ranges::equal(a.colliders, b.colliders, {}, of_collider, of_collider);
}

}  // namespace

Simulation::Simulation(const Scene& scene, int threads) : team(threads) {
  check(scene, {});
  state.scene = scene;
  for (const Body& body : scene.bodies) state.bodies.push_back(starting_state(body));
  for (const Collider& collider : scene.colliders)
    state.collider_placements.push_back(pose_of(collider.placement));
  rebuild();
}

void Simulation::rebuild() {
  hand.release();
  last_substep = 0;
  state.particles = {};
  schedule = {};
  for (int body = 0; body < count(state.bodies); ++body) schedule.add_body(state, body);
  schedule.tune(state.scene);
  holds.rebuild(state);
  for (int body = 0; body < count(state.bodies); ++body)
    schedule.set_tethers(state, body, tether_rounds(state, body));
  pressure.rebuild(state);
  collisions.rebuild(state);
}

bool Simulation::accepts(const Scene& scene) const {
  const std::vector<Body>& running = state.scene.bodies;
  return scene.bodies.size() >= running.size() &&
         std::equal(running.begin(), running.end(), scene.bodies.begin(), [](const Body& a, const Body& b) {
           return a.type == b.type && a.mesh == b.mesh && a.placement == b.placement;
         });
}

void Simulation::keep_pin_forces() {
  std::vector<Vec3> forces(state.bodies.size());
  for (int body = 0; body < count(forces); ++body) forces[body] = pin_force(*this, body);
  kept_pin_forces = std::move(forces);
  last_substep = 0;
}

void Simulation::configure(const Scene& scene) {
  if (!accepts(scene))
    throw Error("a running world cannot change its bodies' meshes or places; start it again");
  if (scene == state.scene) return;
  check(scene, state.scene);
  const std::vector<Body>& running = state.scene.bodies;
  const bool method_changed = scene.solver.method != state.scene.solver.method;
  if (method_changed || scene.bodies != running) keep_pin_forces();
  const Scene old = std::exchange(state.scene, scene);

  std::vector<int> to_tether;
  bool holds_changed = false;
  bool pressure_changed = false;
  for (int index = 0; index < count(scene.bodies); ++index) {
    const Body& body = scene.bodies[index];
    const bool added = index >= count(old.bodies);
    const Body& was = added ? body : old.bodies[index];
    if (added) {
      state.bodies.push_back(starting_state(body));
      schedule.add_body(state, index);
    }
    if (masses_of(body) != masses_of(was)) update_masses(state.bodies[index], body);
    if (models_of(body) != models_of(was)) schedule.rebuild(state, index);
    if (added || method_changed || holds_of(body) != holds_of(was)) to_tether.push_back(index);
    holds_changed = holds_changed || masses_of(body) != masses_of(was);
    pressure_changed = pressure_changed || added || (body.pressure > 0) != (was.pressure > 0);
  }
  if (holds_changed || !to_tether.empty()) holds.rebuild(state);
  for (const int body : to_tether) schedule.set_tethers(state, body, tether_rounds(state, body));
  if (pressure_changed) pressure.rebuild(state);
  schedule.tune(scene);

  if (has_same_surfaces(scene, old)) {
    collisions.follow_settings(scene);
  } else {
    collisions.rebuild(state);
    state.entangled = true;
  }
  // Once colliders come or go, an index no longer says which one moved.
  if (scene.colliders.size() != old.colliders.size()) {
    state.collider_placements.clear();
    for (const Collider& collider : scene.colliders)
      state.collider_placements.push_back(pose_of(collider.placement));
  }
}

void Simulation::follow_split(int body, std::span<const int> triangles) {
  if (triangles.empty()) return;
  last_substep = 0;
  update_topology(state.bodies[body], state.scene.bodies[body]);
  update_masses(state.bodies[body], state.scene.bodies[body]);
  schedule.mend(state, body, triangles);
  holds.rebuild(state);
  schedule.set_tethers(state, body, tether_rounds(state, body));
  pressure.rebuild(state);
  collisions.follow_topology(state);
}

}  // namespace drape
