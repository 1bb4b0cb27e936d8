import type { StopOrder } from "./types";

type Entry = [header: string, text: string];

/** Whether the cell is a phone number, by its header or by its look. */
export function isPhone([header, text]: Entry): boolean {
  const digits = text.replace(/\D/g, "").length;
  if (!/^\+?[\d\s()./-]+$/.test(text) || digits < 6 || digits > 15) return false;
  return (
    text.startsWith("+") || /phone|^t[eé]l|mobi|m[oó]vil|cell|celu|handy|gsm|contact|电话|電話|手机|전화/i.test(header)
  );
}

export const phoneLink = (text: string): string => `tel:${text.replace(/[^\d+]/g, "")}`;

const entriesOf = (order: StopOrder): Entry[] => Object.entries(order.details ?? {});

function Detail({ entry: [header, text] }: { entry: Entry }) {
  return (
    <div class="own-text">
      <span class="quiet">{header} </span>
      {text}
    </div>
  );
}

/** The user's own cells. What all the orders of a stop have in common, such as the address, is said once. */
export function OrderDetails({ orders = [] }: { orders?: StopOrder[] }) {
  const isShared = ([header, text]: Entry) => orders.every((order) => order.details?.[header] === text);
  return (
    <>
      {orders
        .slice(0, 1)
        .flatMap(entriesOf)
        .filter(isShared)
        .map((entry) => (
          <Detail entry={entry} />
        ))}
      {orders.map((order) => (
        <div class="order">
          <div class="quiet">Order {order.id}</div>
          {entriesOf(order)
            .filter((entry) => !isShared(entry))
            .map((entry) => (
              <Detail entry={entry} />
            ))}
        </div>
      ))}
    </>
  );
}
