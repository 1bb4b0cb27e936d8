// A day's drivers, each a lane of stops that can be picked and dragged.

import type { JSX } from "preact";
import { driverColour } from "../../shared/colours";
import { Axis, Bars, briefly, percentAlong, placeOn, routeBars, type Scale } from "../../shared/Lanes";
import type { Board } from "../../shared/types";
import { clock, driverName, duration, least, most } from "../../shared/words";
import { driversOf, type Item } from "./items";
import type { Drag } from "./useDrag";

/** The classes and handlers that every stop has, wherever it is shown. */
export type ItemProps = (item: Item, kind: string) => JSX.ButtonHTMLAttributes<HTMLButtonElement>;

interface Props {
  board: Board;
  day: string;
  /** Of that day. */
  items: Item[];
  drag: Drag | null;
  itemProps: ItemProps;
  /** The driver whose route alone is on the map. */
  solo: string;
  onSolo: (driver: string) => void;
}

const laneHeight = 28;

/** A line between the stops of a crew, and between linked orders. */
function Links({ board, items, drivers, scale }: { board: Board; items: Item[]; drivers: string[]; scale: Scale }) {
  const stopsOf = new Map<string, Item[]>();
  for (const item of items) {
    for (const { id } of item.stop?.shipment ? [] : item.orders) stopsOf.set(id, [...(stopsOf.get(id) ?? []), item]);
  }
  const crews = [...stopsOf.values()]
    .filter(([first]) => first.stop?.with)
    .flatMap((crew) => crew.slice(1).map((member, index) => [crew[index], member]));
  const linked = board.links
    .map((ids) => ids.flatMap((id) => stopsOf.get(id)?.[0] ?? []))
    .filter((pair) => pair.length === 2);
  if (crews.length + linked.length === 0) return null;
  const x = ({ stop }: Item) => `${percentAlong(scale, stop?.start ?? 0)}%`;
  const y = ({ driver }: Item) => laneHeight * (drivers.indexOf(driver) + 0.5);
  const line =
    (kind: string) =>
    ([first, then]: Item[]) => (
      <g class={kind}>
        <line x1={x(first)} y1={y(first)} x2={x(then)} y2={y(then)} />
        {[first, then].map((end) => (
          <circle cx={x(end)} cy={y(end)} r={3} />
        ))}
      </g>
    );
  return (
    <svg
      class="links"
      height={laneHeight * drivers.length}
      role="img"
      aria-label="Lines between visits that are made together, or a set time apart"
    >
      {crews.map(line("crew"))}
      {linked.map(line("link"))}
    </svg>
  );
}

/** The arrow keys go along a lane, and to the nearest stop of the next. */
function moveFocus(event: KeyboardEvent): void {
  const from = event.currentTarget as HTMLElement;
  const lanes = [...document.querySelectorAll("#lanes .track")]
    .map((track) => [...track.querySelectorAll<HTMLElement>("[data-key]")])
    .filter((stops) => stops.length > 0);
  const lane = lanes.findIndex((stops) => stops.includes(from));
  const along = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  const across = { ArrowUp: -1, ArrowDown: 1 }[event.key];
  if (!along && !across) return;
  event.preventDefault();
  const distance = (stop: HTMLElement) => Math.abs(stop.offsetLeft - from.offsetLeft);
  const next = along
    ? lanes[lane][lanes[lane].indexOf(from) + along]
    : lanes[lane + (across ?? 0)]?.sort((a, b) => distance(a) - distance(b))[0];
  next?.focus();
}

export function Timeline({ board, day, items, drag, itemProps, solo, onSolo }: Props) {
  const routes = board.plan.routes.filter((route) => route.day === day);
  const spanned = routes.length > 0 ? routes : [{ departure: 480, finish: 1020 }];
  const scale = {
    from: least(spanned.map((route) => route.departure)),
    to: most(spanned.map((route) => route.finish)),
  };
  const drivers = driversOf(board);
  const absences = [...board.days_off, ...(board.plan.actuals ?? []).filter(({ event }) => event === "away")];
  const served = items.filter(({ stop }) => stop);

  const lane = (driver: string) => {
    const route = routes.find((each) => each.driver === driver);
    const colour = driverColour(board, driver);
    const own = served.filter((item) => item.driver === driver);
    const target = drag?.target?.day === day && drag.target.driver === driver ? drag.target : null;
    const staying = own.filter((item) => !drag?.items.includes(item));
    const gap =
      target?.position === undefined
        ? null
        : (staying[target.position - 1]?.stop?.departure ?? route?.departure ?? scale.from);
    const isOff = absences.some((off) => off.driver === driver && off.day === day);
    const isNew = !board.plan.drivers.some(({ id }) => id === driver);
    const chip = (item: Item) => {
      const { start = 0, departure = 0, late, with: colleagues } = item.stop ?? {};
      const text = `${item.name}, ${clock(start)}${late ? `, ${duration(late)} late` : ""}${colleagues ? `, with ${colleagues.map(driverName).join(" and ")}` : ""}`;
      return (
        <button
          key={item.position}
          type="button"
          tabIndex={item === served[0] ? 0 : -1}
          title={text}
          aria-label={`${text}, ${driverName(driver)}`}
          style={{ ...placeOn(scale, start, departure), backgroundColor: colour }}
          onKeyDown={moveFocus}
          {...itemProps(item, "service")}
        />
      );
    };
    return (
      <div key={driver} class={target ? "lane is-target" : "lane"} data-drop={JSON.stringify({ day, driver })}>
        <button
          type="button"
          class="name"
          aria-pressed={solo === driver}
          title="Show this route alone on the map"
          onClick={() => onSolo(solo === driver ? "" : driver)}
        >
          <i class="key" style={{ background: colour }} />
          {isNew ? "A new driver" : driverName(driver)}
        </button>
        <div class="track">
          <Bars scale={scale} bars={route ? routeBars(route, colour) : []} />
          {own.map(chip)}
          {gap !== null && <div class="gap" style={{ left: `${percentAlong(scale, gap)}%` }} />}
        </div>
        <span class={route ? "" : "quiet"}>{route ? briefly(duration(route.workload)) : isOff ? "Off" : "Free"}</span>
      </div>
    );
  };
  return (
    <div id="lanes">
      <Axis scale={scale} label={clock} />
      <div class="rows">
        {drivers.map(lane)}
        <Links board={board} items={served} drivers={drivers} scale={scale} />
      </div>
    </div>
  );
}
