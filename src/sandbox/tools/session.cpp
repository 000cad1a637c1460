#include "sandbox/tools/session.hpp"

#include <algorithm>

#include "drape/error.hpp"
#include "drape/io/input.hpp"
#include "drape/io/text.hpp"
#include "sandbox/document/panes.hpp"
#include "sandbox/tools/camera.hpp"

namespace drape::sandbox {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::seconds message_life(6);
constexpr int most_messages = 4;

Watch watch_of(const Scene& scene) {
  return {scene.presentation.overlay, scene.presentation.plot, scene.presentation.ghost};
}

}  // namespace

bool Session::update() {
  Runner::News news = runner_.news();
  if (news.frame) frame_ = news.frame;
  for (const std::function<void()>& reply : news.replies) reply();
  for (std::string& notice : news.notices) tell(std::move(notice));
  for (std::string& error : news.errors) tell(std::move(error), true);
  if (news.step_failed) paused_ = true;
  const auto faded = [](const Message& m) { return !m.is_error && Clock::now() - m.since > message_life; };
  const bool any_faded = std::erase_if(messages_, faded) > 0;
  if (loaded()) {
    focused_pane = std::min(focused_pane, count(frame_->panes) - 1);
    if (presented_ != document_.source() && frame_->setup == document_.setup()) adopt_presentation();
    send_changes();
    runner_.run_in_real_time(!paused_ && !held_);
  }
  const bool stall_changed = std::exchange(stalled_, news.stalled) != news.stalled;
  return news.frame || any_faded || stall_changed || !news.errors.empty();
}

void Session::settle() {
  for (update(); busy(); update()) runner_.wait();
  update();
}

// One change is on its way at a time, so that a dragged slider cannot queue up work.
void Session::send_changes() {
  if (awaited_ > 0) return;
  if (const SetupPtr setup = document_.setup(); setup != accepted_) {
    request([setup](Simulation& simulation) { simulation.configure(setup); },
            [this, setup](bool succeeded) {
              if (succeeded) accepted_ = setup;
              if (!succeeded && document_.setup() == setup) document_.roll_back(accepted_);
            });
  } else if (watch != sent_watch_) {
    sent_watch_ = watch;
    request([wanted = watch](Simulation& simulation) { simulation.watch(wanted); },
            [this](bool succeeded) {
              if (!succeeded) watch = sent_watch_ = frame_->watch;
            });
  } else if (const std::optional<double> time = std::exchange(rewind_to_, std::nullopt)) {
    request([time](Simulation& simulation) { simulation.rewind(*time); });
  }
}

void Session::request(Runner::Command action, Runner::Reply reply) {
  ++awaited_;
  runner_.post(std::move(action), [this, reply = std::move(reply)](bool succeeded) {
    --awaited_;
    if (reply) reply(succeeded);
  });
}

void Session::open(Opening opening) {
  const bool comparing = !loaded() || frame_->panes.size() > 1;
  struct Result {
    Source source;
    bool is_snapshot = false;
  };
  const auto result = std::make_shared<Result>();
  const auto load = [opening = std::move(opening), comparing, result](Simulation& simulation) {
    Input input = open_input(opening.name, opening.fit);
    if (input.fit && comparing) compare_methods(input.scene);
    if (opening.adjust) opening.adjust(input.scene);
    const SetupPtr setup = in_context(opening.name, [&] { return make_setup(std::move(input.scene)); });
    in_context(opening.name, [&] { simulation.load(setup, watch_of(setup->scene), input.state); });
    *result = {{opening.name, std::move(input.notes), input.fit, setup}, !input.state.empty()};
  };
  ++openings_;
  request(load, [this, result](bool succeeded) {
    --openings_;
    if (succeeded) adopt(std::move(result->source), result->is_snapshot);
  });
}

void Session::refit(MeshFit fit) {
  const auto keep_panes = [panes = document_.scene().presentation.panes](Scene& scene) {
    scene.presentation.panes = panes;
  };
  open({document_.source()->name, fit, keep_panes});
}

void Session::adopt(Source source, bool is_snapshot) {
  messages_.clear();
  if (!document_.empty() && document_.modified()) {
    tell("Ctrl+Z goes back to the scene that you were editing.");
  }
  if (on_file_used && is_input_file(source.name)) on_file_used(source.name);
  document_.open(std::move(source));
  accepted_ = document_.setup();
  sent_watch_ = watch_of(document_.scene());
  paused_ = is_snapshot;
  rewind_to_.reset();
}

void Session::adopt_presentation() {
  presented_ = document_.source();
  const std::optional<Viewpoint>& chosen = document_.scene().presentation.camera;
  camera = chosen.value_or(Viewpoint{.yaw = 20});
  if (!chosen) frame_all();
  watch = watch_of(document_.scene());
}

void Session::frame_all() {
  Bounds bounds;
  for (const PaneFrame& pane : frame_->panes) {
    for (int i = 0; i < std::min(count(pane.bodies), count(frame_->setup->scene.bodies)); ++i) {
      bounds.add(pane.bodies[i].bounds);  // not the thrown balls, which roll far
    }
    for (const Figure& collider : pane.colliders) bounds.add(collider.bounds);
  }
  frame_bounds(camera, bounds);
}

void Session::edit(const std::function<void(Scene&)>& change) {
  if (opening()) return;
  attempt([&] {
    Scene scene = document_.scene();
    change(scene);
    document_.edit(std::move(scene));
  });
}

void Session::amend(const std::function<void(Scene&)>& change) {
  document_.continue_gesture();
  edit(change);
  end_gesture();
}

void Session::mark_state() {
  const auto before = std::make_shared<Moment>();
  command([before](Simulation& simulation) { *before = simulation.moment(); });
  document_.mark(before);
}

void Session::return_to(const std::shared_ptr<Moment>& moment) {
  if (moment) request([moment](Simulation& simulation) { simulation.exchange(*moment); });
}

void Session::advance(int frames) {
  update();
  runner_.step(frames);
}

void Session::restart() {
  send_changes();
  request([](Simulation& simulation) { simulation.restart(); });
}

void Session::rewind(double time) {
  paused_ = true;
  runner_.run_in_real_time(false);
  rewind_to_ = time;
}

bool Session::save_scene(const std::string& path) {
  Scene scene = document_.scene();
  scene.presentation.camera = camera;
  scene.presentation.overlay = watch.overlay;
  scene.presentation.plot = watch.plot;
  scene.presentation.ghost = watch.ghost;
  if (!attempt([&] { drape::save_scene(scene, path); })) return false;
  document_.source()->saved = document_.setup();
  document_.source()->save_path = path;
  if (on_file_used) on_file_used(path);
  tell("Saved " + path);
  return true;
}

void Session::export_to(const std::string& path) {
  request([path, pane = focused_pane](Simulation& simulation) { simulation.start_export(pane, path); });
}

void Session::finish_export() {
  request([](Simulation& simulation) { simulation.finish_export(); });
}

bool Session::attempt(const std::function<void()>& action) {
  try {
    action();
    return true;
  } catch (const Error& error) {
    tell(error.what(), true);
    return false;
  }
}

bool Session::has_fading_messages() const { return !std::ranges::all_of(messages_, &Message::is_error); }

void Session::tell(std::string text, bool is_error) {
  std::erase_if(messages_, [&](const Message& message) { return message.text == text; });
  if (count(messages_) == most_messages) messages_.erase(messages_.begin());
  messages_.push_back({std::move(text), is_error, Clock::now()});
}

}  // namespace drape::sandbox
