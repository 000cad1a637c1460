// Comes before every shader.

layout(std140) uniform View {
  mat4 view_projection;
  mat4 light_matrix;
  vec3 eye;
  float eye_distance;    // m, to the camera's target
  vec3 light_direction;  // towards it
  float shadow_radius;   // m, half the width and half the depth of the shadow map
  vec2 viewport;         // pixels
  float scale;           // pixels in a unit of the interface
  float unused;
  float overlay_top;  // the value at the end of the colour scale
  float shadow_texels;
  vec2 pane_corner;  // pixels, in the canvas
  vec4 overlay_colours[9];  // sRGB
};

// What surface.vert hands on. See DrawVertex.
#define SURFACE vec3 position; vec3 normal; vec2 uv; vec3 weave; vec3 threads; float value;

// Moves a point towards the eye by a share of its distance, so that it wins against the surface it lies on.
vec3 lifted(vec3 point, float share) { return mix(point, eye, share); }
