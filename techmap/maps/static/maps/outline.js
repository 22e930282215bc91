// The outline points to edits that a closed tab left in this browser. Opening the subsection sends them.

import { hasUnsent } from "../stations/autosave.js"
import { element } from "../stations/dom.js"

export function markUnsent() {
  for (const link of document.querySelectorAll("#outline a:not([aria-current], :has(.unsent))")) {
    if (hasUnsent(link.pathname)) link.append(element("span", { class: "badge bad unsent" }, "не сохранено"))
  }
}

markUnsent()
