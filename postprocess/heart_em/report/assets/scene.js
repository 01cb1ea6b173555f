// One run's mesh and fields: unpacked, taken to a time, and turned into the triangles of its surface and of a cut.

/** The way back from `pack` in packing.py. Gives the rows. */
async function unpack({ width, differences, planes, data }) {
  const text = atob(data);
  const deflated = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) deflated[i] = text.charCodeAt(i);
  const stream = new Blob([deflated]).stream().pipeThrough(new DecompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const values = new Int32Array(bytes.length / planes);
  for (let i = 0; i < values.length; i++) {
    let folded = 0;
    for (let plane = 0; plane < planes; plane++) folded |= bytes[plane * values.length + i] << (8 * plane);
    values[i] = (folded >>> 1) ^ -(folded & 1);
  }
  for (let pass = 0; pass < differences; pass++)
    for (let i = width; i < values.length; i++) values[i] += values[i - width];
  return { values, width, rows: values.length / width };
}

/** A vertex is its place, its normal, its value times its share, and that share, which is 0 where it has no value. */
const VERTEX = 8;

/** For each choice of the corners in front of a plane, the edges on which the corners of the cut's triangles lie. */
const CUT_EDGES = Array.from({ length: 16 }, (_, choice) => {
  const [front, back] = [1, 0].map((side) => [0, 1, 2, 3].filter((corner) => ((choice >> corner) & 1) === side));
  const edges = front.flatMap((a) => back.map((b) => [a, b]));
  return edges.length === 4 ? [0, 1, 2, 2, 1, 3].map((i) => edges[i]) : edges;
});

const LEVELS = 254, UPSTROKE_MV = 25, UPSTROKE_MS = 3;

function shareOf(time, from, to) {
  return to > from ? Math.min(Math.max((time - from) / (to - from), 0), 1) : 0;
}

/** An upstroke is much shorter than the gap between frames, and the run has recorded when it came. */
function upstrokeShare({ low, high, levels }, point, time, { from, to, share }) {
  const moment = low + ((high - low) * (levels.values[point] - 1)) / LEVELS;
  const start = Math.max(from, moment - UPSTROKE_MS / 2), end = Math.min(to, moment + UPSTROKE_MS / 2);
  return levels.values[point] > 0 && end > start ? shareOf(time, start, end) : share;
}

class Scene {
  static async load(data) {
    const scene = new Scene();
    Object.assign(scene, { times: data.times, step: data.step, strips: data.strips, fields: {} });
    scene.frames = await unpack(data.places);
    for (const name of ["edges", "tetrahedra", "vertexPoints", "triangles"])
      scene[name] = (await unpack(data[name])).values;
    for (const [name, field] of Object.entries(data.fields))
      scene.fields[name] = { ...field, levels: await unpack(field.levels) };
    const points = scene.frames.width / 3 + scene.edges.length / 2;
    scene.places = new Float32Array(3 * points);
    scene.values = new Float32Array(2 * points);
    scene.heights = new Float32Array(points);
    scene.surface = new Float32Array(VERTEX * scene.vertexPoints.length);
    scene.cutVertices = new Float32Array(VERTEX * 3000);
    return scene;
  }

  /** The least and the largest coordinates over all frames. */
  bounds() {
    const low = [Infinity, Infinity, Infinity], high = [-Infinity, -Infinity, -Infinity];
    const { values } = this.frames;
    for (let i = 0; i < values.length; i++) {
      low[i % 3] = Math.min(low[i % 3], values[i] * this.step);
      high[i % 3] = Math.max(high[i % 3], values[i] * this.step);
    }
    return { low, high };
  }

  /** The least and the largest height of the first frame along a direction. */
  reach(direction) {
    let low = Infinity, high = -Infinity;
    const { values, width } = this.frames;
    for (let i = 0; i < width; i += 3) {
      const height = values[i] * direction[0] + values[i + 1] * direction[1] + values[i + 2] * direction[2];
      low = Math.min(low, height);
      high = Math.max(high, height);
    }
    return [low * this.step, high * this.step];
  }

  /** Values are scaled so that `scale` runs from 0 to 1. Between frames, all but an upstroke changes linearly. */
  moveTo(time, name, scale) {
    const { places, values } = this;
    const { before, after, share } = this.framesAround(time, this.frames);
    for (let i = 0; i < before.length; i++) places[i] = this.step * (before[i] + share * (after[i] - before[i]));
    this.fillEdges(places, 3);

    values.fill(0);
    const field = this.fields[name];
    if (field) {
      const around = this.framesAround(time, field.levels), { before: early, after: late } = around;
      const upstrokes = name === "potential_mV" && this.fields.activation_ms;
      const leastRise = (LEVELS * UPSTROKE_MV) / (field.high - field.low);
      const perLevel = (field.high - field.low) / LEVELS / (scale.high - scale.low);
      const atZero = (field.low - scale.low) / (scale.high - scale.low) - perLevel;
      for (let i = 0; i < early.length; i++) {
        if (early[i] === 0 || late[i] === 0) continue;
        const fires = upstrokes && late[i] - early[i] > leastRise;
        const part = fires ? upstrokeShare(upstrokes, i, time, around) : around.share;
        values[2 * i] = atZero + perLevel * (early[i] + part * (late[i] - early[i]));
        values[2 * i + 1] = 1;
      }
      if (2 * early.length < values.length) this.fillEdges(values, 2);
    }
    this.renewSurface();
  }

