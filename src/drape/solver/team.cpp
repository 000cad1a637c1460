#include "drape/solver/team.hpp"

#include <algorithm>

#include "drape/vector.hpp"

namespace drape {
namespace {

using Clock = std::chrono::steady_clock;

// When other programs take the cores, half a frame can go in waiting. The lead then works alone for a while.
constexpr auto least_stall = std::chrono::microseconds(700);
constexpr int frames_to_go_solo = 12;

// Spins, as most waits are shorter than a system call, but lets others have the core during a long one.
void wait(int& spins) {
  if (++spins % 32768 == 0) std::this_thread::yield();
}

}  // namespace

Team::Team(int threads)
    : queues_(std::max(1, threads > 0 ? threads : static_cast<int>(std::thread::hardware_concurrency()))) {}

Team::~Team() {
  called_ = -1;
  called_.notify_all();
  for (std::thread& helper : helpers_) helper.join();
}

void Team::serve(int thread) {
  for (int spins = 0, called = 0; (called = called_.load(std::memory_order_relaxed)) >= 0;) {
    if (thread >= called) {
      called_.wait(called);
    } else if (work(thread)) {
      spins = 0;
    } else {
      wait(spins);
    }
  }
}

void Team::run(int useful_threads, Call lead) {
  const int threads = std::min(useful_threads, count(queues_));
  if (threads < 2 || solo_frames_ > 0) {
    solo_frames_ = std::max(solo_frames_ - 1, 0);
    return lead.invoke(lead.function, 0);
  }
  while (count(helpers_) + 1 < threads) helpers_.emplace_back(&Team::serve, this, count(helpers_) + 1);
  called_ = standing_by_ = threads;
  called_.notify_all();
  stalled_ = {};
  const auto start = Clock::now();
  const auto dismiss = [&] {
    called_ = 0;
    standing_by_ = 1;
  };
  try {
    lead.invoke(lead.function, 0);
  } catch (...) {
    dismiss();
    throw;
  }
  dismiss();
  if (2 * stalled_ > Clock::now() - start) solo_frames_ = frames_to_go_solo;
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
  if (unfinished_.load(std::memory_order_acquire) == 0) return;
  const auto start = Clock::now();
  for (int spins = 0; unfinished_.load(std::memory_order_acquire) != 0;) wait(spins);
  if (const auto waited = Clock::now() - start; waited > least_stall) stalled_ += waited;
}

// Empties its own queue from the front, and then the others' from the back.
bool Team::work(int thread) noexcept {
  int finished = 0;
  // An idle helper watches only its own queue, so that it does not keep pulling the others out of their
  // caches.
  for (int step = 0, threads = called_.load(std::memory_order_relaxed);
       step < threads && (step == 0 || thread == 0 || finished > 0); ++step) {
    std::atomic<std::uint64_t>& queue = queues_[(thread + step) % threads].range;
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
