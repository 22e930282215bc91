// The editor of every table. It holds each cell as typed; the server parses and checks them.

import { Autosave } from "./autosave.js"
import { pastedRange } from "./clipboard.js"
import { askBeforeSaving } from "./confirmation.js"
import { element } from "./dom.js"
import { Findings } from "./findings.js"
import { mergeRows } from "./merge.js"
import { openPicker } from "./picker.js"
import { layOut, rekey } from "./ranges.js"

const UNDO_DEPTH = 100
const NAME_DELAY_MS = 60000
const FORMATS = { date: "дд.мм.гггг", time: "чч:мм" }
const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] }
const config = JSON.parse(document.getElementById("sheet-config").textContent)
const { columns, single, editable } = config
const root = document.querySelector("[data-sheet]")
const growable = editable && !config.fixedRows

// A row is {key, cells}. The key is this page's own, and outlives undo and the server's new ids.
let rows = []
let lastKey = 0
let typingIn = null
let autosave = null
let base = config // the rows and version that the server last confirmed
let errors = [] // {key, x, message}, from the last refused save
let guidance = config.guidance ?? {} // by a row's id: its implied values, and the cells that do not apply in it
let refreshes = 0
const ids = new Map()
const keysOfSent = new WeakMap()
const history = { undo: [], redo: [] }

function newRow(values = {}) {
  lastKey += 1
  ids.set(lastKey, values.id ?? null)
  return { key: lastKey, cells: columns.map((column) => values[column.name] ?? "") }
}

const isBlank = (row) => !single && row.cells.every((text) => !text.trim())
const isLocked = (y, x) => columns[x].locked || (columns[x].frozen && ids.get(rows[y].key) != null)
const button = (name) => document.querySelector(`[data-${name}]`)
const control = (y, x) => root.querySelector(`[data-y="${y}"][data-x="${x}"]`)
const position = (node) => (node?.dataset.y ? [Number(node.dataset.y), Number(node.dataset.x)] : null)

/** A column that does not apply is hidden, unless there is something to see in it. */
function isShown(x) {
  const { applies, name } = columns[x]
  if (applies !== false || location.hash.slice(1).split(":")[0] === name || findings?.names(name)) return true
  return rows.some((row) => row.cells[x]) || errors.some((error) => error.x === x) || position(document.activeElement)?.[1] === x
}

function nextColumn(x, step) {
  let next = x + step
  while (step && columns[next] && !isShown(next)) next += step
  return next
}

// Drawing

function input(column, text, y, x) {
  const label = single ? column.heading : `${column.heading}, строка ${y + 1}`
  const shared = { id: `cell-${y}-${x}`, "data-y": y, "data-x": x, "aria-label": label }
  let node
  if (isLocked(y, x)) {
    node = element("textarea", { ...shared, rows: 1, readonly: true })
  } else if (column.choices.length) {
    const options = [...new Set(["", ...column.choices, text])]
    node = element("select", shared, ...options.map((option) => new Option(option, option)))
  } else if (column.kind === "text" && !column.suggestions.length) {
    node = element("textarea", { ...shared, rows: 1, "aria-haspopup": column.picker && "dialog" })
  } else {
    const list = column.suggestions.length ? `suggestions-${x}` : null
    node = element("input", { ...shared, list, autocomplete: "off" })
  }
  node.value = text
  return node
}

function pickButton(column, y, x) {
  if (!column.picker) return ""
  const onclick = () => openPicker(control(y, x), column.picker)
  return element("button", { type: "button", class: "pick", tabindex: -1, "aria-label": "Выбрать из списка", onclick }, "▾")
}

const hint = (column) => (column.hint ? element("div", { class: "hint" }, column.hint) : "")
const kindClass = (column) => (column.short ? "short" : column.kind)

function rowTools(y) {
  const tool = (sign, title, onclick) =>
    element("button", { type: "button", tabindex: sign === "×" ? 0 : -1, title, "aria-label": `${title} ${y + 1}`, onclick }, sign)
  return element(
    "td",
    { class: "tools" },
    tool("↑", "Поднять строку", () => move(y, -1, 0)),
    tool("↓", "Опустить строку", () => move(y, 1, 0)),
    tool("×", "Удалить строку", () => removeRow(y)),
  )
}

function gridTable() {
  const headings = columns.map((column, x) => element("th", { scope: "col", class: kindClass(column), "data-column": x }, column.heading, hint(column)))
  if (growable) headings.push(element("td"))
  const body = rows.map((row, y) =>
    element(
      "tr",
      {},
      element("th", { scope: "row" }, `${y + 1}`),
      ...columns.map((column, x) =>
        element("td", { class: kindClass(column), "data-column": x }, input(column, row.cells[x], y, x), pickButton(column, y, x)),
      ),
      growable ? rowTools(y) : "",
    ),
  )
  const head = element("thead", {}, element("tr", {}, element("td"), ...headings))
  return element("table", { class: "sheet", "aria-label": config.title }, head, element("tbody", {}, ...body))
}

