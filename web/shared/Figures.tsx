// A plan's verdict, and its main figures.

import type { Board } from "./types";
import { counted, duration, kilometres, money, number, sum } from "./words";

export const stopCount = (board: Board): number =>
  sum(board.plan.routes.map((route) => route.stops.filter((stop) => !stop.failed).length));

export function Verdict({ board }: { board: Board }) {
  const { status } = board.plan;
  const verdicts = {
    optimal: "Proved optimal",
    feasible: "Every rule kept",
    incomplete: "Needs attention",
    infeasible: "No valid plan exists",
  };
  const verdict = board.gave_way && status === "feasible" ? "Uneven, with every other rule kept" : verdicts[status];
  const isBad = status === "incomplete" || status === "infeasible";
  return (
    <span id="status" class={isBad ? "badge bad" : board.gave_way ? "badge uneven" : "badge"}>
      {verdict + (board.straight_lines ? ", on straight lines" : "")}
    </span>
  );
}

interface FigureProps {
  id: string;
  label: string;
  value: number;
  text: string;
  detail: string;
  isBad?: boolean;
}

function Figure({ id, label, value, text, detail, isBad }: FigureProps) {
  return (
    <div id={id} class={isBad ? "figure bad" : "figure"} data-value={value}>
      <span class="quiet">{label}</span>
      <strong>{text}</strong>
      <span class="quiet detail">{detail}</span>
    </div>
  );
}

function Price({ board }: { board: Board }) {
  const { plan } = board;
  const cheapest = plan.max_spread === null ? null : (plan.unbalanced_cost ?? plan.unbalanced_total);
  if (cheapest === null)
    return <Figure id="price" label="Price of balance" value={0} text="–" detail="no unbalanced plan to compare" />;
  const price = plan.total_cost - cheapest;
  const detail = `${board.has_costs ? money(price) : duration(price)} over the cheapest unbalanced plan`;
  return (
    <Figure
      id="price"
      label="Price of balance"
      value={price}
      text={`${((100 * price) / (cheapest || 1)).toFixed(2)}%`}
      detail={detail}
    />
  );
}

export function Figures({ board }: { board: Board }) {
  const { plan } = board;
  const breaks = (...rules: string[]) => plan.violations.some(({ rule }) => rules.includes(rule));
  const lines = plan.routes.flatMap((route) => route.lines);
  const pauses = lines.filter(({ kind }) => kind === "break").map((line) => line.departure - line.start);
  const late = lines.flatMap((line) => line.late ?? []);
  const work = [`${duration(plan.total_travel)} of it driving`];
  if (plan.total_distance !== null) work.push(kilometres(plan.total_distance));
  if (pauses.length > 0) work.push(`${counted(pauses.length, "break")}, ${duration(sum(pauses))} in all`);
  const costs = Object.entries(plan.costs)
    .filter(([, cost]) => cost > 0)
    .map(([kind, cost]) => `${kind.replace("_", " ")} ${money(cost)}`);
  const stops = stopCount(board);
  const seen = plan.consistency;
  const mostDrivers = board.max_drivers_per_customer ? ` (limit ${board.max_drivers_per_customer})` : "";
  const mostGap = board.max_arrival_gap === null ? "" : ` (limit ${duration(board.max_arrival_gap)})`;
  return (
    <div id="figures" class="figures">
      <Figure
        id="total"
        label="Total workload"
        value={plan.total_workload}
        text={duration(plan.total_workload)}
        detail={work.join("; ")}
      />
      {board.has_costs && (
        <Figure
          id="cost"
          label="Total cost"
          value={plan.total_cost}
          text={money(plan.total_cost)}
          detail={costs.join(", ")}
        />
      )}
      <Figure
        id="spread"
        label="Spread"
        value={plan.spread}
        text={duration(plan.spread)}
        detail={plan.max_spread === null ? "no limit set" : `limit ${duration(plan.max_spread)}`}
        isBad={breaks("max_spread")}
      />
      <Price board={board} />
      <Figure
        id="served"
        label="Stops served"
        value={stops}
        text={`${number(stops)} of ${number(stops + plan.unassigned.length)}`}
        detail={`${counted(plan.violations.length, "rule")} broken${late.length > 0 ? `; ${late.length} late, by ${duration(sum(late))} in all` : ""}`}
        isBad={plan.unassigned.some((order) => order.prize === undefined)}
      />
      <Figure
        id="consistency"
        label="Drivers per customer"
        value={seen.mean_drivers_per_customer}
        text={number(seen.mean_drivers_per_customer, 2)}
        detail={`${seen.max_drivers_per_customer} at most${mostDrivers}; arrivals up to ${duration(seen.max_arrival_gap)} apart${mostGap}`}
        isBad={breaks("max_drivers_per_customer", "max_arrival_gap")}
      />
    </div>
  );
}
