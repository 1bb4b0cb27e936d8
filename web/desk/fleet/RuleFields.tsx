import { Choice, DurationInput, Field, NumberInput, TextInput } from "../fields";
import type { Rules } from "./model";
import type { Rule } from "./rules";

function RuleInput({ rule, value, onChange }: { rule: Rule; value: string; onChange: (value: string) => void }) {
  const { label } = rule;
  const figure = value === "" ? null : Number.parseFloat(value);
  switch (rule.kind) {
    case "duration":
      return (
        <DurationInput
          label={label}
          value={figure}
          onChange={(minutes) => onChange(minutes === null ? "" : `${minutes}m`)}
        />
      );
    case "number":
      return <NumberInput label={label} value={figure} onChange={(given) => onChange(String(given ?? ""))} />;
    case "flag":
      return (
        <Choice
          label={label}
          value={value}
          onChange={onChange}
          choices={[
            ["", "No"],
            ["true", "Yes"],
          ]}
        />
      );
    case "choice":
      return <Choice label={label} value={value} onChange={onChange} choices={rule.choices ?? []} />;
    case "text":
      return <TextInput label={label} value={value} onChange={onChange} />;
    case "hours": {
      const [from = "", to = ""] = value.split("-");
      const report = (start: string, end: string) => onChange(start || end ? `${start}-${end}` : "");
      return (
        <span class="duration">
          <TextInput type="time" label={`${label}, from`} value={from} onChange={(time) => report(time, to)} /> to
          <TextInput type="time" label={`${label}, to`} value={to} onChange={(time) => report(from, time)} />
        </span>
      );
    }
  }
}

export function RuleFields({
  list,
  rules,
  onChange,
}: {
  list: Rule[];
  rules: Rules;
  onChange: (name: string, value: string) => void;
}) {
  return (
    <div class="fields">
      {list.map((rule) => (
        <Field key={rule.name} label={rule.label} help={rule.help}>
          <RuleInput rule={rule} value={rules[rule.name] ?? ""} onChange={(value) => onChange(rule.name, value)} />
        </Field>
      ))}
    </div>
  );
}
