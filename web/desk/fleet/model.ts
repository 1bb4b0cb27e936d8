// The fleet as the server keeps it. docs/formats.md has its version.

import { Document } from "../documents";

export interface Depot {
  name: string;
  /** An address, or a latitude and a longitude. */
  place: string;
}

export interface FleetDriver {
  name: string;
  /** Its name; empty for the first. */
  depot: string;
  capacity: Record<string, number | null>;
  from: string;
  to: string;
  maxDay: number | null;
  costPerHour: number | null;
  /** Of full time, in percent; by default it follows from the days. */
  share: number | null;
  weekdays: number[];
  daysOff: string[];
  skills: string;
  vehicle: string;
  isSpare: boolean;
}

export type Pause = { minutes: number } & (
  | { kind: "between"; from: string; to: string }
  | { kind: "work" | "driving"; after: number }
);

export interface RushHour {
  from: string;
  to: string;
  /** Travel takes this much longer. */
  percent: number;
  weekdays: number[];
}

/** By the command's option, spelt as there. */
export type Rules = Record<string, string>;

export interface Fleet {
  version: 1;
  depots: Depot[];
  loads: string[];
  drivers: FleetDriver[];
  rules: Rules;
  breaks: Pause[];
  rushHours: RushHour[];
  /** One of the desk's maps; empty for the server's own, or `straight` for none. */
  map: string;
}

export const straight = "/straight";
export const workingWeek = [0, 1, 2, 3, 4];

const blankFleet: Fleet = {
  version: 1,
  depots: [],
  loads: [],
  drivers: [],
  rules: { max_spread: "60m" },
  breaks: [],
  rushHours: [],
  map: "",
};

/** The example's drivers are in its workbook. */
export const exampleFleet: Fleet = {
  ...blankFleet,
  depots: [{ name: "Depot", place: "52.112,5.058" }],
  rules: { max_spread: "60m", speed: "35", cost_per_hour: "28", cost_per_km: "0.35", min_paid_day: "240m" },
  breaks: [{ kind: "between", minutes: 30, from: "11:30", to: "14:00" }],
  map: straight,
};

export const fleetDocument = new Document("fleet", blankFleet);

/** Like the last one, but with a name and days off of their own. */
export function nextDriver(drivers: FleetDriver[]): FleetDriver {
  let number = drivers.length + 1;
  while (drivers.some(({ name }) => name === `Driver ${number}`)) number++;
  const first = {
    depot: "",
    capacity: {},
    from: "",
    to: "",
    maxDay: null,
    costPerHour: null,
    share: null,
    weekdays: workingWeek,
    skills: "",
    vehicle: "",
    isSpare: false,
  };
  return { ...(drivers.at(-1) ?? first), name: `Driver ${number}`, daysOff: [] };
}
