#ifdef GOBOS
uniform mediump sampler2DArray gobos;
#endif

// Never 0, so that a light exactly on a surface divides nothing by it.
float squareOf(vec3 fromLamp) {
  return max(dot(fromLamp, fromLamp), 1e-14);
}

// 1 inside the range, falling to 0 at its end as glTF recommends.
float rangeWindow(vec4 place, float distanceSquared) {
  float share = distanceSquared * place.w;
  return saturate(1.0 - share * share);
}

// How much of a lamp's `color` reaches a point, before shadow. `cone` is whether the lamp may be a spot, and `footprint`
// is the width over which to average its gobo.
vec3 lampLight(int row, vec4 place, vec3 color, vec3 fromLamp, const bool cone, float footprint) {
  float distanceSquared = squareOf(fromLamp);
  float inverseDistance = inversesqrt(distanceSquared);
#ifdef CUSTOM_FALLOFF
  vec4 terms = lightData(row, LIGHT_FALLOFF);
  float strength = 1.0 / max(dot(terms.xyz, vec3(1.0, distanceSquared * inverseDistance, distanceSquared)), 1e-12);
#else
  const vec4 terms = vec4(0.0);
  float strength = inverseDistance * inverseDistance;
#endif
  strength *= rangeWindow(place, distanceSquared);
  if (cone) {
    vec4 axis = lightData(row, LIGHT_CONE);
    float depth = dot(fromLamp, axis.xyz);
    float inside = saturate(depth * inverseDistance + axis.w);
    // glTF squares the ramp; the classic falloff goes with a smoothstep.
    strength *= inside * inside * mix(1.0, 3.0 - 2.0 * inside, terms.w);
#ifdef GOBOS
    vec4 right = lightData(row, LIGHT_GOBO_RIGHT);
    if (right.w >= 0.0 && strength > 0.0) {
      vec4 up = lightData(row, LIGHT_GOBO_UP);
      vec2 uv = vec2(dot(fromLamp, right.xyz), -dot(fromLamp, up.xyz)) / max(depth, 1e-20);
      float level = log2(max(footprint * inverseDistance * up.w, 1.0));
      color *= max(abs(uv.x), abs(uv.y)) > 0.5 ? vec3(0.0) : textureLod(gobos, vec3(uv + 0.5, right.w), level).rgb;
    }
#endif
  }
  return color * strength;
}
