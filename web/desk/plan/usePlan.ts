// The plan that is open, and every change to it. Each change names the version that it was made for.

import { useEffect, useRef, useState } from "preact/hooks";
import type { Board, Plan, Streets, Totals } from "../../shared/types";
import { units } from "../../shared/words";
import { ask, Refusal } from "../api";
import { useAction, useLoaded } from "../hooks";
import type { Job } from "../jobs";

export interface Version {
  tag: string;
  job: Job;
  locks: string[];
  board: Board;
}

export interface Source {
  day: string;
  /** Empty for one of the unserved. */
  driver: string;
  position: number;
}

export interface Target {
  day: string;
  /** Empty to leave them unserved. */
  driver: string;
  /** By default, where it costs least. */
  position?: number;
}

export interface Move extends Target {
  stops: Source[];
}

export interface Price extends Totals {
  position: number;
  start?: number;
}

export interface Publication {
  links: Record<string, string>;
  job: string | null;
  published: string | null;
  is_current: boolean;
}

/** What puts a version back: its routes, or nothing for the plan as it was made. */
type Snapshot = { routes?: unknown[] };

function snapshotOf({ job, board }: Version): Snapshot {
  if (!job.edited) return {};
  const routes = board.plan.routes.map(({ day, driver, stops, reloads }) => ({
    day,
    driver,
    reloads,
    stops: stops.map((stop) => ({ ...stop, orders: stop.orders?.map(({ id }) => ({ id })) })),
  }));
  return { routes };
}

export interface OpenPlan extends Version {
  streets?: Streets | null;
  publication?: Publication;
  reloadPublication: () => void;
  isBusy: boolean;
  canUndo: boolean;
  canRedo: boolean;
  /** The last change, in a word, with the plan before it. */
  last?: { verb: string; before: Plan };
  move: (move: Move) => Promise<void>;
  undo: () => void;
  redo: () => void;
  restore: () => void;
  setLocks: (ids: string[], isLocked: boolean) => void;
  price: (move: Move) => Promise<Price>;
  /** For other work on this version. If it is no longer the plan, the new one is shown. */
  run: (work: () => Promise<unknown>) => Promise<void>;
}

interface History {
  version: Version;
  undo: Snapshot[];
  redo: Snapshot[];
  last?: OpenPlan["last"];
}

export function usePlan(id: string): { plan?: OpenPlan; error?: string } {
  const path = `desk/jobs/${id}`;
  const [history, setHistory] = useState<History | null>(null);
  const changes = useRef(0);
  const [runAlone, isBusy] = useAction();

  // To undo from before another tab's change would undo that too.
  const refresh = async () => {
    const before = changes.current;
    const version = await ask<Version>(`${path}/board`);
    if (before !== changes.current) return;
    setHistory((old) =>
      old?.version.tag === version.tag
        ? { ...old, version: { ...version, board: old.version.board } }
        : { version, undo: [], redo: [] },
    );
  };
  const loaded = useLoaded(refresh, [id]);
  const streets = useLoaded(() => ask<Streets | null>(`${path}/streets`), [id]).value;
  const publication = useLoaded(
    () => ask<Publication>(`v1/jobs/${id}/publish`),
    [id, history?.version.tag],
    () => 15_000,
  );
  useEffect(() => {
    addEventListener("focus", loaded.reload);
    return () => removeEventListener("focus", loaded.reload);
  }, []);
  if (!history) return { error: loaded.error };

  const { version, undo, redo } = history;
  units.inMinutes = version.board.in_minutes;
  const run = (work: () => Promise<unknown>) =>
    runAlone(async () => {
      try {
        await work();
      } catch (error) {
        if (!(error instanceof Refusal) || error.status !== 412) throw error;
        await refresh();
        throw new Error(
          "This plan was changed in another tab, or by someone else, so nothing was done. You now see it as it is.",
        );
      }
    });
  // The history moves only once the server has made the change.
  const change = (verb: string, body: unknown, stacks: Pick<History, "undo" | "redo">) =>
    run(async () => {
      changes.current++;
      const changed = await ask<Version>(`${path}/board`, { method: "PUT", body, tag: version.tag });
      changes.current++;
      setHistory({ version: changed, ...stacks, last: { verb, before: version.board.plan } });
    });
  const onward = () => ({ undo: [...undo, snapshotOf(version)], redo: [] });
  const setLocks = async (ids: string[], isLocked: boolean) => {
    const locks = await ask<string[]>(`${path}/locks`, { body: { [isLocked ? "lock" : "unlock"]: ids } });
    setHistory((old) => old && { ...old, version: { ...old.version, locks } });
  };
  const plan: OpenPlan = {
    ...version,
    streets,
    publication: publication.isStale ? undefined : publication.value,
    reloadPublication: publication.reload,
    isBusy,
    canUndo: undo.length > 0,
    canRedo: redo.length > 0,
    last: history.last,
    run,
    move: (move) => change("Moved", { move }, onward()),
    restore: () => change("Back to the plan as it was made", {}, onward()),
    undo: () =>
      undo.length > 0 &&
      change("Undone", undo.at(-1), { undo: undo.slice(0, -1), redo: [...redo, snapshotOf(version)] }),
    redo: () =>
      redo.length > 0 &&
      change("Redone", redo.at(-1), { undo: [...undo, snapshotOf(version)], redo: redo.slice(0, -1) }),
    setLocks: (ids, isLocked) => run(() => setLocks(ids, isLocked)),
    price: (move) => ask<Price>(`${path}/price`, { body: move, tag: version.tag }),
  };
  return { plan };
}
