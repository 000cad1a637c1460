#include "drape/solver/world.hpp"

#include <algorithm>

#include "drape/solver/forces.hpp"
#include "drape/solver/simulation.hpp"
#include "drape/solver/snapshot.hpp"
#include "drape/solver/tearing.hpp"

namespace drape {

World::World(const Scene& scene, int threads) : simulation_(std::make_unique<Simulation>(scene, threads)) {}
World::~World() = default;
World::World(World&&) noexcept = default;
World& World::operator=(World&&) noexcept = default;

void World::step(const std::stop_token& stop) { simulation_->step(stop); }

bool World::accepts(const Scene& scene) const { return simulation_->accepts(scene); }
void World::configure(const Scene& scene) { simulation_->configure(scene); }

void World::grab(int body, int vertex, const Vec3& point) {
  simulation_->hand.grab(simulation_->state, body, vertex, point);
}
void World::drag(const Vec3& target) { simulation_->hand.drag(target); }
void World::release() { simulation_->hand.release(); }

int World::cut(const Blade& blade) {
  int added = 0;
  for (int index = 0; index < count(scene().bodies); ++index) {
    if (scene().bodies[index].type != BodyType::cloth) continue;
    BodyState& cloth = simulation_->state.bodies[index];
    const int before = count(cloth.positions);
    simulation_->follow_split(index, drape::cut(cloth, blade));
    added += count(cloth.positions) - before;
  }
  return added;
}

std::vector<std::byte> World::save() const { return save_state(*simulation_); }
void World::restore(std::span<const std::byte> state) { restore_state(*simulation_, state); }

const Scene& World::scene() const { return simulation_->state.scene; }
int World::frame() const { return simulation_->state.frame; }
double World::time() const { return simulation_->state.time; }

int World::particle_count() const {
  return static_cast<int>(
      std::ranges::count_if(simulation_->state.particles.vertices, [](int v) { return v >= 0; }));
}

int World::constraint_count() const {
  int constraints = simulation_->pressure.constraints();
  simulation_->schedule.for_each_group([&](const Group& group) { constraints += group.batches.constraints; });
  return constraints;
}

BodyView World::body(int index) const {
  const BodyState& b = simulation_->state.bodies[index];
  return {b.positions,        b.velocities,      b.rest, b.masses, b.triangles, b.edges, b.rotation,
          b.angular_velocity, b.topology_version};
}

Pose World::collider_pose(int index) const {
  return drape::collider_pose(scene().colliders[index], simulation_->state.collider_placements[index],
                              time());
}

Vec3 World::pin_force(int body) const { return drape::pin_force(*simulation_, body); }
std::vector<double> World::constraint_forces(int body) const { return stretch_forces(*simulation_, body); }
double World::elastic_energy() const { return drape::elastic_energy(*simulation_); }

void World::record_residuals(bool on) {
  simulation_->records_residuals = on;
  if (!on) simulation_->residuals.clear();
}
std::span<const double> World::residuals() const { return simulation_->residuals; }

}  // namespace drape
