#pragma once

#include <optional>
#include <span>
#include <vector>

#include "drape/collision/contact.hpp"
#include "drape/collision/pair.hpp"
#include "drape/collision/proximity.hpp"

namespace drape {

// Turns what touches into contacts, for one look. An ordinary contact keeps a pair its skin apart, with
// friction. A last resort is for a pair that is about to cross in spite of those.
class ContactMaker {
 public:
  using Look = Proximity::Look;

  // `excused` gives for each particle a mover that it ignores, or -1.
  ContactMaker(const State& state, const Movers& movers, const Surfaces& surfaces, const Proximity& proximity,
               std::span<const int> excused, double h, Look look)
      : state_(state),
        movers_(movers),
        surfaces_(surfaces),
        proximity_(proximity),
        excused_(excused),
        h_(h),
        look_(look) {}

  std::optional<Contact> of_touch(const Touch& touch) const;

  // The same for a touch between particles alone that is not doubtful.
  void add_between_cloth(const Touch& touch, std::vector<Contact>& contacts) const;

  // Append the contacts of a collider that is a plane.
  void on_plane(int collider, const Particles::Run& run, std::vector<Contact>& contacts) const;
  void rigid_bodies_on_plane(int collider, std::vector<Contact>& contacts) const;

 private:
  struct Plane {
    Vec3 normal;
    double level;  // normal . any point of it, at the end of the substep
  };

  Plane plane_of(int collider) const;
  bool is_excused(const Touch& touch, const Surface& first, const Surface& second) const;
  std::optional<Nearest> geometry_of(const Touch& touch, double radius, double& goal) const;
  void add_side(Contact& contact, int side, const Surface& surface, const Touch& touch,
                const Nearest& pair) const;
  std::optional<Contact> against_plane(Contact contact, int collider, const Plane& plane, const Vec3& point,
                                       double skin, const Grip& grip) const;
  void set_goal(Contact& contact, float normal_travel, double height, double skin, const Grip& grip) const;

  const State& state_;
  const Movers& movers_;
  const Surfaces& surfaces_;
  const Proximity& proximity_;
  std::span<const int> excused_;
  double h_;
  Look look_;
};

}  // namespace drape
