// All that the phone knows, and its exchange with the server. It is kept in the browser, so that a tap made with no
// signal outlives the page.

import type { OwnRoute, Routes, Tap } from "./types";

export interface Kept {
  version: 1;
  routes: Routes | null;
  /** The routes as the driver last agreed to have seen them. */
  seen: OwnRoute[] | null;
  waiting: Tap[];
  refused: Tap[];
}

export interface Link extends Kept {
  connection: "unknown" | "online" | "offline" | "withdrawn";
  /** False where the browser keeps nothing, so that waiting taps are lost with the page. */
  canKeep: boolean;
}

const address = location.pathname;
const storageKey = `evenroute ${address}`;
const nothing: Kept = { version: 1, routes: null, seen: null, waiting: [], refused: [] };

function recalled(): Kept | null {
  try {
    return JSON.parse(localStorage.getItem(storageKey) ?? "null");
  } catch {
    return null;
  }
}

let link: Link = { ...(recalled() ?? nothing), connection: "unknown", canKeep: true };
let listener = (_: Link) => {};

export function watch(onChange: (link: Link) => void): void {
  listener = onChange;
  onChange(link);
}

/** It starts from what is stored, since the link may be open in another tab too. */
function update(change: (now: Link) => Partial<Link>): void {
  if (link.canKeep) link = { ...link, ...recalled() };
  link = { ...link, ...change(link) };
  const { version, routes, seen, waiting, refused } = link;
  try {
    localStorage.setItem(storageKey, JSON.stringify({ version, routes, seen, waiting, refused }));
  } catch {
    link.canKeep = false;
  }
  listener(link);
}

const ask = (path: string, method = "GET", body?: Tap[]) =>
  fetch(`${address}/${path}`, { method, body: body && JSON.stringify(body), signal: AbortSignal.timeout?.(30_000) });

const without = (taps: Tap[], gone: Tap[]) => taps.filter((tap) => !gone.some(({ key }) => key === tap.key));

/** The server takes all or none, so after a refusal they go one by one. Any other trouble leaves them waiting. */
async function send(taps: Tap[]): Promise<void> {
  const { ok, status } = await ask("actuals", "POST", taps);
  if (ok) {
    update(({ waiting, routes }) => ({
      waiting: without(waiting, taps),
      routes: routes && { ...routes, events: [...without(routes.events, taps), ...taps] },
    }));
  } else if (![400, 403, 413].includes(status)) {
    if (status !== 404) throw new Error(`status ${status}`);
  } else if (taps.length === 1) {
    update(({ waiting, refused }) => ({ waiting: without(waiting, taps), refused: [...refused, ...taps] }));
  } else {
    for (const tap of taps) await send([tap]);
  }
}

async function exchange(): Promise<void> {
  try {
    if (link.waiting.length > 0) await send(link.waiting);
    const response = await ask("routes");
    // A proxy whose server is down may say 404 too, but not in JSON.
    const answer = await response.json();
    if (response.status === 404) return update(() => ({ ...nothing, connection: "withdrawn" }));
    if (!response.ok) throw new Error(`status ${response.status}`);
    update(({ seen }) => ({ routes: answer, seen: seen ?? answer.routes, connection: "online" }));
  } catch {
    update(() => ({ connection: "offline" }));
  }
}

let turn = Promise.resolve();
let isQueued = false;

/** Sends what is waiting, and fetches the routes. One exchange runs at a time. */
export function sync(): void {
  if (isQueued) return;
  isQueued = true;
  turn = turn.then(() => {
    isQueued = false;
    return exchange();
  });
}

export function tap(event: Tap): void {
  const key = `${Date.now().toString(36)}-${Math.random().toString(36).slice(2)}`;
  update(({ waiting }) => ({ waiting: [...waiting, { ...event, key }] }));
  sync();
}

/** False if the server has it, and can't be reached or has planned on from it. */
export async function takeBack(event: Tap): Promise<boolean> {
  await turn;
  const wasWaiting = link.waiting.some(({ key }) => key === event.key);
  const response = await ask(`actuals?key=${encodeURIComponent(event.key ?? "")}`, "DELETE").catch(() => null);
  if (!response?.ok && !wasWaiting) return false;
  update(({ waiting, routes }) => ({
    waiting: without(waiting, [event]),
    routes: routes && { ...routes, events: without(routes.events, [event]) },
  }));
  sync();
  return true;
}

export const acknowledgeChanges = (): void => update(({ routes }) => ({ seen: routes?.routes ?? null }));
export const acknowledgeRefusals = (): void => update(() => ({ refused: [] }));
