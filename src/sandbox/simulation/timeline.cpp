#include "sandbox/simulation/timeline.hpp"

#include <algorithm>
#include <cmath>

namespace drape::sandbox {

size_t Moment::bytes() const {
  size_t total = 0;
  for (const std::vector<std::byte>& state : states) total += state.capacity();
  return total;
}

void Timeline::forget_from(double time) {
  for (; !moments_.empty() && moments_.back().time >= time; moments_.pop_back()) {
    bytes_ -= moments_.back().bytes();
  }
}

bool Timeline::is_due(double time) const {
  return moments_.empty() || time - moments_.back().time > 0.99 * interval;
}

void Timeline::add(Moment moment) {
  const double oldest = moment.time - length;
  bytes_ += moment.bytes();
  moments_.push_back(std::move(moment));
  for (; !moments_.empty() && (bytes_ > most_bytes_ || moments_.front().time < oldest);
       moments_.pop_front()) {
    bytes_ -= moments_.front().bytes();
  }
}

const Moment* Timeline::nearest(double time) const {
  if (moments_.empty()) return nullptr;
  return &*std::ranges::min_element(moments_, {}, [&](const Moment& m) { return std::abs(m.time - time); });
}

Vec2 Timeline::span() const {
  return moments_.empty() ? Vec2(0) : Vec2(moments_.front().time, moments_.back().time);
}

}  // namespace drape::sandbox
