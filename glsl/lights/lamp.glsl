#ifdef CONES
const bool LAMPS_HAVE_CONES = true;
#else
const bool LAMPS_HAVE_CONES = false;
#endif
#ifdef CUBE_CONES
const bool CUBES_HAVE_CONES = true;
#else
const bool CUBES_HAVE_CONES = false;
#endif

// Never 0, so that a light exactly on a surface divides nothing by it.
float squareOf(vec3 away) {
  return max(dot(away, away), 1e-14);
}

// 1 inside the range, falling to 0 at its end as glTF recommends.
float rangeWindow(vec4 place, float distanceSquared) {
  float share = distanceSquared * place.w;
  return saturate(1.0 - share * share);
}

#ifdef GOBOS
#include "../lib/octahedron.glsl"
uniform mediump sampler2DArray gobos;

// What a lamp's gobo and profile let through, averaged over an angle. Twin: writeGobo in light-table.ts.
vec3 goboAt(int row, vec3 away, float angle) {
  vec4 right = lightData(row, LIGHT_GOBO_RIGHT);
  if (right.w < 0.0) return vec3(1.0);
  vec4 up = lightData(row, LIGHT_GOBO_UP);
  vec3 local = vec3(dot(away, right.xyz), -dot(away, up.xyz), dot(away, normalize(cross(up.xyz, right.xyz))));
  vec2 uv = up.w < 0.0 ? 0.5 * foldOctahedron(local) : local.xy / max(local.z, 1e-20);
  return max(abs(uv.x), abs(uv.y)) > 0.5 ? vec3(0.0) : textureLod(gobos, vec3(uv + 0.5, right.w), log2(max(angle * abs(up.w), 1.0))).rgb;
}
#endif

// How much of a lamp's `color` reaches a point, before shadow. `cone` is whether the lamp may be a spot, and `blur` is the
// width over which to average its gobo.
vec3 lampLight(int row, vec4 place, vec3 color, vec3 away, const bool cone, float blur) {
  float distanceSquared = squareOf(away);
  float nearness = inversesqrt(distanceSquared);
  float window = rangeWindow(place, distanceSquared);
#ifdef CUSTOM_FALLOFF
  vec4 terms = lightData(row, LIGHT_FALLOFF);
  // A decay goes with the square of the window (Lagarde and de Rousiers 2014).
  float strength = terms.w > 1.0
    ? window * min(pow(nearness, terms.x), 100.0)
    : 1.0 / max(dot(terms.xyz, vec3(1.0, distanceSquared * nearness, distanceSquared)), 1e-12);
#else
  const vec4 terms = vec4(0.0);
  float strength = nearness * nearness;
#endif
  strength *= window;
  if (cone) {
    vec4 axis = lightData(row, LIGHT_CONE);
    float inside = saturate(dot(away, axis.xyz) * nearness + axis.w);
    // glTF squares the ramp; any other falloff goes with a smoothstep.
    strength *= inside * inside * mix(1.0, 3.0 - 2.0 * inside, min(terms.w, 1.0));
  }
#ifdef GOBOS
  if (strength * maxOf(color) > 0.0) color *= goboAt(row, away, blur * nearness);
#endif
  return color * strength;
}
