// Inputs with no syntax to learn. Each reports its value when the user has finished with it.

import type { ComponentChildren } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { weekdayNames } from "../shared/dates";

export function Field({ label, help, children }: { label: string; help?: string; children: ComponentChildren }) {
  return (
    <div class="field">
      <span aria-hidden="true">{label}</span>
      {children}
      {help && <span class="quiet">{help}</span>}
    </div>
  );
}

interface Props<Value> {
  /** For those who can't see what stands beside it. */
  label: string;
  value: Value;
  onChange: (value: Value) => void;
}

interface TextProps extends Props<string> {
  type?: "text" | "time" | "date";
  hint?: string;
  required?: boolean;
  /** Why the text can't be taken, or nothing. */
  fault?: (text: string) => string;
  isNumber?: boolean;
}

export function TextInput({ label, value, onChange, type = "text", hint, required, fault, isNumber }: TextProps) {
  const [typed, setTyped] = useState(value);
  const [complaint, setComplaint] = useState("");
  // Before the next paint: any later, the field lags what set it, and what is typed meanwhile is lost.
  useLayoutEffect(() => {
    setTyped(value);
    setComplaint("");
  }, [value]);
  const finish = (input: HTMLInputElement) => {
    const text = input.value.trim();
    const cause = fault?.(text) ?? "";
    input.setCustomValidity(cause);
    setComplaint(cause);
    if (!cause && text !== value) onChange(text);
  };
  return (
    <>
      <input
        type={type}
        class={isNumber ? "number" : ""}
        inputMode={isNumber ? "decimal" : undefined}
        aria-label={label}
        aria-invalid={Boolean(complaint)}
        placeholder={hint}
        required={required}
        value={typed}
        onInput={(event) => setTyped(event.currentTarget.value)}
        onChange={(event) => finish(event.currentTarget)}
      />
      {complaint && (
        <span class="complaint" role="alert">
          Not taken. {complaint}
        </span>
      )}
    </>
  );
}

const digitsOf = (text: string): string => text.replace(/[\s€$£¥%]/g, "");
/** A comma or a point may stand before the decimals. */
const numberIn = (text: string): number => Number(digitsOf(text).replace(",", "."));

function faultOfNumber(text: string): string {
  const digits = digitsOf(text);
  if (/^[1-9]\d{0,2}[.,]\d\d0$/.test(digits)) return `Write ${digits.replace(/\D/, "")} or ${numberIn(text)}.`;
  return text === "" || (/^[\d.,]+$/.test(digits) && numberIn(text) >= 0) ? "" : "Write a number, such as 12 or 0,35.";
}

export function NumberInput({ label, value, onChange, hint }: Props<number | null> & { hint?: string }) {
  return (
    <TextInput
      isNumber
      label={label}
      hint={hint}
      value={value === null ? "" : String(value)}
      fault={faultOfNumber}
      onChange={(text) => onChange(text === "" ? null : numberIn(text))}
    />
  );
}

export function DurationInput({ label, value, onChange }: Props<number | null>) {
  const hours = value === null || value < 60 ? null : Math.floor(value / 60);
  const minutes = value === null || (hours !== null && value % 60 === 0) ? null : Math.round(100 * (value % 60)) / 100;
  const report = (newHours: number | null, newMinutes: number | null) =>
    onChange(newHours === null && newMinutes === null ? null : 60 * (newHours ?? 0) + (newMinutes ?? 0));
  return (
    <span class="duration">
      <NumberInput label={`${label}, hours`} value={hours} onChange={(given) => report(given, minutes)} /> h
      <NumberInput label={`${label}, minutes`} value={minutes} onChange={(given) => report(hours, given)} /> min
    </span>
  );
}

export function Choice({
  label,
  value,
  onChange,
  choices,
}: Props<string> & { choices: [value: string, text: string][] }) {
  return (
    <select aria-label={label} value={value} onChange={(event) => onChange(event.currentTarget.value)}>
      {choices.map(([each, text]) => (
        <option value={each}>{text}</option>
      ))}
    </select>
  );
}

export function Tick({ label, value, onChange }: Props<boolean>) {
  return (
    <label class="tick-box">
      <input type="checkbox" checked={value} onChange={(event) => onChange(event.currentTarget.checked)} /> {label}
    </label>
  );
}

export const toggled = <Item,>(list: Item[], item: Item): Item[] =>
  list.includes(item) ? list.filter((each) => each !== item) : [...list, item];
export const replaced = <Item,>(list: Item[], index: number, item: Item | null): Item[] =>
  list.flatMap((each, at) => (at === index ? (item ?? []) : each));

export function Weekdays({ label, value, onChange }: Props<number[]>) {
  return (
    <span class="weekdays">
      {weekdayNames.map((name, day) => (
        <button
          type="button"
          aria-label={`${label} ${name}`}
          aria-pressed={value.includes(day)}
          onClick={() => onChange(toggled(value, day).sort())}
        >
          {name}
        </button>
      ))}
    </span>
  );
}

export function FileButton({
  id,
  text,
  isMain,
  onFile,
}: {
  id?: string;
  text: string;
  isMain?: boolean;
  onFile: (file: File) => void;
}) {
  const take = async (input: HTMLInputElement) => {
    const file = input.files?.[0];
    if (file) onFile(await copyOf(file));
    input.value = "";
  };
  return (
    <label class={isMain ? "button main file" : "button file"}>
      {text}
      <input id={id} type="file" onChange={(event) => take(event.currentTarget)} />
    </label>
  );
}

/** The browser refuses to send a file that has been saved again since it was chosen. */
export const copyOf = async (file: File): Promise<File> => new File([await file.arrayBuffer()], file.name);