function formTable() {
  const line = (column, x) =>
    element("tr", { "data-column": x }, element("th", { scope: "row" }, column.heading, hint(column)), element("td", {}, input(column, rows[0].cells[x], 0, x)))
  return element("table", { class: "sheet single", "aria-label": config.title }, element("tbody", {}, ...columns.map(line)))
}

function draw(focus = position(document.activeElement)) {
  if (!rows.length && (single || growable)) rows.push(newRow())
  const lists = columns.map((column, x) =>
    element("datalist", { id: `suggestions-${x}` }, ...column.suggestions.map((text) => new Option(text))),
  )
  root.replaceChildren(single ? formTable() : gridTable(), ...lists)
  decorate()
  if (!rows.length) root.append(element("p", { class: "hint" }, "В таблице нет строк."))
  if (focus) control(Math.min(focus[0], rows.length - 1), focus[1])?.focus()
}

/** All that is said of the cells besides their text. It never redraws them, so typing goes on. */
function decorate() {
  for (const message of root.querySelectorAll(".error-text")) message.remove()
  const shown = columns.map((_, x) => isShown(x))
  for (const node of root.querySelectorAll("[data-column]")) node.hidden = !shown[node.dataset.column]
  for (const node of root.querySelectorAll("[data-y]")) {
    for (const name of ["aria-invalid", "aria-describedby"]) node.removeAttribute(name)
    delete node.parentElement.dataset.finding
    guide(node)
  }
  button("implied-hint").hidden = !root.querySelector("td:not([hidden]) > .implied")
  for (const { key, x, message } of errors) {
    const node = control(rows.findIndex((row) => row.key === key), x)
    node?.setAttribute("aria-invalid", "true")
    node?.setAttribute("aria-describedby", `${node.id}-error`)
    node?.after(element("div", { class: "error-text", id: `${node.id}-error` }, message))
  }
  findings?.mark()
}

/** Show what an empty cell stands for, and whether it is needed in its row. */
function guide(node) {
  const [y, x] = position(node)
  const { name, kind, needed } = columns[x]
  const known = rows[y].cells[x] ? null : guidance[ids.get(rows[y].key)]
  const [implied, isIdle] = [known?.implied[name], Boolean(known?.idle.includes(name))]
  node.classList.toggle("implied", Boolean(implied))
  node.parentElement.classList.toggle("idle", isIdle)
  node.toggleAttribute("data-needed", needed && columns[x].applies !== false && !implied && !isIdle)
  node.title = implied ? `Следует из других данных: ${implied}` : isIdle ? "В этой строке не требуется" : ""
  if (node.matches("select")) node.options[0].text = implied ? `(${implied})` : ""
  else node.placeholder = implied ?? (node.readOnly ? " " : (FORMATS[kind] ?? " "))
}

// Editing

function remember() {
  history.undo = [...history.undo.slice(-UNDO_DEPTH), structuredClone(rows)]
  history.redo = []
  offerHistory()
}

function offerHistory() {
  for (const way of ["undo", "redo"]) button(way).disabled = !history[way].length
}

function edit(change, focus) {
  remember()
  typingIn = null
  change()
  draw(focus)
  autosave.changed(0)
}

function travel(from, to) {
  if (!history[from].length) return
  history[to].push(rows)
  rows = history[from].pop()
  typingIn = null
  offerHistory()
  draw()
  autosave.changed(300)
}

function move(y, step, x) {
  if (rows[y + step]) edit(() => rows.splice(y + step, 0, ...rows.splice(y, 1)), [y + step, x])
}

function removeRow(y) {
  if (config.removalWarning && ids.get(rows[y].key) && !confirm(config.removalWarning)) return
  edit(() => rows.splice(y, 1), [y, 0])
}

function addRow() {
  if (!isBlank(rows.at(-1))) rows.push(newRow())
  draw([rows.length - 1, 0])
}

function onInput({ target }) {
  const [y, x] = position(target)
  if (typingIn !== target) remember()
  typingIn = target
  rows[y].cells[x] = target.value
  guide(target)
  // Other tables follow a name, so half of one is not sent: it goes when the cell is left.
  autosave.changed(config.isNamedElsewhere && x === 0 ? NAME_DELAY_MS : undefined)
}

