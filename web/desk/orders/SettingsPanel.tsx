// The settings in force, and what can be changed for this plan alone.

import { isDate } from "../../shared/words";
import { Choice, Field, FileButton, TextInput, Tick } from "../fields";
import { RuleFields } from "../fleet/RuleFields";
import { readingRules, ruleGroups } from "../fleet/rules";
import { periodOf } from "../jobs";
import { SettingsTable } from "../SettingsTable";
import { changeDraft, setRoles } from "./draft";
import type { Reading } from "./reading";
import { beginning, type Context, earlierPeriods, moreFiles, samePeriod } from "./settings";

interface Props {
  context: Context;
  reading: Reading;
}

function Period({ context, reading: { own } }: Props) {
  const { draft, fleet, periods } = context;
  const begins = beginning(context, own.calendar);
  const prefer = (part: "drivers" | "depot") => (wanted: boolean) =>
    changeDraft({ prefersFleet: { ...draft.prefersFleet, [part]: wanted } });
  const sources = periods
    .filter((job) => job !== samePeriod(context, begins))
    .map((job): [string, string] => [job.id, `${job.name}, ${periodOf(job)}`]);
  return (
    <>
      <div class="fields">
        {!isDate(own.calendar[0]?.day ?? "") && (
          <Field
            label="First day"
            help="The orders have no dates. This one counts for days off, carried hours and drivers' phones."
          >
            <TextInput
              type="date"
              label="First day"
              value={begins}
              onChange={(date) => changeDraft({ begins: date })}
            />
          </Field>
        )}
        {sources.length > 0 && (
          <Field label="Carry hours from">
            <Choice
              label="Carry hours from"
              value={draft.carryFrom ?? earlierPeriods(context, begins)[0]?.id ?? ""}
              choices={[["", "No earlier plan"], ...sources]}
              onChange={(carryFrom) => changeDraft({ carryFrom })}
            />
          </Field>
        )}
      </div>
      {samePeriod(context, begins) && (
        <Tick
          label="Keep this apart from the other plan for these days, with links of its own"
          value={Boolean(draft.isSeparate)}
          onChange={(isSeparate) => changeDraft({ isSeparate })}
        />
      )}
      {own.drivers && fleet.drivers.length > 0 && !draft.moreFiles.roster && (
        <Tick
          label="Use the fleet's drivers, not the file's"
          value={Boolean(draft.prefersFleet.drivers)}
          onChange={prefer("drivers")}
        />
      )}
      {own.depot && fleet.depots.length > 0 && (
        <Tick
          label="Use the fleet's depot, not the file's"
          value={Boolean(draft.prefersFleet.depot)}
          onChange={prefer("depot")}
        />
      )}
    </>
  );
}

export function SettingsPanel({ context, reading }: Props) {
  const { draft, fleet } = context;
  const rules = { ...fleet.rules, ...draft.rules };
  const setRule = (name: string, value: string) => {
    const { [name]: _, ...others } = draft.rules;
    changeDraft({ rules: value === (fleet.rules[name] ?? "") ? others : { ...others, [name]: value } });
  };
  const setFile = (role: string, file: File | null) => {
    const { [role]: _, ...others } = draft.moreFiles;
    changeDraft({ moreFiles: file ? { ...others, [role]: file } : others });
  };
  const hasCorrections =
    Object.values(draft.roles).some((roles) => Object.keys(roles).length > 0) ||
    draft.cells.length + draft.rows.length + draft.pins.length + draft.missingLoads.length > 0;
  const forget = () => {
    setRoles(draft, {});
    changeDraft({ cells: [], rows: [], pins: [], missingLoads: [] });
  };
  return (
    <section class="card">
      <div class="section-head">
        <h2>Settings in force</h2>
        <div class="row">
          {hasCorrections && (
            <button type="button" onClick={forget}>
              Forget my corrections
            </button>
          )}
          {!draft.fleet && (
            <a class="button" href="#fleet">
              Change the fleet
            </a>
          )}
        </div>
      </div>
      <SettingsTable settings={reading.settings} />
      <Period context={context} reading={reading} />
      <details>
        <summary>Change a rule for this plan only</summary>
        {Object.entries(ruleGroups).map(([title, list]) => (
          <>
            <h3>{title}</h3>
            <RuleFields list={list} rules={rules} onChange={setRule} />
          </>
        ))}
      </details>
      <details>
        <summary>How the file is read</summary>
        <RuleFields list={readingRules} rules={rules} onChange={setRule} />
      </details>
      <details>
        <summary>Drivers, locations or travel times in files of their own</summary>
        {Object.entries(moreFiles).map(([role, label]) => (
          <div class="row list">
            <FileButton id={`file-${role}`} text={label} onFile={(file) => setFile(role, file)} />
            {draft.moreFiles[role] && (
              <button type="button" onClick={() => setFile(role, null)}>
                Remove {draft.moreFiles[role].name}
              </button>
            )}
          </div>
        ))}
      </details>
    </section>
  );
}
