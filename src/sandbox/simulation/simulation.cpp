#include "sandbox/simulation/simulation.hpp"

#include <fmt/core.h>

#include "drape/error.hpp"
#include "sandbox/document/panes.hpp"

namespace drape::sandbox {
namespace {

std::string stand_in_notice(const Error& error) {
  return fmt::format("The reference is XPBD with many more passes, in place of Newton: {}", error.what());
}

}  // namespace

void Simulation::load(const SetupPtr& setup, const Watch& watch, std::span<const std::byte> snapshot) {
  Reference reference = watch.needs_reference() ? Reference::newton : Reference::none;
  Lineup lineup = lineup_.successor();
  try {
    lineup.start(cast_of(*setup, {}, reference));
  } catch (const Error& error) {
    if (reference == Reference::none) throw;
    reference = Reference::converged;
    lineup.start(cast_of(*setup, {}, reference));
    notices_.push_back(stand_in_notice(error));
  }
  const Bounds bounds = lineup.bounds();
  for (Run& run : lineup.runs()) {
    if (!snapshot.empty()) run.restore(snapshot);
  }
  finish_export();

  lineup_ = std::move(lineup);
  setup_ = setup;
  watch_ = watch;
  reference_ = reference;
  start_bounds_ = bounds;
  thrown_.clear();
  frame_ = lineup_.panes().front().world().frame();
  time_ = lineup_.panes().front().world().time();
  begin_history();
}

void Simulation::configure(const SetupPtr& setup) {
  if (setup->panes.size() != setup_->panes.size()) finish_export();
  if (!adapt(setup, thrown_)) load(setup, watch_);
}

// Where Newton refuses the new scenes, the stand-in takes over.
bool Simulation::adapt(const SetupPtr& setup, const std::vector<Body>& thrown) {
  const int lineup = lineup_.id();
  try {
    if (!lineup_.adapt(cast_of(*setup, thrown, reference_))) return false;
  } catch (const Error& error) {
    if (reference_ != Reference::newton) throw;
    if (!lineup_.adapt(cast_of(*setup, thrown, Reference::converged))) return false;
    reference_ = Reference::converged;
    notices_.push_back(stand_in_notice(error));
  }
  setup_ = setup;
  thrown_ = thrown;
  observer_.touch();
  if (lineup_.id() != lineup) begin_history();
  return true;
}

void Simulation::watch(const Watch& watch) {
  // A reference means nothing unless it starts with the panes.
  if (watch.needs_reference() && reference_ == Reference::none) return load(setup_, watch);
  watch_ = watch;
  if (!watch.needs_reference()) reference_ = Reference::none;
  adapt(setup_, thrown_);
}

void Simulation::restart() { load(SetupPtr(setup_), watch_); }

void Simulation::begin_history() {
  timeline_ = Timeline();
  observer_ = Observer();
  timeline_.add(moment());
}

void Simulation::step(const std::stop_token& stop) {
  const double goal = time_ + time_step();
  observer_.touch();
  timeline_.forget_from(time_ + 1e-9);
  for (int pane = 0; pane < count(lineup_.panes()); ++pane) {
    Run& run = lineup_.panes()[pane];
    run.record_residuals(watch_.plot == Plot::residual);
    try {
      run.advance_to(goal, stop);
    } catch (const Error& error) {
      if (lineup_.panes().size() == 1) throw;
      throw Error(fmt::format("Pane {}: {}", pane_letter(pane), error.what()));
    }
  }
  step_references(goal, stop);
  if (stop.stop_requested()) return;
  time_ = goal;
  ++frame_;
  if (std::exchange(releasing_, false)) {
    for (Run& run : lineup_.runs()) run.release();
  }
  if (watch_.plot != Plot::none) observer_.sample(lineup_, watch_.plot, time_);
  if (timeline_.is_due(time_)) timeline_.add(moment());
  record_export();
}

void Simulation::step_references(double goal, const std::stop_token& stop) {
  try {
    for (Run& run : lineup_.runs().subspan(lineup_.panes().size())) run.advance_to(goal, stop);
  } catch (const Error& error) {
    if (reference_ != Reference::newton) throw Error(fmt::format("The reference: {}", error.what()));
    reference_ = Reference::converged;
    notices_.push_back(stand_in_notice(error));
    adapt(setup_, thrown_);
    step_references(goal, stop);
  }
}

void Simulation::grab(const Handle& handle) {
  if (handle.pane >= count(lineup_.panes())) return;
  releasing_ = false;
  const Run& source = lineup_.panes()[handle.pane];
  for (Run& run : lineup_.runs()) run.grab(source, handle.body, handle.vertex, handle.local_point);
}

void Simulation::drag(const Vec3& target) {
  for (Run& run : lineup_.runs()) run.drag(target);
}

void Simulation::cut(const Blade& blade) {
  for (Run& run : lineup_.runs()) run.cut(blade);
  observer_.touch();
}

void Simulation::throw_ball(Body ball) {
  if (count(thrown_) >= most_balls) throw Error("No balls are left. R resets the scene and collects them.");
  for (const Run& run : lineup_.panes()) {
    if (run.scene()->solver.method == Method::newton) {
      throw Error("Newton cannot solve a thrown ball's contacts.");
    }
  }
  finish_export();
  std::vector<Body> thrown = thrown_;
  ball.name += fmt::format(" {}", thrown.size() + 1);
  thrown.push_back(std::move(ball));
  adapt(setup_, thrown);
}

Moment Simulation::moment() const { return {lineup_.id(), frame_, time_, thrown_, lineup_.save()}; }

void Simulation::return_to(const Moment& moment) {
  finish_export();
  lineup_.restore(cast_of(*setup_, moment.thrown, reference_), moment.states);
  thrown_ = moment.thrown;
  frame_ = moment.frame;
  time_ = moment.time;
  observer_.touch();
}

void Simulation::exchange(Moment& other) {
  if (other.lineup != lineup_.id()) return;
  Moment present = moment();
  return_to(other);
  timeline_.forget_from(time_);
  timeline_.add(std::exchange(other, std::move(present)));
}

void Simulation::rewind(double time) {
  if (time_ > timeline_.span().y) timeline_.add(moment());
  if (const Moment* nearest = timeline_.nearest(time)) return_to(*nearest);
}

void Simulation::start_export(int pane, const std::string& path) {
  finish_export();
  export_.emplace(Export{Exporter(path), std::min(pane, count(lineup_.panes()) - 1), path});
  record_export();
  if (!export_->exporter.animated()) finish_export();
}

void Simulation::record_export() {
  if (!export_) return;
  try {
    export_->exporter.record(lineup_.panes()[export_->pane].world());
  } catch (const Error&) {
    export_.reset();
    throw;
  }
}

void Simulation::finish_export() {
  if (!export_) return;
  Export finished = std::move(*export_);
  export_.reset();
  const std::vector<std::string> notes = finished.exporter.finish(lineup_.panes()[finished.pane].world());
  notices_.push_back("Saved " + finished.path);
  notices_.insert(notices_.end(), notes.begin(), notes.end());
}

Frame Simulation::capture(bool thorough) {
  Frame frame{.setup = setup_,
              .watch = watch_,
              .start_bounds = start_bounds_,
              .number = frame_,
              .time = time_,
              .timeline = {timeline_.span().x, std::max(timeline_.span().y, time_)},
              .newton_is_reference = reference_ != Reference::converged,
              .exporting = export_.has_value()};
  observer_.describe(lineup_, thorough, frame);
  for (PaneFrame& pane : frame.panes) {
    if (releasing_) pane.held.reset();
  }
  return frame;
}

}  // namespace drape::sandbox
