// Where to put nodes that the user did not put anywhere. A box is {left, top, width, height}.
"use strict";
{
  const { model, placement } = window.graphlode.editorParts;
  const EDGE_LENGTH = 140;
  const LONGEST_STRETCH = 190;
  const ELBOW_ROOM = 105;
  const NODE_WIDTH = 36;
  const FEW_NODES = 3;
  const MANY_NODES = 7;

  const distance = (from, to) => Math.hypot(from.x - to.x, from.y - to.y);
  const isPlaced = (node) => node.x !== undefined;
  const sum = (items, value) => items.reduce((total, item, index) => total + value(item, index), 0);
  const squaredShortfall = (have, want) => Math.max(0, want - have) ** 2;

  function nearestOnSegment(point, from, to) {
    const [dx, dy] = [to.x - from.x, to.y - from.y];
    const along = ((point.x - from.x) * dx + (point.y - from.y) * dy) / (dx * dx + dy * dy || 1);
    const share = Math.min(1, Math.max(0, along));
    return { x: from.x + share * dx, y: from.y + share * dy };
  }

  const distanceToSegment = (point, from, to) => distance(point, nearestOnSegment(point, from, to));

  function crosses(a, b, c, d) {
    const side = (from, to, point) => (to.x - from.x) * (point.y - from.y) - (to.y - from.y) * (point.x - from.x);
    return side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0;
  }

  function bounds(points) {
    const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)];
    const [left, top] = [Math.min(...xs), Math.min(...ys)];
    return { left, top, width: Math.max(...xs) - left, height: Math.max(...ys) - top };
  }

  /** The best spot for a new node that will be joined to `linked`: in view, clear of the rest, near them. */
  function freeSpot(drawing, linked, box) {
    const nodes = drawing.nodes.filter(isPlaced);
    if (!nodes.length) return { x: box.left + box.width * 0.1, y: box.top + box.height * 0.15 };
    const segments = drawing.edges
      .map((edge) => [model.node(drawing, edge.source), model.node(drawing, edge.target)])
      .filter((ends) => ends.every(isPlaced));
    const middle = { x: box.left + box.width / 2, y: box.top + box.height / 2 };
    const cost = (spot) =>
      20 * Math.max(0, Math.abs(spot.x - middle.x) - box.width / 2) ** 2 +
      20 * Math.max(0, Math.abs(spot.y - middle.y) - box.height / 2) ** 2 +
      distance(spot, middle) +
      sum(nodes, (node) => 30 * squaredShortfall(distance(spot, node), linked.length ? ELBOW_ROOM : EDGE_LENGTH)) +
      sum(segments, (ends) => 20 * squaredShortfall(distanceToSegment(spot, ...ends), 80)) +
      sum(linked, (end) => (distance(spot, end) - EDGE_LENGTH) ** 2 + lineCost(spot, end));
    const lineCost = (spot, end) =>
      sum(segments, (ends) => 6000 * crosses(spot, end, ...ends)) +
      sum(nodes, (node) => (node === end ? 0 : 10 * squaredShortfall(distanceToSegment(node, spot, end), 50)));
    let best = { cost: Infinity };
    const step = Math.max(10, box.width / 40);
    for (let y = box.top - 12 * step; y < box.top + box.height + 12 * step; y += step) {
      for (let x = box.left - 12 * step; x < box.left + box.width + 12 * step; x += step) {
        const here = cost({ x, y });
        if (here < best.cost) best = { x, y, cost: here };
      }
    }
    return { x: best.x, y: best.y };
  }

  /** How far apart each two nodes should be. Less than their hops' length, so that a long path curls up. */
  function wantedDistances(drawing) {
    const hops = drawing.nodes.map((from) => {
      const near = model.neighbours(drawing, from.variable);
      return drawing.nodes.map((to) => (to === from ? 0 : near.includes(to) ? 1 : Infinity));
    });
    for (const via of hops.keys()) {
      for (const row of hops) for (const to of row.keys()) row[to] = Math.min(row[to], row[via] + hops[via][to]);
    }
    const apart = Math.max(...hops.flat().filter(Number.isFinite)) + 0.5;
    return hops.map((row) => row.map((count) => EDGE_LENGTH * Math.min(count, apart) ** 0.7));
  }

  /** Stress majorization from several starts, moving only the nodes that have no position. */
  function relax(drawing, box) {
    const wanted = wantedDistances(drawing);
    const tries = [(2 * Math.PI) / wanted.length, 2.4, 1, 1.7, 2.9, 0.7].map((turn) => {
      const points = drawing.nodes.map((node, index) => ({
        x: node.x ?? box.left + box.width / 2 - EDGE_LENGTH * Math.cos(turn * index),
        y: node.y ?? box.top + box.height / 2 - EDGE_LENGTH * Math.sin(turn * index),
      }));
      const weight = (from, to) => (from === to ? 0 : wanted[from][to] ** -2);
      for (let round = 0; round < 80; round += 1) {
        points.forEach((point, from) => {
          if (isPlaced(drawing.nodes[from])) return;
          const stretch = points.map((other, to) => wanted[from][to] / (distance(point, other) || 1));
          const total = sum(points, (_, to) => weight(from, to));
          const mean = (axis) =>
            sum(points, (other, to) => weight(from, to) * (other[axis] + stretch[to] * (point[axis] - other[axis])));
          Object.assign(point, { x: mean("x") / total, y: mean("y") / total });
        });
      }
      const stress = sum(points, (point, from) =>
        sum(points, (other, to) => weight(from, to) * (distance(point, other) - wanted[from][to]) ** 2),
      );
      return { points, stress };
    });
    return tries.reduce((best, next) => (next.stress < best.stress - 0.01 ? next : best)).points;
  }

  /** Turn the points so that they lie flattest, with the first on the left. */
  function layFlat(points) {
    const levelling = points.flatMap((from) => points.map((to) => -Math.atan2(to.y - from.y, to.x - from.x)));
    const turned = levelling.map((angle) => {
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      const option = points.map(({ x, y }) => ({ x: x * cos - y * sin, y: x * sin + y * cos }));
      const { left, top, height } = bounds(option);
      return { option, cost: height + 0.01 * (option[0].x - left + option[0].y - top) };
    });
    return turned.reduce((best, next) => (next.cost < best.cost ? next : best)).option;
  }

  /** Centre the points in the box and stretch them to it, but never so little that nodes crowd each other. */
  function fill(points, box) {
    const { left, top, width, height } = bounds(points);
    const nearest = nearestPair(points);
    const scale = (room, span) => Math.min(Math.max(room / span, 90 / nearest), LONGEST_STRETCH / nearest);
    return points.map(({ x, y }) => ({
      x: box.left + box.width / 2 + (x - left - width / 2) * scale(box.width, width),
      y: box.top + box.height / 2 + (y - top - height / 2) * scale(box.height, height),
    }));
  }

  /** Share the box out evenly among many points, and keep each off the edges that pass it. */
  function spread(points, drawing, box) {
    const drawn = bounds(points);
    const spots = points.map(({ x, y }) => ({
      x: ((x - drawn.left) / (drawn.width || 1)) * box.width,
      y: ((y - drawn.top) / (drawn.height || 1)) * box.height,
    }));
    const spotOf = (variable) => spots[drawing.nodes.indexOf(model.node(drawing, variable))];
    const segments = drawing.edges.map(({ source, target }) => [spotOf(source), spotOf(target)]);
    const spacing = 1.1 * Math.sqrt((box.width * box.height) / spots.length);
    const repel = (spot, from, reach, force) => {
      const [dx, dy] = [spot.x - from.x || 0.1, spot.y - from.y || 0.1];
      const push = force * Math.max(0, reach / Math.hypot(dx, dy) - 1);
      spot.x = Math.min(box.width, Math.max(0, spot.x + dx * push));
      spot.y = Math.min(box.height, Math.max(0, spot.y + dy * push));
    };
    for (let round = 0; round < 80; round += 1) {
      for (const spot of spots) {
        for (const other of spots) if (other !== spot) repel(spot, other, spacing, 0.2);
        for (const ends of segments)
          if (!ends.includes(spot)) repel(spot, nearestOnSegment(spot, ...ends), spacing / 2.5, 0.15);
      }
    }
    return spots;
  }

  function nearestPair(points) {
    return Math.min(...points.flatMap((from, index) => points.slice(index + 1).map((to) => distance(from, to))));
  }

  function move(nodes, points) {
    nodes.forEach((node, at) => Object.assign(node, { x: Math.round(points[at].x), y: Math.round(points[at].y) }));
  }

  /** Give every node a position: the one in `known` (a Map from variable to [x, y]) if it has one there. */
  function arrange(drawing, known, box) {
    for (const node of drawing.nodes) [node.x, node.y] = known.get(node.variable) ?? [];
    const loose = drawing.nodes.filter((node) => !isPlaced(node));
    if (loose.length > 1 && loose.length === drawing.nodes.length) {
      const points = layFlat(relax(drawing, box));
      move(drawing.nodes, fill(points.length < MANY_NODES ? points : spread(points, drawing, box), box));
    } else if (loose.length > FEW_NODES) {
      move(drawing.nodes, relax(drawing, box));
    } else {
      for (const node of loose) {
        move([node], [freeSpot(drawing, model.neighbours(drawing, node.variable).filter(isPlaced), box)]);
      }
    }
  }

  /** Positions from outside, as a Map in pixels. Ones too close to be pixels are scaled to the box. */
  function inPixels(positions, box) {
    const given = Object.entries(positions ?? {}).filter(
      ([, point]) => Array.isArray(point) && point.length === 2 && point.every((value) => Math.abs(value) < 1e6),
    );
    let points = given.map(([, [x, y]]) => ({ x: Number(x), y: Number(y) }));
    const nearest = nearestPair(points);
    if (nearest === 0) return new Map();
    if (nearest < NODE_WIDTH / 2) points = fill(points, box);
    return new Map(given.map(([variable], at) => [variable, [Math.round(points[at].x), Math.round(points[at].y)]]));
  }

  Object.assign(placement, { arrange, bounds, distance, distanceToSegment, freeSpot, inPixels });
}
