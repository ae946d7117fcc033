import type { Case } from '../stage.js';

export const objects: Record<string, Case> = {
  *'groups and draw ranges'(s, T) {
    const colors = [0xff4040, 0x40ff40, 0x4040ff, 0xffff40, 0x40ffff, 0xff40ff].map((color) => s.standard({ color }));
    const box = s.box(colors, -1.7, 1.4);
    const ball = s.ball();
    const plain = s.add(new T.Mesh(new T.TorusGeometry(0.6, 0.3).toNonIndexed(), colors[1]), 1.8, 1);
    ball.geometry.setDrawRange(600, 1200);
    plain.geometry.setDrawRange(900, 1500);
    yield;
    ball.geometry.setDrawRange(0, Infinity);
    box.geometry.groups[4].materialIndex = 0;
    colors[2].visible = false;
    yield;
    box.geometry.setDrawRange(0, 24);
    plain.geometry.setDrawRange(0, 0);
  },

  *'instances'(s, T) {
    const many = s.add(new T.InstancedMesh(new T.BoxGeometry(0.7, 0.7, 0.7), s.standard({ color: 0xffffff }), 12), 0, 0.3);
    const place = (i: number, turn: number) => many.setMatrixAt(i, new T.Matrix4().makeRotationY(turn).setPosition(i % 4 - 1.5, i >> 2, 0));
    for (let i = 0; i < 12; i++) place(i, i);
    for (let i = 0; i < 12; i++) many.setColorAt(i, new T.Color().setHSL(i / 12, 0.8, 0.5));
    yield;
    many.count = 7;
    many.scale.set(1.3, 0.8, 1);
    yield;
    many.count = 12;
    for (let i = 0; i < 12; i += 2) many.setMatrixAt(i, new T.Matrix4().makeScale(0, 0, 0));
    many.instanceMatrix.needsUpdate = true;
    yield;
    for (let i = 0; i < 12; i++) many.setColorAt(i, new T.Color(0x20ff20));
    many.instanceColor!.needsUpdate = true;
  },

  *'batches'(s, T) {
    const batch = s.add(new T.BatchedMesh(8, 3000, 9000, s.standard({ color: 0xffffff })));
    const shapes = [new T.BoxGeometry(), new T.SphereGeometry(0.6), new T.ConeGeometry(0.6, 1.2)].map((shape) => batch.addGeometry(shape));
    for (let i = 0; i < 6; i++) {
      batch.setMatrixAt(batch.addInstance(shapes[i % 3]),
        new T.Matrix4().makeRotationY(i).setPosition(i % 3 * 1.5 - 1.5, 1.3 * (i % 2), 0));
      batch.setColorAt(i, new T.Color().setHSL(i / 6, 0.8, 0.5));
    }
    yield;
    batch.setVisibleAt(0, false).deleteInstance(4).setGeometryIdAt(2, shapes[0]);
    yield;
    batch.setMatrixAt(1, new T.Matrix4().makeTranslation(-1.5, 0, 1));
    batch.setGeometryAt(shapes[0], new T.BoxGeometry(0.4, 2, 0.4));
  },

  *'skins'(s, T) {
    const [left, right] = [s.arm(-1), s.arm(1.4)];
    yield;
    left.elbow.rotation.z = -1;
    right.arm.scale.setScalar(0.7);
    yield;
    left.arm.bindMode = T.DetachedBindMode;
    left.arm.position.x = -0.5;
    right.root.position.y = 1;
  },

  *'morphs'(s, T) {
    const [absolute, relative] = [false, true].map((isRelative) => {
      const geometry = new T.SphereGeometry(0.7, 16, 12);
      const target = geometry.clone().scale(0.5, 1.6, 1).rotateZ(0.7);
      for (const name of ['position', 'normal'] as const) {
        const { array } = target.attributes[name];
        const values = array.map((value, i) => value - +isRelative * geometry.attributes[name].array[i]);
        geometry.morphAttributes[name] = [new T.BufferAttribute(values, 3)];
      }
      geometry.morphTargetsRelative = isRelative;
      return s.add(new T.Mesh(geometry, s.standard()), isRelative ? 1.8 : -1.8, 1);
    });
    const many = s.add(new T.InstancedMesh(absolute.geometry, s.standard(), 2));
    for (const i of [0, 1]) {
      absolute.morphTargetInfluences![0] = i;
      many.setMatrixAt(i, new T.Matrix4().makeTranslation(0, 1.5 * i, 0));
      many.setMorphAt(i, absolute);
    }
    many.morphTexture!.needsUpdate = true;
    yield;
    absolute.morphTargetInfluences![0] = 0.2;
    relative.morphTargetInfluences![0] = 1;
  },

  *'lines'(s, T) {
    const zigzag = (y: number) => new T.BufferGeometry()
      .setFromPoints(Array.from({ length: 24 }, (_, i) => new T.Vector3(i / 5 - 2.3, y + i % 2 * 0.6, 0)));
    const strip = s.add(new T.Line(zigzag(1.6), new T.LineBasicMaterial({ color: 0xffff00 })));
    s.add(new T.LineSegments(zigzag(0.9), strip.material));
    s.add(new T.LineLoop(zigzag(0.2), strip.material));
    s.add(new T.Line(zigzag(-0.6), new T.LineDashedMaterial({ dashSize: 0.3, gapSize: 0.2 })).computeLineDistances());
    s.add(new T.GridHelper(4, 4, 0xff0000, 0x00ff00), 0, -1);
    yield;
    strip.geometry.setDrawRange(3, 6);
    strip.material.color.set(0xff00ff);
  },

  'wireframes'(s, T) {
    s.box(new T.MeshBasicMaterial({ wireframe: true }), -1.2, 1.5);
    s.add(new T.Mesh(new T.SphereGeometry(1, 8, 6), s.standard({ wireframe: true })), 1.2, 1);
  },

  *'points'(s, T) {
    const cloud = (x: number, options: object) => s.add(new T.Points(
      new T.BufferGeometry().setFromPoints(Array.from({ length: 9 }, (_, i) => new T.Vector3(i % 2 * 0.6, i / 4, 1 - i / 2))),
      new T.PointsMaterial(options),
    ), x);
    const near = cloud(-2, { size: 0.8, color: 0xffa000 });
    cloud(-0.4, { size: 9, sizeAttenuation: false });
    cloud(1.2, { size: 1.6, map: s.texture(), alphaTest: 0.5 });
    yield;
    near.material.size = 1.6;
    s.configure = (renderer) => renderer.setPixelRatio(1.5);
  },

  *'sprites'(s, T) {
    const sprite = s.add(new T.Sprite(new T.SpriteMaterial({ map: s.texture(), rotation: 0.4 })), -1.2, 1);
    const fixed = s.add(new T.Sprite(new T.SpriteMaterial({ color: 0x40ff80, sizeAttenuation: false, opacity: 0.6 })), 1, 1, -3);
    sprite.scale.set(2, 1.4, 1);
    fixed.scale.setScalar(0.25);
    yield;
    sprite.center.set(0, 0.2);
    s.camera.position.set(4, 3, 3);
    s.camera.lookAt(0, 1, 0);
  },

  *'levels of detail, layers and visible'(s, T) {
    const lod = s.add(new T.LOD().addLevel(s.ball(), 0).addLevel(s.box(), 7));
    const [layered, parent] = [s.ball(undefined, -1.8), s.ball(undefined, 1.8)];
    layered.layers.set(1);
    layered.add(s.box(s.standard({ color: 0x40ff40 }), 0, 0.6));
    parent.add(s.box(undefined, 0, 0.8));
    yield;
    lod.position.z = -3;
    s.camera.layers.enable(1);
    parent.visible = false;
    yield;
    parent.visible = true;
    s.sun.layers.set(2);
  },

  *'render order'(s, T) {
    const sheet = (color: number) => new T.MeshBasicMaterial({ color, transparent: true, opacity: 0.8, depthWrite: false });
    const [far, near] = [s.card(sheet(0xff0000), -1.4, -0.5), s.card(sheet(0x00ff00), -0.9, 0.5)];
    const over = s.card(new T.MeshBasicMaterial({ color: 0x4040ff, depthTest: false }), 1.6, -2);
    s.ball(undefined, 1.2);
    far.renderOrder = over.renderOrder = 1;
    yield;
    s.add(new T.Group().add(near)).renderOrder = 1;
    over.renderOrder = -1;
  },

  *'interleaved and normalised attributes'(s, T) {
    const source = new T.SphereGeometry(1, 16, 12);
    const { position, normal, uv } = source.attributes;
    const list = Array.from({ length: position.count }, (_, i) => [7, position.getX(i), position.getY(i), position.getZ(i), uv.getX(i)]);
    const buffer = new T.InterleavedBuffer(new Float32Array(list.flat()), 5);
    const geometry = new T.BufferGeometry().setIndex(source.index)
      .setAttribute('position', new T.InterleavedBufferAttribute(buffer, 3, 1))
      .setAttribute('normal', new T.Int8BufferAttribute([...normal.array].map((value) => value * 127), 3, true))
      .setAttribute('uv', new T.Float16BufferAttribute([...uv.array].map(T.DataUtils.toHalfFloat), 2))
      .setAttribute('color', new T.Uint8BufferAttribute([...normal.array].map((value) => 180 + value * 75), 3, true));
    s.add(new T.Mesh(geometry, s.standard({ color: 0xffffff, vertexColors: true, map: s.texture() })), 0, 0.8).scale.setScalar(1.4);
    yield;
    for (let i = 0; i < position.count; i++) buffer.array[i * 5 + 1] *= 1.6;
    buffer.needsUpdate = true;
  },

  *'sheared, mirrored and hand-made matrices'(s, T) {
    s.add(new T.Group().add(s.box()), -1.7).scale.set(0.5, 1.5, 2);
    s.box(s.standard({ map: s.texture() })).scale.x = -1;
    const fixed = s.box();
    fixed.matrixAutoUpdate = false;
    fixed.matrix.makeShear(0, 0, 0.5, 0, 0, 0).setPosition(1.8, 0.7, 0);
    yield;
    fixed.matrix.makeRotationX(1).setPosition(1.5, 1.5, 0);
    fixed.matrixWorldNeedsUpdate = true;
  },

  *'a perspective camera with zoom and offsets'(s, T) {
    s.floor();
    s.box();
    s.shadows();
    const camera = Object.assign(s.camera, { zoom: 1.5, filmOffset: 4, aspect: 1 });
    camera.updateProjectionMatrix();
    yield;
    camera.setViewOffset(300, 200, 150, 20, 120, 100);
    yield;
    camera.clearViewOffset();
    s.add(new T.Group().add(camera), 1, 0, 1).rotation.y = 0.5;
  },

  *'an orthographic camera with zoom and offsets'(s, T) {
    s.floor();
    s.box();
    s.shadows();
    const camera = new T.OrthographicCamera(-2, 4, 3, -1, -5, 30);
    camera.position.set(3, 3, 3);
    camera.lookAt(0, 0, 0);
    s.camera = camera;
    yield;
    camera.zoom = 1.4;
    camera.setViewOffset(300, 200, 10, 70, 180, 120);
  },

  *'edits to objects and geometry'(s, T) {
    const [ball, box, other] = [s.ball(undefined, -1.8), s.box(), s.ball(undefined, 1.8)];
    yield;
    ball.position.y += 1;
    box.material.color.g = 1;
    other.geometry = new T.ConeGeometry(0.8, 1.6);
    yield;
    ball.geometry.scale(1, 0.3, 1);
    s.scene.remove(box);
    other.material = s.standard({ color: 0x2040ff });
    yield;
    ball.add(box);
    ball.geometry.dispose();
    other.material.dispose();
    other.geometry.copy(new T.TorusGeometry(0.6, 0.3)).dispose();
    yield;
    s.scene.overrideMaterial = s.standard({ color: 0x20ff40 });
  },
};
