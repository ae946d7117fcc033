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
#elif defined(AGX)
  // Troy Sobotka's AgX in Rec. 2020 primaries, with Benjamin Wrensch's fit of its curve over 16.5 stops.
  const mat3 inset = mat3(0.54481, 0.14042, 0.08882, 0.37380, 0.75411, 0.17886, 0.08138, 0.10540, 0.73232);
  const mat3 outset = mat3(1.1271, -0.14133, -0.14133, -0.11061, 1.15782, -0.11061, -0.01649, -0.01649, 1.25194);
  const mat3 fromWide = mat3(1.6605, -0.1246, -0.0182, -0.5876, 1.1329, -0.1006, -0.0728, -0.0083, 1.1187);
  vec3 x = clamp(log2(max(inset * light, 1e-9)) / 16.5 + 0.756, 0.0, 1.0);
  x = (((((15.5 * x - 40.14) * x + 31.96) * x - 6.868) * x + 0.4298) * x + 0.1191) * x - 0.00232;
  return fromWide * pow(max(outset * x, 0.0), vec3(2.2));
#elif defined(CINEON)
  // Hejl and Burgess-Dawson's curve, with the display's gamma taken out of it again.
  vec3 x = 6.2 * max(light - 0.004, 0.0);
  return pow(x * (x + 0.5) / (x * (x + 1.7) + 0.372), vec3(2.2));
#else
  return light;
#endif
}

vec3 toSrgb(vec3 color) {
#ifdef LINEAR_OUTPUT
  return color;
#else
  return mix(color * 12.92, 1.055 * pow(color, vec3(1.0 / 2.4)) - 0.055, greaterThan(color, vec3(0.0031308)));
#endif
}

vec3 toDisplay(vec3 light) {
  return toSrgb(clamp(toneMap(light), 0.0, 1.0));
}

// Noise of less than half a level either way, which hides the bands in a slow fade and changes no exact level, black included.
vec3 dither(vec3 color) {
  return color + (fract(52.9829189 * fract(dot(gl_FragCoord.xy, vec2(0.06711056, 0.00583715)))) - 0.5) / 260.0;
}
