// The stops that are selected, with a form that moves them without a drag.

import { useState } from "preact/hooks";
import { OrderDetails } from "../../shared/OrderDetails";
import { clock, counted, dayName, driverName } from "../../shared/words";
import { Choice } from "../fields";
import { plainWords } from "../plainWords";
import { Preview } from "./Effect";
import { driversOf, type Item, idsOf, sourceOf } from "./items";
import type { OpenPlan, Target } from "./usePlan";

interface Props {
  plan: OpenPlan;
  items: Item[];
  selected: Item[];
  onMove: (target: Target) => void;
  onClear: () => void;
}

const offThePlan = "\u0000";

export const areLocked = (plan: OpenPlan, items: Item[]): boolean =>
  idsOf(items).every((id) => plan.locks.includes(id));

export function Selection({ plan, items, selected, onMove, onClear }: Props) {
  const { board } = plan;
  const [first] = selected;
  const [day, setDay] = useState(first.day || board.days[0]);
  const [driver, setDriver] = useState("");
  const [position, setPosition] = useState("");
  const staying = items.filter(
    (item) => item.day === day && item.driver === driver && driver && !selected.includes(item),
  );
  const target: Target = {
    day,
    driver: driver === offThePlan ? "" : driver,
    position: position === "" ? undefined : Number(position),
  };
  const served = selected.filter(({ stop }) => stop);
  const anew = (set: (value: string) => void) => (value: string) => {
    set(value);
    setPosition("");
  };
  const submit = (event: Event) => {
    event.preventDefault();
    if (driver) onMove(target);
  };
  const drivers = driversOf(board).map((id): [string, string] => [id, driverName(id)]);
  return (
    <section id="selection" class="card" aria-label="Selection">
      <div class="section-head">
        <h2>{selected.length === 1 ? first.name : `${counted(selected.length, "stop")} selected`}</h2>
        <div class="row">
          {served.length > 0 && (
            <button type="button" onClick={() => plan.setLocks(idsOf(served), !areLocked(plan, served))}>
              {areLocked(plan, served) ? "Unlock" : "Lock"}
            </button>
          )}
          <button type="button" onClick={onClear}>
            Close
          </button>
        </div>
      </div>
      <form class="row" onSubmit={submit}>
        <Choice
          label="Move to driver"
          value={driver}
          onChange={anew(setDriver)}
          choices={[["", "Move to…"], ...drivers, [offThePlan, "Off the plan"]]}
        />
        <Choice
          label="Move to day"
          value={day}
          onChange={anew(setDay)}
          choices={board.days.map((each) => [each, dayName(each)])}
        />
        <Choice
          label="Move to position"
          value={position}
          onChange={setPosition}
          choices={[
            ["", "Best place"],
            ["0", "First"],
            ...staying.map((item, index): [string, string] => [String(index + 1), `After ${item.name}`]),
          ]}
        />
        <button id="move" type="submit" class="main" disabled={!driver || plan.isBusy}>
          Move
        </button>
      </form>
      <div id="preview" role="status">
        {driver && <Preview plan={plan} move={{ ...target, stops: selected.map(sourceOf) }} />}
      </div>
      {selected.length === 1 && (
        <div class="about">
          {first.stop && (
            <div>
              {driverName(first.driver)}, {dayName(first.day)}, {clock(first.stop.start)} to{" "}
              {clock(first.stop.departure)}
              {first.stop.with && `, with ${first.stop.with.map(driverName).join(" and ")}`}
            </div>
          )}
          {first.unserved && <div>{plainWords(first.unserved.message)}</div>}
          <OrderDetails orders={first.orders} />
        </div>
      )}
    </section>
  );
}
