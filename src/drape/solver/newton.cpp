#include "drape/solver/newton.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <glm/matrix.hpp>

#include "drape/error.hpp"
#include "drape/solver/newton_term.hpp"
#include "drape/solver/secants.hpp"

namespace drape {
namespace {

constexpr int most_iterations = 2000;
constexpr int most_unknowns = 20000;  // particles; past this one factorisation takes seconds

// A compliance of zero has no finite energy. It becomes a spring this many times stiffer than the particles'
// inertia, which leaves a hanging sheet a strain of about 1e-5.
constexpr double rigid_ratio = 1e5;

// New factors are made unless the step shrinks by this much in this many iterations.
constexpr double least_progress = 5;
constexpr int review_interval = 6;

// Energy: stiffness |x - goal|^2 / 2. Inertia is one too.
struct Spring {
  int particle = 0;
  double stiffness = 0;
  Vec3 goal{0};
};

double longest(const std::vector<Vec3>& vectors) {
  double most = 0;
  for (const Vec3& vector : vectors) most = std::max(most, length_squared(vector));
  return std::sqrt(most);
}

}  // namespace

class Newton::Problem {
 public:
  void begin_frame(const State& state, Schedule& schedule) {
    const Particles& particles = state.particles;
    number_unknowns(state);
    x_.resize(particles.vertices.size());
    for (int i = 0; i < count(x_); ++i) x_[i] = particles.position(i);
    terms_.clear();
    schedule.for_each_group([&](Group& group) { add_terms(state, group); });
    set_pattern();
    factorised_ = false;
    shift_ = 0;
  }

  void solve(State& state, Holds& holds, const Hand& hand, double h, const std::stop_token& stop) {
    Particles& particles = state.particles;
    if (free_.empty()) return;
    for (Term& term : terms_) {
      if (term.damping > 0) term.start = term.evaluate(x_).values;
    }
    for (int i = 0; i < count(x_); ++i) x_[i] = particles.position(i);
    set_springs(state, holds, hand, h);
    minimise(state.scene.solver.tolerance, stop);

    for (const int particle : free_) particles.move_to(particle, x_[particle]);
    for (const Term& term : terms_) {
      for (int row = 0; row < term.kind->rows; ++row) {
        term.multipliers[row * batch_size] = static_cast<float>(-term.tension[row]);
      }
    }
    auto spring = springs_.begin() + count(free_);
    for (Holds::Hold& hold : holds.all()) {
      if (!is_spring(hold)) continue;
      hold.lambda = spring->stiffness * (spring->goal - x_[hold.particle]);
      ++spring;
    }
  }

 private:
  int unknown_of(int particle) const { return particle < 0 ? -1 : unknown_of_[particle]; }
  bool is_spring(const Holds::Hold& hold) const { return !hold.hard && unknown_of(hold.particle) >= 0; }

  // In the order of the vertices, so that the result does not depend on how particles lie in memory.
  void number_unknowns(const State& state) {
    free_.clear();
    unknown_of_.assign(state.particles.vertices.size(), -1);
    for (const std::vector<int>& of_vertex : state.particles.of_vertex) {
      for (const int particle : of_vertex) {
        if (particle < 0 || state.particles.inverse_mass(particle) == 0) continue;
        unknown_of_[particle] = count(free_);
        free_.push_back(particle);
      }
    }
    if (count(free_) > most_unknowns) {
      throw Error(fmt::format("Newton takes at most {} particles, and this scene has {}; use xpbd",
                              most_unknowns, free_.size()));
    }
  }

  void add_terms(const State& state, Group& group) {
    const double h = state.scene.solver.time_step / state.scene.solver.substeps;
    const Material material = material_of(state.scene.bodies[group.body], group.role);
    Batches& batches = group.batches;
    const int first = count(terms_);
    batches.for_each([&](int batch, int lane) {
      Term term{batches.kind, batches.constraint(batch, lane), &batches.multiplier(batch, lane, 0),
                group.role == Role::tether};
      term.damping = h * material.damping;
      term.stiffness =
          material.compliance > 0 ? h * h / material.compliance : rigid_stiffness(term, state.particles);
      terms_.push_back(term);
    });
    tethers_from_ = group.role == Role::tether ? std::min(tethers_from_, first) : count(terms_);
  }

  double rigid_stiffness(const Term& term, const Particles& particles) const {
    const Evaluation now = term.evaluate(x_);
    double weight = 0;
    for (int place = 0; place < term.kind->particles; ++place) {
      const int particle = term.constraint.particles[place];
      for (int row = 0; particle >= 0 && row < term.kind->rows; ++row) {
        weight += particles.inverse_mass(particle) * length_squared(now.gradients[row][place]);
      }
    }
    return weight > 0 ? rigid_ratio / weight : 0;
  }

