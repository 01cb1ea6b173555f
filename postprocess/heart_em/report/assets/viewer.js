// The controls of a 3D view. Its scenes share the camera, the cut, the time and the colour scale.

const UPRIGHT = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
const SLOWING = [1, 4, 20, 100];

/** A rotation, turned further about the picture's upright and then about its level axis. */
function turned([right, up, front], across, down) {
  const mix = (a, b, angle) => a.map((value, i) => Math.cos(angle) * value + Math.sin(angle) * b[i]);
  [right, front] = [mix(right, front, across), mix(front, right, -across)];
  return [right, mix(up, front, -down), mix(front, up, down)];
}

function written(value, span) {
  return value.toFixed(span >= 30 ? 0 : span >= 3 ? 1 : 2).replace(/^-(0\.?0*)$/, "$1").replace("-", "−");
}

class Viewer {
  constructor(root, data, scenes) {
    Object.assign(this, { root, data, scenes, zoom: 1, normal: null, playing: false, visible: true, shown: "" });
    this.home = data.isHeart ? UPRIGHT : turned(UPRIGHT, -0.45, 0.55);
    this.turn = this.home;
    this.start = Math.min(...scenes.map((scene) => scene.times[0]));
    this.end = Math.max(...scenes.map((scene) => scene.times.at(-1)));
    this.time = this.start;
    this.frame = this.framing();
    this.canvases = [...root.querySelectorAll("canvas")];
    this.painters = this.canvases.map((canvas, i) => new Painter(canvas, scenes[i]));
    this.canvases.forEach((canvas, i) => this.attachCanvas(canvas, i));
    this.attachControls();
    this.strips = [];
    if (this.end > this.start) this.attachTime();
    this.colourBy(this.part("[name^=quantity]")?.value);
  }

  part(selector) {
    return this.root.querySelector(selector);
  }

  framing() {
    const boxes = this.scenes.map((scene) => scene.bounds());
    const low = [0, 1, 2].map((k) => Math.min(...boxes.map((box) => box.low[k])));
    const half = [0, 1, 2].map((k) => (Math.max(...boxes.map((box) => box.high[k])) - low[k]) / 2);
    const radius = Math.hypot(...half);
    const [across, up] = this.home.map((axis) => 1.08 * axis.reduce((sum, x, k) => sum + Math.abs(x) * half[k], 0));
    const centre = low.map((value, k) => value + half[k]);
    return { centre, radius, halfWidth: across, halfHeight: Math.max(up, half[2]) };
  }

