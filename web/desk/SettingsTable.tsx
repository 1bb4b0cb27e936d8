import { Table } from "../shared/Table";
import { capitalised } from "../shared/words";
import type { Shown } from "./jobs";

export function SettingsTable({ settings }: { settings: Shown[] }) {
  const rows = settings.map(({ label, value, from }) => [
    String(label),
    String(value),
    <span class="quiet">{capitalised(String(from))}</span>,
  ]);
  return (
    <div id="settings">
      <Table
        label="Each setting, and where it came from"
        kind="words"
        titles={["Setting", "In force", "From"]}
        rows={rows}
      />
    </div>
  );
}
