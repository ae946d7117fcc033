import { createElement } from 'react';
import { renderToString } from 'react-dom/server';
import { expect, it } from 'vitest';
import { ShadecastViewerElement } from './index.js';

it('is imported and rendered on a server', () => {
  expect(ShadecastViewerElement.observedAttributes).toContain('camera-orbit');
  expect(renderToString(createElement('shadecast-viewer', { 'src': 'a.glb', 'camera-controls': true })))
    .toBe('<shadecast-viewer src="a.glb" camera-controls=""></shadecast-viewer>');
});
