import type { Renderer } from 'shadecast';

/** The GPU's milliseconds in each pass of each frame that `drawFrames` draws; null where the device cannot tell. */
export async function timePasses(renderer: Renderer, gl: WebGL2RenderingContext, drawFrames: () => unknown) {
  const timer = gl.getExtension('EXT_disjoint_timer_query_webgl2');
  if (!timer) return null;
  const queries: [pass: string, query: WebGLQuery][] = [];
  // Reading the flag clears it.
  gl.getParameter(timer.GPU_DISJOINT_EXT);
  renderer.extension = {
    onPass(pass) {
      if (gl.getQuery(timer.TIME_ELAPSED_EXT, gl.CURRENT_QUERY)) gl.endQuery(timer.TIME_ELAPSED_EXT);
      if (pass === 'end') return;
      queries.push([pass, gl.createQuery()]);
      gl.beginQuery(timer.TIME_ELAPSED_EXT, queries.at(-1)![1]);
    },
  };
  drawFrames();
  renderer.extension = null;
  const times: Record<string, number[]> = {};
  for (const [pass, query] of queries) {
    while (!gl.getQueryParameter(query, gl.QUERY_RESULT_AVAILABLE)) await new Promise((resolve) => setTimeout(resolve, 10));
    (times[pass] ??= []).push(gl.getQueryParameter(query, gl.QUERY_RESULT) / 1e6);
    gl.deleteQuery(query);
  }
  return gl.getParameter(timer.GPU_DISJOINT_EXT) ? null : times;
}
