// The editor of every table. It holds each cell as typed; the server parses and checks them.

import { Autosave } from "./autosave.js"
import { pastedRange } from "./clipboard.js"
import { element } from "./dom.js"

const UNDO_DEPTH = 100
const config = JSON.parse(document.getElementById("sheet-config").textContent)
const { columns, single, editable } = config
const root = document.querySelector("[data-sheet]")
const growable = editable && !config.fixedRows

// A row is {key, cells}. The key is this page's own, and outlives undo and the server's new ids.
let rows = []
let lastKey = 0
let typingIn = null
let autosave = null
const ids = new Map()
const keysOfSent = new WeakMap()
const history = { undo: [], redo: [] }

function newRow(values = {}) {
  lastKey += 1
  ids.set(lastKey, values.id ?? null)
  return { key: lastKey, cells: columns.map((column) => values[column.name] ?? "") }
}

const isBlank = (row) => !single && row.cells.every((text) => !text.trim())
const control = (y, x) => root.querySelector(`[data-y="${y}"][data-x="${x}"]`)
const position = (node) => (node?.dataset.y ? [Number(node.dataset.y), Number(node.dataset.x)] : null)

// Drawing

function input(column, text, y, x) {
  const label = single ? column.heading : `${column.heading}, строка ${y + 1}`
  const shared = { id: `cell-${y}-${x}`, "data-y": y, "data-x": x, "aria-label": label }
  let node
  if (column.locked) {
    node = element("textarea", { ...shared, rows: 1, readonly: true })
  } else if (column.choices.length) {
    const options = [...new Set(["", ...column.choices, text])]
    node = element("select", shared, ...options.map((option) => new Option(option, option)))
  } else if (column.kind === "text" && !column.suggestions.length) {
    node = element("textarea", { ...shared, rows: 1 })
  } else {
    const list = column.suggestions.length ? `suggestions-${x}` : null
    const placeholder = { date: "дд.мм.гггг", time: "чч:мм" }[column.kind]
    node = element("input", { ...shared, list, placeholder, autocomplete: "off" })
  }
  node.value = text
  return node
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
    tool("×", "Удалить строку", () => edit(() => rows.splice(y, 1), [Math.max(y - 1, 0), 0])),
  )
}

function gridTable() {
  const headings = columns.map((column) => element("th", { scope: "col", class: kindClass(column) }, column.heading, hint(column)))
  if (growable) headings.push(element("td"))
  const body = rows.map((row, y) =>
    element(
      "tr",
      {},
      element("th", { scope: "row" }, `${y + 1}`),
      ...columns.map((column, x) => element("td", { class: kindClass(column) }, input(column, row.cells[x], y, x))),
      growable ? rowTools(y) : "",
    ),
  )
  const head = element("thead", {}, element("tr", {}, element("td"), ...headings))
  return element("table", { class: "sheet", "aria-label": config.title }, head, element("tbody", {}, ...body))
}

function formTable() {
  const line = (column, x) =>
    element("tr", {}, element("th", { scope: "row" }, column.heading, hint(column)), element("td", {}, input(column, rows[0].cells[x], 0, x)))
  return element("table", { class: "sheet single", "aria-label": config.title }, ...columns.map(line))
}

function draw(focus = position(document.activeElement)) {
  if (!rows.length && (single || growable)) rows.push(newRow())
  const lists = columns.map((column, x) =>
    element("datalist", { id: `suggestions-${x}` }, ...column.suggestions.map((text) => new Option(text))),
  )
  root.replaceChildren(single ? formTable() : gridTable(), ...lists)
  if (!rows.length) root.append(element("p", { class: "hint" }, "В таблице нет строк."))
  if (focus) control(Math.min(focus[0], rows.length - 1), focus[1])?.focus()
}

function clearErrors() {
  for (const message of root.querySelectorAll(".error-text")) message.remove()
  for (const node of root.querySelectorAll("[aria-invalid]")) node.removeAttribute("aria-invalid")
}

// Editing

function remember() {
  history.undo = [...history.undo.slice(-UNDO_DEPTH), structuredClone(rows)]
  history.redo = []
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
  draw()
  autosave.changed(300)
}

function move(y, step, x) {
  if (rows[y + step]) edit(() => rows.splice(y + step, 0, ...rows.splice(y, 1)), [y + step, x])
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
  autosave.changed()
}

function onPaste(event) {
  const start = position(event.target) ?? position(document.activeElement)
  let range = start && pastedRange(event.clipboardData)
  if (!range) return
  event.preventDefault()
  const [top, left] = start
  if (single && range.every((cells) => cells.length === 1)) range = [range.flat()]
  if (range[0].every((text, dx) => text === columns[left + dx]?.heading)) range.shift()
  const height = (growable ? config.maxRows : rows.length) - top
  if (range.length > height || range.some((cells) => cells.slice(columns.length - left).some(Boolean))) {
    return alert("Диапазон не помещается в таблицу, ничего не вставлено. Скопируйте меньше ячеек или начните вставку левее и выше.")
  }
  edit(() => {
    for (const [dy, cells] of range.entries()) {
      const row = (rows[top + dy] ??= newRow())
      for (const [dx, text] of cells.slice(0, columns.length - left).entries()) row.cells[left + dx] = text
    }
  }, start)
}

