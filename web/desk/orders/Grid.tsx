// The rows of a table, with the roles above them and the faults in their cells.

import { useState } from "preact/hooks";
import { counted, most } from "../../shared/words";
import { Choice, Tick } from "../fields";
import { plainWords } from "../plainWords";
import { changeDraft, type Draft, lettersOf, type Sheet, setRoles } from "./draft";
import type { Reading } from "./reading";
import { roleName, usualRoles } from "./roles";

const rowsAPage = 50;
const mostColumns = 200;

interface Props {
  draft: Draft;
  sheet: Sheet;
  reading?: Reading;
  /** Asks for a click on the map, to say where that place is. */
  onPlace: (place: string) => void;
}

function RoleChoice({
  draft,
  sheet,
  reading,
  letter,
  title,
}: Omit<Props, "onPlace"> & { letter: string; title: string }) {
  const table = reading?.inspection.tables.find(({ source, kind }) => source === sheet.source && kind);
  const own = draft.roles[sheet.source] ?? {};
  const role = own[letter] ?? table?.columns.find((column) => column.letter === letter)?.role ?? "";
  const loads =
    !table || table.kind === "orders" ? (reading?.inspection.dimensions ?? []).filter((load) => load !== "demand") : [];
  const known = (table?.roles ?? usualRoles).filter((each) => each !== "demand" || loads.length === 0);
  const named = [...new Set([...loads, ...known, role])]
    .filter(Boolean)
    .map((each): [string, string] => [each, loads.includes(each) ? `Load in ${each}` : roleName(each)]);
  const choose = (chosen: string) => {
    const others = Object.entries(own).filter(([other, taken]) => other !== letter && (!taken || taken !== chosen));
    setRoles(
      draft,
      { ...draft.roles, [sheet.source]: Object.fromEntries([...others, [letter, chosen]]) },
      { ...draft.kinds, [sheet.source]: table?.kind ?? "" },
    );
  };
  return (
    <Choice
      label={`Read ${title || letter} as`}
      value={role}
      onChange={choose}
      choices={[["", "Not used"], ...named.sort((a, b) => a[1].localeCompare(b[1]))]}
    />
  );
}

