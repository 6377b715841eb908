const OWN_START: unique symbol = /* @__PURE__ */ Symbol('built-in');

interface Method {
  readonly start: unknown;
  [OWN_START]?: unknown;
}

/** Freezes a corrector or predictor of the library's own, and marks it as such. */
export function builtIn<Kind extends Method>(method: Kind): Kind {
  method[OWN_START] = method.start;
  return Object.freeze(method);
}

/** Whether only the library's code sees a method's vectors. A copy of ours with another `start` is the user's. */
export function isBuiltIn(method: Method): boolean {
  return method[OWN_START] === method.start;
}
