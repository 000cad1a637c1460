const int solid = 0;
const int fabric = 1;
const int textured = 2;
const int ghost = 3;
const int wire = 4;

uniform int finish;
uniform float check_width;  // m, of a light and a dark stripe together; 0 for none
uniform sampler2D diffuse_map;
uniform sampler2DShadow shadow_depth;

in vec3 position;
in vec3 normal;
in vec2 uv;
in vec3 weave;
in vec3 threads;
in float value;

// How much of the light arrives. The point is moved off the surface, so that it does not shade itself.
float sunlight(vec3 n) {
  const float blur = 1.0 / 420.0;  // of the map's width
  vec3 place = seen_by_light(position + n * (4.5 * blur * shadow_radius));
  place.z = min(place.z - 0.002, 0.9999);
  float lit = 0.0;
  for (int i = 0; i < 8; ++i) {
    float turn = 2.39996 * float(i);  // a sunflower's spiral covers the disc evenly
    vec2 offset = 1.6 * blur * sqrt((float(i) + 0.5) / 8.0) * vec2(cos(turn), sin(turn));
    lit += texture(shadow_depth, vec3(place.xy + offset, place.z));
  }
  return mix(1.0, lit / 8.0, within_shadow_map(place.xy));
}

// Stripes across each axis, averaged over the pixel so that they fade to a tone when small.
float stripes(float period, float duty) {
  vec3 x = weave / period;
  vec3 width = fwidth(x) + 1e-5;
  vec3 from = x - 0.5 * width;
  vec3 to = x + 0.5 * width;
  vec3 covered = (floor(to) - floor(from)) * duty + min(fract(to), duty) - min(fract(from), duty);
  return dot(covered / width, smoothstep(0.2, 0.7, threads));
}

// Pale lines with dark edges show on any colour, and leave the colours between them alone.
vec4 ghost_lines() {
  vec3 x = weave / check_width + 0.5;
  vec3 pixels_off = abs(fract(x) - 0.5) / (fwidth(x) + 1e-5) + 99.0 * step(threads, vec3(0.5));
  float off = min(pixels_off.x, min(pixels_off.y, pixels_off.z)) / scale;
  float cover = max(colour.a * clamp(1.9 - off, 0.0, 1.0), overlaid ? 0.0 : 0.14);
  return vec4(mix(vec3(1.0), colour.rgb, clamp(off - 0.3, 0.0, 1.0)), cover);
}

vec3 albedo() {
  vec3 base = to_linear(colour_or_overlay(value));
  if (finish == textured && !overlaid) base = texture(diffuse_map, vec2(uv.x, 1.0 - uv.y)).rgb;
  if (check_width > 0.0 && finish != textured) {
    float check = stripes(check_width, 0.5) - 1.0;
    float thread = stripes(check_width / 24.0, 0.5) - 1.0;
    if (finish == solid) return base * (1.0 - 0.06 * check);
    base = overlaid ? base * (1.0 - 0.06 * check) : base * (1.0 - 0.19 * check - 0.07 * thread) + 0.008 * (1.0 - check);
  }
  // The back of a fabric is paler and duller.
  if (finish != solid && !overlaid && !gl_FrontFacing) base = mix(base, vec3(0.62, 0.58, 0.53), 0.36);
  return base;
}

void main() {
  vec3 to_eye = normalize(eye - position);
  vec3 n = normalize(gl_FrontFacing ? normal : -normal);
  float facing = abs(dot(n, to_eye));
  float grazing = 1.0 - min(facing, 1.0);
  if (finish >= ghost) {
    fragment = finish == wire ? colour : ghost_lines();
    return;
  }

  vec3 base = albedo();
  float slant = dot(n, light_direction);
  float sun = sunlight(slant < 0.0 ? -n : n);
  // Thin cloth lets some light through from behind.
  float direct = sun * (max(slant, 0.0) + (finish == solid ? 0.0 : 0.3 * max(-slant, 0.0)));
  vec3 sky = mix(vec3(0.19, 0.18, 0.17), vec3(0.28, 0.30, 0.35), 0.5 + 0.5 * n.y);
  vec3 light = sky + 0.26 * facing * facing + vec3(0.94, 0.89, 0.82) * direct;
  // An overlay keeps close to its legend's colours.
  vec3 shade = base * (overlaid ? 0.42 + 0.58 * light : light);

  float halfway = max(dot(n, normalize(light_direction + to_eye)), 0.0);
  if (finish == solid) {
    shade += 0.10 * direct * pow(halfway, 40.0);
  } else if (!overlaid) {
    // Fibres that stand out of the weave catch the light where the cloth turns away from the eye.
    shade += (0.35 * base + 0.06) * pow(grazing, 4.0) * light + 0.015 * direct * pow(halfway, 8.0);
  }
  vec3 over = max(shade - 0.8, 0.0);  // highlights roll off instead of clipping
  shade = min(shade, 0.8) + over / (1.0 + 5.0 * over);
  fragment = vec4(to_srgb(shade), colour.a + (1.0 - colour.a) * 0.6 * pow(grazing, 3.0));
}
