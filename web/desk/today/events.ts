// What has been reported of a period, and the minute that it has come to.

import { dateOf, dayOn, minuteNow, minuteOf, today } from "../../shared/dates";
import { twoDigits } from "../../shared/words";
import { ask } from "../api";
import type { Version } from "../plan/usePlan";

export interface Reported {
  key?: string;
  day: string;
  driver?: string;
  event?: string;
  order?: string;
  customer?: string;
  time?: number | string;
  until?: number | string;
  hours?: number | string;
  note?: string;
}

export interface Moment {
  day: string;
  time: number;
}

export const loadEvents = (job: string) => ask<Reported[]>(`v1/jobs/${job}/actuals`);

export const momentText = ({ day, time }: Moment): string => `${day} ${Math.floor(time / 60)}:${twoDigits(time % 60)}`;

export const isToday = ({ board, job }: Version): boolean => dayOn(today(), board.calendar, job.begins) !== undefined;

/** By the clock, or as chosen; but never before the last report, nor before the plan's own minute. */
export function presentOf({ board, job }: Version, events: Reported[], chosen?: Moment): Moment {
  const begun = board.calendar.filter((day) => dateOf(day, job.begins) <= today()).at(-1);
  const byClock = begun
    ? { day: begun.day, time: dateOf(begun, job.begins) === today() ? minuteNow() : 1439 }
    : { day: board.days[0], time: 0 };
  const reports = events
    .filter(({ event }) => event !== "away" && event !== "cancelled")
    .map(({ day, time, until }) => ({ day, time: minuteOf(until) ?? minuteOf(time) ?? 0 }));
  const moments = [chosen ?? byClock, ...(board.plan.now ? [board.plan.now] : []), ...reports];
  const rank = ({ day, time }: Moment) => 1440 * board.days.indexOf(day) + time;
  const latest = moments.reduce((a, b) => (rank(b) > rank(a) ? b : a));
  return { day: latest.day, time: Math.ceil(latest.time) };
}
