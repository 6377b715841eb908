// JSON that loses nothing, for what passes between workers: NaN, the infinities, −0 and Float64Array all come back.
// The tags hold a space, so no parameter's name can be taken for one.

const NUMBER: string = 'a number';
const VECTOR: string = 'a vector';

/** Whether JSON alone would lose something. A replacer or a reviver makes it several times as slow. */
function needsTags(value: unknown): boolean {
  if (typeof value === 'number') return !Number.isFinite(value) || Object.is(value, -0);
  if (typeof value !== 'object' || value === null) return false;
  return value instanceof Float64Array || (Array.isArray(value) ? value : Object.values(value)).some(needsTags);
}

export function encode(data: unknown): string {
  if (!needsTags(data)) return JSON.stringify(data);
  return JSON.stringify(data, (_, value: unknown): unknown => {
    if (value instanceof Float64Array) return { [VECTOR]: Array.from(value) };
    if (Object.is(value, -0)) return { [NUMBER]: '-0' };
    return typeof value === 'number' && !Number.isFinite(value) ? { [NUMBER]: String(value) } : value;
  });
}

export function decode<Data>(text: string): Data {
  if (!text.includes(NUMBER) && !text.includes(VECTOR)) return JSON.parse(text);
  return JSON.parse(text, (_, value: Record<string, unknown> | null): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    if (NUMBER in value) return Number(value[NUMBER]);
    return VECTOR in value ? Float64Array.from(value[VECTOR] as number[]) : value;
  });
}
