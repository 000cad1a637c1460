#pragma once

#include <chrono>
#include <string>

namespace drape::cli {

// Thrown after Ctrl-C or a request to terminate, so that unfinished files are discarded on the way out.
struct Interrupted {
  int signal = 0;
};

// A line on standard error, if that is a terminal. While one exists, Ctrl-C waits for the next show(); a
// second Ctrl-C does not.
class Progress {
 public:
  Progress();
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  // `done` runs from 0 to 1 for each task. Throws Interrupted.
  void show(const std::string& task, double done);
  void clear();

 private:
  using Clock = std::chrono::steady_clock;
  std::string task_;
  Clock::time_point task_start_;
  Clock::time_point last_shown_ = Clock::now();
  int width_ = 0;
};

}  // namespace drape::cli
