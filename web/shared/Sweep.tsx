// What each limit or setting costs, as a chart and a table.

import type { ComponentChildren } from "preact";
import { alarm, nthColour } from "./colours";
import { hoursTick, Lanes, ticks } from "./Lanes";
import { Table } from "./Table";
import type { Board, SweepPoint } from "./types";
import { capitalised, counted, duration, least, money, most, number, signed } from "./words";

const isValid = (point: SweepPoint): boolean => point.status === "optimal" || point.status === "feasible";
const totalOf = (board: Board, point: SweepPoint): string =>
  board.has_costs ? money(point.total_cost) : duration(point.total_workload);

function resultOf(point: SweepPoint): string {
  if (isValid(point)) return point.status === "optimal" ? "proved optimal" : "every rule kept";
  if (point.broken !== 0) return point.status === "infeasible" ? "can't be met" : "not met";
  return `met; ${counted(point.unserved, "order")} unserved`;
}

function Curve({
  board,
  points,
  measure,
}: {
  board: Board;
  points: (SweepPoint & { along: number })[];
  measure: string;
}) {
  const totals = points.map((point) => point.total_cost);
  const margin = Math.max(most(totals) - least(totals), 0.002 * most(totals), 1e-3) / 8;
  const up = { from: least(totals) - margin, to: most(totals) + margin };
  const across = { from: 0, to: 1.05 * most(points.map((point) => point.along)) || 1 };
  const x = (along: number) => 70 + (430 * along) / across.to;
  const y = (total: number) => 250 - (220 * (total - up.from)) / (up.to - up.from);
  return (
    <svg class="curve" viewBox="0 0 520 300" role="img" aria-label={`Total against ${measure}`}>
      {ticks(up, 5, false).map((total) => (
        <>
          <line x1={70} x2={500} y1={y(total)} y2={y(total)} />
          <text x={62} y={y(total) + 4} text-anchor="end">
            {number(total, 2)}
          </text>
        </>
      ))}
      {ticks(across, 6, false).map((along) => (
        <text x={x(along)} y={270} text-anchor="middle">
          {number(along, 2)}
        </text>
      ))}
      <text x={285} y={293} text-anchor="middle">
        {measure}
      </text>
      <text x={0} y={14}>
        {board.has_costs ? "Total cost" : `Total workload${board.in_minutes ? " (min)" : ""}`}
      </text>
      <polyline points={points.map((point) => `${x(point.along)},${y(point.total_cost)}`).join(" ")} />
      {points.map((point) => (
        <circle cx={x(point.along)} cy={y(point.total_cost)} r={5} class={point.broken ? "bad" : ""} />
      ))}
    </svg>
  );
}

interface Props {
  board: Board;
  points: SweepPoint[];
  /** A last cell for each row. */
  action?: (index: number) => ComponentChildren;
}

function Limits({ board, points, action }: Props) {
  const ofDrivers = points[points.length - 1].max_drivers > 0;
  const measure = ofDrivers ? "Drivers per customer" : "Spread";
  const rows = points.map((point, index) => [
    ...(ofDrivers
      ? [point.max_drivers || "none", number(point.mean_drivers, 2)]
      : [point.max_spread === null ? "none" : duration(point.max_spread), duration(point.spread)]),
    totalOf(board, point),
    point.price_percent === null ? "other orders" : `${point.price_percent.toFixed(2)}%`,
    resultOf(point),
    action?.(index),
  ]);
  const curve = points
    .map((point) => ({ ...point, along: ofDrivers ? point.mean_drivers : point.spread }))
    .sort((a, b) => a.along - b.along);
  return (
    <>
      <h2>The price of {ofDrivers ? "consistency" : "balance"}</h2>
      <div class="sweep">
        <Curve board={board} points={curve} measure={measure + (board.in_minutes && !ofDrivers ? " (min)" : "")} />
        <Table label="Each limit" titles={["Limit", measure, "Total", "Price", "Result", ""]} rows={rows} />
      </div>
    </>
  );
}

function Settings({ board, points, action }: Props) {
  const label = (point: SweepPoint) =>
    capitalised(point.setting.replace(/^[^=]*=/, (name) => `${name.slice(0, -1).replaceAll("_", " ")}: `));
  // An order that no setting can serve counts against none.
  const fewestUnserved = least(points.map((point) => point.unserved));
  const fallsShort = (point: SweepPoint) => !isValid(point) && (point.broken !== 0 || point.unserved > fewestUnserved);
  const base = points.find((point) => !fallsShort(point))?.total_cost;
  const change = (point: SweepPoint) =>
    base && !fallsShort(point) ? signed(100 * (point.total_cost / base - 1), (size) => `${size.toFixed(2)}%`) : "–";
  const bars = points.map((point) => ({
    label: label(point),
    value: totalOf(board, point),
    bars: [
      {
        start: 0,
        end: point.total_cost,
        kind: "piece",
        colour: fallsShort(point) ? alarm : nthColour(0),
        title: resultOf(point),
      },
    ],
  }));
  const rows = points.map((point, index) => [
    label(point),
    point.drivers,
    point.unserved,
    duration(point.spread),
    totalOf(board, point),
    change(point),
    resultOf(point),
    action?.(index),
  ]);
  const scale = { from: 0, to: 1.02 * most(points.map((point) => point.total_cost)) };
  return (
    <>
      <h2>A plan for each setting</h2>
      <Lanes scale={scale} rows={bars} tickLabel={board.has_costs ? (tick) => number(tick, 0) : hoursTick} />
      <Table
        label="Each setting"
        titles={["Setting", "Drivers used", "Unserved", "Spread", "Total", "Change", "Result", ""]}
        rows={rows}
      />
      <p class="quiet">A red bar breaks a rule, or serves fewer orders than another.</p>
    </>
  );
}

export const Sweep = (props: Props) => (props.board.shown_setting ? <Settings {...props} /> : <Limits {...props} />);
