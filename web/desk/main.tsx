// The planning desk: its screens by address, and what stands above them all.

import { render } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Dialog } from "../shared/Dialog";
import { units } from "../shared/words";
import { ask, tokenQuestion } from "./api";
import { FairnessPage } from "./FairnessPage";
import { copyOf } from "./fields";
import { FleetPage } from "./fleet/FleetPage";
import { failure, useLoaded } from "./hooks";
import { JobPage } from "./job/JobPage";
import type { Job } from "./jobs";
import { OrdersPage, takeOrders } from "./orders/OrdersPage";
import { PlansPage } from "./PlansPage";
import { Store, useStore } from "./store";

const screens = {
  "#new": { title: "New plan", Screen: OrdersPage },
  "#plans": { title: "Plans", Screen: PlansPage },
  "#fleet": { title: "Fleet", Screen: FleetPage },
  "#fairness": { title: "Fairness", Screen: FairnessPage },
};

const address = new Store(location.hash);

function TokenDialog({ wasWrong, answer }: { wasWrong: boolean; answer: (token: string) => void }) {
  const [typed, setTyped] = useState("");
  const [isOdd, setOdd] = useState(false);
  const submit = () => {
    // A mail or a document may have put curly quotes round it.
    const token = typed.replace(/^[\s“”„‘’«»]+|[\s“”„‘’«»]+$/g, "");
    if (/^[!-~]+$/.test(token)) answer(token);
    else setOdd(true);
  };
  return (
    <Dialog title="This server needs its token" action="Go on" onSubmit={submit}>
      <input
        id="token"
        type="password"
        aria-label="Token"
        required
        value={typed}
        onInput={(event) => setTyped(event.currentTarget.value)}
      />
      {(isOdd || wasWrong) && (
        <p class="alert" role="alert">
          {isOdd
            ? "A token has only plain letters, digits and signs, with no spaces."
            : "That token is not the right one."}
        </p>
      )}
    </Dialog>
  );
}

/** With no address, the desk opens on the plans if there are any. */
function Home() {
  const { error } = useLoaded(async () => {
    const periods = await ask<Job[]>("desk/periods");
    if (!(location.hash in screens) && !location.hash.startsWith("#job="))
      location.replace(periods.length > 0 ? "#plans" : "#new");
  }, []);
  return (
    <p class="page" role="status">
      {error}
    </p>
  );
}

function Desk() {
  const hash = useStore(address);
  const message = useStore(failure);
  const question = useStore(tokenQuestion);
  const [, job, tab = ""] = hash.match(/^#job=(\w+)(?:\/([\w-]+))?$/) ?? [];
  const { title = "Plan", Screen = Home } = Object.entries(screens).find(([name]) => name === hash)?.[1] ?? {};
  useEffect(() => {
    document.title = `${title} · evenroute`;
  }, [title]);
  return (
    <>
      <nav class="top tabs" aria-label="The desk">
        <strong>evenroute</strong>
        {Object.entries(screens).map(([name, screen]) => (
          <a href={name} aria-current={name === hash ? "page" : undefined}>
            {screen.title}
          </a>
        ))}
      </nav>
      <div id="failure" class="alert row" role="alert" hidden={!message}>
        <span class="grow own-text">{message}</span>
        <button type="button" onClick={() => failure.set("")}>
          Dismiss
        </button>
      </div>
      <main>{job ? <JobPage key={job} id={job} tab={tab} /> : <Screen />}</main>
      {question && <TokenDialog {...question} />}
    </>
  );
}

addEventListener("hashchange", () => {
  if (!location.hash.startsWith("#job=")) units.inMinutes = true;
  failure.set("");
  address.set(location.hash);
  scrollTo(0, 0);
});
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", async (event) => {
  const file = event.dataTransfer?.files[0];
  if (!file) return;
  event.preventDefault();
  takeOrders(await copyOf(file));
});
render(<Desk />, document.getElementById("desk") ?? document.body);
