// Requests to the server, with its token.

import { Store } from "./store";

export interface Diagnostic {
  severity: "note" | "warning" | "error";
  message: string;
  code?: string;
  table?: string;
  row?: number;
  column?: string;
  option?: string;
}

/** A status of 0 is no answer at all. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }

  /** The server is away or busy, and may be back. */
  get mayPass(): boolean {
    return [0, 429, 502, 503, 504].includes(this.status);
  }
}

/** Set while requests wait for the user to give a token. */
export const tokenQuestion = new Store<{ wasWrong: boolean; answer: (token: string) => void } | null>(null);

const tokenKey = "evenroute token";
let token = "";
let tokenGiven: Promise<void> | null = null;
try {
  token = sessionStorage.getItem(tokenKey) ?? "";
} catch {
  // Storage is switched off, so the token is asked for after each reload.
}

function askForToken(): Promise<void> {
  tokenGiven ??= new Promise((resolve) => {
    const answer = (given: string) => {
      token = given;
      tokenGiven = null;
      tokenQuestion.set(null);
      resolve();
      try {
        sessionStorage.setItem(tokenKey, token);
      } catch {
        // As above.
      }
    };
    tokenQuestion.set({ wasWrong: token !== "", answer });
  });
  return tokenGiven;
}

interface Request {
  method?: string;
  /** A form, or else it is sent as JSON. */
  body?: unknown;
  /** Of the version that the request is meant for. */
  tag?: string;
}

async function respond(path: string, request: Request): Promise<Response> {
  const sentToken = token;
  const headers = {
    ...(token && { Authorization: `Bearer ${token}` }),
    ...(request.tag && { "If-Match": request.tag }),
  };
  const body = request.body instanceof FormData ? request.body : JSON.stringify(request.body);
  const response = await fetch(path, { method: request.method ?? (body ? "POST" : "GET"), headers, body }).catch(() => {
    throw new Refusal("The server doesn't answer. Is evenroute still running?", 0);
  });
  if (response.status === 401) {
    if (sentToken === token) await askForToken();
    return respond(path, request);
  }
  if (response.ok) return response;
  const refusal = await response
    .json()
    .catch(() => ({ error: `The server answered with the status ${response.status}.` }));
  throw new Refusal(refusal.error, response.status);
}

export async function ask<Answer = void>(path: string, request: Request = {}): Promise<Answer> {
  const response = await respond(path, request);
  if (response.status === 204) return undefined as Answer;
  return response.json().catch(() => {
    throw new Refusal("The server's answer was cut short.", 0);
  });
}

export const fetchBlob = async (path: string): Promise<Blob> => (await respond(path, {})).blob();

export async function download(path: string, name: string): Promise<void> {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(await fetchBlob(path));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export type Fields = [name: string, value: string | File][];

export function formOf(fields: Fields): FormData {
  const form = new FormData();
  for (const [name, value] of fields) form.append(name, value);
  return form;
}

export const jsonFile = (name: string, content: unknown): File => new File([JSON.stringify(content)], name);
