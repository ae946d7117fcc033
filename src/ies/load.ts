import { ShadecastError } from '../errors.js';
import { instanceOf, reject } from '../scene/checks.js';
import { applyOptions } from '../scene/tracked.js';
import { type IesHeader, parseIes } from './parse.js';
import { type Distribution, distributionOf } from './shape.js';
import { type Fail, type IesSource, nameOf, readText } from './source.js';

export interface IesOptions {
  /** Cancels the load, which then rejects with the signal's reason, as `fetch` does. */
  signal?: AbortSignal;
  /** The code page of the keywords, such as 'gbk', if they are not in Unicode. The default is 'windows-1252'. */
  encoding?: string;
}

/** A luminaire's measured light, fit for the `profile` of a spot or a point light. */
export interface IesProfile extends Distribution, IesHeader {}

function decoderFor(encoding?: string): TextDecoder {
  try {
    return new TextDecoder(encoding);
  } catch {
    return reject('encoding', 'a name that TextDecoder knows', encoding);
  }
}

/** Loads an IES LM-63 photometric file. */
export async function loadIes(source: IesSource, options: IesOptions = {}): Promise<IesProfile> {
  const { signal, encoding } = applyOptions<IesOptions>({ signal: undefined, encoding: 'windows-1252' }, options ?? {}, 'loadIes');
  if (signal) instanceOf(AbortSignal, 'signal from an AbortController')(signal, 'signal').throwIfAborted();
  const fail: Fail = (code, problem, cause) => {
    throw new ShadecastError(`IES_${code}`, `${nameOf(source)}: ${problem}.`, cause ? { cause } : undefined);
  };
  const text = await readText(source, decoderFor(encoding), fail, signal);
  signal?.throwIfAborted();
  const { web, ...header } = parseIes(text, fail);
  const distribution = distributionOf(web);
  if (!distribution.peak) fail('INVALID', 'it gives no light: none of its intensities is above 0');
  if (distribution.peak > 1e30) fail('INVALID', `its peak of ${distribution.peak} candela is beyond any lamp. Check its multiplier`);
  return { ...distribution, ...header };
}
