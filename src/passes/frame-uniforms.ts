import type { Device } from '../gpu/device.js';
import { UNIT } from '../gpu/state.js';
import { FAR, NEAR } from '../maths/frustum.js';
import { MAX_CUBES } from '../shadows/limits.js';
import { TABLE } from '../shadows/table-layout.js';
import type { Frame } from './frame.js';

const CUBES_AT = 64;
const UP = [0, 1, 0];
const CUBE_FLOATS = TABLE.CUBE_COLUMNS * 4;

/** Uploads what all passes share: the Frame block of frame.glsl, and the light table. */
export class FrameUniforms {
  private readonly block = new Float32Array(CUBES_AT + MAX_CUBES * CUBE_FLOATS);
  private readonly buffer: WebGLBuffer;
  private readonly table: WebGLTexture;

  constructor(private readonly device: Device) {
    const { gl } = device;
    this.buffer = device.create('Buffer', 'targets');
    gl.bindBufferBase(gl.UNIFORM_BUFFER, 0, this.buffer);
    gl.bufferData(gl.UNIFORM_BUFFER, this.block.byteLength, gl.DYNAMIC_DRAW);
    // It is edited through a binding that nothing else uses, since other blocks take over the uniform one.
    gl.bindBuffer(gl.COPY_WRITE_BUFFER, this.buffer);
    device.account(this.buffer, this.block.byteLength);
    this.table = device.createTexture({ purpose: 'targets', format: gl.RGBA32UI, width: TABLE.TABLE_WIDTH, height: TABLE.TABLE_HEIGHT });
  }

  upload({ eye, table, lights, index, grading, background, underlay, environment, route, height }: Frame): void {
    const { block } = this;
    const { gl, state } = this.device;
    const { ambient, haze, fog } = index.scene;
    const up = ('sky' in ambient && ambient.up) || UP;
    block.set(eye.clipFromLocal);
    for (let i = 0; i < 3; i++) {
      block[16 + i] = eye.axes[6 + i];
      block[20 + i] = eye.axes[i] * eye.halfSize[0];
      block[24 + i] = eye.axes[3 + i] * eye.halfSize[1];
      block[28 + i] = 'sky' in ambient ? ambient.sky[i] : ambient[i];
      block[32 + i] = 'sky' in ambient ? ambient.ground[i] : ambient[i];
      block[36 + i] = background[i];
      block[60 + i] = up[i];
      if (fog) block[48 + i] = route.displayAsked ? Math.min(fog.color[i], 1) : Math.min(fog.color[i] * grading[0], 6e4);
    }
    block[19] = +!eye.perspective;
    block[23] = eye.extent[NEAR];
    block[27] = eye.extent[FAR];
    block[31] = table.binScale;
    block[35] = table.sunCount;
    block[39] = grading[0];
    block[40] = 1 / (lights.allocation.atlasWidth || 1);
    block[41] = 1 / (lights.allocation.atlasHeight || 1);
    block[42] = haze;
    block[43] = table.lampCount;
    block.set(underlay, 44);
    block[63] = +!('sky' in ambient && ambient.reflected === false);
    block[51] = height;
    block.set(environment, 56);
    if (fog) {
      block[52] = 'far' in fog ? fog.near : 0;
      block[53] = 'far' in fog ? 1 / (fog.far - fog.near) : 0;
      block[54] = 'far' in fog ? 0 : fog.density;
      block[55] = +(fog.curve === 'smooth');
    }
    for (let slot = 0; slot < MAX_CUBES; slot++) {
      const row = (TABLE.CUBE_ROW + slot) * TABLE.TABLE_WIDTH * 4;
      for (let i = 0; i < CUBE_FLOATS; i++) block[CUBES_AT + slot * CUBE_FLOATS + i] = table.floats[row + i];
    }
    gl.bufferSubData(gl.COPY_WRITE_BUFFER, 0, block);
    state.editTexture(UNIT.TABLE, gl.TEXTURE_2D, this.table);
    gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, TABLE.TABLE_WIDTH, table.rowsUsed, gl.RGBA_INTEGER, gl.UNSIGNED_INT, table.words, 0);
  }
}
