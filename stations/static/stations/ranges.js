// Where the cells of a pasted range go.

const plain = (text = "") => text.toLowerCase().replace("№", "номер").replace(/[^\p{L}]/gu, "")

/**
 * The range's rows without the table's own header, and the column for each of their cells.
 * A range lies over the columns in sight, unless its header or its width shows that it has the hidden ones too,
 * as one copied from an exported file does.
 */
export function layOut(range, columns, left, isShown) {
  const all = [...columns.keys()].slice(left)
  const shown = all.filter(isShown)
  const named = (targets) =>
    range[0].filter((text, n) => {
      const column = columns[targets[n]]
      return column && plain(text) && [column.heading, column.label].map(plain).includes(plain(text))
    }).length
  const best = named(all) > named(shown) ? all : shown
  if (range.length > 1 && named(best) * 2 >= range[0].length) return { lines: range.slice(1), targets: best }
  const isWide = range.some((cells) => cells.length > shown.length)
  return { lines: range, targets: isWide ? all : shown }
}

/**
 * Rows pasted whole over others are not those rows renamed: each takes the key of the row that had its name, or
 * a new one. So cells elsewhere that name a track go on naming that track, wherever it now stands.
 */
export function rekey(pasted, overwritten, newKey) {
  const nameOf = (row) => row.cells[0].trim().toLowerCase()
  const waiting = [...overwritten]
  for (const row of pasted) {
    const index = waiting.findIndex((old) => nameOf(old) === nameOf(row))
    const [old] = index < 0 ? [] : waiting.splice(index, 1)
    row.key = old?.key ?? newKey()
    row.cells = row.cells.map((text, x) => text ?? old?.cells[x] ?? "")
  }
}
