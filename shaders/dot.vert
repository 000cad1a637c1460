// Particles, marks, and the ends of a net's links.

layout(location = 0) in vec4 point;  // the overlay's value in w

uniform float width;  // in units of the interface
uniform float lift;

out float value;

void main() {
  value = point.w;
  gl_PointSize = width * scale;
  gl_Position = view_projection * vec4(lifted(point.xyz, lift), 1.0);
}