export function Grid({ draft, sheet, reading, onPlace }: Props) {
  const [page, setPage] = useState(0);
  const [onlyFaults, setOnlyFaults] = useState(false);
  const [sought, setSought] = useState("");
  const { source } = sheet;
  const table = [...(reading?.inspection.tables ?? []), ...(draft.opened?.bare.tables ?? [])].find(
    (each) => each.source === source && each.kind,
  );
  const header = table?.header_row ?? sheet.rows[0].number;
  const letters = Array.from(
    { length: Math.min(mostColumns, most(sheet.rows.slice(0, 1000).map(({ cells }) => cells.length))) },
    (_, column) => lettersOf(column),
  );
  const titleOf = (column: number) =>
    table?.columns.find(({ letter }) => letter === letters[column])?.title ??
    sheet.rows.find(({ number }) => number === header)?.cells[column] ??
    "";
  const remarks = (reading?.inspection.diagnostics ?? []).filter(
    (each) => each.table === source && each.row && each.severity !== "note",
  );
  const isLeftOut = (row: number) => draft.rows.some((each) => each.table === source && each.row === row);
  const troubled = new Set(
    [...remarks, ...draft.rows, ...draft.cells].flatMap((each) => (each.table === source ? (each.row ?? []) : [])),
  );
  const matches = ({ number, cells }: Sheet["rows"][number]) =>
    number > header &&
    (!onlyFaults || troubled.has(number)) &&
    (!sought || cells.some((cell) => cell.toLowerCase().includes(sought.toLowerCase())));
  const rows = sheet.rows.filter(matches);
  const lastPage = Math.max(0, Math.ceil(rows.length / rowsAPage) - 1);
  const shownPage = Math.min(page, lastPage);

  const drawRow = ({ number, cells }: Sheet["rows"][number]) => {
    const own = isLeftOut(number) ? [] : remarks.filter(({ row }) => row === number);
    const skipped = table?.left_out.find(({ row }) => row === number);
    const places =
      table?.kind === "orders"
        ? [...(reading?.inspection.unplaced ?? []), ...(reading?.inspection.locations ?? [])]
        : [];
    const place = own.length > 0 ? places.find((each) => each.rows.includes(number)) : undefined;
    const use = (isUsed: boolean) =>
      changeDraft({
        rows: isUsed
          ? draft.rows.filter((each) => each.table !== source || each.row !== number)
          : [...draft.rows, { table: source, row: number }],
      });
    const drawCell = (letter: string, column: number) => {
      const mended = draft.cells.find((each) => each.table === source && each.row === number && each.column === letter);
      const mend = (text: string) => {
        const others = draft.cells.filter((each) => each !== mended);
        changeDraft({
          cells:
            text === (cells[column] ?? "") ? others : [...others, { table: source, row: number, column: letter, text }],
        });
      };
      const remark = own.find((each) => each.column === letter);
      return (
        <td class={remark?.severity ?? (mended ? "mended" : "")}>
          <input
            key={mended?.text}
            aria-label={`${titleOf(column) || letter}, row ${number}`}
            aria-invalid={remark?.severity === "error"}
            title={remark && plainWords(remark.message)}
            defaultValue={mended?.text ?? cells[column] ?? ""}
            onChange={(event) => mend(event.currentTarget.value)}
          />
        </td>
      );
    };
    return [
      <tr key={number} class={isLeftOut(number) || skipped ? "left-out" : ""}>
        <th scope="row">
          <label>
            <input
              type="checkbox"
              aria-label={`Use row ${number}`}
              checked={!isLeftOut(number)}
              onChange={(event) => use(event.currentTarget.checked)}
            />{" "}
            {number}
          </label>
        </th>
        {letters.map(drawCell)}
      </tr>,
      (own.length > 0 || skipped) && (
        <tr key={`${number} remarks`} class="remarks">
          <td colSpan={letters.length + 1}>
            <div>
              {own.map(({ severity, message }) => (
                <div class={severity}>{plainWords(message.replace(`${source}, `, ""))}</div>
              ))}
              {skipped && (
                <div>
                  Row {number} is left out: {plainWords(skipped.reason).toLowerCase()}
                </div>
              )}
              {place && !own.some(({ column }) => column) && (
                <button type="button" onClick={() => onPlace(place.id)}>
                  Put it on the map
                </button>
              )}
            </div>
          </td>
        </tr>
      ),
    ];
  };

  return (
    <>
      <div class="row">
        <input
          type="search"
          aria-label="Find a row"
          placeholder="Find a row"
          value={sought}
          onInput={(event) => setSought(event.currentTarget.value)}
        />
        <Tick
          label={`Only rows with faults or corrections (${troubled.size})`}
          value={onlyFaults}
          onChange={setOnlyFaults}
        />
        <span class="grow" />
        <button type="button" disabled={shownPage === 0} onClick={() => setPage(shownPage - 1)}>
          Back
        </button>
        <span class="quiet">
          Page {shownPage + 1} of {lastPage + 1}, {counted(rows.length, "row")}
        </span>
        <button type="button" disabled={shownPage === lastPage} onClick={() => setPage(shownPage + 1)}>
          Next
        </button>
      </div>
      <div id="grid" class="scroll">
        <table>
          <thead>
            <tr>
              <th scope="col">Row</th>
              {letters.map((letter, column) => (
                <th scope="col">
                  <RoleChoice draft={draft} sheet={sheet} reading={reading} letter={letter} title={titleOf(column)} />
                  <div title={titleOf(column)}>{titleOf(column) || letter}</div>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>{rows.slice(shownPage * rowsAPage, (shownPage + 1) * rowsAPage).flatMap(drawRow)}</tbody>
        </table>
      </div>
      <div class="quiet">
        Type over a cell to mend it. Columns that are not used still reach the drivers, with each order.
      </div>
    </>
  );
}
