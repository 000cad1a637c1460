#pragma once

#include <functional>
#include <span>
#include <vector>

#include "drape/collision/candidates.hpp"
#include "drape/solver/movers.hpp"
#include "drape/solver/team.hpp"

namespace drape {

// Finds the pairs that touch, or that may have crossed since the substep began. It misses none.
//
// Regions and patches are compared by their boxes in every look: a hierarchy of 16 branches, refitted and
// never rebuilt. Each patch keeps the pairs within a margin, and lists them again only when its neighbours
// change or have moved, relative to it, by that margin. Cloth that is nearly flat cannot meet its own
// neighbourhood, and is skipped.
class Proximity {
 public:
  enum class Look {
    for_contacts,   // the first in a substep
    for_crossings,  // later ones: only doubtful pairs, and only where something has moved enough
  };

  // Called on any thread, with one region's touches a patch at a time.
  using Report = std::function<void(int region, std::span<const Touch> touches)>;

  // Forgets all lists, so that a frame depends on nothing but the state that it starts from.
  void begin_frame(const State& state, const Surfaces& surfaces);

  void look(const State& state, const Movers& movers, const Surfaces& surfaces, Look look, Team& team,
            const Report& report);

  const Paths& paths() const { return paths_; }
  const Vec3& origin() const { return origin_; }

 private:
  struct Watch {
    std::vector<int> neighbours;  // those that the list covers; a pair of patches belongs to the later
    std::vector<int> found;       // in this look
    Candidates list;
    float margin_left = 0;
    float slack = 0;  // before a listed pair could become doubtful
    float relative_travel = 0;
    bool stale = true;
    bool unread = true;  // its list must be read in this look
    int parts = -1;      // in `parts_`, if a stale list needs them
  };

  struct RegionBounds {
    SweptBoxes patches;
    bool moved = true;  // since the last look
    bool busy = false;  // some list here must be read
    std::vector<Touch> touches;
  };

  void follow_particles(const Particles& particles, const Particles::Run& run, int core_points, Look look);
  void follow_movers(const Movers& movers, const Surfaces& surfaces, Look look);
  void bound_region(const Surfaces& surfaces, int region, Look look);
  bool find_neighbours(const Surfaces& surfaces, int region, Look look);
  bool is_flat_around(const Surfaces& surfaces, int patch) const;
  bool review(const Surfaces& surfaces, int patch, Look look);
  void bound_stale_parts(const Surfaces& surfaces, Team& team);
  void read(const Surfaces& surfaces, int patch, Look look, std::vector<Touch>& touches);

  Vec3 origin_{0};
  float widest_reach_ = 0;
  Paths paths_;
  std::vector<int> substeps_at_rest_;  // by surface
  std::vector<PatchBounds> bounds_;
  std::vector<RegionBounds> regions_;
  std::vector<SweptBoxes> region_boxes_;
  std::vector<Watch> watches_;
  std::vector<int> with_parts_;
  std::vector<PartBounds> parts_;
};

}  // namespace drape
