#pragma once

#include <string>
#include <vector>

#include "drape/scene/pose.hpp"
#include "drape/solver/particles.hpp"

namespace drape {

// A body between frames, in double and in the input's order. A rigid body has one vertex: its centre.
struct BodyState {
  std::vector<Vec3> positions;
  std::vector<Vec3> velocities;
  std::vector<int> origins;  // the input vertex that each one is, or was torn from
  std::vector<Triangle> triangles;
  Mat3 rotation{1};
  Vec3 angular_velocity{0};
  double inflation = 1;  // the volume that pressure aims at just now, over the rest volume

  // The rest follows from the above and the body's description.
  std::vector<Vec3> rest;
  std::vector<double> masses;
  std::vector<int> rings;  // side_rings(triangles)
  std::vector<Link> edges;
  std::vector<int> piece_of;  // each vertex's connected piece
  int pieces = 0;
  int topology_version = 0;
};

// Everything that the parts of the solver share.
struct State {
  Scene scene;
  int frame = 0;
  double time = 0;
  std::vector<BodyState> bodies;
  std::vector<Pose> collider_placements;  // they trail the scene's while a collider is being moved
  bool entangled = true;                  // cloth may be inside a closed collider
  Particles particles;

  // The particle that carries an input vertex, which may be welded to another; -1 for a loose one.
  int particle_of(int body, int vertex) const;
};

struct Substep {
  double length = 0;    // h, s
  double progress = 0;  // how much of the frame has passed at its end
  double end_time = 0;
};

BodyState starting_state(const Body& body);

// Works out rest positions, rings, edges and pieces again after the triangles have changed.
void update_topology(BodyState& state, const Body& body);

void update_masses(BodyState& state, const Body& body);

// For messages: bodies.2 ("flag").
std::string name_of(const Scene& scene, int body);

}  // namespace drape
