// The keys that act on the whole board. The arrows are the timeline's.

import { useLayoutEffect } from "preact/hooks";

export interface Commands {
  undo: () => void;
  redo: () => void;
  find: () => void;
  move: () => void;
  lock: () => void;
  clear: () => void;
  turnDay: (step: number) => void;
}

export function useKeys(commands: Commands): void {
  useLayoutEffect(() => {
    const onKey = (event: KeyboardEvent) => {
      const key = event.key.toLowerCase();
      const isTyping =
        event.target instanceof HTMLInputElement ||
        (event.target instanceof HTMLSelectElement && !event.ctrlKey && !event.metaKey);
      if (document.querySelector("dialog[open]") || event.altKey || (isTyping && key !== "escape")) return;
      const withControl = { z: event.shiftKey ? commands.redo : commands.undo, y: commands.redo };
      const alone = {
        "/": commands.find,
        m: commands.move,
        l: commands.lock,
        escape: commands.clear,
        ",": () => commands.turnDay(-1),
        ".": () => commands.turnDay(1),
      };
      const command = Object.entries(event.ctrlKey || event.metaKey ? withControl : alone).find(
        ([name]) => name === key,
      )?.[1];
      if (!command) return;
      event.preventDefault();
      command();
    };
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  });
}

export function KeysHelp() {
  return (
    <details class="quiet">
      <summary>
        Drag a stop along a lane, or onto a driver's name for the best place. Hold it over a day to open that. Keys…
      </summary>
      <ul>
        <li>Arrows go from stop to stop, and Space selects. With Shift or Ctrl, a click or Space selects several.</li>
        <li>M moves the selection, L locks it, and Esc clears it.</li>
        <li>/ finds a stop. Comma and full stop turn the day. Ctrl+Z undoes, and Ctrl+Y redoes.</li>
      </ul>
    </details>
  );
}
