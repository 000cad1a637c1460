#pragma once

#include <vector>

#include "drape/solver/block_matrix.hpp"

namespace drape {

// Corrects old factors of a Hessian by how the gradient has changed since (L-BFGS), which is far cheaper than
// making new ones.
class Secants {
 public:
  void clear() { size_ = 0; }

  // `downhill` is minus the gradient, before and after a move.
  void add(const std::vector<Vec3>& move, const std::vector<Vec3>& downhill_before,
           const std::vector<Vec3>& downhill);

  // Turns minus the gradient into a step.
  void solve(const BlockMatrix& factors, std::vector<Vec3>& vector);

 private:
  struct Secant {
    std::vector<Vec3> move;
    std::vector<Vec3> rise;  // of the gradient
    double curvature = 0;    // move . rise
    double share = 0;
  };
  std::vector<Secant> secants_;
  int size_ = 0;
};

double inner_product(const std::vector<Vec3>& a, const std::vector<Vec3>& b);

}  // namespace drape
