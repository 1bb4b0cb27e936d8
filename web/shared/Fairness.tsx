// How evenly a plan shares the work.

import { dayColour, driversAtWork } from "./colours";
import { type Bar, hoursTick, Key, Lanes } from "./Lanes";
import { Table } from "./Table";
import type { Board, Driver } from "./types";
import { capitalised, dayName, difference, driverName, duration, least, most, number, sum } from "./words";

function loadBars(board: Board, driver: Driver): Bar[] {
  let end = driver.carried;
  const bars: Bar[] = end > 0 ? [{ start: 0, end, kind: "piece carried", title: `Carried: ${duration(end)}` }] : [];
  for (const route of board.plan.routes.filter((each) => each.driver === driver.id)) {
    const start = end;
    end += route.workload / driver.share;
    bars.push({
      start,
      end,
      kind: "piece",
      colour: dayColour(board, route.day),
      title: `${dayName(route.day)}: ${duration(route.workload)}`,
    });
  }
  return bars;
}

/** Each driver's load, day by day, against the band that the limit allows. */
export function LoadChart({ board }: { board: Board }) {
  const drivers = driversAtWork(board);
  if (drivers.length === 0) return null;
  const limit = board.plan.max_spread;
  const loads = drivers.map((driver) => driver.load);
  const middle = (least(loads) + most(loads)) / 2;
  const band: Bar[] =
    limit === null
      ? []
      : [{ start: Math.max(least([0, ...loads]), middle - limit / 2), end: middle + limit / 2, kind: "band" }];
  const rows = drivers.map((driver) => ({
    label: driverName(driver.id) + (driver.share === 1 ? "" : ` (${number(100 * driver.share, 0)}%)`),
    bars: [...band, ...loadBars(board, driver)],
    value: duration(driver.load),
  }));
  const scale = {
    from: least([0, ...drivers.map((driver) => driver.carried)]),
    to: 1.02 * most([...loads, ...band.map(({ end }) => end)]),
  };
  const isScaled = drivers.some((driver) => driver.share !== 1 || driver.carried !== 0);
  return (
    <>
      <div id="loads">
        <Lanes scale={scale} rows={rows} tickLabel={scale.to > 180 ? hoursTick : duration} />
      </div>
      <div id="day-legend" class="legend">
        {board.days.map((day) => (
          <Key label={dayName(day)} colour={dayColour(board, day)} />
        ))}
        {drivers.some((driver) => driver.carried > 0) && <Key label="Carried" kind="carried" />}
        {band.length > 0 && <Key label="Allowed band" kind="band" />}
      </div>
      {isScaled && (
        <p class="quiet">
          Load is hours carried plus work divided by share, so part-timers compare fairly with the rest.
        </p>
      )}
    </>
  );
}

export function Measures({ board }: { board: Board }) {
  const row = (label: string, figures: Record<string, number>) => [
    label,
    ...board.measures.map((name) => (name in figures ? number(figures[name]) : "–")),
  ];
  const rows = [
    ...driversAtWork(board).map((driver) => row(driverName(driver.id), driver.measures)),
    row("Spread", board.plan.spreads),
  ];
  if (Object.keys(board.fair).length > 0) rows.push(row("Limit", board.fair));
  return (
    <>
      <p class="quiet">Each driver's totals. A spread is taken after dividing by share, and adding what was carried.</p>
      <Table
        label="Measures of each driver"
        titles={["Driver", ...board.measures.map((name) => capitalised(name.replaceAll("_", " ")))]}
        rows={rows}
      />
    </>
  );
}

/** Planned beside actual hours, of the routes that are over. */
export function HoursSoFar({ board }: { board: Board }) {
  const rows = driversAtWork(board).map((driver) => {
    const over = board.plan.routes.filter((route) => route.driver === driver.id && route.planned !== undefined);
    const planned = sum(over.map((route) => route.planned ?? 0));
    const actual = sum(over.map((route) => route.workload));
    const name = driverName(driver.id) + (driver.counted ? "" : " (no time left)");
    return [
      name,
      duration(planned),
      duration(actual),
      difference(actual - planned),
      duration(Math.abs(driver.workload - actual)),
      difference(driver.carry_forward),
    ];
  });
  return (
    <>
      <p class="quiet">
        Routes that were over by {board.driven_up_to}. The balance is each driver's load above the lightest, and is
        carried into the next period.
        {board.gave_way && " No more could be evened out at a fair price."}
      </p>
      <Table
        label="Planned and actual hours"
        titles={["Driver", "Planned", "Actual", "Difference", "Still to drive", "Balance"]}
        rows={rows}
      />
    </>
  );
}