function onPaste(event) {
  const start = position(document.activeElement)
  let range = start && pastedRange(event.clipboardData)
  if (!range) return
  event.preventDefault()
  const [top, left] = start
  if (range.length === 1 && range[0].length === 1 && !document.activeElement.matches("select")) {
    return document.execCommand("insertText", false, range[0][0])
  }
  if (single && range.every((cells) => cells.length === 1)) range = [range.flat()]
  const { lines, targets } = layOut(range, columns, left, isShown)
  const height = (growable ? config.maxRows : rows.length) - top
  if (lines.length > height || lines.some((cells) => cells.slice(targets.length).some(Boolean))) {
    return alert("Диапазон не помещается в таблицу, ничего не вставлено. Скопируйте меньше ячеек или начните вставку левее и выше.")
  }
  const replacesRows = config.isNamedElsewhere && left === 0 && lines[0].length > 1
  edit(() => {
    const overwritten = rows.slice(top, top + lines.length)
    for (const [dy, cells] of lines.entries()) {
      if (replacesRows) rows[top + dy] = { cells: columns.map(() => null) }
      const row = (rows[top + dy] ??= newRow())
      for (const [dx, text] of cells.slice(0, targets.length).entries()) row.cells[targets[dx]] = text
    }
    if (replacesRows) rekey(rows.slice(top, top + lines.length), overwritten, () => newRow().key)
  }, start)
}

function onHistoryKey(event) {
  if (!(event.ctrlKey || event.metaKey) || !["KeyZ", "KeyY"].includes(event.code)) return
  const elsewhere = event.target.closest("input, textarea, dialog, [contenteditable]") && !root.contains(event.target)
  if (elsewhere) return
  event.preventDefault()
  if (event.code === "KeyY" || event.shiftKey) travel("redo", "undo")
  else travel("undo", "redo")
}

/** An arrow leaves a cell from the edge of its text, or at once when the whole text is selected. */
function leaves(node, key) {
  const { selectionStart: from, selectionEnd: to, value } = node
  if (from == null || to - from === value.length) return true
  const wrapped = node.scrollHeight > 2.2 * parseFloat(getComputedStyle(node).lineHeight)
  if (["ArrowUp", "ArrowDown"].includes(key) && !wrapped) return true
  return ["ArrowUp", "ArrowLeft"].includes(key) ? to === 0 : from === value.length
}

function onKey(event) {
  const { target, key } = event
  const here = position(target)
  const step = STEPS[key === "Enter" ? (event.shiftKey ? "ArrowUp" : "ArrowDown") : key]
  if (!here || !step || event.isComposing) return
  const [[y, x], [dy, dx]] = [here, step]
  if (key === "Enter" && (event.ctrlKey || event.metaKey) && growable) {
    rows.splice(y + 1, 0, newRow())
    draw([y + 1, 0])
  } else if (event.altKey && key === "ArrowDown" && columns[x].picker) {
    openPicker(target, columns[x].picker)
  } else if (event.altKey && key !== "Enter") {
    if (!dy || !growable || target.matches("select, [list]")) return
    move(y, dy, x)
  } else if (key === "Enter" && dy > 0 && growable && y === rows.length - 1) {
    addRow()
  } else if (key === "Enter" || (!event.shiftKey && !(single && dx) && leaves(target, key))) {
    const next = single ? control(0, nextColumn(x, dy)) : control(y + dy, nextColumn(x, dx))
    next?.focus()
    next?.select?.()
  } else return
  event.preventDefault()
}

// What Autosave needs

