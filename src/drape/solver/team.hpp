#pragma once

#include <atomic>
#include <cstdint>
#include <vector>

namespace drape {

// Runs short loops on several threads. OpenMP supplies the threads, once a frame; the loops inside a frame
// take microseconds, so their tasks are claimed here. A loop then waits only for work that has begun, never
// for a thread that the system has put aside, as an OpenMP barrier would.
class Team {
 public:
  // 0 threads means one for each core.
  explicit Team(int threads);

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

  std::vector<Queue> queues_;
  int standing_by_ = 1;
  alignas(64) Call task_;
  std::atomic<bool> dismissed_{false};
  alignas(64) std::atomic<int> unfinished_{0};
};

}  // namespace drape
