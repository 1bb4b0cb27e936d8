import type { ComponentChildren } from "preact";

interface Props {
  label: string;
  titles: ComponentChildren[];
  rows: ComponentChildren[][];
  /** "words" for columns that are not figures, and "cards" for rows that become cards on a phone. */
  kind?: string;
}

export function Table({ label, titles, rows, kind = "" }: Props) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: so that the keyboard can scroll it
    <section class={`scroll ${kind}`} tabIndex={0} aria-label={label}>
      <table>
        <thead>
          <tr>{titles.map((title) => (title ? <th scope="col">{title}</th> : <td />))}</tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr>
              {row.map((cell, column) => (
                <td data-title={typeof titles[column] === "string" ? titles[column] : ""}>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

/** The first ten lines, and the rest on request. Nothing if there are none. */
export function List({ title, lines }: { title: string; lines: ComponentChildren[] }) {
  if (lines.length === 0) return null;
  const items = (part: ComponentChildren[]) => (
    <ul>
      {part.map((line) => (
        <li>{line}</li>
      ))}
    </ul>
  );
  return (
    <>
      <h2>{title}</h2>
      {items(lines.slice(0, 10))}
      {lines.length > 10 && (
        <details>
          <summary>{lines.length - 10} more</summary>
          {items(lines.slice(10))}
        </details>
      )}
    </>
  );
}
