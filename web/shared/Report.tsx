// The whole of a plan on one page: the saved report, and the desk's tab of that name.

import { useMemo, useState } from "preact/hooks";
import { ChangedStops, CustomersToTell } from "./Changes";
import { driverColour, driversAtWork } from "./colours";
import { HoursSoFar, LoadChart, Measures } from "./Fairness";
import { stopCount } from "./Figures";
import { Key, Lanes, RouteLegend, routeBars } from "./Lanes";
import { hasPoints, RouteMap } from "./RouteMap";
import { printSheets, RouteSheets } from "./RouteSheets";
import { List } from "./Table";
import type { Board, Route } from "./types";
import { clock, dayName, driverName, duration, least, most } from "./words";

/** `reword` is for the command's messages. */
export function Trouble({
  board,
  reword = (message) => message,
}: {
  board: Board;
  reword?: (message: string) => string;
}) {
  const { unassigned, violations } = board.plan;
  const unserved = unassigned.map((order) =>
    order.row
      ? reword(order.message)
      : `${order.day ? `${dayName(order.day)}, ` : ""}${order.customer}: ${reword(order.message)}`,
  );
  if (unserved.length + violations.length + board.tight_stops.length + board.advice.length === 0) return null;
  return (
    <section id="trouble" class="card trouble">
      <List title="Unserved" lines={unserved} />
      <List title="Broken rules" lines={violations.map(({ message }) => reword(message))} />
      <List title="Less than the margin" lines={board.tight_stops.map(reword)} />
      <List title="What to change" lines={board.advice.map(reword)} />
    </section>
  );
}

function Timeline({ board, routes }: { board: Board; routes: Route[] }) {
  const scale = { from: least(routes.map((route) => route.departure)), to: most(routes.map((route) => route.finish)) };
  const row = (route: Route) => {
    const colour = driverColour(board, route.driver);
    const stops = route.stops.map((stop) => ({
      start: stop.start,
      end: stop.departure,
      kind: "service",
      colour,
      title: `${stop.customer}: ${clock(stop.start)}`,
    }));
    return {
      label: driverName(route.driver),
      bars: [...routeBars(route, colour), ...stops],
      value: duration(route.workload),
    };
  };
  return (
    <div id="timeline">
      {board.days
        .filter((day) => routes.some((route) => route.day === day))
        .map((day) => (
          <div class="day">
            <h3>{dayName(day)}</h3>
            <Lanes scale={scale} rows={routes.filter((route) => route.day === day).map(row)} tickLabel={clock} />
          </div>
        ))}
    </div>
  );
}

function Routes({ board }: { board: Board }) {
  // A browser can't draw a large month at once.
  const [day, setDay] = useState(stopCount(board) > 5000 ? board.days[0] : "");
  const [driver, setDriver] = useState("");
  const [routes, unserved] = useMemo(
    () => [
      board.plan.routes.filter((route) => (!day || route.day === day) && (!driver || route.driver === driver)),
      board.plan.unassigned.filter((order) => !driver && (!day || !order.day || order.day === day)),
    ],
    [board, day, driver],
  );
  return (
    <>
      <div class="filters">
        <label>
          Day{" "}
          <select id="day-filter" value={day} onChange={(event) => setDay(event.currentTarget.value)}>
            <option value="">All days</option>
            {board.days.map((each) => (
              <option value={each}>{dayName(each)}</option>
            ))}
          </select>
        </label>
        <label>
          Driver{" "}
          <select id="driver-filter" value={driver} onChange={(event) => setDriver(event.currentTarget.value)}>
            <option value="">All drivers</option>
            {driversAtWork(board).map(({ id }) => (
              <option value={id}>{driverName(id)}</option>
            ))}
          </select>
        </label>
        <button id="print" type="button" onClick={printSheets}>
          Print route sheets
        </button>
      </div>
      <section id="map-section" class="card" hidden={!hasPoints(board)}>
        <h2>Map</h2>
        <RouteMap
          board={board}
          streets={board.streets}
          routes={routes}
          unserved={unserved}
          fitKey={`${day} ${driver}`}
        />
        <div class="legend">
          {[...new Set(routes.map((route) => route.driver))].slice(0, 40).map((id) => (
            <Key label={driverName(id)} colour={driverColour(board, id)} />
          ))}
        </div>
      </section>
      <section class="card may-break">
        <div class="section-head">
          <h2>Timeline</h2>
          <RouteLegend />
        </div>
        <Timeline board={board} routes={routes} />
      </section>
      <section id="sheets-section" class="card may-break">
        <h2>Route sheets</h2>
        <RouteSheets board={board} routes={routes} />
      </section>
    </>
  );
}

export function Report({ board }: { board: Board }) {
  return (
    <>
      <section class="card">
        <h2>Load of each driver</h2>
        <LoadChart board={board} />
      </section>
      {board.measures.length > 0 && (
        <section id="measures" class="card">
          <h2>Beyond hours</h2>
          <Measures board={board} />
        </section>
      )}
      {board.driven_up_to && (
        <section id="driven" class="card">
          <h2>Planned and actual hours</h2>
          <HoursSoFar board={board} />
        </section>
      )}
      <section id="retimed" class="card">
        <CustomersToTell plan={board.plan} />
      </section>
      <section id="changes" class="card">
        <ChangedStops plan={board.plan} />
      </section>
      <Routes board={board} />
    </>
  );
}
