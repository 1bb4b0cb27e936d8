import { useState } from "preact/hooks";
import { addDays, mondayOf, today, weekdayOf } from "../../shared/dates";
import { Table } from "../../shared/Table";
import { dayName } from "../../shared/words";
import { Choice, DurationInput, NumberInput, replaced, TextInput, toggled, Weekdays } from "../fields";
import { type Fleet, type FleetDriver, nextDriver } from "./model";

export interface FleetProps {
  fleet: Fleet;
  change: (part: Partial<Fleet>) => void;
}

const vehicles: [string, string][] = [
  ["", "Car or van"],
  ["truck", "Truck"],
  ["bike", "Bike"],
  ["foot", "On foot"],
];

function Loads({ fleet, change }: FleetProps) {
  const fault = (name: string) => (/^[\p{L}\d ]*$/u.test(name) ? "" : "Use only letters and digits.");
  const add = (name: string) => name && !fleet.loads.includes(name) && change({ loads: [...fleet.loads, name] });
  return (
    <div class="row">
      <span>Loads that fill a vehicle:</span>
      {fleet.loads.map((load) => (
        <button
          type="button"
          aria-label={`Remove the load ${load}`}
          onClick={() => change({ loads: toggled(fleet.loads, load) })}
        >
          {load} ×
        </button>
      ))}
      <TextInput
        key={fleet.loads.length}
        label="Add a load"
        hint="Add one, such as kg"
        value=""
        fault={fault}
        onChange={add}
      />
    </div>
  );
}

export function Drivers({ fleet, change }: FleetProps) {
  const { drivers, loads, depots } = fleet;
  const row = (driver: FleetDriver, index: number) => {
    const { name } = driver;
    const set =
      <Key extends keyof FleetDriver>(key: Key) =>
      (value: FleetDriver[Key]) =>
        change({ drivers: replaced(drivers, index, { ...driver, [key]: value }) });
    const faultOfName = (text: string) => {
      if (!text) return "A driver needs a name.";
      return drivers.some((other) => other !== driver && other.name.toLowerCase() === text.toLowerCase())
        ? "Another driver has that name."
        : "";
    };
    return [
      <TextInput label={`Name of driver ${index + 1}`} value={name} fault={faultOfName} onChange={set("name")} />,
      ...loads.map((load) => (
        <NumberInput
          label={`${name}: capacity in ${load}`}
          value={driver.capacity[load] ?? null}
          onChange={(size) => set("capacity")({ ...driver.capacity, [load]: size })}
        />
      )),
      <Weekdays label={`${name} works on`} value={driver.weekdays} onChange={set("weekdays")} />,
      <TextInput type="time" label={`${name}: from`} value={driver.from} onChange={set("from")} />,
      <TextInput type="time" label={`${name}: to`} value={driver.to} onChange={set("to")} />,
      <DurationInput label={`${name}: most work in a day`} value={driver.maxDay} onChange={set("maxDay")} />,
      <NumberInput label={`${name}: percent of full time`} value={driver.share} onChange={set("share")} />,
      <NumberInput label={`${name}: cost of an hour`} value={driver.costPerHour} onChange={set("costPerHour")} />,
      <TextInput label={`${name}: skills`} value={driver.skills} onChange={set("skills")} />,
      <Choice label={`${name}: vehicle`} value={driver.vehicle} choices={vehicles} onChange={set("vehicle")} />,
      ...(depots.length > 1
        ? [
            <Choice
              label={`${name}: depot`}
              value={driver.depot}
              choices={depots.map((depot, at) => [at ? depot.name : "", depot.name])}
              onChange={set("depot")}
            />,
          ]
        : []),
      <input
        type="checkbox"
        aria-label={`${name} works only if needed`}
        checked={driver.isSpare}
        onChange={(event) => set("isSpare")(event.currentTarget.checked)}
      />,
      <button
        type="button"
        aria-label={`Remove ${name}`}
        onClick={() => confirm(`Remove ${name} from the fleet?`) && change({ drivers: replaced(drivers, index, null) })}
      >
        ×
      </button>,
    ];
  };
  const titles = [
    "Name",
    ...loads.map((load) => `Capacity, ${load}`),
    "Works on",
    "From",
    "To",
    "Most in a day",
    "% of full time",
    "Cost of an hour",
    "Skills",
    "Vehicle",
    ...(depots.length > 1 ? ["Depot"] : []),
    "Only if needed",
    "",
  ];
  return (
    <section class="card">
      <h2>Drivers</h2>
      <Loads fleet={fleet} change={change} />
      {drivers.length > 0 && <Table label="The drivers" kind="words inputs" titles={titles} rows={drivers.map(row)} />}
      <p class="quiet">
        {drivers.length > 0
          ? "A blank follows the rules below. Hours are carried by name, so a driver who is renamed starts afresh."
          : "With no drivers here or in the orders' workbook, a plan uses as many as it needs."}
      </p>
      <button type="button" onClick={() => change({ drivers: [...drivers, nextDriver(drivers)] })}>
        Add a driver
      </button>
    </section>
  );
}

export function DaysOff({ fleet, change }: FleetProps) {
  const [first, setFirst] = useState(mondayOf(today()));
  if (fleet.drivers.length === 0) return null;
  const dates = Array.from({ length: 21 }, (_, day) => addDays(first, day));
  const cell = (driver: FleetDriver, index: number, date: string) => {
    if (!driver.weekdays.includes(weekdayOf(date))) return "";
    const isOff = driver.daysOff.includes(date);
    const toggle = () =>
      change({ drivers: replaced(fleet.drivers, index, { ...driver, daysOff: toggled(driver.daysOff, date) }) });
    return (
      <button
        type="button"
        aria-label={`${driver.name} is off on ${dayName(date)}`}
        aria-pressed={isOff}
        onClick={toggle}
      >
        {isOff ? "Off" : ""}
      </button>
    );
  };
  return (
    <section class="card">
      <div class="section-head">
        <h2>Days off</h2>
        <div class="row">
          <button type="button" onClick={() => setFirst(addDays(first, -14))}>
            Earlier
          </button>
          <TextInput
            type="date"
            label="Show days off from"
            value={first}
            onChange={(date) => date && setFirst(mondayOf(date))}
          />
          <button type="button" onClick={() => setFirst(addDays(first, 14))}>
            Later
          </button>
        </div>
      </div>
      <Table
        label="Days off of each driver"
        kind="calendar"
        titles={["Driver", ...dates.map(dayName)]}
        rows={fleet.drivers.map((driver, index) => [driver.name, ...dates.map((date) => cell(driver, index, date))])}
      />
      <p class="quiet">
        Press a day to give it off. It counts from the next plan that you make, and nobody has to make up for it.
      </p>
    </section>
  );
}
