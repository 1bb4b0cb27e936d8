// What differs from the plan that this one started from.

import { isPhone, phoneLink } from "./OrderDetails";
import { List } from "./Table";
import type { Plan } from "./types";
import { clock, dayName, driverName } from "./words";

export function CustomersToTell({ plan }: { plan: Plan }) {
  const lines = (plan.retimed ?? []).map((stop) => {
    const phone = stop.orders.flatMap((order) => Object.entries(order.details ?? {})).find(isPhone)?.[1];
    return (
      <>
        {dayName(stop.day)}, {stop.customer}: {clock(stop.start)}, not {clock(stop.was)}{" "}
        {phone && <a href={phoneLink(phone)}>{phone}</a>}
      </>
    );
  });
  return <List title="Customers to tell" lines={lines} />;
}

export function ChangedStops({ plan }: { plan: Plan }) {
  const lines = (plan.changes ?? []).map(({ day, customer, from, to }) => {
    const stop = `${dayName(day)}, ${customer}`;
    if (from && to) return `${stop}: from ${driverName(from)} to ${driverName(to)}`;
    return to ? `${stop}: added to ${driverName(to)}` : `${stop}: dropped from ${driverName(from ?? "")}`;
  });
  return <List title="Changes since the initial plan" lines={lines} />;
}
