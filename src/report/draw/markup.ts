import { SVG_NAMESPACE } from './draw.js';
import { printable } from './text.js';

const ELEMENT_NODE: number = 1;
/** Attributes that hold only geometry, where a hundredth of a pixel is exact enough. */
const GEOMETRY: RegExp = /^(d|transform|c?[xy][12]?)$/;

/** Text that stays text in HTML and XML, between tags or in a quoted attribute. */
export function escaped(text: string): string {
  return printable(text).replace(/[&<>"']/g, (letter) => `&#${letter.charCodeAt(0)};`);
}

function attributesOf(element: Element): string {
  const rounded = (value: string): string => value.replace(/\d+\.\d{3,}(e-\d+)?/g, (n) => String(+(+n).toFixed(2)));
  return Array.from(element.attributes)
    .map(({ name, value }) => ` ${name}="${escaped(GEOMETRY.test(name) ? rounded(value) : value)}"`)
    .join('');
}

function contentOf(element: Element): string {
  return Array.from(element.childNodes, (node) => {
    if (node.nodeType !== ELEMENT_NODE) return escaped(node.textContent ?? '');
    const child = node as Element;
    return `<${child.localName}${attributesOf(child)}>${contentOf(child)}</${child.localName}>`;
  }).join('');
}

/**
 * A chart as text that is valid both as an SVG file and inside HTML, with `style` as its own style sheet.
 * linkedom has no XMLSerializer, and its `outerHTML` leaves `<` and `&` in attributes.
 */
export function svgText(svg: Element, style?: string): string {
  const sheet = style === undefined ? '' : `<style>${style}</style>`;
  return `<svg xmlns="${SVG_NAMESPACE}"${attributesOf(svg)}>${sheet}${contentOf(svg)}</svg>`;
}

/** An address that holds the file itself, so that a link can save it with no script and no request. */
export function svgAddress(text: string): string {
  const bytes = Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte));
  return `data:image/svg+xml;base64,${btoa(bytes.join(''))}`;
}
