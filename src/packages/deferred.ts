/**
 * Stands for a function or a class that is loaded at its first use. Calls, `new`, statics and `instanceof` all go to
 * the real one, so what it makes is an instance of the class that the user imports.
 */
export function deferred<Real extends object>(load: () => Real): Real {
  type Callable = Real & ((...values: unknown[]) => unknown);
  let loaded: Real | undefined;
  function real(): Callable {
    loaded ??= load();
    return loaded as Callable;
  }
  // Only a proxy of an ordinary function can be both called and constructed.
  function standIn(): void {}
  return new Proxy(standIn, {
    apply: (_, self, values) => Reflect.apply(real(), self, values),
    construct: (_, values) => Reflect.construct(real(), values),
    get: (_, key) => Reflect.get(real(), key),
  }) as Real;
}
