/**
 * Two people's edits of the rows `base`, as one list of rows; or null when they touch the same cell,
 * when one removed a row that the other changed, or when `theirs` stand in a new order.
 */
export function mergeRows(base, mine, theirs, names) {
  const [inBase, inMine, inTheirs] = [base, mine, theirs].map((rows) => new Map(rows.map((row) => [row.id, row])))
  const order = (rows, others) => rows.map((row) => row.id).filter((id) => others.has(id)).join()
  if (order(base, inTheirs) !== order(theirs, inBase)) return null
  const merged = new Map()
  for (const old of base) {
    const [my, their] = [inMine.get(old.id), inTheirs.get(old.id)]
    const changed = (row) => names.filter((name) => row && row[name] !== old[name])
    if (!my || !their) {
      if (changed(my ?? their).length) return null
    } else if (changed(my).some((name) => their[name] !== old[name] && their[name] !== my[name])) {
      return null
    } else {
      merged.set(old.id, { ...their, ...Object.fromEntries(changed(my).map((name) => [name, my[name]])) })
    }
  }
  const kept = mine.map((row) => (inBase.has(row.id) ? merged.get(row.id) : row)).filter(Boolean)
  return [...kept, ...theirs.filter((row) => !inBase.has(row.id))]
}
