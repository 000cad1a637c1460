#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

namespace drape {

// Disjoint sets of indices, each led by its lowest.
class Groups {
 public:
  explicit Groups(int size) : parent_(size) { std::iota(parent_.begin(), parent_.end(), 0); }

  int leader(int index) {
    while (parent_[index] != index) {
      parent_[index] = parent_[parent_[index]];
      index = parent_[index];
    }
    return index;
  }

  // Returns whether they were apart.
  bool join(int a, int b) {
    const auto [low, high] = std::minmax({leader(a), leader(b)});
    parent_[high] = low;
    return low != high;
  }

 private:
  std::vector<int> parent_;
};

}  // namespace drape
