// The map's findings on a table, shown on its cells and listed below it. They warn; the table is saved as it is.

import { element, placeBeside } from "./dom.js"

export class Findings {
  /** `sheet` has: version(), of the rows last stored; cell({row, column}), its control; and redecorate(). */
  constructor(root, sheet) {
    Object.assign(this, { sheet, found: [], asked: 0 })
    this.list = document.querySelector("[data-findings]")
    this.tip = element("div", { class: "finding-tip", "aria-hidden": "true", hidden: true })
    this.announcer = element("div", { class: "visually-hidden", "aria-live": "polite" })
    this.list.after(this.tip, this.announcer)
    for (const type of ["focusin", "mouseover"]) {
      root.addEventListener(type, ({ target }) => this.explain(target.closest("td")?.querySelector("[data-y]")))
    }
    root.addEventListener("mouseleave", () => this.explain(document.activeElement))
    root.addEventListener("focusout", () => this.explain(null))
    addEventListener("scroll", () => this.explain(this.explained), true)
    addEventListener("keydown", ({ key }) => key === "Escape" && this.explain(null))
  }

  async refresh() {
    this.asked += 1
    const turn = this.asked
    const reply = await fetch("?findings", { headers: { Accept: "application/json" }, redirect: "error" })
      .then((response) => (response.ok ? response.json() : null))
      .catch(() => null)
    if (turn !== this.asked || (reply && reply.version !== this.sheet.version())) return
    const known = new Set(this.found.map(({ text }) => text))
    this.found = reply?.findings ?? []
    const fresh = this.found.filter(({ text, explanation }) => !explanation && !known.has(text))
    this.announcer.textContent = fresh.map(({ text }) => `Замечание: ${text}`).join(" ")
    const failure = element("p", { class: "hint" }, "Проверить данные на противоречия сейчас не удалось.")
    this.list.replaceChildren(...(reply ? this.notices() : [failure]))
    this.sheet.redecorate()
    this.explain(document.activeElement)
  }

  /** Mark the cells. A cell that the server refused tells only of that. */
  mark() {
    this.byCell = new Map()
    for (const [index, finding] of this.found.entries()) {
      for (const node of new Set(finding.cells.map(this.sheet.cell))) {
        if (!node || node.hasAttribute("aria-invalid")) continue
        this.byCell.set(node, [...(this.byCell.get(node) ?? []), { ...finding, id: `finding-${index}` }])
      }
    }
    for (const [node, findings] of this.byCell) {
      node.setAttribute("aria-describedby", findings.map(({ id }) => id).join(" "))
      node.parentElement.dataset.finding = findings.every(({ explanation }) => explanation) ? "explained" : "open"
    }
  }

  names(column) {
    return this.found.some(({ cells }) => cells.some((cell) => cell.column === column))
  }

  explain(node) {
    const findings = node?.isConnected && this.byCell?.get(node)
    this.explained = node
    this.tip.hidden = !findings
    if (!findings) return
    this.tip.replaceChildren(...findings.map((finding) => element("p", {}, wording(finding))))
    placeBeside(this.tip, node.parentElement)
  }

  notices() {
    const items = this.found.map((finding, index) => {
      const onclick = () => this.sheet.cell(finding.cells[0])?.focus()
      const link = finding.cells.length ? element("button", { type: "button", onclick }, "К ячейке") : ""
      return element("li", {}, element("span", { id: `finding-${index}` }, wording(finding)), " ", link)
    })
    const group = (isExplained, kind, title) => {
      const own = items.filter((_, index) => Boolean(this.found[index].explanation) === isExplained)
      return own.length ? [element("div", { class: kind }, title, element("ul", {}, ...own))] : []
    }
    return [
      ...group(false, "notice warning", "Данные сохранены, но в них есть противоречия. Исправьте или объясните их:"),
      ...group(true, "hint", "Противоречия с объяснением:"),
    ]
  }
}

const wording = ({ text, explanation }) => (explanation ? `${text} Пояснение: ${explanation}` : text)
