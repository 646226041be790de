// An import, step by step: send the files, preview them, take corrections, store the network.
"use strict";
{
  const { data, calls } = window.graphlode;
  const render = () => data.render("import");
  const PAPERWORK = /\b(readme|licen[sc]e|notice|copying)(\.(txt|md))?\]?$/i;

  const fresh = () => ({
    batch: null,
    files: [], // {number, name, size, isRead}
    tables: [], // The preview's entries, each with the user's `changes`, `entities` and `leftOut`.
    name: null, // Until the user types one.
    merge: "sum",
    known: { options: {}, mergeRules: [], taken: [] },
    busy: null, // {step, message, fraction}
    error: null,
    isStored: false, // The files are kept while the report shows, in case it calls for a correction.
    previews: 0, // Waiting for their answers.
    queue: Promise.resolve(),
    abort: new AbortController(),
  });
  const flow = { state: fresh() };

  /** Steps run one after another, and never touch a later import than their own. */
  function enqueue(step) {
    const state = flow.state;
    const ask = (method, url, body) => calls.ask(method, url, body, state.abort.signal);
    state.queue = state.queue
      .then(() => step(state, ask))
      .catch((error) => (state.error = error.message))
      .then(() => {
        state.busy = null;
        render();
      });
  }

  flow.add = (files) =>
    enqueue(async (state, ask) => {
      state.error = null;
      const listed = files.map(({ name, size }) => ({ name, size }));
      const { batch, numbers, pieceBytes } = await ask("POST", "/uploads", { batch: state.batch, files: listed });
      state.batch = batch;
      const total = listed.reduce((sum, file) => sum + file.size, 0);
      let sent = 0;
      for (const [place, file] of files.entries()) {
        for (let offset = 0; offset < file.size; offset += pieceBytes) {
          const message = `Sending ${file.name}: ${data.sizeText(sent)} of ${data.sizeText(total)}`;
          state.busy = { step: "sending", message, fraction: sent / total };
          render();
          const piece = file.slice(offset, offset + pieceBytes);
          await ask("PUT", `/uploads/${batch}/${numbers[place]}?offset=${offset}`, piece);
          sent += piece.size;
        }
        state.files.push({ number: numbers[place], ...listed[place] });
      }
      state.busy = { step: "reading", message: "Looking at the files" };
      render();
      await preview(state, ask);
    });

  const keyOf = ({ file, options }) => JSON.stringify([file, options.member, options.sheet]);
  const kept = (state) => state.tables.filter((table) => !table.leftOut);

  function requested(table) {
    const entities = table.entities?.map(({ column, type }) => (type.trim() ? `${column}=${type}` : column));
    return { file: table.file, options: { ...table.options, ...table.changes, entities } };
  }

  async function preview(state, ask) {
    const unread = state.files.filter((file) => !file.isRead);
    const asked = kept(state);
    const tables = [...asked.map(requested), ...unread.map((file) => ({ file: file.number, options: {} }))];
    if (!tables.length) return;
    const { tables: entries, ...known } = await ask("POST", `/imports/${state.batch}/preview`, { tables });
    unread.forEach((file) => (file.isRead = true));
    state.known = known;
    // A workbook that could not be read was one table, and once corrected is a table for each sheet.
    const answered = new Set(entries.map(keyOf));
    state.tables = state.tables.filter((table) => !asked.includes(table) || answered.has(keyOf(table)));
    let isSettled = true;
    for (const { options, ...entry } of entries) {
      const key = keyOf({ file: entry.file, options });
      const table = state.tables.find((one) => keyOf(one) === key);
      if (table) {
        Object.assign(table, entry, entry.columns.length ? {} : { columns: table.columns, role: table.role });
        continue;
      }
      const suggested = entry.error && entry.guessed.entities?.length > 1 ? entry.guessed.entities : undefined;
      const entities = suggested?.map((column) => ({ column, type: "" }));
      const leftOut = Boolean(entry.error) && entries.length > 1 && PAPERWORK.test(entry.name);
      state.tables.push({ ...entry, key, options, changes: {}, entities, leftOut });
      isSettled &&= !entities && !leftOut;
    }
    if (!isSettled) await preview(state, ask);
  }

  /** Show what the corrections so far come to. */
  flow.review = () => {
    flow.state.previews++;
    flow.state.error = null;
    render();
    enqueue((state, ask) => (state.previews > 1 ? Promise.resolve() : preview(state, ask)).finally(() => state.previews--));
  };

  /** Read a worksheet that was passed over as well. */
  flow.addSheet = (sibling, sheet) => {
    const options = { ...sibling.options, sheet, role: undefined };
    const blank = { name: sheet, role: null, error: null, guessed: {}, columns: [], rows: [], notes: [], warnings: [] };
    const table = { ...sibling, ...blank, options, changes: {}, entities: undefined };
    flow.state.tables.push({ ...table, key: keyOf(table) });
    flow.review();
  };

  flow.name = () => {
    const { name, tables, files } = flow.state;
    const edges = kept(flow.state).find((table) => !table.error && table.role !== "nodes") ?? tables[0];
    const file = files.find((one) => one.number === edges?.file)?.name ?? "";
    const stem = file.replace(/(\.\w{1,8})?(\.(gz|zip))?$/i, "");
    return name ?? (stem.replace(/[-_. ](edges|edgelist|links)$/i, "") || stem).slice(0, 100);
  };

  flow.replaces = () => flow.state.known.taken.some((name) => name.toLowerCase() === flow.name().trim().toLowerCase());

  flow.confirm = () => {
    const replace = flow.replaces();
    const { state } = flow;
    if (state.busy) return;
    state.busy = { step: "importing", message: "Starting" };
    render();
    enqueue(async (state, ask) => {
      const faulty = kept(state).find((table) => table.error);
      if (faulty) throw new Error(`Correct ${faulty.name} or leave it out, then import.`);
      if (!kept(state).length) throw new Error("Every table is left out. Put one back, or add a file.");
      state.error = null;
      const url = `/imports/${state.batch}`;
      await ask("POST", url, { name: flow.name(), merge: state.merge, replace, tables: kept(state).map(requested) });
      let progress = { message: "Starting" };
      while (!progress.ended) {
        state.busy = { ...progress, step: "importing" };
        render();
        progress = await ask("GET", url);
      }
      if (!progress.name) throw new Error(progress.error ?? "The import was stopped. The library is as it was.");
      Object.assign(state, { isStored: true, name: progress.name });
      state.known.taken.push(progress.name);
      const { view, editor } = window.graphlode;
      await view.refreshNetworks();
      editor.forgetNetwork();
      view.open({ network: progress.name });
      data.show("about", { name: progress.name, isNew: true });
    });
  };

  flow.stop = () => calls.ask("DELETE", `/imports/${flow.state.batch}`).catch(flow.discard);

  flow.discard = () => {
    const { batch, abort } = flow.state;
    abort.abort();
    flow.state = fresh();
    // Should this fail, the server clears abandoned uploads away by itself.
    if (batch) fetch(`/uploads/${batch}`, { method: "DELETE", keepalive: true }).catch(() => {});
    render();
  };

  document.addEventListener("close", () => flow.state.isStored && flow.discard(), { capture: true });
  window.addEventListener("pagehide", flow.discard);
  data.flow = flow;
}
