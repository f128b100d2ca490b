// Turns and zooms the stressed gears. viewer.py describes the data.
function startViewer(box) {
  const canvas = box.querySelector("canvas");
  const gl = canvas.getContext("webgl2", { preserveDrawingBuffer: true });
  if (!gl) return;
  box.hidden = false;
  const scene = JSON.parse(box.dataset.scene);

  const unpack = (text, Kind) => new Kind(Uint8Array.from(atob(text), c => c.charCodeAt(0)).buffer);
  const rgb = hex => [1, 3, 5].map(i => parseInt(hex.slice(i, i + 2), 16) / 255);
  const add = (a, b, share) => a.map((value, i) => value + share * b[i]);
  const cross = (a, b) => [1, 2, 0].map(i => a[i] * b[(i + 1) % 3] - a[(i + 1) % 3] * b[i]);
  const unit = a => a.map(value => value / (Math.hypot(...a) || 1));

  const program = gl.createProgram();
  for (const [kind, source] of [
    [gl.VERTEX_SHADER, `#version 300 es
      layout(location = 0) in vec3 point;
      layout(location = 1) in vec3 normal;
      layout(location = 2) in float value;
      uniform mat4 pose;
      uniform mat3 camera;
      uniform vec3 focus, scale;
      out vec3 facing;
      out float share;
      void main() {
        facing = mat3(pose) * normal * camera;
        share = value;
        gl_Position = vec4(((pose * vec4(point, 1)).xyz - focus) * camera * scale, 1);
      }`],
    [gl.FRAGMENT_SHADER, `#version 300 es
      precision highp float;
      uniform vec3 colours[9], above;
      uniform float shading;
      in vec3 facing;
      in float share;
      out vec4 colour;
      void main() {
        float place = 8.0 * clamp(share, 0.0, 0.9999);
        vec3 own = mix(colours[int(place)], colours[int(place) + 1], fract(place));
        float light = abs(dot(normalize(facing), normalize(vec3(0.25, 0.35, 1))));
        colour = vec4((share > 1.001 ? above : own) * (1.0 - shading * (1.0 - light)), 1);
      }`],
  ]) {
    const shader = gl.createShader(kind);
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  gl.useProgram(program);
  gl.enable(gl.DEPTH_TEST);
  const uniform = name => gl.getUniformLocation(program, name);

  function upload(values, target = gl.ARRAY_BUFFER) {
    const buffer = gl.createBuffer();
    gl.bindBuffer(target, buffer);
    gl.bufferData(target, values, gl.STATIC_DRAW);
    return { buffer, length: values.length };
  }

  // Each 8-node face becomes a grid of points, by its shape functions
  const STEPS = 4, ROW = STEPS + 1, GRID = ROW * ROW;
  const NODES = [[-1, -1], [1, -1], [1, 1], [-1, 1], [0, -1], [1, 0], [0, 1], [-1, 0]];
  const shape = (x, y) => NODES.map(([a, b]) =>
    a && b ? (1 + a * x) * (1 + b * y) * (a * x + b * y - 1) / 4
      : a ? (1 + a * x) * (1 - y * y) / 2 : (1 - x * x) * (1 + b * y) / 2);
  const onGrid = weights => Array.from({ length: GRID }, (_, i) =>
    weights(2 * (i % ROW) / STEPS - 1, 2 * Math.floor(i / ROW) / STEPS - 1));
  const slope = (dx, dy) => onGrid((x, y) => add(shape(x + dx, y + dy), shape(x - dx, y - dy), -1));
  const VALUES = onGrid(shape), ALONG = slope(1, 0), ACROSS = slope(0, 1);

  function interpolate(faces, nodal, width, weights) {
    const values = new Float32Array(faces.length / 8 * GRID * width);
    for (let face = 0, i = 0; face < faces.length; face += 8)
      for (const own of weights)
        for (let axis = 0; axis < width; axis++, i++)
          for (let node = 0; node < 8; node++)
            values[i] += own[node] * nodal[faces[face + node] * width + axis];
    return values;
  }

  function triangles(faceCount, step) {
    const indices = [];
    for (let face = 0; face < faceCount; face++)
      for (let y = 0; y < STEPS; y += step)
        for (let x = 0; x < STEPS; x += step) {
          const a = face * GRID + y * ROW + x, b = a + step * ROW;
          indices.push(a, a + step, b + step, a, b + step, b);
        }
    return upload(new Uint32Array(indices), gl.ELEMENT_ARRAY_BUFFER);
  }

  function prepare(gear) {
    const nodes = unpack(gear.nodes, Float32Array), count = nodes.length / 3;
    const faces = unpack(gear.faces, count > 65536 ? Uint32Array : Uint16Array);
    const [normals, across] = [ALONG, ACROSS].map(own => interpolate(faces, nodes, 3, own));
    for (let i = 0; i < normals.length; i += 3)
      normals.set(unit(cross(normals.subarray(i, i + 3), across.subarray(i, i + 3))), i);
    const nodal = Float32Array.from(unpack(gear.stress, Uint8Array), value => value / 255);
    return {
      ...gear,
      poses: unpack(gear.poses, Float32Array),
      points: upload(interpolate(faces, nodes, 3, VALUES)),
      normals: upload(normals),
      stress: Array.from({ length: nodal.length / count }, (_, tooth) =>
        upload(interpolate(faces, nodal.subarray(tooth * count), 1, VALUES))),
      fine: triangles(faces.length / 8, 1),
      coarse: triangles(faces.length / 8, 2),
    };
  }
  const gears = scene.gears.map(gear => ({ ...prepare(gear), damaged: gear.damaged.map(prepare) }));
  const shares = [...unpack(scene.contact.shares, Float32Array)];
  const contact = {
    points: upload(unpack(scene.contact.corners, Float32Array)),
    shares: upload(new Float32Array(shares.flatMap(share => [share, share, share, share]))),
    cells: upload(new Uint32Array(shares.flatMap((_, i) => [0, 1, 2, 0, 2, 3].map(k => 4 * i + k))),
      gl.ELEMENT_ARRAY_BUFFER),
  };

  function paint(colours, above, shading) {
    gl.uniform3fv(uniform("colours"), colours.flatMap(rgb));
    gl.uniform3fv(uniform("above"), rgb(above));
    gl.uniform1f(uniform("shading"), shading);
  }

  // `attributes` are the points, normals and values; one that is missing is constant
  function drawPart(pose, attributes, indices) {
    gl.uniformMatrix4fv(uniform("pose"), false, pose);
    attributes.forEach((own, place) => {
      if (!own) return gl.disableVertexAttribArray(place), gl.vertexAttrib3f(place, 0, 0, 1);
      gl.bindBuffer(gl.ARRAY_BUFFER, own.buffer);
      gl.enableVertexAttribArray(place);
      gl.vertexAttribPointer(place, place < 2 ? 3 : 1, gl.FLOAT, false, 0, 0);
    });
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, indices.buffer);
    gl.drawElements(gl.TRIANGLES, indices.length, gl.UNSIGNED_INT, 0);
  }

  let shown, focus, right, up, eye, radius, waiting = false;

  function draw() {
    waiting = false;
    const width = canvas.width = Math.round(canvas.clientWidth * devicePixelRatio);
    const height = canvas.height = Math.round(canvas.clientHeight * devicePixelRatio);
    const zoom = Math.min(width, height) / radius;
    const depth = 2 * Math.max(...gears.map(g => g.depth + Math.hypot(...add(g.focus, focus, -1))));
    gl.viewport(0, 0, width, height);
    gl.clearColor(1, 1, 1, 1);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.uniformMatrix3fv(uniform("camera"), false, [...right, ...up, ...eye]);
    gl.uniform3fv(uniform("focus"), focus);
    gl.uniform3f(uniform("scale"), zoom / width, zoom / height, -1 / depth);
    for (const gear of shown.flatMap(own => [own, ...own.damaged]))
      for (let tooth = 0; 16 * tooth < gear.poses.length; tooth++) {
        const stress = gear.stress[tooth];
        const colours = stress ? scene.stress.colours : Array(9).fill("#d3d7db");
        if (tooth === 0 || tooth === gear.stress.length) paint(colours, colours[8], 0.6);
        drawPart(gear.poses.subarray(16 * tooth, 16 * tooth + 16),
          [gear.points, gear.normals, stress], stress ? gear.fine : gear.coarse);
      }
    paint(scene.pressure.colours, scene.above, 0);
    drawPart([1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, ...shown[0].lift, 1],
      [contact.points, null, contact.shares], contact.cells);
  }

  function redraw() {
    if (!waiting) requestAnimationFrame(draw);
    waiting = true;
  }

  function aim(towardsEye, upward) {
    eye = unit(towardsEye);
    right = unit(cross(upward, eye));
    up = cross(eye, right);
    redraw();
  }

  // Steps are in halves of the canvas's shorter side
  const turn = (x, y) => aim(add(add(eye, right, -2 * x), up, 2 * y), up);
  const pan = (x, y) => { focus = add(add(focus, right, -x * radius), up, y * radius); redraw(); };
  function zoomBy(factor) {
    radius = Math.min(Math.max(radius / factor, shown[0].radius / 200), 20 * gears[1].depth);
    redraw();
  }

  const buttons = [...box.querySelectorAll("button")];
  function choose(index) {
    shown = index < 2 ? [gears[index]] : gears;
    ({ focus, radius } = shown[0]);
    aim(index < 2 ? shown[0].eye : [0.3, 0.15, 1], index < 2 ? shown[0].up : [0, 1, 0]);
    buttons.forEach((button, i) => button.setAttribute("aria-pressed", i === index));
  }
  buttons.forEach((button, index) => button.addEventListener("click", () => choose(index)));

  const pointers = new Map();
  canvas.addEventListener("pointerdown", event => {
    pointers.set(event.pointerId, [event.clientX, event.clientY]);
    canvas.setPointerCapture(event.pointerId);
  });
  for (const name of ["pointerup", "pointercancel"])
    canvas.addEventListener(name, event => pointers.delete(event.pointerId));
  canvas.addEventListener("pointermove", event => {
    const last = pointers.get(event.pointerId), now = [event.clientX, event.clientY];
    if (!last) return;
    const half = Math.min(canvas.clientWidth, canvas.clientHeight) / 2;
    const [x, y] = add(now, last, -1).map(step => step / half);
    const other = [...pointers.values()].find(own => own !== last);
    pointers.set(event.pointerId, now);
    if (other) {
      const apart = point => Math.hypot(...add(point, other, -1)) + 1;
      zoomBy(apart(now) / apart(last));
      pan(x / 2, y / 2);
    } else (event.shiftKey || event.buttons > 1 ? pan : turn)(x, y);
  });
  canvas.addEventListener("wheel", event => {
    event.preventDefault();
    zoomBy(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)));
  }, { passive: false });
  canvas.addEventListener("keydown", event => {
    const step = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
    const factor = { "+": 1.25, "=": 1.25, "-": 0.8 }[event.key];
    if (step) (event.shiftKey ? pan : turn)(0.1 * step[0], 0.1 * step[1]);
    if (factor) zoomBy(factor);
    if (step || factor) event.preventDefault();
  });
  canvas.addEventListener("contextmenu", event => event.preventDefault());
  new ResizeObserver(redraw).observe(canvas);
  choose(0);
}
document.querySelectorAll(".viewer").forEach(startViewer);
