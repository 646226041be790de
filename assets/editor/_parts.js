// Dash loads scripts in alphabetical order, with no imports. Each script of the editor therefore takes the
// parts it needs from here, as objects that exist at once and that their own scripts fill in.
window.graphlode ??= {};
window.graphlode.editorParts = new Proxy({}, { get: (known, name) => (known[name] ??= {}) });
