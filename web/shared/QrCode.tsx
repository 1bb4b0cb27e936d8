import qrcode from "qrcode-generator";

export function QrCode({ text, label }: { text: string; label: string }) {
  const code = qrcode(0, "L");
  code.addData(text);
  code.make();
  const size = code.getModuleCount();
  let dark = "";
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < size; column++) dark += code.isDark(row, column) ? `M${column} ${row}h1v1h-1z` : "";
  }
  return (
    <svg class="qr" viewBox={`-4 -4 ${size + 8} ${size + 8}`} role="img" aria-label={label}>
      <path d={dark} />
    </svg>
  );
}
