// Bringing orders in: from a file to a job.

import { useState } from "preact/hooks";
import { Table } from "../../shared/Table";
import { dayName, number } from "../../shared/words";
import { ask, fetchBlob, formOf } from "../api";
import { Choice, FileButton } from "../fields";
import { loadMaps, MapChoice, type Point } from "../fleet/MapChoice";
import { exampleFleet, type Fleet, fleetDocument } from "../fleet/model";
import { failure, messageOf, useAction, useLoaded } from "../hooks";
import { type Job, open, type Setup } from "../jobs";
import { useStore } from "../store";
import { changeDraft, type Draft, draftStore, nextAfter, openOrders } from "./draft";
import { Grid } from "./Grid";
import { isOnGlobe, PinMap } from "./PinMap";
import { type Reading, read } from "./reading";
import { SettingsPanel } from "./SettingsPanel";
import { fieldsOf, says } from "./settings";
import { Findings, ReadingState } from "./Verdict";

export function takeOrders(file: File, fleet?: Fleet): void {
  failure.set("");
  location.hash = "new";
  openOrders(file, fleet).catch((error) => failure.set(messageOf(error)));
}

/** The server takes a field of up to 10,000 bytes. */
function setupText(draft: Draft, reading: Reading): string {
  const brief = (text: string) => (text.length > 200 ? `${text.slice(0, 199)}…` : text);
  const setup: Setup = {
    isExample: Boolean(draft.fleet),
    settings: reading.settings.map(({ label, value, from }) => ({ label: brief(label), value: brief(value), from })),
  };
  while (new Blob([JSON.stringify(setup)]).size > 8000) setup.settings.pop();
  return JSON.stringify(setup);
}

function Totals({ reading: { inspection } }: { reading: Reading }) {
  if (inspection.days.length === 0) return null;
  const rows = inspection.days.map((day) => [
    day.day ? dayName(day.day) : "Any day",
    day.orders,
    ...day.demand.map((load) => number(load)),
  ]);
  return (
    <div id="totals">
      <Table
        label="Totals by day"
        titles={["Day", "Orders", ...inspection.dimensions.map((load) => (load === "demand" ? "Load" : load))]}
        rows={rows}
      />
    </div>
  );
}

