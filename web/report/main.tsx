// The saved report: one file that needs no server.

import { options, render } from "preact";
import { driversAtWork } from "../shared/colours";
import { Figures, stopCount, Verdict } from "../shared/Figures";
import { Report, Trouble } from "../shared/Report";
import { Sweep } from "../shared/Sweep";
import type { Board } from "../shared/types";
import { counted, periodName, units } from "../shared/words";

function SavedReport({ board }: { board: Board }) {
  const facts = [
    periodName(board.days),
    counted(driversAtWork(board).length, "driver"),
    counted(board.plan.routes.length, "route"),
    counted(stopCount(board), "stop"),
    board.gap,
    board.traffic && `travel ${board.traffic}`,
  ];
  return (
    <>
      <header>
        <div>
          <h1 id="title">{board.name || "Plan"}</h1>
          <p id="subtitle" class="quiet">
            {facts.filter(Boolean).join(" · ")}
          </p>
        </div>
        <Verdict board={board} />
      </header>
      <p id="straight-lines" class="caution" hidden={!board.straight_lines}>
        Travel times are {board.straight_lines}.
      </p>
      <Figures board={board} />
      <Trouble board={board} />
      {board.sweep && (
        <section id="sweep" class="card">
          <Sweep board={board} points={board.sweep} />
          <p class="quiet">
            The rest of this page shows the plan for {board.shown_setting || "the narrowest limit that was met"}.
          </p>
        </section>
      )}
      <Report board={board} />
    </>
  );
}

// The page is whole as soon as it has loaded or a filter has changed, for whoever prints it at once.
options.requestAnimationFrame = (run) => queueMicrotask(run);
const board: Board = JSON.parse(document.getElementById("data")?.textContent ?? "");
units.inMinutes = board.in_minutes;
document.title = `${board.name || "Plan"} · evenroute`;
render(<SavedReport board={board} />, document.getElementById("report") ?? document.body);
