// Dash loads scripts in alphabetical order, with no imports, so the page's scripts share these objects.
window.graphlode ??= {};
Object.assign(window.graphlode, {
  view: {}, // What the rest of the app may use.
  actions: {},
  pageParts: { address: {}, controls: {}, painter: {}, state: {} },
});
