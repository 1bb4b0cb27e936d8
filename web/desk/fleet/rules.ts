// The rules that the desk has words of its own for. All others come from the server's description of its options.

import { capitalised, duration } from "../../shared/words";
import { ask } from "../api";

export interface Rule {
  /** The option. A limit within `fair` is "fair.NAME". */
  name: string;
  label: string;
  kind: "duration" | "number" | "hours" | "flag" | "text" | "choice";
  help?: string;
  choices?: [value: string, text: string][];
}

const rule =
  (kind: Rule["kind"]) =>
  (name: string, label: string, help?: string): Rule => ({ name, label, kind, help });
const [length, figure, hours, flag, text] = (["duration", "number", "hours", "flag", "text"] as const).map(rule);
const choice = (name: string, label: string, choices: Rule["choices"]): Rule => ({
  name,
  label,
  kind: "choice",
  choices,
});

export const ruleGroups: Record<string, Rule[]> = {
  Fairness: [
    length("max_spread", "Limit on the spread", "The most by which two drivers' hours may differ over the period."),
    length("max_week_spread", "Limit within each week", "For periods of several weeks."),
    figure("fair.stops", "Most difference in stops"),
    figure("fair.days", "Most difference in days worked"),
    figure("fair.weekend_days", "Most difference in weekend days"),
    figure("fair.late_finishes", "Most difference in late finishes"),
    figure("fair.distance", "Most difference in km"),
    figure("max_price", "Most that fairness may cost, in %", "Beyond that, the rest is carried forward."),
    figure("max_drivers_per_customer", "Most drivers that a customer sees"),
  ],
  Hours: [
    hours("shift", "Working hours"),
    length("max_day", "Most work in a day"),
    length("max_week", "Most work in a week"),
    length("service", "Time at a stop", "Where an order gives none."),
    length("before_route", "Loading before a route"),
    length("margin", "Margin before a window closes"),
    choice("hours", "Legal hours", [
      ["", "None"],
      ["eu", "European Union"],
      ["de", "Germany"],
      ["us", "United States"],
    ]),
    choice("reload_at", "Second trips", [
      ["", "No"],
      ["depot", "Vehicles may reload at the depot"],
    ]),
  ],
  Costs: [
    figure("cost_per_hour", "Cost of an hour"),
    figure("cost_per_km", "Cost of a kilometre"),
    figure("cost_per_route", "Cost of a day worked"),
    figure("cost_per_driver", "Cost of a driver for the period"),
    length("min_paid_day", "Least paid day"),
    length("overtime_after", "Overtime after"),
    figure("overtime_premium", "Premium for an hour of overtime"),
  ],
  Planning: [
    figure("speed", "Speed in km/h", "Only for straight lines, where it is 40 if left blank."),
    figure("time_limit", "Seconds to plan", "If left blank, what suits the size."),
  ],
};

export const readingRules: Rule[] = [
  text("sheet", "Sheet of orders", "Its name."),
  text("days", "Days of the period", "For orders with a number of visits, such as Mon-Fri."),
  choice("date_order", "Dates such as 03/04", [
    ["", "As the other dates"],
    ["dmy", "Day first"],
    ["mdy", "Month first"],
  ]),
  choice("decimal", "Numbers such as 1,234", [
    ["", "As the other numbers"],
    ["comma", "Decimal comma"],
    ["point", "Decimal point"],
  ]),
  choice("clock", "Times such as 830", [
    ["", "As they look"],
    ["hhmm", "08:30"],
    ["hh.mm", "Hours and minutes, as 8.30"],
    ["hours", "Hours"],
    ["minutes", "Minutes"],
    ["seconds", "Seconds"],
  ]),
  choice("service_unit", "Bare service times", [
    ["", "As they look"],
    ["seconds", "Seconds"],
    ["minutes", "Minutes"],
    ["hours", "Hours"],
  ]),
  text("matrix_unit", "Unit of the travel times", "Seconds, minutes, hours, km or miles."),
  text("details", "Columns for drivers", "Their headers, or none. If left blank, all that have no role."),
  figure("year", "Year of dates that have none"),
  text("encoding", "Encoding", "Such as windows-1250."),
  flag("trust_coordinates", "Accept points that look wrong"),
];

const known = [...Object.values(ruleGroups).flat(), ...readingRules];
/** The desk has a place of its own for each of these. */
const elsewhere = ["drivers", "depot", "capacity", "fair", "break", "traffic", "keep_until", "change_cost"];
const figures = ["C", "N", "KM", "F", "METRES", "TONNES", "PERCENT"];

interface Parameter {
  name: string;
  description: string;
  "x-group"?: string;
  "x-placeholder"?: string;
}

export const labelOf = (name: string): string =>
  known.find((each) => each.name === name)?.label ?? capitalised(name.replaceAll("_", " "));

export async function otherRules(): Promise<Rule[]> {
  const description = await ask<{ components: { parameters: Record<string, Parameter> } }>("openapi.json");
  return Object.values(description.components.parameters)
    .filter(({ name }) => !elsewhere.includes(name) && !known.some((each) => each.name === name))
    .filter((option) => ["rules", "money", "hours", "trips", "travel", "run"].includes(option["x-group"] ?? ""))
    .map(({ name, description: help, "x-placeholder": form = "" }) => {
      const make = form === "D" ? length : form === "" ? flag : figures.includes(form) ? figure : text;
      return make(name, labelOf(name), help);
    });
}

export function ruleText(name: string, value: string): string {
  const chosen = known.find((each) => each.name === name)?.choices?.find(([each]) => each === value);
  if (chosen) return chosen[1];
  if (/^[\d.]+m$/.test(value)) return duration(Number.parseFloat(value));
  return value === "true" ? "Yes" : value;
}
