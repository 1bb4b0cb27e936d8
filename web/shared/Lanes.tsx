// Rows of bars over one scale, with grid lines and an axis.

import type { Route } from "./types";
import { clock, duration, number, twoDigits, units } from "./words";

export interface Bar {
  start: number;
  end: number;
  kind: string;
  colour?: string;
  title?: string;
}

export interface Scale {
  from: number;
  to: number;
}

/** Round values on the scale, about `count` of them; whole hours where times are minutes. */
export function ticks({ from, to }: Scale, count: number, isTime = units.inMinutes): number[] {
  const unit = isTime && to - from > 180 ? 60 : 1;
  const rough = Math.max(to - from, 1e-6) / count / unit;
  const power = 10 ** Math.floor(Math.log10(rough));
  const factor = [1, 2, 5].find((each) => each * power >= Math.max(rough, unit === 60 ? 1 : 0)) ?? 10;
  const step = unit * power * factor;
  const values = [];
  for (let index = Math.ceil(from / step); index * step <= to; index++) values.push(index * step);
  return values;
}

export const percentAlong = ({ from, to }: Scale, value: number): number => (100 * (value - from)) / (to - from || 1);

export function placeOn(scale: Scale, start: number, end: number) {
  return { left: `${percentAlong(scale, start)}%`, width: `${percentAlong(scale, end) - percentAlong(scale, start)}%` };
}

export const hoursTick = (tick: number): string => (units.inMinutes ? `${number(tick / 60)} h` : number(tick));
/** A duration as "1 h 05", whatever its length. Other text stays as it is. */
export const briefly = (text: string): string =>
  text
    .replace(
      /^[\d.]+(?= min$)/,
      (minutes) => `${Math.floor(Math.round(+minutes) / 60)} h ${twoDigits(Math.round(+minutes) % 60)}`,
    )
    .replace(/( h \d\d) min/, "$1");

export function Bars({ scale, bars }: { scale: Scale; bars: Bar[] }) {
  const grid: Bar[] = ticks(scale, 8).map((tick) => ({ start: tick, end: tick, kind: "grid" }));
  return (
    <>
      {[...grid, ...bars].map((bar) => (
        <div
          class={bar.kind}
          title={bar.title}
          style={{ ...placeOn(scale, bar.start, bar.end), background: bar.colour }}
        />
      ))}
    </>
  );
}

export function Axis({ scale, label }: { scale: Scale; label: (tick: number) => string }) {
  return (
    <div class="lane axis" aria-hidden="true">
      <span />
      <div class="track">
        {ticks(scale, 8).map((tick, index) => (
          <span class={index % 2 ? "tick minor" : "tick"} style={{ left: `${percentAlong(scale, tick)}%` }}>
            {label(tick)}
          </span>
        ))}
      </div>
      <span />
    </div>
  );
}

interface Props {
  scale: Scale;
  rows: { label: string; value: string; bars: Bar[] }[];
  tickLabel: (tick: number) => string;
}

export function Lanes({ scale, rows, tickLabel }: Props) {
  return (
    <div>
      {rows.map((row) => (
        <div class="lane">
          <span title={row.label}>{row.label}</span>
          <div class="track">
            <Bars scale={scale} bars={row.bars} />
          </div>
          <span>{briefly(row.value)}</span>
        </div>
      ))}
      <Axis scale={scale} label={tickLabel} />
    </div>
  );
}

/** All of a route but its stops. */
export function routeBars(route: Route, colour: string): Bar[] {
  const bars: Bar[] = [{ start: route.departure, end: route.finish, kind: "travel", colour }];
  for (const stop of route.stops) {
    if (stop.waiting > 0.01)
      bars.push({ start: stop.arrival, end: stop.start, kind: "waiting", title: `Waiting ${duration(stop.waiting)}` });
  }
  for (const { kind, start, departure } of route.lines) {
    if (kind === "break" || kind === "reload")
      bars.push({ start, end: departure, kind, title: `${kind === "break" ? "Break" : "Reload"}: ${clock(start)}` });
  }
  return bars;
}

export function Key({ label, kind = "", colour }: { label: string; kind?: string; colour?: string }) {
  return (
    <span>
      <i class={`key ${kind}`} style={{ background: colour }} />
      {label}
    </span>
  );
}

export function RouteLegend() {
  return (
    <div class="legend">
      <Key label="Driving" kind="travel" />
      <Key label="At a stop" kind="service" />
      <Key label="Waiting" kind="waiting" />
      <Key label="Break" kind="break" />
      <Key label="Reload" kind="reload" />
    </div>
  );
}
