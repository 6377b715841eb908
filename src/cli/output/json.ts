/** JSON on one line. Vectors become arrays, and NaN and the infinities become strings, where JSON would give null. */
export function jsonLine(data: unknown): string {
  return JSON.stringify(data, (_, value: unknown): unknown => {
    if (value instanceof Float64Array) return Array.from(value);
    return typeof value === 'number' && !Number.isFinite(value) ? String(value) : value;
  });
}

/** Whether a value has a list of records in it, which is all that can grow too long for one string. */
function hasRecords(value: unknown): value is object {
  if (typeof value !== 'object' || value === null || value instanceof Float64Array) return false;
  return Array.isArray(value) ? typeof value[0] === 'object' : Object.values(value).some(hasRecords);
}

/** The same JSON in pieces, with a line for each field of the result and for each record in a list. */
export function* jsonPieces(data: object, indent: string = ''): Generator<string> {
  const list = Array.isArray(data);
  let separator = list ? '[' : '{';
  for (const [key, value] of Object.entries(data)) {
    if (value === undefined) continue;
    yield `${separator}\n${indent}  ${list ? '' : `${JSON.stringify(key)}: `}`;
    if (hasRecords(value)) yield* jsonPieces(value, `${indent}  `);
    else yield jsonLine(value);
    separator = ',';
  }
  yield `\n${indent}${list ? ']' : '}'}`;
}
