// Who else has this subsection open.

import { post } from "../stations/dom.js"

const EVERY_MS = 10000

export function showPresence(notice, url) {
  async function announce() {
    const { data } = await post(url, {}).catch(() => ({ data: {} }))
    const others = data.others ?? []
    const text = `С этим подразделом сейчас ${others.length > 1 ? "работают" : "работает"} также: ${others.join(", ")}`
    notice.hidden = !others.length
    if (notice.textContent !== text) notice.textContent = text
  }

  addEventListener("pagehide", () => {
    const csrfmiddlewaretoken = document.querySelector("[name=csrfmiddlewaretoken]").value
    navigator.sendBeacon(url, new URLSearchParams({ leaving: "", csrfmiddlewaretoken }))
  })
  setInterval(announce, EVERY_MS)
  announce()
}
