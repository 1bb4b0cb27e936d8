// What a move costs, and which rules it breaks.

import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Board, Totals } from "../../shared/types";
import { clock, dayName, driverName, duration, money, signed } from "../../shared/words";
import { messageOf } from "../hooks";
import { plainWords } from "../plainWords";
import type { Move, OpenPlan, Price } from "./usePlan";

export function Effect({ lead, board, before, after }: { lead: string; board: Board; before: Totals; after: Totals }) {
  const figures = [`work ${signed(after.total_workload - before.total_workload)}`];
  if (board.has_costs) figures.push(`cost ${signed(after.total_cost - before.total_cost, money)}`);
  figures.push(`spread ${duration(after.spread)}, from ${duration(before.spread)}`);
  const known = new Set(before.violations.map(({ message }) => message));
  const broken = after.violations.filter(({ message }) => !known.has(message));
  let verdict = after.violations.length > 0 ? "No further rule is broken." : "Every rule is kept.";
  // Once the period is being driven, the limit gives way, and what is over it is carried forward.
  const isUneven = after.violations.length === 0 && after.spread > (board.plan.max_spread ?? Infinity) + 1e-6;
  if (isUneven) verdict = "The spread is over its limit, and every other rule is kept.";
  if (broken.length > 0) verdict = "It breaks:";
  return (
    <div class={broken.length > 0 ? "alert" : isUneven ? "caution" : "fine"} data-cost={after.total_cost}>
      {lead}: {figures.join("; ")}. {verdict}
      {broken.length > 0 && (
        <ul>
          {broken.slice(0, 3).map(({ message }) => (
            <li>{plainWords(message)}</li>
          ))}
        </ul>
      )}
      {broken.length > 3 && `And ${broken.length - 3} more.`}
    </div>
  );
}

/** One request is out at a time, and the next is for the latest move. */
function usePrice(plan: OpenPlan, move: Move): Price | string | undefined {
  const key = JSON.stringify([plan.tag, move]);
  const [answer, setAnswer] = useState<{ key: string; price: Price | string }>();
  const isAsking = useRef(false);
  useLayoutEffect(() => {
    if (isAsking.current || answer?.key === key) return;
    isAsking.current = true;
    plan
      .price(move)
      .catch(messageOf)
      .then((price) => {
        isAsking.current = false;
        setAnswer({ key, price });
      });
  });
  return answer?.key === key ? answer.price : undefined;
}

export function Preview({ plan, move }: { plan: OpenPlan; move: Move }) {
  const price = usePrice(plan, move);
  if (price === undefined) return <div class="note">Pricing…</div>;
  if (typeof price === "string") return <div class="alert">{price}</div>;
  const where = `${driverName(move.driver)}, ${dayName(move.day)}, as stop ${price.position + 1}${price.start === undefined ? "" : ` at ${clock(price.start)}`}`;
  return (
    <Effect
      lead={move.driver ? `To ${where}` : "Off the plan"}
      board={plan.board}
      before={plan.board.plan}
      after={price}
    />
  );
}
