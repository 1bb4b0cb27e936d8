// Where a driver is, by the reports and otherwise by the plan.

import { minuteOf } from "../../shared/dates";
import type { Board, Route, Stop, StopOrder } from "../../shared/types";
import { clock, stopName } from "../../shared/words";
import type { Moment, Reported } from "./events";

export interface Standing {
  driver: string;
  where: string;
  place?: number;
  /** Whether the driver has reported any stop, or else the plan is taken on trust. */
  hasReported: boolean;
  done: number;
  failed: number;
  stops: number;
  finish?: number;
  /** Minutes behind the plan, at the finish. */
  behind: number;
  hasEnded: boolean;
  /** The stops that were not ticked off by then. */
  leftOver: Stop[];
}

export const idOf = ({ orders }: { orders?: StopOrder[] }): string | undefined => orders?.[0]?.id;

const routeOf = (board: Board, day: string, driver: string): Route | undefined =>
  board.plan.routes.find((route) => route.day === day && route.driver === driver);

/** `status` is the plan as it stands at `now`. */
export function standingOf(driver: string, planned: Board, status: Board, events: Reported[], now: Moment): Standing {
  const own = events.filter((each) => each.driver === driver && each.day === now.day);
  const [route, before] = [status, planned].map((board) => routeOf(board, now.day, driver));
  const visits = own.filter(({ event }) => event === "done" || event === "failed");
  const lines = route?.lines.filter(({ kind }) => kind === "stop") ?? [];
  const stops = route?.stops ?? [];
  const isSettled = (stop: Stop) => stop.past && stop.start <= now.time;
  const next = stops.findIndex((stop) => !isSettled(stop));
  const last = stops.filter(isSettled).length - 1;
  const away = own.find(
    (each) =>
      each.event === "away" && (minuteOf(each.time) ?? 0) <= now.time && (minuteOf(each.until) ?? Infinity) > now.time,
  );
  const back = own.find(({ event }) => event === "back");

  let where = route ? `On the way to ${next < 0 ? "the depot" : stopName(stops[next])}` : "No route today";
  if (route && route.departure > now.time) where = `Leaves at ${clock(route.departure)}`;
  if (last >= 0 && stops[last].departure > now.time) where = `At ${stopName(stops[last])}`;
  if (route && next < 0 && route.finish <= now.time) where = `Back at ${clock(route.finish)}`;
  if (away) where = away.note ?? "Away";
  if (back) where = `Ended the day at ${clock(minuteOf(back.time) ?? 0)}`;
  const isOut = route && !back && route.departure <= now.time && (away || route.finish > now.time);
  return {
    driver,
    where,
    place: isOut ? (lines[last]?.place ?? route.places[0]) : undefined,
    hasReported: visits.length > 0 || Boolean(back),
    done: stops.filter((stop) => isSettled(stop) && !stop.failed).length,
    failed: stops.filter((stop) => stop.failed).length,
    stops: stops.length,
    hasEnded: Boolean(back),
    leftOver: back
      ? (before?.stops ?? []).filter((stop) => !stops.some((each) => each.past && idOf(each) === idOf(stop)))
      : [],
    finish: away || back ? undefined : route?.finish,
    behind: route && before && !away ? route.finish - before.finish : 0,
  };
}

const noticeable = 15;

/** The open stops of the day that will miss their window, or their planned time by much. */
export function lateStops(planned: Board, status: Board, day: string): { driver: string; stop: Stop; was?: number }[] {
  const keyOf = (stop: Stop) => `${idOf(stop)} ${stop.kind}`;
  const ofDay = (board: Board) =>
    board.plan.routes
      .filter((route) => route.day === day)
      .flatMap(({ driver, stops }) => stops.map((stop) => ({ driver, stop })));
  const times = new Map(ofDay(planned).map(({ stop }) => [keyOf(stop), stop.start]));
  return ofDay(status)
    .map((each) => ({ ...each, was: times.get(keyOf(each.stop)) }))
    .filter(({ stop, was }) => !stop.past && (stop.late || stop.start > (was ?? Infinity) + noticeable));
}
