#pragma once

#include <vector>

#include "drape/collision/contact_maker.hpp"
#include "drape/collision/escape.hpp"
#include "drape/collision/zones.hpp"

namespace drape {

// All contact, in the order of a substep. Contacts keep things their thickness apart, with friction; whatever
// they fail to hold, prevent_crossings() stops before it passes through.
class Collisions {
 public:
  // After colliders or bodies have come, gone or changed shape, or self collision has been switched.
  void rebuild(const State& state);
  void follow_topology(const State& state) { surfaces_.follow_topology(state); }
  void follow_settings(const Scene& scene) { surfaces_.follow_settings(scene); }

  void begin_frame(const State& state, const Movers& movers);
  void find_contacts(const State& state, const Movers& movers, const Substep& substep, Team& team);
  void project(Particles& particles, Movers& movers);
  void prevent_crossings(State& state, Movers& movers, const Substep& substep, Team& team);
  void bounce(Particles& particles, Movers& movers);
  void end_frame(State& state) const { state.entangled = entangled_; }

  bool any_violated(const Particles& particles, const Movers& movers);

  // How many threads it can keep busy.
  int width() const { return count(surfaces_.regions) / 3; }

 private:
  // What one task found. They are projected kind by kind, so that colliders have the last word.
  struct Found {
    std::vector<Contact> between_cloth;
    std::vector<Contact> cloth_on_rigid;
    std::vector<Contact> cloth_on_colliders;
    std::vector<Contact> without_cloth;
    bool doubtful = false;
  };
  using Kind = std::vector<Contact> Found::*;
  static constexpr std::array<Kind, 4> kinds{&Found::between_cloth, &Found::cloth_on_rigid,
                                             &Found::cloth_on_colliders, &Found::without_cloth};

  static Kind kind_of(const Contact& contact);

  // Returns how many contacts it found.
  int look(const State& state, const Movers& movers, double h, Proximity::Look look, Team& team,
           std::vector<Found>& found);
  void support_rigid_bodies(Particles& particles, Movers& movers);

  Surfaces surfaces_;
  Proximity proximity_;
  Escape escape_;
  Zones zones_;
  std::vector<int> planes_;
  std::vector<Found> contacts_;  // by region, then by run of particles, then one for the rest
  std::vector<Found> crossings_;
  std::vector<Contact> last_resorts_;
  std::vector<Contact*> impacts_;
  std::vector<Vec3f> supports_;  // by particle: the way that colliders push it
  int contact_count_ = 0;
  bool entangled_ = false;
};

}  // namespace drape
