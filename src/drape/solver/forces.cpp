#include "drape/solver/forces.hpp"

#include <algorithm>
#include <cmath>

namespace drape {
namespace {

// A constraint with its value, its gradients and its multipliers.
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
// else is left out, as its multiplier means nothing, unless it is a spring that a grab pulls.
template <class Visit>
void for_each_loaded(const ConstraintGroup& group, const ConstraintSet& constraints,
                     const Particles& particles, int least_pinned, const Visit& visit) {
  const Batches& batches = group.batches;
  const ConstraintKind& kind = *batches.kind;
  batches.for_each([&](int batch, int lane) {
    int pinned = 0;
    int moving = 0;
    for (int place = 0; place < kind.particles; ++place) {
      const int particle = batches.particle(batch, lane, place);
      if (particle != batches.padding) ++(particles.inverse_mass(particle) == 0 ? pinned : moving);
    }
    if (pinned < least_pinned) return;
    const Constraint constraint = batches.constraint(batch, lane);
    const auto is_grabbed = [&](int particle) { return constraints.grabs.holder_of(particle) >= 0; };
    if (moving == 0 &&
        (group.coefficients.alpha == 0 || std::ranges::none_of(constraint.particles, is_grabbed)))
      return;
    Loaded loaded{constraint, kind.evaluate(points_of(kind, constraint, particles).data(), constraint.rest)};
    if (group.acts_by_force && group.role == Role::stretch) {
      loaded.lambda = -constraints.sheets.stressed_rows(group.body, constraint.element, loaded.values()) /
                      double{group.coefficients.alpha};
    } else if (moving == 0) {
      loaded.lambda = -loaded.values() / double{group.coefficients.alpha};
    } else {
      for (int row = 0; row < kind.rows; ++row) loaded.lambda[row] = batches.multiplier(batch, lane, row);
    }
    visit(loaded);
  });
}

}  // namespace

// The pins hold up their own particles, and pass on whatever their constraints put on the others.
Vec3 pin_force(const State& state, ConstraintSet& constraints, int body) {
  const double h = constraints.solved_substep;
  if (h == 0) return state.soft_bodies[body].kept_pin_force;
  const std::span<Attachments::Group> attachments = constraints.attachments.groups();
  if (std::ranges::count(attachments, body, &Attachments::Group::body) == 0) return Vec3(0);

  const Particles& particles = state.particles;
  const auto is_pinned = [&](int particle) {
    return particles.inverse_mass(particle) == 0 && constraints.grabs.holder_of(particle) < 0;
  };
  Vec3 impulse(0);
  constraints.for_each_group([&](const ConstraintGroup& group) {
    if (group.body != body) return;
    for_each_loaded(group, constraints, particles, 1, [&](const Loaded& loaded) {
      for (int place = 0; place < most_particles; ++place) {
        const int particle = loaded.constraint.particles[place];
        if (particle >= 0 && !is_pinned(particle)) impulse += loaded.impulse_on(place);
      }
    });
  });
  for (const Attachments::Group& group : attachments) {
    if (group.body != body) continue;
    for (const PointConstraint& point : group.constraints) {
      // A rigid body is a load like any other, so it counts only where it hangs from a pin itself.
      if (point.target.rigid_body < 0) {
        impulse += point.lambda;
      } else if (is_pinned(point.held.particle)) {
        impulse -= point.lambda;
      }
    }
  }
  double pinned_mass = 0;
  for (int vertex = 0; vertex < count(particles.of_vertex[body]); ++vertex) {
    const int particle = particles.of_vertex[body][vertex];
    if (particle >= 0 && is_pinned(particle)) pinned_mass += state.soft_bodies[body].masses[vertex];
  }
  return impulse / (h * h) - (state.soft_bodies[body].is_weightless() ? 0 : pinned_mass) * state.gravity;
}

// A grab holds up its particle, and balances whatever the constraints put on that.
void update_grab_forces(State& state, ConstraintSet& constraints) {
  const double h = constraints.solved_substep;
  const std::span<const Grabs::Held> held = constraints.grabs.held();
  if (h == 0 || held.empty()) return;
  std::vector<Vec3> impulses(held.size(), Vec3(0));
  const auto balance = [&](int particle, const Vec3& impulse) {
    if (const int holder = constraints.grabs.holder_of(particle); holder >= 0) impulses[holder] -= impulse;
  };
  constraints.for_each_group([&](const ConstraintGroup& group) {
    for_each_loaded(group, constraints, state.particles, 1, [&](const Loaded& loaded) {
      for (int place = 0; place < most_particles; ++place)
        balance(loaded.constraint.particles[place], loaded.impulse_on(place));
    });
  });
  constraints.pressure.for_each_impulse(balance);
  for (const Attachments::Group& group : constraints.attachments.groups()) {
    for (const PointConstraint& point : group.constraints) balance(point.held.particle, point.lambda);
  }
  for (Grab& grab : state.grabs) {
    const auto found = std::ranges::find(held, grab.id, &Grabs::Held::id);
    grab.force = Vec3(0);
    if (found == held.end()) continue;
    grab.force = (impulses[found - held.begin()] + found->constraint.lambda) / (h * h);
    if (found->body.rigid) continue;
    const SoftBody& body = state.soft_bodies[found->body.index];
    if (!body.is_weightless())
      grab.force -= body.masses[standing_for(*body.mesh, grab.vertex)] * state.gravity;
  }
}

std::vector<double> stretch_forces(const State& state, ConstraintSet& constraints, int body) {
  const Particles& particles = state.particles;
  const double h = constraints.solved_substep;
  std::vector<double> forces(state.soft_bodies[body].positions.size(), 0);
  constraints.for_each_group([&](const ConstraintGroup& group) {
    if (h == 0 || group.body != body || group.role != Role::stretch) return;
    for_each_loaded(group, constraints, particles, 0, [&](const Loaded& loaded) {
      for (int place = 0; place < group.batches.kind->particles; ++place) {
        double& most = forces[particles.vertices[loaded.constraint.particles[place]]];
        most = std::max(most, glm::length(loaded.impulse_on(place)) / (h * h));
      }
    });
  });
  return forces;
}

// Which vertex a contact falls to is chance, so each one's force is spread over the triangles round it.
std::vector<double> contact_pressures(const State& state, const Collisions& collisions, double h, int body) {
  const SoftBody& cloth = state.soft_bodies[body];
  std::vector<double> pressures(cloth.positions.size(), 0);
  if (h == 0) return pressures;
  std::vector<double> impulses(state.particles.size(), 0);
  collisions.add_collider_impulses(impulses);
  std::vector<double> areas(pressures.size(), 0);  // of the triangles at each vertex
  for (const Triangle& triangle : cloth.triangles) {
    for (const int corner : triangle) areas[corner] += area_of(corners_of(cloth.positions, triangle));
  }
  for (const Triangle& triangle : cloth.triangles) {
    double pressure = 0;
    for (const int corner : triangle)
      pressure += impulses[state.particles.of_vertex[body][corner]] / (h * h * areas[corner] + 1e-300);
    const double area = area_of(corners_of(cloth.positions, triangle));
    for (const int corner : triangle) pressures[corner] += pressure * area / (areas[corner] + 1e-300);
  }
  return pressures;
}

double elastic_energy(const State& state, ConstraintSet& constraints) {
  const double h = constraints.solved_substep;
  if (h == 0) return 0;
  double work = 0;
  constraints.for_each_group([&](const ConstraintGroup& group) {
    for_each_loaded(group, constraints, state.particles, 0,
                    [&](const Loaded& loaded) { work -= glm::dot(loaded.lambda, loaded.values()); });
  });
  for (const Attachments::Group& group : constraints.attachments.groups()) {
    for (const PointConstraint& point : group.constraints)
      work += point.compliance * length_squared(point.lambda) / (h * h);
  }
  return work / (2 * h * h) + constraints.pressure.energy(h);
}

double stretch_residual(const State& state, ConstraintSet& constraints, bool with_multipliers) {
  double sum = 0;
  int terms = 0;
  constraints.for_each_group([&](const ConstraintGroup& group) {
    if (group.role != Role::stretch) return;
    const double alpha = with_multipliers ? group.coefficients.alpha : 0;
    for_each_loaded(group, constraints, state.particles, 0, [&](const Loaded& loaded) {
      sum += length_squared(loaded.values() + alpha * loaded.lambda);
      ++terms;
    });
  });
  return terms > 0 ? std::sqrt(sum / terms) : 0;
}

}  // namespace drape
