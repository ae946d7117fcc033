// Every kind of light at once.
#include "visit.glsl"
#include "each-lamp.glsl"
