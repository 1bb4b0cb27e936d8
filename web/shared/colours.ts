import type { Board, Driver } from "./types";

// White text can be read on each.
const palette = [
  "#1f6fb2",
  "#b84a00",
  "#0f7a5a",
  "#8e4fb5",
  "#c22860",
  "#7d6216",
  "#0b7489",
  "#5b6470",
  "#4f7a10",
  "#a33b2a",
  "#4a4fc4",
  "#8f6400",
];

export const alarm = "#b3261e";
export const nthColour = (index: number): string => palette[index] ?? `hsl(${(index * 137.5) % 360} 55% 33%)`;

export function driverColour(board: Board, driver: string): string {
  const index = board.plan.drivers.findIndex(({ id }) => id === driver);
  return nthColour(index < 0 ? board.plan.drivers.length : index);
}

export function dayColour(board: Board, day: string): string {
  const along = board.days.indexOf(day) / Math.max(1, board.days.length - 1);
  return `hsl(${218 - 40 * along} 55% ${36 + 30 * along}%)`;
}

export const driversAtWork = (board: Board): Driver[] =>
  board.plan.drivers.filter((driver) => driver.counted || driver.workload > 0);
