import type { Camera } from "./camera.js";

/** Pixels that a pointer may stray and still click. */
const SLACK = 4;

export type Point = readonly [x: number, y: number];

/** Points are in the picture's measure. */
export interface Tool {
  click(at: Point): void;
  hover(at: Point): void;
  /** Returns whether it takes the drag; otherwise that pans. */
  drag(from: Point, to: Point): boolean;
}

/** Dragging pans, and the wheel or a pinch zooms. */
export function followPointers(canvas: HTMLCanvasElement, camera: Camera, tool: Tool): void {
  const pointers = new Map<number, Point>();
  let press: { at: Point; from: Point; hasMoved: boolean; isMain: boolean } | undefined;
  const apart = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

  canvas.addEventListener("pointerdown", ({ pointerId, offsetX, offsetY, button }) => {
    if (button > 1) return;
    const at: Point = [offsetX, offsetY];
    canvas.setPointerCapture(pointerId);
    pointers.set(pointerId, at);
    press = { at, from: camera.fromScreen(...at), hasMoved: pointers.size > 1, isMain: button === 0 };
    if (pointers.size > 1) press.isMain = false;
  });
  canvas.addEventListener("pointermove", ({ pointerId, offsetX, offsetY }) => {
    const [before, at] = [pointers.get(pointerId), [offsetX, offsetY] as Point];
    if (!before || !press) return tool.hover(camera.fromScreen(...at));
    press.hasMoved ||= apart(at, press.at) > SLACK;
    if (!press.hasMoved) return;
    pointers.set(pointerId, at);
    const other = [...pointers].find(([id]) => id !== pointerId)?.[1];
    if (other) {
      camera.pan((at[0] - before[0]) / 2, (at[1] - before[1]) / 2);
      camera.zoom(apart(at, other) / (apart(before, other) || 1), (at[0] + other[0]) / 2, (at[1] + other[1]) / 2);
    } else if (!press.isMain || !tool.drag(press.from, camera.fromScreen(...at))) {
      camera.pan(at[0] - before[0], at[1] - before[1]);
    }
  });
  canvas.addEventListener("pointerup", ({ pointerId }) => {
    if (pointers.delete(pointerId) && press?.isMain && !press.hasMoved) tool.click(press.from);
  });
  canvas.addEventListener("pointercancel", ({ pointerId }) => pointers.delete(pointerId));
  canvas.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      // A touchpad's pinch comes as a wheel with Ctrl, in small steps.
      const pixels = event.deltaY * (event.deltaMode === 0 ? 1 : 32) * (event.ctrlKey ? 5 : 1);
      camera.zoom(2 ** Math.max(-1, Math.min(1, -pixels / 300)), event.offsetX, event.offsetY);
    },
    { passive: false },
  );
}
