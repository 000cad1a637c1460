#include "drape/solver/planner.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "drape/constraints/shell.hpp"
#include "drape/solver/chebyshev.hpp"
#include "drape/solver/convergence.hpp"
#include "drape/solver/loads.hpp"
#include "drape/solver/sheet_spectrum.hpp"
#include "drape/solver/tight_fit.hpp"

namespace drape {
namespace {

// s. Contact is met after the cloth's own forces, and dents it by h^2 times its acceleration. In the first of
// these substeps it makes one pass, and so costs no more than in longer ones. No material gets a shorter
// substep than the second.
constexpr double longest_substep = 1.0 / 3600;
constexpr double shortest_substep = 1.0 / 120'000;
constexpr double longest_hold = 1.0 / 600;  // of a bending force
constexpr int most_substeps = 100'000;

// Rounding errors grow with the passes, and what contact does in a substep reaches an edge further with each.
constexpr int most_force_passes = 48;

// An inextensible body may stretch by this times `accuracy` under its loads.
constexpr double strain_per_accuracy = 0.15;

// In a substep, a load alone may move a particle by this many edges times `accuracy`, and by at most the
// second.
constexpr double edges_per_accuracy = 2;
constexpr double most_edges = 0.5;

// The least whole number in a range that is enough, or the last if none is.
template <class Enough>
int least_enough(int least, int most, const Enough& enough) {
  if (enough(least)) return least;
  while (most > least + 1) {
    const int middle = least + (most - least) / 2;
    (enough(middle) ? most : least) = middle;
  }
  return most;
}

// What one soft body asks of the solver.
class Demand {
 public:
  Demand(const State& state, Schedule& schedule, const Scene& scene, int body)
      : solver_(scene.solver), loads_(loads_on(state.soft_bodies[body], scene)) {
    const std::span<const ConstraintFamily> families = schedule.families(body);
    const ConstraintFamily& stretch = families.back();
    // A dashpot beside each constraint has no place among the forces.
    if (solver_.is_automatic() && stretch.stencil == Stencil::triangle && stretch.material.damping == 0 &&
        !state.soft_bodies[body].triangles.empty())
      spectrum_.emplace(state, body, stretch);
    for (const ConstraintFamily& family : families) {
      if (spectrum_ && family.role == Role::stretch) continue;
      const Mobilities mobilities(state, schedule, body, family.role);
      if (spectrum_ && family.kind == &shell_constraint) {
        shell_ = mobilities;
        shell_compliance_ = family.material.compliance;
      } else {
        projected_bending_ = projected_bending_ || family.role == Role::bend;
        const bool swept_back = schedule.is_curved(body) && family.role == Role::stretch;
        add_projected(family, mobilities.lag(), (swept_back ? 2 : 1) * solver_.iterations);
      }
    }
  }

  const SheetSpectrum* spectrum() const { return spectrum_ ? &*spectrum_ : nullptr; }

  bool acts_by_force_alone() const { return spectrum_ && !projected_bending_; }

  // Whether substeps of this length will do, with as many force passes as are allowed.
  bool is_met(double h) const {
    const double slack = std::min(edges_per_accuracy * solver_.accuracy, most_edges) * loads_.edge;
    const auto soft = [&](const Projected& family) { return family.softness(h) > 1 + solver_.accuracy; };
    return h * h * loads_.acceleration <= slack && std::ranges::none_of(projected_, soft) &&
           can_hold_bending(h) && (!spectrum_ || is_stiff_enough(h, most_force_passes));
  }

  // Softer bending shows in the folds long before softer stretch shows at all, so it gets less leeway.
  bool can_hold_bending(double time) const {
    return shell_softness(time) <= 1 + std::min(sheet_accuracy(), 1.0);
  }

  int force_passes(double h) const {
    return least_enough(1, most_force_passes, [&](int passes) { return is_stiff_enough(h, passes); });
  }

  // The most omega^2 that stretch may have. Bending gets a little of the stable range.
  double limit(double h, int passes) const { return (stable_range(passes) - (shell_ ? 0.5 : 0)) / (h * h); }

  Work::Softness softness(double h, int passes, int substeps_held) const {
    Work::Softness worst{shell_softness(substeps_held * h), 0, true};
    if (const double factor = spectrum_ ? spectrum_->softness(limit(h, passes)) : 1; factor >= worst.factor)
      worst = {factor};
    for (const Projected& family : projected_) {
      if (family.softness(h) <= worst.factor) continue;
      worst = {family.softness(h), 0, family.bending, family.inextensible,
               solver_.time_step / family.longest_substep(solver_.accuracy)};
    }
    return worst;
  }

 private:
  // A sweep leaves the share e / (1 + e) of a force undone, where e is h^2 times the rate.
  struct Projected {
    double rate = 0;  // 1/s2
    int sweeps = 1;
    bool bending = false;
    bool inextensible = false;

    double softness(double h) const { return -1 / std::expm1(-sweeps * std::log1p(1 / (h * h * rate))); }
    double longest_substep(double accuracy) const {
      return 1 / std::sqrt(rate * std::expm1(std::log1p(1 / accuracy) / sweeps));
    }
  };