  void set_pattern() {
    std::ranges::stable_sort(terms_.begin() + std::min(tethers_from_, count(terms_)), terms_.end(), {},
                             [&](const Term& term) { return unknown_of(term.constraint.particles[0]); });
    std::vector<std::vector<int>> rows_of_column(free_.size());
    for (int column = 0; column < count(free_); ++column) rows_of_column[column].push_back(column);
    for (const Term& term : terms_) {
      for (const int a : term.constraint.particles) {
        for (const int b : term.constraint.particles) {
          if (unknown_of(b) >= 0 && unknown_of(a) > unknown_of(b))
            rows_of_column[unknown_of(b)].push_back(unknown_of(a));
        }
      }
    }
    for (std::vector<int>& rows : rows_of_column) {
      std::ranges::sort(rows);
      rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
    }
    matrix_.set_pattern(rows_of_column);
  }

  void set_springs(const State& state, Holds& holds, const Hand& hand, double h) {
    springs_.clear();
    for (const int particle : free_) {
      springs_.push_back({particle, 1.0 / state.particles.inverse_mass(particle), x_[particle]});
    }
    for (const Holds::Hold& hold : holds.all()) {
      if (!is_spring(hold)) continue;
      const double compliance = state.scene.bodies[hold.body].attachments[hold.attachment].compliance;
      springs_.push_back({hold.particle, h * h / compliance, hold.goal});
    }
    // The hand's goal is at most one stride away, so this stiffness keeps it to about its strength.
    if (unknown_of(hand.particle()) >= 0) {
      springs_.push_back({hand.particle(), h * h * hand.strength() / hand.longest_stride(), hand.goal()});
    }
  }

  // Evaluates every term at x_.
  double energy() {
    double twice = 0;
    for (const Spring& spring : springs_)
      twice += spring.stiffness * length_squared(x_[spring.particle] - spring.goal);
    for (Term& term : terms_) {
      term.now = term.evaluate(x_);
      for (int row = 0; row < term.kind->rows; ++row) {
        const double value = term.now.values[row];
        twice += term.stiffness * value * value +
                 term.damping * (value - term.start[row]) * (value - term.start[row]);
      }
    }
    return twice / 2;
  }

  // result -= grad C . amounts
  void subtract_along(const Term& term, const Row& amounts, std::vector<Vec3>& result) const {
    for (int place = 0; place < term.kind->particles; ++place) {
      const int unknown = unknown_of(term.constraint.particles[place]);
      for (int row = 0; unknown >= 0 && row < term.kind->rows; ++row) {
        result[unknown] -= amounts[row] * term.now.gradients[row][place];
      }
    }
  }

  // grad C . step
  Row change_along(const Term& term, const std::vector<Vec3>& step) const {
    Row change{};
    for (int place = 0; place < term.kind->particles; ++place) {
      const int unknown = unknown_of(term.constraint.particles[place]);
      for (int row = 0; unknown >= 0 && row < term.kind->rows; ++row) {
        change[row] += glm::dot(term.now.gradients[row][place], step[unknown]);
      }
    }
    return change;
  }

  void find_downhill() {
    downhill_.assign(free_.size(), Vec3(0));
    for (const Spring& s : springs_)
      downhill_[unknown_of(s.particle)] += s.stiffness * (s.goal - x_[s.particle]);
    for (const Term& term : terms_)
      subtract_along(term, {term.force(0), term.force(1), term.force(2)}, downhill_);
  }

  void assemble() {
    matrix_.clear();
    for (const Spring& s : springs_)
      matrix_.add(unknown_of(s.particle), unknown_of(s.particle), Mat3(s.stiffness));
    for (const Term& term : terms_) {
      const Blocks curvature = term.curvature(x_);
      for (int a = 0; a < term.kind->particles; ++a) {
        for (int b = 0; b < term.kind->particles; ++b) {
          const int row = unknown_of(term.constraint.particles[a]);
          const int column = unknown_of(term.constraint.particles[b]);
          if (column < 0 || row < column) continue;
          Mat3 block = 0.5 * (curvature[a][b] + glm::transpose(curvature[b][a]));
          for (int r = 0; r < term.kind->rows; ++r) {
            block += glm::outerProduct(term.slope() * term.now.gradients[r][a], term.now.gradients[r][b]);
          }
          matrix_.add(row, column, block);
        }
      }
    }
  }

  // Should the matrix be indefinite all the same, inertia is added until it is not.
  void factorise() {
    assemble();
    double added = 0;
    for (shift_ = shift_ < 0.2 ? 0 : shift_ / 4; shift_ < 1e15; shift_ = std::max(4 * shift_, 0.25)) {
      for (int i = 0; i < count(free_); ++i)
        matrix_.add(i, i, Mat3((shift_ - added) * springs_[i].stiffness));
      added = shift_;
      factorised_ = matrix_.factorise();
      if (factorised_) return;
    }
    throw Error("Newton's matrix is singular; try more substeps or a higher compliance");
  }

