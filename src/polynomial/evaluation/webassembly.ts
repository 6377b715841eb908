import {
  ADD,
  add,
  appendNumber,
  CALL,
  type Code,
  encodeModule,
  exportName,
  get,
  INTEGER,
  INTEGER_CONSTANT,
  LOAD,
  LOAD_INTO_BOTH_LANES,
  MULTIPLY,
  multiply,
  PAIR,
  PAIR_BYTES,
  type Procedure,
  pair,
  STORE,
  set,
  subtract,
  timesI,
} from '../../linalg/kernels/wasm-encoding.js';
import { type Machine, type Product, type Routine, SPLITTER } from './routine.js';

/** The two helpers of precise routines come first among the functions. */
const ADD_PRODUCT: number = 0;
const STORE_SUM: number = 1;
const HELPERS: number = 2;
const IMAGINARY_PART: number = PAIR_BYTES / 2;

/**
 * Compiles routines to WebAssembly with a complex number in each SIMD register. Unlike generated JavaScript, it is fast
 * from the first call. Returns undefined where the runtime lacks or forbids it.
 */
export function compileToWebAssembly(routines: readonly Routine[], slots: number): Machine | undefined {
  const errors = slots * PAIR_BYTES;
  const procedures = [addProduct(errors), storeSum(errors), ...routines.map(encodeRoutine)];
  const bytes = encodeModule(procedures, 2 * errors);
  try {
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(bytes));
    return {
      memory: new Float64Array((exports[exportName(procedures.length)] as WebAssembly.Memory).buffer, 0, 4 * slots),
      routines: routines.map((_, index): (() => void) => exports[exportName(HELPERS + index)] as () => void),
    };
  } catch {
    return undefined;
  }
}

function encodeRoutine(routine: Routine): Procedure {
  return { parameters: [], results: [], locals: 1, code: routine.precise ? preciseCode(routine) : plainCode(routine) };
}

/** Σ a·b = Σ Re(a)·b + i·Σ Im(a)·b, so the lanes are swapped once a sum and not once a product. */
function plainCode({ assignments }: Routine): Code {
  const code: number[] = [];
  const combine = [...timesI(0), ...ADD, ...STORE];
  const factors = new Map<number, Code>();
  const sum = (products: readonly Product[], part: number): void => {
    for (let k = 0; k < products.length; k++) {
      const product = products[k];
      const factor = product[2];
      code.push(INTEGER_CONSTANT, 0, ...LOAD_INTO_BOTH_LANES);
      appendNumber(code, product[0] * PAIR_BYTES + part).push(INTEGER_CONSTANT, 0, ...LOAD);
      appendNumber(code, product[1] * PAIR_BYTES);
      if (factor !== 1) {
        if (!factors.has(factor)) factors.set(factor, multiply([], pair(factor, factor)));
        code.push(...(factors.get(factor) as Code));
      }
      code.push(...MULTIPLY);
      if (k > 0) code.push(...ADD);
    }
  };
  for (const { target, products } of assignments) {
    code.push(INTEGER_CONSTANT, 0);
    sum(products, 0);
    sum(products, IMAGINARY_PART);
    code.push(...combine);
    appendNumber(code, target * PAIR_BYTES);
  }
  return code;
}

/** A sum and its error stay on the stack from one call of a helper to the next. Local 0 is never set, and so is zero. */
function preciseCode({ assignments }: Routine): Code {
  const code: number[] = [];
  const address = (slot: number): void => {
    code.push(INTEGER_CONSTANT);
    appendNumber(code, slot * PAIR_BYTES, true);
  };
  for (const { target, products } of assignments) {
    code.push(...get(0), ...get(0));
    for (const product of products) {
      address(product[0]);
      address(product[1]);
      code.push(CALL, ADD_PRODUCT);
    }
    address(target);
    code.push(CALL, STORE_SUM);
  }
  return code;
}

/** `errors` is how far a slot's error lies beyond it. The interpreter's `addProduct` says the same in JavaScript. */
function addProduct(errors: number): Procedure {
  const [sum, error, left, right, a, b, bError, aHigh, bHigh, product, total, spare] = Array(12).keys();
  const load = (how: Code, address: number, offset: number): Code => appendNumber([...get(address), ...how], offset);
  const highHalf = (of: number): Code => [
    ...set(spare, multiply(pair(SPLITTER, SPLITTER), get(of))),
    ...subtract(get(spare), subtract(get(spare), get(of))),
  ];
  const [aLow, bLow] = [subtract(get(a), get(aHigh)), subtract(get(b), get(bHigh))];
  const lostInProduct = [multiply(get(aHigh), bLow), multiply(aLow, get(bHigh)), multiply(aLow, bLow)].reduce(
    add,
    subtract(multiply(get(aHigh), get(bHigh)), get(product)),
  );
  const added = subtract(get(total), get(sum));
  const lostInSum = add(subtract(get(sum), subtract(get(total), added)), subtract(get(product), added));
  const addPart = (part: number): Code => {
    const inherited = add(
      multiply(get(a), get(bError)),
      multiply(load(LOAD_INTO_BOTH_LANES, left, errors + part), get(b)),
    );
    return [
      ...set(a, load(LOAD_INTO_BOTH_LANES, left, part)),
      ...set(aHigh, highHalf(a)),
      ...set(product, multiply(get(a), get(b))),
      ...set(total, add(get(sum), get(product))),
      ...set(error, add(get(error), add(add(lostInSum, lostInProduct), inherited))),
      ...set(sum, get(total)),
    ];
  };
  const code = [
    ...set(b, load(LOAD, right, 0)),
    ...set(bError, load(LOAD, right, errors)),
    ...set(bHigh, highHalf(b)),
    ...addPart(0),
    ...[b, bError, bHigh].flatMap((local): Code => set(local, [...get(local), ...timesI(spare)])),
    ...addPart(IMAGINARY_PART),
    ...get(sum),
    ...get(error),
  ];
  return { parameters: [PAIR, PAIR, INTEGER, INTEGER], results: [PAIR, PAIR], locals: spare - right, code };
}

function storeSum(errors: number): Procedure {
  const [sum, error, target, total] = Array(4).keys();
  const store = (value: Code, offset: number): Code => appendNumber([...get(target), ...value, ...STORE], offset);
  const code = [
    ...set(total, add(get(sum), get(error))),
    ...store(get(total), 0),
    ...store(subtract(get(error), subtract(get(total), get(sum))), errors),
  ];
  return { parameters: [PAIR, PAIR, INTEGER], results: [], locals: 1, code };
}
