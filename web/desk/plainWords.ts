// The server's messages are worded for the command line. Here they get the desk's names for things, and hours.

import { capitalised, duration } from "../shared/words";
import { labelOf } from "./fleet/rules";
import { roleName } from "./orders/roles";

const otherNames: Record<string, string> = {
  map: "Map",
  depot: "Depot",
  roster: "Drivers",
  drivers: "Drivers",
  capacity: "Capacity",
  break: "Breaks",
  traffic: "Traffic",
  now: "As of",
  fair: "Even shares",
};
const value = String.raw`(?:'[^']*'|[^\s,;]+?)(?=[\s,;]|\.?$|\. )`;

/** In order. */
const rewordings: [RegExp, (...parts: string[]) => string][] = [
  [/; for roads, run .*/g, () => ""],
  [/\nTo plan the other rows, add --skip-faulty-rows\./g, () => ""],
  [/give a map with --map FILE, or a Nominatim server with --geocoder URL/g, () => "choose a map"],
  [/Add --depot LAT,LON or --depot with a location's name/g, () => "Give the fleet a depot"],
  [/,? (?:or )?write --capacity \S+/g, () => ", give the fleet's vehicles a capacity for it"],
  [
    /(?:add |with )?--column (?:\w+\.)?(\w+)=none/g,
    (_, role) => `set the column for “${roleName(role)}” to “Not used”`,
  ],
  [
    new RegExp(String.raw`(?:name it with |choose with |add )?--column (?:\w+\.)?(\w+)=(${value})`, "g"),
    (_, role, column) => `choose “${roleName(role)}” above ${column === "HEADER" ? "its column" : column}`,
  ],
  [
    /add its coordinates to the table that 'convert[^']*' writes/g,
    () => "give its latitude and longitude, or put it on the map",
  ],
  [/the new order\.json, row 1[:,] /g, () => ""],
  [/add drivers \((?:in the roster|--drivers)\)/g, () => "add drivers to the fleet"],
  [/add --reload-at depot/g, () => "allow second trips"],
  [/in the roster\b/g, () => "for each driver"],
  [/ \(--max-price\)/g, () => ""],
  [/--column\b/g, () => "The choice above a column"],
  [
    /--(max-(?:week-)?spread|max-arrival-gap) ([\d.]+\d|\d)(?!\w)/g,
    (_, option, minutes) => `--${option} of ${minutes} min`,
  ],
  [
    /(add )?--([a-z][a-z-]+)/g,
    (_, add, option) => `${add ? "set " : ""}“${otherNames[option] ?? labelOf(option.replaceAll("-", "_"))}”`,
  ],
  [/\b(\d+(?:\.\d+)?) min\b(?<! h \d\d min)/g, (_, minutes) => duration(Number(minutes))],
];

export function plainWords(message: string): string {
  let text = message;
  for (const [pattern, replace] of rewordings) text = text.replace(pattern, replace);
  return /^\S+\.\w+[:,]/.test(text) ? text : capitalised(text);
}
