// Draws all points with WebGL.

import * as three from "./three/three.module.min.js";

const VERTEX_SHADER = `
  attribute vec2 place;
  attribute vec3 colour;
  uniform vec2 centre;
  uniform vec2 scale;
  uniform float size;
  varying vec3 tint;
  void main() {
    tint = colour;
    gl_Position = vec4((place - centre) * scale, 0.0, 1.0);
    gl_PointSize = size;
  }`;

const FRAGMENT_SHADER = `
  uniform float size;
  uniform float opacity;
  varying vec3 tint;
  void main() {
    float inside = (0.5 - length(gl_PointCoord - 0.5)) * size;
    gl_FragColor = vec4(tint, opacity * clamp(inside + 0.3, 0.0, 1.0));
  }`;

export class Scatter {
  #renderer;
  /** @type {Float32Array} */
  #places = new Float32Array();
  #scene = new three.Scene();
  #geometry = new three.BufferGeometry();
  #uniforms = {
    centre: { value: [0, 0] },
    scale: { value: [1, 1] },
    size: { value: 1 },
    opacity: { value: 1 },
  };

  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    try {
      this.#renderer = new three.WebGLRenderer({ canvas, alpha: true, depth: false });
    } catch {
      throw new Error("The map needs WebGL 2, which this browser does not offer.");
    }
    const material = new three.ShaderMaterial({
      uniforms: this.#uniforms,
      vertexShader: VERTEX_SHADER,
      fragmentShader: FRAGMENT_SHADER,
      transparent: true,
      depthTest: false,
    });
    this.#renderer.sortObjects = false;
    this.#scene.add(
      Object.assign(new three.Points(this.#geometry, material), { frustumCulled: false }),
    );
  }

  /** @param {Float32Array} places x and y of each point, which then need to be painted */
  place(places) {
    this.#places = places;
    this.#geometry.dispose();
    this.#geometry.setAttribute("place", new three.BufferAttribute(places, 2));
    this.#geometry.setDrawRange(0, places.length / 2);
  }

  /** @param {number} point @param {{x: number, y: number}} place */
  isAt(point, { x, y }) {
    return (
      this.#places[2 * point] === Math.fround(x) && this.#places[2 * point + 1] === Math.fround(y)
    );
  }

  /** @param {Uint8Array} colours red, green and blue of each point */
  paint(colours) {
    this.#geometry.dispose();
    this.#geometry.setAttribute("colour", new three.BufferAttribute(colours, 3, true));
  }

  /** @param {number} width @param {number} height */
  resize(width, height) {
    this.#renderer.setDrawingBufferSize(width, height, devicePixelRatio);
  }

  /** @param {import("./camera.js").Camera} camera @param {boolean} faded whether marks lie above it */
  draw(camera, faded) {
    const room = Math.sqrt((camera.width * camera.height) / (this.#places.length / 2));
    const size = Math.min(Math.max(0.42 * room * camera.zoom ** 0.6, 1.5), 11);
    this.#uniforms.centre.value = [camera.x, camera.y];
    this.#uniforms.scale.value = [
      (2 * camera.scale) / camera.width,
      (2 * camera.scale) / camera.height,
    ];
    this.#uniforms.size.value = size * devicePixelRatio;
    this.#uniforms.opacity.value = faded ? 0.5 : 0.8;
    this.#renderer.render(this.#scene, new three.Camera());
  }

  /** Returns the point nearest to a place and within reach of it, or -1.
   * @param {number[]} place @param {number} reach */
  pointAt([x, y], reach) {
    let nearest = -1;
    let least = reach * reach;
    for (let i = 0; i < this.#places.length; i += 2) {
      const squared = (this.#places[i] - x) ** 2 + (this.#places[i + 1] - y) ** 2;
      if (squared < least) {
        least = squared;
        nearest = i / 2;
      }
    }
    return nearest;
  }

  close() {
    this.#renderer.dispose();
    this.#renderer.forceContextLoss(); // A browser allows only a few contexts at once.
  }
}
