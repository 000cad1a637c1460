#include "drape/mesh/triangulate.hpp"

#include <algorithm>
#include <numeric>

#include "drape/mesh/survey.hpp"

namespace drape {
namespace {

// Ear clipping, the best-shaped ear first so that slivers are a last resort.
class Polygon {
 public:
  explicit Polygon(std::span<const Vec3> corners) : corners_(corners), left_(corners.size()) {
    std::iota(left_.begin(), left_.end(), 0);
    for (int k = 2; k < count(corners); ++k) normal_ += area_vector(corners, {0, k - 1, k});
    for (int k = 0; k < count(corners); ++k) scores_.push_back(score(k));
  }

  Triangle clip() {
    const int best = static_cast<int>(std::ranges::max_element(scores_) - scores_.begin());
    const Triangle clipped = ear(best);
    left_.erase(left_.begin() + best);
    scores_.erase(scores_.begin() + best);
    for (const int neighbour : {wrap(best - 1), wrap(best)}) scores_[neighbour] = score(neighbour);
    return clipped;
  }

 private:
  int wrap(int k) const { return (k + count(left_)) % count(left_); }
  Triangle ear(int k) const { return {left_[wrap(k - 1)], left_[k], left_[wrap(k + 1)]}; }
  double turn(int a, int b, int c) const { return glm::dot(area_vector(corners_, {a, b, c}), normal_); }

  // Area over the squared sides for a true ear. A polygon that crosses itself may have none.
  double score(int k) const {
    const auto [a, b, c] = ear(k);
    if (turn(a, b, c) <= 0) return -2;
    for (const int other : left_) {
      const Vec3& point = corners_[other];
      if (point == corners_[a] || point == corners_[b] || point == corners_[c]) continue;
      if (turn(a, b, other) >= 0 && turn(b, c, other) >= 0 && turn(c, a, other) >= 0) return -1;
    }
    return turn(a, b, c) /
           (length_squared(corners_[a] - corners_[b]) + length_squared(corners_[b] - corners_[c]) +
            length_squared(corners_[c] - corners_[a]));
  }

  std::span<const Vec3> corners_;
  std::vector<int> left_;
  std::vector<double> scores_;
  Vec3 normal_{0};
};

}  // namespace

std::vector<Triangle> triangulate(std::span<const Vec3> corners) {
  if (corners.size() == 3) return {{0, 1, 2}};
  Polygon polygon(corners);
  std::vector<Triangle> triangles(corners.size() - 2);
  for (Triangle& triangle : triangles) triangle = polygon.clip();
  return triangles;
}

}  // namespace drape
