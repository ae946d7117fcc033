import { Document, type GLTF, Logger, type Material, NodeIO, type Primitive, type TypedArray, VertexLayout } from '@gltf-transform/core';
import { ALL_EXTENSIONS } from '@gltf-transform/extensions';
import { PNG } from 'pngjs';

export type Rgba = [number, number, number, number];

export const createIo = () => new NodeIO().registerExtensions(ALL_EXTENSIONS).setLogger(new Logger(Logger.Verbosity.ERROR));

export function png(rows: number[][][]) {
  const image = new PNG({ width: rows[0].length, height: rows.length });
  image.data = Buffer.from(rows.flat().flatMap(([red, green, blue, alpha = 255]) => [red, green, blue, alpha]));
  return new Uint8Array(PNG.sync.write(image));
}

/** Red, green above blue, yellow, in blocks of `size` pixels. */
export function quarters(size = 1) {
  const colors = [[[255, 0, 0, 255], [0, 255, 0, 255]], [[0, 0, 255, 255], [255, 255, 0, 255]]];
  const pixel = (x: number, y: number) => colors[Math.floor(y / size)][Math.floor(x / size)];
  return Array.from({ length: 2 * size }, (_, y) => Array.from({ length: 2 * size }, (_, x) => pixel(x, y)));
}

/** A glTF document with one scene, and shorthands for filling it. */
export class Fixture {
  readonly document = new Document();
  readonly buffer = this.document.createBuffer().setURI('model.bin');
  readonly scene = this.document.createScene('Scene');

  accessor(type: GLTF.AccessorType, values: number[] | TypedArray) {
    const array = Array.isArray(values) ? new Float32Array(values) : values;
    return this.document.createAccessor().setType(type).setArray(array as Float32Array<ArrayBuffer>).setBuffer(this.buffer);
  }

  texture(image: Uint8Array, uri = '', mimeType = 'image/png') {
    return this.document.createTexture().setImage(image).setMimeType(mimeType).setURI(uri);
  }

  material() {
    return this.document.createMaterial().setMetallicFactor(0);
  }

  /** From -1 to 1 in X and Y, facing +Z, with UV (0, 0) at its top left. */
  quad(material: Material | null = null) {
    return this.document.createPrimitive()
      .setAttribute('POSITION', this.accessor('VEC3', [-1, 1, 0, 1, 1, 0, -1, -1, 0, 1, -1, 0]))
      .setAttribute('NORMAL', this.accessor('VEC3', [0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1]))
      .setAttribute('TEXCOORD_0', this.accessor('VEC2', [0, 0, 1, 0, 0, 1, 1, 1]))
      .setIndices(this.accessor('SCALAR', new Uint16Array([0, 2, 1, 1, 2, 3])))
      .setMaterial(material);
  }

  node(name: string, ...primitives: Primitive[]) {
    const node = this.document.createNode(name);
    if (primitives.length) node.setMesh(primitives.reduce((mesh, part) => mesh.addPrimitive(part), this.document.createMesh()));
    this.scene.addChild(node);
    return node;
  }

  animate(node: ReturnType<Fixture['node']>, path: GLTF.AnimationChannelTargetPath, times: number[], values: number[], how = 'LINEAR') {
    const { document } = this;
    const sampler = document.createAnimationSampler()
      .setInput(this.accessor('SCALAR', times))
      .setOutput(this.accessor(path === 'weights' ? 'SCALAR' : path === 'rotation' ? 'VEC4' : 'VEC3', values))
      .setInterpolation(how as GLTF.AnimationSamplerInterpolation);
    const channel = document.createAnimationChannel().setTargetNode(node).setTargetPath(path).setSampler(sampler);
    document.createAnimation(path).addSampler(sampler).addChannel(channel);
    return sampler;
  }

  glb(layout = VertexLayout.INTERLEAVED) {
    return createIo().setVertexLayout(layout).writeBinary(this.document);
  }

  gltf() {
    return createIo().writeJSON(this.document);
  }

  /** As a .gltf and its files, after `edit` has done to it what no careful writer would. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  async files(edit: (json: any, resources: Record<string, Uint8Array<ArrayBuffer>>) => unknown = () => {}) {
    const { json, resources } = await this.gltf();
    edit(json, resources);
    return [new File([JSON.stringify(json)], 'model.gltf'), ...Object.entries(resources).map(([name, bytes]) => new File([bytes], name))];
  }
}

/** One quad, named "quad", with a 16 x 16 picture of four colours. */
export function texturedQuad(uri = 'quarters.png') {
  const fixture = new Fixture();
  fixture.node('quad', fixture.quad(fixture.material().setBaseColorTexture(fixture.texture(png(quarters(8)), uri))));
  return fixture;
}
