// The streets and water under the routes, from the plan's own map file.

import type { Position, Streets } from "./types";

export const streetCredit = "© OpenStreetMap contributors";
export const stepsADegree = 1e5;
export const groundColour = "#f6f6f3";

interface StreetStyle {
  colour: string;
  width: number;
  filled?: boolean;
}

const styles: Record<string, StreetStyle> = {
  lake: { colour: "#c4dcec", width: 0, filled: true },
  island: { colour: groundColour, width: 0, filled: true },
  river: { colour: "#a9cbe3", width: 2 },
  lane: { colour: "#e2e2de", width: 0.7 },
  street: { colour: "#d3d3cf", width: 1 },
  road: { colour: "#c6c6c1", width: 1.6 },
  main_road: { colour: "#bdb8ac", width: 2.4 },
  motorway: { colour: "#b3a993", width: 3 },
};

export type StreetLayer = StreetStyle & { lines: number[][] };

export function positionsAlong(steps: number[]): Position[] {
  const line: Position[] = [];
  for (let at = 0, x = 0, y = 0; at < steps.length; at += 2) {
    x += steps[at];
    y += steps[at + 1];
    line.push([x / stepsADegree, y / stepsADegree]);
  }
  return line;
}

/** From the lowest up. */
export const streetLayers = (streets: Streets): StreetLayer[] =>
  Object.entries(streets).map(([name, lines]) => ({ ...styles[name], lines }));
