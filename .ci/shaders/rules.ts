// What software GL compiles well and real drivers do not. docs/browsers.md gives the reason for each rule, and its source.
import { callsIn, functionsOf, type Loop, loopsOf, pastBracket } from './source.js';

const GRADIENT = /^(texture(Proj)?(Offset)?|dFd[xy]|fwidth)$/;
const LOOKUP = /^(texture(?!Size)|texelFetch)/;
/** The most turns of nested loops around a lookup that Direct3D's compiler may be left to unroll. */
const MAX_UNROLLED = 64;

type Rule = (code: string) => string[];

const matches = (code: string, pattern: RegExp): RegExpExecArray[] => [...code.matchAll(pattern)];

/** Whether some code calls a built-in of a kind, itself or through the shader's functions. */
function reaches(functions: Map<string, string>, code: string, builtIn: RegExp): boolean {
  return callsIn(code).some((name) => (functions.has(name) ? reaches(functions, functions.get(name)!, builtIn) : builtIn.test(name)));
}

/** How often a loop turns: 0 if the compiler cannot know, and Infinity if it can but this cannot. */
function turnsOf({ header, body }: Loop, code: string): number {
  const [start, condition = start, step] = header.split(';');
  const [, counter, inclusive, limit] = /(\w*)\W*?[<>](=?)([^<>&|]+)$/.exec(condition) ?? [];
  if (!step && !new RegExp(`(\\+\\+|--)${counter}\\b|\\b${counter}\\s*(\\+\\+|--|[-+]=)`).test(header + body)) return 0;
  const isConstant = (name: string): boolean => /^([A-Z]|(float|u?int)$)/.test(name);
  if (!limit || !(limit.match(/\b[a-z]\w*/gi) ?? []).every(isConstant)) return 0;
  const valueOf = (text: string): number => text.split('*').reduce((product, factor) =>
    product * parseFloat(new RegExp(`const \\w+ ${factor.replace(/\W/g, '')} = ([\\d.]+);`).exec(code)?.[1] ?? factor), 1);
  const stride = /\+\+|--/.test(step) ? 1 : valueOf(step?.split(/[-+]=/)[1] ?? '');
  return Math.ceil((Math.abs(valueOf(limit) - valueOf(start.split('=')[1] ?? '')) + +!!inclusive) / stride) || Infinity;
}

const shadowLookups: Rule = (code) => {
  const samplers = matches(code, /sampler\w+Shadow\s+(\w+(?:\s*,\s*\w+(?=\s*[,;]))*)/g).flatMap(([, names]) => names.split(/\s*,\s*/));
  return matches(code, /\b(texture(?!Size)\w*)(?=\(\s*(\w+))/g).filter(({ 1: lookup, 2: sampler, index }) => {
    const call = code.slice(index, pastBracket(code, index + lookup.length));
    return samplers.includes(sampler) && !/^textureGrad\(.*(,\s*vec[23]\(0\.?0?\)){2}\)$/s.test(call);
  }).map(([, lookup, sampler]) => `${lookup} reads the shadow sampler ${sampler}: use textureGrad with zero gradients`);
};

const gradientsInLoops: Rule = (code) => {
  const functions = functionsOf(code);
  return [...functions]
    .filter(([, body]) => loopsOf(body).loops.some((loop) => reaches(functions, loop.header + loop.body, GRADIENT)))
    .map(([name]) => `a loop in ${name} takes a gradient: use textureLod or textureGrad, and take derivatives before it`);
};

const unrolledLookups: Rule = (code) => {
  const functions = functionsOf(code);
  /** For each lookup, the turns of the loops of known length that stand around it. */
  const nests = (text: string): number[][] => {
    const { loops, rest } = loopsOf(text);
    return [
      ...[...new Set(callsIn(rest))].flatMap((name) => (functions.has(name) ? nests(functions.get(name)!) : LOOKUP.test(name) ? [[]] : [])),
      ...loops.flatMap((loop) => nests(loop.body).map((turns) => [turnsOf(loop, code), ...turns].filter(Boolean))),
    ];
  };
  const tooMany = (turns: number[]): boolean => turns.length > 1 && turns.reduce((a, b) => a * b) > MAX_UNROLLED;
  return [...functions]
    .filter(([, body]) => loopsOf(body).loops.some((loop) => nests(loop.body).some((turns) =>
      turnsOf(loop, code) && tooMany([turnsOf(loop, code), ...turns]))))
    .map(([name]) => `nested loops in ${name} may be unrolled into more than ${MAX_UNROLLED} lookups: end one of them on a uniform`);
};

const structs: Rule = (code) => matches(code, /\bstruct\s+(\w+)/g).map(([, name]) => `struct ${name}: use plain variables`);

const arraysWrittenBack: Rule = (code) => matches(code, /[(,]\s*(?:in)?out\s[^,()[]*\[[^,()]*/g)
  .map(([parameter]) => `the parameter "${parameter.slice(1).trim()}" writes an array back: use a global`);

const uniformBlocks: Rule = (code) => matches(code, /(std140\s*\)\s*)?uniform\s+(\w+)\s*{([^}]*)}/g).flatMap(([, layout, name, body]) => [
  ...layout ? [] : [`the block ${name} needs layout(std140)`],
  ...body.replace(/^#.*/gm, '').split(';').map((member) => member.trim())
    .filter((member) => member && !/^(highp )?([iu]?vec4|mat4|mat[234]x4) /.test(member))
    .map((member) => `"${member}" in the block ${name}: use vec4s`),
]);

const samplerPrecision: Rule = (code) => matches(code, /(\w+p\s+)?\b([iu]?sampler[23C]\w*)\s+(\w+)/g)
  .filter(([, precision, type, name]) =>
    !precision?.startsWith('highp') && (/^[iu]|Shadow|Cube/.test(type) || /depth|shadow|atlas|pose/i.test(name)))
  .map(([, , , name]) => `the sampler ${name} holds depth or data: declare it highp`);

const RULES = [shadowLookups, gradientsInLoops, unrolledLookups, structs, arraysWrittenBack, uniformBlocks, samplerPrecision];

/** Takes a whole shader, as `readShader` gives it. */
export function lintShader(code: string): string[] {
  return [...new Set(RULES.flatMap((rule) => rule(code)))];
}
