#include "drape/solver/team.hpp"

#include <algorithm>
#include <exception>
#include <thread>

#include "drape/vector.hpp"

namespace drape {
namespace {

// Spins, as most waits are shorter than a system call, but lets others have the core during a long one.
void wait(int& spins) {
  if (++spins % 4096 == 0) std::this_thread::yield();
}

}  // namespace

Team::Team(int threads)
    : queues_(std::max(1, threads > 0 ? threads : static_cast<int>(std::thread::hardware_concurrency()))) {}

void Team::run(int useful_threads, Call lead) {
  const int threads = std::min(useful_threads, count(queues_));
  if (threads < 2) return lead.invoke(lead.function, 0);

  standing_by_ = threads;
  dismissed_ = false;
  const std::thread::id leader = std::this_thread::get_id();
  std::atomic<int> arrived{0};
  std::exception_ptr failure;
#pragma omp parallel num_threads(threads)
  if (std::this_thread::get_id() == leader) {
    try {
      lead.invoke(lead.function, 0);
    } catch (...) {
      failure = std::current_exception();
    }
    dismissed_ = true;
  } else {
    const int thread = ++arrived;
    for (int spins = 0; !dismissed_.load(std::memory_order_relaxed);) {
      if (!work(thread)) wait(spins);
    }
  }
  standing_by_ = 1;
  if (failure) std::rethrow_exception(failure);
}

void Team::share(int tasks, Call task) {
  task_ = task;
  unfinished_.store(tasks, std::memory_order_relaxed);
  for (int thread = 0; thread < standing_by_; ++thread) {
    const std::uint64_t first = std::uint64_t(tasks) * thread / standing_by_;
    const std::uint64_t end = std::uint64_t(tasks) * (thread + 1) / standing_by_;
    queues_[thread].range.store(first << 32 | end, std::memory_order_release);
  }
  work(0);
  for (int spins = 0; unfinished_.load(std::memory_order_acquire) != 0;) wait(spins);
}

// Empties its own queue from the front, and then the others' from the back.
bool Team::work(int thread) noexcept {
  int finished = 0;
  // An idle helper watches only its own queue, so that it does not keep pulling the others out of their
  // caches.
  for (int step = 0; step < standing_by_ && (step == 0 || thread == 0 || finished > 0); ++step) {
    std::atomic<std::uint64_t>& queue = queues_[(thread + step) % standing_by_].range;
    for (std::uint64_t range = queue.load(std::memory_order_relaxed);;) {
      const auto first = static_cast<int>(range >> 32);
      const auto end = static_cast<int>(range & 0xffffffffU);
      if (first >= end) break;
      const std::uint64_t rest = step == 0 ? range + (std::uint64_t{1} << 32) : range - 1;
      if (!queue.compare_exchange_weak(range, rest, std::memory_order_acquire, std::memory_order_relaxed))
        continue;
      task_.invoke(task_.function, step == 0 ? first : end - 1);
      ++finished;
      range = rest;
    }
  }
  if (finished > 0) unfinished_.fetch_sub(finished, std::memory_order_release);
  return finished > 0;
}

}  // namespace drape
