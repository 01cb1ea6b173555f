// Draws a scene on a canvas with WebGL 2.

const MOST_COLOURS = 8;
const EYE_DISTANCE = 8.5; // In radii of the scene.

// Without `centroid`, the pixels on the outline of the part that is cut away would get heights from beyond it.
const VERTEX_SHADER = `#version 300 es
uniform mat3 turn;
uniform vec3 centre;
uniform float radius;
uniform vec2 magnification;
uniform vec4 plane;
layout(location = 0) in vec3 place;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 value;
centroid out vec3 facing;
centroid out vec2 shade;
centroid out float height;
void main() {
  vec3 seen = turn * (place - centre) / radius;
  facing = turn * normal / max(length(normal), 1e-20);
  shade = value;
  height = (dot(place, plane.xyz) - plane.w) / radius;
  gl_Position = vec4(seen.xy * magnification, -0.5 * seen.z, 1.0 - seen.z / float(${EYE_DISTANCE}));
}`;

const FRAGMENT_SHADER = `#version 300 es
precision highp float;
uniform vec3 colours[${MOST_COLOURS}];
uniform int lastColour;
uniform bool clips;
centroid in vec3 facing;
centroid in vec2 shade;
centroid in float height;
out vec4 pixel;
void main() {
  if (clips && height > 0.0) discard;
  vec3 colour = vec3(0.70, 0.71, 0.73);
  if (shade.y > 0.5) {
    float along = clamp(shade.x / shade.y, 0.0, 0.9999) * float(lastColour);
    colour = mix(colours[int(along)], colours[int(along) + 1], fract(along));
  }
  vec3 n = facing / max(length(facing), 1e-6);
  vec3 key = normalize(vec3(-0.4, 0.5, 0.77));
  float light = 0.38 + 0.46 * max(dot(n, key), 0.0) + 0.26 * abs(n.z);
  float gloss = 0.13 * pow(max(dot(n, normalize(key + vec3(0.0, 0.0, 1.0))), 0.0), 36.0);
  // What lies behind a cut is dimmed, so that the cut wall stands out.
  float shadow = clips ? mix(0.80, 0.56, smoothstep(0.0, 0.35, -height)) : 1.0;
  pixel = vec4(shadow * (colour * light + gloss), 1.0);
}`;

class Painter {
  /** Throws if the browser has no WebGL 2. */
  constructor(canvas, scene) {
    const gl = canvas.getContext("webgl2", { antialias: true, preserveDrawingBuffer: true });
    if (!gl) throw new Error("this browser has no WebGL 2");
    Object.assign(this, { gl, canvas, scene, program: gl.createProgram() });
    for (const [kind, source] of [[gl.VERTEX_SHADER, VERTEX_SHADER], [gl.FRAGMENT_SHADER, FRAGMENT_SHADER]]) {
      const shader = gl.createShader(kind);
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(this.program, shader);
    }
    gl.linkProgram(this.program);
    if (!gl.getProgramParameter(this.program, gl.LINK_STATUS)) throw new Error(gl.getProgramInfoLog(this.program));
    gl.useProgram(this.program);
    gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
    gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, scene.triangles, gl.STATIC_DRAW);
    [[3, 0], [3, 3], [2, 6]].forEach(([size, start], attribute) => {
      gl.enableVertexAttribArray(attribute);
      gl.vertexAttribPointer(attribute, size, gl.FLOAT, false, 4 * VERTEX, 4 * start);
    });
  }

  /** `view.turn` holds the rows of a rotation. `view.plane` is null, or a normal and an offset. */
  draw(view) {
    const { gl, canvas, scene } = this;
    const at = (name) => gl.getUniformLocation(this.program, name);
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((side) =>
      Math.max(1, Math.round(side * Math.min(devicePixelRatio, 2))));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    gl.viewport(0, 0, width, height);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);

    const pixelsPerRadius = view.zoom * Math.min(width / view.halfWidth, height / view.halfHeight) * view.radius;
    gl.uniformMatrix3fv(at("turn"), true, view.turn.flat());
    gl.uniform3fv(at("centre"), view.centre);
    gl.uniform1f(at("radius"), view.radius);
    gl.uniform2f(at("magnification"), pixelsPerRadius / width, pixelsPerRadius / height);
    gl.uniform4fv(at("plane"), view.plane ? [...view.plane.normal, view.plane.offset] : [0, 0, 0, 0]);
    const channels = (hex) => [1, 3, 5].map((i) => parseInt(hex.slice(i, i + 2), 16) / 255);
    gl.uniform3fv(at("colours"), view.colours.flatMap(channels));
    gl.uniform1i(at("lastColour"), view.colours.length - 1);

    gl.enable(gl.DEPTH_TEST);
    gl.uniform1i(at("clips"), view.plane !== null);
    gl.bufferData(gl.ARRAY_BUFFER, scene.surface, gl.STREAM_DRAW);
    gl.drawElements(gl.TRIANGLES, scene.triangles.length, gl.UNSIGNED_INT, 0);
    // From its open side nothing can hide the cut, and from the other side the wall hides all of it.
    const eye = view.centre.map((x, k) => x + EYE_DISTANCE * view.radius * view.turn[2][k]);
    if (view.plane && eye.reduce((height, x, k) => height + x * view.plane.normal[k], 0) > view.plane.offset) {
      gl.disable(gl.DEPTH_TEST);
      const vertices = scene.cut(view.plane.normal, view.plane.offset);
      gl.uniform1i(at("clips"), false);
      gl.bufferData(gl.ARRAY_BUFFER, vertices, gl.STREAM_DRAW);
      gl.drawArrays(gl.TRIANGLES, 0, vertices.length / VERTEX);
    }
  }
}
