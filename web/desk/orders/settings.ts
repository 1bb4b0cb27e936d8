// Every setting of a new plan. The request and the table on the screen are both made from this one list, so that nothing
// is in force unseen.

import { addDays, dateOf, today, weekdayNames, weekdayOf } from "../../shared/dates";
import type { CalendarDay } from "../../shared/types";
import { counted, dayName, duration, isDate } from "../../shared/words";
import { type Fields, jsonFile } from "../api";
import { type Maps, usualRoads } from "../fleet/MapChoice";
import { type Fleet, type FleetDriver, type Pause, type RushHour, straight } from "../fleet/model";
import { labelOf, ruleText } from "../fleet/rules";
import { beginningOf, endOf, type Job, periodOf, type Shown, setupOf } from "../jobs";
import type { Draft, Inspection } from "./draft";
import { roleName } from "./roles";

export interface Setting extends Shown {
  fields: Fields;
  /** It has no bearing on how the files are read. */
  isForRun?: boolean;
}

export interface Context {
  draft: Draft;
  fleet: Fleet;
  maps: Maps;
  periods: Job[];
}

/** What the file has of its own, as far as that is known. */
export interface Own {
  /** The roles in its table of drivers. */
  drivers: string[] | null;
  depot: boolean;
  calendar: CalendarDay[];
}

export const fleetFile = "the fleet.json";
export const moreFiles: Record<string, string> = {
  roster: "Drivers",
  locations: "Locations",
  matrix: "Travel times",
  distances: "Distances",
  initial: "A plan to start from",
};

const [here, fromFile] = ["this plan only", "the file"];
const runOptions = ["time_limit", "iterations", "seed", "threads", "method", "bound", "gap"];
const fleetName = ({ draft }: Context): string => (draft.fleet ? "the example" : "the fleet");
const rulesOf = ({ draft, fleet }: Context) => ({ ...fleet.rules, ...draft.rules });
export const usesFleetsDrivers = ({ draft, fleet }: Context, own: Own): boolean =>
  fleet.drivers.length > 0 && !draft.moreFiles.roster && (!own.drivers || Boolean(draft.prefersFleet.drivers));

export function corrections(draft: Draft): Setting[] {
  const settings: Setting[] = [];
  const unused: { table: string; column: string }[] = [];
  for (const [source, roles] of Object.entries(draft.roles)) {
    const table = draft.opened?.bare.tables.find((each) => each.source === source);
    for (const [letter, role] of Object.entries(roles)) {
      const title = table?.columns.find((column) => column.letter === letter)?.title ?? "";
      const isUnique = title !== "none" && table?.columns.filter((column) => column.title === title).length === 1;
      const fields: Fields = role
        ? [["column", `${draft.kinds[source] || table?.kind || "orders"}.${role}=${isUnique ? title : letter}`]]
        : [];
      if (!role) unused.push({ table: source, column: letter });
      settings.push({
        label: `Column ${title || letter}`,
        value: role ? roleName(role) : "Not used",
        from: "your correction, remembered for this layout",
        fields,
      });
    }
  }
  for (const load of draft.missingLoads)
    settings.push({
      label: `Load in ${load}`,
      value: "These orders have none",
      from: here,
      fields: [["column", `orders.${load}=none`]],
    });
  const { cells, rows, pins } = draft;
  const mended = [
    cells.length && `${counted(cells.length, "cell")} mended`,
    rows.length && `${counted(rows.length, "row")} left out`,
    pins.length && `${counted(pins.length, "pin")} moved`,
    unused.length && `${counted(unused.length, "column")} not used`,
  ].filter(Boolean);
  if (mended.length > 0)
    settings.push({
      label: "Corrections",
      value: mended.join(", "),
      from: here,
      fields: [["corrections", jsonFile("corrections.json", { cells, rows, pins, columns: unused })]],
    });
  for (const [role, file] of Object.entries(draft.moreFiles))
    settings.push({
      label: moreFiles[role],
      value: file.name,
      from: here,
      fields: [[role, file]],
      isForRun: role === "initial",
    });
  return settings;
}