  void move(double share) {
    for (int i = 0; i < count(free_); ++i) x_[free_[i]] = from_[i] + share * (step_[i] + share * bend_[i]);
  }

  // A straight step stretches what turns, which stiff cloth punishes. This bends the step to undo that, to
  // second order. x_ stands at the end of the straight step, and the terms at its start.
  void bend_step() {
    for (const Term& term : terms_) {
      const Row reached = term.evaluate(x_).values;
      const Row expected = change_along(term, step_);
      Row surplus{};
      for (int r = 0; r < term.kind->rows; ++r)
        surplus[r] = term.slope() * (reached[r] - term.now.values[r] - expected[r]);
      subtract_along(term, surplus, bend_);
    }
    matrix_.solve(bend_);
  }

  // Backtracks until the energy falls enough, and leaves the move that it made in step_.
  void search(double& current, double length) {
    const double gain = inner_product(downhill_, step_);
    from_.resize(free_.size());
    for (int i = 0; i < count(free_); ++i) from_[i] = x_[free_[i]];
    bend_.assign(free_.size(), Vec3(0));
    move(1);
    if (length > 1e-4) bend_step();
    const double rounding = 1e-11 * current;
    for (double share = 1;; share /= 2) {
      move(share);
      const double reached = energy();
      if (reached <= current - 1e-4 * share * gain + rounding || share * length < 1e-8 || share < 1e-9) {
        current = reached;
        if (share < 0.4) factorised_ = false;
        break;
      }
    }
    for (int i = 0; i < count(free_); ++i) step_[i] = x_[free_[i]] - from_[i];
  }

  // With a stiff term, stiffness * C is mostly error until the very end; the tension after the step is not.
  void predict_tensions() {
    for (Term& term : terms_) {
      const Row change = change_along(term, step_);
      for (int r = 0; r < term.kind->rows; ++r) term.tension[r] = term.force(r) + term.slope() * change[r];
      if (term.one_sided) term.tension[0] = std::max(term.tension[0], 0.0);
    }
  }

  // The factors serve, from one substep to the next too, for as long as the steps shrink quickly.
  void minimise(double tolerance, const std::stop_token& stop) {
    double current = energy();
    double length = 0;
    double goal = HUGE_VAL;  // that the steps must have shrunk to by the next review
    find_downhill();
    secants_.clear();
    for (int iteration = 0, age = 0; iteration < most_iterations; ++iteration, ++age) {
      if (stop.stop_requested()) return;
      if (!factorised_) {
        factorise();
        secants_.clear();
        age = 0;
      }
      step_ = downhill_;
      secants_.solve(matrix_, step_);
      length = longest(step_);
      if (!std::isfinite(length)) break;
      predict_tensions();
      if (length <= tolerance) {
        for (int i = 0; i < count(free_); ++i) x_[free_[i]] += step_[i];
        return;
      }
      search(current, length);
      last_downhill_.swap(downhill_);
      find_downhill();
      secants_.add(step_, last_downhill_, downhill_);
      if (age % review_interval != 0) continue;
      if (age > 0 && length > goal) factorised_ = false;
      goal = length / least_progress;
    }
    throw Error(
        fmt::format("Newton did not reach its tolerance in {} iterations (the last moved {:.1e} m); try more "
                    "substeps or a higher compliance",
                    most_iterations, length));
  }

  std::vector<Term> terms_;
  int tethers_from_ = 0;
  std::vector<Spring> springs_;  // each free particle's inertia first
  std::vector<int> free_;        // the particle of each unknown
  std::vector<int> unknown_of_;
  std::vector<Vec3> x_;  // by particle; the rest by unknown
  std::vector<Vec3> from_, downhill_, last_downhill_, step_, bend_;
  Secants secants_;
  BlockMatrix matrix_;
  bool factorised_ = false;
  double shift_ = 0;
};

Newton::Newton() : problem_(std::make_unique<Problem>()) {}
Newton::~Newton() = default;

void Newton::begin_frame(const State& state, Schedule& schedule) {
  for (int index = 0; index < count(state.scene.bodies); ++index) {
    const Body& body = state.scene.bodies[index];
    if (body.type == BodyType::rigid || body.pressure > 0) {
      throw Error(fmt::format("Newton cannot solve {}: it has no energy for {}; use xpbd",
                              name_of(state.scene, index), body.pressure > 0 ? "pressure" : "rigid bodies"));
    }
  }
  problem_->begin_frame(state, schedule);
}

void Newton::solve(State& state, Holds& holds, const Hand& hand, const Substep& substep,
                   const std::stop_token& stop) {
  problem_->solve(state, holds, hand, substep.length, stop);
}

}  // namespace drape