const cellsOf = (content) => content.rows.map((row) => columns.map((column) => row[column.name]))
const editor = {
  content() {
    const filled = rows.filter((row) => !isBlank(row))
    const named = (row) => Object.fromEntries(columns.map((column, x) => [column.name, row.cells[x]]))
    const content = { rows: filled.map((row) => ({ id: ids.get(row.key), ...named(row) })) }
    keysOfSent.set(content, filled.map((row) => row.key))
    return content
  },
  load(content) {
    rows = content.rows.map(newRow)
    draw()
  },
  same: (first, second) => JSON.stringify(cellsOf(first)) === JSON.stringify(cellsOf(second)),
  render(content, other) {
    const others = new Map(other.rows.map((row) => [row.id, row]))
    const cell = (row, { name }) => {
      const differs = row[name] !== (single ? other.rows[0] : others.get(row.id))?.[name]
      return element("td", { class: differs && "differs" }, row[name] ?? "")
    }
    const heading = (column) => element("th", {}, column.heading)
    const lines = single
      ? columns.map((column) => [heading(column), cell(content.rows[0] ?? {}, column)])
      : [columns.map(heading), ...content.rows.map((row) => columns.map((column) => cell(row, column)))]
    return element("table", { class: "list compared" }, ...lines.map((cells) => element("tr", {}, ...cells)))
  },
  merge(theirs, version) {
    if (version !== base.version || (single && !base.rows.length)) return null
    const merged = mergeRows(base.rows, editor.content().rows, theirs.rows, columns.map(({ name }) => name))
    return merged && { rows: merged }
  },
  saved(reply, sent) {
    base = reply
    errors = []
    const [typed, stored] = [cellsOf(sent), cellsOf(reply)]
    for (const [index, key] of keysOfSent.get(sent).entries()) {
      if (!reply.rows[index]) continue
      ids.set(key, reply.rows[index].id)
      const y = rows.findIndex((row) => row.key === key)
      // Show each value as the server understood it, unless the user is still at it.
      for (const [x, text] of stored[index].entries()) {
        const node = control(y, x)
        const typing = node === document.activeElement && node === typingIn
        if (node && isLocked(y, x)) node.readOnly = true
        if (node && !typing && rows[y].cells[x] === typed[index][x]) node.value = rows[y].cells[x] = text
      }
    }
    decorate()
    if (config.isNamedElsewhere && reply.consequences?.length) tell(reply.consequences)
    findings?.refresh()
    refreshDependants().catch(() => {})
  },
  refused(reply, sent) {
    errors = (reply.errors ?? []).map(({ row, column, message }) => ({
      key: keysOfSent.get(sent)[row],
      x: columns.findIndex(({ name }) => name === column),
      message,
    }))
    decorate()
  },
}

/** A gap in the map links here as `#column` or `#column:rowId`. */
function focusLinkedCell() {
  const [name, id] = location.hash.slice(1).split(":")
  const y = Math.max(rows.findIndex((row) => `${ids.get(row.key)}` === id), 0)
  control(y, columns.findIndex((column) => column.name === name))?.focus()
}

/** What is drawn from this table, such as a chart, the menu's marks or the implied values. */
async function refreshDependants() {
  const turn = ++refreshes
  const page = new DOMParser().parseFromString(await (await fetch(location.pathname)).text(), "text/html")
  if (turn !== refreshes) return
  for (const node of document.querySelectorAll("[data-follows-sheet]")) {
    node.replaceChildren(...(page.getElementById(node.id) ?? node).childNodes)
  }
  const fresh = JSON.parse(page.getElementById("sheet-config").textContent)
  if (!fresh.guidance || fresh.version !== base.version) return
  guidance = fresh.guidance
  for (const [x, { applies, suggestions }] of fresh.columns.entries()) {
    if (columns[x].suggestions.length !== suggestions.length || suggestions.some((text, n) => text !== columns[x].suggestions[n])) {
      root.querySelector(`#suggestions-${x}`).replaceChildren(...suggestions.map((text) => new Option(text)))
    }
    Object.assign(columns[x], { applies, suggestions })
  }
  decorate()
}

/** What a renaming did to the other tables. */
function tell(consequences) {
  const kind = consequences.some(({ serious }) => serious) ? "notice warning" : "notice"
  const items = consequences.map(({ text }) => element("li", {}, text))
  button("consequences").replaceChildren(element("div", { class: kind }, "Вслед за переименованием:", element("ul", {}, ...items)))
}

function cellAt({ row, column }) {
  const y = single ? 0 : rows.findIndex(({ key }) => row != null && ids.get(key) === row)
  return control(y, columns.findIndex(({ name }) => name === column))
}

const findings = config.hasFindings ? new Findings(root, { version: () => base.version, cell: cellAt, redecorate: decorate }) : null
findings?.refresh()
editor.load(config)
focusLinkedCell()
root.addEventListener("keydown", onKey)
root.addEventListener("click", ({ target }) => target.matches("td") && target.querySelector("[data-y]")?.focus())
if (editable) {
  autosave = new Autosave(editor, { version: config.version, delay: 3000 })
  if (config.asksFirst) askBeforeSaving(editor, autosave)
  root.addEventListener("input", onInput)
  root.addEventListener("change", () => autosave.later(0))
  document.addEventListener("paste", onPaste)
  document.addEventListener("keydown", onHistoryKey)
  const on = (name, action) => button(name)?.addEventListener("click", action)
  on("add-row", addRow)
  on("undo", () => travel("undo", "redo"))
  on("redo", () => travel("redo", "undo"))
  on("typical", () => {
    const present = new Set(rows.map((row) => row.cells[0]))
    const missing = config.typical.map(newRow).filter((row) => !present.has(row.cells[0]))
    edit(() => (rows = [...rows.filter((row) => !isBlank(row)), ...missing]))
  })
  offerHistory()
  autosave.recover()
}
