// Emscripten's embind writes a function for each call between JavaScript and C++ as text, which needs 'unsafe-eval'.
// These closures make the same calls. The names that they do not declare are the glue's own.

const INTO_CPP = `function createJsInvoker(argTypes, isMethod, returns) {
  const usesStack = usesDestructorStack(argTypes);
  return (name, fail, invoker, fn, runDestructors, fromWire, thisToWire, ...toWire) => function (...args) {
    const stack = usesStack ? [] : null;
    const wired = isMethod ? [thisToWire(stack, this)] : [];
    for (let i = 2; i < argTypes.length; i++) wired.push(toWire[i - 2](stack, args[i - 2]));
    const result = invoker(fn, ...wired);
    if (usesStack) runDestructors(stack);
    else wired.forEach((value, i) => argTypes[i + (isMethod ? 1 : 2)].destructorFunction?.call(undefined, value));
    return returns ? fromWire(result) : undefined;
  };
}`;

const INTO_JAVASCRIPT = `var __emval_create_invoker = (count, typesAt, kind) => {
  const [resultType, ...types] = emval_lookupTypes(count, typesAt);
  return emval_addMethodCaller((handle, method, destructors, argsAt) => {
    const args = types.map((type, i) => type.readValueFromPointer(argsAt + 8 * i));
    const target = kind === 3 ? undefined : Emval.toValue(handle);
    const result = kind === 0 ? target(...args) : kind === 1 ? target[getStringOrSymbol(method)](...args)
      : kind === 2 ? new target(...args) : args.at(-1);
    return resultType.isVoid ? undefined : emval_returnValue(resultType.toWireType.bind(resultType), destructors, result);
  });
};`;

/** Throws if any is left, as after an upgrade that changes the glue. */
export function withoutEval(glue: string): string {
  const changed = glue
    .replace(/function createJsInvoker\([^]*?(?=function craftInvokerFunction\()/, () => INTO_CPP)
    .replace(/var __emval_create_invoker=[^]*?(?=var __emval_get_property=)/, () => INTO_JAVASCRIPT);
  if (/\b(Function|eval)\(/.test(changed)) throw new Error("A decoder's glue makes code from text: see .ci/embind.ts.");
  return changed;
}
