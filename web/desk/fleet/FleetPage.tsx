// Depots, drivers and rules: what stays the same from week to week.

import { Choice, DurationInput, NumberInput, replaced, TextInput, Weekdays } from "../fields";
import { useLoaded } from "../hooks";
import { useStore } from "../store";
import { DaysOff, Drivers, type FleetProps } from "./Drivers";
import { MapChoice } from "./MapChoice";
import { type Depot, fleetDocument, type Pause, type RushHour, workingWeek } from "./model";
import { RuleFields } from "./RuleFields";
import { otherRules, ruleGroups } from "./rules";

function Depots({ fleet, change }: FleetProps) {
  const { depots } = fleet;
  // Drivers follow their depot through a change of name.
  const set = (index: number, depot: Depot | null) =>
    change({
      depots: replaced(depots, index, depot),
      drivers: fleet.drivers.map((driver) =>
        driver.depot === depots[index].name ? { ...driver, depot: depot?.name ?? "" } : driver,
      ),
    });
  return (
    <section class="card">
      <h2>Depots</h2>
      {depots.map((depot, index) => (
        <div class="row list">
          <TextInput
            label={`Name of depot ${index + 1}`}
            value={depot.name}
            fault={(name) => (name ? "" : "A depot needs a name.")}
            onChange={(name) => set(index, { ...depot, name })}
          />
          <span class="grow">
            <TextInput
              label={`Place of ${depot.name}`}
              hint="Its address, or a latitude and longitude"
              value={depot.place}
              onChange={(place) => set(index, { ...depot, place })}
            />
          </span>
          <button type="button" aria-label={`Remove ${depot.name}`} onClick={() => set(index, null)}>
            ×
          </button>
        </div>
      ))}
      <p class="quiet">
        Routes start at the first, unless a driver has another. An address needs a map. You can also put the depot on
        the map when you bring orders in.
      </p>
      <button
        type="button"
        onClick={() =>
          change({ depots: [...depots, { name: depots.length ? `Depot ${depots.length + 1}` : "Depot", place: "" }] })
        }
      >
        Add a depot
      </button>
    </section>
  );
}

const lunch: Pause = { kind: "between", minutes: 30, from: "11:30", to: "14:00" };

function Breaks({ fleet: { breaks }, change }: FleetProps) {
  const row = (pause: Pause, index: number) => {
    const label = `Break ${index + 1}`;
    const set = (changed: Pause | null) => change({ breaks: replaced(breaks, index, changed) });
    const setKind = (kind: string) =>
      set(
        kind === "work" || kind === "driving"
          ? { kind, minutes: pause.minutes, after: 360 }
          : { ...lunch, minutes: pause.minutes },
      );
    return (
      <div class="row list">
        <NumberInput
          label={`${label}, minutes`}
          value={pause.minutes}
          onChange={(minutes) => set({ ...pause, minutes: minutes ?? 30 })}
        />{" "}
        min,
        <Choice
          label={`${label}, when`}
          value={pause.kind}
          onChange={setKind}
          choices={[
            ["between", "starting between"],
            ["work", "after work of"],
            ["driving", "after driving for"],
          ]}
        />
        {pause.kind === "between" ? (
          <>
            <TextInput
              type="time"
              label={`${label}, from`}
              value={pause.from}
              onChange={(from) => from && set({ ...pause, from })}
            />{" "}
            and
            <TextInput
              type="time"
              label={`${label}, to`}
              value={pause.to}
              onChange={(to) => to && set({ ...pause, to })}
            />
          </>
        ) : (
          <DurationInput
            label={`${label}, after`}
            value={pause.after}
            onChange={(after) => after && set({ ...pause, after })}
          />
        )}
        <button type="button" aria-label={`Remove ${label}`} onClick={() => set(null)}>
          ×
        </button>
      </div>
    );
  };
  return (
    <>
      <h3>Breaks</h3>
      {breaks.map(row)}
      <button type="button" onClick={() => change({ breaks: [...breaks, lunch] })}>
        Add a break
      </button>
    </>
  );
}

function RushHours({ fleet: { rushHours }, change }: FleetProps) {
  const row = (rush: RushHour, index: number) => {
    const label = `Rush hour ${index + 1}`;
    const set = (part: Partial<RushHour>) => change({ rushHours: replaced(rushHours, index, { ...rush, ...part }) });
    return (
      <div class="row list">
        <TextInput type="time" label={`${label}, from`} value={rush.from} onChange={(from) => from && set({ from })} />{" "}
        to
        <TextInput type="time" label={`${label}, to`} value={rush.to} onChange={(to) => to && set({ to })} /> travel
        takes
        <NumberInput
          label={`${label}, percent longer`}
          value={rush.percent}
          onChange={(percent) => set({ percent: percent ?? 0 })}
        />{" "}
        % longer on
        <Weekdays label={`${label} on`} value={rush.weekdays} onChange={(weekdays) => set({ weekdays })} />
        <button
          type="button"
          aria-label={`Remove ${label}`}
          onClick={() => change({ rushHours: replaced(rushHours, index, null) })}
        >
          ×
        </button>
      </div>
    );
  };
  const [from, to] = rushHours.length === 0 ? ["07:00", "09:00"] : ["16:00", "18:30"];
  return (
    <section class="card">
      <h2>Traffic</h2>
      {rushHours.map(row)}
      <button
        type="button"
        onClick={() => change({ rushHours: [...rushHours, { from, to, percent: 50, weekdays: workingWeek }] })}
      >
        Add a rush hour
      </button>
    </section>
  );
}

export function FleetPage() {
  const loaded = useLoaded(() => fleetDocument.load(), []);
  const others = useLoaded(otherRules, []).value ?? [];
  const fleet = useStore(fleetDocument.content);
  const state = useStore(fleetDocument.state);
  const props = { fleet, change: fleetDocument.change.bind(fleetDocument) };
  const setRule = (name: string, value: string) =>
    props.change({ rules: { ...fleetDocument.content.value.rules, [name]: value } });
  const texts = { loading: "Loading…", saving: "Saving…", saved: "Saved on the server", unsaved: "Not saved" };
  return (
    <div id="fleet" class="page wide">
      <div class="section-head">
        <h1>Fleet</h1>
        <span id="fleet-fault" class="complaint">
          A field that is marked in red is not saved.
        </span>
        <span id="fleet-state" class={state === "unsaved" ? "complaint" : "quiet"} role="status">
          {loaded.error ?? texts[state]}{" "}
          {state === "unsaved" && (
            <button type="button" onClick={() => props.change({})}>
              Try again
            </button>
          )}
        </span>
      </div>
      {loaded.value && (
        <>
          <Drivers {...props} />
          <DaysOff {...props} />
          <Depots {...props} />
          <section class="card">
            <h2>Map</h2>
            <MapChoice {...props} points={[]} />
          </section>
          <RushHours {...props} />
          {Object.entries(ruleGroups).map(([title, list]) => (
            <section class="card">
              <h2>{title}</h2>
              <RuleFields list={list} rules={fleet.rules} onChange={setRule} />
              {title === "Hours" && <Breaks {...props} />}
            </section>
          ))}
          <details class="card" open={others.some(({ name }) => fleet.rules[name])}>
            <summary>More rules</summary>
            <RuleFields list={others} rules={fleet.rules} onChange={setRule} />
          </details>
        </>
      )}
    </div>
  );
}
