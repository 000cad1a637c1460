#include "sandbox/simulation/lineup.hpp"

#include <algorithm>
#include <numeric>

#include "drape/error.hpp"
#include "drape/scene/reference.hpp"

namespace drape::sandbox {
namespace {

Scene reference_for(Scene pane, const SolverSettings& shared, Reference reference) {
  pane.solver = {.time_step = shared.time_step, .tolerance = shared.tolerance};
  for (Body& body : pane.bodies) {
    body.stretch.stiffness = body.bend.stiffness = body.volume.stiffness = 1;  // only PBD reads these
    body.appearance = {};
  }
  return reference == Reference::newton ? reference_scene(std::move(pane), shared.substeps)
                                        : converged_scene(std::move(pane), shared.substeps);
}

}  // namespace

Cast cast_of(const Setup& setup, const std::vector<Body>& thrown, Reference reference) {
  Cast cast{.scenes = setup.panes, .panes = count(setup.panes)};
  for (Scene& scene : cast.scenes) scene.bodies.insert(scene.bodies.end(), thrown.begin(), thrown.end());
  for (int pane = 0; pane < cast.panes && reference != Reference::none; ++pane) {
    Scene scene = reference_for(cast.scenes[pane], setup.scene.solver, reference);
    const auto found = std::find(cast.scenes.begin() + cast.panes, cast.scenes.end(), scene);
    cast.reference_of.push_back(static_cast<int>(found - cast.scenes.begin()));
    if (found == cast.scenes.end()) cast.scenes.push_back(std::move(scene));
  }
  return cast;
}

Lineup Lineup::successor() const {
  Lineup next(threads_);
  next.id_ = id_;
  return next;
}

void Lineup::start(const Cast& cast) {
  std::vector<Run> runs;
  runs.reserve(cast.scenes.size());
  for (const Scene& scene : cast.scenes) runs.emplace_back(scene, threads_);
  runs_ = std::move(runs);
  take_roles(cast);
  ++id_;
}

// For each scene, the run that carries on with it, or -1.
std::vector<int> Lineup::match_runs(const Cast& cast) const {
  std::vector<int> matches(pane_count_);
  std::iota(matches.begin(), matches.end(), 0);
  if (cast.panes < pane_count_) {
    int closed = 0;
    while (closed < cast.panes && *runs_[closed].scene() == cast.scenes[closed]) ++closed;
    matches.erase(matches.begin() + closed);
  }
  matches.resize(cast.panes, -1);
  for (int run = pane_count_; run < count(runs_); ++run) matches.push_back(run);
  matches.resize(cast.scenes.size(), -1);
  return matches;
}

bool Lineup::adapt(const Cast& cast) {
  const std::vector<int> matches = match_runs(cast);
  std::vector<std::optional<Run>> added(matches.size());
  for (int i = 0; i < count(matches); ++i) {
    const World& model = runs_[std::max(matches[i], 0)].world();
    if (!model.accepts(cast.scenes[i])) return false;
    if (matches[i] >= 0) continue;
    if (model.scene().bodies.size() != cast.scenes[i].bodies.size()) return false;
    added[i].emplace(cast.scenes[i], threads_).restore(model.save());
  }

  std::vector<std::pair<Run*, std::shared_ptr<const Scene>>> changed;
  try {
    for (int i = 0; i < count(matches); ++i) {
      if (matches[i] < 0) continue;
      Run& run = runs_[matches[i]];
      changed.emplace_back(&run, run.scene());
      run.configure(cast.scenes[i]);
    }
  } catch (const Error&) {
    for (const auto& [run, before] : changed) {
      if (run->world().accepts(*before)) run->configure(*before);
    }
    throw;
  }

  if (cast.panes != pane_count_ || matches.size() != runs_.size()) ++id_;
  std::vector<Run> runs;
  runs.reserve(matches.size());
  for (int i = 0; i < count(matches); ++i) {
    runs.push_back(std::move(added[i] ? *added[i] : runs_[matches[i]]));
  }
  runs_ = std::move(runs);
  take_roles(cast);
  return true;
}

std::vector<std::vector<std::byte>> Lineup::save() const {
  std::vector<std::vector<std::byte>> states;
  states.reserve(runs_.size());
  for (const Run& run : runs_) states.push_back(run.world().save());
  return states;
}

void Lineup::restore(const Cast& cast, const std::vector<std::vector<std::byte>>& states) {
  for (int i = 0; i < count(runs_); ++i) {
    if (runs_[i].scene()->bodies != cast.scenes.at(i).bodies) runs_[i] = Run(cast.scenes[i], threads_);
    runs_[i].restore(states.at(i));
  }
}

Bounds Lineup::bounds() {
  Bounds all;
  for (Run& run : panes()) {
    for (int i = 0; i < count(run.scene()->bodies); ++i) all.add(run.body_figure(i).bounds);
    for (int i = 0; i < count(run.scene()->colliders); ++i) all.add(run.collider_figure(i).bounds);
  }
  return all;
}

void Lineup::take_roles(const Cast& cast) {
  pane_count_ = cast.panes;
  reference_of_ = cast.reference_of;
}

}  // namespace drape::sandbox
