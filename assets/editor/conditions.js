// The list of a drawing's conditions, and the form that adds or changes one.
"use strict";
{
  const { clauses, conditions, dom, model, picker, session } = window.graphlode.editorParts;

  const row = (...children) => dom.make("div", { class: "editor-row" }, ...children);
  const subjects = (drawing) => [...drawing.nodes, ...model.required(drawing)];

  function subjectName(element) {
    if (model.isEdge(element))
      return `edge ${model.edgeName(element)}${element.variable ? ` (${element.variable})` : ""}`;
    return `${element.variable}: ${element.types.join(" or ") || "any type"}`;
  }

  /** `options` are [value, label] pairs. */
  function select(control, label, options, value, choose) {
    const option = ([key, name]) => dom.make("option", { value: key, selected: key === value }, name);
    const attributes = { "data-control": control, "aria-label": label, onchange: ({ target }) => choose(target.value) };
    return dom.make("select", attributes, ...options.map(option));
  }

  /** A text field, and under it the values that the attribute has, commonest first. */
  function valueField(drawing, clause, index, redraw) {
    const subject = model.find(drawing, clause.subject);
    const isList = clauses.takesList(clause);
    const offered = dom.make("div", { class: "editor-values", role: "group", "aria-label": "Values that exist" });
    const take = (value) => {
      Object.assign(clause, isList ? { values: [...new Set([...clause.values, value])], value: "" } : { value });
      redraw(`value ${index}`);
    };
    async function offer() {
      const text = clause.value;
      const question = { name: clause.attribute, edge: model.isEdge(subject), types: subject.types ?? subject.labels };
      const holding = (part) =>
        dom.ask("editor/values", { network: session.state.network, ...question, text: part }).catch(() => []);
      let found = await holding(text);
      if (text && !found.length) found = await holding("");
      if (text !== clause.value) return;
      const chip = ({ value, count }) => {
        const attributes = {
          class: "editor-chip",
          title: `${value}: ${count.toLocaleString("en")} have it`,
          onclick: () => take(value),
        };
        return dom.button(
          `offered ${value}`,
          attributes,
          dom.make("span", {}, value),
          dom.make("small", {}, `×${dom.short(count)}`),
        );
      };
      dom.refill(offered, found.filter(({ value }) => !isList || !clause.values.includes(value)).map(chip));
    }
    const input = dom.make("input", {
      value: clause.value,
      placeholder:
        { date: "2024-03-31", datetime: "2024-03-31 08:00", number: "a number" }[clauses.kindOf(drawing, clause)] ??
        "type, or choose below",
      autocomplete: "off",
      "data-control": `value ${index}`,
      "aria-label": "Value",
      oninput() {
        clause.value = input.value;
        offer();
      },
      onkeydown(event) {
        if (event.key !== "Enter" || event.isComposing || !isList || !input.value) return;
        event.preventDefault();
        take(input.value);
      },
    });
    const token = (value) => {
      const drop = () => {
        clause.values = clause.values.filter((kept) => kept !== value);
        redraw(`value ${index}`);
      };
      const attributes = { class: "editor-chip on", title: `Remove ${value}`, onclick: drop };
      return dom.button(`chosen ${value}`, attributes, dom.make("span", {}, value), dom.icon("close"));
    };
    offer();
    const chosen =
      isList && clause.values.length > 0 && dom.make("div", { class: "editor-row wraps" }, ...clause.values.map(token));
    return { input, below: [chosen, offered] };
  }

  function clauseFields(drawing, clause, index, redraw) {
    const choice = (field, label, options, resets = {}) =>
      select(`${field} ${index}`, label, options, clause[field], (value) => {
        clauses.settle(drawing, Object.assign(clause, resets, { [field]: value }));
        redraw();
      });
    const pairs = (attributes) => attributes.map(({ name }) => [name, name]);
    const named = (elements) => elements.map((element) => [element.key, subjectName(element)]);
    const first = row(
      choice("subject", "Node or edge", named(subjects(drawing))),
      choice("attribute", "Attribute", pairs(clauses.attributes(drawing, clause.subject)), {
        value: "",
        values: [],
        operator: null,
        otherAttribute: null,
      }),
      choice("operator", "Test", Object.entries(clauses.OPERATORS[clauses.kindOf(drawing, clause)])),
    );
    if (clauses.takesNothing(clause)) return [first];
    const others = subjects(drawing).filter(({ key }) => clauses.comparable(drawing, clause, key).length);
    const other = clauses.takesOther(clause) && choice("other", "Compare with", [["", "a value"], ...named(others)]);
    if (clause.other) {
      const attributes = pairs(clauses.comparable(drawing, clause, clause.other));
      return [first, row(other, choice("otherAttribute", "Its attribute", attributes))];
    }
    const { input, below } = valueField(drawing, clause, index, redraw);
    return [first, row(other, input), ...below];
  }

  function formFields(drawing, form, redraw) {
    const change = (fields) => {
      Object.assign(form, fields);
      redraw();
    };
    const sections = form.clauses.flatMap((clause, index) => {
      const remove = {
        class: "editor-button quiet last",
        title: "Remove this test",
        onclick: () => change({ clauses: form.clauses.filter((kept) => kept !== clause) }),
      };
      const joins = [
        ["OR", "or"],
        ["AND", "and"],
      ];
      return [
        index > 0 &&
          row(
            select(`join ${index}`, "Join", joins, form.join, (join) => change({ join })),
            dom.button(`remove ${index}`, remove, dom.icon("close")),
          ),
        ...clauseFields(drawing, clause, index, redraw),
      ];
    });
    const { subject, attribute } = form.clauses.at(-1);
    const another = () => change({ clauses: [...form.clauses, clauses.blank(drawing, subject, attribute)] });
    const negate = {
      type: "checkbox",
      checked: form.negated,
      "data-control": "negate",
      onchange: ({ target }) => change({ negated: target.checked }),
    };
    const extras = [
      dom.button(
        "another",
        { title: "Add another test to this condition", onclick: another },
        dom.icon("plus"),
        "Or, and",
      ),
      dom.make("label", { title: "Keep only matches for which this is false" }, dom.make("input", negate), "Not"),
    ];
    return { sections, extras };
  }

  /** A condition that nests deeper than the form can show is changed as text. */
  function textFields(form) {
    const attributes = {
      rows: 3,
      "data-control": "value 0",
      "aria-label": "Condition",
      oninput: ({ target }) => (form.text = target.value),
    };
    return { sections: [dom.make("textarea", attributes, form.text)], extras: [] };
  }

  /** Open the form on `existing`, or on a new condition about the selected element. */
  function open(anchor = document.querySelector("#editor-inspector"), existing = null) {
    const { drawing, selected } = session.state;
    const subject = subjects(drawing).find(({ key }) => key === selected) ?? drawing.nodes[0];
    const form = existing
      ? (clauses.read(drawing, existing.tree) ?? { text: existing.text })
      : { negated: false, join: "OR", clauses: [clauses.blank(drawing, subject.key)] };
    const problem = dom.make("p", { class: "editor-problem", role: "alert" });
    const body = dom.make("form", { onsubmit: submit, oninput: () => problem.replaceChildren() });

    function redraw(focusOn) {
      const { sections, extras } = form.clauses ? formFields(drawing, form, redraw) : textFields(form);
      const apply = dom.make(
        "button",
        { class: "editor-button main last", "data-control": "apply" },
        existing ? "Apply" : "Add",
      );
      dom.refill(body, [
        ...sections,
        problem,
        row(...extras, apply, dom.button("cancel", { onclick: () => close() }, "Cancel")),
      ]);
      if (focusOn) body.querySelector(`[data-control="${focusOn}"]`)?.focus();
      if (!body.contains(document.activeElement)) body.querySelector("select")?.focus();
    }

    async function submit(event) {
      event.preventDefault();
      if (form.clauses?.some((clause) => !clauses.isComplete(clause))) return problem.replaceChildren("Give a value.");
      const change = (next) => {
        const texts = form.clauses ? clauses.write(next, form) : [form.text];
        const at = existing ? next.conditions.findIndex(({ text }) => text === existing.text) : next.conditions.length;
        next.conditions.splice(at, 1, ...texts.map((text) => ({ text })));
      };
      await session.editChecked(change).then(close, (error) => problem.replaceChildren(error.message));
    }

    const title = existing ? "Change the condition" : "Keep only matches where";
    const close = picker.panel({ anchor, title, className: "wide", content: [body] });
    redraw(existing ? "value 0" : "attribute 0");
  }

  function mount(root) {
    const list = root.querySelector("#editor-conditions");
    let shown = null;
    session.watch(({ drawing, idle, blamed }) => {
      const marks = drawing.conditions.map(({ text }) => [
        text,
        text === blamed ? "blamed" : idle.has(text) ? "idle" : "",
      ]);
      if (shown === JSON.stringify(marks)) return;
      shown = JSON.stringify(marks);
      const item = (condition, index) => {
        const mark = marks[index][1];
        const why =
          { blamed: "This is why nothing matches. ", idle: "Left out of the search, as its node is. " }[mark] ?? "";
        const remove = () => session.edit((next) => void next.conditions.splice(index, 1));
        return dom.make(
          "div",
          { class: `editor-condition ${mark}` },
          dom.button(
            `condition ${index}`,
            { class: "", title: `${why}Change ${condition.text}`, onclick: (anchor) => open(anchor, condition) },
            dom.icon("filter"),
            dom.make("span", {}, condition.text),
          ),
          dom.button(
            `drop ${index}`,
            { class: "", title: `Remove ${condition.text}`, onclick: remove },
            dom.icon("close"),
          ),
        );
      };
      dom.refill(list, drawing.conditions.map(item));
      const culprit = list.querySelector(".blamed");
      if (culprit) list.scrollTop = culprit.offsetTop;
    });
  }

  Object.assign(conditions, { mount, open });
}
