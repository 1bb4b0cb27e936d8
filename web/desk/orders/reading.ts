// Has the server read a draft, and says what stands in the way of planning it.

import type { Streets } from "../../shared/types";
import { ask, type Diagnostic, formOf } from "../api";
import { type Draft, type Inspection, isWholeProblem } from "./draft";
import { roleName } from "./roles";
import {
  allSettings,
  type Context,
  corrections,
  drivers,
  fieldsOf,
  type Own,
  period,
  roads,
  rules,
  type Setting,
  says,
} from "./settings";

export interface Reading {
  /** The file that was read. */
  file: File;
  inspection: Inspection;
  streets: Streets | null;
  own: Own;
  settings: Setting[];
  faults: Diagnostic[];
}

const formToRead = (draft: Draft, settings: Setting[]) =>
  formOf(
    fieldsOf(
      draft,
      settings.filter(({ isForRun }) => !isForRun),
    ),
  );

/** By trial readings with no depot, and with no days for the drivers. */
async function findOwn(context: Context): Promise<Own> {
  const draft = { ...context.draft, prefersFleet: {} };
  const trial = (own: Own) => {
    const tried = { ...context, draft };
    return ask<Inspection>("v1/inspect", {
      body: formToRead(draft, [...drivers(tried, own), ...roads(tried), ...rules(tried, own), ...corrections(draft)]),
    });
  };
  const unknown: Own = { drivers: null, depot: false, calendar: [] };
  let found = await trial(unknown);
  const hasSheet = says(found, "roster_unused");
  if (hasSheet && !draft.moreFiles.roster) found = await trial({ ...unknown, drivers: [] });
  const isOwnRoster = hasSheet || Boolean(draft.moreFiles.roster) || context.fleet.drivers.length === 0;
  const roster = isOwnRoster ? found.tables.find(({ kind }) => kind === "roster") : undefined;
  const roles = roster?.columns.flatMap(({ role }) => role ?? []) ?? (hasSheet ? [] : null);
  // A reading with no fault has a depot. One that has faults tells of the depot that it found.
  const hasDepot =
    !found.error || (!says(found, "no_depot") && found.diagnostics.some(({ option }) => option === "--depot"));
  return { drivers: roles, depot: hasDepot, calendar: found.calendar };
}

/** A role that was chosen and not taken would leave its rule off. */
function ignoredRoles(draft: Draft, inspection: Inspection): Diagnostic[] {
  const plain = (role: string | null | undefined) => (role ?? "").replace(/[^\p{L}\d]/gu, "").toLowerCase();
  return inspection.tables.flatMap(({ source, columns }) =>
    Object.entries(draft.roles[source] ?? {}).flatMap(([letter, role]): Diagnostic[] => {
      const column = columns.find((each) => each.letter === letter);
      const isOnlyLoad =
        role === "demand" && inspection.dimensions.length === 1 && column?.role === inspection.dimensions[0];
      if (!column || isOnlyLoad || plain(column.role) === plain(role)) return [];
      const which = role === "demand" ? ` Say which load it is: ${inspection.dimensions.join(" or ")}.` : "";
      return [
        {
          severity: "error",
          message: `The column “${column.title}” can't be read as “${role ? roleName(role) : "Not used"}”.${which}`,
          table: source,
          column: letter,
        },
      ];
    }),
  );
}

export async function read(context: Context): Promise<Reading | null> {
  const { draft } = context;
  if (!draft.opened) return null;
  const { bare } = draft.opened;
  let own: Own = { drivers: null, depot: true, calendar: bare.calendar };
  let settings: Setting[];
  if (isWholeProblem(bare)) {
    const alone = { ...context, fleet: { ...context.fleet, rules: {}, drivers: [] } };
    settings = [
      { label: "Drivers, depot and rules", value: "Its own", from: "the file", fields: [] },
      ...period(alone, own),
      ...rules(alone, own),
      ...corrections(draft),
    ];
  } else {
    own = await findOwn(context);
    settings = allSettings(context, own);
  }
  const { inspection, streets } = await ask<{ inspection: Inspection; streets: Streets | null }>("desk/inspect", {
    body: formToRead(draft, settings),
  });
  const faults = [
    ...inspection.diagnostics.filter(({ severity }) => severity === "error"),
    ...ignoredRoles(draft, inspection),
  ];
  return { file: draft.file, inspection, streets, own, settings, faults };
}