/** The date of the period's first day. Where the orders have no dates, it is the next that fits. */
export function beginning({ draft, periods }: Context, calendar: CalendarDay[]): string {
  const [first] = calendar;
  if (first && isDate(first.day)) return first.day;
  if (draft.begins) return draft.begins;
  const taken = [draft.follows, ...periods.filter((job) => job.published).map(endOf)].flatMap((last) =>
    last ? addDays(last, 1) : [],
  );
  const earliest = [today(), ...taken].sort().at(-1) ?? today();
  return addDays(earliest, ((first?.weekday ?? weekdayOf(earliest)) - weekdayOf(earliest) + 7) % 7);
}

function rosterRow(context: Context, driver: FleetDriver, dates: [day: string, date: string][] | null) {
  const { fleet } = context;
  const rules = rulesOf(context);
  const [from = "", to = ""] = (rules.shift ?? "").split("-");
  const days = dates
    ?.filter(([, date]) => driver.weekdays.includes(weekdayOf(date)) && !driver.daysOff.includes(date))
    .map(([day]) => day);
  return {
    driver: driver.name,
    ...Object.fromEntries(fleet.loads.map((load) => [`capacity_${load}`, driver.capacity[load] ?? ""])),
    from: driver.from || from,
    to: driver.to || to,
    max_day: driver.maxDay === null ? (rules.max_day ?? "") : `${driver.maxDay}m`,
    cost_per_hour: driver.costPerHour ?? (rules.cost_per_hour ? Number(rules.cost_per_hour) : ""),
    days: !days || days.length === dates?.length ? "" : days.join("|") || "none",
    share: driver.share === null ? "" : driver.share / 100,
    skills: driver.skills,
    profile: driver.vehicle,
    start: dates ? (fleet.depots.find(({ name }) => name === driver.depot)?.place ?? "") : "",
    optional: driver.isSpare ? "yes" : "no",
  };
}

export function drivers(context: Context, own: Own): Setting[] {
  if (context.draft.moreFiles.roster) return [];
  if (!usesFleetsDrivers(context, own))
    return [
      {
        label: "Drivers",
        value: own.drivers ? "Those on its own sheet" : "As many as are needed, all alike",
        from: own.drivers ? fromFile : "the default",
        fields: [],
      },
    ];
  const begins = beginning(context, own.calendar);
  const dates = own.calendar.map((day): [string, string] => [day.day, dateOf(day, begins)]);
  const all = context.fleet.drivers;
  const roster = jsonFile(
    fleetFile,
    all.map((driver) => rosterRow(context, driver, dates.length > 0 ? dates : null)),
  );
  const settings: Setting[] = [
    { label: "Drivers", value: counted(all.length, "driver"), from: fleetName(context), fields: [["roster", roster]] },
  ];
  for (const load of context.fleet.loads) {
    const sizes = [...new Set(all.map(({ capacity }) => capacity[load] ?? "no limit"))];
    const holders = (size: number | string) =>
      all.filter(({ capacity }) => (capacity[load] ?? "no limit") === size).map(({ name }) => name);
    const value = sizes.map((size) => (sizes.length > 1 ? `${size} for ${holders(size).join(", ")}` : size)).join("; ");
    settings.push({ label: `Capacity in ${load}`, value, from: fleetName(context), fields: [] });
  }
  const off = all.flatMap(({ name, daysOff }) => {
    const days = dates.filter(([, date]) => daysOff.includes(date)).map(([day]) => dayName(day));
    return days.length > 0 ? `${name}: ${days.join(", ")}` : [];
  });
  if (off.length > 0) settings.push({ label: "Days off", value: off.join("; "), from: fleetName(context), fields: [] });
  return settings;
}

