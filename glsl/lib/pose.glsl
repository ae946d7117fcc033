// Skins and morphs. Twins: PoseList in pose-list.ts and packRig in rigs.ts, which lay the two textures out.
uniform highp sampler2D poses;
uniform highp usampler2D rig;

uvec4 rigTexel(uint at) {
  return texelFetch(rig, ivec2(at % uint(RIG_WIDTH), at / uint(RIG_WIDTH)), 0);
}

ivec2 slotAt(uint slot) {
  return ivec2(slot % uint(POSE_SLOTS) * 3u, slot / uint(POSE_SLOTS));
}

mat3x4 slotRows(uint slot) {
  ivec2 at = slotAt(slot);
  return mat3x4(texelFetch(poses, at, 0), texelFetch(poses, at + ivec2(1, 0), 0), texelFetch(poses, at + ivec2(2, 0), 0));
}

// Moves `vertex`, and returns the rows of its transform.
mat3x4 posedRows() {
  // The pose's first slot, its matrices and its morph targets; the rig's texels for joints and for a target, and its vertices.
  uvec3 pose = uvec3(instanceRows[0]);
  uvec3 sizes = uvec3(instanceRows[1]);
  uint index = uint(gl_VertexID);
#ifdef MORPHED
  for (uint i = 0u; i < pose.z; i++) {
    vec2 target = texelFetch(poses, slotAt(pose.x + pose.y + i), 0).xy;
    uint at = sizes.z * (sizes.x + uint(target.x) * sizes.y) + index * sizes.y;
    vertex[0].xyz += target.y * uintBitsToFloat(rigTexel(at).xyz);
#define MORPH(part) if (sizes.y > uint(part)) vertex[part] += target.y * uintBitsToFloat(rigTexel(at + uint(part)));
#ifdef NORMALS
    MORPH(1)
#endif
#ifdef TANGENTS
    MORPH(2)
#endif
#ifdef VERTEX_COLORS
    MORPH(3)
#endif
  }
  if (sizes.y > 3u) vertex[3] = clamp(vertex[3], 0.0, 1.0);
#endif
#ifdef SKINNED
  mat3x4 rows = mat3x4(0.0);
  float total = 0.0;
  uint group = 0u;
  do {
    uvec4 joints = rigTexel(index * sizes.x + group);
    // A joint that the skin lacks pulls on nothing. Joints with no weight come last, so most vertices need few turns.
    do {
      uint slot = (joints.x >> 16) + 1u;
      float weight = slot < pose.y ? float(joints.x & 0xffffu) : 0.0;
      // A vertex that nothing pulls on keeps to the mesh's own matrix, in the first slot.
      bool unmoved = weight + total == 0.0 && joints.y == 0u && group + 1u == sizes.x;
      if (unmoved) weight = 1.0;
      rows += slotRows(pose.x + (unmoved || slot >= pose.y ? 0u : slot)) * weight;
      total += weight;
      joints = uvec4(joints.yzw, 0u);
    } while (joints.x != 0u);
  } while (++group < sizes.x);
  rows /= total;
#else
  mat3x4 rows = slotRows(pose.x);
#endif
  for (int i = 0; i < 3; i++) rows[i].w += instanceRows[i].w;
  return rows;
}
