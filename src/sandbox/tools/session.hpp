#pragma once

#include <chrono>
#include <functional>
#include <string>
#include <vector>

#include "sandbox/document/document.hpp"
#include "sandbox/simulation/runner.hpp"

namespace drape::sandbox {

struct Message {
  std::string text;
  bool is_error = false;  // errors stay until dismissed; the rest fade
  std::chrono::steady_clock::time_point since;
};

struct Opening {
  std::string name;                    // a path or a built-in scene's name
  MeshFit fit;                         // for a bare mesh
  std::function<void(Scene&)> adjust;  // runs on the simulation's thread, and may throw Error
};

// The document and its running simulation: all that the window shows and does, without the window.
// Nothing here waits for a step, and nothing throws: failures become messages.
class Session {
 public:
  Session(int threads, std::function<void()> wake) : runner_(threads, std::move(wake)) {}

  // Exchanges news with the simulation. Returns whether there is anything new to show.
  bool update();
  // Waits until all that was asked for is done and shown.
  void settle();
  bool busy() const { return awaited_ > 0 || runner_.busy(); }

  // The running scene stays as it is unless the new one can be read and built. A bare mesh opens side by
  // side, unless the user is working in a single pane.
  void open(Opening opening);
  // Opens the bare mesh again at another scale or way up, in the same panes.
  void refit(MeshFit fit);
  bool opening() const { return openings_ > 0; }
  bool loaded() const { return frame_ != nullptr; }
  const Document& document() const { return document_; }
  const Frame& frame() const { return *frame_; }
  const std::shared_ptr<const Frame>& shared_frame() const { return frame_; }

  // Edits up to the next end_gesture() are undone together.
  void edit(const std::function<void(Scene&)>& change);
  // An edit with no undo step of its own.
  void amend(const std::function<void(Scene&)>& change);
  void end_gesture() { document_.end_gesture(); }
  void undo() { return_to(document_.undo()); }
  void redo() { return_to(document_.redo()); }

  // For the mouse's tools. What follows mark_state() can be undone.
  void command(Runner::Command action) { runner_.post(std::move(action)); }
  void mark_state();

  bool paused() const { return paused_; }
  bool stalled() const { return stalled_; }  // on a step that takes seconds
  void set_paused(bool paused) { paused_ = paused; }
  // While held, time passes only through advance(), whether or not the user has paused.
  void hold_clock(bool held) { held_ = held; }
  void advance(int frames);
  void restart();
  void rewind(double time);

  // With the camera and what is being watched. Returns whether it was saved.
  bool save_scene(const std::string& path);
  // Of the pane in focus, by the path's extension.
  void export_to(const std::string& path);
  void finish_export();

  void frame_all();

  // Runs `action`, and makes a message of any Error. Returns whether there was none.
  bool attempt(const std::function<void()>& action);
  void tell(std::string text, bool is_error = false);
  const std::vector<Message>& messages() const { return messages_; }
  bool has_fading_messages() const;
  void dismiss_messages() { messages_.clear(); }

  Viewpoint camera;
  Watch watch;
  int focused_pane = 0;
  std::function<void(const std::string& path)> on_file_used;

 private:
  void request(Runner::Command action, Runner::Reply reply = {});
  void adopt(Source source, bool is_snapshot);
  void adopt_presentation();
  void send_changes();
  void return_to(const std::shared_ptr<Moment>& moment);

  Document document_;
  std::shared_ptr<const Frame> frame_;
  SetupPtr accepted_;                  // what the simulation runs
  std::shared_ptr<Source> presented_;  // whose camera and overlay are in use
  std::optional<double> rewind_to_;
  std::vector<Message> messages_;
  Watch sent_watch_;
  int awaited_ = 0;  // requests without a reply yet
  int openings_ = 0;
  bool paused_ = false;
  bool held_ = false;
  bool stalled_ = false;
  Runner runner_;
};

}  // namespace drape::sandbox
