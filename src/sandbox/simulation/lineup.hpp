#pragma once

#include <vector>

#include "sandbox/simulation/run.hpp"

namespace drape::sandbox {

// The scenes of all the worlds that run together: the panes', then their references'.
struct Cast {
  std::vector<Scene> scenes;
  int panes = 0;
  std::vector<int> reference_of;  // for each pane an index into `scenes`; empty without references
};

enum class Reference { none, newton, converged };

// A pane's reference has its materials and the shared solver settings, so panes that differ only in how they
// solve have the same one.
Cast cast_of(const Setup& setup, const std::vector<Body>& thrown, Reference reference);

// The worlds of a comparison.
class Lineup {
 public:
  explicit Lineup(int threads) : threads_(threads) {}

  // An empty lineup whose ids follow on from this one's.
  Lineup successor() const;

  // Each of these throws Error and changes nothing if a world refuses its scene.
  void start(const Cast& cast);
  // Keeps the state; a new world takes that of the first. Returns false, and changes nothing, if it cannot.
  bool adapt(const Cast& cast);

  // Changes whenever saved states stop fitting the worlds.
  int id() const { return id_; }
  std::vector<std::vector<std::byte>> save() const;
  // `cast` may have fewer or more thrown balls than the worlds have now.
  void restore(const Cast& cast, const std::vector<std::vector<std::byte>>& states);

  Bounds bounds();
  std::span<Run> runs() { return runs_; }
  std::span<Run> panes() { return runs().first(pane_count_); }
  Run* reference(int pane) { return reference_of_.empty() ? nullptr : &runs_[reference_of_[pane]]; }

 private:
  std::vector<int> match_runs(const Cast& cast) const;
  void take_roles(const Cast& cast);

  std::vector<Run> runs_;
  std::vector<int> reference_of_;
  int pane_count_ = 0;
  int id_ = 0;
  int threads_;
};

}  // namespace drape::sandbox
