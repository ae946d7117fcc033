// How light is stored in the scene target. It is exposed first, so that the range suits any units. Without float targets
// it is squeezed into sRGB bytes, and the bloom and haze targets, which are summed, hold a fixed share of it instead.
#ifdef BYTE_HDR
const float GLOW_RANGE = 8.0;
vec3 packHdr(vec3 light) { return light / (1.0 + light); }
vec3 unpackHdr(vec3 stored) { return stored / max(1.0 - stored, 1.0 / 128.0); }
#else
const float GLOW_RANGE = 1.0;
vec3 packHdr(vec3 light) { return light; }
vec3 unpackHdr(vec3 stored) { return stored; }
#endif

// Half floats end at 65504, and one NaN would spread through the bloom as a black square.
vec3 finiteLight(vec3 light) {
  return mix(vec3(0.0), min(light, 6e4), greaterThan(light, vec3(0.0)));
}
