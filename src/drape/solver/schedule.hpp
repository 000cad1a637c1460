#pragma once

#include <span>
#include <vector>

#include "drape/constraints/stencils.hpp"
#include "drape/solver/team.hpp"

namespace drape {

// Constraints of one body and role that one thread projects in one go.
struct Group {
  int body = 0;
  Role role = Role::stretch;
  Batches batches;
};

// The order of a pass. Each body is cut into tiles whose particles fit the first-level cache; tiles of one
// colour share no particle and run side by side. The order never depends on the number of threads, so neither
// do the results.
class Schedule {
 public:
  // Tiles the next body, and gives it particles and constraints.
  void add_body(State& state, int body);

  // Follows a change of the body's stretch or bending model.
  void rebuild(const State& state, int body);

  // Follows a tear, in which these triangles got new corners or neighbours.
  void mend(State& state, int body, std::span<const int> triangles);

  // Replaces a body's tethers. Those of one round hold different particles, in rising order.
  void set_tethers(const State& state, int body, const std::vector<std::vector<Constraint>>& rounds);

  // Takes up the scene's compliances, stiffnesses and time step.
  void tune(const Scene& scene);

  void follow_anchors(const Particles& particles, Team& team);
  void project(Particles& particles, Pass pass, Team& team);

  // How many threads a pass can keep busy.
  int width() const;

  template <class Visit>
  void for_each_group(const Visit& visit) {
    for (Tile& tile : tiles_) {
      for (Group& group : tile.groups) visit(group);
    }
    for (Group& group : tethers_) visit(group);
  }

 private:
  struct Tile {
    int body = 0;
    int first_particle = 0;  // of those that lie with it
    int spare = 0;
    std::vector<int> elements;
    std::vector<Group> groups;
  };

  void assign_particles(State& state, int body, int first_tile);
  void assign_torn_particles(State& state, int body);
  void colour_tiles(const State& state, int body, int first_tile);
  void fill(const State& state, Tile& tile);
  void project(Group& group, Particles& particles, Pass pass) const;

  std::vector<Tile> tiles_;
  std::vector<std::vector<int>> colours_;
  std::vector<Group> tethers_;
  std::vector<std::vector<int>> tile_of_;           // [body][element]
  std::vector<std::array<Response, 4>> responses_;  // [body][role]
  // A sweep in one direction is not a symmetric operator. On cloth that is curved at rest, and so partly held
  // in shape by its edges, that feeds slow modes with energy in any order of colours. Its passes go there and
  // back.
  std::vector<bool> two_way_;
  std::vector<int> scratch_;
};

}  // namespace drape
