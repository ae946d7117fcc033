// The receiver's part of the bias. bias.ts explains how it fits with the casters' part.

// A plane steeper than this to the light is all but unlit, and is followed no further.
const float MAX_TANGENT = 256.0;
// A fudge factor: with the casters' own push, enough for both walls of a square corner.
const float CREASE_TANGENT = 1.2;

float manualBias(int row, float facing) {
#ifdef MANUAL_BIAS
  vec4 bias = lightData(row, LIGHT_BIAS);
  return max(bias.y * (1.0 - facing), bias.x);
#else
  return 0.0;
#endif
}

// A spot's manual bias is in window depth, and a point's in distance / far, wherever its faces are.
float manualLampDepth(int row, float size, float inverseDepth, float inverseDistance, float facing) {
#ifdef MANUAL_BIAS
  float bias = manualBias(row, facing);
  if (size > 0.0) return lampDepth(inverseDepth) - bias;
  inverseDepth /= max(1.0 - bias * inverseDistance / lightData(row, LIGHT_MAP).y, 1e-6);
#endif
  return lampDepth(inverseDepth);
}

// 1 with the automatic bias. With any other it is 0, and the filter is the textbook's.
float automatic(int row) {
#ifdef MANUAL_BIAS
  return 1.0 - lightData(row, LIGHT_BIAS).w;
#else
  return 1.0;
#endif
}

// The receiver's change in depth for each texel. `texelDepth` is a texel's width in units of depth.
vec2 limitSlope(int row, vec2 rise, float run, float texelDepth, float facing) {
  // A facet much steeper than its smooth normal is at the rim of a curve, and following it would let light through.
  float limit = clamp(1.25 / facing, 12.0, MAX_TANGENT) * texelDepth * automatic(row);
  return clamp(rise / (abs(run) < 1e-30 ? 1e-30 : run), -limit, limit);
}

// Near the terminator, the facets of a smooth mesh turn from the light before the curve that they stand for does. The
// lookup moves this far towards the light, to get out from under that curve, which moves no other caster's shadow.
float curveLift(int row, vec3 toLight, float facing, float texel) {
  return saturate(1.0 - 5.0 * dot(planeNormal, toLight)) * (bulge.x + bulge.y * texel) / max(facing, 0.125) * automatic(row);
}

// Grazing light stretches a texel along the surface, and the filter's ramp with it, into a smear that no light of
// size 0 would cast. Where that spans many pixels, the ramp is steepened about its middle, which moves no edge, until
// it is at most as narrow as under light from straight above. `texel` is a texel's width at the receiver.
float unstretch(int row, float visibility, float texel, vec3 toLight) {
#if FILTER_TEXELS > 2
  float stretch = 1.0 / max(abs(dot(planeNormal, toLight)), 0.05);
  float gain = clamp(stretch * min(texel / (2.0 * pixelWidth), 1.0), 1.0, 3.0);
  visibility = saturate((visibility - 0.5) * mix(1.0, gain, automatic(row)) + 0.5);
#endif
  return visibility;
}