  framesAround(time, { values, width, rows }) {
    let next = 0;
    while (next < rows - 1 && this.times[next] < time) next++;
    const last = Math.max(next - 1, 0);
    const [before, after] = [last, next].map((row) => values.subarray(row * width, (row + 1) * width));
    const from = this.times[last], to = this.times[next];
    return { before, after, from, to, share: shareOf(time, from, to) };
  }

  /** The points on edges follow all others, and take the mean of their ends. */
  fillEdges(array, width) {
    const { edges } = this;
    let target = array.length - (width * edges.length) / 2;
    for (let i = 0; i < edges.length; i += 2)
      for (let k = 0; k < width; k++)
        array[target++] = (array[width * edges[i] + k] + array[width * edges[i + 1] + k]) / 2;
  }

  renewSurface() {
    const { surface, places, values, vertexPoints, triangles } = this;
    const sums = (this.normalSums ??= new Float32Array(3 * vertexPoints.length)).fill(0);
    for (let i = 0; i < triangles.length; i += 3) {
      const a = 3 * vertexPoints[triangles[i]], b = 3 * vertexPoints[triangles[i + 1]];
      const c = 3 * vertexPoints[triangles[i + 2]];
      for (let k = 0; k < 3; k++) {
        const m = (k + 1) % 3, n = (k + 2) % 3;
        const normal = (places[b + m] - places[a + m]) * (places[c + n] - places[a + n])
          - (places[b + n] - places[a + n]) * (places[c + m] - places[a + m]);
        for (let corner = 0; corner < 3; corner++) sums[3 * triangles[i + corner] + k] += normal / this.step ** 2;
      }
    }
    for (let i = 0; i < vertexPoints.length; i++) {
      const point = vertexPoints[i];
      for (let k = 0; k < 3; k++) {
        surface[VERTEX * i + k] = places[3 * point + k];
        surface[VERTEX * i + 3 + k] = 0;
      }
      surface[VERTEX * i + 6] = values[2 * point];
      surface[VERTEX * i + 7] = values[2 * point + 1];
    }
    // A second mean over the neighbours hides the facets of a mesh whose cells were split.
    for (let i = 0; i < triangles.length; i += 3)
      for (let k = 0; k < 3; k++) {
        const sum = sums[3 * triangles[i] + k] + sums[3 * triangles[i + 1] + k] + sums[3 * triangles[i + 2] + k];
        for (let corner = 0; corner < 3; corner++) surface[VERTEX * triangles[i + corner] + 3 + k] += sum;
      }
  }

  /** The triangles in which a plane meets the cells, with the values inside the wall. */
  cut(normal, offset) {
    const { places, values, heights, tetrahedra } = this;
    for (let i = 0; i < heights.length; i++)
      heights[i] = places[3 * i] * normal[0] + places[3 * i + 1] * normal[1] + places[3 * i + 2] * normal[2] - offset;
    let out = this.cutVertices, next = 0;
    for (let i = 0; i < tetrahedra.length; i += 4) {
      const choice = (heights[tetrahedra[i]] > 0) | ((heights[tetrahedra[i + 1]] > 0) << 1)
        | ((heights[tetrahedra[i + 2]] > 0) << 2) | ((heights[tetrahedra[i + 3]] > 0) << 3);
      if (choice === 0 || choice === 15) continue;
      if (next + 6 * VERTEX > out.length) {
        this.cutVertices = new Float32Array(2 * out.length);
        this.cutVertices.set(out);
        out = this.cutVertices;
      }
      for (const [front, back] of CUT_EDGES[choice]) {
        const a = tetrahedra[i + front], b = tetrahedra[i + back], share = heights[a] / (heights[a] - heights[b]);
        for (let k = 0; k < 3; k++) out[next++] = places[3 * a + k] + share * (places[3 * b + k] - places[3 * a + k]);
        for (let k = 0; k < 3; k++) out[next++] = normal[k];
        for (let k = 0; k < 2; k++) out[next++] = values[2 * a + k] + share * (values[2 * b + k] - values[2 * a + k]);
      }
    }
    return out.subarray(0, next);
  }
}
