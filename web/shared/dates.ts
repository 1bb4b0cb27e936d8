// From a period's days to the calendar and the clock. A date is text, as 2027-03-15.

import type { CalendarDay } from "./types";
import { isDate, twoDigits } from "./words";

const millisecondsADay = 86_400_000;

export const weekdayNames = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

export const addDays = (date: string, days: number): string =>
  new Date(Date.parse(date) + days * millisecondsADay).toISOString().slice(0, 10);

/** From 0 for Monday. */
export const weekdayOf = (date: string): number => (new Date(date).getUTCDay() + 6) % 7;
export const mondayOf = (date: string): string => addDays(date, -weekdayOf(date));

export function today(): string {
  const now = new Date();
  return `${now.getFullYear()}-${twoDigits(now.getMonth() + 1)}-${twoDigits(now.getDate())}`;
}

export function minuteNow(): number {
  const now = new Date();
  return 60 * now.getHours() + now.getMinutes();
}

/** Days that are not dates count from `begins`. Without that, a weekday is taken as this week's. */
export function dateOf(day: CalendarDay, begins?: string | null): string {
  if (isDate(day.day)) return day.day;
  if (begins && isDate(begins)) return addDays(begins, day.after);
  return day.weekday === null ? addDays(today(), day.after) : addDays(mondayOf(today()), day.weekday);
}

export const dayOn = (date: string, calendar: CalendarDay[], begins?: string | null): string | undefined =>
  calendar.find((day) => dateOf(day, begins) === date)?.day;

/** These two are for an input of the type "time". */
export const timeText = (minutes: number): string =>
  `${twoDigits(Math.floor(minutes / 60) % 24)}:${twoDigits(Math.floor(minutes % 60))}`;
export const minutesIn = (time: string): number => 60 * Number(time.split(":")[0]) + Number(time.split(":")[1] ?? 0);

/** The time of an event, which may have been sent as minutes or as on a clock. */
export function minuteOf(time?: number | string): number | undefined {
  const minute = typeof time === "string" && time.includes(":") ? minutesIn(time) : Number(time ?? NaN);
  return Number.isNaN(minute) ? undefined : minute;
}
