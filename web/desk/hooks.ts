// Work that takes a while, and may fail.

import { useEffect, useRef, useState } from "preact/hooks";
import { Refusal } from "./api";
import { plainWords } from "./plainWords";
import { Store } from "./store";

/** What went wrong last. It stands at the top of every screen. */
export const failure = new Store("");

export const messageOf = (error: unknown): string => plainWords(error instanceof Error ? error.message : String(error));

/** Runs one piece of work at a time, so that a double click counts once. */
export function useAction(
  onFailure = (message: string) => failure.set(message),
): [(work: () => Promise<unknown>) => Promise<void>, boolean] {
  const isRunning = useRef(false);
  const [isBusy, setBusy] = useState(false);
  const run = async (work: () => Promise<unknown>) => {
    if (isRunning.current) return;
    isRunning.current = true;
    setBusy(true);
    onFailure("");
    try {
      await work();
    } catch (error) {
      onFailure(messageOf(error));
    } finally {
      isRunning.current = false;
      setBusy(false);
    }
  };
  return [run, isBusy];
}

export interface Loaded<Value> {
  value?: Value;
  error?: string;
  /** The value is still the one for earlier inputs. */
  isStale: boolean;
  reload: () => void;
}

const retryMs = 1000;

/** Loads again when the inputs change, after the pause that `again` gives, and after trouble that may pass. */
export function useLoaded<Value>(
  load: () => Promise<Value>,
  inputs: unknown[],
  again?: (value: Value) => number | null,
): Loaded<Value> {
  const [state, setState] = useState<{ value?: Value; error?: string; inputs?: unknown[] }>({});
  const [round, setRound] = useState(0);
  useEffect(() => {
    let isWanted = true;
    let timer = 0;
    const attempt = async () => {
      let pause: number | null = null;
      try {
        const value = await load();
        if (isWanted) setState({ value, inputs });
        pause = again?.(value) ?? null;
      } catch (error) {
        if (isWanted) setState((before) => ({ ...before, error: messageOf(error) }));
        if (error instanceof Refusal && error.mayPass) pause = retryMs;
      }
      if (isWanted && pause !== null) timer = setTimeout(attempt, pause);
    };
    setState((before) => ({ ...before, error: undefined }));
    attempt();
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [...inputs, round]);
  const isStale = !state.inputs || inputs.some((input, index) => input !== state.inputs?.[index]);
  return { value: state.value, error: state.error, isStale, reload: () => setRound((last) => last + 1) };
}