  void add_projected(const ConstraintFamily& family, double lag, int sweeps) {
    if (lag == 0) return;  // all its particles are pinned
    if (const double compliance = family.material.compliance; compliance > 0) {
      const Projected elastic{lag / compliance, sweeps, family.role == Role::bend};
      if (elastic.longest_substep(solver_.accuracy) > shortest_substep) return projected_.push_back(elastic);
    }
    if (family.role != Role::stretch || loads_.tension == 0) return;
    // An edge's constraint is a length, and its multiplier a force. A triangle's is a strain times about an
    // edge.
    const double strain_rate = lag / sweeps * loads_.tension / loads_.edge;
    projected_.push_back({strain_rate / strain_per_accuracy, 1, false, true});
  }

  // The softening is judged by its mean over the cloth, and a load may fall where it is greater.
  double sheet_accuracy() const { return 0.8 * solver_.accuracy; }

  bool is_stiff_enough(double h, int passes) const {
    return spectrum_->softness(limit(h, passes)) <= 1 + sheet_accuracy();
  }

  double shell_softness(double hold) const {
    return shell_ ? shell_->softness_if_capped(shell_compliance_ / (shell_mode_factor * hold * hold)) : 1;
  }

  SolverSettings solver_;
  Loads loads_;
  std::vector<Projected> projected_;
  bool projected_bending_ = false;
  std::optional<SheetSpectrum> spectrum_;
  std::optional<Mobilities> shell_;  // where it acts by force
  double shell_compliance_ = 0;
};

int pick_substeps(std::span<const Demand> demands, double time_step) {
  const auto substeps_of = [&](double h) {
    return static_cast<int>(std::clamp<double>(std::ceil(time_step / h - 1e-3), 1, most_substeps));
  };
  int substeps = substeps_of(longest_substep);
  for (const Demand& demand : demands) {
    substeps = least_enough(substeps, substeps_of(shortest_substep),
                            [&](int tried) { return demand.is_met(time_step / tried); });
  }
  // So that it has divisors for pick_hold().
  return substeps > 24 ? std::min((substeps + 11) / 12 * 12, most_substeps) : substeps;
}

// The most substeps that all bending forces can be held for, of those numbers that divide the frame's.
int pick_hold(std::span<const Demand> demands, const SolverSettings& solver) {
  for (int held = static_cast<int>(std::min<double>(longest_hold / solver.substep() + 1e-3, solver.substeps));
       held > 1; --held) {
    const auto can_hold = [&](const Demand& demand) {
      return demand.can_hold_bending(held * solver.substep());
    };
    if (solver.substeps % held == 0 && std::ranges::all_of(demands, can_hold)) return held;
  }
  return 1;
}

struct Plan {
  Work work;
  std::vector<Demand> demands;  // by soft body; none unless the method is XPBD
  std::vector<int> force_passes;
  int substeps_held = 1;
};

Plan make_plan(const State& state, Schedule& schedule, const Scene& scene) {
  SolverSettings solver = scene.solver;
  Plan plan{{solver.fixed_substeps()}};
  if (solver.method != Method::xpbd) return plan;
  for (int body = 0; body < count(state.soft_bodies); ++body)
    plan.demands.emplace_back(state, schedule, scene, body);
  if (solver.is_automatic())
    plan.work.substeps = solver.substeps = pick_substeps(plan.demands, solver.time_step);
  plan.substeps_held = pick_hold(plan.demands, solver);
  for (int index = 0; index < count(state.body_ids); ++index) {
    if (state.body_ids[index].rigid) continue;
    const Demand& demand = plan.demands[state.body_ids[index].index];
    const int passes = demand.spectrum() != nullptr ? demand.force_passes(solver.substep()) : 0;
    plan.force_passes.push_back(passes);
    plan.work.force_passes = std::max(plan.work.force_passes, passes);
    const Work::Softness softness = demand.softness(solver.substep(), passes, plan.substeps_held);
    if (softness.factor <= plan.work.softness.factor) continue;
    plan.work.softness = softness;
    plan.work.softness.body = index;
  }
  return plan;
}

}  // namespace

Work estimate_work(const State& state, Schedule& schedule, const Scene& scene) {
  return make_plan(state, schedule, scene).work;
}

Work plan_work(State& state, ConstraintSet& constraints, const Scene& scene) {
  const Plan plan = make_plan(state, constraints.schedule, scene);
  state.solver = scene.solver;
  state.solver.substeps = plan.work.substeps;
  constraints.sheets.reset(plan.substeps_held);
  Work work = plan.work;
  for (int body = 0; body < count(state.soft_bodies); ++body) {
    const int passes = plan.demands.empty() ? 0 : plan.force_passes[body];
    constraints.schedule.follow_solver(state.solver, body, passes > 0);
    if (passes == 0) continue;
    const Demand& demand = plan.demands[body];
    const ConstraintFamily& stretch = constraints.schedule.families(body).back();
    std::vector<SheetTriangle> triangles =
        demand.spectrum()->held_to(demand.limit(state.solver.substep(), passes));
    work.tight_fit |=
        let_out(state.soft_bodies[body], 1 / stretch.material.compliance, state.colliders, triangles);
    constraints.sheets.add(state, body, stretch, triangles, passes);
  }
  // Forces need no second pass, and it would only repeat the contacts.
  if (!plan.demands.empty() && std::ranges::all_of(plan.demands, &Demand::acts_by_force_alone))
    state.solver.iterations = 1;
  return work;
}

}  // namespace drape
