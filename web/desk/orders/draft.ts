// The orders that are being brought in, with all that the dispatcher has said of them. A new file starts afresh.

import type { CalendarDay } from "../../shared/types";
import { ask, type Diagnostic, formOf } from "../api";
import { Document } from "../documents";
import type { Fleet, Rules } from "../fleet/model";
import { Store } from "../store";

export interface Sheet {
  source: string;
  name: string;
  rows: { number: number; cells: string[] }[];
}

export interface ReadTable {
  source: string;
  kind: string;
  header_row: number;
  columns: { letter: string; title: string; role: string | null }[];
  roles: string[];
  left_out: { row: number; reason: string }[];
}

export interface ReadPlace {
  id: string;
  rows: number[];
  lat?: number;
  lon?: number;
  x?: number;
  y?: number;
}

export interface Inspection {
  error: string | null;
  tables: ReadTable[];
  dimensions: string[];
  days: { day: string | null; orders: number; demand: number[] }[];
  calendar: CalendarDay[];
  depot: string | null;
  drivers: string[];
  locations: ReadPlace[];
  unplaced: ReadPlace[];
  diagnostics: Diagnostic[];
}

/** By the column's letters. An empty role is "not used". */
export type Roles = Record<string, string>;

export interface Draft {
  file: File;
  /** Only the example has a fleet of its own. */
  fleet?: Fleet;
  /** Missing until the file has been opened. `bare` is how it reads with no settings at all. */
  opened?: { sheets: Sheet[]; bare: Inspection };
  moreFiles: Record<string, File>;
  /** These by the table's source. */
  roles: Record<string, Roles>;
  /** Of the tables that were made out only after a correction. */
  kinds: Record<string, string>;
  cells: { table: string; row: number; column: string; text: string }[];
  rows: { table: string; row: number }[];
  pins: { place: string; x: number; y: number }[];
  /** The fleet's loads that these orders don't have. */
  missingLoads: string[];
  /** For this plan alone. An empty one lifts the fleet's. */
  rules: Rules;
  prefersFleet: { drivers?: boolean; depot?: boolean };
  begins?: string;
  /** The last day of the period that this one is to follow. */
  follows?: string;
  /** A job's id, or empty for none. If it is missing, the desk chooses. */
  carryFrom?: string;
  isSeparate?: boolean;
}

export const draftStore = new Store<Draft | null>(null);
/** The last day of the plan from which "Plan the next period" was pressed. */
export const nextAfter = new Store<string | null>(null);

export function changeDraft(part: Partial<Draft>): void {
  if (draftStore.value) draftStore.set({ ...draftStore.value, ...part });
}

export function lettersOf(column: number): string {
  const last = String.fromCharCode(65 + (column % 26));
  return column < 26 ? last : lettersOf(Math.floor(column / 26) - 1) + last;
}

/** Corrections of roles, by the headers of their table. */
const layouts = new Document<{ version: number; roles: Record<string, Roles> }>("layouts", { version: 1, roles: {} });

function layoutOf(sheet: Sheet, bare: Inspection): string {
  const header = bare.tables.find(({ source }) => source === sheet.source)?.header_row;
  if (header === 0) return `${sheet.rows[0].cells.length} columns with no header`;
  return JSON.stringify((sheet.rows.find(({ number }) => number === header) ?? sheet.rows[0]).cells);
}

export async function openOrders(file: File, fleet?: Fleet): Promise<void> {
  const draft: Draft = {
    file,
    fleet,
    moreFiles: {},
    roles: {},
    kinds: {},
    cells: [],
    rows: [],
    pins: [],
    missingLoads: [],
    rules: {},
    prefersFleet: {},
    follows: nextAfter.value ?? undefined,
  };
  nextAfter.set(null);
  draftStore.set(draft);
  try {
    const form = formOf([["problem", file]]);
    const [bare, remembered] = await Promise.all([ask<Inspection>("v1/inspect", { body: form }), layouts.load()]);
    const sheets = isWholeProblem(bare) ? [] : await ask<Sheet[]>("desk/grid", { body: form }).catch(() => []);
    const roles = Object.fromEntries(
      sheets.map((sheet) => [sheet.source, remembered.roles[layoutOf(sheet, bare)] ?? {}]),
    );
    if (draftStore.value === draft) changeDraft({ opened: { sheets, bare }, roles });
  } catch (error) {
    if (draftStore.value !== draft) return;
    draftStore.set(null);
    throw error;
  }
}

/** Such as problem JSON, which states its own fleet and rules. */
export const isWholeProblem = (bare: Inspection): boolean => !bare.error && bare.tables.length === 0;

export function setRoles(draft: Draft, roles: Draft["roles"], kinds = draft.kinds): void {
  changeDraft({ roles, kinds });
  if (!draft.opened) return;
  const { sheets, bare } = draft.opened;
  const remembered = sheets.map((sheet) => [layoutOf(sheet, bare), roles[sheet.source] ?? {}]);
  layouts.change({ roles: { ...layouts.content.value.roles, ...Object.fromEntries(remembered) } });
}
