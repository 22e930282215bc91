// A path on the drawing, and what each way of changing it would make of it. The server has the last word.

const moved = (times, by) => times.map((call) => call.map((minute) => (minute === null ? null : minute + by)))

export class Path {
  constructor(group) {
    const { left, startMin, mmPerMin, stations } = group.ownerSVGElement.dataset
    const levels = JSON.parse(stations)
    this.group = group
    this.route = JSON.parse(group.dataset.route)
    this.times = JSON.parse(group.dataset.times)
    this.ys = this.route.map((station) => levels[station].y)
    this.x = (minute) => Number(left) + (minute - startMin) * mmPerMin
    this.sections = this.route.slice(1).map((station, step) => Math.min(station, this.route[step]))
  }

  // The section and the intermediate station that lie nearest to the pointer.
  placeAt({ clientX, clientY }) {
    const { y } = new DOMPoint(clientX, clientY).matrixTransform(this.group.getScreenCTM().inverse())
    const nearest = (places, distance) => {
      const distances = places.map((_, step) => distance(step))
      return places[distances.indexOf(Math.min(...distances))]
    }
    const away = (step) => Math.abs(y - this.ys[step])
    return {
      section: nearest(this.sections, (step) => away(step) + away(step + 1) - Math.abs(this.ys[step] - this.ys[step + 1])),
      station: nearest(this.route.slice(1, -1), (step) => away(step + 1)),
    }
  }

  minutesIn(pixels) {
    return Math.round(pixels / this.group.getScreenCTM().a / (this.x(1) - this.x(0)))
  }

  // The new times with a few words about them, or nothing if the place is not on this path.
  changed({ kind, by, section, station, backward }, norms) {
    const { times } = this
    if (kind === "shift") return { times: moved(times, by), words: "вся нитка" }
    if (kind.startsWith("run_")) {
      const step = this.sections.indexOf(section) + 1
      if (!step) return null
      const [before, after] = kind === "run_forward" ? [0, by] : [by, 0]
      const run = times[step][0] - times[step - 1][1] + after - before
      return { times: [...moved(times.slice(0, step), before), ...moved(times.slice(step), after)], words: `время хода ${run} мин` }
    }
    const step = this.route.indexOf(station)
    if (step < 1 || step === times.length - 1) return null
    if (kind === "adjacent") return { times: times.with(step, moved([times[step]], by)[0]), words: "проследование станции" }
    const [came, left] = times[step]
    const stands = Math.max(left - came + (backward ? -by : by), 0)
    const made = (stands > 0) - (left > came)
    const comes = came + made * norms.stopMin
    const later = comes + stands + made * norms.startMin - left
    const stopped = [...times.slice(0, step), [comes, comes + stands], ...moved(times.slice(step + 1), later)]
    return { times: moved(stopped, backward ? -later : 0), words: stands ? `стоянка ${stands} мин` : "без стоянки" }
  }

  outline(times) {
    const line = document.createElementNS(this.group.namespaceURI, "polyline")
    const points = times.flatMap((call, step) => call.filter((minute) => minute !== null).map((minute) => [this.x(minute), this.ys[step]]))
    line.setAttribute("points", points.join(" "))
    return line
  }
}
