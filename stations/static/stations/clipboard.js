/** The pasted range as rows of text, or null when the clipboard holds none. */
export function pastedRange(clipboard) {
  const text = clipboard.getData("text/plain")
  return fromHtml(clipboard.getData("text/html")) ?? (text ? fromTabs(text) : null)
}

/** Word and Excel both offer a table. Its cells may hold line breaks, and may be merged. */
function fromHtml(html) {
  // Styles go first: the page's security policy objects to them even in a document that is never shown.
  const bare = html.replace(/<style[^]*?<\/style>/gi, "").replace(/<[a-z][^<>]*>/gi, (tag) => tag.replace(/\sstyle\s*=/gi, " data-style="))
  const table = new DOMParser().parseFromString(bare, "text/html").querySelector("table")
  if (!table?.rows.length) return null
  for (const node of table.querySelectorAll("br, p")) node.after(" ")
  const grid = [...table.rows].map(() => [])
  for (const [y, row] of [...table.rows].entries()) {
    let x = 0
    for (const cell of row.cells) {
      while (grid[y][x] !== undefined) x += 1
      const text = cell.textContent.replace(/\s+/g, " ").trim()
      for (const covered of grid.slice(y, y + Math.max(cell.rowSpan, 1))) {
        for (let dx = 0; dx < cell.colSpan; dx += 1) covered[x + dx] = dx ? "" : text
      }
    }
  }
  return grid.map((row) => Array.from(row, (text) => text ?? ""))
}

function fromTabs(text) {
  const rows = [[]]
  const cells = text.replace(/\r\n?/g, "\n").replace(/\n$/, "").matchAll(/(?:"((?:[^"]|"")*)"|([^\t\n]*))(\t|\n|$)/g)
  for (const [, quoted, bare, end] of cells) {
    rows.at(-1).push((quoted?.replaceAll('""', '"') ?? bare).replace(/\s+/g, " ").trim())
    if (!end) break
    if (end === "\n") rows.push([])
  }
  return rows
}