function depot(context: Context, own: Own): Setting[] {
  const [first] = context.fleet.depots;
  if (own.depot && !(first?.place && context.draft.prefersFleet.depot))
    return [{ label: "Depot", value: "Its own", from: fromFile, fields: [] }];
  return first?.place
    ? [
        {
          label: "Depot",
          value: `${first.name}, at ${first.place}`,
          from: fleetName(context),
          fields: [["depot", first.place]],
        },
      ]
    : [];
}

export function roads(context: Context): Setting[] {
  const { draft, fleet, maps } = context;
  if (draft.moreFiles.matrix || draft.moreFiles.distances) return [];
  const chosen = maps.maps.includes(fleet.map) ? fleet.map : "";
  if (chosen)
    return [
      { label: "Travel", value: `On the roads of ${chosen}`, from: fleetName(context), fields: [["map", chosen]] },
    ];
  if (fleet.map !== straight && usualRoads(maps))
    return [{ label: "Travel", value: `On the roads of ${usualRoads(maps)}`, from: "the server", fields: [] }];
  const { speed } = rulesOf(context);
  const isPlane = draft.opened?.bare.locations[0]?.x !== undefined;
  const fields: Fields = speed || (usualRoads(maps) && !isPlane) ? [["speed", speed || "40"]] : [];
  const from = draft.rules.speed ? here : speed ? fleetName(context) : "the default";
  return [
    {
      label: "Travel",
      value: isPlane && !speed ? "In straight lines" : `In straight lines, at ${speed || 40} km/h`,
      from,
      fields,
    },
  ];
}

/** The columns of a table of drivers that give what the option would. */
const rosterRoles = (name: string): string[] =>
  ({ shift: ["from", "to", "shift"], break: ["breaks", "break_start"] })[name] ?? [name];

/** A rule of the fleet gives way to the drivers' own. One that is set for this plan doesn't. */
export function rules(context: Context, own: Own): Setting[] {
  const { draft } = context;
  const isInRoster = usesFleetsDrivers(context, own);
  const all = Object.entries(rulesOf(context)).filter(([name, value]) => value && name !== "speed");
  const settings = all.map(([name, value]): Setting => {
    const [label, isOwn] = [labelOf(name), Object.hasOwn(draft.rules, name)];
    if (!isOwn && !isInRoster && rosterRoles(name).some((role) => own.drivers?.includes(role)))
      return { label, value: "Each driver's own", from: fromFile, fields: [] };
    const isPerDriver = isInRoster && ["shift", "max_day", "cost_per_hour"].includes(name);
    const fields: Fields = isPerDriver || name.startsWith("fair.") ? [] : [[name, value]];
    return {
      label,
      value: ruleText(name, value) + (isPerDriver ? ", or the driver's own" : ""),
      from: isOwn ? here : fleetName(context),
      fields,
      isForRun: runOptions.includes(name),
    };
  });
  const shares = all
    .filter(([name]) => name.startsWith("fair."))
    .map(([name, value]) => `${name.slice("fair.".length)}=${value}`);
  if (shares.length > 0)
    settings[all.findIndex(([name]) => name.startsWith("fair."))].fields.push(["fair", shares.join()]);
  return settings;
}

