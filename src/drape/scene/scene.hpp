#pragma once

// A scene as plain data: SI units, y up, angles in degrees. Whatever a default leaves unnamed is off.

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "drape/mesh/mesh.hpp"
#include "drape/scene/mesh_source.hpp"
#include "drape/scene/presentation.hpp"

namespace drape {

enum class Method { pbd, xpbd, newton };

struct SolverSettings {
  Method method = Method::xpbd;
  double time_step = 1.0 / 60;  // s, one frame
  int substeps = 20;
  int iterations = 1;            // passes in a substep; Newton ignores it and runs to its tolerance
  bool scale_stiffness = false;  // PBD uses 1 - (1 - k)^(1 / iterations) for k
  double tolerance = 1e-9;       // m; Newton stops when no particle would move further than this
  bool operator==(const SolverSettings&) const = default;
};

enum class StretchModel { edge, membrane };

// XPBD and Newton read the compliance or the modulus; PBD reads the stiffness.
struct Stretch {
  StretchModel model = StretchModel::edge;
  double compliance = 0;  // m/N, edge
  double stiffness = 1;
  double modulus = 260;  // N/m, membrane
  double poisson = 0.3;  // membrane
  bool operator==(const Stretch&) const = default;
};

enum class BendModel { none, distance, dihedral, isometric, shell };

struct Bend {
  BendModel model = BendModel::none;
  double compliance = 0;  // m/N for distance; 1/(N m) for dihedral and isometric
  double stiffness = 1;
  double rigidity = 2e-5;  // N m, shell
  bool operator==(const Bend&) const = default;
};

// How a solid keeps each tetrahedron's volume, and a balloon its own.
struct Volume {
  double compliance = 0;  // 1/Pa: the inverse of the bulk modulus
  double stiffness = 1;
  bool operator==(const Volume&) const = default;
};

struct Damping {
  double air = 0;          // 1/s
  double constraint = 0;   // N s/m, XPBD's beta, on stretch
  double deformation = 0;  // 1/s, on the motion left once the body's rigid motion is taken out
  bool operator==(const Damping&) const = default;
};

// Scales, rotates about x, y and then z, and translates.
struct Placement {
  double scale = 1;
  Vec3 rotate{0};
  Vec3 translate{0};
  bool operator==(const Placement&) const = default;
};

struct Keyframe {
  double time = 0;
  Vec3 translate{0};
  Vec3 rotate{0};  // the three angles are interpolated, so 720 is two turns
  bool operator==(const Keyframe&) const = default;
};

// A rigid motion on top of a thing's placement.
struct Motion {
  std::vector<Keyframe> keyframes;  // in rising time
  bool loop = false;
  bool ease = false;          // start and stop gently at each keyframe
  Vec3 spin{0};               // degrees/s about this axis
  std::optional<Vec3> pivot;  // by default a collider's `translate`, or the middle of attached vertices
  bool operator==(const Motion&) const = default;
};

struct Pin {
  int vertex = 0;
  std::optional<Vec3> at;  // the vertex is carried here; by default it stays where it was when pinned
  bool operator==(const Pin&) const = default;
};

// Vertices held to a path or to a rigid body. A soft pin is an attachment with a compliance and no motion.
struct Attachment {
  std::vector<int> vertices;
  double compliance = 0;  // m/N for each vertex
  double stiffness = 1;
  Motion motion;
  int body = -1;  // the index of a rigid body to hold on to, in place of the motion
  bool operator==(const Attachment&) const = default;
};

enum class ShapeKind { plane, sphere, capsule, box, mesh };

struct Shape {
  ShapeKind kind = ShapeKind::sphere;
  double radius = 0.25;  // sphere, capsule
  double length = 0.5;   // capsule: between the centres of its caps, along y
  Vec3 size{0.5};        // box
  Vec3 point{0};         // plane
  Vec3 normal{0, 1, 0};  // plane
  bool operator==(const Shape&) const = default;
};

enum class BodyType { cloth, net, rigid, solid };

struct Body {
  BodyType type = BodyType::cloth;
  std::string name;
  MeshSource source;                 // what the scene file says
  std::shared_ptr<const Mesh> mesh;  // what that gave; null for a rigid body
  Shape shape;                       // rigid: a sphere, capsule or box
  Placement placement;
  Vec3 velocity{0};
  Vec3 spin{0};  // degrees/s at the start, about the centre of mass

  double density = 0.2;      // kg/m2 for cloth, kg/m3 for a solid
  double particle_mass = 0;  // kg; above 0 it replaces the density, and a net's masses
  double mass = 1;           // kg, rigid

  Stretch stretch;
  Bend bend;
  Volume volume;
  Damping damping;

  std::vector<Pin> pins;
  std::vector<Attachment> attachments;
  bool tethers = false;

  double thickness = 0.004;    // m; layers rest this far apart, and half this far from a collider
  double friction = 0;         // sliding; a contact uses the geometric mean of its two sides
  double static_friction = 0;  // sticking, where it is above `friction`
  double restitution = 0;      // a contact uses the larger of its two sides
  bool self_collision = false;

  double pressure = 0;     // target volume over rest volume; 0 is off
  double tear_strain = 0;  // 0 is off

  Appearance appearance;
  bool operator==(const Body&) const = default;
};

struct Collider {
  std::string name;
  Shape shape;
  MeshSource source;
  std::shared_ptr<const Mesh> mesh;  // for ShapeKind::mesh
  Placement placement;
  Motion motion;
  double friction = 0;
  double static_friction = 0;
  double restitution = 0;
  Appearance appearance;
  bool operator==(const Collider&) const = default;
};

struct Wind {
  Vec3 velocity{0};
  double air_density = 1.2;  // kg/m3
  double drag = 1;           // coefficients of a flat plate
  double lift = 1;
  double gust = 0;         // the gusts' strength as a share of the speed
  double gust_period = 2;  // s
  int seed = 1;
  bool operator==(const Wind&) const = default;
};

struct Scene {
  Vec3 gravity{0, -9.81, 0};
  std::optional<Wind> wind;  // still air resists too, so no wind differs from a wind of zero
  SolverSettings solver;
  std::vector<Body> bodies;
  std::vector<Collider> colliders;
  Presentation presentation;
  bool operator==(const Scene&) const = default;
};

}  // namespace drape
