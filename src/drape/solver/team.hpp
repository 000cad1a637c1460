#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <thread>
#include <vector>

namespace drape {

// Runs short loops on several threads. A loop takes microseconds, so helpers spin between the loops of a
// frame and sleep between frames. A loop waits only for work that has begun, never for a helper to arrive: on
// a busy machine, OpenMP's barriers made two threads up to seven times slower than one.
class Team {
 public:
  // 0 threads means one for each core.
  explicit Team(int threads);
  ~Team();

  // Calls lead() on this thread, with at most `useful_threads` - 1 others standing by for its loops.
  template <class Lead>
  void run(int useful_threads, const Lead& lead) {
    run(useful_threads, {&lead, [](const void* f, int) { (*static_cast<const Lead*>(f))(); }});
  }

  // Calls task(i) for i below `tasks`, in any order. Tasks must not touch the same data.
  template <class Task>
  void for_each(int tasks, const Task& task) {
    if (standing_by_ < 2 || tasks < 2) {
      for (int i = 0; i < tasks; ++i) task(i);
    } else {
      share(tasks, {&task, [](const void* f, int i) { (*static_cast<const Task*>(f))(i); }});
    }
  }

 private:
  struct Call {
    const void* function = nullptr;
    void (*invoke)(const void*, int) = nullptr;
  };
  // A thread's unclaimed tasks, first << 32 | end. It has the same ones in every substep, so its cache holds
  // them.
  struct alignas(64) Queue {
    std::atomic<std::uint64_t> range{0};
  };

  void run(int useful_threads, Call lead);
  void share(int tasks, Call task);
  bool work(int thread) noexcept;
  void serve(int thread);

  std::vector<Queue> queues_;
  std::vector<std::thread> helpers_;
  int standing_by_ = 1;
  std::chrono::steady_clock::duration stalled_{};  // in this frame, behind helpers that had lost their core
  int solo_frames_ = 0;
  alignas(64) Call task_;
  std::atomic<int> called_{0};  // helpers numbered below this are wanted; -1 ends them
  alignas(64) std::atomic<int> unfinished_{0};
};

}  // namespace drape
