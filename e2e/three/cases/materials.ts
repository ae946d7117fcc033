import { type Case, Stage } from '../stage.js';

const stripes = (u: number, v: number) => [u * 4 % 1 < 0.5 ? 1 : 0.15, v * 3 % 1 < 0.5 ? 1 : 0.2, u < 0.75 ? 1 : 0, 1];
const waves = (u: number, v: number) => Array<number>(3).fill(0.5 + 0.5 * Math.sin(u * 25.13) * Math.sin(v * 12.57)).concat(1);

export const materials: Record<string, Case> = {
  'Basic, Lambert and Phong'(s, T) {
    s.balls(
      new T.MeshBasicMaterial({ color: 0x80c0ff }),
      new T.MeshLambertMaterial({ color: 0xe08040, emissive: 0x002040 }),
      new T.MeshPhongMaterial({ color: 0x804020, specular: 0x808080, shininess: 20 }),
    );
    s.floor(new T.MeshPhongMaterial());
  },

  *'Standard'(s) {
    const balls = s.balls(s.standard({ roughness: 0.25 }), s.standard({ roughness: 1, metalness: 0.5 }), s.standard({ metalness: 1 }));
    s.floor();
    yield;
    Object.assign(balls[0].material, { metalness: 1, roughness: 0.35 });
    Object.assign(balls[1].material, { emissiveIntensity: 3 }).emissive.setRGB(0, 0.3, 0.1);
    Object.assign(balls[2].material, { roughness: 1 });
  },

  'Physical'(s, T) {
    s.balls(
      new T.MeshPhysicalMaterial({ color: 0x802020, roughness: 0.8, clearcoat: 1, clearcoatRoughness: 0.3 }),
      new T.MeshPhysicalMaterial({ color: 0x202080, sheen: 1, sheenColor: 0xffc0c0, sheenRoughness: 0.5 }),
      new T.MeshPhysicalMaterial({ color: 0x204020, roughness: 0.4, ior: 2, specularColor: 0xffa040, specularIntensity: 0.8 }),
    );
  },

  'transmission'(s, T) {
    s.floor(s.standard({ color: 0xffffff, map: s.texture() }));
    s.ball(new T.MeshPhysicalMaterial({ color: 0xc0ffc0, roughness: 0, transmission: 1 }), -1);
    s.ball(new T.MeshPhysicalMaterial({
      roughness: 0.1, transmission: 1, thickness: 0.5, attenuationColor: 0xff8080, attenuationDistance: 1 }), 1);
  },

  'Shadow'(s, T) {
    s.floor(new T.ShadowMaterial({ opacity: 0.6, color: 0x200040 }));
    s.box();
    s.sun.position.set(-3, 3, -2);
    s.scene.background = new T.Color(0xe0e0e0);
    s.shadows();
  },

  *'colour spaces and flipY'(s, T) {
    const maps = [s.texture(), s.data(), s.texture({ flipY: false })];
    s.cards(...maps.map((map) => new T.MeshBasicMaterial({ map })));
    yield;
    maps[0].image.getContext('2d')!.fillRect(0, 0, 16, 32);
    maps[0].needsUpdate = true;
    Object.assign(maps[2], { flipY: true, needsUpdate: true });
  },

  async 'bitmaps, images and textures that have not loaded'(s, T) {
    const image = await new T.TextureLoader().loadAsync(s.canvas().toDataURL());
    const bitmap = Object.assign(new T.Texture(await createImageBitmap(s.canvas(), { premultiplyAlpha: 'none' })), { needsUpdate: true });
    s.cards(...[image, bitmap, new T.Texture()].map((map) => new T.MeshBasicMaterial({ map })));
  },

  *'data textures'(s, T) {
    const { data } = s.pixels(Stage.quarters, 4);
    const maps = [
      new T.DataTexture(new Uint8Array(data), 4, 4),
      new T.DataTexture(Float32Array.from(data, (byte) => byte / 255), 4, 4, T.RGBAFormat, T.FloatType),
      new T.DataTexture(new Uint8Array(data).filter((_, i) => i % 4 === 1), 4, 4, T.RedFormat),
    ];
    for (const map of maps) map.needsUpdate = true;
    s.cards(...maps.map((map) => new T.MeshBasicMaterial({ map })));
    yield;
    for (const map of maps) Object.assign(map, { needsUpdate: true }).image.data!.fill(0, 0, 12);
  },

  *'texture transforms and wrapping'(s, T) {
    const maps = [T.RepeatWrapping, T.MirroredRepeatWrapping, T.ClampToEdgeWrapping].map((wrap) => s.texture({ wrapS: wrap, wrapT: wrap }));
    for (const map of maps) map.repeat.set(2.5, 1.3);
    s.cards(...maps.map((map) => new T.MeshBasicMaterial({ map })));
    yield;
    maps[0].rotation = 0.5;
    maps[0].center.set(0.5, 0.3);
    maps[1].offset.x += 0.4;
    maps[2].matrixAutoUpdate = false;
    maps[2].matrix.set(1, 0.5, 0, 0, -1, 1, 0, 0, 1);
  },

  'roughness, metalness, emissive and specular maps'(s, T) {
    s.balls(
      s.standard({ roughnessMap: s.data(stripes), metalnessMap: s.data(stripes), metalness: 1, roughness: 1 }),
      s.standard({ color: 0x202020, emissive: 0xffffff, emissiveMap: s.texture() }),
      new T.MeshPhongMaterial({ color: 0x202020, specular: 0xffffff, shininess: 4, specularMap: s.data(stripes) }),
    );
  },

  *'a picture for each of seven maps'(s) {
    const maps = { map: s.texture(), alphaMap: s.data(), normalMap: s.dents(), emissiveMap: s.texture(), aoMap: s.data(waves) };
    const material = s.standard({ ...maps, roughnessMap: s.data(), metalnessMap: s.data(stripes), metalness: 0.6, emissive: 0x404040 });
    s.ambient.intensity = 8;
    s.cards(material, material, material);
    yield;
    material.aoMap!.image = s.canvas(stripes);
    material.aoMap!.needsUpdate = true;
  },

  'occlusion and light maps'(s, T) {
    s.ambient.intensity = 3;
    s.sun.intensity = 0.5;
    const cards = s.cards(
      s.standard({ aoMap: s.data(stripes, { channel: 1 }), aoMapIntensity: 0.8, map: s.texture() }),
      new T.MeshLambertMaterial({ color: 0x808080, lightMap: s.texture({ channel: 2 }), lightMapIntensity: 6 }),
      new T.MeshBasicMaterial({ aoMap: s.data(stripes), lightMap: s.texture(), lightMapIntensity: 3 }),
    );
    for (const { geometry } of cards) {
      for (const name of ['uv1', 'uv2']) geometry.setAttribute(name, new T.Float32BufferAttribute([0, 0, 0, 1, 1, 0, 1, 1], 2));
    }
  },

  *'normal maps'(s, T) {
    const cards = s.cards(
      s.standard({ normalMap: s.dents() }),
      s.standard({ normalMap: s.dents({ flipY: false }), normalScale: new T.Vector2(0.5, -1.5) }),
      s.standard({ normalMap: s.dents() }),
    );
    cards[2].geometry.computeTangents();
    yield;
    for (const card of cards) Object.assign(card.material, { side: T.BackSide, needsUpdate: true });
    for (const card of cards) card.rotation.y = Math.PI;
    yield;
    for (const card of cards) Object.assign(card.material, { side: T.DoubleSide, needsUpdate: true });
    for (const card of cards) card.rotation.z = 0.2;
  },

  'normal maps on curves'(s, T) {
    s.balls(s.standard({ normalMap: s.dents() }), new T.MeshPhongMaterial({ normalMap: s.dents() }), s.standard({ normalMap: s.dents() }));
  },

  'bump and displacement maps'(s, T) {
    s.balls(
      s.standard({ bumpMap: s.data(waves), bumpScale: 4 }),
      new T.MeshPhongMaterial({ bumpMap: s.data(waves, { flipY: false }), bumpScale: 2 }),
      s.standard({ displacementMap: s.data(), displacementScale: 0.6, displacementBias: -0.4 }),
    );
  },

  'sides'(s, T) {
    [T.FrontSide, T.BackSide, T.DoubleSide].forEach((side, i) => {
      s.add(new T.Mesh(new T.SphereGeometry(0.9, 24, 16, 2, 4.5), s.standard({ side })), 1.8 * i - 1.8, 0.9);
    });
  },

  *'vertex colours and flat shading'(s, T) {
    const geometry = new T.SphereGeometry(0.9, 8, 6);
    const { normal } = geometry.attributes;
    const colors = Array.from({ length: normal.count }, (_, i) =>
      [normal.getX(i) / 2 + 0.5, normal.getY(i) / 2 + 0.5, 0.3, i / normal.count]);
    geometry.setAttribute('color', new T.Float32BufferAttribute(colors.flat(), 4));
    const balls = s.balls(s.standard({ flatShading: true }), s.standard({ color: 0xffffff, vertexColors: true }),
      new T.MeshBasicMaterial({ vertexColors: true, transparent: true }));
    for (const ball of balls) ball.geometry = geometry;
    yield;
    Object.assign(balls[0].material, { flatShading: false, vertexColors: true, needsUpdate: true });
    geometry.attributes.color.array.reverse();
    geometry.attributes.color.needsUpdate = true;
  },

  *'transparency'(s, T) {
    s.floor();
    const [ball] = s.balls(
      s.standard({ transparent: true, opacity: 0.5 }),
      s.standard({ opacity: 0.3 }),
      s.standard({ color: 0xffffff, transparent: true, map: s.texture() }),
    );
    s.card(new T.MeshBasicMaterial({ color: 0x40ffff, transparent: true, alphaMap: s.data() }), -0.7, 1.5);
    yield;
    ball.material.opacity = 0.1;
  },

  'two-sided transparency'(s, T) {
    s.balls(...[true, false, true].map((depthWrite, i) =>
      s.standard({ color: 0xffffff, map: s.texture(), transparent: true, opacity: 0.6,
        side: T.DoubleSide, depthWrite, alphaTest: i > 1 ? 0.3 : 0 })));
  },

  *'alpha test'(s, T) {
    s.floor();
    const cards = s.cards(
      s.standard({ color: 0xffffff, map: s.texture(), alphaTest: 0.5, side: T.DoubleSide }),
      s.standard({ alphaMap: s.data(), alphaTest: 0.5, side: T.DoubleSide }),
      s.standard({ color: 0xffffff, map: s.texture(), alphaTest: 0.5, transparent: true, side: T.DoubleSide }),
    );
    s.sun.position.set(1, 3, -3);
    s.ambient.intensity = 2;
    s.shadows();
    for (const card of cards) card.receiveShadow = false;
    yield;
    cards[0].material.alphaTest = 0.05;
  },

  'blending, toneMapped and polygon offset'(s, T) {
    s.floor();
    s.cards(
      new T.MeshBasicMaterial({ map: s.texture(), blending: T.AdditiveBlending, transparent: true, opacity: 0.7 }),
      new T.MeshBasicMaterial({ color: 0xff8040, blending: T.MultiplyBlending, transparent: true, premultipliedAlpha: true }),
      new T.MeshBasicMaterial({ color: 0xffc020, toneMapped: false }),
    );
    const decal = s.floor(new T.MeshBasicMaterial({ color: 0x20ff20,
      polygonOffset: true, polygonOffsetFactor: -2, polygonOffsetUnits: -2 }));
    decal.scale.setScalar(0.4);
    decal.position.y = -0.001;
  },
};
