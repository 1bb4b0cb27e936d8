// Whether the orders are ready to plan, and what to look at first.

import { List } from "../../shared/Table";
import { counted, sum } from "../../shared/words";
import type { Loaded } from "../hooks";
import { plainWords } from "../plainWords";
import { changeDraft, type Draft } from "./draft";
import type { Reading } from "./reading";
import { fleetFile, says } from "./settings";

const inDeskWords = (message: string): string =>
  plainWords(
    message
      .replaceAll(fleetFile, "the fleet's drivers")
      .replaceAll("the earlier plan", "the plan that hours are carried from"),
  );
export const lacksOnlyDepot = ({ faults }: Reading): boolean =>
  faults.length > 0 && faults.every(({ code }) => code === "no_depot");

export function ReadingState({ loaded }: { loaded: Loaded<Reading | null> }) {
  const state = (kind: string, text: string) => (
    <p id="reading-state" class={`${kind} grow`} role="status">
      {text}
    </p>
  );
  if (loaded.error) return state("alert", loaded.error);
  if (loaded.isStale || !loaded.value) return state("note", "Reading…");
  const { inspection, faults } = loaded.value;
  if (lacksOnlyDepot(loaded.value))
    return state(
      "caution",
      "Where do the routes start? Click the map below to put the depot there, or give the fleet its address.",
    );
  const count = faults.filter(({ code }) => code !== "no_depot").length;
  if (count > 0)
    return state("alert", `${count >= 1000 ? "At least " : ""}${counted(count, "fault")} must be mended first.`);
  const drivers = inspection.drivers.length > 0 ? `, and ${counted(inspection.drivers.length, "driver")}` : "";
  const ready = `${counted(sum(inspection.days.map(({ orders }) => orders)), "order")} on ${counted(inspection.calendar.length, "day")}${drivers}. Ready to plan`;
  const doubts = doubtsOf(loaded.value).length;
  return doubts > 0
    ? state("caution", `${ready}, but see ${doubts === 1 ? "the warning" : `the ${doubts} warnings`} below.`)
    : state("fine", `${ready}.`);
}

function doubtsOf({ inspection, settings, faults }: Reading): string[] {
  const doubts = inspection.diagnostics
    .filter(({ severity, code }) => severity === "warning" && code !== "great_circles")
    .filter(({ table, row }) => !row || !faults.some((fault) => fault.table === table && fault.row === row))
    .map(({ message }) => inDeskWords(message));
  if (says(inspection, "great_circles"))
    doubts.push(
      "Travel is in straight lines, so real days will be longer and stops may be late. Choose or fetch a map for real roads.",
    );
  const isSet = (name: string) => settings.some(({ fields }) => fields.some(([field]) => field === name));
  if (!isSet("max_spread") && inspection.tables.length > 0)
    doubts.push(
      "There is no limit on the spread. Hours are not evened out, and whoever worked more before may get the most again.",
    );
  return doubts;
}

export function Findings({ draft, reading }: { draft: Draft; reading: Reading }) {
  const { inspection } = reading;
  const faults = reading.faults.filter(({ code }) => code !== "no_depot");
  const faultyRows = faults.flatMap(({ table, row }) =>
    table && row && table !== fleetFile && draft.opened?.sheets.some(({ source }) => source === table)
      ? { table, row }
      : [],
  );
  const rows = faultyRows.filter(
    (each, index) => faultyRows.findIndex(({ table, row }) => table === each.table && row === each.row) === index,
  );
  const orders = inspection.tables.find(({ kind }) => kind === "orders");
  const lacking = inspection.dimensions.filter(
    (load) =>
      orders &&
      !orders.columns.some(({ role }) => role === load || role === "a day") &&
      !draft.missingLoads.includes(load),
  );
  const notes = inspection.diagnostics.filter(({ severity, code }) => severity === "note" && code !== "columns");
  const doubts = doubtsOf(reading);
  return (
    <>
      {faults.length > 0 && (
        <section id="faults" class="alert">
          <List title="Faults" lines={faults.map(({ message }) => inDeskWords(message))} />
          <div class="row">
            {rows.length > 0 && (
              <button type="button" onClick={() => changeDraft({ rows: [...draft.rows, ...rows] })}>
                Leave out {counted(rows.length, "faulty row")}
              </button>
            )}
            {lacking.map((load) => (
              <button type="button" onClick={() => changeDraft({ missingLoads: [...draft.missingLoads, load] })}>
                These orders have no load in {load}
              </button>
            ))}
          </div>
        </section>
      )}
      {doubts.length > 0 && (
        <section id="warnings" class="caution">
          <List title="Warnings" lines={doubts} />
        </section>
      )}
      {notes.length > 0 && (
        <details>
          <summary class="quiet">All that was assumed</summary>
          <ul>
            {notes.map(({ message }) => (
              <li>{inDeskWords(message)}</li>
            ))}
          </ul>
        </details>
      )}
    </>
  );
}
