// How a day stands by the driver's taps, and how the routes differ from those last seen.

import { addDays, dateOf, dayOn, minuteNow, minuteOf, today } from "../shared/dates";
import { clock, dayName, most, stopName } from "../shared/words";
import type { Call, OwnRoute, Routes, Tap } from "./types";

export const stopsOf = (route?: OwnRoute): Call[] => route?.lines.filter((line) => line.stop) ?? [];

function isAbout(tap: Tap, { stop }: Call): boolean {
  const isSameCustomer = !tap.customer || tap.customer === stop?.customer;
  return (
    isSameCustomer && (tap.order ? (stop?.orders ?? []).some(({ id }) => id === tap.order) : Boolean(tap.customer))
  );
}

/** For each of the route's lines, the tap that settled it. A stop that is tried again takes the next one. */
export function outcomes(route: OwnRoute, taps: Tap[]): (Tap | undefined)[] {
  const open = taps.filter(({ event }) => event === "done" || event === "failed");
  return route.lines.map((line) => {
    const index = open.findIndex((tap) => isAbout(tap, line));
    return index < 0 ? undefined : open.splice(index, 1)[0];
  });
}

/** The plan has a time away, such as a breakdown, as a break. */
export const isAbsence = ({ kind, start, departure }: Call, taps: Tap[]): boolean =>
  kind === "break" &&
  taps.some(
    ({ event, time, until }) => event === "away" && (minuteOf(time) ?? 0) < departure && (minuteOf(until) ?? 0) > start,
  );

/** The last minute that the taps tell of. */
export const lastMinute = (taps: Tap[]): number =>
  most([0, ...taps.filter(({ event }) => event !== "away").map((tap) => minuteOf(tap.until ?? tap.time) ?? 0)]);

/** The day that is being driven, and its minute. A route that runs past midnight stays on the day that it began. */
export function present(routes: Routes, taps: Tap[]): { day: string; minute: number } | null {
  const yesterday = dayOn(addDays(today(), -1), routes.calendar, routes.begins);
  const route = routes.routes.find(({ day }) => day === yesterday);
  const hasEnded = taps.some(({ day, event }) => day === yesterday && event === "back");
  const longestOverrun = 6 * 60;
  if (route && !hasEnded && minuteNow() + 1440 < route.finish + longestOverrun)
    return { day: route.day, minute: minuteNow() + 1440 };
  const day = dayOn(today(), routes.calendar, routes.begins);
  return day === undefined ? null : { day, minute: minuteNow() };
}

/** Today, or else the next day with a route, or else the last. */
export function dayToShow(routes: Routes, taps: Tap[]): string {
  const hasRoute = routes.calendar.filter(({ day }) => routes.routes.some((route) => route.day === day));
  const next = hasRoute.find((day) => dateOf(day, routes.begins) > today()) ?? hasRoute.at(-1);
  return present(routes, taps)?.day ?? next?.day ?? routes.days[0];
}

const noticeable = 15;

function changesOfDay(before: OwnRoute | undefined, after: OwnRoute | undefined): string[] {
  const keyOf = ({ stop }: Call) => `${stop?.orders?.[0]?.id} ${stop?.kind} ${Boolean(stop?.failed)}`;
  const nameOf = ({ stop }: Call) => (stop ? stopName(stop) : "");
  const [was, now] = [stopsOf(before), stopsOf(after)];
  const earlier = new Map(was.map((call) => [keyOf(call), call]));
  const open = now.filter((call) => !call.stop?.past);
  const changes = open.flatMap((call) => {
    const old = earlier.get(keyOf(call));
    if (!old) return `${nameOf(call)} is new, at ${clock(call.start)}`;
    return Math.abs(old.start - call.start) > noticeable ? `${nameOf(call)} is now at ${clock(call.start)}` : [];
  });
  const ids = new Set(now.map(({ stop }) => stop?.orders?.[0]?.id));
  changes.push(
    ...was.filter(({ stop }) => !ids.has(stop?.orders?.[0]?.id)).map((call) => `${nameOf(call)} is no longer yours`),
  );
  const kept = open.map(keyOf).filter((key) => earlier.has(key));
  if (
    kept.join() !==
    was
      .map(keyOf)
      .filter((key) => kept.includes(key))
      .join()
  )
    changes.push("the stops are in another order");
  const reloads = (route?: OwnRoute) => route?.lines.filter(({ kind }) => kind === "reload").length ?? 0;
  if (reloads(after) > reloads(before)) changes.push("there are goods to fetch on the way");
  return changes;
}

export function changesSince(seen: OwnRoute[], routes: Routes): string[] {
  return routes.days.flatMap((day) => {
    const [before, after] = [seen, routes.routes].map((list) => list.find((route) => route.day === day));
    return changesOfDay(before, after).map((change) => `${dayName(day)}: ${change}`);
  });
}
