/** A place on an element, in pixels from its corner. */
export type Pixel = readonly [number, number];

export interface GestureListener {
  /** What lay at `from` is to lie at `to`, with the ranges multiplied by `factor`. */
  move(from: Pixel, to: Pixel, factor: number): void;
  point(at: Pixel | undefined, touch: boolean): void;
  tap(at: Pixel, touch: boolean): void;
  /** Whether the wheel zooms by itself. Otherwise it scrolls the page, and zooms with Ctrl. */
  takesWheel(): boolean;
}

/** A press that moves fewer pixels than this is a click. */
const TAP_SLACK: number = 6;
/** The wheel's pixels for a zoom by a factor of e, and for one line or page of scrolling. */
const WHEEL_SCALE: number = 500;
const WHEEL_LINE: number = 33;

export function distance(a: Pixel, b: Pixel): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}

/** A mouse reads by hovering, pans by dragging and zooms by its wheel. One finger reads, and two pan and zoom. */
export function listenForGestures(surface: HTMLElement, listener: GestureListener): void {
  const pressed = new Map<number, Pixel>();
  let tapStart: Pixel | undefined;
  const placeOf = ({ clientX, clientY }: MouseEvent): Pixel => {
    const { left, top } = surface.getBoundingClientRect();
    return [clientX - left, clientY - top];
  };
  surface.addEventListener('pointerdown', (event) => {
    if (event.button !== 0) return;
    surface.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, placeOf(event));
    tapStart = pressed.size === 1 ? placeOf(event) : undefined;
    listener.point(tapStart, event.pointerType === 'touch');
  });
  surface.addEventListener('pointermove', (event) => {
    const [before, now, touch] = [pressed.get(event.pointerId), placeOf(event), event.pointerType === 'touch'];
    if (tapStart && distance(tapStart, now) < TAP_SLACK) return;
    tapStart = undefined;
    if (before) pressed.set(event.pointerId, now);
    const other = [...pressed].find(([id]) => id !== event.pointerId)?.[1];
    if (before && other) {
      listener.move(midpoint(before, other), midpoint(now, other), distance(before, other) / distance(now, other));
    } else if (before && !touch) listener.move(before, now, 1);
    else listener.point(now, touch);
  });
  for (const type of ['pointerup', 'pointercancel'] as const) {
    surface.addEventListener(type, (event) => {
      pressed.delete(event.pointerId);
      if (tapStart && type === 'pointerup') listener.tap(tapStart, event.pointerType === 'touch');
      tapStart = undefined;
    });
  }
  surface.addEventListener('pointerleave', ({ pointerType }) => {
    // A finger hides what it points at, so its read-out stays.
    if (pointerType !== 'touch') listener.point(undefined, false);
  });
  const onWheel = (event: WheelEvent): void => {
    if (!event.ctrlKey && !listener.takesWheel()) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : WHEEL_LINE);
    listener.move(placeOf(event), placeOf(event), Math.exp(pixels / WHEEL_SCALE));
  };
  surface.addEventListener('wheel', onWheel, { passive: false });
}

function midpoint(a: Pixel, b: Pixel): Pixel {
  return [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
}