function onKey(event) {
  const { target, key } = event
  const here = position(target)
  if (!here) return
  const [y, x] = here
  const vertical = { ArrowUp: -1, ArrowDown: 1, Enter: event.shiftKey ? -1 : 1 }[key]
  const whole = target.selectionStart == null || target.selectionEnd - target.selectionStart === target.value.length
  let next = null
  if (editable && (event.ctrlKey || event.metaKey) && ["KeyZ", "KeyY"].includes(event.code)) {
    if (event.code === "KeyY" || event.shiftKey) travel("redo", "undo")
    else travel("undo", "redo")
  } else if (event.altKey) {
    if (!vertical || !growable || target.matches("select, [list]")) return
    move(y, vertical, x)
  } else if (key === "Enter" && vertical > 0 && growable && y === rows.length - 1) addRow()
  else if (vertical) next = single ? control(0, x + vertical) : control(y + vertical, x)
  else if (event.shiftKey || single) return
  else if (key === "ArrowLeft" && (whole || target.selectionEnd === 0)) next = control(y, x - 1)
  else if (key === "ArrowRight" && (whole || target.selectionStart === target.value.length)) next = control(y, x + 1)
  else return
  event.preventDefault()
  next?.focus()
  next?.select?.()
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
  render(content) {
    const line = (tag, cells) => element("tr", {}, ...cells.map((text) => element(tag, {}, text)))
    const lines = [columns.map((column) => column.heading), ...cellsOf(content)]
    const shown = single ? columns.map((_, x) => lines.map((cells) => cells[x])) : lines
    return element("table", { class: "list" }, ...shown.map((cells, y) => line(y || single ? "td" : "th", cells)))
  },
  saved(reply, sent) {
    clearErrors()
    const [typed, stored] = [cellsOf(sent), cellsOf(reply)]
    for (const [index, key] of keysOfSent.get(sent).entries()) {
      if (!reply.rows[index]) continue
      ids.set(key, reply.rows[index].id)
      const y = rows.findIndex((row) => row.key === key)
      // Show each value as the server understood it, unless the user is still at it.
      for (const [x, text] of stored[index].entries()) {
        const node = control(y, x)
        const typing = node === document.activeElement && node === typingIn
        if (node && !typing && rows[y].cells[x] === typed[index][x]) node.value = rows[y].cells[x] = text
      }
    }
    if (reply.rows.length) document.querySelector("[data-while-empty]")?.remove()
    refreshDependants().catch(() => {})
  },
  refused(reply, sent) {
    clearErrors()
    for (const error of reply.errors ?? []) {
      const y = rows.findIndex((row) => row.key === keysOfSent.get(sent)[error.row])
      const node = control(y, columns.findIndex((column) => column.name === error.column))
      node?.setAttribute("aria-invalid", "true")
      node?.setAttribute("aria-describedby", `${node.id}-error`)
      node?.after(element("div", { class: "error-text", id: `${node.id}-error` }, error.message))
    }
  },
}

/** A gap in the map links here as `#column` or `#column:rowId`. */
function focusLinkedCell() {
  const [name, id] = location.hash.slice(1).split(":")
  const y = Math.max(rows.findIndex((row) => `${ids.get(row.key)}` === id), 0)
  control(y, columns.findIndex((column) => column.name === name))?.focus()
}

/** Parts of the page that are drawn from this table, such as a chart or the menu's marks. */
async function refreshDependants() {
  const page = new DOMParser().parseFromString(await (await fetch(location.pathname)).text(), "text/html")
  for (const node of document.querySelectorAll("[data-follows-sheet]")) {
    node.replaceChildren(...(page.getElementById(node.id) ?? node).childNodes)
  }
}

editor.load(config)
focusLinkedCell()
root.addEventListener("keydown", onKey)
if (editable) {
  autosave = new Autosave(editor, { version: config.version, delay: 3000 })
  root.addEventListener("input", onInput)
  root.addEventListener("change", () => autosave.later(0))
  document.addEventListener("paste", onPaste)
  const on = (name, action) => document.querySelector(`[data-${name}]`)?.addEventListener("click", action)
  on("add-row", addRow)
  on("undo", () => travel("undo", "redo"))
  on("redo", () => travel("redo", "undo"))
  on("typical", () => {
    const present = new Set(rows.map((row) => row.cells[0]))
    const missing = config.typical.map(newRow).filter((row) => !present.has(row.cells[0]))
    edit(() => (rows = [...rows.filter((row) => !isBlank(row)), ...missing]))
  })
  autosave.recover()
}