  attachCanvas(canvas, place) {
    let last = null;
    canvas.addEventListener("pointerdown", (event) => {
      last = event;
      canvas.setPointerCapture(event.pointerId);
    });
    canvas.addEventListener("pointermove", (event) => {
      if (last?.pointerId !== event.pointerId) return;
      this.turnBy((event.clientX - last.clientX) / 130, (event.clientY - last.clientY) / 130);
      last = event;
    });
    canvas.addEventListener("lostpointercapture", () => (last = null));
    canvas.addEventListener("wheel", (event) => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      this.zoomBy(Math.exp(-Math.max(-30, Math.min(30, event.deltaY)) / 150));
    }, { passive: false });
    canvas.addEventListener("keydown", (event) => {
      const arrow = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
      if (!arrow) return;
      event.preventDefault();
      this.turnBy(arrow[0] / 6, arrow[1] / 6);
    });
    canvas.addEventListener("webglcontextlost", (event) => event.preventDefault());
    canvas.addEventListener("webglcontextrestored", () => {
      this.painters[place] = new Painter(canvas, this.scenes[place]);
      this.request();
    });
    new ResizeObserver(() => this.request()).observe(canvas);
  }

  attachControls() {
    const on = (selector, type, act) => this.root.querySelectorAll(selector).forEach((control) =>
      control.addEventListener(type, () => act(control)));
    on("[name^=quantity]", "change", (choice) => this.colourBy(choice.value));
    on("[name^=cut]", "click", (choice) => this.cutAlong(choice.value));
    on(".depth", "input", () => this.request());
    on("[data-zoom]", "click", (button) => this.zoomBy(Number(button.dataset.zoom)));
    on(".reset", "click", () => {
      Object.assign(this, { turn: this.home, zoom: 1 });
      this.part("[name^=cut]").click();
    });
  }

  attachTime() {
    const slider = this.part(".time"), speed = this.part(".speed");
    Object.assign(slider, { min: this.start, max: this.end, step: (this.end - this.start) / 800, value: this.start });
    slider.addEventListener("input", () => {
      this.time = Number(slider.value);
      this.play(false);
    });
    for (const factor of SLOWING) speed.add(new Option(factor === 1 ? "Real time" : `${factor}× slower`, factor));
    speed.value = SLOWING.find((factor) => factor * (this.end - this.start) >= 2000) ?? SLOWING.at(-1);
    this.part(".play").addEventListener("click", () => this.play(!this.playing));
    new IntersectionObserver((changes) => {
      this.visible = changes.at(-1).isIntersecting;
      this.play(this.playing);
    }).observe(this.root);
    for (const caption of new Set(this.scenes.flatMap((scene) => Object.keys(scene.strips)))) this.addStrip(caption);
    this.play(!matchMedia("(prefers-reduced-motion: reduce)").matches);
  }

  addStrip(caption) {
    const strip = this.part("template").content.firstElementChild.cloneNode(true);
    const curves = this.scenes.map((scene) => scene.strips[caption] ?? []);
    const values = curves.flat().map(([, value]) => value);
    const low = Math.min(...values), span = Math.max(...values) - low || 1;
    const blank = strip.querySelector("polyline");
    blank.replaceWith(...curves.map((curve, i) => {
      const line = blank.cloneNode();
      line.setAttribute("points", curve.map(([time, value]) =>
        [(time - this.start) / (this.end - this.start), 1 - (value - low) / span]).join(" "));
      if (curves.length > 1) line.style.setProperty("--run", this.data.colours[i]);
      return line;
    }));
    strip.querySelector("span").textContent = caption;
    this.part(".strips").append(strip);
    this.strips.push({ readout: strip.querySelector("output"), curves: curves.filter((curve) => curve.length), span });
  }

  colourBy(name) {
    const fields = this.scenes.map((scene) => scene.fields[name]).filter(Boolean);
    const { unit, colours } = this.data.quantities[name] ?? { colours: ["#000000", "#000000"] };
    const low = Math.min(...fields.map((field) => field.low)), high = Math.max(...fields.map((field) => field.high));
    Object.assign(this, { quantity: name, colours, scale: { low, high } });
    if (fields.length) {
      this.part(".ramp").style.background = `linear-gradient(to right, ${colours})`;
      [low, (low + high) / 2, high].forEach((value, i) => {
        this.part(".ticks").children[i].textContent = written(value, high - low) + (i === 2 ? ` ${unit}` : "");
      });
    }
    this.request();
  }

  /** The cut faces the reader when it is made, and then turns with the heart. */
  cutAlong(choice) {
    const { isHeart } = this.data;
    this.turn = { long: this.home, short: turned(UPRIGHT, 0, isHeart ? -Math.PI / 2 : 1) }[choice] ?? this.turn;
    this.normal = { long: [0, 0, 1], short: [0, isHeart ? -1 : 1, 0], facing: this.turn[2] }[choice] ?? null;
    const depth = Object.assign(this.part(".depth"), { disabled: !this.normal, value: 0.5 });
    if (this.normal) {
      const reaches = this.scenes.map((scene) => scene.reach(this.normal));
      this.reach = [Math.max(...reaches.map(([, high]) => high)), Math.min(...reaches.map(([low]) => low))];
      depth.value = this.reach[0] / (this.reach[0] - this.reach[1]);
    }
    this.request();
  }

  turnBy(across, down) {
    this.turn = turned(this.turn, across, down);
    this.request();
  }

  zoomBy(factor) {
    this.zoom = Math.max(0.4, Math.min(8, this.zoom * factor));
    this.request();
  }

  play(playing) {
    Object.assign(this, { playing, lastTick: null });
    this.part(".play").setAttribute("aria-pressed", playing);
    this.request();
  }

  request() {
    this.root.setAttribute("aria-busy", true);
    this.pending ||= requestAnimationFrame((now) => this.tick(now));
  }

  tick(now) {
    this.pending = 0;
    const runs = this.playing && this.visible;
    if (runs) {
      const passed = Math.min(now - (this.lastTick ?? now), 200) / Number(this.part(".speed").value);
      this.time = this.start + ((this.time - this.start + passed) % (this.end - this.start));
      this.lastTick = now;
    }
    this.draw();
    this.root.setAttribute("aria-busy", false);
    if (runs) this.pending = requestAnimationFrame((next) => this.tick(next));
  }

  draw() {
    const { turn, zoom, colours, normal, reach, time } = this;
    const wanted = `${time} ${this.quantity}`;
    if (this.shown !== wanted) for (const scene of this.scenes) scene.moveTo(time, this.quantity, this.scale);
    this.shown = wanted;
    const plane = normal && { normal, offset: reach[0] + this.part(".depth").value * (reach[1] - reach[0]) };
    for (const painter of this.painters) painter.draw({ ...this.frame, turn, zoom, colours, plane });

    this.part(".clock").textContent = `${written(time, (this.end - this.start) / 3 || 30)} ms`;
    if (this.end === this.start) return;
    this.part(".time").value = time;
    this.root.style.setProperty("--progress", (time - this.start) / (this.end - this.start));
    for (const { readout, curves, span } of this.strips)
      readout.textContent = curves.map((curve) =>
        written((curve.find(([at]) => at >= time - 1e-6) ?? curve.at(-1))[1], span)).join(" · ");
  }
}

for (const root of document.querySelectorAll(".viewer")) {
  const data = JSON.parse(root.querySelector("script").textContent);
  const notice = root.querySelector(".notice");
  Promise.all(data.scenes.map(Scene.load)).then((scenes) => {
    new Viewer(root, data, scenes);
    notice.hidden = true;
  }).catch((error) => {
    notice.textContent = `The 3D view cannot start: ${error.message}. It needs WebGL, and a browser from 2023 on.`;
    root.setAttribute("aria-busy", false);
  });
}
