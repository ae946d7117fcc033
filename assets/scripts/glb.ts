import { Document, type Material, NodeIO, type Primitive } from '@gltf-transform/core';
import { KHRMaterialsEmissiveStrength, KHRMeshQuantization } from '@gltf-transform/extensions';
import { vec3 } from 'gl-matrix';
import { type Point, RADIANS, type Shape } from './shape.js';

export interface Surface {
  name: string;
  roughness: number;
  metallic?: number;
  opacity?: number;
  /** Linear light given off, which may exceed 1. */
  glow?: Point;
  /** A PNG, laid on each side of the unit cube about the origin. */
  texture?: Uint8Array;
  /** The side of that cube, if not 1. The texture repeats beyond it. */
  tile?: number;
}

export const MATT: Surface = { name: 'matt', roughness: 0.9 };
export const GLOSS: Surface = { name: 'gloss', roughness: 0.4 };
export const METAL: Surface = { name: 'metal', roughness: 0.42, metallic: 0.6 };

/** A shape with its surface and sRGB colour. Colours go in the vertices, so that one draw serves each surface. */
export interface Piece { shape: Shape; surface: Surface; colour: number }

export function made(surface: Surface, colour: number, ...shapes: (Shape | Shape[])[]): Piece[] {
  return shapes.flat().map((shape) => ({ shape, surface, colour }));
}

export function moved(pieces: Piece[], move: (shape: Shape) => Shape): Piece[] {
  return pieces.map((piece) => ({ ...piece, shape: move(piece.shape) }));
}

function linearBytes(colour: number): number[] {
  return [16, 8, 0].map((shift) => ((colour >> shift) & 255) / 255)
    .map((value) => Math.round(255 * (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4)));
}

/** Positions are rounded to 1/4096 m, which welds seams and hides any last-bit difference between platforms' sines. */
function corners({ triangles, crease }: Shape): { position: number[]; normal: number[] }[] {
  const faces = triangles.map((triangle) => {
    const [a, b, c] = triangle.map((point) => point.map((value) => Math.round(value * 4096) / 4096 + 0));
    return { points: [a, b, c], normal: vec3.normalize([], vec3.cross([], vec3.sub([], b, a), vec3.sub([], c, a))) };
  }).filter(({ normal }) => vec3.length(normal) > 0);
  const meeting = new Map<string, vec3[]>();
  for (const { points, normal } of faces) {
    for (const key of points.map(String)) {
      const normals = meeting.get(key) ?? [];
      if (!normals.some((other) => vec3.dot(other, normal) > 0.999)) meeting.set(key, [...normals, normal]);
    }
  }
  return faces.flatMap(({ points, normal }) => points.map((position) => {
    const alike = meeting.get(String(position))!.filter((other) => vec3.dot(other, normal) > Math.cos(crease * RADIANS) + 1e-6);
    const sum = alike.length ? alike.reduce((total, other) => vec3.add([], total, other)) : normal;
    return { position, normal: Array.from(vec3.normalize([], sum), (value) => Math.round(value * 127) + 0) };
  }));
}

function cubeUv([x, y, z]: number[], [nx, ny, nz]: number[]): number[] {
  if (Math.abs(ny) > 100) return [0.5 + x, 0.5 + z];
  return [0.5 + (Math.abs(nx) > Math.abs(nz) ? -z * Math.sign(nx) : x * Math.sign(nz)), 0.5 - y];
}

function createPrimitive(document: Document, pieces: Piece[]): Primitive {
  const [positions, normals, colours, uvs, indices]: number[][] = [[], [], [], [], []];
  const known = new Map<string, number>();
  for (const { shape, colour, surface: { tile = 1 } } of pieces) {
    for (const { position, normal } of corners(shape)) {
      const key = `${position} ${normal} ${colour}`;
      if (!known.has(key)) {
        known.set(key, known.size);
        positions.push(...position);
        normals.push(...normal);
        colours.push(...linearBytes(colour), 255);
        uvs.push(...cubeUv(position.map((value) => value / tile), normal));
      }
      indices.push(known.get(key)!);
    }
  }
  const primitive = document.createPrimitive()
    .setIndices(document.createAccessor().setArray(known.size < 0xffff ? Uint16Array.from(indices) : Uint32Array.from(indices)))
    .setAttribute('POSITION', document.createAccessor().setType('VEC3').setArray(Float32Array.from(positions)))
    .setAttribute('NORMAL', document.createAccessor().setType('VEC3').setArray(Int8Array.from(normals)).setNormalized(true));
  return pieces[0].surface.texture
    ? primitive.setAttribute('TEXCOORD_0', document.createAccessor().setType('VEC2').setArray(Float32Array.from(uvs)))
    : primitive.setAttribute('COLOR_0', document.createAccessor().setType('VEC4').setArray(Uint8Array.from(colours)).setNormalized(true));
}

function createMaterial(document: Document, { name, roughness, metallic = 0, opacity, glow, texture }: Surface): Material {
  const material = document.createMaterial(name).setRoughnessFactor(roughness).setMetallicFactor(metallic);
  if (opacity) material.setAlphaMode('BLEND').setAlpha(opacity);
  if (texture) material.setBaseColorTexture(document.createTexture(name).setImage(texture).setMimeType('image/png'));
  if (glow) {
    const strength = Math.max(...glow);
    const extension = document.createExtension(KHRMaterialsEmissiveStrength).createEmissiveStrength().setEmissiveStrength(strength);
    material.setEmissiveFactor([glow[0] / strength, glow[1] / strength, glow[2] / strength]);
    material.setExtension(extension.extensionName, extension);
  }
  return material;
}

/** A .glb with one named node for each part, and one primitive for each of a part's surfaces. */
export function writeGlb(parts: Record<string, Piece[]>): Promise<Uint8Array> {
  const document = new Document();
  document.createBuffer();
  document.createExtension(KHRMeshQuantization).setRequired(true);
  const scene = document.createScene();
  const materials = new Map<Surface, Material>();
  for (const [name, pieces] of Object.entries(parts)) {
    const mesh = document.createMesh(name);
    for (const surface of new Set(pieces.map((piece) => piece.surface))) {
      if (!materials.has(surface)) materials.set(surface, createMaterial(document, surface));
      const primitive = createPrimitive(document, pieces.filter((piece) => piece.surface === surface));
      mesh.addPrimitive(primitive.setMaterial(materials.get(surface)!));
    }
    scene.addChild(document.createNode(name).setMesh(mesh));
  }
  document.getRoot().setDefaultScene(scene);
  return new NodeIO().registerExtensions([KHRMaterialsEmissiveStrength, KHRMeshQuantization]).writeBinary(document);
}
