vec3 toneMap(vec3 light) {
#if defined(ACES)
  // Stephen Hill's fit of the reference and output transforms, brightened so that mid grey keeps its place.
  const mat3 intoAces = mat3(0.59719, 0.076, 0.0284, 0.35458, 0.90834, 0.13383, 0.04823, 0.01566, 0.83777);
  const mat3 outOfAces = mat3(1.60475, -0.10208, -0.00327, -0.53108, 1.10813, -0.07276, -0.07367, -0.00605, 1.07602);
  vec3 v = intoAces * light / 0.6;
  return outOfAces * ((v * (v + 0.0245786) - 0.000090537) / (v * (0.983729 * v + 0.432951) + 0.238081));
#elif defined(REINHARD)
  return light / (1.0 + light);
#elif defined(NEUTRAL)
  // Khronos PBR Neutral: colours pass unchanged up to a knee, then compress and pale towards white.
  const float knee = 0.76;
  float least = minOf(light);
  light -= least < 0.08 ? least - 6.25 * least * least : 0.04;
  float peak = maxOf(light);
  if (peak < knee) return light;
  float newPeak = 1.0 - (1.0 - knee) * (1.0 - knee) / (peak + 1.0 - 2.0 * knee);
  return mix(vec3(newPeak), light * newPeak / peak, 1.0 / (0.15 * (peak - newPeak) + 1.0));
#else
  return light;
#endif
}

vec3 toSrgb(vec3 color) {
  return mix(color * 12.92, 1.055 * pow(color, vec3(1.0 / 2.4)) - 0.055, greaterThan(color, vec3(0.0031308)));
}

vec3 toDisplay(vec3 light) {
  return toSrgb(clamp(toneMap(light), 0.0, 1.0));
}

// Noise of less than half a level either way, which hides the bands in a slow fade and changes no exact level, black included.
vec3 dither(vec3 color) {
  return color + (fract(52.9829189 * fract(dot(gl_FragCoord.xy, vec2(0.06711056, 0.00583715)))) - 0.5) / 260.0;
}
