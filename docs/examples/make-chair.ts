// `npx tsx docs/examples/make-chair.ts` writes public/chair.glb. Its poster is the product page's `toBlob({ mimeType: 'image/webp' })`.
import { NodeIO } from '@gltf-transform/core';
import { ALL_EXTENSIONS, KHRMaterialsVariants } from '@gltf-transform/extensions';
import { made, writeGlb } from '../../assets/scripts/glb.js';
import { box, pair, rod } from '../../assets/scripts/shape.js';

const CLOTHS = { Moss: [0.13, 0.24, 0.12], Rust: [0.55, 0.14, 0.05], Ink: [0.05, 0.1, 0.25] };

const frame = [
  ...pair(
    rod([0.35, 0, 0.34], [0.34, 0.55, 0.24], 0.016, 12, 0.024).smooth(),
    rod([0.35, 0, -0.42], [0.34, 0.55, -0.24], 0.016, 12, 0.024).smooth(),
    box(0.075, 0.03, 0.66, 0.01).at(0.34, 0.56, 0), box(0.03, 0.05, 0.62, 0.006).at(0.33, 0.27, -0.02),
    box(0.035, 0.6, 0.035, 0.006).turned('x', -16).at(0.295, 0.55, -0.37),
  ),
  ...[0.26, -0.3].map((z) => box(0.66, 0.05, 0.03, 0.006).at(0, 0.27, z)),
  ...[0.5, 0.66, 0.82].map((y) => box(0.58, 0.05, 0.02, 0.005).turned('x', -16).at(0, y, -0.37 - (y - 0.55) * 0.287)),
];
const cushions = [
  box(0.6, 0.13, 0.6, 0.03).turned('x', -3).at(0, 0.36, 0.02), box(0.56, 0.48, 0.11, 0.03).turned('x', -16).at(0, 0.65, -0.325),
];

const io = new NodeIO().registerExtensions(ALL_EXTENSIONS);
const document = await io.readBinary(await writeGlb({
  Frame: made({ name: 'Oak', roughness: 0.5 }, 0xc4935c, frame),
  Cushions: made({ name: 'Cloth', roughness: 0.9 }, 0xffffff, cushions),
}));
const variants = document.createExtension(KHRMaterialsVariants);
const mappings = variants.createMappingList();
const [cloth] = document.getRoot().listMeshes()[1].listPrimitives();
for (const [name, [red, green, blue]] of Object.entries(CLOTHS)) {
  const material = cloth.getMaterial()!.clone().setName(name).setBaseColorFactor([red, green, blue, 1]);
  mappings.addMapping(variants.createMapping().setMaterial(material).addVariant(variants.createVariant(name)));
}
cloth.setMaterial(mappings.listMappings()[0].getMaterial()).setExtension(variants.extensionName, mappings);
await io.write(`${import.meta.dirname}/public/chair.glb`, document);