function DraftView({ draft }: { draft: Draft }) {
  const kept = useStore(fleetDocument.content);
  const fleet = draft.fleet ?? kept;
  const loaded = useLoaded(async () => {
    const [maps, periods] = await Promise.all([loadMaps(), ask<Job[]>("desk/periods")]);
    const context = { draft, fleet, maps, periods };
    const reading = await read(context);
    return reading && { ...reading, context };
  }, [draft, fleet]);
  const [source, setSource] = useState("");
  const [placing, setPlacing] = useState("");
  const [run, isBusy] = useAction();
  const reading = loaded.value?.file === draft.file ? loaded.value : undefined;
  const isReady = reading && !loaded.isStale && !loaded.error && reading.faults.length === 0;

  const changeFleet = (part: Partial<Fleet>) =>
    draft.fleet ? changeDraft({ fleet: { ...draft.fleet, ...part } }) : fleetDocument.change(part);
  const movePin = (place: string, x: number, y: number) => {
    changeDraft({ pins: [...(draftStore.value?.pins ?? []).filter((pin) => pin.place !== place), { place, x, y }] });
    setPlacing("");
  };
  const askForPlace = (place: string) => {
    setPlacing(place);
    document.getElementById("pins")?.scrollIntoView({ block: "center" });
  };
  const putDepot = (x: number, y: number) => {
    const place = (reading && isOnGlobe(reading) ? [y, x] : [x, y]).map((figure) => figure.toFixed(5)).join();
    changeFleet({ depots: [{ name: fleet.depots[0]?.name ?? "Depot", place }, ...fleet.depots.slice(1)] });
  };
  const plan = async () => {
    if (!reading || !isReady) return;
    const job = await ask<Job>("v1/jobs", {
      body: formOf([...fieldsOf(draft, reading.settings), ["setup", setupText(draft, reading)]]),
    });
    open(job.id);
  };

  const sheets = draft.opened?.sheets ?? [];
  const ordersSource = reading?.inspection.tables.find(({ kind }) => kind === "orders")?.source;
  const sheet = sheets.find((each) => each.source === (source || ordersSource)) ?? sheets[0];
  const lacksDepot = reading && says(reading.inspection, "no_depot");
  const onClick = placing ? (x: number, y: number) => movePin(placing, x, y) : lacksDepot ? putDepot : undefined;
  const points = (reading?.inspection.locations ?? []).flatMap(({ lat, lon }): Point[] =>
    lat === undefined || lon === undefined ? [] : [[lat, lon]],
  );
  return (
    <>
      <div class="row go">
        <ReadingState loaded={loaded} />
        <button id="plan" type="button" class="main" disabled={!isReady || isBusy} onClick={() => run(plan)}>
          Plan
        </button>
      </div>
      {reading && <Findings draft={draft} reading={reading} />}
      {sheet && (
        <section class="card">
          <div class="section-head">
            <h2>{draft.file.name}</h2>
            {sheets.length > 1 && (
              <Choice
                label="Sheet"
                value={sheet.source}
                choices={sheets.map((each) => [each.source, each.name])}
                onChange={setSource}
              />
            )}
          </div>
          <Grid key={sheet.source} draft={draft} sheet={sheet} reading={reading} onPlace={askForPlace} />
        </section>
      )}
      <div class="orders">
        {reading && (
          <section id="pins" class={onClick ? "card is-picking" : "card"}>
            <h2>Map</h2>
            <MapChoice fleet={fleet} change={changeFleet} points={points} />
            <p class={onClick ? "caution" : "quiet"} role="status">
              {placing
                ? `Click the map where ${placing} is.`
                : lacksDepot
                  ? "Click the map where the depot is."
                  : "Drag a pin that is in the wrong place."}
            </p>
            <PinMap reading={reading} onMove={movePin} onClick={onClick} />
            <Totals reading={reading} />
          </section>
        )}
        {reading && <SettingsPanel context={{ ...reading.context, draft, fleet }} reading={reading} />}
      </div>
    </>
  );
}

export function OrdersPage() {
  const draft = useStore(draftStore);
  const after = useStore(nextAfter);
  const fleet = useLoaded(() => fleetDocument.load(), []);
  const [run] = useAction();
  const tryExample = async () => takeOrders(new File([await fetchBlob("example.xlsx")], "example.xlsx"), exampleFleet);
  return (
    <div class="page wide">
      <section id="drop" class={draft ? "row" : "card welcome"}>
        <h1 class="grow">New plan</h1>
        {!draft && <p>Drop a workbook or CSV file here, with a row for each order. It stays on this server.</p>}
        {after && (
          <p class="note">This is for the period after {dayName(after)}. Hours are carried forward by themselves.</p>
        )}
        <div class="row">
          <FileButton
            id="problem"
            text={draft ? "Choose another file" : "Choose a file"}
            isMain={!draft}
            onFile={takeOrders}
          />
          <button id="example" type="button" onClick={() => run(tryExample)}>
            Try the example
          </button>
          {!draft && (
            <a href="example.xlsx" download>
              Download it as a template
            </a>
          )}
        </div>
        {!draft && fleet.value?.drivers.length === 0 && (
          <p class="quiet">
            Enter your drivers and depot once, under <a href="#fleet">Fleet</a>. After that, each week needs only its
            orders.
          </p>
        )}
      </section>
      {fleet.error && (
        <p class="alert" role="alert">
          {fleet.error}
        </p>
      )}
      {draft && fleet.value && <DraftView key={draft.file} draft={draft} />}
    </div>
  );
}
