// "Ill", "broken down" and "new order". Each makes a new version of the plan, which nobody sees until it is published.

import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Dialog } from "../../shared/Dialog";
import { minutesIn } from "../../shared/dates";
import { clock, dayName, driverName } from "../../shared/words";
import { Choice, Field, NumberInput, TextInput, Tick } from "../fields";
import { pointIn } from "../fleet/MapChoice";
import { useAction } from "../hooks";
import type { OpenPlan } from "../plan/usePlan";
import type { Moment, Reported } from "./events";
import { PlacePicker } from "./PlacePicker";
import { type Added, replan } from "./replan";

const secondTrips = (isAllowed: boolean): Added[] =>
  isAllowed
    ? [{ label: "Second trips", value: "Vehicles may reload at the depot", field: ["reload_at", "depot"] }]
    : [];

interface Props {
  plan: OpenPlan;
  now: Moment;
  onClose: () => void;
}

function useReplan(): [(work: () => Promise<void>) => void, boolean, VNode | null] {
  const [error, setError] = useState("");
  const [run, isBusy] = useAction(setError);
  return [
    run,
    isBusy,
    error ? (
      <p class="alert" role="alert">
        {error}
      </p>
    ) : null,
  ];
}

const action = "Show what would change";
const daysFrom = ({ board }: OpenPlan, first: string): [string, string][] =>
  board.days.slice(board.days.indexOf(first)).map((day) => [day, dayName(day)]);

export function Absence({ plan, now, onClose, driver, isIll }: Props & { driver: string; isIll: boolean }) {
  const [first, setFirst] = useState(now.day);
  const [last, setLast] = useState(now.day);
  const [until, setUntil] = useState("");
  const [hasSpares, setHasSpares] = useState(false);
  const [mayReturn, setMayReturn] = useState(true);
  const [run, isBusy, error] = useReplan();
  const submit = async () => {
    const {
      days,
      plan: { routes },
    } = plan.board;
    const note = isIll ? "Ill" : "Broken down";
    const hasLeft = routes.some(
      (route) => route.driver === driver && route.day === now.day && route.departure < now.time,
    );
    const events = days
      .slice(days.indexOf(first), Math.max(days.indexOf(first), days.indexOf(last)) + 1)
      .map((day): Reported => ({ day, driver, event: "away", note }));
    if (first === now.day && (hasLeft || until)) events[0].time = now.time;
    if (until && events.length === 1) events[0].until = minutesIn(until);
    for (const event of events) event.key = `desk ${driver} ${event.day} ${now.day} ${now.time}`;
    const spares: Added[] = hasSpares
      ? [{ label: "Stranded goods", value: "Are replaced at the depot", field: ["spare_stock", "true"] }]
      : [];
    await replan(plan, now, { events, settings: [...spares, ...secondTrips(mayReturn)] });
  };
  return (
    <Dialog
      title={`${driverName(driver)} ${isIll ? "is ill" : "has broken down"}`}
      action={action}
      isBusy={isBusy}
      onSubmit={() => run(submit)}
      onClose={onClose}
    >
      <p>
        As of {dayName(now.day)}, {clock(now.time)}. Nobody is told until you publish.
      </p>
      <div class="fields">
        {isIll && (
          <Field label="First day away">
            <Choice label="First day away" value={first} choices={daysFrom(plan, now.day)} onChange={setFirst} />
          </Field>
        )}
        <Field label="Last day away">
          <Choice
            label="Last day away"
            value={daysFrom(plan, first).some(([day]) => day === last) ? last : first}
            choices={daysFrom(plan, first)}
            onChange={setLast}
          />
        </Field>
        {!isIll && last === now.day && (
          <Field label="Going again at" help="Leave it blank for the rest of the day.">
            <TextInput type="time" label="Going again at" value={until} onChange={setUntil} />
          </Field>
        )}
      </div>
      <Tick label="The depot can replace the goods on the van" value={hasSpares} onChange={setHasSpares} />
      <Tick label="Vans that have left may come back to the depot for more" value={mayReturn} onChange={setMayReturn} />
      {error}
    </Dialog>
  );
}

export function NewOrder({ plan, now, onClose }: Props) {
  const [order, setOrder] = useState<Record<string, string>>({ day: now.day });
  const [figures, setFigures] = useState<Record<string, number | null>>({ service: 10 });
  const [mayReturn, setMayReturn] = useState(false);
  const [run, isBusy, error] = useReplan();
  const text = (name: string, label: string, more: { type?: "time"; required?: boolean; hint?: string } = {}) => (
    <Field label={label}>
      <TextInput
        label={label}
        value={order[name] ?? ""}
        onChange={(value) => setOrder((old) => ({ ...old, [name]: value }))}
        {...more}
      />
    </Field>
  );
  const figure = (name: string, label: string) => (
    <Field label={label}>
      <NumberInput
        label={label}
        value={figures[name] ?? null}
        onChange={(value) => setFigures((old) => ({ ...old, [name]: value }))}
      />
    </Field>
  );
  const submit = async () => {
    const { place = "", ...rest } = order;
    const point = pointIn(place);
    const where = !point
      ? { address: place }
      : plan.board.geographic
        ? { lat: point[0], lon: point[1] }
        : { x: point[0], y: point[1] };
    const loads = Object.fromEntries(plan.board.dimensions.map((load) => [load, figures[load] ?? 0]));
    const row = {
      ...rest,
      ...where,
      ...loads,
      service: figures.service ?? "",
      order: order.order || `N-${Date.now().toString(36).toUpperCase()}`,
    };
    await replan(plan, now, { orders: [row], settings: secondTrips(mayReturn) });
  };
  return (
    <Dialog title="A new order" action={action} isBusy={isBusy} onSubmit={() => run(submit)} onClose={onClose}>
      <div class="fields">
        {text("customer", "Customer", { required: true })}
        {text("place", "Address, or latitude and longitude", { required: true })}
      </div>
      <PlacePicker plan={plan} value={order.place ?? ""} onChange={(place) => setOrder((old) => ({ ...old, place }))} />
      <div class="fields">
        <Field label="Day">
          <Choice
            label="Day"
            value={order.day}
            choices={daysFrom(plan, now.day)}
            onChange={(day) => setOrder({ ...order, day })}
          />
        </Field>
        {text("order", "Order number")}
        {plan.board.dimensions.map((load) => figure(load, load === "demand" ? "Load" : `Load in ${load}`))}
        {figure("service", "Minutes at the stop")}
        {text("from", "From", { type: "time" })}
        {text("to", "Until", { type: "time" })}
        {text("phone", "Phone")}
        {text("note", "Note for the driver")}
      </div>
      <Tick label="A van that has left may come back to the depot for it" value={mayReturn} onChange={setMayReturn} />
      {error}
    </Dialog>
  );
}
