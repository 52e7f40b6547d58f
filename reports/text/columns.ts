/** A line for each row, with the cells in columns. The first `numberColumns` are set to the right. */
export function inColumns(rows: readonly (readonly string[])[], numberColumns = 0): string[] {
  const widths = rows[0].map((_, at) =>
    rows.reduce((most, row) => Math.max(most, row[at].length), 0),
  );
  const padded = (cell: string, at: number): string =>
    at < numberColumns ? cell.padStart(widths[at]) : cell.padEnd(widths[at]);
  return rows.map((row) => row.map(padded).join('  ').trimEnd());
}