function pauses(context: Context, own: Own): Setting[] {
  const { breaks, rushHours } = context.fleet;
  const from = fleetName(context);
  const ofBreak = (pause: Pause): Setting => {
    const length = duration(pause.minutes);
    if (pause.kind === "between")
      return {
        label: "Break",
        value: `${length}, starting between ${pause.from} and ${pause.to}`,
        from,
        fields: [["break", `${pause.minutes}m at ${pause.from}-${pause.to}`]],
      };
    return {
      label: "Break",
      value: `${length} after ${duration(pause.after)} of ${pause.kind}`,
      from,
      fields: [["break", `${pause.minutes}m after ${pause.after}m ${pause.kind}`]],
    };
  };
  const hasWeekdays = own.calendar.some(({ weekday }) => weekday !== null);
  const ofRush = (rush: RushHour): Setting => {
    const days = hasWeekdays ? rush.weekdays.map((day) => weekdayNames[day]) : [];
    const value = `${rush.percent}% longer from ${rush.from} to ${rush.to}${hasWeekdays ? ` on ${days.join(", ")}` : ""}`;
    return {
      label: "Traffic",
      value,
      from,
      fields: [["traffic", `${rush.from}-${rush.to} ${1 + rush.percent / 100} ${days.join()}`.trim()]],
    };
  };
  const hasOwnBreaks =
    !usesFleetsDrivers(context, own) && rosterRoles("break").some((role) => own.drivers?.includes(role));
  const ofBreaks = hasOwnBreaks
    ? [{ label: "Breaks", value: "Each driver's own", from: fromFile, fields: [] }]
    : breaks.map(ofBreak);
  return [...ofBreaks, ...rushHours.filter(({ weekdays }) => weekdays.length > 0).map(ofRush)];
}

/** The plans that hours could be carried from, the latest first. A trial of the example is no earlier week of the fleet. */
export function earlierPeriods({ draft, periods }: Context, begins: string): Job[] {
  const rank = (job: Job) => `${beginningOf(job)} ${Number(job.published)} ${job.created}`;
  return periods
    .filter((job) => Boolean(setupOf(job)?.isExample) === Boolean(draft.fleet) && (beginningOf(job) ?? begins) < begins)
    .sort((a, b) => rank(b).localeCompare(rank(a)));
}

export const samePeriod = ({ draft, periods }: Context, begins: string): Job | undefined =>
  periods.find((job) => Boolean(setupOf(job)?.isExample) === Boolean(draft.fleet) && beginningOf(job) === begins);

export function period(context: Context, { calendar }: Own): Setting[] {
  const { draft } = context;
  const begins = beginning(context, calendar);
  const whence = calendar[0] && isDate(calendar[0].day) ? fromFile : draft.begins ? here : "the next day that fits";
  const settings: Setting[] = [
    {
      label: "First day",
      value: `${dayName(begins)} ${begins.slice(0, 4)}`,
      from: whence,
      fields: [["begins", begins]],
    },
  ];
  const last =
    draft.carryFrom === undefined
      ? earlierPeriods(context, begins)[0]
      : context.periods.find(({ id }) => id === draft.carryFrom);
  const from = draft.carryFrom === undefined ? "the latest earlier plan" : here;
  if (last)
    settings.push({
      label: "Hours carried",
      value: `From ${last.name}, ${periodOf(last)}`,
      from,
      fields: [["carry_from_job", last.id]],
    });
  else
    settings.push({
      label: "Hours carried",
      value: "None",
      from: draft.carryFrom === undefined ? "there is no earlier plan" : here,
      fields: [],
    });
  const same = draft.isSeparate ? undefined : samePeriod(context, begins);
  if (same)
    settings.push({
      label: "A new version of",
      value: `${same.name}, ${periodOf(same)}`,
      from: "it has the same first day",
      fields: [["same_period_as", same.id]],
    });
  return settings.map((setting) => ({ ...setting, isForRun: true }));
}

export function allSettings(context: Context, own: Own): Setting[] {
  return [
    ...drivers(context, own),
    ...depot(context, own),
    ...roads(context),
    ...period(context, own),
    ...rules(context, own),
    ...pauses(context, own),
    ...corrections(context.draft),
  ];
}

export const fieldsOf = (draft: Draft, settings: Setting[]): Fields => [
  ["problem", draft.file],
  ...settings.flatMap(({ fields }) => fields),
];
export const says = (inspection: Inspection, code: string): boolean =>
  inspection.diagnostics.some((each) => each.code === code);
