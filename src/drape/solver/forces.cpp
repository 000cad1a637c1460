#include "drape/solver/forces.hpp"

#include <algorithm>
#include <cmath>

namespace drape {
namespace {

struct Loaded {
  Constraint constraint;
  Evaluation evaluation;
  Vec3 lambda{0};  // by row

  Vec3 values() const { return {evaluation.values[0], evaluation.values[1], evaluation.values[2]}; }
  Vec3 impulse_on(int place) const {
    const auto& gradients = evaluation.gradients;
    return lambda[0] * gradients[0][place] + lambda[1] * gradients[1][place] +
           lambda[2] * gradients[2][place];
  }
};

// Visits the group's constraints that hold at least `least_pinned` pinned particles. One that holds nothing
// else is left out, as its multiplier means nothing.
template <class Visit>
void for_each_loaded(const Group& group, const Particles& particles, int least_pinned, const Visit& visit) {
  const Batches& batches = group.batches;
  const ConstraintKind& kind = *batches.kind;
  batches.for_each([&](int batch, int lane) {
    int pinned = 0;
    int moving = 0;
    for (int place = 0; place < kind.particles; ++place) {
      const int particle = batches.particle(batch, lane, place);
      if (particle != batches.spare) ++(particles.inverse_mass(particle) == 0 ? pinned : moving);
    }
    if (pinned < least_pinned || moving == 0) return;
    const Constraint constraint = batches.constraint(batch, lane);
    Loaded loaded{constraint, kind.evaluate(points_of(kind, constraint, particles).data(), constraint.rest)};
    for (int row = 0; row < kind.rows; ++row) loaded.lambda[row] = batches.multiplier(batch, lane, row);
    visit(loaded);
  });
}

}  // namespace

// The pins hold up their own particles, and pass on whatever their constraints put on the others.
Vec3 pin_force(Simulation& simulation, int body) {
  const double h = simulation.last_substep;
  if (h == 0) return body < count(simulation.kept_pin_forces) ? simulation.kept_pin_forces[body] : Vec3(0);
  const State& state = simulation.state;
  const Particles& particles = state.particles;
  const Body& description = state.scene.bodies[body];
  if (description.pins.empty() && description.attachments.empty()) return Vec3(0);

  Vec3 impulse(0);
  simulation.schedule.for_each_group([&](const Group& group) {
    if (group.body != body) return;
    for_each_loaded(group, particles, 1, [&](const Loaded& loaded) {
      for (int place = 0; place < most_particles; ++place) {
        const int particle = loaded.constraint.particles[place];
        if (particle >= 0 && particles.inverse_mass(particle) > 0) impulse += loaded.impulse_on(place);
      }
    });
  });
  for (const Holds::Hold& hold : simulation.holds.all()) {
    if (hold.body != body || hold.hard) continue;
    // A rigid body is a load like any other, so it counts only where it hangs from a pin itself.
    if (description.attachments[hold.attachment].body < 0) {
      impulse += hold.lambda;
    } else if (particles.inverse_mass(hold.particle) == 0) {
      impulse -= hold.lambda;
    }
  }
  double pinned_mass = 0;
  for (int vertex = 0; vertex < count(particles.of_vertex[body]); ++vertex) {
    const int particle = particles.of_vertex[body][vertex];
    if (particle >= 0 && particles.inverse_mass(particle) == 0)
      pinned_mass += state.bodies[body].masses[vertex];
  }
  return impulse / (h * h) - pinned_mass * state.scene.gravity;
}

std::vector<double> stretch_forces(Simulation& simulation, int body) {
  const Particles& particles = simulation.state.particles;
  const double h = simulation.last_substep;
  std::vector<double> forces(simulation.state.bodies[body].positions.size(), 0);
  simulation.schedule.for_each_group([&](const Group& group) {
    if (h == 0 || group.body != body || group.role != Role::stretch) return;
    for_each_loaded(group, particles, 0, [&](const Loaded& loaded) {
      for (int place = 0; place < group.batches.kind->particles; ++place) {
        double& most = forces[particles.vertices[loaded.constraint.particles[place]]];
        most = std::max(most, glm::length(loaded.impulse_on(place)) / (h * h));
      }
    });
  });
  return forces;
}

double elastic_energy(Simulation& simulation) {
  const double h = simulation.last_substep;
  if (h == 0) return 0;
  const State& state = simulation.state;
  double work = 0;
  simulation.schedule.for_each_group([&](const Group& group) {
    for_each_loaded(group, state.particles, 0,
                    [&](const Loaded& loaded) { work -= glm::dot(loaded.lambda, loaded.values()); });
  });
  for (const Holds::Hold& hold : simulation.holds.all()) {
    if (hold.hard) continue;
    const double compliance = state.scene.bodies[hold.body].attachments[hold.attachment].compliance;
    work += compliance * length_squared(hold.lambda) / (h * h);
  }
  return work / (2 * h * h) + simulation.pressure.energy(h);
}

double stretch_residual(Simulation& simulation, bool with_multipliers) {
  const Scene& scene = simulation.state.scene;
  double sum = 0;
  int constraints = 0;
  simulation.schedule.for_each_group([&](const Group& group) {
    if (group.role != Role::stretch) return;
    const double alpha =
        with_multipliers ? response_of(material_of(scene.bodies[group.body], group.role), scene.solver).alpha
                         : 0;
    for_each_loaded(group, simulation.state.particles, 0, [&](const Loaded& loaded) {
      sum += length_squared(loaded.values() + alpha * loaded.lambda);
      ++constraints;
    });
  });
  return constraints > 0 ? std::sqrt(sum / constraints) : 0;
}

}  // namespace drape
