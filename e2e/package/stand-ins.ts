import { readFileSync } from 'node:fs';
import { Document, NodeIO } from '@gltf-transform/core';
import { KHRLightsPunctual, KHRMaterialsVariants } from '@gltf-transform/extensions';
import { PNG } from 'pngjs';
import { blocksIn } from './samples.js';

interface Sample {
  page: string;
  code: string;
}

/** A model with a light and a camera, and with a mesh, a clip and a variant for every name that the sample quotes. */
async function model({ code }: Sample) {
  const document = new Document();
  const buffer = document.createBuffer();
  const accessor = (type: 'SCALAR' | 'VEC3', ...values: number[]) =>
    document.createAccessor().setType(type).setArray(new Float32Array(values)).setBuffer(buffer);
  const variants = document.createExtension(KHRMaterialsVariants);
  const mappings = variants.createMappingList();
  const mesh = document.createMesh().addPrimitive(document.createPrimitive().setMaterial(document.createMaterial())
    .setAttribute('POSITION', accessor('VEC3', 0, 0, 0, 1, 0, 0, 0, 1, 0)).setExtension(variants.extensionName, mappings));
  const lights = document.createExtension(KHRLightsPunctual);
  const scene = document.createScene()
    .addChild(document.createNode().setTranslation([0, 1, 1]).setExtension(lights.extensionName, lights.createLight().setType('point')))
    .addChild(document.createNode().setTranslation([0, 0, 4]).setCamera(document.createCamera()));
  for (const name of new Set(['Model', ...Array.from(code.matchAll(/(['"])([\w ]+)\1/g), (match) => match[2])])) {
    const node = document.createNode(name).setMesh(mesh);
    const sampler = document.createAnimationSampler().setInput(accessor('SCALAR', 0, 1)).setOutput(accessor('VEC3', 0, 0, 0, 0, 1, 0));
    scene.addChild(node);
    document.createAnimation(name).addSampler(sampler)
      .addChannel(document.createAnimationChannel().setTargetNode(node).setTargetPath('translation').setSampler(sampler));
    mappings.addMapping(variants.createMapping().setMaterial(document.createMaterial()).addVariant(variants.createVariant(name)));
  }
  return Buffer.from(await new NodeIO().registerExtensions([KHRLightsPunctual, KHRMaterialsVariants]).writeBinary(document));
}

/** Browsers know a picture by its bytes, whatever it is called. */
const picture = () => PNG.sync.write(Object.assign(new PNG({ width: 4, height: 4 }), { data: Buffer.alloc(64, 255) }));

/** The JSON that a reader sees beside the sample, or else a saved set-up. */
const json = ({ page }: Sample) => blocksIn(page, 'json')[0]?.code ?? readFileSync(new URL('released/setup-0.1.0.json', import.meta.url));

/** What is served to a sample that asks for a file, by the file's extension. */
export const STAND_IN_FILES: Record<string, (sample: Sample) => string | Buffer | Promise<Buffer>> = {
  glb: model,
  gltf: model,
  png: picture,
  jpg: picture,
  jpeg: picture,
  webp: picture,
  json,
  hdr: () => Buffer.concat([Buffer.from('#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 2 +X 4\n'), Buffer.alloc(32, 128)]),
  ies: () => 'IESNA:LM-63-2002\nTILT=NONE\n1 1000 1 3 1 1 2 0 0 0\n1 1 10\n0 45 90\n0\n100 70 0\n',
};
