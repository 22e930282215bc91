// Zooms and pans a train graph inside any [data-graph], and shows a train's times on hover and focus.
// The drawing's own axes give way to ones that stay in sight and keep their size.
"use strict";
{
  const SVG = "http://www.w3.org/2000/svg";
  const MAX_SCALE = 24; // pixels to a millimetre
  const LEGIBLE_SCALE = 3.4;
  const STEP = 1.4;
  const NAME_PX = 14;

  const make = (tag, className, text = "") =>
    Object.assign(document.createElement(tag), { className, textContent: text });
  const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
  const two = (number) => String(number).padStart(2, "0");
  const clock = (minute) => (minute === null ? "" : `${two(Math.floor(minute / 60) % 24)}:${two(minute % 60)}`);

  class Viewer {
    // A drawing that takes another's place opens where that one was left.
    constructor(svg, former) {
      const data = svg.dataset;
      this.svg = svg;
      this.stations = JSON.parse(data.stations);
      this.start = Number(data.startMin);
      this.end = Number(data.endMin);
      this.x = (minute) => Number(data.left) + (minute - this.start) * data.mmPerMin;
      this.bounds = { left: this.x(this.start) - 3, right: this.x(this.end) + 3, top: +data.top, bottom: +data.bottom };
      this.view = { x: this.bounds.left, y: this.bounds.top, scale: 0 };
      if (former) {
        const minute = former.start + (former.view.x - former.x(former.start)) / (former.x(1) - former.x(0));
        const y = former.view.y - former.stations[0].y + this.stations[0].y;
        this.view = { x: this.x(minute), y, scale: former.view.scale };
      }
      this.pointers = new Map();
      this.build();
      this.prepareTrains();
      this.listen();
      new ResizeObserver(() => this.show()).observe(this.stage);
      this.show();
    }

    build() {
      const { svg, bounds } = this;
      const root = make("div", "graph-viewer");
      const outer = svg.ownerSVGElement ?? svg; // a document's figure wraps the drawing in another
      outer.replaceWith(root);
      this.stage = make("div", "graph-stage");
      this.stage.tabIndex = 0;
      this.stage.setAttribute("role", "group");
      this.stage.setAttribute("aria-label", "График движения. Стрелки – сдвиг, плюс и минус – масштаб, 0 – весь график");
      this.stage.style.setProperty("--graph-height", `${Math.ceil((bounds.bottom - bounds.top) * 4.2)}px`);
      this.stage.append(svg);
      this.hours = make("div", "graph-hours");
      this.names = make("div", "graph-names");
      for (const axis of [this.hours, this.names]) axis.setAttribute("aria-hidden", "true");
      for (const { name, km } of this.stations) {
        const label = make("div", "graph-name");
        label.title = name;
        label.append(make("span", "", name), make("i", "", km.toLocaleString("ru", { maximumFractionDigits: 1 })));
        this.names.append(label);
      }
      this.tip = make("div", "graph-tip");
      this.tip.setAttribute("role", "tooltip");
      this.tip.hidden = true;
      root.append(this.toolbar(), make("i", "graph-corner", "км"), this.hours, this.names, this.stage, this.tip);
      root.append(this.legend());
      for (const axis of svg.querySelectorAll("[data-axis]")) axis.remove();
    }

    toolbar() {
      const bar = make("div", "graph-tools");
      for (const [text, name, act] of [
        ["+", "Увеличить", () => this.zoom(STEP)],
        ["−", "Уменьшить", () => this.zoom(1 / STEP)],
        ["Весь график", "Весь график", () => this.zoom(0)],
      ]) {
        const button = Object.assign(make("button", "", text), { type: "button", title: name, ariaLabel: name });
        button.addEventListener("click", act);
        bar.append(button);
      }
      bar.append(make("span", "", "Колесо мыши – масштаб, перетаскивание – сдвиг. Наведите на нитку, чтобы увидеть расписание."));
      return bar;
    }

    legend() {
      const group = this.svg.querySelector("[data-axis=legend]");
      const { width, height } = this.svg.viewBox.baseVal;
      const legend = document.createElementNS(SVG, "svg");
      const shown = Math.min(width, 290);
      legend.setAttribute("class", "graph-legend");
      legend.setAttribute("viewBox", `0 ${height - 6} ${shown} 6`);
      legend.setAttribute("width", shown * 4.4);
      legend.append(group);
      group.removeAttribute("data-axis");
      return legend;
    }

    prepareTrains() {
      for (const train of this.svg.querySelectorAll("[data-train]")) {
        const title = train.querySelector("title");
        const reach = train.querySelector("path").cloneNode();
        reach.setAttribute("class", "graph-reach");
        train.setAttribute("tabindex", "0");
        train.setAttribute("role", "img");
        train.setAttribute("aria-label", title.textContent);
        title.remove();
        train.append(reach);
      }
    }

    listen() {
      const { stage } = this;
      stage.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
      stage.addEventListener("keydown", (event) => this.key(event));
      stage.addEventListener("pointerdown", (event) => {
        // Another script takes a drag for itself by preventing its default.
        if (event.button === 0 && !event.defaultPrevented) this.pointers.set(event.pointerId, event);
      });
      // A finger has no hover, so a tap shows the times.
      stage.addEventListener("click", (event) =>
        this.describe(event.target.closest("[data-train]"), event.clientX, event.clientY),
      );
      stage.addEventListener("pointermove", (event) => this.move(event));
      for (const type of ["pointerup", "pointercancel", "pointerleave"]) {
        stage.addEventListener(type, (event) => this.pointers.delete(event.pointerId));
      }
      stage.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && this.describe(null));
      stage.addEventListener("focusin", (event) => this.focus(event.target));
      stage.addEventListener("focusout", () => this.describe(null));
    }

    wheel(event) {
      const before = this.view.scale;
      const unit = event.deltaMode ? 30 : 1;
      if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) {
        this.pan((event.deltaX || event.deltaY) * unit, 0);
      } else {
        this.zoom(Math.exp(-event.deltaY * unit * 0.002), event.clientX, event.clientY);
        if (this.view.scale === before && !event.ctrlKey) return; // at the limit the page scrolls
      }
      event.preventDefault();
    }

    key(event) {
      const act = {
        ArrowLeft: () => this.pan(-80, 0),
        ArrowRight: () => this.pan(80, 0),
        ArrowUp: () => this.pan(0, -80),
        ArrowDown: () => this.pan(0, 80),
        Home: () => this.pan(-Infinity, 0),
        End: () => this.pan(Infinity, 0),
        "+": () => this.zoom(STEP),
        "=": () => this.zoom(STEP),
        "-": () => this.zoom(1 / STEP),
        0: () => this.zoom(0),
        Escape: () => this.describe(null),
      }[event.key];
      if (!act || event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return;
      event.preventDefault();
      act();
    }

    move(event) {
      const last = this.pointers.get(event.pointerId);
      if (!last) return this.describe(event.target.closest("[data-train]"), event.clientX, event.clientY);
      const other = [...this.pointers.values()].find((pointer) => pointer !== last);
      const apart = (a, b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);
      if (!this.stage.hasPointerCapture(event.pointerId) && apart(event, last) < 3) return; // still a click
      this.stage.setPointerCapture(event.pointerId);
      this.pointers.set(event.pointerId, event);
      if (other) this.zoom(apart(event, other) / (apart(last, other) || 1), other.clientX, other.clientY);
      else this.pan(last.clientX - event.clientX, last.clientY - event.clientY);
    }

    focus(train) {
      if (!train.matches("[data-train]:focus-visible")) return;
      const line = train.querySelector("path");
      const { x, y } = line.getPointAtLength(0);
      const { view } = this;
      const [width, height] = [this.stage.clientWidth / view.scale, this.stage.clientHeight / view.scale];
      if (x < view.x || x > view.x + width * 0.8) view.x = x - width / 4;
      if (y < view.y || y > view.y + height) view.y = y - height / 2;
      this.show();
      const [box, stage] = [line, this.stage].map((each) => each.getBoundingClientRect());
      const [left, right] = [box.left, box.right].map((x) => clamp(x, stage.left, stage.right));
      this.describe(train, right, Math.max(box.top, stage.top), left);
    }

    pan(right, down) {
      this.view.x += right / this.view.scale;
      this.view.y += down / this.view.scale;
      this.show();
    }

    // The point under the pointer, or else the middle, stays where it is.
    zoom(factor, clientX, clientY) {
      const { view } = this;
      const box = this.stage.getBoundingClientRect();
      const x = clientX === undefined ? box.width / 2 : clientX - box.left;
      const y = clientY === undefined ? box.height / 2 : clientY - box.top;
      const scale = clamp(view.scale * factor, Math.min(...this.fits()), MAX_SCALE);
      view.x += x / view.scale - x / scale;
      view.y += y / view.scale - y / scale;
      view.scale = scale;
      this.show();
    }

    // The scales at which the whole period, and the whole line, are in sight.
    fits() {
      const { left, right, top, bottom } = this.bounds;
      return [this.stage.clientWidth / (right - left), this.stage.clientHeight / (bottom - top)];
    }

    show() {
      const { view, bounds, stage } = this;
      if (!stage.clientWidth) return; // hidden for now
      const [period, line] = this.fits();
      view.scale ||= period >= LEGIBLE_SCALE ? Math.min(period, line) : line;
      const [width, height] = [stage.clientWidth / view.scale, stage.clientHeight / view.scale];
      view.x = clamp(view.x, bounds.left, Math.max(bounds.left, bounds.right - width));
      const lowest = bounds.bottom - height; // above the top when the line leaves room, which centres it
      view.y = lowest < bounds.top ? (bounds.top + lowest) / 2 : clamp(view.y, bounds.top, lowest);
      this.svg.setAttribute("viewBox", `${view.x} ${view.y} ${width} ${height}`);
      this.showNames();
      this.showHours();
      this.describe(null);
    }

    showNames() {
      let free = -Infinity;
      this.stations.forEach(({ y }, index) => {
        const label = this.names.children[index];
        const at = (y - this.view.y) * this.view.scale;
        const top = Math.max(at, free); // a crowded name moves a little, or waits for a closer look
        const fits = top - at < NAME_PX * 0.6 && at >= 0 && at <= this.stage.clientHeight;
        label.style.visibility = fits ? "" : "hidden";
        label.style.top = `${top}px`;
        if (fits) free = top + NAME_PX;
      });
    }

    showHours() {
      const perMinute = (this.x(1) - this.x(0)) * this.view.scale;
      const step = [10, 30, 60, 120, 240].find((minutes) => minutes * perMinute >= (minutes < 60 ? 70 : 40)) ?? 720;
      const labels = [];
      for (let minute = Math.ceil(this.start / step) * step; minute <= this.end; minute += step) {
        const at = (this.x(minute) - this.view.x) * this.view.scale;
        if (at < 0 || at > this.stage.clientWidth) continue;
        const label = make(minute % 60 ? "span" : "b", "", clock(minute));
        label.style.left = `${clamp(at, 16, this.stage.clientWidth - 18)}px`;
        labels.push(label);
      }
      this.hours.replaceChildren(...labels);
    }

    // The times go to the right of the point, or, without room there, to the left of leftX.
    describe(train, clientX, clientY, leftX = clientX) {
      const { tip } = this;
      if (train !== this.current) {
        this.current?.classList.remove("graph-current");
        train?.classList.add("graph-current");
        this.current = train;
        tip.hidden = !train;
        if (train) tip.replaceChildren(make("b", "", train.getAttribute("aria-label").split(": ")[0]), this.timetable(train));
      }
      if (!train) return;
      const fitsRight = clientX + 18 + tip.offsetWidth < document.documentElement.clientWidth;
      tip.style.left = `${Math.max(4, fitsRight ? clientX + 18 : leftX - 18 - tip.offsetWidth)}px`;
      tip.style.top = `${Math.max(4, Math.min(clientY + 12, innerHeight - tip.offsetHeight - 4))}px`;
    }

    timetable(train) {
      const route = JSON.parse(train.dataset.route);
      const table = make("div", "graph-times");
      table.append(...["Станция", "Приб.", "Отпр."].map((name) => make("i", "", name)));
      JSON.parse(train.dataset.times).forEach(([arrival, departure], step) => {
        const cells = [this.stations[route[step]].name, arrival === departure ? "–" : clock(arrival), clock(departure)];
        table.append(...cells.map((text) => make("span", "", text)));
      });
      return table;
    }
  }

  const viewers = new WeakMap(); // by the element with data-graph
  const enhance = () => {
    for (const svg of document.querySelectorAll("[data-graph] svg[data-stations]")) {
      const host = svg.closest("[data-graph]");
      if (svg.closest(".graph-viewer")) continue;
      const former = viewers.get(host);
      viewers.set(host, new Viewer(svg, former?.svg.isConnected ? undefined : former));
    }
  };
  // A script that puts a new drawing on the page announces it with "graph:drawn".
  for (const type of ["DOMContentLoaded", "graph:drawn"]) document.addEventListener(type, enhance);
  enhance();
}
