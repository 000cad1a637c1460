// Cloth, solids, rigid bodies and colliders. See SkinVertex for the attributes.

layout(location = 0) in int particle;
layout(location = 1) in ivec4 ring_start;
layout(location = 2) in ivec4 ring_end;
layout(location = 3) in vec2 corner_uv;
layout(location = 4) in vec3 corner_weave;
layout(location = 5) in vec3 corner_threads;

uniform samplerBuffer points;
uniform mat4 model;
uniform int finish;

out vec3 position;
out vec3 normal;
out vec2 uv;
out vec3 weave;
out vec3 threads;
out float value;

vec3 point(int index) { return texelFetch(points, index).xyz; }

void main() {
  vec4 own = texelFetch(points, particle);
  // Twice the ring's vector area, which is the sum of its triangles' normals weighted by their areas.
  vec3 a = point(ring_start.x) - own.xyz;
  vec3 c = point(ring_start.z) - own.xyz;
  vec3 e = point(ring_end.x) - own.xyz;
  vec3 g = point(ring_end.z) - own.xyz;
  vec3 area = cross(point(ring_start.y) - own.xyz, c - a) + cross(point(ring_start.w) - own.xyz, e - c) +
              cross(point(ring_end.y) - own.xyz, g - e) + cross(point(ring_end.w) - own.xyz, a - g);

  position = (model * vec4(own.xyz, 1.0)).xyz;
  normal = mat3(model) * area * inversesqrt(dot(area, area) + 1e-30);
  uv = corner_uv;
  weave = corner_weave;
  threads = corner_threads;
  value = own.w;
  const int wire = 4;  // it lies on top of the surface
  gl_Position = view_projection * vec4(lifted(position, finish == wire ? 0.0015 : 0.0), 1.0);
}
