// Every stop and unserved order of a plan, as something to find, select and move.

import type { Board, Stop, StopOrder, Unserved } from "../../shared/types";
import { stopName } from "../../shared/words";
import type { Source } from "./usePlan";

export interface Item extends Source {
  key: string;
  name: string;
  orders: StopOrder[];
  place?: number;
  stop?: Stop;
  unserved?: Unserved;
  /** All that a search looks at, in lower case. */
  text: string;
}

export const keyOf = ({ day, driver, position }: Source): string => JSON.stringify([day, driver, position]);
export const sourceOf = ({ day, driver, position }: Source): Source => ({ day, driver, position });
export const idsOf = (items: Item[]): string[] => items.flatMap(({ orders }) => orders.map(({ id }) => id));

function itemOf(source: Source, order: Stop | Unserved): Item {
  const orders = order.orders ?? [];
  const name = stopName(order);
  const text = [name, ...orders.flatMap(({ id, details }) => [id, ...Object.values(details ?? {})])]
    .join(" ")
    .toLowerCase();
  return { ...source, key: keyOf(source), name, orders, text };
}

export function itemsOf({ plan }: Board): Item[] {
  const served = plan.routes.flatMap(({ day, driver, stops, lines }) => {
    const places = lines.filter(({ kind }) => kind === "stop").map(({ place }) => place ?? undefined);
    return stops.map((stop, position) => ({
      ...itemOf({ day, driver, position }, stop),
      stop,
      place: places[position],
    }));
  });
  const unserved = plan.unassigned.map((order, position) => ({
    ...itemOf({ day: order.day ?? "", driver: "", position }, order),
    unserved: order,
    place: order.place,
  }));
  return [...served, ...unserved];
}

export function matching(items: Item[], sought: string): Item[] {
  const words = sought.toLowerCase().split(/\s+/).filter(Boolean);
  return words.length === 0 ? [] : items.filter(({ text }) => words.every((word) => text.includes(word)));
}

/** All of the plan's drivers, and in an open fleet one more. */
export function driversOf({ plan, open_fleet }: Board): string[] {
  const names = plan.drivers.map(({ id }) => id);
  if (!open_fleet) return names;
  let number = names.length + 1;
  while (names.includes(String(number))) number++;
  return [...names, String(number)];
}
