#include "drape/solver/secants.hpp"

namespace drape {
namespace {

void add_scaled(std::vector<Vec3>& to, double scale, const std::vector<Vec3>& vector) {
  for (int i = 0; i < count(to); ++i) to[i] += scale * vector[i];
}

}  // namespace

double inner_product(const std::vector<Vec3>& a, const std::vector<Vec3>& b) {
  Vec3 sum(0);
  for (int i = 0; i < count(a); ++i) sum += a[i] * b[i];
  return sum.x + sum.y + sum.z;
}

void Secants::add(const std::vector<Vec3>& move, const std::vector<Vec3>& downhill_before,
                  const std::vector<Vec3>& downhill) {
  if (size_ == count(secants_)) secants_.emplace_back();
  Secant& secant = secants_[size_];
  secant.move = move;
  secant.rise = downhill_before;
  add_scaled(secant.rise, -1, downhill);
  secant.curvature = inner_product(secant.move, secant.rise);
  if (secant.curvature > 0) ++size_;
}

// Nocedal's two loops.
void Secants::solve(const BlockMatrix& factors, std::vector<Vec3>& vector) {
  for (int i = size_ - 1; i >= 0; --i) {
    Secant& secant = secants_[i];
    secant.share = inner_product(secant.move, vector) / secant.curvature;
    add_scaled(vector, -secant.share, secant.rise);
  }
  factors.solve(vector);
  for (int i = 0; i < size_; ++i) {
    const Secant& secant = secants_[i];
    add_scaled(vector, secant.share - inner_product(secant.rise, vector) / secant.curvature, secant.move);
  }
}

}  // namespace drape
