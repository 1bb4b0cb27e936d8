// Figures, times and names as people read them.

import type { Span } from "./types";

/** A benchmark file's times are in a unit of its own. The page sets this for the plan that it shows. */
export const units = { inMinutes: true };

export const sum = (values: number[]): number => values.reduce((a, b) => a + b, 0);
export const least = (values: number[]): number => values.reduce((a, b) => Math.min(a, b), Infinity);
export const most = (values: number[]): number => values.reduce((a, b) => Math.max(a, b), -Infinity);

const formats = [0, 1, 2, 3].map((digits) => new Intl.NumberFormat("en", { maximumFractionDigits: digits }));
const moneyFormat = new Intl.NumberFormat("en", { minimumFractionDigits: 2, maximumFractionDigits: 2 });

export const number = (value: number, digits = 1): string => formats[digits].format(value);
export const counted = (count: number, noun: string): string => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
export const money = (value: number): string => moneyFormat.format(value);
export const kilometres = (value: number): string => number(value) + (units.inMinutes ? " km" : "");
export const twoDigits = (value: number): string => String(value).padStart(2, "0");
export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export function duration(value: number): string {
  if (!units.inMinutes) return number(value, 2);
  if (Math.abs(value) < 119.5) return `${number(value)} min`;
  const minutes = Math.round(Math.abs(value));
  return `${value < 0 ? "-" : ""}${number(Math.floor(minutes / 60))} h ${twoDigits(minutes % 60)} min`;
}

export const signed = (value: number, text: (size: number) => string = duration): string =>
  `${value < -1e-6 ? "−" : "+"}${text(Math.abs(value))}`;

/** A dash for next to nothing. */
export const difference = (minutes: number): string => (Math.abs(minutes) < 0.5 ? "–" : signed(minutes));

export function clock(value: number): string {
  if (!units.inMinutes) return number(value);
  const minutes = Math.round(value);
  const days = Math.floor(minutes / 1440);
  return `${twoDigits(Math.floor(minutes / 60) % 24)}:${twoDigits(minutes % 60)}${days ? `+${days}` : ""}`;
}

export function windowsText(windows: Span[] | undefined): string {
  const text = ([from, to]: Span): string => {
    if (to === null) return from > 0 ? `from ${clock(from)}` : "";
    return from > 0 ? `${clock(from)}\u2060–\u2060${clock(to)}` : `by ${clock(to)}`;
  };
  return (windows ?? []).map(text).join(",\n");
}

export const isDate = (day: string): boolean => /^\d{4}-\d\d-\d\d$/.test(day) && !Number.isNaN(Date.parse(day));

export function dayName(day: string): string {
  if (/^\d+$/.test(day)) return `Day ${day}`;
  if (!isDate(day)) return day;
  // As "Mon 15 Mar". Intl.DateTimeFormat would take a tenth of a second to load.
  const [weekday, date, month] = new Date(day).toUTCString().split(/,? /);
  return `${weekday} ${Number(date)} ${month}`;
}

export const periodName = (days: string[]): string =>
  days.length > 1 ? `${dayName(days[0])} to ${dayName(days[days.length - 1])}` : dayName(days[0] ?? "");

export const driverName = (id: string): string => (/^\d+$/.test(id) ? `Driver ${id}` : id);

export function stopName(stop: { customer: string; visit?: string; kind?: string }): string {
  const label = stop.visit ?? stop.kind;
  return label ? `${stop.customer} (${label})` : stop.customer;
}
