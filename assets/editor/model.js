// A drawing as a value: {nodes, edges, conditions}. It is the library's plain form of a pattern, with a key
// on every element, a position on every node, and forbidden edges among the others.
"use strict";
{
  const { model } = window.graphlode.editorParts;
  const MAX_NODES = 20;
  let edgesMade = 0;

  const empty = () => ({ nodes: [], edges: [], conditions: [] });
  const nodeKey = (variable) => `node ${variable}`;
  const isEdge = (element) => "source" in element;
  const elements = (drawing) => [...drawing.nodes, ...drawing.edges];
  const find = (drawing, key) => elements(drawing).find((element) => element.key === key);
  const node = (drawing, variable) => find(drawing, nodeKey(variable));
  const required = (drawing) => drawing.edges.filter((edge) => !edge.forbidden);
  const forbidden = (drawing) => drawing.edges.filter((edge) => edge.forbidden);
  const touches = (edge, variable) => edge.source === variable || edge.target === variable;
  const edgeName = (edge) => `${edge.source} ${edge.directed ? "→" : "–"} ${edge.target}`;
  const positions = (drawing) => Object.fromEntries(drawing.nodes.map(({ variable, x, y }) => [variable, [x, y]]));

  function neighbours(drawing, variable) {
    const edges = drawing.edges.filter((edge) => touches(edge, variable));
    return edges.map((edge) => node(drawing, edge.source === variable ? edge.target : edge.source));
  }

  function unusedVariable(drawing, nameFor) {
    const used = new Set(elements(drawing).map((element) => element.variable));
    let number = 0;
    while (used.has(nameFor(number))) number += 1;
    return nameFor(number);
  }

  function addNode(drawing, types, { x, y }, pin = null) {
    const variable = unusedVariable(drawing, (number) => "abcdefghijklmnopqrstuvwxyz"[number] ?? `n${number}`);
    const added = { key: nodeKey(variable), variable, types, pin, x: Math.round(x), y: Math.round(y) };
    drawing.nodes.push(added);
    return added;
  }

  function newEdge(fields) {
    const defaults = { directed: false, labels: [], variable: null, importance: 1, target_weight: null };
    return { key: `edge ${++edgesMade}`, forbidden: false, ...defaults, ...fields };
  }

  function addEdge(drawing, source, target, fields = {}) {
    drawing.edges.push(newEdge({ source, target, ...fields }));
    return drawing.edges.at(-1);
  }

  /** The variable by which a condition can name this element. An edge gets one when it first needs it. */
  function variableOf(drawing, element) {
    return (element.variable ??= unusedVariable(drawing, (number) => `e${number + 1}`));
  }

  function dropConditionsOn(drawing, gone) {
    const variables = new Set(gone.map((element) => element.variable));
    drawing.conditions = drawing.conditions.filter((kept) => !kept.variables.some((name) => variables.has(name)));
  }

  function remove(drawing, element) {
    const gone = isEdge(element) ? [] : drawing.edges.filter((edge) => touches(edge, element.variable));
    gone.push(element);
    drawing.nodes = drawing.nodes.filter((kept) => !gone.includes(kept));
    drawing.edges = drawing.edges.filter((kept) => !gone.includes(kept));
    dropConditionsOn(drawing, gone);
  }

  /** A forbidden edge matches nothing, so it has no weight to score and no attribute to test. */
  function setForbidden(drawing, edge, isForbidden) {
    dropConditionsOn(drawing, [edge]);
    Object.assign(edge, { forbidden: isForbidden, variable: null, importance: 1, target_weight: null });
  }

  /** Point the edge away from the node `from`, or either way when that is null. */
  function direct(edge, from) {
    edge.directed = from !== null;
    if (from === edge.target) [edge.source, edge.target] = [edge.target, edge.source];
  }

  /** An edge's two variables in the order their nodes were drawn, which turning the edge leaves alone. */
  function endsInOrder(drawing, edge) {
    const ends = drawing.nodes.map(({ variable }) => variable).filter((variable) => touches(edge, variable));
    return [ends[0], ends.at(-1)];
  }

  function toPlain(drawing) {
    return {
      version: 1,
      nodes: drawing.nodes.map(({ variable, types, pin }) => ({ variable, types, pin })),
      edges: required(drawing),
      forbidden: forbidden(drawing),
      conditions: drawing.conditions.map(({ text }) => ({ text })),
    };
  }

  /** Nodes come without positions. Edges take the keys of `earlier`'s in turn, so that a selection lasts. */
  function fromPlain(plain, earlier) {
    const keyed = (edges, before, fields) =>
      edges.map((edge, index) => newEdge({ ...edge, ...fields, ...(before[index] && { key: before[index].key }) }));
    return {
      nodes: plain.nodes.map((fields) => ({ ...fields, key: nodeKey(fields.variable) })),
      edges: [
        ...keyed(plain.edges, required(earlier), {}),
        ...keyed(plain.forbidden, forbidden(earlier), { forbidden: true }),
      ],
      conditions: plain.conditions,
    };
  }

  Object.assign(model, { MAX_NODES, empty, isEdge, elements, find, node, required, forbidden, neighbours });
  Object.assign(model, { edgeName, endsInOrder, positions, toPlain, fromPlain });
  Object.assign(model, { addNode, addEdge, variableOf, remove, setForbidden, direct });
}
