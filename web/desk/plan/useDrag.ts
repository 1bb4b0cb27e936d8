// Dragging stops with a mouse, a pen or a finger. A place to drop on has `data-drop`, and one that opens a day has
// `data-day`.

import { useState } from "preact/hooks";
import type { Item } from "./items";
import type { Target } from "./usePlan";

export interface Drag {
  items: Item[];
  target: Target | null;
}

const shortestDrag = 5;
const dayOpensAfterMs = 350;

/** A driver's name asks for the best place in the route, and the track for the place under the pointer. */
function targetAt(x: number, y: number, items: Item[]): Target | null {
  const element = document.elementFromPoint(x, y);
  const zone = element?.closest<HTMLElement>("[data-drop]");
  if (!zone) return null;
  const target: Target = JSON.parse(zone.dataset.drop ?? "");
  const track = element?.closest(".track");
  if (!track) return target;
  const staying = [...track.querySelectorAll<HTMLElement>("[data-key]")].filter(
    (stop) => !items.some(({ key }) => key === stop.dataset.key),
  );
  const isBefore = (stop: HTMLElement) => stop.getBoundingClientRect().left + stop.offsetWidth / 2 < x;
  return { ...target, position: staying.filter(isBefore).length };
}

/** The lanes scroll while the pointer is at their edge. */
function scrollNear(x: number, y: number): void {
  const lanes = document.getElementById("lanes");
  const box = lanes?.getBoundingClientRect();
  if (!box || x < box.left || x > box.right || y < box.top - 10 || y > box.bottom + 10) return;
  if (y < box.top + 30) lanes?.scrollBy(0, -12);
  if (y > box.bottom - 14) lanes?.scrollBy(0, 12);
}

export function useDrag(
  onDay: (day: string) => void,
  onDrop: (items: Item[], target: Target) => void,
): [Drag | null, (event: PointerEvent, items: Item[]) => void] {
  const [drag, setDrag] = useState<Drag | null>(null);
  const begin = (down: PointerEvent, items: Item[]) => {
    if (down.button !== 0 || items.length === 0) return;
    const listening = new AbortController();
    let current: Drag | null = null;
    let pointer = down;
    let hovered: { day?: string; since: number } = { since: 0 };
    const look = () => {
      const { clientX: x, clientY: y } = pointer;
      if (!current && Math.hypot(x - down.clientX, y - down.clientY) < shortestDrag) return;
      document
        .getElementById("ghost")
        ?.style.setProperty("translate", `${Math.min(x + 14, innerWidth - 340)}px ${y + 18}px`);
      const day = document.elementFromPoint(x, y)?.closest<HTMLElement>("[data-day]")?.dataset.day;
      if (day !== hovered.day) hovered = { day, since: performance.now() };
      if (day && performance.now() - hovered.since > dayOpensAfterMs) onDay(day);
      const target = targetAt(x, y, items);
      if (current && JSON.stringify(current.target) === JSON.stringify(target)) return;
      current = { items, target };
      setDrag(current);
    };
    const timer = setInterval(() => {
      if (current) scrollNear(pointer.clientX, pointer.clientY);
      look();
    }, 40);
    const end = (target?: Target | null) => {
      listening.abort();
      clearInterval(timer);
      setDrag(null);
      if (target) onDrop(items, target);
    };
    const follow = (event: PointerEvent) => {
      pointer = event;
      look();
    };
    const { signal } = listening;
    addEventListener("pointermove", follow, { signal });
    addEventListener("pointerup", () => end(current?.target), { signal });
    addEventListener("pointercancel", () => end(), { signal });
    addEventListener("keydown", (event) => event.key === "Escape" && end(), { signal });
  };
  return [drag, begin];
}
