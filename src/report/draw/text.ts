/** The size of a chart's text, in pixels. */
export const FONT_SIZE: number = 12;

/** Text without the characters that XML forbids or that would reorder the text around it. */
export function printable(text: string): string {
  return String(text)
    .replace(/[\p{Cc}\u2028\u2029]/gu, ' ')
    .replace(/[\p{Cs}\ufffe\uffff\u202a-\u202e\u2066-\u2069]/gu, '\ufffd');
}

/** In ems, enough for DejaVu Sans, the widest usual stand-in for Helvetica. Outside a browser nothing measures text. */
function letterWidth(letter: string): number {
  if (/[ .,:;'|ijlI/]/.test(letter)) return 0.33;
  if (/[-!()[\]frt]/.test(letter)) return 0.41;
  if (/[\p{Sm}w#^]/u.test(letter)) return 0.84;
  if (/[mMW@%…]/.test(letter) || letter >= '\u2e80') return 1.03;
  return /\p{Lu}|&/u.test(letter) ? 0.78 : 0.64;
}

export function textWidth(text: string, fontSize: number = FONT_SIZE): number {
  let width = 0;
  for (const letter of text) width += letterWidth(letter);
  return width * fontSize;
}

/** The text on one line, with its middle cut out if it is wider than `room`: labels often differ only at the end. */
export function fitted(text: string, room: number, fontSize: number = FONT_SIZE): string {
  const whole = printable(text);
  if (textWidth(whole, fontSize) <= room) return whole;
  const letters = [...whole];
  const shortened = (kept: number): string => `${letters.slice(0, kept).join('')}…${letters.slice(-kept).join('')}`;
  let kept = 1;
  while (textWidth(shortened(kept + 1), fontSize) <= room) kept++;
  return shortened(kept);
}
